package tabular

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// formulaStarts are the characters with which a spreadsheet takes a cell for a formula.
const formulaStarts = "=+-@\t\r\n＝＋－＠"

func readDelimited(text string) ([]Row, error) {
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	var delimiter rune
	if first, rest, _ := strings.Cut(text, "\n"); len(strings.Trim(first, `"`)) == len("sep=;") && strings.HasPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=") {
		delimiter, text = rune(strings.Trim(first, `"`)[4]), "\n"+rest // Excel's own way to name it
	}
	if delimiter == 0 || !strings.ContainsRune(delimiters, delimiter) {
		delimiter = sniff(text)
	}
	if strings.Count(text, string(delimiter)) > maxCells {
		return nil, fmt.Errorf("it has more than the limit of %d cells, empty ones included: copy the table alone into a new file", maxCells)
	}
	rows, err := split(text, delimiter, false)
	if errors.Is(err, csv.ErrBareQuote) {
		rows, err = split(text, delimiter, true)
	}
	if parse, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, fmt.Errorf("line %d has a quotation mark that is not closed at the end of its cell: close it, or remove it", parse.StartLine)
	}
	if len(rows) > MaxRows {
		return nil, errTooManyRows
	}
	return rows, err
}

const delimiters = "\t;,|"

// sniff picks the delimiter that gives the most rows of one width.
func sniff(text string) rune {
	const enough = 100
	best, mostRows, widest := ',', 0, 0
	for _, delimiter := range delimiters {
		counts := map[int]int{}
		reader := newReader(text[:min(len(text), 1<<18)], delimiter, true)
		for range enough {
			if cells, err := reader.Read(); err == nil && len(cells) > 1 {
				counts[len(cells)]++
			}
		}
		// Hand-made files leave off the empty cells at a row's end, so a row of any width counts for something.
		rows, width := 0, 0
		for w, n := range counts {
			if rows += n; n > counts[width] || n == counts[width] && w > width {
				width = w
			}
		}
		if rows += counts[width]; rows > mostRows || rows == mostRows && width > widest {
			best, mostRows, widest = delimiter, rows, width
		}
	}
	return best
}

func newReader(text string, delimiter rune, lazy bool) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, lazy, delimiter != '\t'
	return reader
}

func split(text string, delimiter rune, lazy bool) (rows []Row, err error) {
	reader := newReader(text, delimiter, lazy)
	for len(rows) <= MaxRows {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			// Once quotes are forgiven, one left open would take in the rows below it.
			if _, below, _ := strings.Cut(cell, "\n"); lazy && strings.ContainsRune(below, delimiter) {
				return nil, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
			}
			cells[i] = unguard(cell)
		}
		if rows = add(rows, line, cells); len(rows) > 0 && len(rows[len(rows)-1].Cells) > MaxColumns {
			return nil, errTooManyColumns
		}
	}
	return rows, nil
}

// unguard takes off what people and programs put round a number to keep it text in a spreadsheet.
func unguard(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(inner, `"`) {
		return inner[:len(inner)-1]
	}
	if rest, ok := strings.CutPrefix(cell, "'"); ok && strings.IndexAny(rest, formulaStarts+"0") == 0 {
		return rest
	}
	return cell
}

// Cell is one value to write.
type Cell struct {
	Text string
	// Number marks text that is a plain decimal number, to be summed and sorted as one.
	Number bool
}

// Texts makes a row of text.
func Texts(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Table is a sheet to write. Its first row is the header.
type Table struct {
	Name string
	Rows [][]Cell
}

// WriteCSV writes UTF-8 with the byte-order mark that Excel needs. Text that
// begins like a formula gets an apostrophe before it, which Read takes off.
func WriteCSV(w io.Writer, table Table) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	for _, row := range table.Rows {
		texts := make([]string, max(len(row), len(table.Rows[0])))
		for i, cell := range row {
			if texts[i] = strings.ToValidUTF8(cell.Text, "\ufffd"); !cell.Number && strings.IndexAny(strings.TrimLeft(cell.Text, " "), formulaStarts) == 0 {
				texts[i] = "'" + texts[i]
			}
		}
		if err := out.Write(texts); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
