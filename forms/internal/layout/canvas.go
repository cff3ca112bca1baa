package layout

// Canvas is room for a drawing that places its own labels, and so must measure them.
type Canvas struct {
	Width, Height float64
	composer      *composer
	marks         Marks
}

// Label is a line of small type, to be written on a Canvas.
type Label struct {
	Width, Height float64
	marks         Marks
}

// Label sets text, wrapped at widest.
func (c *Canvas) Label(text string, bold bool, widest float64) Label {
	style := remarkStyle
	if bold {
		style = labelStyle
	}
	var width float64
	for _, line := range c.composer.Wrap(text, style, widest) {
		width = max(width, line.Width)
	}
	set := stack(c.composer.text(text, style, width+0.01)...)
	return Label{width, set.height, set.marks}
}

// Write places a label by its top left corner.
func (c *Canvas) Write(label Label, at Point) { c.marks.place(label.marks, at.X, at.Y) }

// Stroke draws a line through points.
func (c *Canvas) Stroke(width float64, points ...Point) {
	if len(points) > 1 {
		c.marks.Strokes = append(c.marks.Strokes, Stroke{points, max(width, Thin)})
	}
}

// Fill draws a solid polygon.
func (c *Canvas) Fill(points ...Point) { c.marks.Solids = append(c.marks.Solids, points) }

// Frame draws the outline of a rectangle.
func (c *Canvas) Frame(r Rect, weight float64) { c.marks.frame(r, weight) }

// Plate is a drawing that fills a page of its own, with a title and notes down its right side.
type Plate struct {
	Draw  func(*Canvas)
	Title string
	Notes []Item
}

func (p Plate) bands(c *composer) []band {
	const gutter = 5.0
	var notes cell
	// Long notes take width from the drawing before they run on to another page.
	for _, share := range []float64{0.27, 0.33, 0.4} {
		if notes = p.notes(c, share*c.width); heightOf(notes.strips) <= c.height {
			break
		}
	}
	drawing := cell{width: c.width - notes.width}
	canvas := Canvas{Width: drawing.width, Height: c.height - 0.01, composer: c}
	if notes.width > 0 {
		canvas.Width -= gutter
	}
	p.Draw(&canvas)
	drawing.strips = []strip{{canvas.Height, canvas.marks}}
	return []band{{startsPage: true, cells: []cell{drawing, notes}}}
}

func (p Plate) notes(c *composer, width float64) cell {
	if len(p.Notes) == 0 {
		return cell{}
	}
	notes := cell{width: width, strips: c.text(p.Title, sectionStyle, width)}
	for _, note := range p.Notes {
		notes.strips = append(append(notes.strips, strip{height: 1.6}), note.strips(c, width)...)
	}
	return notes
}

// Alone sets one block with no heading, on a page as long as it needs. A Plate is given height.
func Alone(block Block, width, height float64) Page {
	const border = 2.0
	c := &composer{width: width - 2*border, height: height - 2*border}
	var only sheet
	for _, b := range block.bands(c) {
		only.add(b)
	}
	page := Page{Width: width, Height: only.used + 2*border}
	only.draw(&page.Marks, border, border, c.width, 0)
	return page
}
