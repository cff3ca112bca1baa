package page

import (
	"fmt"
	"strings"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// penRows is the number of empty rows in a blank table that does not say.
const penRows = 5

// groups gives, for each group of standing rows, the answer that picks it. A form with none has one empty set.
func groups(form *forms.Form) []forms.Answers {
	for _, field := range form.Fields() {
		if field.Rows == nil || form.Field(field.Rows.GroupField) == nil {
			continue
		}
		var each []forms.Answers
		seen := map[string]bool{}
		for _, row := range field.Rows.Names {
			if !seen[row.Group] {
				each = append(each, forms.Answers{forms.Key(field.Rows.GroupField): {{Text: row.Group}}})
			}
			seen[row.Group] = true
		}
		if len(each) > 0 && !seen[""] { // no answer picks a row that has no group
			return each
		}
	}
	return []forms.Answers{nil}
}

func (p printer) table(field *forms.Field) []layout.Block {
	var table layout.Table
	var across, below []*forms.Field
	for i := range field.Columns {
		if column := &field.Columns[i]; column.Below && i > 0 {
			below = append(below, column)
		} else {
			across = append(across, column)
		}
	}
	for _, column := range across {
		title := column.PageLabel()
		if p.blank {
			title = withZone(column)
		}
		table.Columns = append(table.Columns, layout.Column{Title: title, Share: float64(column.Width)})
	}
	for _, row := range p.form.TableRows(field, p.answers) {
		table.Rows = append(table.Rows, p.tableRow(row, across, below))
	}
	empty := 0
	switch {
	case p.blank && field.Lines > 0:
		empty = min(field.Lines, 200)
	case p.blank && len(table.Rows) == 0:
		empty = penRows
	case len(table.Rows) == 0:
		empty = 1
	}
	for range empty {
		table.Rows = append(table.Rows, layout.TableRow{Cells: make([][]layout.Item, len(across))})
	}
	if !p.blank {
		return []layout.Block{table}
	}
	addPenColumn(&table, below)
	return append(choiceKeys(field), table)
}

func (p printer) tableRow(row forms.Row, across, below []*forms.Field) layout.TableRow {
	out := layout.TableRow{Group: row.Group, Cells: make([][]layout.Item, len(across))}
	for i, column := range across {
		switch answers := row.Cells[column.ID]; {
		case disputed(answers):
			out.Cells[i] = []layout.Item{layout.Strong(disputedMark)}
			out.Below = append(out.Below, p.cellDispute(column, answers)...)
		case len(answers) > 0:
			out.Cells[i] = p.plain(column, answers[0])
		default:
			out.Cells[i] = p.plain(column, forms.Answer{})
		}
	}
	var notes []string
	for _, column := range below {
		answers := row.Cells[column.ID]
		if disputed(answers) {
			out.Below = append(out.Below, p.cellDispute(column, answers)...)
		} else if len(answers) > 0 {
			notes = append(notes, column.PageLabel()+": "+column.Read(answers[0]).Shown)
		}
	}
	if len(notes) > 0 {
		out.Below = append(out.Below, layout.Text(strings.Join(notes, "  |  ")))
	}
	return out
}

// cellDispute goes under the row, where there is width for who and when.
func (p printer) cellDispute(column *forms.Field, answers []forms.Answer) []layout.Item {
	items := []layout.Item{layout.Strong(fmt.Sprintf("%s is %s: %d answers", column.PageLabel(), disputedMark, len(answers)))}
	for i, answer := range answers {
		text := fmt.Sprintf("(%d) %s", i+1, disputedValue(column, answer))
		if origin := p.origin(answer); origin != "" {
			text += " – " + origin
		}
		items = append(items, layout.Text(text))
	}
	return items
}

// addPenColumn gives one column to all that a record prints under its row.
func addPenColumn(table *layout.Table, below []*forms.Field) {
	if len(below) == 0 {
		return
	}
	var titles []string
	var share float64
	for _, column := range below {
		titles, share = append(titles, withZone(column)), max(share, float64(column.Width))
	}
	table.Columns = append(table.Columns, layout.Column{Title: strings.Join(titles, " / "), Share: share})
	for i := range table.Rows {
		table.Rows[i].Cells = append(table.Rows[i].Cells, nil)
	}
}

// choiceKeys says what may be written in columns that have no room for tick boxes.
func choiceKeys(table *forms.Field) []layout.Block {
	var keys []layout.Block
	for _, column := range table.Columns {
		var labels []string
		for _, choice := range column.Choices {
			labels = append(labels, choice.Label)
		}
		if len(labels) > 0 {
			keys = append(keys, layout.Notice{Text: fmt.Sprintf("Under %s, write: %s.", column.PageLabel(), strings.Join(labels, " / "))})
		}
	}
	return keys
}
