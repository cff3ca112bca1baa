package page

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"regexp"
	"strings"
	"testing"

	"watchbook/forms/internal/pagetest"
)

func saveTIFF(t *testing.T, pages *Pages, r Resolution) string {
	t.Helper()
	return pagetest.Save(t, "pages.tif", func(w io.Writer) error { return pages.WriteTIFF(w, r) })
}

func TestLibtiffReadsProfileS(t *testing.T) {
	t.Parallel()
	pages := Join(bombThreat(t).record(issued(), A4), eltAnalysis(t).record(issued(), A4), standDown(t).blank(Letter))
	for _, c := range []struct {
		resolution Resolution
		perInch    int
		lines      []int
	}{{Fine, 196, []int{2292, 2292, 2292, 2156}}, {Standard, 98, []int{1146, 1146, 1146, 1078}}} {
		report := pagetest.Run(t, "tiffinfo", "-D", saveTIFF(t, pages, c.resolution))
		directories := strings.Split(report, "TIFF Directory at offset")[1:]
		if len(directories) != len(c.lines) || !strings.HasPrefix(directories[0], " 0x8 ") {
			t.Fatalf("want %d pages, the first at offset 8:\n%s", len(c.lines), report)
		}
		for i, directory := range directories {
			for _, want := range []string{
				"Subfile Type: multi-page document (2 = 0x2)", fmt.Sprintf("Image Width: 1728 Image Length: %d\n", c.lines[i]),
				fmt.Sprintf("Resolution: 204, %d pixels/inch", c.perInch), "Bits/Sample: 1", "Compression Scheme: CCITT Group 3",
				"Photometric Interpretation: min-is-white", "FillOrder: lsb-to-msb", "Samples/Pixel: 1",
				fmt.Sprintf("Rows/Strip: %d\n", c.lines[i]), fmt.Sprintf("Page Number: %d-4", i), "Group 3 Options: (0 = 0x0)",
			} {
				if !strings.Contains(directory, want) {
					t.Errorf("page %d lacks %q:%s", i+1, want, directory)
				}
			}
		}
	}
}

func TestThePreviewIsTheFaxImageUpright(t *testing.T) {
	t.Parallel()
	for _, s := range []sample{standDown(t), eltAnalysis(t)} {
		pages := s.record(issued(), A4)
		sent, preview := pagetest.FaxPage(t, saveTIFF(t, pages, Fine)), pages.Preview(0).(*image.Gray)
		want := image.Pt(1728, 2385)
		if s.form.Landscape {
			want = image.Pt(2385, 1728)
		}
		if preview.Rect.Size() != want {
			t.Fatalf("%s: the preview is %v, want %v", s.form.ID, preview.Rect.Size(), want)
		}
		for y := 0; y < 2385; y += 3 {
			line := make([]byte, 1728)
			for x := range line {
				if s.form.Landscape {
					line[x] = preview.GrayAt(2384-y, x).Y
				} else {
					line[x] = preview.GrayAt(x, y).Y
				}
			}
			if !bytes.Equal(line, sent.Pix[y*2292/2385*sent.Stride:][:1728]) {
				t.Fatalf("%s: line %d of the preview is not what libtiff decodes", s.form.ID, y)
			}
		}
	}
}

func TestTheCodeReadsAtStandardResolutionEvenSkewed(t *testing.T) {
	t.Parallel()
	for name, pages := range map[string]*Pages{
		"portrait": bombThreat(t).record(issued(), A4), "landscape": eltAnalysis(t).record(issued(), Letter),
	} {
		sent := pagetest.FaxPage(t, saveTIFF(t, pages, Standard))
		top := sent.SubImage(image.Rect(0, 0, 1728, 250)).(*image.Gray) // the code is here either way up
		for _, degrees := range []float64{0, 1.5, -1.5} {
			received := pagetest.SavePNG(t, pagetest.Printed(pagetest.Refaxed(top, degrees)))
			if got := pagetest.Run(t, "zbarimg", "--quiet", "--raw", "--nodbus", received); got != code+"\n" {
				t.Errorf("%s, skewed %v°: read %q", name, degrees, got)
			}
		}
	}
}

var word = regexp.MustCompile(`[\pL\d]+`)

func TestTesseractReadsTheAnswersAtStandardResolution(t *testing.T) {
	t.Parallel()
	for _, paper := range []Paper{A4, Letter} {
		s := bombThreat(t)
		received := pagetest.Printed(pagetest.FaxPage(t, saveTIFF(t, s.record(issued(), paper), Standard)))
		seen := map[string]int{}
		for _, w := range word.FindAllString(pagetest.Run(t, "tesseract", pagetest.SavePNG(t, received), "-", "--dpi", "200"), -1) {
			seen[w]++
		}
		delete(s.answers, "completed_by.signature")
		var total int
		var missed []string
		for key, answers := range s.answers {
			for _, w := range word.FindAllString(s.form.FieldAt(key).Read(answers[0]).Shown, -1) {
				total++
				if seen[w]--; seen[w] < 0 {
					missed = append(missed, w)
				}
			}
		}
		t.Logf("paper %d: read %d of %d words, missing %q", paper, total-len(missed), total, missed)
		if total < 100 || len(missed)*100 > total*2 {
			t.Errorf("paper %d: under 98%% of the words were read", paper)
		}
	}
}
