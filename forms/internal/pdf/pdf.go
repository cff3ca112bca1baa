// Package pdf draws laid-out pages as vector PDF. It is the only package that
// knows the PDF library, which is archived and may have to be replaced.
package pdf

import (
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/jung-kurt/gofpdf"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/typeset"
)

// Info is what a PDF reader shows about the file.
type Info struct {
	Title string
	Date  time.Time // zero for a document that was never issued
}

// Write draws the pages. The same pages and info always give the same bytes.
func Write(w io.Writer, pages []layout.Page, info Info) error {
	d := &document{file: gofpdf.New("P", "pt", "A4", ""), pages: pages, embedded: map[bool]bool{}}
	d.describe(info)
	for _, page := range pages {
		d.draw(page)
	}
	if err := d.file.Output(w); err != nil {
		return fmt.Errorf("writing the PDF: %w", err)
	}
	return nil
}

type document struct {
	file     *gofpdf.Fpdf
	pages    []layout.Page
	embedded map[bool]bool // by boldness
	style    typeset.Style // of the font in use on this page
	height   float64       // of this page, in millimetres
	path     []byte        // operators not yet handed to the library
}

func (d *document) describe(info Info) {
	date := info.Date
	if date.IsZero() { // the library would read the clock
		date = time.Unix(0, 0)
	}
	d.file.SetCreationDate(date.UTC())
	d.file.SetModificationDate(date.UTC())
	d.file.SetTitle("\xFE\xFF"+string(utf16BE(info.Title)), false)
	d.file.SetProducer("Watchbook", false)
	d.file.SetCatalogSort(true)
	d.file.SetAutoPageBreak(false, 0)
}

func (d *document) draw(page layout.Page) {
	d.height, d.style = page.Height, typeset.Style{}
	d.file.AddPageFormat("P", gofpdf.SizeType{Wd: page.Width / typeset.Point, Ht: page.Height / typeset.Point})
	for _, rule := range page.Rules {
		d.rectangle(rule)
		d.op("f")
	}
	if len(page.Tiles) > 0 {
		for _, tile := range page.Tiles {
			d.rectangle(tile)
		}
		d.op("f") // as one shape, so that no seams show
	}
	d.op("1 J 1 j")
	for _, stroke := range page.Strokes {
		d.op("w", stroke.Width)
		d.polyline(stroke.Points)
		d.op("S")
	}
	for _, solid := range page.Solids {
		d.polyline(solid)
		d.op("f")
	}
	d.flush()
	for _, text := range page.Text {
		d.letter(text)
	}
}

func (d *document) rectangle(r layout.Rect) {
	d.op("re", r.X, d.height-r.Y-r.Height, r.Width, r.Height)
}

func (d *document) polyline(points []layout.Point) {
	operator := "m"
	for _, p := range points {
		d.op(operator, p.X, d.height-p.Y)
		operator = "l"
	}
}

// op adds a drawing operator, whose operands are given in millimetres.
func (d *document) op(operator string, operands ...float64) {
	for _, mm := range operands {
		d.path = append(strconv.AppendFloat(d.path, mm/typeset.Point, 'f', 3, 64), ' ')
	}
	d.path = append(append(d.path, operator...), '\n')
}

func (d *document) flush() {
	d.file.RawWriteStr(string(d.path))
	d.path = d.path[:0]
}

func (d *document) use(style typeset.Style) {
	if style == d.style {
		return
	}
	const family = "DejaVuSansCondensed"
	weight := ""
	if style.Bold {
		weight = "B"
	}
	if !d.embedded[style.Bold] {
		d.file.AddUTF8FontFromBytes(family, weight, fontFor(characters(d.pages, style.Bold), style.Bold))
		d.embedded[style.Bold] = true
	}
	d.file.SetFont(family, weight, style.Size)
	d.style = style
}
