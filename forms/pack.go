package forms

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/goccy/go-yaml"

	"watchbook/forms/internal/textfile"
)

// packFormat is the newest version of the pack files, and of the definitions
// in the journal, that this program reads.
const packFormat = 1

// Pack is a folder of YAML: pack.yaml, forms/*.yaml and procedures/*.yaml.
type Pack struct {
	Format int    `json:"format"`
	ID     string `json:"id"`
	Title  string `json:"title"`
	Posts  []Post `json:"posts,omitempty"`
	// Sites lists the site names of each zone.
	Sites []SiteZone `json:"sites,omitempty"`

	Forms      []*Form      `json:"-"`
	Procedures []*Procedure `json:"-"`
}

// Post is a role to alert.
type Post struct {
	ID    string `json:"id"`
	Name  string `json:"name"`
	About string `json:"about,omitempty"`
}

// SiteZone is one zone of a radio network.
type SiteZone struct {
	Zone  string   `json:"zone"`
	Names []string `json:"names"`
}

// LoadPack reads and checks a pack. Each fault names its file and line.
func LoadPack(folder fs.FS) (*Pack, error) {
	pack := &Pack{}
	if err := loadFile(folder, "pack.yaml", pack, pack.check); err != nil {
		return nil, err
	}
	var faults []error
	for _, name := range yamlFiles(folder, "forms") {
		form := &Form{}
		faults = append(faults, loadFile(folder, name, form, func(c *checker) {
			form.complete()
			*form = *form.WithSites(pack.Sites)
			form.check(c, pack)
		}))
		pack.Forms = append(pack.Forms, form)
	}
	for _, name := range yamlFiles(folder, "procedures") {
		procedure := &Procedure{}
		faults = append(faults, loadFile(folder, name, procedure, func(c *checker) {
			procedure.complete()
			procedure.check(c, pack)
		}))
		pack.Procedures = append(pack.Procedures, procedure)
	}
	slices.SortStableFunc(pack.Procedures, func(a, b *Procedure) int { return cmp.Compare(a.Order, b.Order) })
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return pack, nil
}

// Form finds one of the pack's forms, or returns nil.
func (p *Pack) Form(id string) *Form {
	if i := slices.IndexFunc(p.Forms, func(f *Form) bool { return f.ID == id }); i >= 0 {
		return p.Forms[i]
	}
	return nil
}

// Post finds one of the pack's posts, or returns nil.
func (p *Pack) Post(id string) *Post {
	if i := slices.IndexFunc(p.Posts, func(post Post) bool { return post.ID == id }); i >= 0 {
		return &p.Posts[i]
	}
	return nil
}

func yamlFiles(folder fs.FS, dir string) []string {
	names, _ := fs.Glob(folder, dir+"/*.yaml") // the only possible error is a bad pattern
	return names
}

func loadFile[T Pack | Form | Procedure](folder fs.FS, name string, into *T, check func(*checker)) error {
	data, err := fs.ReadFile(folder, name)
	if err != nil {
		return err
	}
	if data, err = textfile.Decode(data); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := yaml.UnmarshalWithOptions(data, into, yaml.Strict()); err != nil {
		var located yaml.Error
		if errors.As(err, &located) && located.GetToken() != nil {
			return fmt.Errorf("%s:%d: %s", name, located.GetToken().Position.Line, located.GetMessage())
		}
		return fmt.Errorf("%s: %w", name, err)
	}
	c := &checker{file: name, source: data}
	check(c)
	return errors.Join(c.faults...)
}

// complete writes out what a pack may leave unsaid, so that the definition in
// the journal stands alone, whatever later versions take as their defaults.
func (f *Form) complete() {
	f.Zone = cmp.Or(f.Zone, LocalZone)
	for _, field := range f.Fields() {
		if field.Kind == SignOff && len(field.Columns) == 0 {
			field.Columns = []Field{
				{ID: "name", Label: "Name", Width: 4, Default: DefaultPerson},
				{ID: "post", Label: "Post", Width: 3, Default: DefaultPost},
				{ID: "time", Label: "Date and time", Kind: Time, Width: 5, Default: DefaultNow, Looks: "back"},
			}
		}
		field.complete(f.Zone)
	}
}

func (f *Field) complete(zone Zone) {
	f.Kind = cmp.Or(f.Kind, Text)
	if f.Kind == Time {
		f.Zone = cmp.Or(f.Zone, zone)
	}
	for i := range f.Columns {
		f.Columns[i].complete(zone)
	}
}

// WithSites is a copy of the form whose tables from "sites" list these.
func (f *Form) WithSites(sites []SiteZone) *Form {
	var names []NamedRow
	var zones []Choice
	for _, zone := range sites {
		zones = append(zones, Choice{ID: zone.Zone, Label: "Zone " + zone.Zone})
		for _, name := range zone.Names {
			names = append(names, NamedRow{Name: name, Group: zone.Zone})
		}
	}
	return f.WithRows("sites", names, zones)
}

// WithPosts is a copy of the form whose tables from "posts" list these.
func (f *Form) WithPosts(posts []Post) *Form {
	names := make([]NamedRow, len(posts))
	for i, post := range posts {
		names[i] = NamedRow{Name: post.Name}
	}
	return f.WithRows("posts", names, nil)
}

// WithRows is a copy of the form whose tables from a source list these names, in these groups.
func (f *Form) WithRows(from string, names []NamedRow, groups []Choice) *Form {
	form := *f
	form.Sections = slices.Clone(f.Sections)
	for i := range form.Sections {
		form.Sections[i].Fields = slices.Clone(form.Sections[i].Fields)
	}
	for _, field := range form.Fields() {
		if field.Rows == nil || field.Rows.From != from {
			continue
		}
		field.Rows = &RowList{From: from, Names: names, GroupField: field.Rows.GroupField}
		if grouping := form.Field(field.Rows.GroupField); grouping != nil {
			grouping.Choices = groups
		}
	}
	return &form
}
