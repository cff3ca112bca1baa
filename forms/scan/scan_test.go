package scan

import (
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"watchbook/forms"
	"watchbook/forms/internal/pagetest"
	"watchbook/forms/page"
)

func TestChineseTextSurvivesAStandardFaxSkewedAndSpeckled(t *testing.T) {
	t.Parallel()
	for seed, paper := range []page.Paper{page.A4, page.Letter} {
		content, random := report(seed, 2400), seeded(seed)
		sent := faxed(t, dataSheet(t, content, paper))
		if len(sent) != 1 {
			t.Fatalf("%d pages, want 1", len(sent))
		}
		checkGives(t, content, pagetest.SaveFax(t, pagetest.Speckle(skewed(sent[0], 1.5, random), 0.01, random)))
	}
}

func TestPagesMayBeShuffledUpsideDownRepeatedOrMissing(t *testing.T) {
	t.Parallel()
	content := report(3, 3000)
	sent := faxed(t, dataSheet(t, content, page.A4))
	slices.Reverse(sent[0].Pix)
	last := sent[1].SubImage(image.Rect(0, 0, 1728, 500)).(*image.Gray) // it has one row of codes
	checkGives(t, content, pagetest.SavePNG(t, last), pagetest.SaveFax(t, last, sent[0]))

	result, err := readFiles(t, pagetest.SavePNG(t, firstCodeStruckOut(last)))
	if err != nil || len(result.Contents) > 0 || len(result.Incomplete) != 1 {
		t.Fatalf("read %+v, %v", result, err)
	}
	got := result.Incomplete[0]
	want := Incomplete{got.Sheet, 12, 10, 2, []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, []int{1}, []int{2}}
	const says = "page 1 is missing, and page 2 is only partly readable. It needs 10 of its 12 parts, and parts 1 to 10 are not read."
	if !reflect.DeepEqual(got, want) || !strings.Contains(got.String(), says) {
		t.Errorf("got %#v: %s", got, got)
	}
	if got := numbered("page", []int{1, 2, 4, 5, 6, 9}); got != "pages 1, 2, 4 to 6 and 9 are" {
		t.Errorf("got %q", got)
	}
}

func firstCodeStruckOut(sent *image.Gray) *image.Gray {
	for y := 240; y < 400; y++ {
		clear(sent.Pix[y*sent.Stride+200:][:300])
	}
	return sent
}

func TestASparePartStandsInForACodeThatIsWrittenOver(t *testing.T) {
	t.Parallel()
	content := report(4, 400)
	checkGives(t, content, pagetest.SavePNG(t, firstCodeStruckOut(faxed(t, dataSheet(t, content, page.A4))[0])))
}

func TestLostLinesAreFollowed(t *testing.T) {
	t.Parallel()
	content := report(5, 2400)
	checkGives(t, content, pagetest.SavePNG(t, slipped(faxed(t, dataSheet(t, content, page.A4))[0], 100, seeded(5))))
}

// photographed turns a page by any angle on a grey desk, under a lamp to one side.
func photographed(sent *image.Gray, degrees float64) *image.Gray {
	const side = 1400
	desk := image.NewGray(image.Rect(0, 0, side, side))
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	for i := range desk.Pix {
		x, y := float64(i%side-side/2)*1.4, float64(i/side-side/2)*1.4
		shade := 120
		if from := image.Pt(int(864+x*cos-y*sin), int(560+x*sin+y*cos)); from.In(sent.Rect) {
			shade = 50 + int(sent.GrayAt(from.X, from.Y).Y)*3/4
		}
		desk.Pix[i] = byte(shade * (side + i%side) / (2 * side))
	}
	return desk
}

func TestAGreyJPEGIsReadAtAnyAngle(t *testing.T) {
	t.Parallel()
	content := report(6, 400)
	sent := dataSheet(t, content, page.A4).Preview(0).(*image.Gray)
	for _, degrees := range []float64{43, 90, 200} {
		checkGives(t, content, pagetest.Save(t, "scan.jpg", func(w io.Writer) error {
			return jpeg.Encode(w, photographed(sent, degrees), &jpeg.Options{Quality: 50})
		}))
	}
}

func TestAScannedPDFIsReadEvenAsANegative(t *testing.T) {
	t.Parallel()
	content := report(7, 400)
	sent := faxed(t, dataSheet(t, content, page.A4))[0]
	for i := range sent.Pix {
		sent.Pix[i] ^= 0xFF
	}
	path := pagetest.SaveFax(t, sent)
	pagetest.Run(t, "tiff2pdf", "-o", path+".pdf", path)
	checkGives(t, content, path+".pdf")
}

func TestTheSmallCodeOnAnIssuedPageIsRead(t *testing.T) {
	t.Parallel()
	pack, err := forms.LoadPack(os.DirFS("../../assets/packs/airport"))
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range []string{"bomb-threat", "elt-analysis"} { // portrait and landscape
		form := pack.Forms[slices.IndexFunc(pack.Forms, func(f *forms.Form) bool { return f.ID == id })]
		pages, err := page.Record(form, nil, heading, page.A4)
		if err != nil {
			t.Fatal(err)
		}
		sent := pagetest.FaxPage(t, pagetest.Save(t, "page.tif", func(w io.Writer) error { return pages.WriteTIFF(w, page.Standard) }))
		result, err := readFiles(t, pagetest.SavePNG(t, pagetest.Speckle(pagetest.Refaxed(sent, 1.5), 0.005, seeded(8))))
		if err != nil || !reflect.DeepEqual(result, &Result{Codes: []string{pageCode}}) {
			t.Errorf("%s: read %+v, %v", id, result, err)
		}
	}
}

// The fixture has its first part struck out, so that the sum for spares is pinned too. Never make it again.
func TestAFaxOfFormat1StillReads(t *testing.T) {
	t.Parallel()
	checkGives(t, []byte(fixtureText()), "testdata/format-1.tif")
}

func fixtureText() string {
	text := "往馬尼拉的航班上有炸彈。"
	for i := range 130 {
		text += fmt.Sprint(" ", i*i*i)
	}
	return text
}
