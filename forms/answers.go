package forms

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Key addresses the smallest thing that merges by itself: "field",
// "signoff.part" or "table.row.column".
type Key string

// RowID names a table row for good, whatever is added or removed around it.
type RowID string

// AddedRowPrefix starts the id of each row that is not named by NamedRowID.
const AddedRowPrefix = "+"

// PartKey addresses one part of a sign-off.
func PartKey(field, part string) Key { return Key(field + "." + part) }

// CellKey addresses one cell of a table.
func CellKey(field string, row RowID, column string) Key {
	return Key(field + "." + string(row) + "." + column)
}

// Split takes a key apart. A sign-off's part comes back as the column.
func (k Key) Split() (field string, row RowID, column string) {
	field, rest, _ := strings.Cut(string(k), ".")
	if i := strings.LastIndexByte(rest, '.'); i >= 0 {
		return field, RowID(rest[:i]), rest[i+1:]
	}
	return field, "", rest
}

// Answer is what one person gave for one key.
type Answer struct {
	// Text is exactly as typed. Ticks are one to a line.
	Text string
	// Meant pins down a typed time, whose sense depends on when it was typed.
	Meant string
	By    string
	At    time.Time
	// Source says where an answer came from that was not typed here.
	Source string
}

// Answers holds a record's current answers. A key with more than one is in
// conflict, and every station lists them in the same order.
type Answers map[Key][]Answer

// Has reports whether a key has any answer that is not blank.
func (a Answers) Has(key Key) bool { return a.First(key).Text != "" }

// First is the key's first answer that is not blank.
func (a Answers) First(key Key) Answer {
	for _, answer := range a[key] {
		if strings.TrimSpace(answer.Text) != "" {
			return answer
		}
	}
	return Answer{}
}

// Row is one row of a table.
type Row struct {
	ID RowID
	// Standing rows come from the definition, and cannot be removed.
	Standing bool
	// Group is the label of a standing row's group, set only when several groups show.
	Group string
	// Cells holds each column's answers by column id: the name of a standing
	// row and the witnessing columns are filled in.
	Cells map[string][]Answer
	// Answered is false while nobody has put anything in the row.
	Answered bool
}

// NamedRowID derives a row's id from its name, so that two stations that never
// met still mean the same row.
func NamedRowID(name string) RowID {
	words := strings.Fields(strings.ToLower(name))
	plain := strings.Join(words, "-")
	slug := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return -1
	}, plain)
	if slug == plain && slug != "" {
		return RowID(slug)
	}
	// Names that differ only in punctuation must not share a row.
	sum := sha256.Sum256([]byte(plain))
	return RowID(slug + "-" + hex.EncodeToString(sum[:3]))
}

// TableRows lists a table's standing rows, and then the added ones in the order of their ids.
func (f *Form) TableRows(table *Field, answers Answers) []Row {
	answered := map[RowID]bool{}
	for key := range answers {
		if id, row, _ := key.Split(); id == table.ID && row != "" && answers.Has(key) {
			answered[row] = true
		}
	}
	var rows []Row
	if table.Rows != nil {
		group := f.rowGroup(table, answers, answered)
		for _, named := range table.Rows.Names {
			id := NamedRowID(named.Name)
			if group != "" && named.Group != group && !answered[id] {
				continue
			}
			row := table.row(id, answers, answered[id])
			row.Standing = true
			row.Cells[table.Columns[0].ID] = []Answer{{Text: named.Name}}
			if grouping := f.Field(table.Rows.GroupField); group == "" && grouping != nil {
				row.Group = grouping.Read(Answer{Text: named.Group}).Shown
			}
			rows = append(rows, row)
			delete(answered, id)
		}
	}
	added := make([]RowID, 0, len(answered))
	for id := range answered {
		added = append(added, id)
	}
	slices.Sort(added)
	for _, id := range added {
		row := table.row(id, answers, true)
		if first := table.Columns[0].ID; table.Rows != nil && row.Cells[first] == nil && !strings.HasPrefix(string(id), AddedRowPrefix) {
			row.Cells[first] = []Answer{{Text: string(id)}} // it stood in another station's list
		}
		rows = append(rows, row)
	}
	return rows
}

// rowGroup is the group chosen or, failing that, the only one with answers.
func (f *Form) rowGroup(table *Field, answers Answers, answered map[RowID]bool) string {
	grouping := f.Field(table.Rows.GroupField)
	if grouping == nil {
		return ""
	}
	if chosen := grouping.Read(answers.First(Key(grouping.ID))).Chosen; len(chosen) == 1 {
		return chosen[0]
	}
	group := ""
	for _, named := range table.Rows.Names {
		if !answered[NamedRowID(named.Name)] {
			continue
		}
		if group != "" && group != named.Group {
			return ""
		}
		group = named.Group
	}
	return group
}

func (f *Field) row(id RowID, answers Answers, answered bool) Row {
	row := Row{ID: id, Answered: answered, Cells: make(map[string][]Answer, len(f.Columns))}
	if !answered {
		return row
	}
	for i := range f.Columns {
		column := &f.Columns[i]
		key := CellKey(f.ID, id, column.ID)
		if answers.Has(key) {
			row.Cells[column.ID] = answers[key]
		} else if column.Witnesses != "" {
			row.Cells[column.ID] = column.witness(answers[CellKey(f.ID, id, column.Witnesses)])
		}
	}
	return row
}

// witness says nothing of a disputed cell, whose answers each carry their own who and when.
func (f *Field) witness(of []Answer) []Answer {
	switch {
	case len(of) != 1 || of[0].Text == "":
		return nil
	case f.Kind == Time && !of[0].At.IsZero():
		return []Answer{f.Stamp(of[0].At)}
	case f.Kind != Time && of[0].By != "":
		return []Answer{{Text: of[0].By}}
	}
	return nil
}

// Witnessed reports whether another column tells who answered a cell, or when.
func (f *Form) Witnessed(key Key) bool {
	id, _, column := key.Split()
	table := f.Field(id)
	return table != nil && column != "" && slices.ContainsFunc(table.Columns, func(c Field) bool { return c.Witnesses == column })
}
