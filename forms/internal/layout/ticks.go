package layout

import "math"

const (
	tickSize   = 3.0
	tickIndent = tickSize + 1.3
	tickTop    = 0.5  // centres a box on the capitals beside it
	tickLead   = 0.35 // keeps the boxes of two lines apart
	// Options that need several lines stand in columns of about this width.
	tickColumn = 26.0
	// Options on one line are this far apart, at least and at most.
	tickGapLeast, tickGapMost = 2.5, 8.0
	// writeInLeast is the shortest line worth writing on.
	writeInLeast = 16.0
)

// Tick is one option.
type Tick struct {
	Label string
	On    bool
}

// Ticks is a group of tick boxes.
type Ticks struct {
	Options []Tick
	// WriteIn follows the last option with Written, or else with a line to write on.
	WriteIn bool
	Written string
}

func (t Tick) text() Item {
	if t.On {
		return Strong(t.Label)
	}
	return Text(t.Label)
}

func (t Ticks) widths(c *composer) (widths []float64, sum float64) {
	for i, option := range t.Options {
		width := tickIndent + option.text().natural(c)
		if t.WriteIn && i == len(t.Options)-1 {
			width += writeInLeast
		}
		widths, sum = append(widths, width), sum+width
	}
	return widths, sum
}

func (t Ticks) natural(c *composer) float64 {
	_, sum := t.widths(c)
	return sum + tickGapLeast*float64(len(t.Options))
}

// positions gives each option's x; a new line starts wherever that is 0.
func (t Ticks) positions(c *composer, width float64) []float64 {
	widths, sum := t.widths(c)
	column := width / max(1, math.Round(width/tickColumn))
	step := func(w float64) float64 { return math.Ceil((w+tickGapLeast)/column) * column }
	// A long line of crowded options leaves doubt as to which box belongs to which word.
	gap := min(tickGapMost, (width-sum)/float64(max(1, len(widths))))
	if gap >= max(tickGapLeast, 0.7*float64(len(widths))) {
		step = func(w float64) float64 { return w + gap }
	}
	xs := make([]float64, len(widths))
	for i := 1; i < len(xs); i++ {
		if x := xs[i-1] + step(widths[i-1]); x+widths[i] <= width+1e-6 {
			xs[i] = x
		}
	}
	return xs
}

func (t Ticks) strips(c *composer, width float64) []strip {
	var lines []strip
	var end float64
	for i, x := range t.positions(c, width) {
		if x == 0 {
			lines = append(lines, strip{})
		}
		option := t.Options[i]
		room := min(option.text().natural(c), width-x-tickIndent)
		label := stack(append(option.text().strips(c, room), strip{height: tickLead})...)
		line := &lines[len(lines)-1]
		line.beside(label, x+tickIndent)
		line.marks.tickBox(x+Thin/2, tickTop, option.On)
		end = x + tickIndent + room + 1.5
	}
	if !t.WriteIn || len(lines) == 0 {
		return lines
	}
	last, written := &lines[len(lines)-1], Text(t.Written)
	switch natural := written.natural(c); {
	case t.Written == "":
		last.marks.across(end, tickTop+tickSize, max(0, min(width-end, 2*tickColumn)), Thin)
	case natural <= width-end && len(written.strips(c, natural)) == 1:
		last.beside(written.strips(c, natural)[0], end)
	default:
		lines = append(lines, written.strips(c, width)...)
	}
	return lines
}

// tickBox marks with a heavy cross, which no speck on a fax can imitate.
func (m *Marks) tickBox(x, y float64, on bool) {
	m.frame(Rect{x, y, tickSize, tickSize}, Thin)
	if !on {
		return
	}
	const near, far, weight = 0.3, tickSize - 0.3, 0.55
	m.Strokes = append(m.Strokes,
		Stroke{[]Point{{x + near, y + near}, {x + far, y + far}}, weight},
		Stroke{[]Point{{x + near, y + far}, {x + far, y + near}}, weight})
}
