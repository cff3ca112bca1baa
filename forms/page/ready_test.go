package page

import (
	"bytes"
	"image"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/pagetest"
)

type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

// checkFaxReady holds every mark to the margins, and to the least size of type and of rule.
func checkFaxReady(t reporter, pages *Pages) {
	t.Helper()
	for i, page := range pages.pages {
		inside := func(what string, x, y float64) {
			if !(x >= 15 && y >= 15 && x <= page.Width-15 && y <= page.Height-15) {
				t.Fatalf("page %d: %q reaches %.2f, %.2f", i+1, what, x, y)
			}
		}
		for _, r := range append(page.Rules[:len(page.Rules):len(page.Rules)], page.Tiles...) {
			inside("a rule", r.X, r.Y)
			inside("a rule", r.X+r.Width, r.Y+r.Height)
			if min(r.Width, r.Height) < 0.3 {
				t.Fatalf("page %d: the rule %v is too thin", i+1, r)
			}
		}
		for _, s := range page.Strokes {
			for _, p := range s.Points {
				inside("a stroke", p.X, p.Y)
			}
			if s.Width < 0.3 {
				t.Fatalf("page %d: a stroke is %v mm wide", i+1, s.Width)
			}
		}
		for _, text := range page.Text {
			inside(text.Line.Runs[0].Text, text.At.X, text.At.Y-text.Line.Ascent)
			inside(text.Line.Runs[0].Text, text.At.X+text.Line.Width, text.At.Y+text.Line.Descent)
			if text.Line.Style.Size < 8 {
				t.Fatalf("page %d: %q is %v pt", i+1, text.Line.Runs[0].Text, text.Line.Style.Size)
			}
		}
	}
}

func TestEveryFormIsFaxReady(t *testing.T) {
	t.Parallel()
	for _, paper := range []Paper{A4, Letter} {
		for _, s := range filledForms(t) {
			checkFaxReady(t, s.record(issued(), paper))
		}
		for _, form := range allForms(t) {
			checkFaxReady(t, open(t, form.ID).blank(paper))
			checkFaxReady(t, open(t, form.ID).record(Heading{Draft: true}, paper))
		}
	}
}

func TestPopplerPutsNoInkInTheMargins(t *testing.T) {
	t.Parallel()
	h := issued()
	h.Organisation, h.Exercise = "Jetty Radio", true // a J overhangs to the left
	path := pagetest.Save(t, "page.pdf", bombThreat(t).record(h, A4).WritePDF)
	const header, width, height, margin = "P5\n1050 1485\n255\n", 1050, 1485, 75 // five dots to the millimetre
	picture := pagetest.Run(t, "pdftoppm", "-gray", "-scale-to-x", "1050", "-scale-to-y", "1485", path)
	dots, isPGM := bytes.CutPrefix([]byte(picture), []byte(header))
	if !isPGM || !bytes.Contains(dots, []byte{0}) {
		t.Fatalf("poppler drew no page: %q", picture[:len(header)])
	}
	body := image.Rect(0, 0, width, height).Inset(margin)
	for i, shade := range dots {
		if at := image.Pt(i%width, i/width); shade < 0x80 && !at.In(body) {
			t.Fatalf("ink at %v", at)
		}
	}
}

func TestAnswersAreTenPointOrMore(t *testing.T) {
	t.Parallel()
	for _, s := range filledForms(t) {
		for key := range s.answers {
			s.with(string(key), "Ж")
		}
		var found []layout.Lettering
		for _, page := range s.record(issued(), Letter).pages {
			for _, text := range page.Text {
				if strings.Contains(text.Line.Runs[0].Text, "Ж") {
					found = append(found, text)
				}
			}
		}
		if len(found) < len(s.answers)*9/10 { // some share a line
			t.Errorf("%s: found %d of %d answers", s.form.ID, len(found), len(s.answers))
		}
		for _, text := range found {
			if text.Line.Style.Size < 10 {
				t.Errorf("%s: %q is %v pt", s.form.ID, text.Line.Runs[0].Text, text.Line.Style.Size)
			}
		}
	}
}

func TestOrdinaryFormsKeepToTheirPages(t *testing.T) {
	t.Parallel()
	marked := issued()
	marked.Amended, marked.Exercise, marked.Incomplete = true, true, true
	for _, paper := range []Paper{A4, Letter} {
		for name, c := range map[string]struct {
			pages *Pages
			want  int
		}{
			"bomb threat":        {bombThreat(t).record(marked, paper), 1},
			"blank bomb threat":  {bombThreat(t).blank(paper), 1},
			"ELT analysis":       {eltAnalysis(t).record(marked, paper), 2},
			"blank ELT analysis": {eltAnalysis(t).blank(paper), 1},
			"stand-down":         {standDown(t).record(marked, paper), 1},
			"zone 1":             {siteSheet(t).record(marked, paper), 2},
		} {
			if c.pages.Count() != c.want {
				t.Errorf("%s on paper %d: %d pages, want %d", name, paper, c.pages.Count(), c.want)
			}
		}
	}
}

func TestAHugeHeadingIsGivenWholeOnce(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("Щука плывёт ", 60)
	h := Heading{
		Organisation: long, CallBack: long, Reference: long, Revision: long, Incident: long, IssuedBy: long, Handling: long,
		Void: true, VoidReason: long, Recipients: []string{long}, Code: code,
	}
	pages := eltAnalysis(t).record(h, Letter)
	checkFaxReady(t, pages)
	text := strings.Join(read(t, pages), " ")
	says(t, text, "Incident, in full", "XYZ122")
	if got := strings.Count(text, "плывёт"); got < 9*60 {
		t.Errorf("only %d words of the heading were printed", got)
	}
}

func TestAnyTextInAnyFieldGivesAPage(t *testing.T) {
	t.Parallel()
	awkward := []rune("aW1 ()\\\n\r\t\x00\x7f\u00ad\u0301\u0489\u200b\u200d\u200f\u202e\u2066\ufe0f\ufeff\ufff9\uffffשبّ٣็्क炸𨋢💣\U0010FFFF")
	text := rapid.OneOf(rapid.StringOf(rapid.SampledFrom(awkward)), rapid.Just("\xff\xc0"), rapid.Just("a"+strings.Repeat("\u0301", 99)))
	s := standDown(t)
	keys := []forms.Key{"unit", "stood_down_at", "checked_by.name", "checked_by.signature"}
	var last *Pages
	rapid.Check(t, func(t *rapid.T) {
		h, answers := issued(), forms.Answers{}
		h.Incident, h.IssuedBy = text.Draw(t, "incident"), text.Draw(t, "by")
		for _, key := range keys {
			answers[key] = []forms.Answer{{Text: text.Draw(t, string(key))}}
		}
		pages, err := Record(s.form, answers, h, Letter)
		if err != nil {
			t.Fatalf("%v", err)
		}
		checkFaxReady(t, pages)
		if last == nil || last.Count() < 12 {
			last = Join(last, pages)
		}
	})
	if err := last.WriteTIFF(io.Discard, Standard); err != nil {
		t.Error(err)
	}
	says(t, pagetest.Run(t, "qpdf", "--check", pagetest.Save(t, "any.pdf", last.WritePDF)), "No syntax or stream encoding errors")
}
