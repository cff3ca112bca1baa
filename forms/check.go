package forms

import (
	"fmt"
	"slices"
)

// Gap is something that makes a form incomplete. It never stops saving.
type Gap struct {
	Key   Key
	Label string
	// Cause is "not answered", "in conflict", or why the answer cannot be read.
	Cause string
}

const (
	notAnswered = "not answered"
	inConflict  = "in conflict"
)

// Unreadable lists the gaps that are answers which cannot be read.
func (f *Form) Unreadable(answers Answers) []Gap {
	return slices.DeleteFunc(f.Gaps(answers), func(g Gap) bool { return g.Cause == notAnswered || g.Cause == inConflict })
}

func (g Gap) String() string { return g.Label + ": " + g.Cause }

// Gaps lists what is missing, unreadable or in conflict, in the form's order.
func (f *Form) Gaps(answers Answers) []Gap {
	var gaps []Gap
	check := func(key Key, field *Field, given []Answer, required bool) {
		cause := field.gap(given, required)
		if cause == "" && field.Must != nil && len(given) == 1 && field.read(given[0]).usable() && !f.meets(field, given[0], answers) {
			cause = field.broken()
		}
		if cause != "" {
			gaps = append(gaps, Gap{Key: key, Label: f.Describe(key, answers), Cause: cause})
		}
	}
	for s := range f.Sections {
		applies := f.Holds(f.Sections[s].When, answers)
		for i := range f.Sections[s].Fields {
			field := &f.Sections[s].Fields[i]
			switch field.Kind {
			case Table:
				gaps = append(gaps, f.tableGaps(field, answers, applies)...)
			case SignOff:
				for p := range field.Columns {
					key := PartKey(field.ID, field.Columns[p].ID)
					check(key, &field.Columns[p], answers[key], applies && field.Required && p == 0)
				}
				gaps = append(gaps, f.samePerson(field, answers)...)
			default:
				check(Key(field.ID), field, answers[Key(field.ID)], applies && field.Required)
			}
		}
	}
	return gaps
}

func (f *Form) tableGaps(table *Field, answers Answers, applies bool) []Gap {
	var gaps []Gap
	rows := f.TableRows(table, answers)
	for n, row := range rows {
		for c := range table.Columns {
			column := &table.Columns[c]
			if cause := column.gap(row.Cells[column.ID], applies && column.Required && row.Answered); cause != "" {
				gaps = append(gaps, Gap{Key: CellKey(table.ID, row.ID, column.ID), Label: table.rowName(row, n) + ", " + column.Label, Cause: cause})
			}
		}
	}
	if applies && table.Required && !slices.ContainsFunc(rows, func(r Row) bool { return r.Answered }) {
		gaps = append(gaps, Gap{Key: Key(table.ID), Label: table.Label, Cause: notAnswered})
	}
	return gaps
}

func (f *Field) gap(given []Answer, required bool) string {
	if len(given) > 1 {
		return inConflict
	}
	var reading Reading
	if len(given) == 1 {
		reading = f.Read(given[0])
	}
	if reading.Shown == "" && required {
		return notAnswered
	}
	return reading.Problem
}

func (f *Form) samePerson(signOff *Field, answers Answers) []Gap {
	other := f.Field(signOff.DiffersFrom)
	if other == nil {
		return nil
	}
	key := PartKey(signOff.ID, signOff.Columns[0].ID)
	name := fold(answers.First(key).Text)
	if name == "" || isNotKnown(name) || name != fold(answers.First(PartKey(other.ID, other.Columns[0].ID)).Text) {
		return nil
	}
	return []Gap{{Key: key, Label: signOff.Label, Cause: fmt.Sprintf("must be another person than %q", other.Label)}}
}

// Describe names a key for a person, as in "Alcantra, Status".
func (f *Form) Describe(key Key, answers Answers) string {
	id, rowID, _ := key.Split()
	top, field := f.Field(id), f.FieldAt(key)
	switch {
	case field == nil:
		return string(key)
	case top.Kind == SignOff:
		return top.Label + ", " + field.Label
	case top.Kind != Table:
		return field.Label
	}
	for n, row := range f.TableRows(top, answers) {
		if row.ID == rowID {
			return top.rowName(row, n) + ", " + field.Label
		}
	}
	return top.Label + ", a removed row, " + field.Label
}

func (f *Field) rowName(row Row, index int) string {
	if name := row.Cells[f.Columns[0].ID]; f.Rows != nil && len(name) > 0 {
		return name[0].Text
	}
	return fmt.Sprintf("%s, row %d", f.Label, index+1)
}
