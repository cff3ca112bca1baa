package forms

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms/internal/textfile"
)

// MaxValuesSize is the largest file of values that is read, in bytes.
const MaxValuesSize = 4 << 20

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
	// List holds what has been gathered, with each key once.
	List []Input
	at   map[Key]int
}

// NewInputs starts gathering for a record that has these answers so far.
// Each id from newRow must sort after the one before.
func (f *Form) NewInputs(answers Answers, newRow func() RowID) *Inputs {
	return &Inputs{form: f, answers: answers, newRow: newRow, rows: map[string][]RowID{}, at: map[Key]int{}}
}

func (in *Inputs) put(key Key, text string) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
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
	switch {
	case err != nil:
		return "", fmt.Errorf("the table %s has no row %q", table.ID, name)
	case n == len(ids)+1:
		in.rows[table.ID] = append(ids, in.newRow())
	case n < 1 || n > len(ids):
		return "", fmt.Errorf("the table %s has %d rows: use %d to add one", table.ID, len(ids), len(ids)+1)
	}
	return in.rows[table.ID][n-1], nil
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

// ReadJSON takes a file of values: one object keyed by field id. An array
// stands for a whole table, except that standing rows are matched by name and
// the others left alone.
func (in *Inputs) ReadJSON(r io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(r, MaxValuesSize+1))
	if err != nil {
		return err
	}
	if len(data) > MaxValuesSize {
		return fmt.Errorf("it is larger than the limit of %d MiB", MaxValuesSize>>20)
	}
	if data, err = textfile.Decode(data); err != nil {
		return err
	}
	var whole json.RawMessage
	if err := json.Unmarshal(data, &whole); err != nil {
		var syntax *json.SyntaxError
		if errors.As(err, &syntax) {
			return fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return err
	}
	return eachMember(whole, func(name string, raw json.RawMessage) error {
		field, err := in.form.lookUp(name)
		switch {
		case err == nil && field.Kind == Table:
			return in.readTable(field, raw)
		case err == nil && field.Kind == SignOff && raw[0] == '{':
			return eachMember(raw, func(part string, raw json.RawMessage) error { return in.readNamed(field.ID+"."+part, raw) })
		}
		return in.readNamed(name, raw)
	})
}

func (in *Inputs) readNamed(name string, raw json.RawMessage) error {
	key, err := in.Key(name)
	if err != nil {
		return err
	}
	return in.readValue(key, name, raw)
}

func (in *Inputs) readValue(key Key, name string, raw json.RawMessage) error {
	var items []json.RawMessage
	if raw[0] != '[' || in.form.FieldAt(key).Kind != Ticks || json.Unmarshal(raw, &items) != nil {
		text, err := scalar(name, raw)
		in.putText(key, text)
		return err
	}
	ticks := make([]string, len(items))
	for i, item := range items {
		var err error
		if ticks[i], err = scalar(name, item); err != nil {
			return err
		}
	}
	in.put(key, strings.Join(ticks, "\n"))
	return nil
}

func scalar(name string, raw json.RawMessage) (text string, err error) {
	switch raw[0] {
	case '[', '{':
		return "", fmt.Errorf("%s takes text in quotes, not a list or an object", name)
	case '"', 'n':
		err = json.Unmarshal(raw, &text)
		return text, err
	}
	return string(raw), nil
}

func (in *Inputs) readTable(table *Field, raw json.RawMessage) error {
	var rows []json.RawMessage
	if json.Unmarshal(raw, &rows) != nil {
		return fmt.Errorf("%s is a table: give a list of objects, one for each row", table.ID)
	}
	if table.Rows == nil {
		for _, id := range in.rowIDs(table) {
			in.ClearRow(table, id)
		}
	}
	named := map[RowID]bool{}
	for n, row := range rows {
		if err := in.readRow(table, n, row, named); err != nil {
			return fmt.Errorf("%s, row %d: %w", table.ID, n+1, err)
		}
	}
	return nil
}

func (in *Inputs) readRow(table *Field, index int, raw json.RawMessage, named map[RowID]bool) error {
	cells := map[string]json.RawMessage{}
	err := eachMember(raw, func(name string, raw json.RawMessage) error {
		column, err := table.lookUp(name)
		if err == nil {
			cells[column.ID] = raw
		}
		return err
	})
	if err != nil || len(cells) == 0 && table.Rows != nil {
		return err
	}
	var id RowID
	if table.Rows == nil {
		id, err = in.row(table, strconv.Itoa(index+1))
	} else {
		id, err = namedRow(table, cells, named)
	}
	if err != nil {
		return err
	}
	for _, column := range table.Columns {
		if raw, ok := cells[column.ID]; ok {
			if err := in.readValue(CellKey(table.ID, id, column.ID), column.ID, raw); err != nil {
				return err
			}
		}
	}
	return nil
}

// namedRow finds a row by its first cell, which a standing row need not store.
func namedRow(table *Field, cells map[string]json.RawMessage, named map[RowID]bool) (RowID, error) {
	first := table.Columns[0].ID
	var name string
	if raw, ok := cells[first]; ok {
		name, _ = scalar(first, raw) // a list or an object is no name, and is refused below
	}
	id := NamedRowID(name)
	switch {
	case strings.TrimSpace(name) == "":
		return "", fmt.Errorf("it needs its %s", first)
	case named[id]:
		return "", fmt.Errorf("%q is given twice: keep one", name)
	case table.stands(id):
		delete(cells, first)
	}
	named[id] = true
	return id, nil
}

// ClearRow empties a row, which removes it. Its values stay in the history.
func (in *Inputs) ClearRow(table *Field, row RowID) {
	for _, column := range table.Columns {
		if key := CellKey(table.ID, row, column.ID); in.answers.Has(key) {
			in.put(key, "")
		}
	}
}

// eachMember walks a valid JSON object in order. It refuses a repeated name,
// of which a plain decoder would silently keep the last.
func eachMember(raw json.RawMessage, visit func(name string, raw json.RawMessage) error) error {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return errors.New(`it must be an object keyed by field id, as in {"id": "value"}`)
	}
	seen := map[string]bool{}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string)
		var member json.RawMessage
		if err := decoder.Decode(&member); err != nil {
			return err
		}
		if seen[fold(name)] {
			return fmt.Errorf("%q is given twice: keep one", name)
		}
		seen[fold(name)] = true
		if err := visit(name, member); err != nil {
			return err
		}
	}
	return nil
}
