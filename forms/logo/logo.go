// Package logo reduces an organisation's picture to the few black dots that a page's heading and a fax can carry.
package logo

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"watchbook/forms/internal/picture"
)

// The limits of the picture that is read.
const (
	MaxFileSize = 8 << 20
	maxPixels   = 25_000_000
)

// A logo is at most this many dots, of which a fine fax has about eight to the millimetre.
const (
	Width  = 320
	Height = 80
)

// Reduce makes a logo of a PNG, JPEG or TIFF, and gives it as a 1-bit PNG. It trims
// the margin, and does not dither, since a fax turns dithering into smudges.
func Reduce(file io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxFileSize+1))
	if err != nil {
		return nil, err
	}
	grey, err := unpack(data)
	if err != nil {
		return nil, err
	}
	isInk, ok := inkOf(grey)
	if !ok {
		return nil, errors.New("the picture is all one shade, or white on nothing: use a version of the logo that is made for white paper")
	}
	reduced, inked := shrink(grey, isInk)
	if !inked {
		return nil, errors.New("its lines are too fine to print at the size of a heading: use a simpler version of the logo")
	}
	var out bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&out, reduced)
	return out.Bytes(), err
}

func unpack(data []byte) (*image.Gray, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case len(data) > MaxFileSize:
		return nil, fmt.Errorf("it is larger than the limit of %d MiB: save a smaller copy", MaxFileSize>>20)
	case !starts("\x89PNG") && !starts("\xFF\xD8") && !starts("II*\x00") && !starts("MM\x00*"):
		return nil, errors.New("it is not a PNG, JPEG or TIFF picture: save the logo as one of those")
	}
	pictures, err := picture.List(data)
	if err != nil {
		return nil, err
	}
	if len(pictures) == 0 {
		return nil, errors.New("there is no picture in it")
	}
	if p := pictures[0]; p.Width < 1 || p.Height < 1 || float64(p.Width)*float64(p.Height) > maxPixels {
		return nil, fmt.Errorf("it is %d by %d pixels, and the limit is %d million: save a smaller copy", p.Width, p.Height, maxPixels/1_000_000)
	}
	return pictures[0].Unpack()
}

// inkOf says which shades are ink: all that stand well apart from the picture's lightest corner.
// So a yellow part is kept beside a black one, and a logo that is light on dark is turned over.
func inkOf(grey *image.Gray) (isInk [256]bool, ok bool) {
	var present [256]bool
	b := grey.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for _, shade := range grey.Pix[grey.PixOffset(b.Min.X, y):][:b.Dx()] {
			present[shade] = true
		}
	}
	// The corners of a round or lettered logo are paper even where it touches each edge.
	paper := 0
	for _, corner := range []image.Point{b.Min, {b.Max.X - 1, b.Min.Y}, {b.Min.X, b.Max.Y - 1}, b.Max.Sub(image.Pt(1, 1))} {
		paper = max(paper, int(grey.GrayAt(corner.X, corner.Y).Y))
	}
	furthest := 0.0
	for shade, used := range present {
		if used {
			furthest = max(furthest, math.Abs(float64(shade-paper)))
		}
	}
	const faintest = 24
	for shade := range isInk {
		isInk[shade] = math.Abs(float64(shade-paper)) > max(faintest, furthest/5)
	}
	return isInk, furthest > faintest
}

// shrink fits the inked part in a logo's size. A dot is black where ink covers enough of it.
func shrink(grey *image.Gray, isInk [256]bool) (_ *image.Paletted, inked bool) {
	var box image.Rectangle
	b := grey.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x, shade := range grey.Pix[grey.PixOffset(b.Min.X, y):][:b.Dx()] {
			if isInk[shade] {
				box = box.Union(image.Rect(b.Min.X+x, y, b.Min.X+x+1, y+1))
			}
		}
	}
	scale := min(Width/float64(box.Dx()), Height/float64(box.Dy()))
	w, h := max(1, int(math.Round(float64(box.Dx())*scale))), max(1, int(math.Round(float64(box.Dy())*scale)))
	out := image.NewPaletted(image.Rect(0, 0, w, h), color.Palette{color.White, color.Black})
	for y := range h {
		top := box.Min.Y + y*box.Dy()/h
		bottom := max(top+1, box.Min.Y+(y+1)*box.Dy()/h)
		for x := range w {
			left := box.Min.X + x*box.Dx()/w
			width, ink := max(1, box.Min.X+(x+1)*box.Dx()/w-left), 0
			for row := top; row < bottom; row++ {
				for _, shade := range grey.Pix[grey.PixOffset(left, row):][:width] {
					if isInk[shade] {
						ink++
					}
				}
			}
			if 2*ink >= width*(bottom-top) {
				out.Pix[y*out.Stride+x], inked = 1, true
			}
		}
	}
	return out, inked
}

// Decode reads what Reduce made.
func Decode(data []byte) (image.Image, error) {
	if size, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || size.Width > Width || size.Height > Height {
		return nil, errors.New("the logo is damaged: set it again")
	}
	return png.Decode(bytes.NewReader(data))
}
