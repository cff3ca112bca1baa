package words

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func has(text, search string) bool { return !slices.Contains(Find(text, Parse(search)), -1) }

func TestWhatASearchFinds(t *testing.T) {
	const text = "José rang from 555-0100 about CPA 123 (B-HNR) on 07L: 三號閘口有炸彈. Smithson's bag, มีระเบิด"
	for _, search := range []string{"JOSE", "josé bag", "smith", "5550100", "555-0100", "0100", "cpa123", "ＣＰＡ", "B-HNR", "bhnr", "07l", "炸彈", "閘口有", "彈", "ระเบิด"} {
		if !has(text, search) {
			t.Errorf("%s is not found", search)
		}
	}
	for _, search := range []string{"jo", "mith", "12", "cpa124", "07R", "彈炸", "閘炸", "jose case"} {
		if has(text, search) {
			t.Errorf("%s is found", search)
		}
	}
}

func TestAnExcerptShowsTheWord(t *testing.T) {
	text := strings.Repeat("前", 200) + "炸彈\n" + strings.Repeat("後", 200)
	if got, want := Excerpt(text, Find(text, Parse("炸彈"))[0]), "…"+strings.Repeat("前", 30)+"炸彈 "+strings.Repeat("後", 57)+"…"; got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzATextFindsItself(f *testing.F) {
	f.Add("José 555-0100 三號 ㎡ \xff o'neil")
	f.Fuzz(func(t *testing.T, text string) {
		for _, at := range Find(text, Parse(text)) {
			if at < 0 || !utf8.ValidString(Excerpt(text, at)) {
				t.Fatal("a word of the text is not found in it")
			}
		}
	})
}
