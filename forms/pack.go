package forms

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"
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
	// Files is its source.
	Files PackFiles `json:"-"`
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

// Fault is one thing wrong in a pack.
type Fault struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Text gives the cause, and then the remedy.
	Text string `json:"text"`
}

func (f Fault) String() string { return fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Text) }

// Faults is the error of a pack that does not pass its checks.
type Faults []Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, fault := range faults {
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}

// LoadPack reads and checks a pack's folder.
func LoadPack(folder fs.FS) (*Pack, error) {
	files, err := ReadPackFolder(folder)
	if err != nil {
		return nil, err
	}
	return files.Load()
}

// Load checks a pack, and that its ids are free beside other packs. One of
// those with its own id is passed over. The error is a Faults.
func (files PackFiles) Load(beside ...*Pack) (*Pack, error) {
	pack := &Pack{Files: files}
	faults := loadFile(files, packFile, pack, pack.check)
	if faults != nil {
		return nil, faults
	}
	beside = slices.DeleteFunc(slices.Clone(beside), func(other *Pack) bool { return strings.EqualFold(other.ID, pack.ID) })
	checkers := map[*Procedure]*checker{}
	// Names sorts the forms before the procedures that name them.
	for _, name := range files.Names() {
		switch folder, _, _ := strings.Cut(name, "/"); folder {
		case "forms":
			form := &Form{}
			faults = append(faults, loadFile(files, name, form, func(c *checker) {
				form.complete()
				*form = *form.WithSites(pack.Sites)
				form.check(c, pack)
				c.free(form.ID, beside, (*Pack).formIDs)
			})...)
			pack.Forms = append(pack.Forms, form)
		case "procedures":
			procedure := &Procedure{}
			faults = append(faults, loadFile(files, name, procedure, func(c *checker) {
				procedure.complete()
				if slices.ContainsFunc(pack.Forms, func(f *Form) bool { return f.ID == "" }) {
					return // a form that could not be read would be blamed on each procedure that names it
				}
				procedure.check(c, pack)
				c.code(procedure.Code)
				c.free(procedure.ID, beside, (*Pack).procedureIDs)
				checkers[procedure] = c
			})...)
			pack.Procedures = append(pack.Procedures, procedure)
		}
	}
	known := pack.procedureIDs()
	for _, other := range beside {
		known = append(known, other.procedureIDs()...)
	}
	for i := 0; i < len(pack.Procedures) && faults == nil; i++ {
		c := checkers[pack.Procedures[i]]
		for _, id := range pack.Procedures[i].ContinuesAs {
			if !slices.Contains(known, id) {
				c.failf("$.continues_as", "there is no procedure %q: %s", id, suggest(id, known))
			}
		}
		faults = c.faults
	}
	if faults != nil {
		return nil, faults
	}
	slices.SortStableFunc(pack.Procedures, func(a, b *Procedure) int { return cmp.Compare(a.Order, b.Order) })
	return pack, nil
}

func (p *Pack) formIDs() (ids []string) {
	for _, form := range p.Forms {
		ids = append(ids, form.ID)
	}
	return ids
}

func (p *Pack) procedureIDs() (ids []string) {
	for _, procedure := range p.Procedures {
		ids = append(ids, procedure.ID)
	}
	return ids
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

func loadFile[T Pack | Form | Procedure](files PackFiles, name string, into *T, check func(*checker)) Faults {
	c := &checker{file: name, lines: map[string]int{}}
	if c.bind(files[name], into); c.faults == nil {
		check(c)
	}
	slices.SortStableFunc(c.faults, func(a, b Fault) int { return cmp.Compare(a.Line, b.Line) })
	return c.faults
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
	if f.Kind == Time || f.Kind == Date || f.Kind == Clock {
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
