package page

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode"

	"watchbook/forms"
	"watchbook/forms/internal/pagetest"
)

// read is the text of each page as poppler gives it, on one line.
func read(t *testing.T, pages *Pages) []string {
	t.Helper()
	text := pagetest.Run(t, "pdftotext", "-raw", pagetest.Save(t, "pages.pdf", pages.WritePDF), "-")
	texts := strings.Split(text, "\f")
	texts = texts[:len(texts)-1]
	if len(texts) != pages.Count() {
		t.Fatalf("poppler found %d pages, want %d", len(texts), pages.Count())
	}
	for i := range texts {
		texts[i] = strings.Join(strings.Fields(texts[i]), " ")
	}
	return texts
}

func says(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in: %s", want, text)
		}
	}
}

func only(text string, keep func(rune) bool) string {
	return string(slices.DeleteFunc([]rune(text), func(r rune) bool { return !keep(r) }))
}

func skipWithoutFonts(t *testing.T, pages *Pages) {
	t.Helper()
	if len(pages.Warnings()) > 0 {
		t.Skip("no font for this script; on Debian install fonts-noto-core and fonts-noto-cjk")
	}
}

func TestQpdfFindsNoFault(t *testing.T) {
	t.Parallel()
	all := standDown(t).with("flight", "𨋢 (قنبلة) \\ 💣\x00").record(issued(), A4)
	for _, s := range filledForms(t) {
		all = Join(all, s.record(issued(), A4), s.blank(Letter))
	}
	says(t, pagetest.Run(t, "qpdf", "--check", pagetest.Save(t, "all.pdf", all.WritePDF)), "No syntax or stream encoding errors")
}

func TestPopplerGivesBackEveryAnswer(t *testing.T) {
	t.Parallel()
	for _, s := range filledForms(t) {
		text := strings.Join(read(t, s.record(issued(), A4)), " ")
		for key, answers := range s.answers {
			if _, _, part := key.Split(); part != forms.SignaturePart {
				says(t, text, strings.Split(s.form.FieldAt(key).Read(answers[0]).Shown, ", ")...)
			}
		}
	}
}

func TestPopplerGivesBackEveryScript(t *testing.T) {
	t.Parallel()
	for script, typed := range map[string]string{
		"Latin":     `Zoë's "café" (50°) \ Việt e` + "\u0301 – £5",
		"Cyrillic":  "В самолёте бомба Ελλάδα",
		"Chinese":   "飞机上有炸弹，不要起飞。",
		"Cantonese": "個炸彈喺𨋢入面",
		"Korean":    "비행기에 폭탄이 있다",
		"Arabic":    "هناك قنبلة في الطائرة لا تقلع",
		"Hebrew":    "יש פצצה במטוס",
		"Thai":      "มีระเบิดอยู่บนเครื่องบิน",
		"Hindi":     "विमान में बम है क्षत्रिय",
		"emoji":     "bomb 💣 here 😀",
	} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			pages := bombThreat(t).with("message", typed).record(issued(), A4)
			skipWithoutFonts(t, pages)
			// Only this mode of poppler's puts right-to-left text back in the order typed.
			text := pagetest.Run(t, "pdftotext", "-layout", pagetest.Save(t, "page.pdf", pages.WritePDF), "-")
			says(t, strings.Join(strings.Fields(text), " "), typed)
		})
	}
}

