// Package raster turns pictures of pages into the formats of printers that do not take PDF.
package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"slices"
)

// Paper is a size, in hundredths of a millimetre, with its name in IPP.
type Paper struct {
	name          string
	width, height int
}

// The sizes that pages come in.
var (
	A4     = Paper{"iso_a4_210x297mm", 21000, 29700}
	Letter = Paper{"na_letter_8.5x11in", 21590, 27940}
)

func (p Paper) dots(dpi image.Point) image.Point {
	const inch = 2540
	return image.Pt(p.width*dpi.X/inch, p.height*dpi.Y/inch)
}

// Pages are black and white pictures with square dots, to go on one size of paper.
type Pages struct {
	Count int
	Draw  func(index int) image.Image
	DPI   int
	Paper Paper
}

var errNoPictures = errors.New("the document does not come as pictures")

// sheet puts a page upright in the middle of the paper at its true size, a byte to a dot.
func (p Pages) sheet(index int, dpi image.Point) (*image.Gray, error) {
	if p.Draw == nil || p.DPI <= 0 || index >= p.Count {
		return nil, errNoPictures
	}
	picture := p.Draw(index)
	if picture == nil {
		return nil, errNoPictures
	}
	bounds := picture.Bounds()
	size, turned := bounds.Size(), bounds.Dx() > bounds.Dy()
	if turned {
		size = image.Pt(size.Y, size.X)
	}
	sheet := image.NewGray(image.Rectangle{Max: p.Paper.dots(dpi)})
	source := func(dot, dots, dpi, length int) int { return (length*dpi + (2*dot+1-dots)*p.DPI) / (2 * dpi) }
	shade := shades(picture)
	for y := range sheet.Rect.Dy() {
		row, down := sheet.Pix[y*sheet.Stride:][:sheet.Stride], source(y, sheet.Rect.Dy(), dpi.Y, size.Y)
		for x := range row {
			at := image.Pt(source(x, len(row), dpi.X, size.X), down)
			if turned {
				at = image.Pt(size.Y-1-at.Y, at.X)
			}
			if at = at.Add(bounds.Min); !at.In(bounds) || shade(at.X, at.Y).Y >= 0x80 {
				row[x] = 0xFF
			}
		}
	}
	return sheet, nil
}

func shades(picture image.Image) func(x, y int) color.Gray {
	if grey, ok := picture.(*image.Gray); ok {
		return grey.GrayAt
	}
	return func(x, y int) color.Gray { return color.GrayModel.Convert(picture.At(x, y)).(color.Gray) }
}

// JPEG makes a file of each page.
func (p Pages) JPEG() (files [][]byte, err error) {
	for index := range max(p.Count, 1) {
		sheet, err := p.sheet(index, image.Pt(p.DPI, p.DPI))
		if err != nil {
			return nil, err
		}
		var file bytes.Buffer
		if err := jpeg.Encode(&file, sheet, &jpeg.Options{Quality: 90}); err != nil {
			return nil, err
		}
		// The encoder writes no JFIF segment, from which a printer learns the page's size.
		density := binary.BigEndian.AppendUint16(nil, uint16(p.DPI))
		files = append(files, slices.Concat(file.Bytes()[:2], []byte("\xFF\xE0\x00\x10JFIF\x00\x01\x01\x01"), density, density, []byte{0, 0}, file.Bytes()[2:]))
	}
	return files, nil
}
