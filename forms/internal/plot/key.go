package plot

import (
	"fmt"
	"math"
	"slices"

	"watchbook/forms/aviation"
)

// entry explains one symbol, which it can draw in a box.
type entry struct {
	text   string
	symbol func(box)
	width  float64
}

func (p *plot) entries() []entry {
	const short, long = 3.4, 9.0
	stroke := func(with pen) func(box) {
		return func(b box) { p.draw(with, line{{X: b.min.X, Y: b.centre().Y}, {X: b.max.X, Y: b.centre().Y}}) }
	}
	var entries []entry
	if p.region.Outline != nil {
		entries = append(entries, entry{fmt.Sprintf("Region: %.0f square NM", math.Ceil(p.region.AreaSqNM)), p.swatch, long})
	}
	entries = append(entries,
		entry{"First heard", func(b box) { p.mark(b.centre(), false) }, short},
		entry{"Last heard", func(b box) { p.mark(b.centre(), true) }, short})
	if len(p.region.Tracks) > 0 {
		entries = append(entries, entry{"Track", stroke(trackPen), long})
	}
	if p.region.Outline == nil {
		entries = append(entries, entry{"Radio range", stroke(rangePen), long})
	}
	if p.region.Outline == nil && !p.far(p.region.Discs[p.region.Misfits[0]].Position) {
		entries = append(entries, entry{"Range of the report that fits least", stroke(misfitPen), long})
	}
	if slices.ContainsFunc(p.region.Discs, func(d aviation.Disc) bool { return p.far(d.Position) }) {
		entries = append(entries, entry{"Off the chart", func(b box) { p.arrowhead(b.centre(), 0) }, short})
	}
	if slices.ContainsFunc(p.region.Tracks, func(t aviation.Track) bool { return t.Perpendicular != nil }) {
		entries = append(entries, entry{"Hint, across mid-track", stroke(hintPen), long})
	}
	return entries
}

func (p *plot) swatch(b box) {
	ring := line{b.min, {X: b.max.X, Y: b.min.Y}, b.max, {X: b.min.X, Y: b.max.Y}, b.min}
	p.draw(outlinePen, ring)
	p.draw(hatchPen, hatching(ring, p.slant, hatchSpacing*0.7)...)
}

// key draws the legend along the foot of the canvas, and returns its height.
func (p *plot) key() float64 {
	const rowHeight, symbolHeight, near, apart = 5.5, 3.6, 1.8, 5.0
	type placed struct {
		entry
		x, row float64
	}
	var all []placed
	x, row := gridGutter+outlinePen.width/2, 0.0
	for _, e := range p.entries() {
		width := e.width + near + p.Label(e.text, false, p.Width).Width
		if x+width > p.Width && len(all) > 0 {
			x, row = all[0].x, row+1
		}
		all, x = append(all, placed{e, x, row}), x+width+apart
	}
	height := (row + 1) * rowHeight
	for _, e := range all {
		label, y := p.Label(e.text, false, p.Width), p.Height-height+(e.row+0.5)*rowHeight
		e.symbol(boxAround(point{X: e.x + e.width/2, Y: y}, e.width, symbolHeight))
		p.Write(label, point{X: e.x + e.width + near, Y: y - label.Height/2})
	}
	return height
}
