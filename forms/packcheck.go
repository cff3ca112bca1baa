package forms

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// An id holds no dot, which separates the parts of a key, and does not start
// with an underscore, which marks the keys that the app keeps for itself.
var idPattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)

// A code goes into references, which are read back from a page's small QR code.
var codePattern = regexp.MustCompile(`^[A-Z0-9]{0,8}$`)

var kinds = []Kind{Text, LongText, Number, OneChoice, Ticks, Time, Date, Clock, Duration, Position, Altitude, Telephone, FlightPlan, Secret, BeaconID, TimeZone, Hours, ClockTimes, Dates, Table, SignOff}

// The limits that keep a form printable, and a list of faults readable.
const (
	maxLines   = 60
	maxColumns = 16
	maxFields  = 1000
	maxFaults  = 40
)

// checker gathers the faults of one pack file.
type checker struct {
	file string
	// lines has the line of each path in the file.
	lines  map[string]int
	faults Faults
}

// failf reports a fault at a YAML path, such as "$.sections[0].fields[2]".
func (c *checker) failf(path, format string, args ...any) {
	// Where the fault is that something is missing, the line is that of the enclosing item.
	for c.lines[path] == 0 && strings.Contains(path, ".") {
		path = path[:strings.LastIndexAny(path, ".[")]
	}
	c.failAt(max(1, c.lines[path]), format, args...)
}

func (c *checker) failAt(line int, format string, args ...any) {
	if len(c.faults) < maxFaults {
		c.faults = append(c.faults, Fault{c.file, line, fmt.Sprintf(format, args...)})
	}
}

// free checks that no other pack has a form, or a procedure, with this id.
func (c *checker) free(id string, beside []*Pack, ids func(*Pack) []string) {
	for _, other := range beside {
		if slices.ContainsFunc(ids(other), func(taken string) bool { return strings.EqualFold(taken, id) }) {
			c.failf("$.id", "the pack %q already has a %q: give this one another id, or remove that pack first", other.ID, id)
		}
	}
}

func (c *checker) id(path, id string, seen map[string]bool) {
	switch {
	case id == "":
		c.needs(path, "id", id)
	case !idPattern.MatchString(id):
		c.failf(path+".id", "the id %q will not do: use letters, digits, - and _, starting with a letter or digit", id)
	case seen[strings.ToLower(id)] || seen[fold(id)]:
		c.failf(path+".id", "the id %q is used twice: rename one", id)
	}
	seen[fold(id)] = true // commands take a-b and a_b for the same
}

func (c *checker) code(code string) {
	if !codePattern.MatchString(code) {
		c.failf("$.code", "the code %q will not do: use up to 8 capital letters and digits", code)
	}
}

func (c *checker) needs(path, name, text string) {
	if strings.TrimSpace(text) == "" {
		c.failf(path+"."+name, "%s is missing: add it", name)
	}
}

func oneOf[T ~string](c *checker, path string, given T, allowed ...T) {
	if given != "" && !slices.Contains(allowed, given) {
		c.failf(path, "%q is not known here: %s", given, suggest(given, allowed))
	}
}

func (c *checker) post(path, id string, pack *Pack) {
	if pack.Post(id) == nil {
		c.failf(path, "there is no post %q: add it under posts in pack.yaml", id)
	}
}

func (c *checker) field(path, id string, form *Form) *Field {
	if id == "" {
		return nil
	}
	field := form.Field(id)
	if field == nil {
		var ids []string
		for _, field := range form.Fields() {
			ids = append(ids, field.ID)
		}
		c.failf(path, "there is no field %q: %s", id, suggest(id, ids))
	}
	return field
}

func (c *checker) condition(path string, when *Condition, form *Form) { c.test(path, when, form, nil) }

