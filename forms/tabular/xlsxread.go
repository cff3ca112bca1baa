package tabular

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxSheets   = 100
	maxXMLDepth = 32
)

var errUnpacked = fmt.Errorf("it unpacks to more than the limit of %d MiB: copy the table alone into a new workbook", maxUnpacked>>20)

// workbook is an xlsx file being read.
type workbook struct {
	parts map[string]*zip.File
	// room, rows and text count towards the limits.
	room       uint64
	rows, text int

	strings []string
	// formats has the number format of each cell style.
	formats  []string
	from1904 bool
}

func readWorkbook(data []byte) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("the workbook is cut short or damaged: save it again")
	}
	b := &workbook{parts: map[string]*zip.File{}, room: maxUnpacked}
	for _, part := range archive.File {
		b.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	if b.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("it is not an .xlsx workbook: open it in a spreadsheet, and save it as .xlsx or CSV")
	}
	targets, err := b.readShared()
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	var parts []string
	err = b.walk("xl/workbook.xml", func(e element) error {
		switch {
		case e.starts("workbookPr"):
			b.from1904 = e.attr("date1904") == "1" || e.attr("date1904") == "true"
		case e.starts("sheet") && len(sheets) == maxSheets:
			return fmt.Errorf("it has more than the limit of %d sheets", maxSheets)
		case e.starts("sheet"):
			sheets = append(sheets, Sheet{Name: e.attr("name"), Hidden: strings.HasSuffix(strings.ToLower(e.attr("state")), "hidden")})
			parts = append(parts, targets[e.attr("id")])
		}
		return nil
	})
	for i := 0; i < len(sheets) && err == nil; i++ {
		sheets[i].Rows, err = b.readSheet(parts[i])
	}
	return sheets, err
}

// readShared reads the strings and styles, and gives the part that each of the workbook's links leads to.
func (b *workbook) readShared() (map[string]string, error) {
	targets, kinds := map[string]string{}, map[string]string{}
	err := b.walk("xl/_rels/workbook.xml.rels", func(e element) error {
		if e.starts("Relationship") {
			target, absolute := strings.CutPrefix(strings.ToLower(e.attr("Target")), "/")
			if !absolute {
				target = path.Join("xl", target)
			}
			targets[e.attr("Id")], kinds[path.Base(e.attr("Type"))] = target, target
		}
		return nil
	})
	if part := kinds["sharedStrings"]; err == nil && b.parts[part] != nil {
		err = b.readStrings(part)
	}
	if part := kinds["styles"]; err == nil && b.parts[part] != nil {
		err = b.readStyles(part)
	}
	return targets, err
}

// element is the start of an element, or its end with the text directly in it.
type element struct {
	name, parent string
	attrs        []xml.Attr
	end          bool
	text         []byte
}

func (e element) starts(name string) bool { return !e.end && e.name == name }
func (e element) ends(name string) bool   { return e.end && e.name == name }

// endsText leaves out the phonetic guides that may follow a cell's text.
func (e element) endsText() bool { return e.ends("t") && e.parent != "rPh" }

