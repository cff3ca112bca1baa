package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"math/bits"

	"golang.org/x/image/tiff"

	"watchbook/forms/internal/fax"
)

// The tags that are read here.
const (
	tagWidth, tagHeight, tagCompression, tagPhotometric, tagFillOrder     = 256, 257, 259, 262, 266
	tagStrips, tagRowsPerStrip, tagStripSizes, tagT4Options, tagTileWidth = 273, 278, 279, 292, 322
)

// tiffFile is read here, and not by the library, for the pages after the first and for the codings of a fax.
type tiffFile struct {
	data  []byte
	order binary.ByteOrder
	// unclaimed stops pages that all point at the same bytes from multiplying the work.
	unclaimed int
}

// directory is one page's tags, each as its twelve bytes.
type directory struct {
	*tiffFile
	offset int
	tags   map[uint16][]byte
}

var errDamagedTIFF = errors.New("the TIFF is damaged or cut short")

func listTIFF(data []byte) ([]Picture, error) {
	file := &tiffFile{data: data, order: binary.LittleEndian, unclaimed: len(data)}
	if data[0] == 'M' {
		file.order = binary.BigEndian
	}
	var pictures []Picture
	seen := map[int]bool{}
	for offset := file.number(4, 4); offset != 0 && !seen[offset]; {
		seen[offset] = true
		if len(pictures) == MaxPages {
			return nil, ErrTooManyPages
		}
		count := file.number(offset, 2)
		if count == 0 || offset > len(data)-2-12*count { // keep the pages before the cut
			return append(pictures, unreadable(len(pictures)+1, errDamagedTIFF)), nil
		}
		d := directory{file, offset, map[uint16][]byte{}}
		for i := range count {
			entry := data[offset+2+12*i:][:12]
			d.tags[file.order.Uint16(entry)] = entry
		}
		pictures = append(pictures, Picture{len(pictures) + 1, d.value(tagWidth, 0), d.value(tagHeight, 0), d.unpack})
		offset = file.number(offset+2+12*count, 4)
	}
	if len(pictures) == 0 {
		return nil, errDamagedTIFF
	}
	return pictures, nil
}

func unreadable(page int, err error) Picture {
	return Picture{Page: page, Unpack: func() (*image.Gray, error) { return nil, err }}
}

// number reads two or four bytes, and is 0 outside the file.
func (f *tiffFile) number(offset, size int) int {
	switch {
	case offset < 0 || offset > len(f.data)-size:
		return 0
	case size == 2:
		return int(f.order.Uint16(f.data[offset:]))
	}
	return int(min(f.order.Uint32(f.data[offset:]), math.MaxInt32))
}

// value is one of a tag's whole numbers, and 0 if it has no such.
func (d directory) value(tag uint16, index int) int {
	entry, present := d.tags[tag]
	if !present {
		return 0
	}
	inline := tiffFile{data: entry, order: d.order}
	size, count := map[int]int{3: 2, 4: 4}[inline.number(2, 2)], inline.number(4, 4)
	switch {
	case size == 0 || index >= count:
		return 0
	case count <= 4/size:
		return inline.number(8+index*size, size)
	}
	return d.number(inline.number(8, 4)+index*size, size)
}

func (d directory) unpack() (*image.Gray, error) {
	width, height := d.value(tagWidth, 0), d.value(tagHeight, 0)
	if width == 0 || height == 0 {
		return nil, errDamagedTIFF
	}
	rows := d.value(tagRowsPerStrip, 0)
	if rows == 0 || rows > height {
		rows = height
	}
	strips, err := d.strips((height + rows - 1) / rows)
	if err != nil {
		return nil, err
	}
	compression := d.value(tagCompression, 0)
	coding, faxed := map[int]fax.Coding{2: fax.OneDimensional, 3: fax.OneDimensional, 4: fax.Group4}[compression]
	if !faxed || d.value(tagTileWidth, 0) > 0 {
		return d.unpackByLibrary(width, height)
	}
	if compression == 3 && d.value(tagT4Options, 0)&1 == 1 {
		coding = fax.TwoDimensional
	}
	picture := white(width, height)
	for i, strip := range strips {
		fax.Decode(strip, coding, compression == 2, picture.SubImage(image.Rect(0, i*rows, width, (i+1)*rows)).(*image.Gray))
	}
	if d.value(tagPhotometric, 0) == 1 {
		for i := range picture.Pix {
			picture.Pix[i] ^= 0xFF
		}
	}
	return picture, nil
}

// strips gives as much of each strip as the file has, and turns its bytes in place to have the first bit highest.
func (d directory) strips(count int) ([][]byte, error) {
	var strips [][]byte
	for i := range count {
		start := min(d.value(tagStrips, i), len(d.data))
		strip := d.data[start:][:min(d.value(tagStripSizes, i), len(d.data)-start)]
		if d.unclaimed -= len(strip); d.unclaimed < 0 {
			return nil, errDamagedTIFF
		}
		if d.value(tagFillOrder, 0) == 2 {
			for at, b := range strip {
				strip[at] = bits.Reverse8(b)
			}
		}
		strips = append(strips, strip)
	}
	return strips, nil
}

// unpackByLibrary makes this page the first, which is the only one that the library reads.
func (d directory) unpackByLibrary(width, height int) (*image.Gray, error) {
	d.order.PutUint32(d.data[4:], uint32(d.offset))
	size, err := tiff.DecodeConfig(bytes.NewReader(d.data))
	if err == nil && (size.Width != width || size.Height != height) {
		return nil, errDamagedTIFF
	}
	picture, err := tiff.Decode(bytes.NewReader(d.data))
	if err != nil {
		return nil, fmt.Errorf("the TIFF cannot be read (%w): scan it in black and white, or as PNG", err)
	}
	return grey(picture), nil
}
