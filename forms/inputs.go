package forms

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxRows bounds what one file of values can make of a table.
const maxRows = 10_000

// lineEnds makes every kind of line end the same.
var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Input is text to put at a key.
type Input struct {
	Key  Key
	Text string
}

// Inputs turns names and values, as scripts give them, into the keys of one record.
type Inputs struct {
	form    *Form
	answers Answers
	newRow  func() RowID
	rows    map[string][]RowID
	// named finds each table's rows by the NamedRowID of their first cell.
	named map[string]map[RowID]RowID
	// List holds what has been gathered, with each key once.
	List []Input
	at   map[Key]int
}

// NewInputs starts gathering for a record that has these answers so far.
// Each id from newRow must sort after the one before.
func (f *Form) NewInputs(answers Answers, newRow func() RowID) *Inputs {
	return &Inputs{form: f, answers: answers, newRow: newRow, rows: map[string][]RowID{}, named: map[string]map[RowID]RowID{}, at: map[Key]int{}}
}

func (in *Inputs) put(key Key, text string) {
	text = lineEnds.Replace(text)
	if i, ok := in.at[key]; ok {
		in.List[i].Text = text
		return
	}
	in.at[key] = len(in.List)
	in.List = append(in.List, Input{key, text})
}

// Assign takes one value for "field", "signoff.part" or "table.row.column",
// where the row is a name, an id, or a number from 1. Ticks are separated by commas.
func (in *Inputs) Assign(name, text string) error {
	key, err := in.Key(name)
	if err != nil {
		return err
	}
	in.putText(key, text)
	return nil
}

// AssignIn takes one value for the row that has a name in its first column, and adds that row if there is none.
func (in *Inputs) AssignIn(table, rowName, column, text string) error {
	field, err := in.form.lookUp(table)
	if err != nil {
		return err
	}
	cell, err := field.lookUp(column)
	if err != nil {
		return err
	}
	if strings.TrimSpace(rowName) == "" {
		return fmt.Errorf("name the %s", field.Columns[0].ID)
	}
	in.putText(CellKey(field.ID, in.namedRow(field, rowName), cell.ID), text)
	return nil
}

// namedRow finds a row by its name, or starts one with that name.
func (in *Inputs) namedRow(table *Field, name string) RowID {
	first := table.Columns[0].ID
	if in.named[table.ID] == nil {
		known := map[RowID]RowID{}
		for _, row := range in.form.TableRows(table, in.answers) {
			known[NamedRowID(table.Columns[0].Gravest(row.Cells[first]).Text)] = row.ID
		}
		if table.Rows != nil {
			for _, row := range table.Rows.Names {
				known[NamedRowID(row.Name)] = NamedRowID(row.Name)
			}
		}
		in.named[table.ID] = known
	}
	id := NamedRowID(name)
	if known, ok := in.named[table.ID][id]; ok {
		return known
	}
	in.named[table.ID][id] = id
	in.put(CellKey(table.ID, id, first), strings.TrimSpace(name))
	return id
}

func (in *Inputs) putText(key Key, text string) {
	if field := in.form.FieldAt(key); field.Kind == Ticks && field.Choice(text) == nil {
		items := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;，、\n", r) })
		for i := range items {
			items[i] = strings.TrimSpace(items[i])
		}
		text = strings.Join(items, "\n")
	}
	in.put(key, text)
}

// Key finds the key that a name stands for. See Assign.
func (in *Inputs) Key(name string) (Key, error) {
	id, row, columnName := Key(name).Split()
	field, err := in.form.lookUp(id)
	switch {
	case err != nil:
		return "", err
	case field.Kind == Table && row == "":
		return "", fmt.Errorf("%s is a table: name a cell, as in %s.1.%s", field.ID, field.ID, field.Columns[len(field.Columns)-1].ID)
	case field.Kind == SignOff && row == "":
		return signOffKey(field, columnName)
	case field.Kind != Table && columnName == "":
		return Key(field.ID), nil
	case field.Kind != Table:
		return "", fmt.Errorf("the form %s has no field %q", in.form.ID, name)
	}
	column, err := field.lookUp(columnName)
	if err != nil {
		return "", err
	}
	rowID, err := in.row(field, string(row))
	return CellKey(field.ID, rowID, column.ID), err
}

