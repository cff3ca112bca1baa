package layout

// Figure is a free drawing, such as a plot or a signature, as a block or as an
// item. Its points must lie within Width by Height. Where room is short the
// drawing is scaled down, but never its lines' weight or its type.
type Figure struct {
	Width, Height float64
	Lines         []Stroke  // close a polygon by repeating its first point
	Solids        [][]Point // filled polygons
	Captions      []Caption
}

// Caption is a label centred on a point, and moved if need be to stay inside its figure.
type Caption struct {
	At   Point
	Text string
}

func (f Figure) natural(*composer) float64 { return f.Width }

func (f Figure) bands(c *composer) []band {
	drawing := strip{}
	drawing.beside(f.strips(c, c.width)[0], (c.width-f.Width*f.scale(c, c.width))/2)
	return []band{{gap: blockGap, cells: []cell{{width: c.width, strips: []strip{drawing}}}}}
}

// scale leaves room on the page for the headings above the figure.
func (f Figure) scale(c *composer, width float64) float64 {
	return min(1, width/max(f.Width, 1), (c.height-shortestPart)/max(f.Height, 1))
}

func (f Figure) strips(c *composer, width float64) []strip {
	scale := f.scale(c, width)
	scaled := func(points []Point) []Point {
		out := make([]Point, len(points))
		for i, p := range points {
			out[i] = Point{p.X * scale, p.Y * scale}
		}
		return out
	}
	s := strip{height: f.Height * scale}
	for _, line := range f.Lines {
		points := scaled(line.Points)
		if len(points) == 1 { // a dot
			points = append(points, points[0])
		}
		if len(points) > 0 {
			s.marks.Strokes = append(s.marks.Strokes, Stroke{points, max(line.Width, Thin)})
		}
	}
	for _, solid := range f.Solids {
		if len(solid) > 2 {
			s.marks.Solids = append(s.marks.Solids, scaled(solid))
		}
	}
	for _, caption := range f.Captions {
		room := min(c.Width(caption.Text, labelStyle), f.Width*scale)
		text := stack(c.text(caption.Text, labelStyle, room)...)
		x := min(caption.At.X*scale-room/2, f.Width*scale-room)
		y := min(caption.At.Y*scale-text.height/2, s.height-text.height)
		s.marks.place(text.marks, max(0, x), max(0, y))
	}
	return []strip{s}
}
