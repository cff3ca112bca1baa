package aviation

import (
	"math"

	"watchbook/forms/value"
)

// A Plane is a flat chart on which distance and bearing from Centre are true.
// Within 500 NM of it, any other distance is right to 0.4%, so one scale bar
// serves. It has no seam at the 180th meridian and none at a pole.
type Plane struct{ Centre value.Position }

// A Point is on a Plane: X nautical miles east of its centre and Y north.
type Point struct{ X, Y float64 }

// A Box is an upright rectangle on a Plane.
type Box struct{ Min, Max Point }

// Point projects a position.
func (p Plane) Point(at value.Position) Point {
	nm, bearing := course(p.Centre, at)
	east, north := math.Sincos(bearing)
	return Point{nm * east, nm * north}
}

// Position is the reverse of Point.
func (p Plane) Position(at Point) value.Position {
	return travel(p.Centre, math.Hypot(at.X, at.Y), math.Atan2(at.X, at.Y))
}

func (p Plane) points(line []value.Position) []Point {
	points := make([]Point, len(line))
	for i, at := range line {
		points[i] = p.Point(at)
	}
	return points
}

func (a Point) towards(b Point, share float64) Point {
	return Point{a.X + (b.X-a.X)*share, a.Y + (b.Y-a.Y)*share}
}

func (a Point) distance(b Point) float64 { return math.Hypot(b.X-a.X, b.Y-a.Y) }

func (b Box) holds(p Point) bool {
	return p.X >= b.Min.X && p.X <= b.Max.X && p.Y >= b.Min.Y && p.Y <= b.Max.Y
}

// corners go anticlockwise, as every ring here does.
func (b Box) corners() []Point {
	return []Point{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}}
}

func bounds(points []Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points {
		b = Box{Point{min(b.Min.X, p.X), min(b.Min.Y, p.Y)}, Point{max(b.Max.X, p.X), max(b.Max.Y, p.Y)}}
	}
	return b
}

// leftOf is positive if p is to the left of the line from a to b.
func leftOf(a, b, p Point) float64 {
	return (b.X-a.X)*(p.Y-a.Y) - (b.Y-a.Y)*(p.X-a.X)
}

// clipRing keeps the part of ring inside a convex window, or gives nil.
func clipRing(ring, window []Point) []Point {
	var buffers [2][]Point
	for i, a := range window {
		b := window[(i+1)%len(window)]
		kept := buffers[i%2][:0]
		p := ring[len(ring)-1]
		before := leftOf(a, b, p)
		for _, q := range ring {
			after := leftOf(a, b, q)
			if before*after < 0 {
				kept = append(kept, p.towards(q, before/(before-after)))
			}
			if after >= 0 {
				kept = append(kept, q)
			}
			p, before = q, after
		}
		if len(kept) < 3 {
			return nil
		}
		ring, buffers[i%2] = kept, kept
	}
	return ring
}

// clipLine gives the runs of line that lie inside box.
func clipLine(line []Point, box Box) [][]Point {
	var runs [][]Point
	joined := false
	for i := 1; i < len(line); i++ {
		p, q := line[i-1], line[i]
		enter, leave := box.span(p, q)
		if enter >= leave {
			joined = false
			continue
		}
		if !joined {
			runs = append(runs, []Point{p.towards(q, enter)})
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], p.towards(q, leave))
		joined = leave == 1
	}
	return runs
}

// span gives the shares of the way from p to q between which it is inside b.
func (b Box) span(p, q Point) (enter, leave float64) {
	corners := b.corners()
	leave = 1
	for i, from := range corners {
		to := corners[(i+1)%4]
		switch before, after := leftOf(from, to, p), leftOf(from, to, q); {
		case before < 0 && after < 0:
			return 0, 0
		case before < 0:
			enter = max(enter, before/(before-after))
		case after < 0:
			leave = min(leave, before/(before-after))
		}
	}
	return enter, leave
}

func area(ring []Point) float64 {
	var twice float64
	for i := 2; i < len(ring); i++ {
		twice += leftOf(ring[0], ring[i-1], ring[i])
	}
	return twice / 2
}

// trace turns a line on the plane into positions so close together that it
// stays within tolerance when they are joined on any local chart, or straight
// in latitude and longitude as GeoJSON joins them.
func (p Plane) trace(line []Point) []value.Position {
	const toleranceNM, longestNM = 0.005, 20
	traced := []value.Position{p.Position(line[0])}
	var follow func(a, b Point, end value.Position)
	follow = func(a, b Point, end value.Position) {
		start, middle := traced[len(traced)-1], a.towards(b, 0.5)
		turn := math.Remainder(end.Lon-start.Lon, 360)
		drawn := value.Position{Lat: (start.Lat + end.Lat) / 2, Lon: start.Lon + turn/2}
		if length := a.distance(b); length > longestNM || length > toleranceNM && p.Point(drawn).distance(middle) > toleranceNM {
			follow(a, middle, p.Position(middle))
			follow(middle, b, end)
			return
		}
		traced = append(traced, end)
	}
	for i := 1; i < len(line); i++ {
		follow(line[i-1], line[i], p.Position(line[i]))
	}
	return traced
}
