package scan

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/skip2/go-qrcode"

	"watchbook/forms/internal/pagetest"
	"watchbook/forms/page"
)

// blankTIFF is Group 4 pages that claim a size and hold nothing.
func blankTIFF(pages, width, height int) []byte {
	le, file := binary.LittleEndian, []byte("II*\x00")
	for range pages {
		file = le.AppendUint16(le.AppendUint32(file, uint32(len(file)+4)), 3)
		for _, tag := range [][2]int{{256, width}, {257, height}, {259, 4}} {
			file = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(file, uint16(tag[0])), 4), 1), uint32(tag[1]))
		}
	}
	return le.AppendUint32(file, 0)
}

// pdfOf is a one-page PDF of a picture 8 dots square, with no table of its objects.
func pdfOf(filter, data string) []byte {
	return []byte("%PDF-1.4\n1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n2 0 obj\n<</Type/Pages/Count 1/Kids[3 0 R]>>\nendobj\n" +
		"3 0 obj\n<</Type/Page/Parent 2 0 R/Resources<</XObject<</I 4 0 R>>>>>>\nendobj\n" +
		"4 0 obj\n<</Subtype/Image/Width 8/Height 8/BitsPerComponent 1" + filter + "/Length 8>>\nstream\n" + data + "\nendstream\nendobj\n" +
		"xref\n0 0\ntrailer\n<</Root 1 0 R/Size 5>>\nstartxref\n0\n%%EOF\n")
}

func codePNG(t testing.TB, text string) []byte {
	t.Helper()
	picture, err := qrcode.Encode(text, qrcode.Medium, -4)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestWhatCannotBeReadIsRefusedInWords(t *testing.T) {
	t.Parallel()
	var drawn bytes.Buffer
	if err := dataSheet(t, nil, page.A4).WritePDF(&drawn); err != nil {
		t.Fatal(err)
	}
	for want, file := range map[string][]byte{
		"is empty":               nil,
		"not a TIFF, PNG":        []byte("Dear Sir"),
		"TIFF is damaged":        []byte("II*\x00\xFF\xFF\xFF\xFF"),
		"PNG cannot be read":     codePNG(t, "cut short")[:60],
		"PDF cannot be opened":   []byte("%PDF-1.4\nnothing"),
		"no picture in it":       drawn.Bytes(),
		"is in JBIG2":            pdfOf("/Filter/JBIG2Decode", "01234567"),
		"more than 100 pages":    blankTIFF(101, 8, 8),
		"over the limit of 40 m": blankTIFF(1, 9000, 9000),
		"20000 on a side":        blankTIFF(1, 1<<31-1, 1<<31-1),
		"dots in all":            blankTIFF(12, 6000, 6000),
		"of format 2":            codePNG(t, "WBD2:whatever it may hold"),
	} {
		if result, err := Read(bytes.NewReader(file)); result != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := list([]io.Reader{endless{}}, 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("an endless file: %v", err)
	}
	if _, err := Read(bytes.NewReader(codePNG(t, "WBD2:"))); !errors.Is(err, ErrNewer) {
		t.Errorf("a newer sheet: %v", err)
	}
}

func TestABadPageDoesNotHoldUpAWholeSheet(t *testing.T) {
	t.Parallel()
	fixture, err := os.ReadFile("testdata/format-1.tif")
	if err != nil {
		t.Fatal(err)
	}
	var files []io.Reader
	for _, file := range [][]byte{pdfOf("/Filter/JPXDecode", "01234567"), fixture, codePNG(t, "WBD2:")} {
		files = append(files, bytes.NewReader(file))
	}
	result, err := Read(files...)
	if err != nil || len(result.Contents) != 1 || len(result.Warnings) != 2 || !strings.Contains(result.Warnings[0], "file 1: the PDF's picture is in JPEG 2000") {
		t.Errorf("read %+v, %v", result, err)
	}
}

func TestAPageOfNothingButFindersHasNoCode(t *testing.T) {
	t.Parallel()
	tiled := image.NewGray(image.Rect(0, 0, 900, 900))
	for i := range tiled.Pix {
		x, y := i%900/3%8-3, i/900/3%8-3
		if ring := max(x, -x, y, -y); ring == 2 || ring == 4 {
			tiled.Pix[i] = 0xFF
		}
	}
	if result, err := readFiles(t, pagetest.SavePNG(t, tiled)); err != nil || len(result.Codes) > 0 {
		t.Errorf("read %+v, %v", result, err)
	}
}

func FuzzRead(f *testing.F) {
	fixture, err := os.ReadFile("testdata/format-1.tif")
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range [][]byte{
		fixture[:1500], blankTIFF(2, 64, 64), codePNG(f, pageCode), pdfOf("", "01234567"),
		pdfOf("/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 8>>", "\x26\xA0\xBF\xF8\x00\x80\x08\x00"),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		given := slices.Clone(file)
		result, err := Read(bytes.NewReader(file))
		if (result == nil) == (err == nil) || !bytes.Equal(file, given) {
			t.Fatalf("read %+v, %v", result, err)
		}
		if err == nil && len(result.Contents) > 0 && string(result.Contents[0]) != fixtureText() {
			t.Fatalf("made up the content %q", result.Contents[0])
		}
	})
}
