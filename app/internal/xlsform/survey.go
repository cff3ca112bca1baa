package xlsform

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
)

// What one form can hold.
const (
	maxTableColumns = 16
	maxChoices      = 4000
)

// choiceList is one list of the choices sheet.
type choiceList struct {
	rows    []row
	choices []forms.Choice
	// ids gives a choice's id by its name in the XLSForm.
	ids map[string]string
}

// question is one row of the survey that is carried over: a field, a table or a note.
type question struct {
	row   row
	field forms.Field
	note  string
	list  *choiceList
	// groups are those that it is in, the outermost first.
	groups  []*group
	columns []*question
}

type group struct {
	row   row
	title string
	// table is set for a repeat.
	table *question
	when  *forms.Condition
}

var kindOf = map[string]forms.Kind{
	"text": forms.Text, "string": forms.Text, "integer": forms.Number, "int": forms.Number, "decimal": forms.Number,
	"date": forms.Date, "time": forms.Clock, "datetime": forms.Time, "geopoint": forms.Position, "gps": forms.Position,
	"select_one": forms.OneChoice, "select_multiple": forms.Ticks, "acknowledge": forms.Ticks,
}

// nearestKind is for the questions that can at least be typed.
var nearestKind = map[string]forms.Kind{
	"barcode": forms.Text, "range": forms.Number, "rank": forms.LongText, "geotrace": forms.LongText, "geoshape": forms.LongText,
	"select_one_from_file": forms.Text, "select_multiple_from_file": forms.Text, "select_one_external": forms.Text,
}

var olderTypes = strings.NewReplacer(
	"select all that apply from ", "select_multiple ", "select all that apply ", "select_multiple ", "select one from ", "select_one ", "select one ", "select_one ",
	"select multiple ", "select_multiple ", "select1 ", "select_one ", " or specify other", " or_other", " or other", " or_other",
	"begin ", "begin_", "end ", "end_",
)

func (c *converter) readChoices(s *sheet) {
	c.lists = map[string]*choiceList{}
	for _, r := range s.rows {
		name := r.get("list_name")
		if name == "" {
			c.notef(r, "it has no list_name, and is left out")
			continue
		}
		c.lists[name] = cmp.Or(c.lists[name], &choiceList{})
		c.lists[name].rows = append(c.lists[name].rows, r)
	}
}

// list converts a list when it is first used.
func (c *converter) list(name string) *choiceList {
	list := c.lists[name]
	if list == nil || list.ids != nil {
		return list
	}
	list.ids = map[string]string{}
	taken := idSet{}
	for _, r := range list.rows {
		name := cmp.Or(r.get("name"), r.get("value"))
		if _, again := list.ids[name]; again || name == "" {
			c.notef(r, "its name is missing or repeated, and the choice is left out")
			continue
		}
		list.ids[name] = taken.take(name, "choice")
		list.choices = append(list.choices, forms.Choice{ID: list.ids[name], Label: cmp.Or(c.text(r, "label"), name)})
		c.noteUnread(r, "list_name", "name", "value", "label")
	}
	return list
}

func (c *converter) readSurvey(survey *sheet) error {
	var all []*question
	var open, groups []*group
	for _, r := range survey.rows {
		words := strings.Fields(olderTypes.Replace(strings.Join(strings.Fields(r.get("type")), " ")))
		if len(words) == 0 {
			c.notef(r, "it has no type, and is left out")
			continue
		}
		switch words[0] = strings.ToLower(words[0]); words[0] {
		case "begin_group", "begin_repeat":
			if len(open) == maxGroupDepth {
				return fmt.Errorf("survey, row %d: groups are nested more than %d deep: flatten them", r.Line, maxGroupDepth)
			}
			g := c.begin(r, words[0] == "begin_repeat", open)
			if g.table != nil {
				all = append(all, g.table)
			}
			open, groups = append(slices.Clone(open), g), append(groups, g)
		case "end_group", "end_repeat":
			if len(open) == 0 {
				return fmt.Errorf("survey, row %d: %s ends nothing: delete the row, or add its beginning", r.Line, words[0])
			}
			open = open[:len(open)-1]
		default:
			if q := c.question(r, words, open); q != nil {
				all = append(all, q)
			}
		}
	}
	switch {
	case len(open) > 0:
		return fmt.Errorf("survey, row %d: this group or repeat has no end: add end_group or end_repeat", open[len(open)-1].row.Line)
	case c.choiceCount > maxChoices:
		return fmt.Errorf("its questions have more than the limit of %d choices between them: make the longest lists text questions", maxChoices)
	}
	for _, g := range groups {
		g.when = c.relevant(g.row)
	}
	if c.lay(all); len(c.form.Fields()) == 0 {
		return errors.New("it has no question that can be carried over")
	}
	return nil
}

