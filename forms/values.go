package forms

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"watchbook/forms/internal/textfile"
)

// MaxValuesSize is the largest file of values that is read, in bytes.
const MaxValuesSize = 4 << 20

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
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New(`it is empty: give an object keyed by field id, as in {"id": "value"}`)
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
	if len(rows) > maxRows {
		return fmt.Errorf("%s has more than the limit of %d rows: split them between records", table.ID, maxRows)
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
		id, err = in.numberedRow(table, index+1)
	} else {
		id, err = in.rowOfCells(table, cells, named)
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

// rowOfCells finds a row by its first cell, and takes that cell out.
func (in *Inputs) rowOfCells(table *Field, cells map[string]json.RawMessage, seen map[RowID]bool) (RowID, error) {
	first := table.Columns[0].ID
	var name string
	if raw, ok := cells[first]; ok {
		name, _ = scalar(first, raw) // a list or an object is no name, and is refused below
	}
	switch {
	case strings.TrimSpace(name) == "":
		return "", fmt.Errorf("it needs its %s", first)
	case seen[NamedRowID(name)]:
		return "", fmt.Errorf("%q is given twice: keep one", name)
	}
	seen[NamedRowID(name)] = true
	delete(cells, first)
	return in.namedRow(table, name), nil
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

// DecodeText reads a text file as people save one: UTF-8 or UTF-16, with or without a byte-order mark.
func DecodeText(data []byte) (string, error) {
	text, err := textfile.Decode(data)
	return string(text), err
}
