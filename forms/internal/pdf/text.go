package pdf

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unicode/utf16"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/typeset"
)

// placeholder is the invisible character that holds the place of text drawn as outlines.
const placeholder = "\uFFFD"

func (d *document) letter(text layout.Lettering) {
	d.use(text.Line.Style)
	for _, run := range text.Line.Runs {
		x := text.At.X + run.X
		if !run.Shaped {
			d.file.Text(x/typeset.Point, text.At.Y/typeset.Point, run.Text)
			continue
		}
		for _, glyph := range text.Line.Glyphs(run) {
			d.outline(glyph, text.At, text.Line.Style.Em())
		}
		d.flush()
		if !run.RightToLeft {
			d.searchable(run.Text, x, text.At.Y, run.Width)
			continue
		}
		// Readers take characters as they stand on the page and undo the direction themselves.
		characters := []rune(run.Text)
		slices.Reverse(characters)
		step := run.Width / float64(len(characters))
		for i, r := range characters {
			d.searchable(string(r), x+float64(i)*step, text.At.Y, step)
		}
	}
}

func (d *document) outline(glyph typeset.Glyph, origin layout.Point, em float64) {
	if len(glyph.Outline.Segments) == 0 {
		return
	}
	for _, segment := range glyph.Outline.Segments {
		var xy [6]float64
		for i, p := range segment.Points {
			xy[2*i] = origin.X + glyph.X + float64(p.X)*em
			xy[2*i+1] = d.height - (origin.Y + glyph.Y + float64(p.Y)*em)
		}
		switch segment.Op {
		case typeset.Move:
			d.op("m", xy[:2]...)
		case typeset.Straight:
			d.op("l", xy[:2]...)
		case typeset.Curve:
			d.op("c", xy[:]...)
		}
	}
	d.op("f")
}

// searchable lays text over its outlines, unseen, so that it can be found and copied.
func (d *document) searchable(text string, x, y, width float64) {
	stretch := max(1, 100*width/typeset.Point/d.file.GetStringWidth(placeholder))
	d.file.RawWriteStr(fmt.Sprintf("q 3 Tr %.1f Tz /Span <</ActualText <FEFF%X>>> BDC", stretch, utf16BE(text)))
	d.file.Text(x/typeset.Point, y/typeset.Point, placeholder)
	d.file.RawWriteStr("EMC Q")
}

// utf16BE stands in for the library's own conversion, which fails above U+FFFF.
func utf16BE(text string) []byte {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = binary.BigEndian.AppendUint16(out, unit)
	}
	return out
}
