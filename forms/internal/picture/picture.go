// Package picture gets the pictures out of a received TIFF, PNG, JPEG or PDF.
//
// Their sizes are known before any is unpacked, so that a caller can refuse
// them. Their resolution is not given, since files often lack it or have it
// wrong, and a picture from a PDF may be a negative.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
)

// MaxPages is the most pages that are listed from one file.
const MaxPages = 100

// ErrTooManyPages refuses a file of more than MaxPages.
var ErrTooManyPages = fmt.Errorf("there are more than %d pages: scan only the pages that have codes", MaxPages)

// Picture is one picture in a file, still packed.
type Picture struct {
	// Page counts from 1. In a PDF, several pictures may share one.
	Page          int
	Width, Height int
	Unpack        func() (*image.Gray, error)
}

// List finds the pictures in a file, whose bytes it may change.
func List(file []byte) ([]Picture, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(file, []byte(magic)) }
	switch {
	case len(file) == 0:
		return nil, errors.New("the file is empty")
	case starts("II*\x00"), starts("MM\x00*"):
		return listTIFF(file)
	case starts("\x89PNG"):
		return single(file, "PNG", png.DecodeConfig, png.Decode)
	case starts("\xFF\xD8"):
		return single(file, "JPEG", jpeg.DecodeConfig, jpeg.Decode)
	case bytes.Contains(file[:min(len(file), 1024)], []byte("%PDF-")):
		return listPDF(file)
	}
	return nil, errors.New("the file is not a TIFF, PNG, JPEG or PDF: save the scan as one of those")
}

func single(file []byte, kind string, measure func(io.Reader) (image.Config, error), decode func(io.Reader) (image.Image, error)) ([]Picture, error) {
	size, err := measure(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("the %s cannot be read: %w", kind, err)
	}
	return []Picture{{1, size.Width, size.Height, func() (*image.Gray, error) {
		decoded, err := decode(bytes.NewReader(file))
		if err != nil {
			return nil, fmt.Errorf("the %s cannot be read: %w", kind, err)
		}
		return grey(decoded), nil
	}}}, nil
}

func white(width, height int) *image.Gray {
	return &image.Gray{Pix: bytes.Repeat([]byte{0xFF}, width*height), Stride: width, Rect: image.Rect(0, 0, width, height)}
}

// grey takes whatever is transparent to be white paper.
func grey(picture image.Image) *image.Gray {
	switch p := picture.(type) {
	case *image.Gray:
		return p
	case *image.YCbCr:
		return &image.Gray{Pix: p.Y, Stride: p.YStride, Rect: p.Rect}
	case *image.Paletted:
		var shades [256]byte
		for i, colour := range p.Palette[:min(len(p.Palette), len(shades))] {
			_, _, _, alpha := colour.RGBA()
			shades[i] = color.GrayModel.Convert(colour).(color.Gray).Y + (0xFF - byte(alpha>>8))
		}
		for i, index := range p.Pix {
			p.Pix[i] = shades[index]
		}
		return &image.Gray{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect}
	}
	bounds := picture.Bounds()
	out := white(bounds.Dx(), bounds.Dy())
	row := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1)) // draw is quick only into this type
	for y := range bounds.Dy() {
		draw.Draw(row, row.Rect, picture, bounds.Min.Add(image.Pt(0, y)), draw.Src)
		for x := range bounds.Dx() {
			dot := row.Pix[4*x:][:4]
			out.Pix[y*out.Stride+x] = byte((int(dot[0])+2*int(dot[1])+int(dot[2]))/4) + (0xFF - dot[3])
		}
	}
	return out
}
