package forms_test

import (
	"encoding/json"
	"fmt"
	"image"
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"watchbook/forms"
)

// sheet is a built-in form being filled in.
type sheet struct {
	*forms.Form
	t       *testing.T
	answers forms.Answers
	rows    int
}

func sheetOf(t *testing.T, pack, form string) *sheet {
	loaded, err := forms.LoadPack(os.DirFS("../assets/packs/" + pack))
	if err != nil {
		t.Fatal(err)
	}
	return &sheet{Form: loaded.Form(form), t: t, answers: forms.Answers{}}
}

func (s *sheet) take(gather func(*forms.Inputs) error) error {
	inputs := s.NewInputs(s.answers, func() forms.RowID { s.rows++; return forms.RowID(fmt.Sprintf("+%03d", s.rows)) })
	if err := gather(inputs); err != nil {
		return err
	}
	for _, input := range inputs.List {
		s.answers[input.Key] = []forms.Answer{s.FieldAt(input.Key).Interpret(input.Text, time.Date(2026, 3, 2, 10, 0, 0, 0, time.UTC))}
	}
	return nil
}

func (s *sheet) tryFile(file string) error {
	return s.take(func(in *forms.Inputs) error { return in.ReadJSON(strings.NewReader(file)) })
}

func (s *sheet) file(file string) *sheet {
	s.t.Helper()
	if err := s.tryFile(file); err != nil {
		s.t.Fatal(err)
	}
	return s
}

func (s *sheet) exported() string {
	text, _ := json.Marshal(s.Values(s.answers))
	return string(text)
}

func (s *sheet) gaps() string {
	var all []string
	for _, gap := range s.Gaps(s.answers) {
		all = append(all, fmt.Sprintf("%s: %.24s", gap.Key, gap.Cause))
	}
	return strings.Join(all, "; ")
}

func (s *sheet) want(what, got, wanted string) {
	s.t.Helper()
	if got != wanted {
		s.t.Errorf("%s:\n got %s\nwant %s", what, got, wanted)
	}
}

func TestAFileOfValuesReadsAlikeHoweverItWasSaved(t *testing.T) {
	const clean = `{"caller_age":"40","completed_by":{"name":"陳 💣"},"message":"One\nTwo","target":"Airport Facility","voice":["LOUD","a lisp, slight"]}`
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, file := range map[string]string{
		"clean": clean, "marked": "\ufeff" + clean + "\r\n\x1a", "UTF-16": string(wide), "UTF-16 with no mark": string(wide[2:]),
		"loose": `{"Caller Age": 40, "completed_by": "陳 💣", "MESSAGE": "One\r\nTwo", "target": "Airport Facility", "voice": ["LOUD", "a lisp, slight"], "why": null}`,
	} {
		s := sheetOf(t, "airport", "bomb-threat").file(file)
		s.want(name, s.exported(), clean)
		s.want(name, s.PlainText(s.answers),
			"Exact words of the threat:\n  One\n  Two\nThreat is against: Airport facility\nRough age: 40\nVoice: Loud, a lisp, slight\nCompleted by: 陳 💣")
	}
}

func TestABadFileOfValuesIsRefusedWithItsCause(t *testing.T) {
	s := sheetOf(t, "radio", "site-status")
	for file, cause := range map[string]string{
		``:                            "empty",
		"{\n\"zone\": \"1\",\n}":      "line 3",
		`{"zone": "1"} {"zone": "2"}`: "line 1",
		`[]`:                          "must be an object",
		`{"colour": "red"}`:           `no field "colour"`,
		`{"zone": "1", "Zone": "2"}`:  "given twice",
		`{"zone": {"id": 1}}`:         "zone takes text",
		`{"sites": "all up"}`:         "sites is a table",
		`{"sites": ["Tok"]}`:          "sites, row 1",
		`{"sites": [{"site": "Tok", "state": "down"}]}`:  `no field "state"`,
		`{"sites": [{"status": "down"}]}`:                "needs its site",
		`{"sites": [{"site": "Tok"}, {"site": " TOK"}]}`: "row 2",
		`{"completed_by": {"rank": "1"}}`:                `no field "rank"`,
		"{\"purpose\": \"caf\xe9\"}":                     "save it as UTF-8",
		strings.Repeat(" ", forms.MaxValuesSize+1):       "limit of 4 MiB",
		strings.Repeat("[", 100_000):                     "not valid JSON",
	} {
		if err := s.tryFile(file); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.60q: got the error %v, want one with %q", file, err, cause)
		}
	}
}

func TestAnArrayReplacesATableButLeavesOtherNamedRows(t *testing.T) {
	s := sheetOf(t, "airport", "epirb-to-mrcc").file(`{"reports": [{"callsign": "A", "remarks": "weak"}, {"callsign": "B"}]}`)
	s.want("replaced", s.file(`{"reports": [{"callsign": "C", "first_time": "-5"}]}`).exported(), `{"reports":[{"callsign":"C","first_time":"020955Z MAR 26"}]}`)

	s = sheetOf(t, "radio", "site-status").file(`{"sites": [{"site": "tok", "status": "Down"}]}`).file(`{"sites": [{"site": "Eagle", "status": "unknown"}, {}]}`)
	const both = `{"sites":[{"site":"Tok","status":"Down"},{"site":"Eagle","status":"unknown"}]}`
	s.want("merged", s.exported(), both)
	s.want("read back", sheetOf(t, "radio", "site-status").file(both).exported(), both)
}

