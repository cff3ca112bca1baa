package app_test

import (
	"bytes"
	"image"
	"image/png"
	"testing"

	"watchbook/app"
	"watchbook/forms/page"
)

// logoOfBlock is a black block of a width, and a tenth as high as the picture, on white.
func logoOfBlock(t *testing.T, width int) *bytes.Buffer {
	picture := image.NewGray(image.Rect(0, 0, 100, 100))
	for i := range picture.Pix {
		if x, y := i%100, i/100; x < 5 || x >= 5+width || y/10 != 4 {
			picture.Pix[i] = 0xFF
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return &file
}

// logoDots counts a record's black dots as a fax has them.
func (s *coreStation) logoDots(id app.RecordID) (black int) {
	s.t.Helper()
	pages, err := s.Pages(s.record(id), nil, page.Letter)
	s.must(err)
	preview := pages.Preview(0)
	for y := range preview.Bounds().Dy() / 8 {
		for x := range preview.Bounds().Dx() {
			if shade, _, _, _ := preview.At(x, y).RGBA(); shade == 0 {
				black++
			}
		}
	}
	return black
}

func TestTheLogoReachesTheTeamAndAnIssuedRevisionKeepsItsOwn(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	incident := ann.open("ics")
	before, draft := ann.form(incident, "ics-213"), ann.form(incident, "ics-214")
	ann.issue(before)
	plain, plainDraft := ann.logoDots(before), ann.logoDots(draft)

	ann.must(ann.SetLogo(logoOfBlock(t, 30)))
	under := ann.form(incident, "ics-205a")
	ann.issue(under)
	issued := ann.logoDots(under)
	// The whole block shows, at 30 by 10 mm, only if it covers no other ink.
	const block = 30 * 10 * 8 * 8
	if added := ann.logoDots(draft) - plainDraft; added < block*95/100 || added > block*105/100 || issued < block {
		t.Errorf("the logo added %d dots to a draft, and the revision has %d", added, issued)
	}

	ann.must(ann.SetLogo(logoOfBlock(t, 10)))
	ben.meet(ann)
	ben.must(ben.Flush())
	coreWant(t, "the new logo at Ben's", ben.Logo().Bounds().Dx(), 80)
	coreWant(t, "a revision from before any logo", ben.logoDots(before), plain)
	coreWant(t, "a revision from under the first", ben.logoDots(under), issued)
	ben.must(ben.SetLogo(nil))
	coreWant(t, "a draft with the logo taken away", ben.logoDots(draft), plainDraft)
}
