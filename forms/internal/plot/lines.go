package plot

import (
	"math"
	"slices"

	"watchbook/forms/internal/layout"
)

type (
	point = layout.Point
	line  = []point
)

// box is an upright rectangle on the canvas.
type box struct{ min, max point }

func boxAround(centre point, width, height float64) box {
	return box{shifted(centre, -width/2, -height/2), shifted(centre, width/2, height/2)}
}

func shifted(p point, x, y float64) point { return point{X: p.X + x, Y: p.Y + y} }

func along(p point, angle, length float64) point {
	sin, cos := math.Sincos(angle)
	return shifted(p, length*cos, length*sin)
}

func bearing(from, to point) float64 { return math.Atan2(to.Y-from.Y, to.X-from.X) }

func (b box) width() float64       { return b.max.X - b.min.X }
func (b box) height() float64      { return b.max.Y - b.min.Y }
func (b box) centre() point        { return b.min.Towards(b.max, 0.5) }
func (b box) grown(by float64) box { return box{shifted(b.min, -by, -by), shifted(b.max, by, by)} }

func (b box) holds(p point) bool {
	return p.X >= b.min.X && p.X <= b.max.X && p.Y >= b.min.Y && p.Y <= b.max.Y
}

func (b box) overlaps(other box) bool {
	return b.min.X < other.max.X && other.min.X < b.max.X && b.min.Y < other.max.Y && other.min.Y < b.max.Y
}

func (b box) nearest(p point) point {
	return point{X: min(max(p.X, b.min.X), b.max.X), Y: min(max(p.Y, b.min.Y), b.max.Y)}
}

// crossing is the part of a segment that lies in the box, as shares of its length.
func (b box) crossing(from, to point) (enter, leave float64, crosses bool) {
	enter, leave = 0, 1
	for _, axis := range [][4]float64{{from.X, to.X, b.min.X, b.max.X}, {from.Y, to.Y, b.min.Y, b.max.Y}} {
		start, span, low, high := axis[0], axis[1]-axis[0], axis[2], axis[3]
		if span == 0 {
			if start < low || start > high {
				return 0, 0, false
			}
			continue
		}
		first, second := (low-start)/span, (high-start)/span
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	return enter, leave, enter < leave
}

// covered is the length of the lines that lies in the box.
func (b box) covered(lines []line) (length float64) {
	for _, l := range lines {
		for i := 1; i < len(l); i++ {
			if enter, leave, crosses := b.crossing(l[i-1], l[i]); crosses {
				length += (leave - enter) * l[i-1].Distance(l[i])
			}
		}
	}
	return length
}

// pieces gathers stretches of segments, joining those that meet.
type pieces []line

func (p *pieces) add(from, to point, start, end float64) {
	if end <= start {
		return
	}
	a, b := from.Towards(to, start), from.Towards(to, end)
	if last := len(*p) - 1; last >= 0 && (*p)[last][len((*p)[last])-1].Distance(a) < 1e-9 {
		(*p)[last] = append((*p)[last], b)
	} else {
		*p = append(*p, line{a, b})
	}
}

// inside cuts lines to the box.
func (b box) inside(lines ...line) []line {
	var kept pieces
	for _, l := range lines {
		for i := 1; i < len(l); i++ {
			if enter, leave, crosses := b.crossing(l[i-1], l[i]); crosses {
				kept.add(l[i-1], l[i], enter, leave)
			}
		}
	}
	return kept
}

// outside cuts the box out of lines. A page has no white ink to cover them with.
func (b box) outside(lines []line) []line {
	if b.covered(lines) == 0 {
		return lines
	}
	var kept pieces
	for _, l := range lines {
		for i := 1; i < len(l); i++ {
			enter, leave, crosses := b.crossing(l[i-1], l[i])
			if !crosses {
				enter, leave = 1, 1
			}
			kept.add(l[i-1], l[i], 0, enter)
			kept.add(l[i-1], l[i], leave, 1)
		}
	}
	return kept
}

// dashed keeps on millimetres of a line, drops off, and so on to its end.
func dashed(l line, on, off float64) []line {
	var kept pieces
	var travelled float64
	for i := 1; i < len(l); i++ {
		length := l[i-1].Distance(l[i])
		for start := -math.Mod(travelled, on+off); start < length && length > 0; start += on + off {
			kept.add(l[i-1], l[i], max(start, 0)/length, min(start+on, length)/length)
		}
		travelled += length
	}
	return kept
}

// hatching fills a closed ring with lines at an angle.
func hatching(ring line, angle, spacing float64) []line {
	sin, cos := math.Sincos(angle)
	across := func(p point) float64 { return (p.Y*cos - p.X*sin) / spacing }
	meetings := map[int]line{}
	var order []int
	for i := 1; i < len(ring); i++ {
		from, to := across(ring[i-1]), across(ring[i])
		for n := int(math.Ceil(min(from, to))); float64(n) < max(from, to); n++ {
			if meetings[n] == nil {
				order = append(order, n)
			}
			meetings[n] = append(meetings[n], ring[i-1].Towards(ring[i], (float64(n)-from)/(to-from)))
		}
	}
	slices.Sort(order)
	var lines []line
	for _, n := range order {
		if ends := meetings[n]; len(ends) >= 2 { // the overlap of discs is convex
			lines = append(lines, line{ends[0], ends[len(ends)-1]})
		}
	}
	return lines
}

func circle(centre point, radius float64) line {
	const sides = 20
	ring := make(line, sides+1)
	for i := range ring {
		ring[i] = along(centre, 2*math.Pi*float64(i)/sides, radius)
	}
	return ring
}
