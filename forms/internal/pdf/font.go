package pdf

import (
	"encoding/binary"
	"maps"
	"slices"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/typeset"
)

// characters lists, in order, all that the pages set as text in one weight.
func characters(pages []layout.Page, bold bool) []rune {
	used := map[rune]bool{}
	for _, page := range pages {
		for _, text := range page.Text {
			if text.Line.Style.Bold != bold {
				continue
			}
			for _, run := range text.Line.Runs {
				if run.Shaped {
					run.Text = placeholder
				}
				for _, r := range run.Text {
					used[r] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(used))
}

// fontFor is a copy of the built-in font whose character map has only these characters.
// The library reads the whole map twice, which for thousands of them takes longer than drawing a page.
func fontFor(used []rune, bold bool) []byte {
	const directoryAt, recordSize = 12, 16
	whole, table := typeset.FontFile(bold), characterMap(used, bold)
	font := slices.Concat(whole, table)
	records := font[directoryAt:][:recordSize*int(binary.BigEndian.Uint16(font[4:]))]
	for record := range slices.Chunk(records, recordSize) {
		if string(record[:4]) == "cmap" {
			binary.BigEndian.PutUint32(record[8:], uint32(len(whole)))
			binary.BigEndian.PutUint32(record[12:], uint32(len(table)))
		}
	}
	return font
}

// characterMap is a TrueType cmap of format 4, with a segment for each character.
// It leaves out the hints for searching, which the library does not read.
func characterMap(used []rune, bold bool) []byte {
	const last = 0xFFFF
	var codes, deltas []uint16
	for _, r := range used {
		if glyph := typeset.GlyphIndex(r, bold); glyph != 0 && r < last {
			codes, deltas = append(codes, uint16(r)), append(deltas, glyph-uint16(r))
		}
	}
	codes, deltas = append(codes, last), append(deltas, 1)
	n := uint16(len(codes))
	oneUnicodeTable, start := []uint16{0, 1, 3, 1, 0, 12}, []uint16{4, 16 + 8*n, 0, 2 * n, 0, 0, 0}
	var table []byte
	for _, word := range slices.Concat(oneUnicodeTable, start, codes, []uint16{0}, codes, deltas, make([]uint16, n)) {
		table = binary.BigEndian.AppendUint16(table, word)
	}
	return table
}
