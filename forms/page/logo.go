package page

import (
	"cmp"
	"image"
	"slices"

	"watchbook/forms/internal/layout"
)

// A logo's room, in millimetres. It stands beside the organisation and the title or,
// where stamps crowd the title, beside the organisation alone.
const (
	logoTop        = layout.Margin + 0.1
	logoWidth      = 40.0
	logoTwoLines   = 10.0
	logoOneLine    = 4.0
	logoClearance  = 4.0 // also the quiet zone of a QR code
	smallestDot    = 0.03
	halfBrightness = 0x8000
)

// drawLogo puts the logo in the same place on each page, as large as fits and as far right.
func drawLogo(pages []layout.Page, logo image.Image) {
	if logo == nil || len(pages) == 0 {
		return
	}
	bounds := logo.Bounds()
	var right, dot float64
	for _, height := range []float64{logoTwoLines, logoOneLine} {
		for _, gap := range freeSpans(pages[0], logoTop+height) {
			if fits := min(min(logoWidth, gap.to-gap.from)/float64(bounds.Dx()), height/float64(bounds.Dy())); fits >= dot {
				right, dot = gap.to, fits
			}
		}
	}
	if dot < smallestDot {
		return
	}
	black := func(x, y int) bool {
		shade, _, _, _ := logo.At(bounds.Min.X+x, bounds.Min.Y+y).RGBA()
		return x < bounds.Dx() && shade < halfBrightness
	}
	var tiles []layout.Rect
	for y := range bounds.Dy() {
		for x := 0; x < bounds.Dx(); x++ {
			start := x
			for black(x, y) {
				x++
			}
			if x > start {
				tiles = append(tiles, layout.Rect{X: right - dot*float64(bounds.Dx()-start), Y: logoTop + dot*float64(y), Width: dot * float64(x-start), Height: dot})
			}
		}
	}
	for i := range pages {
		pages[i].Tiles = append(pages[i].Tiles, tiles...)
	}
}

type span struct{ from, to float64 }

// freeSpans lists, from the left, the stretches of a page that have no ink above a line.
func freeSpans(page layout.Page, bottom float64) (free []span) {
	var inked []span
	for _, text := range page.Text {
		if text.At.Y-text.Line.Ascent < bottom {
			inked = append(inked, span{text.At.X, text.At.X + text.Line.Width})
		}
	}
	for _, r := range slices.Concat(page.Rules, page.Tiles) {
		if r.Y < bottom {
			inked = append(inked, span{r.X, r.X + r.Width})
		}
	}
	slices.SortFunc(inked, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	from, edge := float64(layout.Margin), page.Width-logoTop
	for _, ink := range append(inked, span{edge + logoClearance, edge}) {
		if to := ink.from - logoClearance; to > from {
			free = append(free, span{from, to})
		}
		from = max(from, ink.to+logoClearance)
	}
	return free
}
