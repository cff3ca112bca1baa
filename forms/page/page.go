// Package page prints forms, filled in or blank, so that they survive a fax.
//
// A form is laid out once, and the PDF, the fax image and the preview are all
// drawn from that layout. Nothing typed is clipped, shrunk or left out.
// Everything here is safe to call from several goroutines.
package page

import (
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/internal/fax"
	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/pdf"
	"watchbook/forms/internal/typeset"
)

// Paper is a size of sheet.
type Paper int

// The sizes of paper.
const (
	A4 Paper = iota
	Letter
)

// Resolution is the detail of a fax image.
type Resolution int

// The resolutions, in dots and lines to the inch.
const (
	Fine     Resolution = iota // 204 by 196
	Standard                   // 204 by 98
)

// Pages is a laid-out document. It never changes.
type Pages struct {
	pages []layout.Page
	info  pdf.Info
	spelt []rune
}

var (
	errNoForm  = errors.New("there is no form to print")
	errNoPages = errors.New("there are no pages to write")
)

// Record lays out a filled-in form.
func Record(form *forms.Form, answers forms.Answers, h Heading, paper Paper) (*Pages, error) {
	return printer{form: form, answers: answers, heading: h}.set(paper)
}

// Blank lays out a form to fill in by pen: all its sections, with writing room and empty rows.
// A form whose standing rows are in groups is printed whole for each group, numbered by itself.
func Blank(form *forms.Form, h Heading, paper Paper) (*Pages, error) {
	if form == nil {
		return nil, errNoForm
	}
	var sheets []*Pages
	for _, answers := range groups(form) {
		sheet, err := printer{form: form, answers: answers, heading: h, blank: true}.set(paper)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, sheet)
	}
	return Join(sheets...), nil
}

func (p printer) set(paper Paper) (*Pages, error) {
	if p.form == nil {
		return nil, errNoForm
	}
	return p.setBlocks(p.blocks(), paper)
}

func (p printer) setBlocks(blocks []layout.Block, paper Paper) (*Pages, error) {
	document := layout.Document{Heading: p.head(), Blocks: blocks, ByPen: p.blank}
	switch paper {
	case A4:
		document.Width, document.Height = 210, 297
	case Letter:
		document.Width, document.Height = 215.9, 279.4
	default:
		return nil, fmt.Errorf("paper size %d is not known: use A4 or Letter", paper)
	}
	if p.form.Landscape {
		document.Width, document.Height = document.Height, document.Width
	}
	pages, spelt, err := document.Set()
	if err != nil {
		return nil, fmt.Errorf("laying out %s: %w", p.form.Title, err)
	}
	drawLogo(pages, p.heading.Logo)
	title := strings.TrimSpace(p.form.Title + " " + p.heading.Reference)
	return &Pages{pages, pdf.Info{Title: title, Date: p.heading.IssuedAt}, spelt}, nil
}

// ListFonts finds the system's fonts ahead of the first page that needs one. It may be left out.
func ListFonts() { typeset.ListFonts() }

// Join makes one file of several documents. Each keeps its own numbering, and the first gives the title.
func Join(parts ...*Pages) *Pages {
	whole := &Pages{}
	for _, part := range parts {
		if part == nil {
			continue
		}
		if len(whole.pages) == 0 {
			whole.info = part.info
		}
		whole.pages = append(whole.pages, part.pages...)
		whole.spelt = append(whole.spelt, part.spelt...)
	}
	slices.Sort(whole.spelt)
	whole.spelt = slices.Compact(whole.spelt)
	return whole
}

// Count is the number of pages.
func (p *Pages) Count() int { return len(p.pages) }

// Warnings says, in sentences for the sender, where the pages differ from what was typed.
func (p *Pages) Warnings() []string {
	const most = 10
	var warnings []string
	for _, r := range p.spelt[:min(most, len(p.spelt))] {
		warnings = append(warnings, fmt.Sprintf("No font on this station can draw the character %U, so it is printed as [%U].", r, r))
	}
	if more := len(p.spelt) - most; more > 0 {
		warnings = append(warnings, fmt.Sprintf("The same goes for %d more. Install a font for this script, and print again.", more))
	}
	return warnings
}

// WritePDF writes the pages as vector PDF, with text that can be searched.
func (p *Pages) WritePDF(w io.Writer) error {
	if len(p.pages) == 0 {
		return errNoPages
	}
	return pdf.Write(w, p.pages, p.info)
}

// WriteTIFF writes the pages as TIFF Profile S. Landscape pages are turned to fit its 1728 dots.
func (p *Pages) WriteTIFF(w io.Writer, r Resolution) error {
	if len(p.pages) == 0 {
		return errNoPages
	}
	switch r {
	case Fine:
		return fax.WriteTIFF(w, p.pages, fax.Fine)
	case Standard:
		return fax.WriteTIFF(w, p.pages, fax.Standard)
	default:
		return fmt.Errorf("fax resolution %d is not known: use Fine or Standard", r)
	}
}

// Preview is a page, counted from 0, as a fine fax shows it: black and white,
// upright, with square pixels. It is nil if there is no such page.
func (p *Pages) Preview(index int) image.Image {
	if index < 0 || index >= len(p.pages) {
		return nil
	}
	return fax.Preview(p.pages[index])
}
