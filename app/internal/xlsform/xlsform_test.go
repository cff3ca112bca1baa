package xlsform

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"watchbook/forms"
	"watchbook/forms/tabular"
)

// workbook makes one of text that has "# name" before each sheet, and | between cells.
func workbook(t testing.TB, text string) *bytes.Buffer {
	tables := []tabular.Table{{Name: "first"}}
	for line := range strings.SplitSeq(text, "\n") {
		if name, starts := strings.CutPrefix(line, "# "); starts {
			tables = append(tables, tabular.Table{Name: name})
		} else {
			tables[len(tables)-1].Rows = append(tables[len(tables)-1].Rows, tabular.Texts(strings.Split(line, "|")...))
		}
	}
	var file bytes.Buffer
	if err := tabular.WriteXLSX(&file, tables...); err != nil {
		t.Skip(err)
	}
	return &file
}

func sample(t testing.TB) string {
	text, err := os.ReadFile("testdata/bird-strike.txt")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func convert(t *testing.T, text, language string) (*Result, *forms.Form) {
	t.Helper()
	result, err := Convert(workbook(t, text), "folder/My survey.xlsx", language)
	if err != nil {
		t.Fatal(err)
	}
	pack, err := result.Files.Load()
	if err != nil {
		t.Fatal(err)
	}
	return result, pack.Forms[0]
}

func answers(given string) forms.Answers {
	all := forms.Answers{}
	for pair := range strings.SplitSeq(given, ";") {
		key, text, _ := strings.Cut(pair, "=")
		all[forms.Key(key)] = []forms.Answer{{Text: strings.ReplaceAll(text, ",", "\n")}}
	}
	return all
}

func TestTheSampleIsCarriedOverAndTheRestListed(t *testing.T) {
	result, form := convert(t, sample(t), "")
	var fields, notes []string
	for _, field := range form.Fields() {
		fields = append(fields, field.ID+":"+string(field.Kind))
	}
	for _, note := range result.Unsupported {
		notes = append(notes, note.String())
	}
	if got := strings.Join(fields, " "); got != "reporter:text day:date at:clock reported:time place:position birds:number mass:number damage:choice "+
		"parts:ticks detail:long-text tag:text remains:table completed_by:sign-off" {
		t.Errorf("the fields are %s", got)
	}
	if want := []string{
		`survey, row 2: the type start is not supported, so "start" is left out`,
		`survey, row 6: constraint ". <= today()" is not supported (it uses today), so the answer is not checked against it`,
		`survey, row 12: it has no label in English (en), so the one in Français (fr) is used`,
		`survey, row 13: appearance "minimal" is not supported, and has no effect`,
		`survey, row 18: the type image is not supported, so "photo" is left out`,
		`survey, row 19: the type barcode is not supported, so the answer is typed, as text`,
		`survey, row 20: the type calculate is not supported, so "total" is left out`,
		`survey, row 24: relevant is not supported inside a repeat, so this is asked in every row, and may be left blank`,
		`settings, row 2: instance_name "concat('a')" is not supported, and has no effect`,
	}; !slices.Equal(notes, want) {
		t.Errorf("the notes are\n%s", strings.Join(notes, "\n"))
	}
	if form.ID != "bird_strike" || form.Sections[0].Note != "Report each strike." || form.Field("reporter").Hint != "Name, post" || len(form.Field("remains").Columns) != 3 {
		t.Errorf("the form is %+v", form)
	}
	for given, want := range map[string]string{
		"reporter=A;birds=2;damage=no":                                "[]",
		"birds=0;damage=yes":                                          "[Reported by: not answered Birds struck: From 1 to 500 Parts damaged: not answered]",
		"reporter=A;birds=2;damage=yes;parts=wing,engine-1":           "[Engine damage: not answered]",
		"reporter=A;birds=2;damage=no;remains.a.count=-1;day=someday": `[Date: "someday" is not a date: type it as 2026-12-25 or 25 Dec 2026 Remains, row 1, Count: check that the answer is above 0]`,
	} {
		if got := fmt.Sprint(form.Gaps(answers(given))); got != want {
			t.Errorf("%s gave %s", given, got)
		}
	}
}

func TestALanguageIsChosenByNameOrCode(t *testing.T) {
	for _, language := range []string{"fr", "français", "Français (fr)"} {
		if _, form := convert(t, sample(t), language); form.Field("reporter").Label != "Signalé par" || form.Field("damage").Choices[0].Label != "Oui" {
			t.Errorf("%s gave %+v", language, form.Field("damage"))
		}
	}
	if _, err := Convert(workbook(t, sample(t)), "", "de"); err == nil || !strings.Contains(err.Error(), "it has Français (fr), English (en)") {
		t.Errorf("got %v", err)
	}
}

const ruleSurvey = `# choices
list name|name|label
l|1|One
l|2|Two
l|-99|Refused
# Survey
Type|Name|Label|Relevant
integer|n|N
integer|m|M
text|s|S
select one l|one|One
select_multiple l or_other|many|Many
text|then|Then|`

func TestRelevantMeansWhatItDoesInXPath(t *testing.T) {
	for _, c := range [][3]string{ // the rule, answers that meet it, and answers that do not
		{"${n} > 5", "n=6", "n=5"},
		{"5 >= ${n}", "n=5", "s=x"},
		{"${n}!=5", "s=x", "n=5"},
		{"${n} < ${m}", "n=1;m=2", "n=1"},
		{"${n} != ${m}", "n=3;m=2", "n=2;m=2"},
		{"${s} = ‘a b’", "s=a b", "s=a"},
		{"${s} != ''", "s=a", "n=1"},
		{"${one} = -99", "one=Refused", "one=1"},
		{"${one} >= 2", "one=2", "one=1"},
		{"${one} != '1'", "n=1", "one=One"},
		{"${many} = '1'", "many=1", "many=1,2"},
		{`selected(${many}, "other")`, "many=1,a kite", "many=1"},
		{"count-selected(${many}) < 2", "n=1", "many=1,2"},
		{"string-length(${s}) = 2", "s=陳文", "s=abc"},
		{`regex(${s}, '^\d{3}$')`, "s=007", "s=07"},
		{"${n} = 1 or ${n} = 2 and ${m} = 3", "n=1", "n=2"},
		{"(${n} = 1 or ${n} = 2) and not(selected(${many}, '2'))", "n=2;many=1", "n=1;many=1,2"},
	} {
		result, form := convert(t, ruleSurvey+c[0], "")
		when := form.Sections[1].When
		if len(result.Unsupported) > 0 || !form.Holds(when, answers(c[1])) || form.Holds(when, answers(c[2])) {
			t.Errorf("%s became: %s %v", c[0], form.Say(when), result.Unsupported)
		}
	}
	for _, rule := range []string{"${n} + 1 > 2", "${nobody} = 1", "${one} = '3'", "${s} > 'a'", "${n} >", ". = 1", strings.Repeat("(", 500), "regex(${s}, '(?=a)')"} {
		if result, form := convert(t, ruleSurvey+rule, ""); len(result.Unsupported) != 1 || result.Unsupported[0].Row != 7 || len(form.Sections) != 2 {
			t.Errorf("%.40s gave %v", rule, result.Unsupported)
		}
	}
}

func TestWhatIsNoXLSFormIsRefused(t *testing.T) {
	const head = "# survey\ntype|name\n"
	for text, cause := range map[string]string{
		"# sheet1\na|b":                                `no sheet called "survey"`,
		head + "begin group|g\ntext|a":                 "row 2: this group or repeat has no end",
		head + "end_group":                             "row 2: end_group ends nothing",
		head + "image|a":                               "no question",
		head + strings.Repeat("text|a\n", 1001):        "limit of 1000 rows",
		head + strings.Repeat("begin_repeat|a\n", 100): "row 10: groups are nested more than 8",
	} {
		if _, err := Convert(workbook(t, text), "", ""); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func mustBeUsable(t *testing.T, text string) {
	if _, err := Convert(workbook(t, text), "", ""); err != nil && strings.Contains(err.Error(), "usable pack") {
		t.Fatal(err)
	}
}

func FuzzSurvey(f *testing.F) {
	f.Add(sample(f))
	f.Add("# survey\ntype|name|label\ntext|_a.b|null\nnote||- a: \"b\" \\ 'c' #d\nbegin repeat\ntext\nend repeat")
	f.Fuzz(mustBeUsable)
}

func FuzzRule(f *testing.F) {
	f.Add("(${n} = 1 or ${n} >= ${m}) and not(selected(${many}, '2')) or regex(${s}, 'a') and string-length(${s}) != 2")
	f.Fuzz(func(t *testing.T, rule string) {
		mustBeUsable(t, ruleSurvey+rule)
		mustBeUsable(t, strings.Replace(ruleSurvey, "Relevant", "constraint", 1)+rule)
	})
}
