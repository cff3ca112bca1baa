package scan

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"watchbook/forms/internal/pagetest"
	"watchbook/forms/page"
)

const pageCode = "WB1:BT-7K3M-9QXA:2-K7QF:MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43UOV3H"

var heading = page.Heading{
	Organisation: "Harbour Airport Control Tower", CallBack: "555-0100", Reference: "BT-7K3M-9QXA", Revision: "2-K7QF",
	Incident: "Threat to flight XY123", IssuedAt: time.Date(2026, time.March, 14, 6, 32, 0, 0, time.UTC), IssuedBy: "Duty supervisor", Code: pageCode,
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// report is Chinese text and then bytes that do not compress, as a signature does not.
func report(seed, noise int) []byte {
	content, random := []byte(strings.Repeat("往馬尼拉的航班上有炸彈，你們有一個小時疏散所有乘客。𨋢", 20)), seeded(seed)
	for range noise {
		content = append(content, byte(random.Uint32()))
	}
	return content
}

func dataSheet(t testing.TB, content []byte, paper page.Paper) *page.Pages {
	t.Helper()
	pages, err := page.DataSheet(content, heading, paper)
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

// ghostscript prints pages on one of its devices, and returns the path of the result.
func ghostscript(t testing.TB, pages *page.Pages, options ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	pagetest.Run(t, "gs", append(append([]string{"-q", "-o", out}, options...), pagetest.Save(t, "sheet.pdf", pages.WritePDF))...)
	return out
}

// faxed is each page as Ghostscript sends it at standard resolution.
func faxed(t testing.TB, pages *page.Pages) []*image.Gray {
	t.Helper()
	path := ghostscript(t, pages, "-sDEVICE=tiffg3", "-r204x98")
	var pictures []*image.Gray
	for i := range pages.Count() {
		pictures = append(pictures, pagetest.FaxPageAt(t, path, i))
	}
	return pictures
}

func readFiles(t testing.TB, paths ...string) (*Result, error) {
	t.Helper()
	var files []io.Reader
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, bytes.NewReader(data))
	}
	return Read(files...)
}

func checkGives(t testing.TB, content []byte, paths ...string) {
	t.Helper()
	result, err := readFiles(t, paths...)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Contents) != 1 || !bytes.Equal(result.Contents[0], content) || fmt.Sprint(result.Codes) != "["+pageCode+"]" ||
		len(result.Incomplete)+len(result.Warnings) > 0 {
		t.Errorf("read %d contents, want the one printed; codes %q, %v %q", len(result.Contents), result.Codes, result.Incomplete, result.Warnings)
	}
}