func signOffKey(field *Field, name string) (Key, error) {
	switch fold(name) {
	case "":
		return PartKey(field.ID, field.Columns[0].ID), nil
	case SignaturePart:
		return PartKey(field.ID, SignaturePart), nil
	}
	part, err := field.lookUp(name)
	if err != nil {
		return "", err
	}
	return PartKey(field.ID, part.ID), nil
}

func (in *Inputs) rowIDs(table *Field) []RowID {
	if _, ok := in.rows[table.ID]; !ok {
		in.rows[table.ID] = nil
		for _, row := range in.form.TableRows(table, in.answers) {
			in.rows[table.ID] = append(in.rows[table.ID], row.ID)
		}
	}
	return in.rows[table.ID]
}

func (in *Inputs) row(table *Field, name string) (RowID, error) {
	ids := in.rowIDs(table)
	for _, id := range []RowID{RowID(name), NamedRowID(name)} {
		if slices.Contains(ids, id) || table.stands(id) {
			return id, nil
		}
	}
	n, err := strconv.Atoi(name)
	if err != nil {
		return "", fmt.Errorf("the table %s has no row %q", table.ID, name)
	}
	return in.numberedRow(table, n)
}

// numberedRow counts from 1, and adds the row after the last.
func (in *Inputs) numberedRow(table *Field, n int) (RowID, error) {
	switch ids := in.rowIDs(table); {
	case n == len(ids)+1:
		in.rows[table.ID] = append(ids, in.rowAfter(ids))
	case n < 1 || n > len(ids):
		return "", fmt.Errorf("the table %s has %d rows: use %d to add one", table.ID, len(ids), len(ids)+1)
	}
	return in.rows[table.ID][n-1], nil
}

// AddRow names a new last row of a table.
func (in *Inputs) AddRow(table *Field) RowID { return in.rowAfter(in.rowIDs(table)) }

// rowAfter keeps a new row last, even if the rows before it were made by a clock that was ahead.
func (in *Inputs) rowAfter(ids []RowID) RowID {
	id := in.newRow()
	for _, earlier := range slices.Backward(ids) { // added rows are in order
		if !strings.HasPrefix(string(earlier), AddedRowPrefix) {
			continue
		}
		if earlier >= id {
			stem, _, _ := strings.Cut(string(earlier), "~")
			id = RowID(fmt.Sprintf("%s~%06d%s", stem, len(ids), strings.TrimPrefix(string(in.newRow()), AddedRowPrefix)))
		}
		break
	}
	return id
}

func (f *Field) stands(id RowID) bool {
	return f.Rows != nil && slices.ContainsFunc(f.Rows.Names, func(row NamedRow) bool { return NamedRowID(row.Name) == id })
}

func (f *Form) lookUp(name string) (*Field, error) {
	for _, field := range f.Fields() {
		if fold(field.ID) == fold(name) {
			return field, nil
		}
	}
	return nil, fmt.Errorf("the form %s has no field %q", f.ID, name)
}

func (f *Field) lookUp(name string) (*Field, error) {
	ids := make([]string, len(f.Columns))
	for i := range f.Columns {
		if ids[i] = f.Columns[i].ID; fold(ids[i]) == fold(name) {
			return &f.Columns[i], nil
		}
	}
	return nil, fmt.Errorf("%s has no field %q: it has %s", f.ID, name, strings.Join(ids, ", "))
}

// ClearRow empties a row, which removes it. Its values stay in the history.
func (in *Inputs) ClearRow(table *Field, row RowID) {
	for _, column := range table.Columns {
		if key := CellKey(table.ID, row, column.ID); in.answers.Has(key) {
			in.put(key, "")
		}
	}
}
