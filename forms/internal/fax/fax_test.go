package fax

import (
	"bytes"
	"image"
	"io"
	"testing"

	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/pagetest"
)

func TestLibtiffDecodesEveryLengthOfRun(t *testing.T) {
	b := bitmap{height: Width + 1, dots: make([]byte, Width*(Width+1))}
	for y := range b.height {
		b.fill(image.Rect(y, y, Width, y+1))
	}
	path := pagetest.Save(t, "runs.tif", func(w io.Writer) error {
		_, err := w.Write(appendPage([]byte("II*\x00\x08\x00\x00\x00"), encode(&b), b.height, Fine, 0, 1))
		return err
	})
	decoded := pagetest.FaxPage(t, path)
	for y := range b.height {
		want := append(bytes.Repeat([]byte{0xFF}, y), make([]byte, Width-y)...)
		if !bytes.Equal(decoded.Pix[y*decoded.Stride:][:Width], want) {
			t.Fatalf("%d white and %d black came back wrong", y, Width-y)
		}
	}
}

func TestARuleIsEquallyThickWhereverItFalls(t *testing.T) {
	page := layout.Page{Width: 210, Height: 297}
	const rules = 40
	for i := range rules {
		page.Rules = append(page.Rules, layout.Rect{X: 20, Y: 20 + 2.013*float64(i), Width: 170, Height: layout.Thin})
	}
	for resolution, want := range map[Resolution]int{Standard: 2, Fine: 3} {
		r := newRaster(resolution)
		r.draw(page)
		lines := 0
		for y := range r.height {
			lines += int(r.row(y)[Width/2])
		}
		if lines != rules*want {
			t.Errorf("at %d lines to the inch, %d rules took %d lines", resolution, rules, lines)
		}
	}
}

func TestStrokesAndSolidsLandWhereTheyAreOnALandscapePage(t *testing.T) {
	page := layout.Page{Width: 297, Height: 210}
	page.Strokes = []layout.Stroke{{Points: []layout.Point{{X: 20, Y: 20}, {X: 60, Y: 40}}, Width: 0.6}}
	page.Solids = [][]layout.Point{{{X: 200, Y: 100}, {X: 240, Y: 100}, {X: 200, Y: 140}}}
	picture := Preview(page)
	const perMM, offset = dotsPerInch / 25.4, (Width - 210*dotsPerInch/25.4) / 2
	for at, want := range map[layout.Point]uint8{{X: 40, Y: 30}: 0, {X: 40, Y: 32}: 0xFF, {X: 210, Y: 110}: 0, {X: 235, Y: 135}: 0xFF} {
		if got := picture.GrayAt(int(at.X*perMM), int(offset+at.Y*perMM)).Y; got != want {
			t.Errorf("%v is %d, want %d", at, got, want)
		}
	}
}
