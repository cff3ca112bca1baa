package fax

import "bytes"

const endOfLine = "000000000001"

// encode codes a bitmap as one-dimensional T.4, least significant bit first.
func encode(b *bitmap) []byte {
	var out bitWriter
	for y := range b.height {
		out.write(endOfLine)
		row := b.row(y)
		for colour := white; len(row) > 0; colour ^= 1 {
			run := bytes.IndexByte(row, colour^1)
			if run < 0 {
				run = len(row)
			}
			if run >= 64 {
				out.write(codes[63+run/64][colour])
			}
			out.write(codes[run%64][colour])
			row = row[run:]
		}
	}
	return out.bytes
}

type bitWriter struct {
	bytes []byte
	count uint
}

func (w *bitWriter) write(code string) {
	for _, digit := range []byte(code) {
		if w.count%8 == 0 {
			w.bytes = append(w.bytes, 0)
		}
		w.bytes[w.count/8] |= (digit - '0') << (w.count % 8)
		w.count++
	}
}
