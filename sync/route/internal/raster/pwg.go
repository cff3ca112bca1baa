package raster

import (
	"bytes"
	"encoding/binary"
	"image"
)

// Colour is a PWG raster type, by its name in IPP.
type Colour string

// The types that can be written.
const (
	Black Colour = "black_1"
	Grey  Colour = "sgray_8"
	RGB   Colour = "srgb_8"
)

type layout struct{ space, bits, channels int }

var layouts = map[Colour]layout{Black: {3, 1, 1}, Grey: {18, 8, 1}, RGB: {19, 8, 3}}

// PWG makes one PWG raster file of all the pages.
func (p Pages) PWG(dpi image.Point, colour Colour) ([]byte, error) {
	out, l := []byte("RaS2"), layouts[colour]
	for index := range max(p.Count, 1) {
		sheet, err := p.sheet(index, dpi)
		if err != nil {
			return nil, err
		}
		out = append(out, p.header(dpi, l)...)
		row := func(y int) []byte { return sheet.Pix[y*sheet.Stride:][:sheet.Stride] }
		for y, height := 0, sheet.Rect.Dy(); y < height; {
			same := 1
			for same < 256 && y+same < height && bytes.Equal(row(y), row(y+same)) {
				same++
			}
			line := row(y)
			if colour == Black {
				line = packed(line)
			}
			out = appendRuns(append(out, byte(same-1)), line, l.channels)
			y += same
		}
	}
	return out, nil
}

func (p Pages) header(dpi image.Point, l layout) []byte {
	header := make([]byte, 1796)
	copy(header, "PwgRaster")
	copy(header[1732:], p.Paper.name)
	size, points := p.Paper.dots(dpi), p.Paper.dots(image.Pt(72, 72))
	for offset, value := range map[int]int{
		276: dpi.X, 280: dpi.Y, // HWResolution
		340: 1,                       // NumCopies
		352: points.X, 356: points.Y, // PageSize
		372: size.X, 376: size.Y, // Width, Height
		384: l.bits, 388: l.bits * l.channels, // BitsPerColor, BitsPerPixel
		392: (size.X*l.bits*l.channels + 7) / 8, // BytesPerLine
		400: l.space, 420: l.channels,           // ColorSpace, NumColors
		452: p.Count,   // TotalPageCount
		456: 1, 460: 1, // CrossFeedTransform, FeedTransform
	} {
		binary.BigEndian.PutUint32(header[offset:], uint32(value))
	}
	return header
}

// packed has a bit to a dot, set for black.
func packed(row []byte) []byte {
	bits := make([]byte, (len(row)+7)/8)
	for x, dot := range row {
		if dot == 0 {
			bits[x/8] |= 0x80 >> (x % 8)
		}
	}
	return bits
}

// appendRuns writes only repeats. The format's literal runs would save little on a form.
func appendRuns(out, line []byte, channels int) []byte {
	for len(line) > 0 {
		n := 1
		for n < 128 && n < len(line) && line[n] == line[0] {
			n++
		}
		out = append(out, byte(n-1))
		for range channels {
			out = append(out, line[0])
		}
		line = line[n:]
	}
	return out
}
