// Package typeset turns text in any script into lines of a given width.
//
// No character is dropped: one that no font can draw is spelt out as
// [U+1F4A3] and reported. Lengths are millimetres, type sizes are points, and
// y grows downwards.
package typeset

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// Point is the length of a typographic point in millimetres.
const Point = 25.4 / 72

// The room that a line of the built-in fonts takes, in ems. Taller scripts get more.
const (
	ascent  = 0.92
	descent = 0.24
)

// Style is a size and weight of type.
type Style struct {
	Size float64
	Bold bool
}

// Em is the type size in millimetres.
func (s Style) Em() float64 { return s.Size * Point }

// Height is the height of an ordinary line.
func (s Style) Height() float64 { return (ascent + descent) * s.Em() }

// Line is one line of text, with its runs in order from left to right.
type Line struct {
	Style                  Style
	Runs                   []Run
	Width, Ascent, Descent float64
	RightToLeft            bool // the direction of its paragraph
}

// Height is the distance from the top of the line to the top of the next.
func (l Line) Height() float64 { return l.Ascent + l.Descent }

// Run is a stretch of a line that is drawn in one way.
type Run struct {
	X, Width    float64
	Text        string // in the order typed
	RightToLeft bool
	// Shaped is false where Text can be set one character after another in the
	// built-in font, which lets a PDF hold it as real text.
	Shaped bool
	glyphs []Glyph
}

// Glyph is an outline placed relative to the start of a line's baseline.
type Glyph struct {
	Outline *Outline
	X, Y    float64
}

// Glyphs returns the outlines that draw a run of this line.
func (l Line) Glyphs(run Run) []Glyph {
	if run.Shaped {
		return run.glyphs
	}
	font, x := builtIn(l.Style.Bold), run.X
	glyphs := make([]Glyph, 0, len(run.Text))
	for _, r := range run.Text {
		glyphs = append(glyphs, Glyph{Outline: font.outline(r), X: x})
		x += font.metric(r).advance * l.Style.Em()
	}
	return glyphs
}

// Setter sets the text of one document. Its zero value is ready to use. Several
// may work at once, but each belongs to one goroutine.
type Setter struct {
	spelt map[rune]bool
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\t", " ")

// Wrap breaks text into lines no wider than width. It returns at least one line.
func (s *Setter) Wrap(text string, style Style, width float64) []Line {
	var lines []Line
	for part := range strings.SplitSeq(lineEnds.Replace(text), "\n") {
		lines = append(lines, s.paragraph(part, style).wrap(width)...)
	}
	return lines
}

// Line sets text on one line, however long; line ends become spaces.
func (s *Setter) Line(text string, style Style) Line {
	text = strings.ReplaceAll(lineEnds.Replace(text), "\n", " ")
	return s.paragraph(text, style).wrap(math.Inf(1))[0]
}

// Width is the least width at which text wraps only at its own line ends.
func (s *Setter) Width(text string, style Style) float64 {
	var width float64
	for _, line := range s.Wrap(text, style, math.Inf(1)) {
		width = max(width, line.Width)
	}
	return width
}

// Spelt lists, in order, the characters so far that were spelt out as [U+XXXX].
func (s *Setter) Spelt() []rune { return slices.Sorted(maps.Keys(s.spelt)) }
