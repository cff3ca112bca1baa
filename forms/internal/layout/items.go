package layout

import "watchbook/forms/internal/typeset"

// Item is what a box or a cell holds: Text, Strong, Remark, Ticks or a Figure.
type Item interface {
	strips(c *composer, width float64) []strip
	// natural is the width beyond which it gains nothing.
	natural(c *composer) float64
}

// Text is an answer.
type Text string

func (t Text) strips(c *composer, width float64) []strip {
	return c.text(string(t), answerStyle, width)
}
func (t Text) natural(c *composer) float64 { return c.Width(string(t), answerStyle) }

// Strong is an answer that must not be missed.
type Strong string

func (t Strong) strips(c *composer, width float64) []strip {
	return c.text(string(t), strongStyle, width)
}
func (t Strong) natural(c *composer) float64 { return c.Width(string(t), strongStyle) }

// Remark is small print about an answer.
type Remark string

func (t Remark) strips(c *composer, width float64) []strip {
	return c.text(string(t), remarkStyle, width)
}
func (t Remark) natural(c *composer) float64 { return c.Width(string(t), remarkStyle) }

func (c *composer) natural(items []Item) (width float64) {
	for _, item := range items {
		width = max(width, item.natural(c))
	}
	return width
}

func (c *composer) text(text string, style typeset.Style, width float64) []strip {
	if c.lines > mostLines {
		text = "" // the document will be refused
	}
	lines := c.Wrap(text, style, width)
	c.lines += len(lines)
	strips := make([]strip, len(lines))
	for i, line := range lines {
		x := 0.0
		if line.RightToLeft {
			x = width - line.Width
		}
		strips[i].height = line.Height()
		strips[i].marks.write(line, x, 0)
	}
	return strips
}

// stack joins strips into one.
func stack(strips ...strip) (whole strip) {
	for _, s := range strips {
		whole.marks.place(s.marks, 0, whole.height)
		whole.height += s.height
	}
	return whole
}

// beside adds another strip at x, with their tops level.
func (s *strip) beside(other strip, x float64) {
	s.marks.place(other.marks, x, 0)
	s.height = max(s.height, other.height)
}
