package forms

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
)

// An id holds no dot, which separates the parts of a key, and does not start
// with an underscore, which marks the keys that the app keeps for itself.
var idPattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)

var kinds = []Kind{Text, LongText, Number, OneChoice, Ticks, Time, Duration, Position, Altitude, Telephone, FlightPlan, Secret, BeaconID, TimeZone, Hours, ClockTimes, Dates, Table, SignOff}

// checker gathers the faults of one pack file.
type checker struct {
	file   string
	source []byte
	faults []error
}

// failf reports a fault at a YAML path, such as "$.sections[0].fields[2]".
func (c *checker) failf(path, format string, args ...any) {
	c.faults = append(c.faults, fmt.Errorf("%s:%d: %s", c.file, c.line(path), fmt.Sprintf(format, args...)))
}

// line falls back on the enclosing item when the fault is that something is missing.
func (c *checker) line(path string) int {
	for ; strings.Contains(path, "."); path = path[:strings.LastIndexByte(path, '.')] {
		parsed, err := yaml.PathString(path)
		if err != nil {
			continue
		}
		if node, err := parsed.ReadNode(bytes.NewReader(c.source)); err == nil && node != nil {
			return node.GetToken().Position.Line
		}
	}
	return 1
}

func (c *checker) id(path, id string, seen map[string]bool) {
	switch {
	case !idPattern.MatchString(id):
		c.failf(path+".id", "the id %q will not do: use letters, digits, - and _, starting with a letter or digit", id)
	case seen[strings.ToLower(id)]:
		c.failf(path+".id", "the id %q is used twice: rename one", id)
	}
	seen[strings.ToLower(id)] = true
}

func (c *checker) needs(path, name, text string) {
	if strings.TrimSpace(text) == "" {
		c.failf(path+"."+name, "%s is missing: add it", name)
	}
}

func oneOf[T ~string](c *checker, path string, given T, allowed ...T) {
	if given != "" && !slices.Contains(allowed, given) {
		c.failf(path, "%q is not known here: use one of %v", given, allowed)
	}
}

func (c *checker) post(path, id string, pack *Pack) {
	if pack.Post(id) == nil {
		c.failf(path, "there is no post %q: add it under posts in pack.yaml", id)
	}
}

func (c *checker) field(path, id string, form *Form) *Field {
	field := form.Field(id)
	if id != "" && field == nil {
		c.failf(path, "there is no field %q: check its spelling", id)
	}
	return field
}

func (c *checker) condition(path string, when *Condition, form *Form) {
	if when == nil {
		return
	}
	c.needs(path, "field", when.Field)
	field := c.field(path+".field", when.Field, form)
	c.field(path+".percent_of", when.PercentOf, form)
	for _, id := range when.Is {
		if field != nil && id != OtherChoice && !slices.ContainsFunc(field.Choices, func(ch Choice) bool { return ch.ID == id }) {
			c.failf(path+".is", "%s has no choice with the id %q: check its spelling", field.ID, id)
		}
	}
}

func (p *Pack) check(c *checker) {
	if p.Format != packFormat {
		c.failf("$.format", "this program reads packs of format %d, not %d: set the format, or use a newer Watchbook", packFormat, p.Format)
	}
	c.id("$", p.ID, map[string]bool{})
	c.needs("$", "title", p.Title)
	seen := map[string]bool{}
	for i, post := range p.Posts {
		path := fmt.Sprintf("$.posts[%d]", i)
		c.id(path, post.ID, seen)
		c.needs(path, "name", post.Name)
	}
}

func (f *Form) check(c *checker, pack *Pack) {
	c.id("$", f.ID, map[string]bool{strings.ToLower(f.ID): pack.Form(f.ID) != nil})
	c.needs("$", "title", f.Title)
	oneOf(c, "$.zone", f.Zone, LocalZone, UTCZone)
	oneOf(c, "$.aid", f.Aid, RegionAid, CascadeAid)
	c.field("$.focus", f.Focus, f)
	c.field("$.sheet_for", f.SheetFor, f)
	for i, post := range f.SendTo {
		c.post(fmt.Sprintf("$.send_to[%d]", i), post, pack)
	}
	if len(f.Sections) == 0 {
		c.failf("$.sections", "a form needs at least one section: add one")
	}
	f.checkSections(c, "$.sections")
}

func (f *Form) checkSections(c *checker, root string) {
	seen := map[string]bool{}
	for s := range f.Sections {
		path := fmt.Sprintf("%s[%d]", root, s)
		c.condition(path+".when", f.Sections[s].When, f)
		for i := range f.Sections[s].Fields {
			f.checkField(c, fmt.Sprintf("%s.fields[%d]", path, i), &f.Sections[s].Fields[i], seen)
		}
	}
}

func (f *Form) checkField(c *checker, path string, field *Field, seen map[string]bool) {
	field.check(c, path, seen)
	if field.Width < 0 || field.Width > 12 {
		c.failf(path+".width", "a width is in twelfths of a row: use 1 to 12")
	}
	if other := c.field(path+".differs_from", field.DiffersFrom, f); other != nil && (other.Kind != SignOff || field.Kind != SignOff) {
		c.failf(path+".differs_from", "differs_from compares two sign-offs: remove it")
	}
	if nested := field.Kind == Table || field.Kind == SignOff; nested != (len(field.Columns) > 0) {
		c.failf(path+".columns", "a table needs columns, and only a table or a sign-off can have them")
	}
	if field.Rows != nil {
		c.field(path+".rows.group_field", field.Rows.GroupField, f)
	}
	columns := map[string]bool{SignaturePart: field.Kind == SignOff}
	for i := range field.Columns {
		column, at := &field.Columns[i], fmt.Sprintf("%s.columns[%d]", path, i)
		column.check(c, at, columns)
		if column.Kind == Table || column.Kind == SignOff {
			c.failf(at+".kind", "a column cannot be a %s: make it a field of its own", column.Kind)
		}
		if column.Witnesses != "" && field.Column(column.Witnesses) == nil {
			c.failf(at+".witnesses", "there is no column %q: check its spelling", column.Witnesses)
		}
	}
}

func (f *Field) check(c *checker, path string, seen map[string]bool) {
	c.id(path, f.ID, seen)
	c.needs(path, "label", f.Label)
	oneOf(c, path+".kind", f.Kind, kinds...)
	oneOf(c, path+".zone", f.Zone, LocalZone, UTCZone)
	oneOf(c, path+".looks", f.Looks, "back", "ahead")
	oneOf(c, path+".default", f.Default, DefaultNow, DefaultPerson, DefaultPost, DefaultOrganisation, DefaultCallBack)
	if chooses := f.Kind == OneChoice || f.Kind == Ticks; chooses != (len(f.Choices) > 0) {
		c.failf(path+".choices", "the kinds choice and ticks need choices, and no other kind can have them")
	}
	choices := map[string]bool{OtherChoice: f.Other}
	for i, choice := range f.Choices {
		at := fmt.Sprintf("%s.choices[%d]", path, i)
		c.id(at, choice.ID, choices)
		c.needs(at, "label", choice.Label)
	}
}