func tableOf(open []*group) *question {
	for _, g := range open {
		if g.table != nil {
			return g.table
		}
	}
	return nil
}

func (c *converter) begin(r row, repeats bool, open []*group) *group {
	g := &group{row: r, title: c.text(r, "label")}
	if r.get("appearance") == "field-list" { // a form is always shown whole
		c.noteUnread(r, "type", "name", "label", "relevant", "appearance")
	} else {
		c.noteUnread(r, "type", "name", "label", "relevant")
	}
	switch {
	case tableOf(open) != nil:
		c.notef(r, "a group or repeat inside a repeat is not supported: its questions are asked once in each row, whatever its relevant says")
		g.row.Cells = nil
	case repeats:
		field := forms.Field{ID: c.ids.take(r.get("name"), "table"), Label: cmp.Or(g.title, r.get("name"), "Table"), Kind: forms.Table, Lines: 4}
		g.table, g.title = &question{row: r, field: field, groups: append(slices.Clone(open), g)}, ""
	}
	return g
}

// question is nil for a row that is left out, or that becomes a table's column.
func (c *converter) question(r row, words []string, open []*group) *question {
	q, table := &question{row: r, groups: open}, tableOf(open)
	if words[0] == "note" {
		q.note = strings.TrimSpace(c.text(r, "label") + "\n" + c.text(r, "hint"))
		if c.noteUnread(r, "type", "name", "label", "hint", "relevant"); table == nil {
			return q
		}
		table.note = strings.TrimSpace(table.note + "\n" + q.note)
		c.notef(r, "a note inside a repeat is always shown, once, above the table")
		return nil
	}
	if !c.kind(q, words) {
		return nil
	}
	name := r.get("name")
	q.field.Label, q.field.Hint = cmp.Or(c.text(r, "label"), name, "Question"), c.text(r, "hint")
	switch required := strings.ToLower(r.get("required")); required {
	case "yes", "true", "true()", "1":
		q.field.Required = true
	case "", "no", "false", "false()", "0":
	default:
		c.notef(r, "required %.60q is not supported, so the question may be left blank", r.get("required"))
	}
	c.noteUnread(r, append(c.extras(q), "type", "name", "label", "hint", "required", "relevant", "constraint", "constraint_message")...)
	switch {
	case table == nil:
		q.field.ID = c.ids.take(name, "question")
		if c.questions[name] != nil {
			c.notef(r, "the name %q is used twice, so this one becomes %q, and rules look at the first", name, q.field.ID)
		} else {
			c.questions[name] = q
		}
		return q
	case len(table.columns) == maxTableColumns:
		c.notef(r, "a table has at most %d columns, so this question is left out", maxTableColumns)
	default:
		table.columns = append(table.columns, q)
	}
	return nil
}

// extras takes the few appearances and defaults that have an equal, and names their columns.
func (c *converter) extras(q *question) (read []string) {
	if q.row.get("appearance") == "multiline" && q.field.Kind == forms.Text {
		q.field.Kind, q.field.Lines, q.field.Width, read = forms.LongText, 3, 0, append(read, "appearance")
	}
	if given := q.row.get("default"); given == "now()" && (q.field.Kind == forms.Time || q.field.Kind == forms.Clock) || given == "today()" && q.field.Kind == forms.Date {
		q.field.Default, read = forms.DefaultNow, append(read, "default")
	}
	return read
}

