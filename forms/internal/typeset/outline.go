package typeset

// Vector is a position in ems from a glyph's origin.
type Vector struct{ X, Y float32 }

// Op is a way to reach a point.
type Op int

// The steps of an outline.
const (
	Move     Op = iota // starts a closed contour at Points[0]
	Straight           // to Points[0]
	Curve              // a cubic Bézier curve to Points[2]
)

// Segment is one step of an outline.
type Segment struct {
	Op     Op
	Points [3]Vector
}

// Outline is the shape of a glyph, filled by the non-zero rule. Each glyph has
// one Outline, which never changes, so the pointer can key a cache.
type Outline struct {
	Segments []Segment
	Min, Max Vector // enclose the shape and the origin
	pen      Vector
}

func (o *Outline) add(op Op, points [3]Vector) {
	used := points[:1]
	if op == Curve {
		used = points[:]
	}
	for _, p := range used {
		o.Min = Vector{min(o.Min.X, p.X), min(o.Min.Y, p.Y)}
		o.Max = Vector{max(o.Max.X, p.X), max(o.Max.Y, p.Y)}
		o.pen = p
	}
	o.Segments = append(o.Segments, Segment{op, points})
}

// addQuadratic raises the curve to a cubic, the only kind that PDF has.
func (o *Outline) addQuadratic(control, end Vector) {
	towards := func(p Vector) Vector { return Vector{(p.X + 2*control.X) / 3, (p.Y + 2*control.Y) / 3} }
	o.add(Curve, [3]Vector{towards(o.pen), towards(end), end})
}
