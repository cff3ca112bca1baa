package layout

import "watchbook/forms/internal/typeset"

// The widths of lines. Anything under Thin can vanish between two scan lines of a fax.
const (
	Thin  = 0.3
	Thick = 0.6
)

// Point is a position from the top left corner.
type Point struct{ X, Y float64 }

// Rect is an upright black rectangle.
type Rect struct{ X, Y, Width, Height float64 }

// Stroke is a line through points, with round ends and corners.
type Stroke struct {
	Points []Point
	Width  float64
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
