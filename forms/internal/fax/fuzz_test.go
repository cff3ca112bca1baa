package fax

import (
	"bytes"
	"image"
	"testing"
)

func FuzzDecode(f *testing.F) {
	b := bitmap{height: 4, dots: make([]byte, Width*4)}
	b.fill(image.Rect(3, 1, 900, 3))
	f.Add(encode(&b), uint8(OneDimensional), false, uint16(Width))
	f.Add([]byte("\x26\xA0\xBF\xF8\x00\x80\x08\x00"), uint8(Group4), false, uint16(8))
	f.Add([]byte("\x00\x19\x80\x04\x00\x12"), uint8(TwoDimensional), true, uint16(8))
	f.Fuzz(func(t *testing.T, data []byte, coding uint8, aligned bool, width uint16) {
		const height = 16
		inner := image.Rect(1, 1, 2+int(width)%3000, 1+height)
		sheet := image.NewGray(inner.Inset(-1))
		sheet.Pix = bytes.Repeat([]byte{0xFF}, len(sheet.Pix))
		Decode(data, Coding(coding%3), aligned, sheet.SubImage(inner).(*image.Gray))
		for y := range sheet.Rect.Dy() {
			row := sheet.Pix[y*sheet.Stride:][:sheet.Stride]
			if row[0] == 0 || row[len(row)-1] == 0 || (y == 0 || y > height) && bytes.Contains(row, []byte{0}) {
				t.Fatalf("line %d was drawn outside the picture", y)
			}
		}
	})
}
