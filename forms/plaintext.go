package forms

import (
	"strings"
)

// PlainText gives the answers as short lines, to read over the radio or paste
// into a message. What is not answered is left out, but standing rows that say
// something when empty are named, so that silence is not taken for good news.
func (f *Form) PlainText(answers Answers) string {
	var lines []string
	for _, field := range f.Fields() {
		switch field.Kind {
		case Table:
			lines = append(lines, f.tableLines(field, answers)...)
		case SignOff:
			var parts []string
			for i := range field.Columns {
				if text := field.Columns[i].Show(answers[PartKey(field.ID, field.Columns[i].ID)]); text != "" {
					parts = append(parts, text)
				}
			}
			lines = labelled(lines, field.PageLabel(), strings.Join(parts, ", "))
		default:
			lines = labelled(lines, field.PageLabel(), field.Show(answers[Key(field.ID)]))
		}
	}
	return strings.Join(lines, "\n")
}

func labelled(lines []string, label, text string) []string {
	if text == "" {
		return lines
	}
	if !strings.HasSuffix(label, "?") {
		label += ":"
	}
	if strings.Contains(text, "\n") {
		return append(lines, label+"\n  "+strings.ReplaceAll(text, "\n", "\n  "))
	}
	return append(lines, label+" "+text)
}

func (f *Form) tableLines(table *Field, answers Answers) []string {
	var rows, silent []string
	empty := ""
	for _, row := range f.TableRows(table, answers) {
		name := table.Columns[0].Show(row.Cells[table.Columns[0].ID])
		var cells []string
		for i := 1; i < len(table.Columns); i++ {
			column := &table.Columns[i]
			text := column.Show(row.Cells[column.ID])
			if text == "" && column.Empty != "" {
				text, empty = column.Empty, column.Empty
			}
			if text = strings.ReplaceAll(text, "\n", " "); len(table.Columns) > 2 {
				cells = labelled(cells, column.PageLabel(), text)
			} else {
				cells = append(cells, text)
			}
		}
		if row.Answered {
			rows = append(rows, strings.TrimPrefix(name+". "+strings.Join(cells, "; "), ". "))
		} else {
			silent = append(silent, name)
		}
	}
	var lines []string
	if len(rows) > 0 {
		lines = append(lines, table.PageLabel()+":\n  "+strings.Join(rows, "\n  "))
	}
	if empty != "" {
		lines = labelled(lines, empty, strings.Join(silent, "; "))
	}
	return lines
}

// Show gives a key's answers as text: every one of them, where they are in conflict.
func (f *Field) Show(answers []Answer) string {
	shown := make([]string, len(answers))
	for i, answer := range answers {
		if shown[i] = f.Read(answer).Shown; shown[i] == "" && len(answers) > 1 {
			shown[i] = "(cleared)"
		}
	}
	if len(shown) > 1 {
		return "DISPUTED: " + strings.Join(shown, " OR ")
	}
	return strings.Join(shown, "")
}