func (e element) attr(name string) string {
	for _, attr := range e.attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

func (b *workbook) walk(name string, visit func(element) error) error {
	damaged := errors.New("the workbook is damaged: open it in a spreadsheet, and save it again")
	part := b.parts[name]
	if part == nil {
		return damaged
	}
	// The zip reader fails on a part that is longer than it says.
	if part.UncompressedSize64 > b.room {
		return errUnpacked
	}
	b.room -= part.UncompressedSize64
	file, err := part.Open()
	if err != nil {
		return damaged
	}
	defer file.Close()
	decoder, open := xml.NewDecoder(file), []string{""}
	var text []byte
	for err == nil {
		token, readErr := decoder.RawToken()
		switch t := token.(type) {
		case nil:
			if errors.Is(readErr, io.EOF) && len(open) == 1 {
				return nil
			}
			return damaged
		case xml.CharData:
			text = append(text, t...)
		case xml.StartElement:
			if len(open) > maxXMLDepth {
				return damaged
			}
			err = visit(element{name: t.Name.Local, parent: open[len(open)-1], attrs: t.Attr})
			open, text = append(open, t.Name.Local), text[:0]
		case xml.EndElement:
			if len(open) == 1 || open[len(open)-1] != t.Name.Local {
				return damaged
			}
			open = open[:len(open)-1]
			err = visit(element{name: t.Name.Local, parent: open[len(open)-1], end: true, text: text})
			text = text[:0]
		}
	}
	return err
}

func (b *workbook) readStrings(part string) error {
	var text []byte
	return b.walk(part, func(e element) error {
		switch {
		case e.endsText():
			text = append(text, e.text...)
		case e.ends("si"):
			b.strings, text = append(b.strings, unescape(string(text))), text[:0]
		}
		return nil
	})
}

func (b *workbook) readStyles(part string) error {
	codes := map[string]string{"9": "0%", "10": "0%", "14": "d", "15": "d", "16": "d", "17": "d", "18": "h", "19": "h", "20": "h", "21": "h", "22": "d"}
	return b.walk(part, func(e element) error {
		switch {
		case e.starts("numFmt") && e.parent == "numFmts":
			if code := e.attr("formatCode"); len(code) <= longestFormat {
				codes[e.attr("numFmtId")] = code
			}
		case e.starts("xf") && e.parent == "cellXfs":
			b.formats = append(b.formats, codes[e.attr("numFmtId")])
		}
		return nil
	})
}

func (b *workbook) readSheet(part string) (rows []Row, err error) {
	var cells []string
	var cell element
	var text []byte
	line, column := 0, 0
	err = b.walk(part, func(e element) error {
		switch {
		case e.starts("row"):
			n, _ := strconv.Atoi(e.attr("r"))
			line, column, cells = max(n, line+1), -1, nil
		case e.starts("c"):
			cell, text, column = e, text[:0], max(columnOf(e.attr("r")), column+1)
		case e.endsText(), e.ends("v"):
			text = append(text, e.text...)
		case e.ends("c") && len(text) > 0 && column >= len(cells):
			shown := b.cellText(cell, string(text))
			if b.text += len(shown); b.text > maxText {
				return errUnpacked
			}
			if column >= MaxColumns {
				return errTooManyColumns
			}
			cells = append(append(cells, make([]string, column-len(cells))...), shown)
		case e.ends("row"):
			before := len(rows)
			rows, cells = add(rows, line, cells), nil
			if b.rows += len(rows) - before; b.rows > MaxRows {
				return errTooManyRows
			}
		}
		return nil
	})
	return rows, err
}

// columnOf counts from 0 for "A1", and is -1 where there is no letter.
func columnOf(reference string) (column int) {
	for _, r := range reference[:min(len(reference), 4)] {
		if r >= 'A' && r <= 'Z' {
			column = 26*column + int(r-'A') + 1
		}
	}
	return column - 1
}

func (b *workbook) cellText(cell element, text string) string {
	switch cell.attr("t") {
	case "s":
		if i, err := strconv.Atoi(strings.TrimSpace(text)); err == nil && i >= 0 && i < len(b.strings) {
			return b.strings[i]
		}
		return "#REF!"
	case "b":
		return map[bool]string{true: "TRUE", false: "FALSE"}[text == "1"]
	case "", "n":
		format := ""
		if i, _ := strconv.Atoi(cell.attr("s")); i >= 0 && i < len(b.formats) {
			format = b.formats[i]
		}
		return showNumber(text, format, b.from1904)
	}
	return unescape(text)
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape reads the format's way to write a character that XML cannot hold.
func unescape(text string) string {
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(code string) string {
			n, _ := strconv.ParseUint(code[2:6], 16, 16)
			return string(rune(n))
		})
	}
	return strings.ReplaceAll(text, "\r\n", "\n")
}
