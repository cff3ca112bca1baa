// Package plot draws where a beacon can be, in black lines that survive a fax.
package plot

import (
	"math"
	"slices"

	"watchbook/forms/aviation"
	"watchbook/forms/internal/layout"
	"watchbook/forms/value"
)

// A pen is one kind of line. With off set it is broken, and on is the length of a dash.
type pen struct{ width, on, off float64 }

var (
	gridPen    = pen{0.35, 0.15, 1.5}
	hatchPen   = pen{width: layout.Thin}
	outlinePen = pen{width: 1}
	trackPen   = pen{width: 0.55}
	hintPen    = pen{0.45, 3.2, 1.8}
	rangePen   = pen{width: layout.Thin}
	misfitPen  = pen{0.8, 1.6, 1.8}
)

const (
	hatchSpacing = 3.2
	markRadius   = 1.35
	// farNM is where a report is left off the chart. A mistyped hemisphere would shrink the rest to a dot.
	farNM = 1200
)

// layer is the lines drawn with one pen. A label may cover them at this cost for each millimetre.
type layer struct {
	pen   pen
	lines []line
	cost  float64
}

type plot struct {
	*layout.Canvas
	region aviation.Region
	plane  aviation.Plane
	frame  box
	middle aviation.Point // of the frame, on the plane
	scale  float64        // millimetres to the nautical mile
	slant  float64        // of the hatching
	layers []layer
	// taken is the marks and labels so far. No other label or line may enter them.
	taken []box
}

// Of returns the drawing of a region, which fills whatever canvas it is given.
func Of(region aviation.Region) func(*layout.Canvas) {
	return func(canvas *layout.Canvas) {
		p := plot{Canvas: canvas, region: region, plane: planeFor(region)}
		p.slant = p.clearestSlant()
		keyHeight := p.key()
		p.fit(box{point{X: gridGutter, Y: layout.Thin}, point{X: canvas.Width - layout.Thin, Y: canvas.Height - keyHeight - gridFoot}})
		p.Frame(layout.Rect{X: p.frame.min.X, Y: p.frame.min.Y, Width: p.frame.width(), Height: p.frame.height()}, layout.Thin)
		p.trace()
		p.markReports()
		p.north()
		p.scaleBar()
		p.nameSmallRegion()
		p.nameReports()
		p.graticule()
		for _, l := range p.layers {
			p.draw(l.pen, p.clear(l.lines)...)
		}
	}
}

// planeFor centres the chart on the region or, if there is none, on the report with most others near it.
func planeFor(region aviation.Region) aviation.Plane {
	best, _ := region.Chart()
	near := func(plane aviation.Plane) (count int) {
		for _, disc := range region.Discs {
			if rangeNM(plane, disc.Position) <= farNM {
				count++
			}
		}
		return count
	}
	most := near(best)
	for _, disc := range region.Discs {
		if plane := (aviation.Plane{Centre: disc.Position}); near(plane) > most {
			best, most = plane, near(plane)
		}
	}
	return best
}

func rangeNM(plane aviation.Plane, to value.Position) float64 {
	at := plane.Point(to)
	return math.Hypot(at.X, at.Y)
}

func (p *plot) far(position value.Position) bool { return rangeNM(p.plane, position) > farNM }

// clearestSlant keeps the hatching from running along a track or a hint.
func (p *plot) clearestSlant() (slant float64) {
	widest := -1.0
	for _, degrees := range []float64{-45, 45, -25, 25, -65, 65} {
		angle, gap := degrees*math.Pi/180, 0.3
		for _, track := range p.region.Tracks {
			from, to := p.plane.Point(track.Line[0]), p.plane.Point(track.Line[len(track.Line)-1])
			gap = min(gap, math.Abs(math.Remainder(math.Atan2(from.Y-to.Y, to.X-from.X)-angle, math.Pi/2)))
		}
		if gap > widest {
			slant, widest = angle, gap
		}
	}
	return slant
}

