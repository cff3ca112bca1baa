package fax

import (
	"image"

	"watchbook/forms/internal/layout"
)

// Preview returns the very dots of a page at fine resolution, the right way up.
// About one line in 25 is shown twice, which makes the dots square.
func Preview(page layout.Page) *image.Gray {
	r := newRaster(Fine)
	r.draw(page)
	length := r.height * dotsPerInch / int(Fine)
	picture := image.NewGray(image.Rect(0, 0, Width, length))
	if r.turned {
		picture = &image.Gray{Pix: picture.Pix, Stride: length, Rect: image.Rect(0, 0, length, Width)}
	}
	for y := range length {
		at, step := y*Width, 1
		if r.turned {
			at, step = length-1-y, length
		}
		for _, dot := range r.row(y * r.height / length) {
			picture.Pix[at] = 0xFF * (black - dot)
			at += step
		}
	}
	return picture
}
