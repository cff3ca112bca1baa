package page

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"watchbook/forms/internal/pagetest"
	"watchbook/forms/internal/sheet"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestZbarReadsEveryCodeOfADataSheet(t *testing.T) {
	t.Parallel()
	pages, err := DataSheet(noise(2600), issued(), Letter)
	if err != nil || pages.Count() != 1 {
		t.Fatalf("want one page: %v", err)
	}
	checkFaxReady(t, pages)
	says(t, read(t, pages)[0], "Data sheet", "BT-7K3M-9QXA", "Any 8 of the 9 parts", "Part 9 of 9", "555-0100", "Page 1 of 1")
	received := pagetest.SavePNG(t, pagetest.Printed(pagetest.FaxPage(t, saveTIFF(t, pages, Standard))))
	var parts []sheet.Part
	for text := range strings.SplitSeq(pagetest.Run(t, "zbarimg", "--quiet", "--raw", "--nodbus", received), "\n") {
		if part, err := sheet.Parse(text); err == nil {
			parts = append(parts, part)
		}
	}
	if len(parts) != 9 {
		t.Fatalf("zbar read %d parts", len(parts))
	}
	if content, err := sheet.Join(parts); err != nil || !bytes.Equal(content, noise(2600)) {
		t.Errorf("the content differs: %v", err)
	}
}

func TestATallHeadingLeavesFewerCodesOnEveryPage(t *testing.T) {
	t.Parallel()
	h := issued()
	h.Incident, h.Organisation = strings.Repeat("A very long title. ", 500), strings.Repeat("W", 500)
	h.Exercise, h.Amended, h.Handling = true, true, "FOR OFFICIAL USE ONLY"
	pages, err := DataSheet(noise(2600), h, Letter)
	if err != nil || pages.Count() != 2 {
		t.Fatalf("want two pages: %v", err)
	}
	checkFaxReady(t, pages)
	if text := printed(pages.pages[1]); !strings.Contains(text, "Part 7 of 9") || strings.Contains(text, "Part 6 of 9") {
		t.Errorf("page 2 says: %s", text)
	}
}

func TestContentPastTheLimitIsRefused(t *testing.T) {
	t.Parallel()
	if _, err := DataSheet(noise(30000), issued(), A4); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "26400") {
		t.Errorf("got %v", err)
	}
}
