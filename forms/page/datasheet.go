package page

import (
	"errors"
	"fmt"
	"slices"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/sheet"
)

// ErrTooLarge is wrapped by DataSheet's refusal of content over 256 KiB, or over 26,400 bytes once compressed.
var ErrTooLarge = sheet.ErrTooLarge

// DataSheet prints content as QR codes that survive a fax, for package scan to read back.
// A page holds 2,640 bytes of it, compressed. The heading's recipients and reason for voiding are not printed.
func DataSheet(content []byte, h Heading, paper Paper) (*Pages, error) {
	parts, err := sheet.Split(content)
	if err != nil {
		return nil, err
	}
	for _, text := range []*string{&h.Organisation, &h.CallBack, &h.Incident, &h.IssuedBy, &h.Handling} {
		const longest = 120 // the record's own pages give these in full
		if characters := []rune(*text); len(characters) > longest {
			*text = string(characters[:longest]) + "…"
		}
	}
	p := printer{form: &forms.Form{Title: "Data sheet"}, heading: h}
	// Each code says how many share a page, so that a missing page can be named. A tall heading leaves room for fewer.
	for rows := 3; rows > 0; rows-- {
		blocks, err := codePages(parts, rows*sheet.Across)
		if err != nil {
			return nil, err
		}
		if pages, err := p.setBlocks(blocks, paper); err != nil || pages.Count() == len(blocks) {
			return pages, err
		}
	}
	return nil, errors.New("the heading leaves no room for a data sheet: shorten the reference")
}

func codePages(parts []sheet.Part, perPage int) ([]layout.Block, error) {
	codes := make([]layout.Code, len(parts))
	for i, part := range parts {
		var err error
		part.PerPage = perPage
		if codes[i], err = layout.NewCode(part.String(), sheet.CodeVersion); err != nil {
			return nil, err
		}
		codes[i].Caption = fmt.Sprintf("Part %d of %d", part.Number, part.Count)
	}
	text := fmt.Sprintf("These codes hold the record above, for a computer. To read them, scan every page of this sheet into Watchbook. "+
		"Do not write on them. Any %d of the %d parts will do. Sheet %s.", parts[0].Needed, parts[0].Count, parts[0].Name())
	var blocks []layout.Block
	for page := range slices.Chunk(codes, perPage) {
		blocks = append(blocks, layout.Codes{Text: text, Rows: slices.Collect(slices.Chunk(page, sheet.Across)), NewPage: len(blocks) > 0})
	}
	return blocks, nil
}
