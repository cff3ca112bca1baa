package layout

// A band up to tallestWhole moves to the next page in one piece. A taller one
// is split, if at least shortestPart of it can stay.
const (
	tallestWhole = 40
	shortestPart = 20
)

// sheet is the bands of one page.
type sheet struct {
	bands []band
	used  float64
}

func (s *sheet) gapAbove(b band) float64 {
	if len(s.bands) == 0 {
		return 0
	}
	return b.gap
}

func (s *sheet) add(b band) {
	b.gap = s.gapAbove(b)
	s.bands = append(s.bands, b)
	s.used += b.gap + b.height()
}

func paginate(bands []band, height float64) []sheet {
	var done []sheet
	var current sheet
	turn := func(next band) {
		done, current = append(done, current), sheet{}
		if next.heading != nil && next.heading.height() < height/3 {
			current.add(*next.heading)
		}
	}
	for i, b := range bands {
		kept := i > 0 && bands[i-1].keepWithNext
		need := opening(bands[i:])
		if kept {
			need = b.opening()
		}
		if len(current.bands) > 0 && (b.startsPage || current.used+b.gap+need > height) {
			turn(b)
		}
		for more := true; more; {
			room := height - current.used - current.gapAbove(b)
			if b.height() <= room {
				current.add(b)
				break
			}
			var first band
			first, b, more = b.split(room)
			current.add(first)
			if more {
				turn(b)
			}
		}
	}
	return append(done, current)
}

// opening is the least of the band that may end a page.
func (b band) opening() float64 {
	if b.height() <= tallestWhole {
		return b.height()
	}
	least := float64(shortestPart)
	for _, c := range b.cells {
		least = max(least, heightOf(c.strips[:min(3, len(c.strips))])+2*b.padding())
	}
	return least
}

// opening is the room needed to start the first band and those that it keeps with.
func opening(bands []band) (need float64) {
	for i, b := range bands {
		if i > 0 {
			need += b.gap
		}
		if !b.keepWithNext || b.height() > tallestWhole {
			return need + b.opening()
		}
		need += b.height()
	}
	return need
}

// spareRoom is the share of their wishes, from 0 to 1, that the bands can have
// without another page. It is one figure for the document, so that pages match.
func spareRoom(sheets []sheet, height float64) float64 {
	ease := 1.0
	for _, s := range sheets {
		var wanted float64
		for _, b := range s.bands {
			wanted += b.growth() + b.gap/2
		}
		if wanted > 0 {
			ease = min(ease, (height-s.used)/wanted)
		}
	}
	return max(0, ease)
}

func (s *sheet) draw(m *Marks, x, y, width, ease float64) {
	open := false // the band above has left its frame for this one to close
	for i, b := range s.bands {
		y += b.gap * (1 + ease/2)
		height := b.height() + ease*b.growth()
		b.draw(m, x, y, height, !open)
		y += height
		open = b.rule > 0 && i+1 < len(s.bands) && s.bands[i+1].gap == 0 && s.bands[i+1].rule == b.rule
		if b.underlined {
			m.across(x+Thick/4, y, width-Thick/2, Thick)
		} else if b.rule > 0 && !open {
			m.across(x, y, width, b.rule)
		}
	}
}
