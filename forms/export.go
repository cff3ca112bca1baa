package forms

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms/value"
)

// Values gives the answers in the shape that Inputs.ReadJSON reads. A disputed
// key gives its gravest answer. Unanswered fields and rows are left out.
func (f *Form) Values(answers Answers) map[string]json.RawMessage {
	return f.values(answers, (*Field).Value)
}

// wording puts one answer in JSON.
type wording func(*Field, Answer) json.RawMessage

func (f *Form) values(answers Answers, word wording) map[string]json.RawMessage {
	values := map[string]json.RawMessage{}
	for _, field := range f.Fields() {
		switch field.Kind {
		case Table:
			var rows []map[string]json.RawMessage
			for _, row := range f.TableRows(field, answers) {
				if row.Answered {
					rows = append(rows, field.exportCells(word, func(column string) []Answer { return row.Cells[column] }))
				}
			}
			if len(rows) > 0 {
				values[field.ID] = plainJSON(rows)
			}
		case SignOff:
			parts := field.exportCells(word, func(part string) []Answer { return answers[PartKey(field.ID, part)] })
			signatureField.export(word, parts, answers[PartKey(field.ID, SignaturePart)])
			if len(parts) > 0 {
				values[field.ID] = plainJSON(parts)
			}
		default:
			field.export(word, values, answers[Key(field.ID)])
		}
	}
	return values
}

func (f *Field) exportCells(word wording, of func(column string) []Answer) map[string]json.RawMessage {
	cells := map[string]json.RawMessage{}
	for i := range f.Columns {
		f.Columns[i].export(word, cells, of(f.Columns[i].ID))
	}
	return cells
}

func (f *Field) export(word wording, into map[string]json.RawMessage, answers []Answer) {
	if answer := f.Gravest(answers); answer.Text != "" {
		into[f.ID] = word(f, answer)
	}
}

// Value is one answer as JSON: a list for ticks, and otherwise the text as
// typed. "now" and "-5" would mean another time when read again, so they give
// the time that they meant.
func (f *Field) Value(answer Answer) json.RawMessage {
	switch {
	case f.Kind == Ticks:
		return plainJSON(strings.FieldsFunc(answer.Text, func(r rune) bool { return r == '\n' }))
	case f.Kind == Time && value.IsRelative(answer.Text):
		return plainJSON(f.Read(answer).Shown)
	}
	return plainJSON(answer.Text)
}

func plainJSON[T string | []string | map[string]json.RawMessage | []map[string]json.RawMessage](v T) json.RawMessage {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(v) // these types always encode
	return json.RawMessage(strings.TrimSpace(out.String()))
}

// iso is an answer for another program: a time or a date in ISO 8601, and otherwise as a page shows it.
func (f *Field) iso(answer Answer) string {
	reading := f.read(answer)
	switch {
	case f.Kind == Date && reading.usable():
		date, _ := parseDate(answer.Text)
		return date.Format(time.DateOnly)
	case reading.Time.IsZero():
		return reading.Shown
	case f.Zone == UTCZone:
		return reading.Time.UTC().Format(time.RFC3339)
	}
	return reading.Time.Format(time.RFC3339)
}

// Export is Values with times and dates in ISO 8601, and every answer of each key that is in conflict.
func (f *Form) Export(answers Answers) (values map[string]json.RawMessage, conflicts map[Key][]string) {
	conflicts = map[Key][]string{}
	for key, given := range answers {
		for i := 0; i < len(given) && len(given) > 1 && f.FieldAt(key) != nil; i++ {
			conflicts[key] = append(conflicts[key], f.FieldAt(key).iso(given[i]))
		}
	}
	return f.values(answers, func(field *Field, answer Answer) json.RawMessage {
		if field.Kind == Time || field.Kind == Date {
			return plainJSON(field.iso(answer))
		}
		return field.Value(answer)
	}), conflicts
}

// ExportCell is one answer for a spreadsheet.
type ExportCell struct {
	// Row counts a table's answered rows from 1, and is 0 outside a table. Column is also a sign-off's part.
	Field  string
	Row    int
	Column string
	Label  string
	// Text has times in ISO 8601, and every answer where they are in conflict. Number marks a plain number.
	Text   string
	Number bool
}

// Name is the cell's place, as in "reports.1.callsign".
func (c ExportCell) Name() string {
	if c.Row > 0 {
		return fmt.Sprintf("%s.%d.%s", c.Field, c.Row, c.Column)
	}
	return strings.TrimSuffix(c.Field+"."+c.Column, ".")
}

// Cells lists every field in the form's order, answered or not, and the answered rows of each table.
func (f *Form) Cells(answers Answers) (cells []ExportCell) {
	add := func(cell ExportCell, field *Field, given []Answer) {
		texts := make([]string, len(given))
		for i, answer := range given {
			if texts[i] = field.iso(answer); len(given) > 1 {
				texts[i] = cmp.Or(texts[i], "(cleared)")
			}
		}
		if cell.Text = strings.Join(texts, " OR "); len(given) > 1 {
			cell.Text = "DISPUTED: " + cell.Text
		}
		cell.Number = field.Kind == Number && len(given) == 1 && field.read(given[0]).usable()
		cells = append(cells, cell)
	}
	for _, field := range f.Fields() {
		rows := []Row{{}}
		switch field.Kind {
		case Table:
			rows = slices.DeleteFunc(f.TableRows(field, answers), func(r Row) bool { return !r.Answered })
		case SignOff:
		default:
			add(ExportCell{Field: field.ID, Label: field.Label}, field, answers[Key(field.ID)])
		}
		for n, row := range rows {
			for i := range field.Columns {
				column := &field.Columns[i]
				if cell := (ExportCell{Field: field.ID, Row: n + 1, Column: column.ID, Label: field.Label + ", " + column.Label}); field.Kind == Table {
					add(cell, column, row.Cells[column.ID])
				} else {
					cell.Row = 0
					add(cell, column, answers[PartKey(field.ID, column.ID)])
				}
			}
		}
	}
	return cells
}
