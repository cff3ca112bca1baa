package layout

import (
	"slices"
	"strings"
)

const (
	blockGap = 2.0
	labelGap = 0.3
	// sideWidth is the column of a label that stands beside its answer.
	sideWidth = 24.0
	sideText  = sideWidth - padX - 0.5
	// A line of handwriting needs penLeast and is comfortable in penWish.
	penLeast, penWish = 5.0, 8.0
	// breathing is the room that a printed answer likes to have to spare.
	breathing = 1.6
)

// Section heads the blocks that follow. With no title it is only a gap.
type Section struct{ Title string }

func (s Section) bands(c *composer) []band {
	b := band{gap: blockGap, keepWithNext: true}
	if s.Title != "" {
		strips := append(c.text(strings.ToUpper(s.Title), sectionStyle, c.width), strip{height: 0.4})
		b.cells = []cell{{width: c.width, strips: strips}}
	}
	return []band{b}
}

// Notice is a paragraph of the form's own. An urgent one is bold, in a thick frame.
type Notice struct {
	Text   string
	Urgent bool
}

func (n Notice) bands(c *composer) []band {
	air := []strip{{height: 1}}
	if n.Urgent {
		strips := slices.Concat(air, c.text(n.Text, strongStyle, c.width-2*padX), air)
		return []band{{rule: Thick, cells: []cell{{width: c.width, strips: strips}}}, {least: blockGap}}
	}
	return []band{{cells: []cell{{width: c.width, strips: slices.Concat(air, c.text(n.Text, answerStyle, c.width), air)}}}}
}

// Box is a labelled answer.
type Box struct {
	Label string
	// Share is its part of the row's width, against the sum of all shares.
	Share float64
	// Lines is its writing room; 0 is one line.
	Lines int
	Items []Item
}

// Line is an answer across the page with a short label beside it.
type Line struct {
	Label string
	Items []Item
}

func (l Line) bands(c *composer) []band {
	b := band{rule: Thin, cells: []cell{c.sideLabel(l.Label), c.cell(l.Items, c.width-sideWidth)}}
	b.cells[0].centred, b.cells[1].centred = true, true
	b.cells[1].strips = slices.Insert(b.cells[1].strips, 0, strip{height: tickLead})
	b.cells[0].strips = slices.Insert(b.cells[0].strips, 0, strip{height: 1}) // on to the answer's baseline
	b.wish = b.height() + breathing
	return []band{b}
}

// Row is boxes side by side. Tick boxes alone in a row have their label beside them.
type Row []Box

func (r Row) bands(c *composer) []band {
	if len(r) == 1 && r[0].startsWithTicks() && c.Width(r[0].Label, labelStyle) <= sideText {
		return Line{r[0].Label, r[0].Items}.bands(c)
	}
	if len(r) == 0 {
		return nil
	}
	together := c.boxes(r, divide(c.width, r.shares()))
	if len(r) == 1 || together.height() <= tallestWhole {
		return []band{together}
	}
	// A long answer gets a row to itself, where it would run down a narrow column.
	tallest := 0
	for i, filled := range together.cells {
		if heightOf(filled.strips) > heightOf(together.cells[tallest].strips) {
			tallest = i
		}
	}
	apart := slices.Concat(r[:tallest].bands(c), r[tallest:tallest+1].bands(c), r[tallest+1:].bands(c))
	var height float64
	for _, b := range apart {
		height += b.height()
	}
	if height < together.height() {
		return apart
	}
	return []band{together}
}

func (b Box) startsWithTicks() bool {
	if len(b.Items) == 0 {
		return false
	}
	_, ticks := b.Items[0].(Ticks)
	return ticks
}

func (r Row) shares() []float64 {
	shares := make([]float64, len(r))
	for i, box := range r {
		shares[i] = box.Share
	}
	return shares
}

// fitted lets boxes with short answers lend width to those that would wrap, in
// any of the peers that are divided as this row is.
func (r Row) fitted(c *composer, width float64, peers []Row) []float64 {
	widths := divide(width, r.shares())
	needs := make([]float64, len(r))
	for _, peer := range peers {
		if !slices.Equal(peer.shares(), r.shares()) {
			continue
		}
		for i, box := range peer {
			needs[i] = max(needs[i], max(c.Width(box.Label, labelStyle), c.natural(box.Items))+2*padX)
			if len(box.Items) == 0 { // may yet be filled in by pen
				needs[i] = max(needs[i], widths[i]*0.7)
			}
		}
	}
	return lend(widths, needs)
}

func (c *composer) boxes(boxes []Box, widths []float64) band {
	b := band{rule: Thin}
	for i, box := range boxes {
		inner := widths[i] - 2*padX
		label := c.text(box.Label, labelStyle, inner)
		label[len(label)-1].height += labelGap
		filled := c.cell(box.Items, widths[i])
		filled.strips = slices.Concat(label, filled.strips)
		filled.again = func() []strip {
			if again := c.text(box.Label+" (continued)", labelStyle, inner); len(again) <= 2 {
				return again
			}
			return nil
		}
		b.cells = append(b.cells, filled)

		frame, lines := heightOf(label)+2*padY, float64(min(max(box.Lines, 1), 20))
		least, wish := answerStyle.Height(), lines*answerStyle.Height()+breathing
		if c.byPen {
			least, wish = lines*penLeast, lines*penWish
		}
		b.least, b.wish = max(b.least, frame+least), max(b.wish, frame+wish)
	}
	b.wish = max(b.wish, b.height()+breathing)
	return b
}

func (c *composer) cell(items []Item, width float64) cell {
	filled := cell{width: width}
	for _, item := range items {
		filled.strips = append(filled.strips, item.strips(c, width-2*padX)...)
	}
	filled.again = func() []strip {
		if again := c.text("(continued)", remarkStyle, width-2*padX); len(again) == 1 {
			return again
		}
		return nil
	}
	return filled
}

func (c *composer) sideLabel(label string) cell {
	return cell{width: sideWidth, strips: c.text(label, labelStyle, sideText)}
}

// SignOff says who stands behind the form. It stays on one page.
type SignOff struct {
	Title string
	Parts []Box
}

// SignOffs follow one another, and those of one shape have their columns in line.
type SignOffs []SignOff

func (s SignOff) rows() []Row {
	const mostInRow = 4
	count := max(1, (len(s.Parts)+mostInRow-1)/mostInRow)
	return slices.Collect(slices.Chunk(Row(s.Parts), max(1, (len(s.Parts)+count-1)/count)))
}

func (all SignOffs) bands(c *composer) []band {
	var every []Row
	for _, s := range all {
		every = append(every, s.rows()...)
	}
	var bands []band
	for _, s := range all {
		rows, side := s.rows(), c.sideLabel(s.Title)
		for i, row := range rows {
			b := c.boxes(row, row.fitted(c, c.width-sideWidth, every))
			b.cells = append([]cell{side}, b.cells...)
			b.keepWithNext = i+1 < len(rows)
			bands, side = append(bands, b), cell{width: sideWidth, joined: true}
		}
	}
	return bands
}