// fit shows the region, or else the discs, and the reports as large as it can. Hints may run off the edge.
func (p *plot) fit(frame box) {
	const padding, leastNM = 10.0, 10.0
	positions := slices.Clone(p.region.Outline)
	for _, disc := range p.region.Discs {
		if p.far(disc.Position) {
			continue
		}
		if positions = append(positions, disc.Position); p.region.Outline == nil {
			positions = append(positions, disc.Outline()...)
		}
	}
	low, high := p.plane.Point(positions[0]), p.plane.Point(positions[0])
	for _, position := range positions {
		at := p.plane.Point(position)
		low, high = aviation.Point{X: min(low.X, at.X), Y: min(low.Y, at.Y)}, aviation.Point{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
	}
	inner := frame.grown(-padding)
	p.frame, p.middle = frame, aviation.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}
	p.scale = min(inner.width()/max(high.X-low.X, leastNM), inner.height()/max(high.Y-low.Y, leastNM))
}

func (p *plot) onCanvas(at aviation.Point) point {
	return shifted(p.frame.centre(), (at.X-p.middle.X)*p.scale, (p.middle.Y-at.Y)*p.scale)
}

func (p *plot) onPlane(at point) aviation.Point {
	centre := p.frame.centre()
	return aviation.Point{X: p.middle.X + (at.X-centre.X)/p.scale, Y: p.middle.Y - (at.Y-centre.Y)/p.scale}
}

func (p *plot) at(position value.Position) point { return p.onCanvas(p.plane.Point(position)) }

func (p *plot) project(positions []value.Position) line {
	points := make(line, len(positions))
	for i, position := range positions {
		points[i] = p.at(position)
	}
	return points
}

func (p *plot) add(with pen, cost float64, lines ...line) {
	p.layers = append(p.layers, layer{with, p.frame.inside(lines...), cost})
}

func (p *plot) trace() {
	if p.region.Outline != nil {
		ring := p.project(p.region.Outline)
		p.add(outlinePen, 12, ring)
		p.add(hatchPen, 0.3, hatching(ring, p.slant, hatchSpacing)...)
	}
	for i, disc := range p.region.Discs {
		switch {
		case p.region.Outline != nil, p.far(disc.Position):
		case i == p.region.Misfits[0]:
			p.add(misfitPen, 2, p.project(disc.Outline()))
		default:
			p.add(rangePen, 1, p.project(disc.Outline()))
		}
	}
	for _, track := range p.region.Tracks {
		if !slices.ContainsFunc(track.Line, p.far) {
			p.add(trackPen, 4, p.project(track.Line))
			p.add(hintPen, 1.5, p.project(track.Perpendicular))
		}
	}
}

// spot is where a report is marked: at the edge of the frame, if it is far.
func (p *plot) spot(disc aviation.Disc) point {
	at := p.at(disc.Position)
	if !p.far(disc.Position) {
		return at
	}
	_, leave, _ := p.frame.grown(-4).crossing(p.frame.centre(), at)
	return p.frame.centre().Towards(at, leave)
}

func (p *plot) markReports() {
	for _, disc := range p.region.Discs {
		at := p.spot(disc)
		if p.far(disc.Position) {
			p.arrowhead(at, bearing(p.frame.centre(), at))
		} else {
			p.mark(at, disc.Last)
		}
		p.taken = append(p.taken, boxAround(at, 1.8*markRadius, 1.8*markRadius))
	}
}

func (p *plot) arrowhead(centre point, angle float64) {
	neck := along(centre, angle, -1.5)
	p.Fill(along(centre, angle, 2.3), along(neck, angle+math.Pi/2, 1.4), along(neck, angle-math.Pi/2, 1.4))
}

// mark is a ring where the signal was first heard, and a spot where it was last heard.
func (p *plot) mark(at point, last bool) {
	if last {
		p.Fill(circle(at, markRadius+0.1)...)
	} else {
		p.Stroke(0.5, circle(at, markRadius)...)
	}
}

// clear cuts lines back from every mark and label.
func (p *plot) clear(lines []line) []line {
	for _, b := range p.taken {
		lines = b.outside(lines)
	}
	return lines
}

func (p *plot) draw(with pen, lines ...line) {
	for _, l := range lines {
		if with.off == 0 {
			p.Stroke(with.width, l...)
			continue
		}
		for _, dash := range dashed(l, with.on, with.off) {
			p.Stroke(with.width, dash...)
		}
	}
}

// cost is what would be hidden by a label here, or infinity if it may not go here.
func (p *plot) cost(b box) (cost float64) {
	if !p.frame.holds(b.min) || !p.frame.holds(b.max) || slices.ContainsFunc(p.taken, b.grown(0.5).overlaps) {
		return math.Inf(1)
	}
	for _, l := range p.layers {
		if l.cost > 0 {
			cost += l.cost * b.covered(l.lines)
		}
	}
	return cost
}
