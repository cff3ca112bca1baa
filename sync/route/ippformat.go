package route

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"github.com/OpenPrinting/goipp"

	"watchbook/sync/route/internal/raster"
)

const (
	typePDF  = "application/pdf"
	typePWG  = "image/pwg-raster"
	typeJPEG = "image/jpeg"
)

// device is what a printer or an IPP fax says of itself.
type device struct{ attrs goipp.Attributes }

var deviceAttributes = []string{
	"printer-make-and-model", "printer-state-reasons", "printer-is-accepting-jobs", "ipp-features-supported",
	"document-format-supported", "multiple-document-jobs-supported",
	"pwg-raster-document-resolution-supported", "pwg-raster-document-type-supported",
}

func (d device) lists(name, value string) bool { return slices.Contains(texts(d.attrs, name), value) }

// format is the best of the formats that the device takes.
func (d device) format() (string, error) {
	for _, format := range []string{typePDF, typePWG, typeJPEG} {
		if d.lists("document-format-supported", format) && (format != typePWG || d.colour() != "") {
			return format, nil
		}
	}
	return "", refuse("It takes none of PDF, PWG raster and JPEG, only: %s. Share it through CUPS, or use another route.",
		cmp.Or(strings.Join(texts(d.attrs, "document-format-supported"), ", "), "nothing that it names"))
}

func (d device) colour() raster.Colour {
	const name = "pwg-raster-document-type-supported"
	for _, colour := range []raster.Colour{raster.Black, raster.Grey, raster.RGB} {
		if d.lists(name, string(colour)) {
			return colour
		}
	}
	if len(texts(d.attrs, name)) == 0 {
		return raster.Grey
	}
	return ""
}

// resolution is the coarsest that loses nothing of a fine fax, or failing that the finest.
func (d device) resolution() image.Point {
	var offered []image.Point
	for _, v := range values(d.attrs, "pwg-raster-document-resolution-supported") {
		if r, ok := v.(goipp.Resolution); ok && r.Units == goipp.UnitsDpi && min(r.Xres, r.Yres) >= 72 && max(r.Xres, r.Yres) <= 2400 {
			offered = append(offered, image.Pt(r.Xres, r.Yres))
		}
	}
	if len(offered) == 0 {
		return image.Pt(300, 300)
	}
	slices.SortFunc(offered, func(a, b image.Point) int { return a.X*a.Y - b.X*b.Y })
	if i := slices.IndexFunc(offered, func(r image.Point) bool { return min(r.X, r.Y) >= 196 }); i >= 0 {
		return offered[i]
	}
	return offered[len(offered)-1]
}

// files makes a document in a format. Only JPEG takes more than one file.
func (d device) files(format string, doc Document) (files [][]byte, err error) {
	if format == typePDF {
		file, err := doc.file(PDF)
		return [][]byte{file}, err
	}
	pages := raster.Pages{Count: doc.Pages, Draw: doc.Page, DPI: doc.DPI, Paper: raster.A4}
	if doc.Letter {
		pages.Paper = raster.Letter
	}
	if format == typeJPEG {
		files, err = pages.JPEG()
	} else {
		files = make([][]byte, 1)
		files[0], err = pages.PWG(d.resolution(), d.colour())
	}
	if err != nil {
		return nil, refuse("It does not take PDF, and the pages could not be made as %s: %v.", format, err)
	}
	return files, nil
}
