package fax

import (
	"image"
	"image/draw"
	"math"

	"golang.org/x/image/vector"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/typeset"
)

// phases is the number of positions within a line at which a turned glyph can
// start. Whole lines are too coarse to space letters evenly.
const phases = 3

type glyphKey struct {
	outline *typeset.Outline
	em      float64
	turned  bool
	phase   int
}

// stencil is a shape as runs of black dots.
type stencil []image.Rectangle

func (r *raster) stamp(s stencil, at image.Point) {
	for _, run := range s {
		r.fill(run.Add(at))
	}
}

func (r *raster) letter(text layout.Lettering) {
	for _, run := range text.Line.Runs {
		for _, glyph := range text.Line.Glyphs(run) {
			x, y := r.dot(layout.Point{X: text.At.X + glyph.X, Y: text.At.Y + glyph.Y})
			key, at := glyphKey{outline: glyph.Outline, em: text.Line.Style.Em()}, image.Pt(round(x), round(y))
			if r.turned {
				steps := round(y * phases)
				key.turned, key.phase, at.Y = true, steps%phases, steps/phases
			}
			s, known := r.glyphs[key]
			if !known {
				s = r.glyph(key)
				r.glyphs[key] = s
			}
			r.stamp(s, at)
		}
	}
}

// fitted adjusts a vertical scale so that the tops of small letters fall on the edge of a dot.
func fitted(dotsPerEm float64) float32 {
	const xHeight = 0.547
	return float32(math.Round(dotsPerEm*xHeight+0.1) / xHeight)
}

func (r *raster) glyph(key glyphKey) stencil {
	along, up := float32(key.em*r.perX), fitted(key.em*r.perY)
	if key.turned {
		along, up = float32(key.em*r.perY), fitted(key.em*r.perX)
	}
	project := func(v typeset.Vector) (x, y float32) {
		if key.turned {
			return v.Y * up, float32(key.phase)/phases - v.X*along
		}
		return v.X * along, v.Y * up
	}
	x0, y0 := project(key.outline.Min)
	x1, y1 := project(key.outline.Max)
	bounds := image.Rect(int(x0), int(y0), int(x1), int(y1)).Inset(-2)

	r.scanner.Reset(bounds.Dx(), bounds.Dy())
	for _, segment := range key.outline.Segments {
		var x, y [3]float32
		for i, p := range segment.Points {
			x[i], y[i] = project(p)
			x[i], y[i] = x[i]-float32(bounds.Min.X), y[i]-float32(bounds.Min.Y)
		}
		switch segment.Op {
		case typeset.Move:
			r.scanner.ClosePath()
			r.scanner.MoveTo(x[0], y[0])
		case typeset.Straight:
			r.scanner.LineTo(x[0], y[0])
		case typeset.Curve:
			r.scanner.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	r.scanner.ClosePath()
	s := cut(&r.scanner)
	for i := range s {
		s[i] = s[i].Add(bounds.Min)
	}
	return s
}

// cut turns the scanner's shape, which must stay clear of its edges, into dots.
func cut(scanner *vector.Rasterizer) stencil {
	cover := image.NewAlpha(scanner.Bounds())
	scanner.DrawOp = draw.Src
	scanner.Draw(cover, cover.Rect, image.Opaque, image.Point{})
	var s stencil
	for y := 1; y < cover.Rect.Dy()-1; y++ {
		for x := 1; x < cover.Rect.Dx()-1; x++ {
			if !inked(cover, x, y) {
				continue
			}
			if last := len(s) - 1; last >= 0 && s[last].Max == image.Pt(x, y+1) {
				s[last].Max.X++
			} else {
				s = append(s, image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return s
}

// inked is true of a dot that is half covered. A stroke that lies across two
// lines and half covers neither goes to the one with more of it, or the bar of
// an e would be lost at standard resolution.
func inked(cover *image.Alpha, x, y int) bool {
	const half, faint = 128, 100
	i := cover.PixOffset(x, y)
	here, above, below := int(cover.Pix[i]), int(cover.Pix[i-cover.Stride]), int(cover.Pix[i+cover.Stride])
	return here >= half || here > above && here >= below && here+max(above, below) >= faint && min(above, below) < here/2
}
