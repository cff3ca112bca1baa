package plot

import (
	"fmt"
	"math"
	"slices"

	"watchbook/forms/aviation"
	"watchbook/forms/internal/layout"
)

const (
	// The room for the graticule's labels, left of the frame and below it.
	gridGutter, gridFoot = 13.0, 5.5
	labelPadding         = 0.6
	widestLabel          = 40.0
	longestCallsign      = 24
)

// nameSmallRegion keeps a region too small to show its hatching from being taken for a report's mark.
func (p *plot) nameSmallRegion() {
	const smallest = 100.0 // square millimetres
	if ring := p.project(p.region.Outline); len(ring) > 0 && p.region.AreaSqNM*p.scale*p.scale < smallest {
		p.name("Region", ring[0], ring[len(ring)/3], ring[2*len(ring)/3])
	}
}

// nameReports names each track once, by whichever end has more room, and each point that has no track.
func (p *plot) nameReports() {
	discs := p.region.Discs
	named, unnamed := make([]bool, len(discs)), 0
	for i, disc := range discs {
		text := callsign(disc)
		misfit := len(discs) > 2 && p.region.Outline == nil && i == p.region.Misfits[0]
		if misfit {
			text += " fits least"
		}
		if p.far(disc.Position) {
			text += fmt.Sprintf("\n%.0f NM away", math.Round(rangeNM(p.plane, disc.Position)/100)*100)
		}
		if named[i] = misfit || p.far(disc.Position); named[i] && !p.name(text, p.spot(disc)) {
			unnamed++
		}
	}
	for i, disc := range discs {
		if named[i] {
			continue
		}
		ends := []point{p.spot(disc)}
		if next := i + 1; next < len(discs) && !disc.Last && discs[next].Last && discs[next].Callsign == disc.Callsign && !named[next] {
			ends, named[next] = append(ends, p.spot(discs[next])), true
		}
		if !p.name(callsign(disc), ends...) {
			unnamed++
		}
	}
	if unnamed > 0 {
		label := p.Label(fmt.Sprintf("No room for %d of the call signs", unnamed), false, 2*widestLabel)
		p.write(label, p.corner(label.Width+2, label.Height+2))
	}
}

func callsign(disc aviation.Disc) string {
	if characters := []rune(disc.Callsign); len(characters) > longestCallsign {
		return string(characters[:longestCallsign]) + "…"
	}
	return disc.Callsign
}

// name puts a label where it hides least, beside one of the marks or, failing that, at the end of a leader.
func (p *plot) name(text string, marks ...point) bool {
	const directions, beside = 16, markRadius + 0.9
	label := p.Label(text, true, widestLabel)
	width, height := label.Width+2*labelPadding, label.Height+labelPadding
	least := math.Inf(1)
	var best box
	var from point
	for _, reach := range []float64{beside, 7, 12, 18, 26} {
		for _, mark := range marks {
			for i := 0; i < directions && reach-beside < least; i++ {
				sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
				lean := max(math.Abs(cos), math.Abs(sin))
				b := boxAround(shifted(mark, reach*cos+width/2*cos/lean, reach*sin+height/2*sin/lean), width, height)
				if cost := p.cost(b) + reach - beside + p.confusion(b, marks); cost < least {
					least, best, from = cost, b, mark
				}
			}
		}
	}
	if math.IsInf(least, 1) {
		return false
	}
	if end := best.nearest(from); from.Distance(end) > 2*beside {
		p.add(rangePen, 6, line{from, end})
	}
	p.write(label, best)
	return true
}

// confusion is the cost of a label that stands as near to another aircraft's mark as to its own.
func (p *plot) confusion(b box, own []point) float64 {
	for _, disc := range p.region.Discs {
		if at := p.spot(disc); at.Distance(b.nearest(at)) < 4.5 && !slices.Contains(own, at) {
			return 15
		}
	}
	return 0
}

func (p *plot) write(label layout.Label, in box) {
	p.Write(label, shifted(in.centre(), -label.Width/2, -label.Height/2))
	p.taken = append(p.taken, in)
}

// corner finds the emptiest place along the top or the foot of the frame, and prefers a corner.
func (p *plot) corner(width, height float64) box {
	room := p.frame.grown(-1.5)
	room = box{shifted(room.min, width/2, height/2), shifted(room.max, -width/2, -height/2)}
	best, least := boxAround(room.max, width, height), math.Inf(1)
	for i, share := range []float64{1, 0, 0.75, 0.25, 0.5} {
		for _, y := range []float64{room.min.Y, room.max.Y} {
			if width > height { // a scale bar belongs at the foot
				y = room.min.Y + room.max.Y - y
			}
			b := boxAround(point{X: room.min.X + share*room.width(), Y: y}, width, height)
			if cost := p.cost(b) + float64(i/2)*20; cost < least {
				best, least = b, cost
			}
		}
	}
	return best
}