// test checks a condition. Own is the field that it is about where it names none.
func (c *checker) test(path string, when *Condition, form *Form, own *Field) {
	if when == nil {
		return
	}
	for key, parts := range map[string][]Condition{"all": when.All, "any": when.Any} {
		for i := range parts {
			c.test(fmt.Sprintf("%s.%s[%d]", path, key, i), &parts[i], form, own)
		}
	}
	c.test(path+".not", when.Not, form, own)
	if !when.testsField() {
		return
	}
	field := own
	if when.Field != "" || own == nil {
		c.needs(path, "field", when.Field)
		field = c.field(path+".field", when.Field, form)
	}
	c.field(path+".percent_of", when.PercentOf, form)
	c.field(path+".minus", when.Minus, form)
	if _, err := regexp.Compile(when.Matches); err != nil {
		c.failf(path+".matches", "%v: correct the pattern", err)
	}
	if field == nil {
		return
	}
	if field.Kind == Table || field.Kind == SignOff {
		c.failf(path+".field", "a condition cannot test the %s %s: name a plain field", field.Kind, field.ID)
	}
	var ids []string
	for _, choice := range field.Choices {
		ids = append(ids, choice.ID)
	}
	for _, id := range when.Is {
		if id != OtherChoice && !slices.Contains(ids, id) {
			c.failf(path+".is", "%s has no choice with the id %q: %s", field.ID, id, suggest(id, ids))
		}
	}
}

func (p *Pack) check(c *checker) {
	switch {
	case p.Format > packFormat:
		c.failf("$.format", "this program reads packs of format %d, not %d: use a newer Watchbook", packFormat, p.Format)
	case p.Format < 1:
		c.failf("$.format", "the format is missing: add the line format: %d", packFormat)
	}
	c.id("$", p.ID, map[string]bool{})
	c.needs("$", "title", p.Title)
	seen := map[string]bool{}
	for i, post := range p.Posts {
		path := fmt.Sprintf("$.posts[%d]", i)
		c.id(path, post.ID, seen)
		c.needs(path, "name", post.Name)
	}
	for i, zone := range p.Sites {
		c.needs(fmt.Sprintf("$.sites[%d]", i), "zone", zone.Zone)
	}
}

func (f *Form) check(c *checker, pack *Pack) {
	c.id("$", f.ID, map[string]bool{fold(f.ID): slices.ContainsFunc(pack.Forms, func(other *Form) bool { return fold(other.ID) == fold(f.ID) })})
	c.code(f.Code)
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
	if len(f.Fields()) > maxFields || len(f.Sections) > maxFields {
		c.failf(root, "there are more than %d fields or sections: split the form", maxFields)
		return
	}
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
		c.failf(path+".columns", "a table needs columns, and only a table or a sign-off can have them: add them, or change the kind")
	}
	if len(field.Columns) > maxColumns {
		c.failf(path+".columns", "more than %d columns cannot be printed: split the table", maxColumns)
	}
	c.test(path+".must", field.Must, f, field)
	if field.Rows != nil {
		if field.Kind != Table {
			c.failf(path+".rows", "only a table has rows: add kind: table, or remove them")
		}
		c.field(path+".rows.group_field", field.Rows.GroupField, f)
	}
	columns := map[string]bool{SignaturePart: field.Kind == SignOff}
	for i := range field.Columns {
		column, at := &field.Columns[i], fmt.Sprintf("%s.columns[%d]", path, i)
		column.check(c, at, columns)
		if column.Must != nil && !column.Must.selfContained() {
			c.failf(at+".must", "a column's rule can test only its own answer: remove field, minus and percent_of")
		} else {
			c.test(at+".must", column.Must, f, column)
		}
		if column.Width < 0 || column.Width > 100 {
			c.failf(at+".width", "a column's width is its share of the row: use 1 to 100")
		}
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
	switch chooses := f.Kind == OneChoice || f.Kind == Ticks; {
	case chooses && len(f.Choices) == 0:
		c.failf(path+".choices", "there is nothing to choose from: add choices, as in [{id: a, label: A}]")
	case !chooses && len(f.Choices) > 0 && slices.Contains(kinds, f.Kind):
		c.failf(path+".choices", "a field of the kind %s has no choices: add kind: choice or kind: ticks", f.Kind)
	}
	if f.Lines < 0 || f.Lines > maxLines {
		c.failf(path+".lines", "that is more writing room than a page has: use 1 to %d lines", maxLines)
	}
	if f.Default == DefaultNow && !slices.Contains([]Kind{Time, Date, Clock, Text}, f.Kind) {
		c.failf(path+".default", "a %s cannot default to now: use the kind time, date or clock", f.Kind)
	}
	choices := map[string]bool{OtherChoice: f.Other}
	for i, choice := range f.Choices {
		at := fmt.Sprintf("%s.choices[%d]", path, i)
		c.id(at, choice.ID, choices)
		c.needs(at, "label", choice.Label)
	}
}
