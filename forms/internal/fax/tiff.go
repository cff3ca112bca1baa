// Package fax draws laid-out pages in black and white dots, and writes them as
// TIFF Profile S (RFC 3949), which every fax server accepts. It also
// decodes the lines of a received fax.
package fax

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"watchbook/forms/internal/layout"
)

// Width is the number of dots in every line, at 204 to the inch.
const Width = 1728

const dotsPerInch = 204

// Resolution is a number of lines to the inch.
type Resolution int

// The resolutions that every fax machine has.
const (
	Standard Resolution = 98
	Fine     Resolution = 196
)

// WriteTIFF draws the pages into one file. A landscape page is turned so that its top is on the left.
func WriteTIFF(w io.Writer, pages []layout.Page, resolution Resolution) error {
	if len(pages) > math.MaxUint16 {
		return fmt.Errorf("a fax image holds at most %d pages, and this has %d", math.MaxUint16, len(pages))
	}
	file := []byte{'I', 'I', 42, 0, 8, 0, 0, 0}
	r := newRaster(resolution)
	for i, page := range pages {
		r.draw(page)
		file = appendPage(file, encode(&r.bitmap), r.height, resolution, i, len(pages))
	}
	if _, err := w.Write(file); err != nil {
		return fmt.Errorf("writing the fax image: %w", err)
	}
	return nil
}

// appendPage adds a directory, its two resolutions and its strip, in the order that Profile S fixes.
func appendPage(file, strip []byte, lines int, resolution Resolution, index, count int) []byte {
	const short, long, rational, tags = 3, 4, 5, 16
	rationals := len(file) + 2 + tags*12 + 4
	stripAt := rationals + 16
	padding := len(strip) % 2 // a directory starts on an even byte
	next := stripAt + len(strip) + padding
	if index == count-1 {
		next = 0
	}
	le := binary.LittleEndian
	file = le.AppendUint16(file, tags)
	for _, entry := range [tags]struct {
		tag, kind    uint16
		count, value int
	}{
		{254, long, 1, 2},                  // NewSubfileType: a page of a document
		{256, short, 1, Width},             // ImageWidth
		{257, long, 1, lines},              // ImageLength
		{258, short, 1, 1},                 // BitsPerSample
		{259, short, 1, 3},                 // Compression: T.4
		{262, short, 1, 0},                 // PhotometricInterpretation: 1 is black
		{266, short, 1, 2},                 // FillOrder: least significant bit first
		{273, long, 1, stripAt},            // StripOffsets
		{277, short, 1, 1},                 // SamplesPerPixel
		{278, long, 1, lines},              // RowsPerStrip
		{279, long, 1, len(strip)},         // StripByteCounts
		{282, rational, 1, rationals},      // XResolution
		{283, rational, 1, rationals + 8},  // YResolution
		{292, long, 1, 0},                  // T4Options: one-dimensional, not aligned
		{296, short, 1, 2},                 // ResolutionUnit: inch
		{297, short, 2, index | count<<16}, // PageNumber
	} {
		file = le.AppendUint16(le.AppendUint16(file, entry.tag), entry.kind)
		file = le.AppendUint32(le.AppendUint32(file, uint32(entry.count)), uint32(entry.value))
	}
	for _, value := range []int{next, dotsPerInch, 1, int(resolution), 1} {
		file = le.AppendUint32(file, uint32(value))
	}
	return append(append(file, strip...), make([]byte, padding)...)
}
