package route

import (
	"image"
	"regexp"
	"strings"
	"unicode"
)

// Recipient is who a document is for. A printer needs neither field.
type Recipient struct {
	Name string
	// Address is a fax number or a mail address, as typed.
	Address string
}

// Document is one message in each shape that a route may need. A route asks
// only for the one that it sends. The others may be nil.
type Document struct {
	// ID tells this sending from every other, in 1 to 32 letters and digits.
	ID string
	// Title is a mail's subject and a print job's name.
	Title string
	// Text is a mail's body.
	Text string
	// Letter is set for US Letter paper. Otherwise it is A4.
	Letter bool

	PDF func() ([]byte, error)
	// TIFF is a fax image at fine resolution.
	TIFF func() ([]byte, error)

	// Page draws one of Pages pages, counted from 0, in black and white at DPI
	// dots an inch both ways. It is centred on the paper, and turned if it is wide.
	Page  func(index int) image.Image
	Pages int
	DPI   int
}

var plainID = regexp.MustCompile(`^[0-9A-Za-z]{1,32}$`)

func (d Document) file(format Format) ([]byte, error) {
	write := d.PDF
	if format == TIFF {
		write = d.TIFF
	}
	name := strings.ToUpper(string(format))
	if write == nil {
		return nil, refuse("This route sends %s, and the document does not come in that format. Use another route.", name)
	}
	data, err := write()
	switch {
	case err != nil:
		return nil, refuse("The pages could not be made as %s: %v.", name, err)
	case len(data) == 0:
		return nil, refuse("The pages could not be made as %s: the file is empty.", name)
	}
	return data, nil
}

// oneLine makes any text fit a header or a log: valid, on one line, and no longer than limit bytes.
func oneLine(text string, limit int) string {
	text = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
	return strings.ToValidUTF8(text[:min(len(text), limit)], "")
}

func (f Format) ending() string {
	if f == TIFF {
		return ".tif"
	}
	return ".pdf"
}

func (f Format) mediaType() string {
	if f == TIFF {
		return "image/tiff"
	}
	return "application/pdf"
}
