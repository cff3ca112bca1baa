package qr

import (
	"image"
	"math"
)

// ink is a picture with 1 for each dark dot and 0 for each light one.
type ink struct {
	dots          []byte
	width, height int
}

func (k *ink) row(y int) []byte { return k.dots[y*k.width:][:k.width] }

// shrunk averages squares of dots, which costs a large scan nothing that a code needs.
func shrunk(picture *image.Gray, by int) *image.Gray {
	out := image.NewGray(image.Rect(0, 0, picture.Rect.Dx()/by, picture.Rect.Dy()/by))
	sums := make([]int, out.Stride)
	for y := range out.Rect.Dy() {
		clear(sums)
		for line := y * by; line < (y+1)*by; line++ {
			row := picture.Pix[line*picture.Stride:]
			for x := range sums {
				for _, shade := range row[x*by:][:by] {
					sums[x] += int(shade)
				}
			}
		}
		for x, sum := range sums {
			out.Pix[y*out.Stride+x] = byte(sum / (by * by))
		}
	}
	return out
}

// inkOf parts dark from light midway between the extremes nearby, so that a shadow or a pale copy does no harm.
func inkOf(picture *image.Gray) *ink {
	const side, leastContrast = 32, 48
	k := &ink{width: picture.Rect.Dx(), height: picture.Rect.Dy()}
	k.dots = make([]byte, k.width*k.height)
	across, down := (k.width+side-1)/side, (k.height+side-1)/side
	darkest, lightest := make([]byte, across*down), make([]byte, across*down)
	for i := range darkest {
		darkest[i] = 0xFF
	}
	for y := range k.height {
		row := picture.Pix[y*picture.Stride:][:k.width]
		for column := range across {
			i := y/side*across + column
			low, high := darkest[i], lightest[i]
			for _, shade := range row[column*side : min(k.width, (column+1)*side)] {
				low, high = min(low, shade), max(high, shade)
			}
			darkest[i], lightest[i] = low, high
		}
	}
	for i := range darkest {
		column, line := i%across, i/across
		low, high := byte(0xFF), byte(0)
		for y := max(0, line-1); y <= min(down-1, line+1); y++ {
			for x := max(0, column-1); x <= min(across-1, column+1); x++ {
				low, high = min(low, darkest[y*across+x]), max(high, lightest[y*across+x])
			}
		}
		if high-low >= leastContrast {
			k.darken(picture, image.Rect(column*side, line*side, min(k.width, (column+1)*side), min(k.height, (line+1)*side)), low+(high-low)/2)
		}
	}
	return k
}

func (k *ink) darken(picture *image.Gray, area image.Rectangle, threshold byte) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dots := k.row(y)[area.Min.X:area.Max.X]
		for x, shade := range picture.Pix[y*picture.Stride+area.Min.X:][:len(dots)] {
			if shade <= threshold {
				dots[x] = 1
			}
		}
	}
}

// despeckled gives each dot the colour of most of the nine round it.
func (k *ink) despeckled() *ink {
	out := &ink{make([]byte, len(k.dots)), k.width, k.height}
	for y := 1; y < k.height-1; y++ {
		above, here, below, row := k.row(y-1), k.row(y), k.row(y+1), out.row(y)
		var left, middle byte
		for x := range here {
			right := above[x] + here[x] + below[x]
			if left+middle+right >= 5 {
				row[x-1] = 1
			}
			left, middle = middle, right
		}
	}
	return out
}

// at is the darkness at a point, from 0 to 1, blended from the four dots round it.
func (k *ink) at(p vector) float64 {
	x, y := p.x-0.5, p.y-0.5
	if !(x >= 0 && y >= 0 && x < float64(k.width-1) && y < float64(k.height-1)) {
		return 0
	}
	i, right, down := int(y)*k.width+int(x), x-math.Floor(x), y-math.Floor(y)
	upper := float64(k.dots[i])*(1-right) + float64(k.dots[i+1])*right
	lower := float64(k.dots[i+k.width])*(1-right) + float64(k.dots[i+k.width+1])*right
	return upper*(1-down) + lower*down
}

// vector is a position or a step, in dots.
type vector struct{ x, y float64 }

func (v vector) plus(w vector) vector    { return vector{v.x + w.x, v.y + w.y} }
func (v vector) minus(w vector) vector   { return vector{v.x - w.x, v.y - w.y} }
func (v vector) times(n float64) vector  { return vector{v.x * n, v.y * n} }
func (v vector) over(unit vector) vector { return vector{v.x / unit.x, v.y / unit.y} }
func (v vector) length() float64         { return math.Sqrt(v.x*v.x + v.y*v.y) }
