package fax

import (
	"image"
	"math"
	"slices"

	"golang.org/x/image/vector"

	"watchbook/forms/internal/layout"
)

const (
	white byte = 0
	black byte = 1
)

// bitmap spends a byte on each dot, which makes runs quick to find.
type bitmap struct {
	dots   []byte
	height int
}

func (b *bitmap) row(y int) []byte { return b.dots[y*Width : (y+1)*Width] }

func (b *bitmap) fill(r image.Rectangle) {
	r = r.Intersect(image.Rect(0, 0, Width, b.height))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := b.row(y)[r.Min.X:r.Max.X]
		for x := range row {
			row[x] = black
		}
	}
}

// raster draws one page after another, keeping its memory and its glyphs.
type raster struct {
	bitmap
	perX, perY float64 // dots and lines to the millimetre
	left       float64 // centres the paper on the line, in dots
	length     float64 // of the paper, in millimetres
	turned     bool
	glyphs     map[glyphKey]stencil
	scanner    vector.Rasterizer
}

func newRaster(resolution Resolution) *raster {
	return &raster{perX: dotsPerInch / 25.4, perY: float64(resolution) / 25.4, glyphs: map[glyphKey]stencil{}}
}

func (r *raster) draw(page layout.Page) {
	r.turned, r.length = page.Width > page.Height, max(page.Width, page.Height)
	r.left = (Width - min(page.Width, page.Height)*r.perX) / 2
	r.height = round(r.length * r.perY)
	r.dots = slices.Grow(r.dots[:0], Width*r.height)[:Width*r.height]
	clear(r.dots)

	for _, rule := range page.Rules {
		x0, y0, x1, y1 := r.edges(rule)
		left, right := covering(x0, x1)
		top, bottom := covering(y0, y1)
		r.fill(image.Rect(left, top, right, bottom))
	}
	for _, tile := range page.Tiles {
		x0, y0, x1, y1 := r.edges(tile)
		r.fill(image.Rect(round(x0), round(y0), round(x1), round(y1)))
	}
	for _, stroke := range page.Strokes {
		for shape := range stroke.Shapes() {
			r.polygon(shape)
		}
	}
	for _, solid := range page.Solids {
		r.polygon(solid)
	}
	for _, text := range page.Text {
		r.letter(text)
	}
}

// dot converts a position on the page to dots and lines.
func (r *raster) dot(p layout.Point) (x, y float64) {
	if r.turned {
		p = layout.Point{X: p.Y, Y: r.length - p.X}
	}
	return r.left + p.X*r.perX, p.Y * r.perY
}

func (r *raster) edges(rect layout.Rect) (left, top, right, bottom float64) {
	x0, y0 := r.dot(layout.Point{X: rect.X, Y: rect.Y})
	x1, y1 := r.dot(layout.Point{X: rect.X + rect.Width, Y: rect.Y + rect.Height})
	return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
}

// covering rounds a rule's thickness up, so that equal rules look equal wherever
// they fall and none is thinner than asked. Its length is only rounded.
func covering(from, to float64) (first, end int) {
	const thickest = 8
	if to-from > thickest {
		return round(from), round(to)
	}
	size := math.Ceil(to - from)
	first = int(math.Floor((from+to-size)/2 + 0.5 + 1e-6)) // a rule drawn twice must land twice alike
	return first, first + int(size)
}

func round(v float64) int { return int(math.Round(v)) }

func (r *raster) polygon(points []layout.Point) {
	var bounds image.Rectangle
	for _, p := range points {
		x, y := r.dot(p)
		bounds = bounds.Union(image.Rect(int(x)-1, int(y)-1, int(x)+2, int(y)+2))
	}
	r.scanner.Reset(bounds.Dx(), bounds.Dy())
	to := r.scanner.MoveTo
	for _, p := range points {
		x, y := r.dot(p)
		to(float32(x)-float32(bounds.Min.X), float32(y)-float32(bounds.Min.Y))
		to = r.scanner.LineTo
	}
	r.scanner.ClosePath()
	r.stamp(cut(&r.scanner), bounds.Min)
}
