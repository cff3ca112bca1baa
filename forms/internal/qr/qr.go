// Package qr reads every QR code in a picture of a page.
//
// It finds and samples the codes itself, and has the library only decode the
// modules, because a fax needs what the library's detector lacks: many codes to
// a page, dots that are not square, speckle, and paper that slipped in the feed.
package qr

import (
	"cmp"
	"image"
	"math"
	"slices"
)

const (
	// mostDots is a little over A4 at 300 dots to the inch. A larger picture is shrunk first.
	mostDots = 10_000_000
	// mostFailures and mostGuesses bound the work on a page that only looks as if it has codes.
	mostFailures = 40
	mostGuesses  = 4000
)

// Read gives the text of each code that can be read, in no fixed order.
func Read(picture *image.Gray) []string {
	if dots := picture.Rect.Dx() * picture.Rect.Dy(); dots > mostDots {
		picture = shrunk(picture, int(math.Ceil(math.Sqrt(float64(dots)/mostDots))))
	}
	page := inkOf(picture)
	// Speckle hides finders, but clearing it also wipes out strokes one line thick: so look both ways.
	finders := page.despeckled().finders()
	for _, seen := range page.finders() {
		if !merge(finders, *seen) {
			finders = append(finders, seen)
		}
	}
	var texts []string
	failures := 0
	for _, g := range page.grids(finders) {
		if g.finders[0].used || g.finders[1].used || g.finders[2].used {
			continue
		}
		if text, ok := g.read(); ok {
			texts = append(texts, text)
			g.claim(finders)
		} else if failures++; failures == mostFailures {
			break
		}
	}
	return texts
}

// grids lists the ways in which three finders could be a code, the likeliest first.
func (k *ink) grids(finders []*finder) []grid {
	var grids []grid
	guesses := 0
	for _, corner := range finders {
		for _, right := range finders {
			if right == corner || !alike(corner, right) {
				continue
			}
			for _, below := range finders {
				modules, square := span(corner, right, below)
				if !square {
					continue
				}
				if guesses++; guesses <= mostGuesses {
					grids = append(grids, k.sizes([3]*finder{corner, right, below}, modules)...)
				}
			}
		}
	}
	slices.SortStableFunc(grids, func(a, b grid) int { return cmp.Compare(b.likelihood, a.likelihood) })
	return grids
}

func alike(a, b *finder) bool {
	const most = 1.4
	scale := a.module.over(b.module)
	return scale.x < most && scale.x > 1/most && scale.y < most && scale.y > 1/most
}

// span estimates the modules between finders, if these are at three corners of a square.
func span(corner, right, below *finder) (modules float64, square bool) {
	module := corner.module.plus(right.module).plus(below.module).times(1.0 / 3)
	across, down := right.centre.minus(corner.centre).over(module), below.centre.minus(corner.centre).over(module)
	length := across.length()
	if length < 9 || length > 190 || down.minus(vector{-across.y, across.x}).length() > 0.2*length || !alike(corner, below) {
		return 0, false
	}
	// A finder was measured along the picture's axes, which cross a tilted one on the slant.
	slant := length / max(math.Abs(across.x), math.Abs(across.y))
	return slant * (length + down.length()) / 2, true
}

// sizes gives the grids that fit three finders well enough to try.
func (k *ink) sizes(finders [3]*finder, modules float64) []grid {
	const smallest, largest, leastLikely = 21, 177, 0.5
	var grids []grid
	for size := smallest; size <= largest; size += 4 {
		if math.Abs(float64(size-7)-modules) > 0.1*modules+2 {
			continue
		}
		g := newGrid(k, finders, size)
		if !g.hasFinders() {
			continue
		}
		if g.likelihood = g.timing(); g.likelihood > leastLikely {
			grids = append(grids, g)
		}
	}
	slices.SortStableFunc(grids, func(a, b grid) int { return cmp.Compare(b.likelihood, a.likelihood) })
	return grids[:min(len(grids), 2)]
}
