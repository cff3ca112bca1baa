package picture

import (
	"bytes"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"watchbook/forms/internal/pagetest"
)

// drawing has runs of every kind, which wander from line to line as two-dimensional coding expects.
func drawing(seed uint64) *image.Gray {
	const width, height = 2700, 60
	random, page := rand.New(rand.NewPCG(seed, 1)), white(width, height)
	for range 150 {
		x, length, top := random.IntN(width), 1+random.IntN(1<<random.IntN(9)), 4+random.IntN(height)
		for y := top; y < min(height, top+6); y++ {
			x = min(max(x+random.IntN(9)-4, 0), width-1)
			clear(page.Pix[y*width:][x:min(width, x+length)])
		}
	}
	clear(page.Pix[width : 2*width])
	return page
}

func unpackAll(t *testing.T, path string) []*image.Gray {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	pictures, err := List(file)
	if err != nil {
		t.Fatal(err)
	}
	var pages []*image.Gray
	for _, p := range pictures {
		page, err := p.Unpack()
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, page)
	}
	return pages
}

// differing counts the dots that are dark in one and light in the other.
func differing(a, b *image.Gray) (count int) {
	if a.Rect != b.Rect {
		return len(a.Pix)
	}
	for y := range a.Rect.Dy() {
		for x, shade := range a.Pix[y*a.Stride:][:a.Rect.Dx()] {
			count += int((shade ^ b.Pix[y*b.Stride+x]) >> 7)
		}
	}
	return count
}

func TestEveryCodingOfLibtiffComesBackDotForDot(t *testing.T) {
	t.Parallel()
	first, second := drawing(1), drawing(2)
	original := pagetest.SaveFax(t, first, second)
	for _, options := range []string{
		"-c g3:1d", "-c g3:1d:fill -f lsb2msb", "-c g3:2d -r 7", "-c g3:2d:fill -f lsb2msb", "-c g4", "-c g4 -B -r 16 -f lsb2msb",
		"-c none -f lsb2msb", "-c packbits", "-c lzw -B", "-c zip",
	} {
		path := filepath.Join(t.TempDir(), "copy.tif")
		pagetest.Run(t, "tiffcp", append(strings.Fields(options), original, path)...)
		if pages := unpackAll(t, path); len(pages) != 2 || differing(pages[0], first)+differing(pages[1], second) > 0 {
			t.Errorf("tiffcp %s: the pages differ", options)
		}
	}
}

func TestGhostscriptsFaxesAndScansComeBackAsLibtiffReadsThem(t *testing.T) {
	t.Parallel()
	source := pagetest.Save(t, "page.ps", func(w io.Writer) error {
		_, err := io.WriteString(w, "%!\n<</PageSize[595 60]>> setpagedevice 9 setlinewidth 0 40 600{30 22 0 330 arc stroke}for showpage\n")
		return err
	})
	printed := func(options string) string {
		path := filepath.Join(t.TempDir(), "out")
		pagetest.Run(t, "gs", append(strings.Fields("-q -r204x196 "+options), "-o", path, source)...)
		return path
	}
	for _, device := range []string{"tiffg3", "tiffg32d", "tiffg4", "tiffcrle", "tiffgray", "tiff24nc"} {
		path := printed("-sDEVICE=" + device)
		if differing(unpackAll(t, path)[0], pagetest.FaxPage(t, path)) > 0 {
			t.Errorf("%s: the page differs", device)
		}
	}
	want := pagetest.FaxPage(t, printed("-sDEVICE=tiffgray"))
	for _, options := range []string{"pngalpha", "png16", "jpeg", "pdfimage8", "pdfimage24 -sCompression=LZW", "pdfimage24 -sCompression=JPEG"} {
		if wrong := differing(unpackAll(t, printed("-sDEVICE="+options))[0], want); wrong > len(want.Pix)/30 { // edges are drawn differently
			t.Errorf("%s: %d dots differ", options, wrong)
		}
	}
}

func TestAFaxInAPDFComesBackDotForDot(t *testing.T) {
	t.Parallel()
	first, second := drawing(3), drawing(4)
	path := pagetest.SaveFax(t, first, second)
	pagetest.Run(t, "tiff2pdf", "-o", path+".pdf", path)
	if pages := unpackAll(t, path+".pdf"); len(pages) != 2 || differing(pages[0], first)+differing(pages[1], second) > 0 {
		t.Error("the pages differ")
	}
}

func TestNoiseOnTheLineCostsOnlyThatLine(t *testing.T) {
	t.Parallel()
	sent := drawing(5)
	file, err := os.ReadFile(pagetest.SaveFax(t, sent))
	if err != nil {
		t.Fatal(err)
	}
	file[300] ^= 0x5A
	received := unpackAll(t, pagetest.Save(t, "noisy.tif", func(w io.Writer) error { _, err := w.Write(file); return err }))[0]
	lines := 0
	for y := range sent.Rect.Dy() {
		if !bytes.Equal(sent.Pix[y*sent.Stride:][:sent.Stride], received.Pix[y*sent.Stride:][:sent.Stride]) {
			lines++
		}
	}
	if lines != 1 {
		t.Errorf("%d lines differ, want 1", lines)
	}
}