func TestACharacterWithNoFontIsSpeltOutWithAWarning(t *testing.T) {
	t.Parallel()
	pages := bombThreat(t).with("message", "a\U000EFFFDb\x00c\x1bd\te").record(issued(), A4)
	says(t, read(t, pages)[0], "a[U+EFFFD]b[U+0000]c[U+001B]d e")
	if warnings := Join(pages, pages).Warnings(); len(warnings) != 3 || !strings.Contains(warnings[2], "[U+EFFFD]") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestAHundredHanCharactersInANarrowCellAllPrintInOrder(t *testing.T) {
	t.Parallel()
	var han []rune
	for i := range rune(100) {
		han = append(han, '一'+i*7)
	}
	pages := eltAnalysis(t).with("reports.r0.remarks", string(han)).record(issued(), A4)
	skipWithoutFonts(t, pages)
	if got := only(strings.Join(read(t, pages), ""), func(r rune) bool { return unicode.Is(unicode.Han, r) }); got != string(han) {
		t.Errorf("got  %s\nwant %s", got, string(han))
	}
}

// longAnswer is in Cyrillic, so that it can be told from the rest of the page.
func longAnswer() string {
	var text []rune
	for i := 0; len(text) < 10000; i++ {
		for j := range 2 + i%9 {
			text = append(text, 'а'+rune((i*i+j*5)%32))
		}
		text = append(text, ' ')
	}
	return string(text) + strings.Repeat("Щука", 75)
}

func TestLongAnswersPrintWholeInsideTheMargins(t *testing.T) {
	t.Parallel()
	long, cyrillic := longAnswer(), func(r rune) bool { return unicode.Is(unicode.Cyrillic, r) }
	for _, c := range []struct {
		form       sample
		key, again string
	}{
		{bombThreat(t), "message", "Exact words of the threat (continued)"},
		{bombThreat(t), "caller_age", "(continued)"},
		{bombThreat(t), "voice", "(continued)"},
		{bombThreat(t), "completed_by.name", "Name (continued)"},
		{eltAnalysis(t), "reports.r1.remarks", "Call sign"},
		{siteSheet(t), "sites.atwood.comments", "Checked by"},
	} {
		t.Run(c.key, func(t *testing.T) {
			t.Parallel()
			pages := c.form.with(c.key, long).record(issued(), Letter)
			checkFaxReady(t, pages)
			texts := read(t, pages)
			if only(strings.Join(texts, ""), cyrillic) != only(long, cyrillic) {
				t.Error("the answer did not come back whole and in order")
			}
			first := slices.IndexFunc(texts, func(text string) bool { return strings.ContainsFunc(text, cyrillic) })
			says(t, texts[first+1], c.again)
		})
	}
}

func TestEveryPageSaysWhatItIs(t *testing.T) {
	t.Parallel()
	h := issued()
	h.Amended, h.Exercise, h.Void, h.Incomplete, h.VoidReason, h.Handling = true, true, true, true, "Wrong zone", "FOR OFFICIAL USE ONLY"
	texts := read(t, siteSheet(t).record(h, A4))
	for i, text := range texts {
		says(t, text, "Harbour Airport Control Tower", "Site status sheet", "BT-7K3M-9QXA", "2-K7QF", "140632Z MAR 26", "ring 555-0100",
			fmt.Sprintf("Page %d of %d", i+1, len(texts)), "AMENDED", "EXERCISE", "VOID", "INCOMPLETE", "FOR OFFICIAL USE ONLY")
	}
	says(t, texts[0], "Reason: Wrong zone", "Fax to Airport Operations Control Centre; Airport Police")
}

func TestADraftSaysThatItIsNotIssued(t *testing.T) {
	t.Parallel()
	says(t, read(t, standDown(t).record(Heading{Draft: true}, A4))[0], "DRAFT", "not issued", "Organisation: Stand-down", "ring Page 1 of 1")
}

func TestAUTCTimeTakesTheUTCDate(t *testing.T) {
	t.Parallel()
	h, s := issued(), eltAnalysis(t)
	h.Zone = time.FixedZone("PST", -8*3600)
	h.IssuedAt = time.Date(2025, time.December, 31, 17, 30, 0, 0, h.Zone)
	s.answers["reports.r0.first_time"] = []forms.Answer{s.form.FieldAt("reports.r0.first_time").Stamp(h.IssuedAt)}
	says(t, read(t, s.record(h, A4))[0], "Time of issue 010130Z JAN 26", "XYZ120 010130Z JAN 26")
	says(t, read(t, standDown(t).record(h, A4))[0], "Time of issue 31 Dec 2025 17:30")
}

func TestADisputePrintsEveryValueWithWhoAndWhen(t *testing.T) {
	t.Parallel()
	threat := bombThreat(t).also("where", "Under seat 12A", "Tower assistant").also("target", "facility", "Tower assistant").also("who", "", "Watch manager")
	says(t, strings.Join(read(t, threat.record(issued(), A4)), " "),
		"DISPUTED: 2 answers (1) In the rear cargo hold, inside a suitcase by Duty technologist, at 14 Mar 2026 14:23",
		"(2) Under seat 12A by Tower assistant, at 14 Mar 2026 14:24", "(1) Aircraft", "(2) Airport facility", "(2) [cleared] by Watch manager")

	sites := siteSheet(t).also("sites.atwood.status", "down", "Field engineer")
	says(t, read(t, sites.record(issued(), A4))[0], "Atwood DISPUTED",
		"(1) Wide Area Trunking – by Duty technologist, at 140623Z MAR 26", "(2) Down – by Field engineer, at 140624Z MAR 26")
}

func TestAValueThatCannotBeReadPrintsAsTyped(t *testing.T) {
	t.Parallel()
	s := bombThreat(t).with("received_at", "after lunch", "target", "the fuel farm", "manner", "not known")
	says(t, read(t, s.record(issued(), A4))[0], "after lunch", "the fuel farm", "Emotional not known")
}

func TestASiteThatNobodyCheckedSaysSoOnlyOnARecord(t *testing.T) {
	t.Parallel()
	for want, pages := range map[int]*Pages{1: siteSheet(t).record(issued(), A4), 0: siteSheet(t).blank(A4)} {
		if got := strings.Count(strings.Join(read(t, pages), " "), "Not checked"); got != want {
			t.Errorf("%d sites are not checked, want %d", got, want)
		}
	}
}

func TestASectionThatDoesNotApplyIsOnlyOnTheBlank(t *testing.T) {
	t.Parallel()
	letter := open(t, "bomb-threat").with("medium", "letter")
	if text := read(t, letter.record(issued(), A4))[0]; strings.Contains(text, "Rasping") {
		t.Errorf("a letter has a voice: %s", text)
	}
	says(t, read(t, letter.blank(A4))[0], "Rasping")
}

func TestJoinedDocumentsKeepTheirOwnNumbers(t *testing.T) {
	t.Parallel()
	texts := read(t, Join(standDown(t).record(issued(), A4), nil, siteSheet(t).record(issued(), A4)))
	for i, want := range []string{"Page 1 of 1", "Page 1 of 2", "Page 2 of 2"} {
		says(t, texts[i], want)
	}
}

func TestGoroutinesAllWriteTheSameBytes(t *testing.T) {
	t.Parallel()
	s := standDown(t).with("flight", "Việt قنبلة 炸彈")
	files := make([]bytes.Buffer, 3)
	var all sync.WaitGroup
	for i := range files {
		all.Go(func() {
			pages, err := Record(s.form, s.answers, issued(), A4)
			if err != nil || pages.WritePDF(&files[i]) != nil || pages.WriteTIFF(&files[i], Standard) != nil {
				t.Errorf("goroutine %d failed: %v", i, err)
			}
		})
	}
	all.Wait()
	for i := range files {
		if !bytes.Equal(files[i].Bytes(), files[0].Bytes()) {
			t.Errorf("goroutine %d wrote other bytes", i)
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	t.Parallel()
	s := standDown(t)
	_, noForm := Blank(nil, Heading{}, A4)
	_, noPaper := Blank(s.form, Heading{}, Paper(9))
	_, hugeCode := Blank(s.form, Heading{Code: strings.Repeat("A", 1000)}, A4)
	for name, err := range map[string]error{
		"no form": noForm, "unknown paper": noPaper, "huge code": hugeCode,
		"empty PDF": Join().WritePDF(io.Discard), "empty TIFF": Join().WriteTIFF(io.Discard, Fine),
		"unknown resolution": s.blank(A4).WriteTIFF(io.Discard, Resolution(9)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if s.blank(A4).Preview(1) != nil {
		t.Error("there is a preview of a page that does not exist")
	}
}