func (c *converter) kind(q *question, words []string) bool {
	r, field := q.row, &q.field
	if r.get("calculation") != "" && c.text(r, "label") == "" {
		words = []string{"calculate"}
	}
	switch field.Kind = kindOf[words[0]]; {
	case words[0] == "acknowledge":
		q.list = &choiceList{choices: []forms.Choice{{ID: "OK", Label: "OK"}}, ids: map[string]string{"OK": "OK"}}
	case field.Kind == forms.OneChoice || field.Kind == forms.Ticks:
		if q.list = c.list(strings.Join(words[1:min(2, len(words))], "")); q.list == nil || len(q.list.choices) == 0 {
			c.notef(r, "the choices sheet has no list for %q, so the answer is typed as text", r.get("type"))
			field.Kind, q.list = forms.Text, nil
		}
	case field.Kind != "":
		field.Whole, field.Width = strings.HasPrefix(words[0], "int"), 6
	case nearestKind[words[0]] != "":
		field.Kind = nearestKind[words[0]]
		c.notef(r, "the type %s is not supported, so the answer is typed, as %s", words[0], field.Kind)
	default:
		c.notef(r, "the type %.30s is not supported, so %.40q is left out", words[0], r.get("name"))
		return false
	}
	if q.list != nil {
		field.Choices, c.choiceCount = q.list.choices, c.choiceCount+len(q.list.choices)
		if field.Other = slices.Contains(words, "or_other"); field.Other {
			field.Choices = slices.DeleteFunc(slices.Clone(field.Choices), func(ch forms.Choice) bool { return strings.EqualFold(ch.ID, forms.OtherChoice) })
		}
	}
	return true
}

func (c *converter) relevant(r row) *forms.Condition {
	if r.get("relevant") == "" {
		return nil
	}
	when, err := parseRule(r.get("relevant"), c.questions, nil)
	if err != nil {
		c.notef(r, "relevant %.80q is not supported (%v), so this is always shown", r.get("relevant"), err)
	}
	return when
}

func (c *converter) constrain(q *question, others map[string]*question) {
	rule := q.row.get("constraint")
	if rule == "" {
		return
	}
	var err error
	if q.field.Must, err = parseRule(rule, others, q); err != nil {
		c.notef(q.row, "constraint %.80q is not supported (%v), so the answer is not checked against it", rule, err)
	} else if q.field.Says = c.text(q.row, "constraint_message"); q.field.Says == "" {
		q.field.Says = "check that " + c.say(q)
	}
}

// say words a rule for which the form has no message.
func (c *converter) say(q *question) string {
	var fields []forms.Field
	for _, other := range c.questions {
		fields = append(fields, other.field)
	}
	return (&forms.Form{Sections: []forms.Section{{Fields: fields}}}).Say(q.field.Must)
}

func (c *converter) finishTable(table *question) {
	taken := idSet{}
	for _, q := range table.columns {
		if q.row.get("relevant") != "" {
			c.notef(q.row, "relevant is not supported inside a repeat, so this is asked in every row, and may be left blank")
			q.field.Required = false
		}
		c.constrain(q, nil)
		q.field.ID, q.field.Width, q.field.Lines = taken.take(q.row.get("name"), "column"), 0, 0
		table.field.Columns = append(table.field.Columns, q.field)
	}
	const fitsUpright = 5
	c.form.Landscape = c.form.Landscape || len(table.columns) > fitsUpright
}

// lay starts a section at each change of group or of condition, and at each note.
func (c *converter) lay(all []*question) {
	var last *question
	lastRule, titled := "", map[*group]bool{}
	for _, q := range all {
		var own *forms.Condition
		if q.field.Kind != forms.Table {
			own = c.relevant(q.row)
			c.constrain(q, c.questions)
		} else if c.finishTable(q); len(q.columns) == 0 {
			c.notef(q.row, "this repeat has no question that can be carried over, and is left out")
			continue
		}
		section := forms.Section{Note: q.note}
		var titles []string
		var whens []forms.Condition
		for _, g := range q.groups {
			if g.title != "" && !titled[g] {
				titles = append(titles, g.title)
			}
			if titled[g] = titled[g] || own == nil; g.when != nil {
				whens = append(whens, *g.when)
			}
		}
		rule := ""
		if own != nil {
			whens, rule = append(whens, *own), q.row.get("relevant")
		} else if q.row.get("relevant") != "" && q.field.Required {
			c.notef(q.row, "since it may not apply, it is no longer required")
			q.field.Required = false
		}
		if section.Title = strings.Join(titles, ": "); len(whens) == 1 {
			section.When = &whens[0]
		} else if len(whens) > 1 {
			section.When = &forms.Condition{All: whens}
		}
		if last == nil || q.note != "" || rule != lastRule || !slices.Equal(q.groups, last.groups) {
			c.form.Sections = append(c.form.Sections, section)
		}
		if current := &c.form.Sections[len(c.form.Sections)-1]; q.field.ID != "" {
			current.Fields = append(current.Fields, q.field)
		}
		last, lastRule = q, rule
	}
}
