package qr

import (
	"image"
	"math"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
)

// grid is a guess at where the modules of a code are.
type grid struct {
	page    *ink
	finders [3]*finder // at the corner, to its right and below it
	size    int
	// origin is the middle of the first module, and across and down are steps of one.
	origin, across, down vector
	likelihood           float64
}

func newGrid(page *ink, finders [3]*finder, size int) grid {
	step := func(to *finder) vector { return to.centre.minus(finders[0].centre).times(1 / float64(size-7)) }
	g := grid{page: page, finders: finders, size: size, across: step(finders[1]), down: step(finders[2])}
	g.origin = finders[0].centre.minus(g.across.plus(g.down).times(3))
	return g
}

func (g *grid) point(x, y float64) vector {
	return g.origin.plus(g.across.times(x)).plus(g.down.times(y))
}

// darkness looks at five places in a module, so that a speck does not decide it.
func (g *grid) darkness(x, y float64) float64 {
	const off = 0.2
	centre, rising, falling := g.point(x, y), g.across.minus(g.down).times(off), g.across.plus(g.down).times(off)
	k := g.page
	return (k.at(centre) + k.at(centre.plus(rising)) + k.at(centre.minus(rising)) + k.at(centre.plus(falling)) + k.at(centre.minus(falling))) / 5
}

// hasFinders checks that each finder is a dark ring round a light one, square to the grid.
func (g *grid) hasFinders() bool {
	const leastContrast = 0.35
	far := float64(g.size - 4)
	for _, centre := range [...]vector{{3, 3}, {far, 3}, {3, far}} {
		var contrast float64
		for _, way := range [...]vector{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}} {
			dark, light := centre.plus(way.times(3)), centre.plus(way.times(2))
			contrast += g.page.at(g.point(dark.x, dark.y)) - g.page.at(g.point(light.x, light.y))
		}
		if contrast/8 < leastContrast {
			return false
		}
	}
	return true
}

// timing scores the two lines of alternating modules that join the finders, up
// to about 2. One half allows the pattern to drift. The other half does not,
// and so picks the true size from those near it.
func (g *grid) timing() float64 {
	const stretch = 10
	var drifting, fixed float64
	for _, way := range [...]vector{{1, 0}, {0, 1}} {
		at := func(i float64) float64 { return g.page.at(g.point(6*way.y+i*way.x, 6*way.x+i*way.y)) }
		var inStep, between float64
		for i := 7; i < g.size-8; i += 2 {
			inStep += at(float64(i+1)) - at(float64(i))
			between += at(float64(i)+1.5) - at(float64(i)+0.5)
			if (i-5)%stretch == 0 || i+2 >= g.size-8 {
				drifting, fixed = drifting+max(math.Abs(inStep), math.Abs(between)), fixed+inStep
				inStep, between = 0, 0
			}
		}
	}
	return (drifting + max(fixed, 0)) / float64(g.size-15)
}

// claim marks the finders in a code that has been read, true and false alike.
func (g *grid) claim(finders []*finder) {
	area := g.across.x*g.down.y - g.across.y*g.down.x
	for _, f := range finders {
		v := f.centre.minus(g.origin)
		x, y := (v.x*g.down.y-v.y*g.down.x)/area, (g.across.x*v.y-g.across.y*v.x)/area
		f.used = f.used || min(x, y) > 0 && max(x, y) < float64(g.size)
	}
}

// read tries the grid as it is, and then bent to follow the page.
func (g *grid) read() (string, bool) {
	if text, ok := g.decode(nil, image.Pt(1, 1)); ok {
		return text, true
	}
	// Square patches follow a bend in the paper, and low ones the jumps where lines were lost.
	for _, patch := range [...]image.Point{{7, 7}, {19, 2}} {
		if text, ok := g.decode(g.follow(patch), patch); ok {
			return text, true
		}
	}
	return "", false
}

func (g *grid) decode(shifts map[image.Point]vector, patch image.Point) (string, bool) {
	shades := make([]float64, g.size*g.size)
	modules := make([][]bool, g.size)
	for y := range modules {
		modules[y] = make([]bool, g.size)
		for x := range g.size {
			shift := shifts[image.Pt(x/patch.X, y/patch.Y)]
			shades[y*g.size+x] = g.darkness(float64(x)+shift.x, float64(y)+shift.y)
		}
	}
	// Each copying makes the ink spread, or else fade.
	for _, threshold := range [...]float64{0.55, 0.75, 0.35} {
		for i, shade := range shades {
			modules[i/g.size][i%g.size] = shade > threshold
		}
		if text, ok := decodeModules(modules); ok {
			return text, true
		}
	}
	return "", false
}

func decodeModules(modules [][]bool) (text string, ok bool) {
	defer func() { ok = recover() == nil && ok }() // the library trusts what a code says about itself
	result, err := decoder.NewDecoder().DecodeBoolMapWithoutHint(modules)
	if err != nil {
		return "", false
	}
	return result.GetText(), true
}

// follow finds how far each patch of this size has shifted, in modules. It works outwards
// from the finders, and starts each patch from the shifts of its neighbours.
func (g *grid) follow(size image.Point) map[image.Point]vector {
	whole, last := image.Rect(0, 0, g.size, g.size), image.Pt((g.size-1)/size.X, (g.size-1)/size.Y)
	shifts := map[image.Point]vector{}
	queue := []image.Point{{0, 0}, {last.X, 0}, {0, last.Y}}
	for ; len(queue) > 0; queue = queue[1:] {
		patch := queue[0]
		area := image.Rectangle{Max: size}.Add(image.Pt(patch.X*size.X, patch.Y*size.Y))
		if _, done := shifts[patch]; done || !area.Overlaps(whole) {
			continue
		}
		var sum vector
		var known float64
		for _, way := range [...]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			if shift, done := shifts[patch.Add(way)]; done {
				sum, known = sum.plus(shift), known+1
			} else {
				queue = append(queue, patch.Add(way))
			}
		}
		shifts[patch] = g.sharpest(area.Inset(-1).Intersect(whole), sum.times(1/max(known, 1)))
	}
	return shifts
}

// sharpest is the shift near start at which an area's modules are most clearly dark or light.
func (g *grid) sharpest(area image.Rectangle, start vector) vector {
	const step, steps, reluctance = 0.16, 2, 0.01
	best := start
	for _, way := range [...]vector{{0, step}, {step, 0}} {
		from, highest := best, math.Inf(-1)
		for n := -steps; n <= steps; n++ {
			shift := from.plus(way.times(float64(n)))
			var sum, squares float64
			for i := range area.Dx() * area.Dy() {
				shade := g.darkness(float64(area.Min.X+i%area.Dx())+shift.x, float64(area.Min.Y+i/area.Dx())+shift.y)
				sum, squares = sum+shade, squares+shade*shade
			}
			count := float64(area.Dx() * area.Dy())
			if spread := squares/count - sum*sum/(count*count) - reluctance*step*math.Abs(float64(n)); spread > highest {
				best, highest = shift, spread
			}
		}
	}
	return best
}
