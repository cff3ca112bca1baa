package pagetest

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/image/tiff"
)

// FaxPage is the first page of a fax image, as libtiff decodes it.
func FaxPage(t testing.TB, path string) *image.Gray {
	t.Helper()
	return FaxPageAt(t, path, 0)
}

// FaxPageAt is a page, counted from 0, of a fax image.
func FaxPageAt(t testing.TB, path string, index int) *image.Gray {
	t.Helper()
	plain := filepath.Join(t.TempDir(), "plain.tif")
	Run(t, "tiffcp", "-c", "none", "-f", "msb2lsb", fmt.Sprintf("%s,%d", path, index), plain)
	file, err := os.Open(plain)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := tiff.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	if grey, is := picture.(*image.Gray); is {
		return grey
	}
	grey := image.NewGray(picture.Bounds())
	draw.Draw(grey, grey.Rect, picture, image.Point{}, draw.Src)
	return grey
}

// Printed is a standard-resolution page as the far end prints it, with each line twice.
func Printed(page *image.Gray) *image.Gray {
	out := image.NewGray(image.Rect(0, 0, page.Rect.Dx(), 2*page.Rect.Dy()))
	for y := range out.Rect.Dy() {
		copy(out.Pix[y*out.Stride:(y+1)*out.Stride], page.Pix[y/2*page.Stride:])
	}
	return out
}

// Refaxed is a standard-resolution page fed askew through a second machine.
func Refaxed(page *image.Gray, degrees float64) *image.Gray {
	const aspect = 204.0 / 98
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	out := image.NewGray(page.Rect)
	midX, midY := float64(page.Rect.Dx())/2, float64(page.Rect.Dy())/2
	for y := range page.Rect.Dy() {
		for x := range page.Rect.Dx() {
			dx, dy := float64(x)+0.5-midX, (float64(y)+0.5-midY)*aspect
			from := image.Pt(int(midX+dx*cos-dy*sin), int(midY+(dx*sin+dy*cos)/aspect))
			shade := color.Gray{Y: 0xFF}
			if from.In(page.Rect) {
				shade = page.GrayAt(from.X, from.Y)
			}
			out.SetGray(x, y, shade)
		}
	}
	return out
}

// Speckle turns this share of a page's dots to the other colour.
func Speckle(page *image.Gray, share float64, random *rand.Rand) *image.Gray {
	for range int(share * float64(len(page.Pix))) {
		page.Pix[random.IntN(len(page.Pix))] ^= 0xFF
	}
	return page
}

// SaveFax has libtiff write pages as one Group 3 fax, and returns its path.
func SaveFax(t testing.TB, pages ...*image.Gray) string {
	t.Helper()
	var paths []string
	for _, page := range pages {
		bitmap := Save(t, "page.pbm", func(w io.Writer) error {
			stride := (page.Rect.Dx() + 7) / 8
			bits := make([]byte, stride*page.Rect.Dy())
			for y := range page.Rect.Dy() {
				for x, shade := range page.Pix[y*page.Stride:][:page.Rect.Dx()] {
					bits[y*stride+x/8] |= ^shade & 0x80 >> (x % 8)
				}
			}
			_, err := fmt.Fprintf(w, "P4\n%d %d\n%s", page.Rect.Dx(), page.Rect.Dy(), bits)
			return err
		})
		Run(t, "ppm2tiff", "-c", "none", bitmap, bitmap+".tif")
		paths = append(paths, bitmap+".tif")
	}
	path := filepath.Join(t.TempDir(), "fax.tif")
	Run(t, "tiffcp", append(append([]string{"-c", "g3", "-r", "9999"}, paths...), path)...)
	return path
}

// SavePNG writes a picture for a reader, and returns its path.
func SavePNG(t testing.TB, picture image.Image) string {
	t.Helper()
	encoder := png.Encoder{CompressionLevel: png.NoCompression}
	return Save(t, "page.png", func(w io.Writer) error { return encoder.Encode(w, picture) })
}
