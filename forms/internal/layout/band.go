package layout

import "slices"

// The space between a box's rules and its text.
const (
	padX = 1.5
	padY = 0.5
)

// strip is a slice of a cell that cannot be divided, such as a line of text.
type strip struct {
	height float64
	marks  Marks
}

func heightOf(strips []strip) (height float64) {
	for _, s := range strips {
		height += s.height
	}
	return height
}

// cell is a stack of strips between two rules.
type cell struct {
	width  float64
	strips []strip
	// again heads the part that runs on to another page.
	again func() []strip
	// joined leaves out the rule between it and the cell above.
	joined bool
	// centred sets it midway in any room that is added for ease.
	centred bool
}

// band is cells side by side across the page. Every block comes down to bands,
// so there is one way to break a page.
type band struct {
	cells []cell
	// rule is the weight of its frame, or 0 for none.
	rule float64
	// gap is the space above it, except at the top of a page.
	gap float64
	// least is a height that it must have, and wish one that it would like.
	least, wish  float64
	keepWithNext bool
	// startsPage puts it at the top of a page.
	startsPage bool
	// heading is repeated above it if it starts a page.
	heading *band
	// underlined gives it a thick rule below.
	underlined bool
}

func (b band) padding() float64 {
	if b.rule == 0 {
		return 0
	}
	return padY
}

func (b band) height() float64 {
	height := b.least
	for _, c := range b.cells {
		height = max(height, heightOf(c.strips)+2*b.padding())
	}
	return height
}

// growth is the height that it would like to add.
func (b band) growth() float64 { return max(0, b.wish-b.height()) }

// split cuts the band to fit room. Each cell gives at least one strip of its own, so that splitting always ends.
func (b band) split(room float64) (first, rest band, more bool) {
	first, rest = b, b
	first.cells, rest.cells = slices.Clone(b.cells), slices.Clone(b.cells)
	first.least, first.wish, rest.least, rest.wish = min(b.least, room), 0, 0, 0
	for i, c := range b.cells {
		var again []strip
		if c.again != nil {
			again = c.again()
		}
		n, used := 0, 2*b.padding()
		for n < len(c.strips) && (n <= len(again) || used+c.strips[n].height <= room) {
			used += c.strips[n].height
			n++
		}
		first.cells[i].strips, rest.cells[i].strips = c.strips[:n], nil
		if n < len(c.strips) {
			rest.cells[i].strips, more = slices.Concat(again, c.strips[n:]), true
		}
	}
	return first, rest, more
}

// draw leaves the bottom rule to the caller, who knows what follows.
func (b band) draw(m *Marks, x, y, height float64, startsFrame bool) {
	for _, c := range b.cells {
		left, top := x, y+b.padding()
		if b.rule > 0 {
			left += padX
			m.down(x, y, height, b.rule)
			if startsFrame || !c.joined {
				m.across(x, y, c.width, b.rule)
			}
		}
		if c.centred {
			top += (height - b.height()) / 2
			if b.height() == b.least {
				top = y + (height-heightOf(c.strips))/2
			}
		}
		for _, s := range c.strips {
			m.place(s.marks, left, top)
			top += s.height
		}
		x += c.width
	}
	if b.rule > 0 {
		m.down(x, y, height, b.rule)
	}
}
