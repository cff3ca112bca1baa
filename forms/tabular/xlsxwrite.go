package tabular

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
)

// What a spreadsheet can open.
const (
	longestCell      = 32_767
	longestSheetName = 31
	mostSheetRows    = 1 << 20
	mostSheetColumns = 1 << 14
)

const (
	mainSpace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linkTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	linksOpen = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	partTypes = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// The cell styles are 0 for numbers, 1 for text, which stays text when it is edited, and 2 for headers.
	styles = `<styleSheet ` + mainSpace + `><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

// WriteXLSX writes a workbook that holds no formula. It refuses a table that a spreadsheet would cut short.
func WriteXLSX(w io.Writer, tables ...Table) error {
	var types, sheets, links string
	taken := map[string]bool{}
	for i, table := range tables {
		if err := table.fits(); err != nil {
			return err
		}
		types += fmt.Sprintf(`<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, i+1, partTypes)
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="s%[2]d"/>`, escape(sheetName(table.Name, taken)), i+1)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, linkTypes)
	}
	archive := zip.NewWriter(w)
	var err error
	put := func(name string, body func(*bufio.Writer)) {
		if err != nil {
			return
		}
		var part io.Writer
		if part, err = archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}); err == nil {
			out := bufio.NewWriter(part)
			fmt.Fprint(out, xml.Header)
			body(out)
			err = out.Flush()
		}
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + partTypes + `sheet.main+xml"/><Override PartName="/xl/styles.xml" ContentType="` + partTypes + `styles+xml"/>` + types + `</Types>`},
		{"_rels/.rels", linksOpen + `<Relationship Id="book" Type="` + linkTypes + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + linkTypes + `"><bookViews><workbookView/></bookViews><sheets>` + sheets + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", linksOpen + links + `<Relationship Id="styles" Type="` + linkTypes + `/styles" Target="styles.xml"/></Relationships>`},
		{"xl/styles.xml", styles},
	} {
		put(part[0], func(out *bufio.Writer) { fmt.Fprint(out, part[1]) })
	}
	for i, table := range tables {
		put(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), table.writeSheet)
	}
	return errors.Join(err, archive.Close())
}

func (t Table) fits() error {
	for n, row := range t.Rows {
		if n >= mostSheetRows || len(row) > mostSheetColumns {
			return fmt.Errorf("%s is larger than a spreadsheet can open: export less at a time, or use JSON", t.Name)
		}
		for _, cell := range row {
			if len(cell.Text) > longestCell && len(utf16.Encode([]rune(cell.Text))) > longestCell {
				return fmt.Errorf("%s, %s, has an answer longer than the %d characters that a spreadsheet's cell holds: use CSV or JSON", t.Name, row[0].Text, longestCell)
			}
		}
	}
	return nil
}

func sheetName(name string, taken map[string]bool) string {
	letters := []rune(strings.Map(func(r rune) rune {
		if r < ' ' || r > 0xFFFD || strings.ContainsRune(`[]:*?/\'`, r) {
			return '_'
		}
		return r
	}, name))
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n) {
		name = string(letters[:min(len(letters), longestSheetName-len(suffix))]) + suffix
		if key := strings.ToLower(name); !taken[key] && key != "" && key != "history" { // Excel keeps that name for itself
			taken[key] = true
			return name
		}
	}
}

func (t Table) writeSheet(out *bufio.Writer) {
	const narrowest, widest, sampled = 12, 50, 200
	fmt.Fprint(out, `<worksheet `+mainSpace+`><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	widths := []int{narrowest}
	for _, row := range t.Rows[:min(len(t.Rows), sampled)] {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			widths[i] = max(widths[i], min(widest, len(cell.Text)+2))
		}
	}
	for i, width := range widths {
		fmt.Fprintf(out, `<col min="%d" max="%[1]d" width="%d" style="1" customWidth="1"/>`, i+1, width)
	}
	fmt.Fprint(out, `</cols><sheetData>`)
	for n, row := range t.Rows {
		fmt.Fprintf(out, `<row r="%d">`, n+1)
		for i, cell := range row {
			at := ColumnName(i) + strconv.Itoa(n+1)
			switch {
			case cell.Text == "":
			case cell.Number:
				fmt.Fprintf(out, `<c r="%s" s="0"><v>%s</v></c>`, at, escape(cell.Text))
			default:
				fmt.Fprintf(out, `<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, at, 2-min(n, 1), escape(cell.Text))
			}
		}
		fmt.Fprint(out, `</row>`)
	}
	fmt.Fprint(out, `</sheetData></worksheet>`)
}

// ColumnName is "A" for column 0.
func ColumnName(column int) string {
	if column >= 26 {
		return ColumnName(column/26-1) + ColumnName(column%26)
	}
	return string(rune('A' + column))
}

func escape(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF, r == '_' && strings.HasPrefix(text[i:], "_x") && escaped.MatchString(text[i:min(len(text), i+6)]+"_"):
			fmt.Fprintf(&out, "_x%04X_", r)
		case strings.ContainsRune(`<>&"`, r):
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
