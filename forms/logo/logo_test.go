package logo

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"strings"
	"testing"
)

// badge is two squares with a gap of their own width, inside a wide margin.
func badge(paper, left, right color.Color) image.Image {
	picture := image.NewNRGBA(image.Rect(0, 0, 700, 400))
	for box, colour := range map[image.Rectangle]color.Color{image.Rect(96, 96, 256, 256): left, image.Rect(416, 96, 576, 256): right} {
		draw.Draw(picture, box, image.NewUniform(colour), image.Point{}, draw.Src)
	}
	whole := image.NewNRGBA(picture.Rect)
	draw.Draw(whole, whole.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	draw.Draw(whole, whole.Rect, picture, image.Point{}, draw.Over)
	return whole
}

func asPNG(t testing.TB, picture image.Image) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestALogoIsTrimmedAndMadeBlackOnWhite(t *testing.T) {
	navy, gold := color.RGBA{0, 0, 90, 255}, color.RGBA{230, 180, 0, 255}
	var photo bytes.Buffer
	if err := jpeg.Encode(&photo, badge(color.Gray{240}, navy, gold), nil); err != nil {
		t.Fatal(err)
	}
	for name, file := range map[string][]byte{
		"on white": asPNG(t, badge(color.White, navy, gold)), "on nothing": asPNG(t, badge(color.Transparent, navy, gold)),
		"light on dark": asPNG(t, badge(navy, color.White, gold)), "JPEG": photo.Bytes(),
	} {
		reduced, err := Reduce(bytes.NewReader(file))
		if err != nil {
			t.Fatal(name, err)
		}
		const bitDepthAt = 24
		got, err := Decode(reduced)
		if err != nil || got.Bounds() != image.Rect(0, 0, 3*Height, Height) || reduced[bitDepthAt] != 1 {
			t.Fatalf("%s: %v, %d bits, %v", name, got.Bounds(), reduced[bitDepthAt], err)
		}
		for x, want := range map[int]uint32{Height / 2: 0, 3 * Height / 2: 0xFFFF, 5 * Height / 2: 0} {
			if shade, _, _, _ := got.At(x, Height/2).RGBA(); shade != want {
				t.Errorf("%s: the dot at %d is %d", name, x, shade)
			}
		}
	}
}

func TestWhatMakesNoLogoIsRefused(t *testing.T) {
	whole := asPNG(t, badge(color.White, color.Black, color.Black))
	vast := bytes.Clone(whole)
	binary.BigEndian.PutUint32(vast[16:], 90_000)
	binary.BigEndian.PutUint32(vast[29:], crc32.ChecksumIEEE(vast[12:29]))
	for cause, file := range map[string][]byte{
		"not a PNG": []byte("<svg/>"), "cannot be read": whole[:200], "90000 by 400": vast, "8 MiB": make([]byte, MaxFileSize+1),
		"white on nothing": asPNG(t, badge(color.Transparent, color.White, color.White)),
	} {
		if _, err := Reduce(bytes.NewReader(file)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func FuzzReduce(f *testing.F) {
	small := &image.Gray{Pix: []byte{255, 0, 255, 9, 200, 255}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	var photo bytes.Buffer
	_ = jpeg.Encode(&photo, small, nil)
	f.Add(photo.Bytes())
	f.Add(asPNG(f, small))
	f.Fuzz(func(t *testing.T, file []byte) {
		if reduced, err := Reduce(bytes.NewReader(file)); err == nil {
			if _, err := Decode(reduced); err != nil {
				t.Fatal(err)
			}
		}
	})
}