func TestCellsAreNamedByRowNumberOrName(t *testing.T) {
	s := sheetOf(t, "radio", "site-status").file(`{"zone": 2}`)
	for name, wanted := range map[string]string{
		"sites.1.status": "sites.beaver-creek.status", "Sites.Anchor River.Status": "sites.anchor-river.status", "sites.27.site": "sites.+001.site",
		"completed_by": "completed_by.name", "completed_by.signature": "completed_by.signature",
		"sites.29.site": "the table sites has 26 rows: use 27 to add one", "sites.Eagle.status": `the table sites has no row "Eagle"`,
		"zone.x": `the form site-status has no field "zone.x"`,
	} {
		key, err := s.NewInputs(s.answers, func() forms.RowID { return "+001" }).Key(name)
		if err != nil {
			key = forms.Key(err.Error())
		}
		s.want(name, string(key), wanted)
	}
	if forms.NamedRowID("St. Paul") == forms.NamedRowID("St Paul") || forms.NamedRowID(" st  PAUL") != forms.NamedRowID("St Paul") {
		t.Error("rows are told apart by punctuation, and not by case or spacing")
	}
}

func TestGapsNameWhatIsMissingUnreadableOrDisputed(t *testing.T) {
	s := sheetOf(t, "airport", "stand-down")
	s.want("blank", s.gaps(), "unit: not answered; incident_kind: not answered; stood_down_at: not answered; prepared_at: not answered; completed_by.name: not answered; checked_by.name: not answered")
	s.file(`{"unit": "Tower", "incident_kind": "not known", "stood_down_at": "N/K", "prepared_at": "now", "completed_by": "Ann", "checked_by": "Ben"}`)
	s.want("not known is an answer", s.gaps(), "")
	s.file(`{"checked_by": " ann", "unit": "  "}`).answers["flight"] = []forms.Answer{{Text: "A"}, {Text: "B"}}
	s.want("one person twice", s.gaps(), "unit: not answered; flight: in conflict; checked_by.name: must be another person t")

	s = sheetOf(t, "airport", "elt-analysis").file(`{"completed_by": "Ann"}`)
	s.want("an empty table", s.gaps(), "reports: not answered")
	s.file(`{"reports": [{"first_altitude": "350"}]}`)
	if gaps := s.Unreadable(s.answers); len(s.Gaps(s.answers)) != 2 || len(gaps) != 1 || gaps[0].Label != "Reports, row 1, First level" {
		t.Errorf("gaps: %s", s.gaps())
	}
	s.want("kept as typed", s.exported(), `{"completed_by":{"name":"Ann"},"reports":[{"first_altitude":"350"}]}`)
}

func TestASectionFollowsItsAnswerButNeverHidesWhatWasTyped(t *testing.T) {
	for file, wanted := range map[string]bool{
		`{}`: true, `{"medium": "Telephone"}`: true, `{"medium": "not known"}`: true,
		`{"medium": "letter"}`: false, `{"medium": "a note on a seat"}`: false, `{"medium": "letter", "accent": "French"}`: true,
	} {
		s := sheetOf(t, "airport", "bomb-threat").file(file)
		if got := s.Shows(&s.Sections[3], s.answers); got != wanted || s.Sections[3].Title != "The call" {
			t.Errorf("%s: shown is %v", file, got)
		}
	}
	s := sheetOf(t, "airport", "bomb-threat")
	if !s.Shows(&s.Sections[3], forms.Answers{"medium": {{Text: "letter"}, {Text: "telephone"}}}) {
		t.Error("a disputed answer hides the section")
	}
}

func TestASignatureKeepsOnlyPointsOnThePad(t *testing.T) {
	signature := forms.Signature{{image.Pt(0, 0), image.Pt(600, 200)}, {image.Pt(5, 6)}}
	if got := forms.ParseSignature(signature.String() + ";601,0 -1,5 x;;").String(); got != "0,0 600,200;5,6" {
		t.Errorf("got %s", got)
	}
}

func FuzzReadJSON(f *testing.F) {
	f.Add(`{"zone": 1, "sites": [{"site": "Tok", "status": "down", "checked_at": "-5"}], "completed_by": {"name": "A"}}`)
	f.Add(`{"sites.1.status": null, "sites": null, "completed_by.signature": "1,1"}`)
	pack, err := forms.LoadPack(os.DirFS("../assets/packs/radio"))
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, file string) {
		if s := (&sheet{Form: pack.Form("site-status"), t: t, answers: forms.Answers{}}); s.tryFile(file) == nil {
			_, _, _ = s.gaps(), s.PlainText(s.answers), s.exported()
		}
	})
}
