package layout

import (
	"fmt"

	"github.com/skip2/go-qrcode"
)

const (
	// Module is the side of one square of a QR code: the least that still
	// reads at standard resolution after being skewed and faxed again.
	Module = 0.78
	// quietZone is the white that a reader needs round a code.
	quietZone = 4*Module + Thin
)

// Code is a QR code at error level M, with a caption below it.
type Code struct {
	Caption string
	side    float64
	marks   Marks
}

// NewCode makes the smallest code that holds the payload and is of at least this QR version.
func NewCode(payload string, version int) (Code, error) {
	symbol, err := qrcode.New(payload, qrcode.Medium)
	if err == nil && symbol.VersionNumber < version {
		symbol, err = qrcode.NewWithForcedVersion(payload, version, qrcode.Medium)
	}
	if err != nil {
		return Code{}, fmt.Errorf("making a QR code: %w", err)
	}
	symbol.DisableBorder = true
	rows := symbol.Bitmap()
	var tiles []Rect
	for y, row := range rows {
		for x, dark := range row {
			switch {
			case dark && x > 0 && row[x-1]:
				tiles[len(tiles)-1].Width += Module
			case dark:
				tiles = append(tiles, Rect{float64(x) * Module, float64(y) * Module, Module, Module})
			}
		}
	}
	return Code{side: float64(len(rows)) * Module, marks: Marks{Tiles: tiles}}, nil
}

// Codes is one page of codes of one size, in rows from margin to margin, under a paragraph.
type Codes struct {
	Text string
	Rows [][]Code
	// NewPage starts a page for them.
	NewPage bool
}

func (k Codes) bands(c *composer) []band {
	const captionGap = 2.6 // the line's own room above its letters completes the quiet zone
	bands := []band{{startsPage: k.NewPage, keepWithNext: true, cells: []cell{{width: c.width, strips: c.text(k.Text, answerStyle, c.width)}}}}
	for _, row := range k.Rows {
		var codes strip
		for i, code := range row {
			caption := stack(c.text(code.Caption, labelStyle, code.side)...)
			x := float64(i) * (c.width - code.side) / float64(max(1, len(row)-1))
			codes.beside(stack(strip{code.side + captionGap, code.marks}, caption), x)
		}
		bands = append(bands, band{gap: captionGap, cells: []cell{{width: c.width, strips: []strip{codes}}}})
	}
	return bands
}
