// Package layout sets a document of blocks on pages, as black marks that a back
// end has only to draw. Nothing is clipped or shrunk: what does not fit flows
// on to the next page. Lengths are millimetres, and y grows downwards.
package layout

import (
	"fmt"

	"watchbook/forms/internal/typeset"
)

// Margin is the white border of every page.
const Margin = 15

// inset leaves room inside the margin for half a rule and the overhang of a letter.
const inset = Margin + 0.4

// The limits are far more than anyone would send, and keep a file of empty lines
// from costing minutes. Lines are counted in each cell.
const (
	mostPages = 1000
	mostLines = 250_000
)

var errTooLong = fmt.Errorf("it would take more than the limit of %d pages or %d lines: shorten its longest answers or tables", mostPages, mostLines)

// The styles of type. A fax needs 10 pt for answers and 8 pt for labels.
var (
	titleStyle   = typeset.Style{Size: 16, Bold: true}
	stampStyle   = typeset.Style{Size: 11, Bold: true}
	strongStyle  = typeset.Style{Size: 10, Bold: true}
	answerStyle  = typeset.Style{Size: 10}
	sectionStyle = typeset.Style{Size: 10.5, Bold: true}
	labelStyle   = typeset.Style{Size: 8, Bold: true}
	remarkStyle  = typeset.Style{Size: 8}
)

// Document is one form, ready to be set.
type Document struct {
	Width, Height float64
	Heading       Heading
	Blocks        []Block
	// ByPen leaves room for handwriting.
	ByPen bool
}

// Block is a Section, Notice, Line, Row, SignOffs, Table, Figure, Plate, Cascade or Codes.
type Block interface {
	bands(c *composer) []band
}

// composer holds what every block needs to know about its document.
type composer struct {
	typeset.Setter
	width, height float64 // between the margins, and between the head and the foot
	byPen         bool
	length        float64 // of all the bands so far
	lines         int
}

func (c *composer) counted(bands []band) []band {
	for _, b := range bands {
		c.length += b.height()
	}
	return bands
}

func (c *composer) full() bool { return c.lines > mostLines || c.length > mostPages*c.height }

// Set lays the document out on one page or more. It also lists the characters
// that had to be spelt out as [U+XXXX].
func (d Document) Set() (pages []Page, spelt []rune, err error) {
	c := &composer{width: d.Width - 2*inset, byPen: d.ByPen}
	head, err := d.Heading.head(c)
	if err != nil {
		return nil, nil, err
	}
	foot := d.Heading.foot(c)
	c.height = d.Height - 2*inset - head.height - foot.height

	var bands []band
	for _, block := range append(d.Heading.overflow(c), d.Blocks...) {
		if bands = append(bands, c.counted(block.bands(c))...); c.full() {
			return nil, nil, errTooLong
		}
	}
	sheets := paginate(bands, c.height)
	if len(sheets) > mostPages {
		return nil, nil, errTooLong
	}
	ease := spareRoom(sheets, c.height)
	for i, sheet := range sheets {
		page := Page{Width: d.Width, Height: d.Height}
		page.place(head.marks, inset, inset)
		sheet.draw(&page.Marks, inset, inset+head.height, c.width, ease)
		footTop := d.Height - inset - foot.height
		page.place(foot.marks, inset, footTop)
		page.place(pageNumber(c, i+1, len(sheets)), inset, footTop)
		pages = append(pages, page)
	}
	return pages, c.Spelt(), nil
}
