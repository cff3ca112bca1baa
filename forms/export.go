package forms

import (
	"encoding/json"
	"strings"

	"watchbook/forms/value"
)

// Values gives the answers in the shape that Inputs.ReadJSON reads. A disputed
// key gives its gravest answer. Unanswered fields and rows are left out.
func (f *Form) Values(answers Answers) map[string]json.RawMessage {
	values := map[string]json.RawMessage{}
	for _, field := range f.Fields() {
		switch field.Kind {
		case Table:
			var rows []map[string]json.RawMessage
			for _, row := range f.TableRows(field, answers) {
				if row.Answered {
					rows = append(rows, field.exportCells(func(column string) []Answer { return row.Cells[column] }))
				}
			}
			if len(rows) > 0 {
				values[field.ID] = plainJSON(rows)
			}
		case SignOff:
			parts := field.exportCells(func(part string) []Answer { return answers[PartKey(field.ID, part)] })
			signatureField.export(parts, answers[PartKey(field.ID, SignaturePart)])
			if len(parts) > 0 {
				values[field.ID] = plainJSON(parts)
			}
		default:
			field.export(values, answers[Key(field.ID)])
		}
	}
	return values
}

func (f *Field) exportCells(of func(column string) []Answer) map[string]json.RawMessage {
	cells := map[string]json.RawMessage{}
	for i := range f.Columns {
		f.Columns[i].export(cells, of(f.Columns[i].ID))
	}
	return cells
}

func (f *Field) export(into map[string]json.RawMessage, answers []Answer) {
	if answer := f.Gravest(answers); answer.Text != "" {
		into[f.ID] = f.Value(answer)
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
