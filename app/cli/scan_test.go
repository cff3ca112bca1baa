package cli_test

import (
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// scanFax has Ghostscript make a standard fax of a PDF, and gives each page as a worn picture.
func scanFax(d *sendDesk, pdf string) (pages []string) {
	if _, err := exec.LookPath("gs"); err != nil {
		d.t.Skip("gs is not installed: it is in Debian's ghostscript")
	}
	if output, err := exec.Command("gs", "-q", "-dSAFER", "-sDEVICE=pngmono", "-r204x98", "-o", d.path("fax-%d.png"), pdf).CombinedOutput(); err != nil {
		d.t.Fatalf("gs: %v: %s", err, output)
	}
	pages, err := filepath.Glob(d.path("fax-*.png"))
	d.check(err)
	random := rand.New(rand.NewPCG(5, 3))
	for i, path := range pages {
		file, err := os.Open(path)
		d.check(err)
		page, err := png.Decode(file)
		d.check(err)
		d.check(file.Close())
		file, err = os.Create(path)
		d.check(err)
		d.check(png.Encode(file, scanWorn(page, 1.5+180*float64(i%2), random)))
		d.check(file.Close())
	}
	return pages
}

// scanWorn turns a page whose dots are not square, and gives one dot in 200 the other colour.
func scanWorn(page image.Image, degrees float64, random *rand.Rand) *image.Gray {
	const aspect = 204.0 / 98
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	out := image.NewGray(page.Bounds())
	midX, midY := float64(out.Rect.Dx())/2, float64(out.Rect.Dy())/2
	for i := range out.Pix {
		dx, dy := float64(i%out.Stride)+0.5-midX, (float64(i/out.Stride)+0.5-midY)*aspect
		from := image.Pt(int(midX+dx*cos-dy*sin), int(midY+(dx*sin+dy*cos)/aspect))
		red, _, _, _ := page.At(from.X, from.Y).RGBA()
		if white := red > 0 || !from.In(out.Rect); white != (random.IntN(200) == 0) {
			out.Pix[i] = 0xFF
		}
	}
	return out
}

func TestScanGivesBackAChineseReportFromAWornFax(t *testing.T) {
	t.Parallel()
	tower, stranger := newSendDesk(t), newSendDesk(t)
	const message = "我喺三號客運大樓嘅𨋢入面放咗炸彈，今晚八點會爆。💣\nDo not call back."
	tower.issue("bomb-threat", "bomb-threat", "message="+message, "where=三號客運大樓", "who=陳大文", "accent=廣東話", "voice=loud,deep", "caller_sex=male", "ended_at=-2")
	tower.run("record", "print", tower.record, "-o", tower.path("report.pdf"), "--data-sheet")
	pages := scanFax(tower, tower.path("report.pdf"))
	slices.Reverse(pages)
	id, said, err := stranger.try(append([]string{"scan"}, pages...)...)
	if err != nil || id != tower.record || !strings.Contains(said, "UNVERIFIED") {
		t.Fatalf("scan gave %q: %v: %s", id, err, said)
	}
	var sent, read struct {
		Form, Reference string
		Values, Times   map[string]any
		Revisions       []any
	}
	tower.check(json.Unmarshal([]byte(tower.run("--json", "record", "show", id)), &sent))
	tower.check(json.Unmarshal([]byte(stranger.run("--json", "record", "show", id)), &read))
	if !reflect.DeepEqual(sent, read) || fmt.Sprint(read.Values["message"]) != message {
		t.Errorf("sent %v\nread %v", sent, read)
	}
}
