package typeset

import (
	"slices"
	"strings"
	"testing"
)

var body = Style{Size: 10}

// seen is a line's characters as they stand from left to right.
func seen(line Line) string {
	var text []rune
	for _, run := range line.Runs {
		characters := []rune(run.Text)
		if run.RightToLeft {
			slices.Reverse(characters)
		}
		text = append(text, characters...)
	}
	return string(text)
}

// withoutSystemFonts counts the times that they are asked for.
func withoutSystemFonts(t *testing.T) *int {
	installed, asked := systemFonts, new(int)
	systemFonts = func() []systemFont { *asked++; return nil }
	t.Cleanup(func() { systemFonts = installed })
	return asked
}

func TestSystemFontsAreSoughtOnlyForWhatTheBuiltInFontLacks(t *testing.T) {
	asked := withoutSystemFonts(t)
	var s Setter
	s.Wrap("Zoë 22°18' – бомба قنبلة פצצה e\u0301 \x00\u200b", body, 30)
	if *asked != 0 {
		t.Errorf("asked %d times", *asked)
	}
	if got := seen(s.Line("a💣𨋢b", body)); got != "a[U+1F4A3][U+282E2]b" || *asked == 0 {
		t.Errorf("got %q after asking %d times", got, *asked)
	}
	if want := []rune{0, '💣', '𨋢'}; !slices.Equal(s.Spelt(), want) {
		t.Errorf("spelt %q, want %q", s.Spelt(), want)
	}
}

// Capitals stand for Hebrew letters, as in Unicode's own examples.
func TestMixedDirectionsStandInReadingOrder(t *testing.T) {
	hebrew := func(text string) string {
		return strings.Map(func(r rune) rune {
			if r >= 'A' && r <= 'Z' {
				return 'א' + r - 'A'
			}
			return r
		}, text)
	}
	for typed, want := range map[string]string{
		"ABC DEF.":            ".FED CBA",
		"he said ABC DEF.":    "he said FED CBA.",
		"he said AB 42 CD ok": "he said DC 42 BA ok",
		"AB gate 42 CD":       "DC gate 42 BA",
		"AB 14:30, 5% CD":     "DC 5% ,14:30 BA",
		"AB xy (z) CD":        "DC xy (z) BA",
		"ab CD (EF) gh":       "ab )FE( DC gh",
		"ab \u202ecd":         "ab \u202ecd",
	} {
		if got := seen(new(Setter).Line(hebrew(typed), body)); got != hebrew(want) {
			t.Errorf("%s: got %q, want %q", typed, got, hebrew(want))
		}
	}
}

func TestARightToLeftParagraphStartsOnItsFirstLine(t *testing.T) {
	lines := new(Setter).Wrap("אבגדה וזחטי", body, 12)
	if len(lines) != 2 || lines[0].Runs[0].Text != "אבגדה" || !lines[1].RightToLeft {
		t.Errorf("got %+v", lines)
	}
}

func TestArabicLettersJoinAndBracketsMirror(t *testing.T) {
	shapes := func(text string) []Glyph {
		line := new(Setter).Line(text, body)
		return line.Glyphs(line.Runs[0])
	}
	alone := shapes("ب")[0].Outline
	if slices.ContainsFunc(shapes("ببب"), func(g Glyph) bool { return g.Outline == alone }) {
		t.Error("a letter inside a word has its isolated shape")
	}
	if leftmost := shapes("ب(")[0].Outline; leftmost.Max != shapes(")")[0].Outline.Max {
		t.Error("an opening bracket is not mirrored")
	}
}

func TestLinesBreakAtWordsAndCutOnlyWhatCannotFit(t *testing.T) {
	var s Setter
	width := s.Width("mmmmm", body)
	var got []string
	for _, line := range s.Wrap("mm mm mmm\r\n\nmmmmmmm m", body, width) {
		got = append(got, seen(line))
	}
	if want := []string{"mm mm", "mmm", "", "mmmmm", "mm m"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnAccentStaysWithItsLetter(t *testing.T) {
	lines := new(Setter).Wrap("x\u0301x\u0301", body, 0)
	if len(lines) != 2 || seen(lines[1]) != "x\u0301" {
		t.Errorf("got %+v", lines)
	}
}
