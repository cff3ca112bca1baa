package layout

import (
	"iter"
	"math"

	"watchbook/forms/internal/typeset"
)

// The widths of lines. Anything under Thin can vanish between two scan lines of a fax.
const (
	Thin  = 0.3
	Thick = 0.6
)

// Point is a position from the top left corner.
type Point struct{ X, Y float64 }

// Distance is the length of the straight line to q.
func (p Point) Distance(q Point) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

// Towards is the point that share of the way to q.
func (p Point) Towards(q Point, share float64) Point {
	return Point{p.X + (q.X-p.X)*share, p.Y + (q.Y-p.Y)*share}
}

// Rect is an upright black rectangle.
type Rect struct{ X, Y, Width, Height float64 }

// Stroke is a line through points, with round ends and corners.
type Stroke struct {
	Points []Point
	Width  float64
}

// Shapes gives polygons that together cover the stroke. They are short, because
// a raster pays for the whole of the upright box round each.
func (s Stroke) Shapes() iter.Seq[[]Point] {
	const longest = 8.0
	return func(yield func([]Point) bool) {
		for i := 1; i < len(s.Points); i++ {
			from, to := s.Points[i-1], s.Points[i]
			pieces := max(1, math.Ceil(from.Distance(to)/longest))
			for n := 0.0; n < pieces; n++ {
				if !yield(capsule(from.Towards(to, n/pieces), from.Towards(to, (n+1)/pieces), s.Width/2)) {
					return
				}
			}
		}
	}
}

// capsule is the outline of a straight stroke with round ends.
func capsule(from, to Point, radius float64) []Point {
	const steps = 4
	angle := math.Atan2(to.Y-from.Y, to.X-from.X) + math.Pi/2
	var points []Point
	for _, end := range []Point{from, to} {
		for i := range steps + 1 {
			sin, cos := math.Sincos(angle + math.Pi*float64(i)/steps)
			points = append(points, Point{X: end.X + radius*cos, Y: end.Y + radius*sin})
		}
		angle += math.Pi
	}
	return points
}

// Lettering is a line of text, placed by the left end of its baseline.
type Lettering struct {
	At   Point
	Line typeset.Line
}

// Marks is black ink on white paper, so the order of drawing does not matter.
type Marks struct {
	Text    []Lettering // in reading order
	Rules   []Rect      // must keep their thickness
	Tiles   []Rect      // must meet their neighbours exactly: the modules of a QR code
	Strokes []Stroke
	Solids  [][]Point // filled polygons
}

// Page is a sheet as it is read: wider than high if it is landscape.
type Page struct {
	Width, Height float64
	Marks
}

// place adds other marks, moved right by x and down by y.
func (m *Marks) place(other Marks, x, y float64) {
	moved := func(points []Point) []Point {
		out := make([]Point, len(points))
		for i, p := range points {
			out[i] = Point{p.X + x, p.Y + y}
		}
		return out
	}
	for _, t := range other.Text {
		m.Text = append(m.Text, Lettering{Point{t.At.X + x, t.At.Y + y}, t.Line})
	}
	for _, r := range other.Rules {
		m.Rules = append(m.Rules, Rect{r.X + x, r.Y + y, r.Width, r.Height})
	}
	for _, r := range other.Tiles {
		m.Tiles = append(m.Tiles, Rect{r.X + x, r.Y + y, r.Width, r.Height})
	}
	for _, s := range other.Strokes {
		m.Strokes = append(m.Strokes, Stroke{moved(s.Points), s.Width})
	}
	for _, s := range other.Solids {
		m.Solids = append(m.Solids, moved(s))
	}
}

// write adds a line of text by its top left corner.
func (m *Marks) write(line typeset.Line, x, top float64) {
	if len(line.Runs) > 0 {
		m.Text = append(m.Text, Lettering{Point{x, top + line.Ascent}, line})
	}
}

func (m *Marks) across(x, y, length, weight float64) {
	m.Rules = append(m.Rules, Rect{x - weight/2, y - weight/2, length + weight, weight})
}

func (m *Marks) down(x, y, length, weight float64) {
	m.Rules = append(m.Rules, Rect{x - weight/2, y - weight/2, weight, length + weight})
}

func (m *Marks) frame(r Rect, weight float64) {
	m.across(r.X, r.Y, r.Width, weight)
	m.across(r.X, r.Y+r.Height, r.Width, weight)
	m.down(r.X, r.Y, r.Height, weight)
	m.down(r.X+r.Width, r.Y, r.Height, weight)
}
