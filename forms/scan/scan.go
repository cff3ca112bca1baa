// Package scan reads data sheets and page codes back from a received fax or a scan.
//
// Pages may be in any order, upside down, turned, skewed or speckled. It gives
// back exactly the bytes that were printed, or none. Who printed them is for
// the caller to check.
package scan

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"

	"watchbook/forms/internal/picture"
	"watchbook/forms/internal/qr"
	"watchbook/forms/internal/sheet"
)

// The limits of one call of Read. All are checked before any picture is unpacked.
const (
	maxBytes = 64 << 20
	// maxDots admits an A4 or Letter page at 600 dots to the inch.
	maxDots = 40_000_000
	maxSide = 20_000
	// maxDotsInAll admits 100 pages of a fine fax.
	maxDotsInAll = 400_000_000
)

// ErrNewer is wrapped by the refusal of a data sheet in a format that this program does not know.
var ErrNewer = sheet.ErrNewer

// Result is what was found, in the order of the pages and with nothing twice. It may be nothing.
type Result struct {
	// Contents are those of the data sheets that were read whole.
	Contents [][]byte
	// Codes are the texts of all other QR codes: the small one on an issued page, or anyone else's.
	Codes []string
	// Incomplete are the data sheets of which too little was read.
	Incomplete []Incomplete
	// Warnings are sentences about the pages and sheets that could not be read.
	Warnings []string
}

// Read finds the codes in TIFF, PNG, JPEG and scanned PDF files, taken together as one pile of pages.
//
// It refuses over 64 MiB, 100 pages, 40 million dots in a picture or 400 million
// in all. A picture that cannot be unpacked is an error if no code was found in
// any other, and a sheet that is damaged or too new is one if no other sheet is
// whole. Otherwise each is a warning.
func Read(files ...io.Reader) (*Result, error) {
	sources, err := list(files, maxBytes)
	if err != nil {
		return nil, err
	}
	var found pile
	var unread []error
	for _, s := range sources {
		page, err := s.Unpack()
		if err != nil {
			unread = append(unread, fmt.Errorf("%s%w", s.place, err))
			continue
		}
		found.add(codesOn(page))
	}
	if len(unread) > 0 && len(found.seen) == 0 {
		return nil, unread[0]
	}
	result, refused := found.result()
	if len(refused) > 0 && len(result.Contents) == 0 {
		return nil, refused[0]
	}
	for _, err := range append(unread, refused...) {
		result.Warnings = append(result.Warnings, "Not read: "+err.Error()+".")
	}
	return result, nil
}

// source is a picture, and the words that start a message about it.
type source struct {
	picture.Picture
	place string
}

func list(files []io.Reader, mostBytes int) ([]source, error) {
	if len(files) == 0 {
		return nil, errors.New("there is no file to read")
	}
	var sources []source
	var size, pages, dots int
	for i, file := range files {
		name := ""
		if len(files) > 1 {
			name = fmt.Sprintf("file %d: ", i+1)
		}
		data, err := io.ReadAll(io.LimitReader(file, int64(mostBytes-size+1)))
		if size += len(data); size > mostBytes {
			return nil, fmt.Errorf("the scan is larger than the limit of %d MiB: scan in black and white, at 300 dots to the inch", mostBytes>>20)
		}
		var pictures []picture.Picture
		if err == nil {
			pictures, err = picture.List(data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s%w", name, err)
		}
		last := pictures[len(pictures)-1].Page
		if pages += last; pages > picture.MaxPages {
			return nil, picture.ErrTooManyPages
		}
		for _, p := range pictures {
			s := source{p, name}
			if last > 1 {
				s.place += fmt.Sprintf("page %d: ", p.Page)
			}
			if max(p.Width, p.Height) > maxSide || p.Width*p.Height > maxDots {
				return nil, fmt.Errorf("%sa picture of %d by %d dots is over the limit of %d million, or %d on a side: scan at 300 dots to the inch",
					s.place, p.Width, p.Height, maxDots/1_000_000, maxSide)
			}
			if dots += p.Width * p.Height; dots > maxDotsInAll {
				return nil, fmt.Errorf("the pages are over the limit of %d million dots in all: scan only the pages that have codes", maxDotsInAll/1_000_000)
			}
			sources = append(sources, s)
		}
	}
	return sources, nil
}

// codesOn takes a mostly dark page with no codes for a negative, as some scanners write.
func codesOn(page *image.Gray) []string {
	if texts := qr.Read(page); len(texts) > 0 {
		return texts
	}
	const every = 13
	lightness := 0
	for i := 0; i < len(page.Pix); i += every {
		lightness += cmp.Compare(page.Pix[i], 0x80)
	}
	if lightness >= 0 {
		return nil
	}
	for i := range page.Pix {
		page.Pix[i] ^= 0xFF
	}
	return qr.Read(page)
}
