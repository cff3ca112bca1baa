// Package screen draws a laid-out figure with smooth edges, for a display.
package screen

import (
	"image"
	"math"

	"golang.org/x/image/vector"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/typeset"
)

// Draw gives the page in black on white, this many pixels wide.
func Draw(page layout.Page, pixels int) *image.Gray {
	d := drawing{scale: float64(pixels) / page.Width}
	d.picture = image.NewGray(image.Rect(0, 0, pixels, int(math.Ceil(page.Height*d.scale))))
	for i := range d.picture.Pix {
		d.picture.Pix[i] = 0xFF
	}
	for _, r := range page.Rules {
		d.polygon([]layout.Point{{X: r.X, Y: r.Y}, {X: r.X + r.Width, Y: r.Y}, {X: r.X + r.Width, Y: r.Y + r.Height}, {X: r.X, Y: r.Y + r.Height}})
	}
	for _, stroke := range page.Strokes {
		for shape := range stroke.Shapes() {
			d.polygon(shape)
		}
	}
	for _, solid := range page.Solids {
		d.polygon(solid)
	}
	for _, text := range page.Text {
		for _, run := range text.Line.Runs {
			for _, glyph := range text.Line.Glyphs(run) {
				d.glyph(glyph.Outline, layout.Point{X: text.At.X + glyph.X, Y: text.At.Y + glyph.Y}, text.Line.Style.Em())
			}
		}
	}
	return d.picture
}

type drawing struct {
	picture *image.Gray
	scale   float64 // pixels to the millimetre
	scanner vector.Rasterizer
	cover   image.Alpha
	bounds  image.Rectangle // of the shape being drawn
}

// begin makes room for a shape that lies among these points.
func (d *drawing) begin(points ...layout.Point) {
	d.bounds = image.Rectangle{}
	for _, p := range points {
		x, y := int(p.X*d.scale), int(p.Y*d.scale)
		d.bounds = d.bounds.Union(image.Rect(x-1, y-1, x+2, y+2))
	}
	d.scanner.Reset(d.bounds.Dx(), d.bounds.Dy())
}

func (d *drawing) pixel(p layout.Point) (x, y float32) {
	return float32(p.X*d.scale - float64(d.bounds.Min.X)), float32(p.Y*d.scale - float64(d.bounds.Min.Y))
}

// ink keeps the darker of the shape and what is there, so that the joints of a line do not show.
func (d *drawing) ink() {
	d.scanner.ClosePath()
	size := d.bounds.Size()
	d.cover = image.Alpha{Pix: append(d.cover.Pix[:0], make([]byte, size.X*size.Y)...), Stride: size.X, Rect: image.Rectangle{Max: size}}
	d.scanner.Draw(&d.cover, d.cover.Rect, image.Opaque, image.Point{})
	shown := d.bounds.Intersect(d.picture.Rect)
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		row := d.picture.Pix[d.picture.PixOffset(shown.Min.X, y):][:shown.Dx()]
		cover := d.cover.Pix[d.cover.PixOffset(shown.Min.X-d.bounds.Min.X, y-d.bounds.Min.Y):]
		for x := range row {
			row[x] = min(row[x], 0xFF-cover[x])
		}
	}
}

func (d *drawing) polygon(points []layout.Point) {
	d.begin(points...)
	d.scanner.MoveTo(d.pixel(points[0]))
	for _, p := range points[1:] {
		d.scanner.LineTo(d.pixel(p))
	}
	d.ink()
}

func (d *drawing) glyph(outline *typeset.Outline, origin layout.Point, em float64) {
	at := func(v typeset.Vector) layout.Point {
		return layout.Point{X: origin.X + float64(v.X)*em, Y: origin.Y + float64(v.Y)*em}
	}
	d.begin(at(outline.Min), at(outline.Max))
	for _, segment := range outline.Segments {
		var x, y [3]float32
		for i, p := range segment.Points {
			x[i], y[i] = d.pixel(at(p))
		}
		switch segment.Op {
		case typeset.Move:
			d.scanner.ClosePath()
			d.scanner.MoveTo(x[0], y[0])
		case typeset.Straight:
			d.scanner.LineTo(x[0], y[0])
		case typeset.Curve:
			d.scanner.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	d.ink()
}