// north points along the meridian on which it stands, which leans at high latitudes.
func (p *plot) north() {
	const side = 15.0
	b := p.corner(side, side)
	here := p.plane.Position(p.onPlane(b.centre()))
	south, north := here, here
	south.Lat, north.Lat = max(here.Lat-0.01, -90), min(here.Lat+0.01, 90)
	angle := bearing(p.at(south), p.at(north))
	p.Stroke(0.5, along(b.centre(), angle, -6), b.centre())
	p.arrowhead(along(b.centre(), angle, 0.7), angle)
	label := p.Label("N", true, widestLabel)
	letter := along(b.centre(), angle, 5.2)
	p.write(label, boxAround(letter, label.Width+2, label.Height+1))
	for _, reach := range []float64{-4, 0, 2} {
		p.taken = append(p.taken, boxAround(along(b.centre(), angle, reach), 5, 5))
	}
}

func (p *plot) scaleBar() {
	const longest = 42.0
	nm := math.Pow(10, math.Floor(math.Log10(longest/p.scale)))
	for _, times := range []float64{5, 2} {
		if nm*times*p.scale <= longest {
			nm *= times
			break
		}
	}
	label, length := p.Label(fmt.Sprintf("%g NM", nm), true, widestLabel), nm*p.scale
	b := p.corner(max(length, label.Width)+3, label.Height+4.5)
	left, right := point{X: b.centre().X - length/2, Y: b.max.Y - 1.5}, point{X: b.centre().X + length/2, Y: b.max.Y - 1.5}
	p.Stroke(0.5, shifted(left, 0, -1.8), left, right, shifted(right, 0, -1.8))
	p.Write(label, point{X: b.centre().X - label.Width/2, Y: b.min.Y + 1})
	p.taken = append(p.taken, b)
}

// graticule labels meridians below the frame and parallels to its left. Near a
// pole a line may meet neither edge, and is then labelled on the chart.
func (p *plot) graticule() {
	shown := aviation.Box{
		Min: p.onPlane(point{X: p.frame.min.X, Y: p.frame.max.Y}),
		Max: p.onPlane(point{X: p.frame.max.X, Y: p.frame.min.Y}),
	}
	grid := p.plane.Graticule(shown)
	lines := make([]line, len(grid))
	labelled := map[string]bool{}
	for i, g := range grid {
		for _, at := range g.Points {
			lines[i] = append(lines[i], p.onCanvas(at))
		}
		labelled[g.Label] = labelled[g.Label] || p.labelAtEdge(g, lines[i])
	}
	for i, g := range grid {
		labelled[g.Label] = labelled[g.Label] || p.labelOnLine(g, lines[i])
	}
	p.add(gridPen, 0, lines...)
}

func (p *plot) labelAtEdge(g aviation.GridLine, l line) bool {
	const onEdge, tick = 0.05, 1.2
	label := p.Label(g.Label, false, widestLabel)
	for _, end := range []point{l[0], l[len(l)-1]} {
		var outer, centre point
		switch {
		case g.Meridian && p.frame.max.Y-end.Y < onEdge:
			outer = shifted(end, 0, tick)
			centre = shifted(outer, 0, 0.3+label.Height/2)
		case !g.Meridian && end.X-p.frame.min.X < onEdge:
			outer = shifted(end, -tick, 0)
			centre = shifted(outer, -0.5-label.Width/2, 0)
		default:
			continue
		}
		b := boxAround(centre, label.Width, label.Height)
		if b.min.X >= 0 && b.min.Y >= 0 && b.max.X <= p.Width && !slices.ContainsFunc(p.taken, b.grown(0.4).overlaps) {
			p.Stroke(layout.Thin, end, outer)
			p.write(label, b)
			return true
		}
	}
	return false
}

// labelOnLine takes the first place from either end of a line where it hides nothing that matters.
func (p *plot) labelOnLine(g aviation.GridLine, l line) bool {
	label := p.Label(g.Label, false, widestLabel)
	places := dashed(l, 0.1, 2)
	for i := range places {
		for _, place := range []line{places[i], places[len(places)-1-i]} {
			b := boxAround(place[0], label.Width+2*labelPadding, label.Height+labelPadding)
			if p.cost(b.grown(0.5)) == 0 && !slices.ContainsFunc(p.taken, b.grown(4).overlaps) { // two side by side would read as a position
				p.write(label, b)
				return true
			}
		}
	}
	return false
}
