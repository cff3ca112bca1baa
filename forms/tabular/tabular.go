// Package tabular reads and writes tables as people keep them: CSV, TSV and xlsx.
//
// Every cell is text. It has its own small xlsx reader and writer, because the
// general library would add to the start of every command.
package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// The limits of what is read.
const (
	MaxFileSize = 8 << 20
	// MaxRows counts the rows that hold something, in all sheets.
	MaxRows    = 20_000
	MaxColumns = 256
	maxCells   = 1_000_000
	// maxUnpacked bounds the parts of a workbook that are read, and maxText all its cells.
	maxUnpacked = 32 << 20
	maxText     = 16 << 20
)

var (
	errTooManyRows    = fmt.Errorf("it has more than the limit of %d rows: split it", MaxRows)
	errTooManyColumns = fmt.Errorf("it has more than the limit of %d columns: delete those that are not needed", MaxColumns)
)

// Book is a file's tables.
type Book struct {
	Sheets []Sheet
	// Text says how a text file was decoded. It is zero for a workbook.
	Text Decoding
}

// Sheet is one table. A text file's has no name.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows leaves out the empty ones.
	Rows []Row
}

// Row is one row, with no space round its cells and no empty cell at its end.
type Row struct {
	// Line counts from 1, as an editor or a spreadsheet does.
	Line  int
	Cells []string
}

// Cell is empty beyond either end of the row.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Load takes in a file of up to MaxFileSize.
func Load(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", MaxFileSize>>20)
	}
	return data, err
}

// IsText reports whether a file is for Decode, and not a workbook.
func IsText(data []byte) bool { return !bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Read tells a file's format from its bytes. The encoding is for a text file, and may be empty.
func Read(data []byte, encoding string) (*Book, error) {
	if !IsText(data) {
		sheets, err := readWorkbook(data)
		return &Book{Sheets: sheets}, err
	}
	text, how, err := Decode(data, encoding)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		return nil, errors.New("it is a web page or XML, whatever its name says: save it as .xlsx or CSV")
	}
	rows, err := readDelimited(text)
	return &Book{Sheets: []Sheet{{Rows: rows}}, Text: how}, err
}

// add puts a row on a sheet, unless it is empty.
func add(rows []Row, line int, cells []string) []Row {
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return rows
	}
	return append(rows, Row{line, cells})
}
