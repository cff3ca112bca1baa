package forms_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"watchbook/assets"
	"watchbook/forms"
	"watchbook/forms/page"
)

// packOfTheManual is the worked example, as the manual prints it.
func packOfTheManual(t testing.TB) forms.PackFiles {
	manual, err := os.ReadFile("../docs/packs.md")
	if err != nil {
		t.Fatal(err)
	}
	files := forms.PackFiles{}
	for _, m := range regexp.MustCompile("(?s)`runway/(\\S+)`\\s+```yaml\r?\n(.*?)```").FindAllStringSubmatch(string(manual), -1) {
		files[m[1]] = m[2]
	}
	return files
}

const (
	packReport    = "forms/incursion-report.yaml"
	packProcedure = "procedures/incursion.yaml"
)

func packOf(form string) forms.PackFiles {
	return forms.PackFiles{"pack.yaml": "{format: 1, id: p, title: P}", "forms/f.yaml": form}
}

func packForm(t *testing.T, fields string) *forms.Form {
	t.Helper()
	pack, err := packOf("id: f\ntitle: F\nsections:\n- fields: [" + fields + "]").Load()
	if err != nil {
		t.Fatal(err)
	}
	return pack.Forms[0]
}

func TestEachFaultInAPackHasItsFileLineAndRemedy(t *testing.T) {
	for _, c := range [][4]string{
		{packReport, "label: Runway, hint", "lable: Runway, hint", `:9: "lable" is not a key here: did you mean "label"?`},
		{packReport, `"Closest distance, in metres"`, "Closest distance, in metres", `:20: "in metres" is not a key: put "quotes" round text that holds a comma`},
		{packReport, "title: What happened", "title: First: what happened", `:7: mapping value is not allowed in this context: line it up`},
		{packReport, "        kind: choice", "\tkind: choice", `:13: this line holds a tab: indent with spaces`},
		{packReport, "id: incursion", "id:\u00a0incursion", `:1: this line holds a no-break space`},
		{packReport, "kind: choice", "kind: chioce", `:13: "chioce" is not known here: did you mean "choice"?`},
		{packReport, "kind: choice", "kind: text", `:16: a field of the kind text has no choices: add kind: choice`},
		{packReport, "other: true", "other: maybe", `:14: other cannot be "maybe": write true or false`},
		{packReport, "is: [vehicle]", "is: [vehicles]", `:23: intruder has no choice with the id "vehicles": did you mean "vehicle"?`},
		{packReport, "send_to: [safety]", "send_to: safety", `:5: send_to takes a list: write [one, two]`},
		{packReport, "{id: account, ", "{id: Runway, ", `:21: the id "Runway" is used twice: rename one`},
		{packReport, "{id: account, label: Account, ", "{id: account, ", `:21: label is missing: add it`},
		{packReport, "lines: 5", "lines: 5000000", `:21: that is more writing room than a page has: use 1 to 60 lines`},
		{packReport, "code: RI", "code: R/I", `:3: the code "R/I" will not do: use up to 8`},
		{packReport, "code: RI", "code: RI\ncode: RJ", `:4: mapping key "code" already defined`},
		{packProcedure, "code: RWY", "code: rw y", `:4: the code "rw y" will not do`},
		{packProcedure, "zone: utc", "continues_as: [nothing]", `:5: there is no procedure "nothing"`},
		{packProcedure, "{post: safety}", "{post: saftey}", `:21: there is no post "saftey": add it under posts in pack.yaml`},
		{packProcedure, "first: [opened]", "first: [runway]", `:31: runway must be of the kind time`},
		{"pack.yaml", "format: 1", "format: 2", `:1: this program reads packs of format 1, not 2: use a newer Watchbook`},
	} {
		files := packOfTheManual(t)
		files[c[0]] = strings.Replace(files[c[0]], c[1], c[2], 1)
		if _, err := files.Load(); err == nil || !strings.HasPrefix(err.Error(), c[0]+c[3]) {
			t.Errorf("%s gave %v", c[2], err)
		}
	}
}

func TestTheManualNamesEveryKey(t *testing.T) {
	manual, err := os.ReadFile("../docs/packs.md")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[reflect.Type]bool{}
	var visit func(reflect.Type)
	visit = func(of reflect.Type) {
		for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
			of = of.Elem()
		}
		if of.Kind() != reflect.Struct || seen[of] {
			return
		}
		seen[of] = true
		for field := range of.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "-" && !regexp.MustCompile("[`{ ]"+key+"[`:]").Match(manual) {
				t.Errorf("docs/packs.md does not name %s's key %s", of.Name(), key)
			}
			visit(field.Type)
		}
	}
	visit(reflect.TypeFor[forms.Pack]())
}

func TestTextInAPackIsKeptAsWritten(t *testing.T) {
	form := packForm(t, "{id: 07, label: 1.10, hint: 0430}, &c {id: c, label: No, kind: choice, choices: [{id: yes, label: 0x10}]}, {<<: *c, id: d}")
	if f := form.Fields(); f[0].ID != "07" || f[0].Label != "1.10" || f[0].Hint != "0430" || f[2].ID != "d" || f[2].Label != "No" || f[2].Choices[0].Label != "0x10" {
		t.Errorf("got %+v", form.Sections)
	}
}

func TestAPackPastItsLimitsIsRefused(t *testing.T) {
	laughs := "id: f\ntitle: F\nsections:\n- fields:\n  - &a0 {id: a, label: A}\n"
	for i := 1; i < 9; i++ {
		laughs += fmt.Sprintf("  - &a%d {columns: [%s]}\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for form, want := range map[string]string{
		strings.Repeat("key: value\n", 200): "more keys or values",
		laughs:                              "more than 50000 values",
		"sections: " + strings.Repeat("[", 100_000):   "nested more than 24",
		"sections:\n" + strings.Repeat("- ", 100_000): "nested more than 24",
		"sections: [{when: &a {not: *a}}]":            "nested more than 24",
		strings.Repeat("#", 300<<10):                  "limit of 256 KiB",
		"title: Caf\xe9":                              "save it as UTF-8",
	} {
		_, err := forms.LoadPack(fstest.MapFS{"pack.yaml": {Data: []byte(packOf("")["pack.yaml"])}, "forms/f.yaml": {Data: []byte(form)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %.300v", want, err)
		}
	}
}

func packZip(t testing.TB, members map[string]string) *bytes.Buffer {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, text := range members {
		w, _ := archive.Create(name)
		fmt.Fprint(w, text)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestAZipIsReadAsFileManagersMakeIt(t *testing.T) {
	want := packOfTheManual(t)
	members := map[string]string{"__MACOSX/runway/._pack.yaml": "\x00\x05", "runway/.DS_Store": "", "runway/notes.txt": "", "runway/forms/.#f.yaml": ""}
	for name, text := range want {
		members[`runway\`+name] = "\ufeff" + text
	}
	if got, err := forms.ReadPackZip(packZip(t, members)); !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got.Names(), err)
	}
	for name, cause := range map[string]string{"runway/report.yaml": "move it into forms", "runway/forms/f.yaml.txt": "ends in .yaml", "other/pack.yaml": "2 packs"} {
		more := maps.Clone(members)
		more[name] = ""
		if _, err := forms.ReadPackZip(packZip(t, more)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestAStoredPackOfTheFirstFormatOpensWhole(t *testing.T) {
	stored, err := os.ReadFile("testdata/pack-1.json")
	if err != nil {
		t.Fatal(err)
	}
	pack, err := forms.DecodePack(stored)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := pack.Files.Load(); err != nil || !reflect.DeepEqual(again, pack) || len(pack.Procedures[0].Lists[0].Rows) != 4 {
		t.Errorf("it is not what its own source gives: %v", err)
	}
	for change, cause := range map[[2]string]string{{`"format":1`, `"format":2`}: "newer Watchbook", {`"pack.yaml"`, `"../pack.yaml"`}: "damaged"} {
		if _, err := forms.DecodePack(bytes.Replace(stored, []byte(change[0]), []byte(change[1]), 1)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gave %v", change[1], err)
		}
	}
}

func TestAnAnswerThatBreaksItsRuleIsKeptAndFlagged(t *testing.T) {
	form := packForm(t, `{id: n, label: N, kind: number, whole: true, must: {at_least: 1, below: 10}, says: 1 to 9},
    {id: from, label: From, kind: date}, {id: to, label: To, kind: date, must: {minus: from, at_least: 0}, says: too early},
    {id: code, label: Code, must: {any: [{matches: "^[A-Z]{4}$"}, {equals: none}]}}`)
	for given, want := range map[string]string{
		"n=9;from=2026-12-21;to=21 Dec 2026;code=VHHH": "[]",
		"n=not known;to=2026-01-01;code=None":          "[]",
		"n=10;from=2026-12-21;to=2026-12-20":           "[N: 1 to 9 To: too early]",
		"n=1.5;code=VHH":                               "[N: type a whole number, like 12 Code: the form does not allow this answer: check it]",
	} {
		answers := forms.Answers{}
		for pair := range strings.SplitSeq(given, ";") {
			key, text, _ := strings.Cut(pair, "=")
			answers[forms.Key(key)] = []forms.Answer{{Text: text}}
		}
		if got := fmt.Sprint(form.Gaps(answers)); got != want {
			t.Errorf("%s gave %s", given, got)
		}
	}
}

// Whatever passes the check must also be stored, checked and printed.
func FuzzPackFile(f *testing.F) {
	files := packOfTheManual(f)
	f.Add(files[packReport], false)
	f.Add(files[packProcedure], true)
	ics, _ := forms.ReadPackFolder(assets.Packs()[2])
	f.Add(ics["forms/ics-214.yaml"], false)
	f.Add("id: f\ntitle: >-\n  F\nsections: [{fields: [&a {id: a, label: !!str A}, {<<: *a, id: b}]}]", false)
	f.Fuzz(func(t *testing.T, text string, procedure bool) {
		changed := maps.Clone(files)
		if changed[map[bool]string{false: packReport, true: packProcedure}[procedure]] = text; !procedure {
			delete(changed, packProcedure)
		}
		pack, err := changed.Load()
		if err != nil {
			return
		}
		stored, err := pack.Encode()
		if err == nil {
			pack, err = forms.DecodePack(stored)
		}
		if err == nil && !procedure {
			pack.Forms[0].Gaps(nil)
			_, err = page.Blank(pack.Forms[0], page.Heading{Zone: time.UTC}, page.A4)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzPackZip(f *testing.F) {
	f.Add(packZip(f, map[string]string{"p/pack.yaml": "id: p", "p/forms/../../f.yaml": "", "p/forms/f.yml": "id: f"}).Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		files, _ := forms.ReadPackZip(bytes.NewReader(data))
		for name := range files {
			if name != "pack.yaml" && !regexp.MustCompile(`^(forms|procedures)/[^/\\.][^/\\]*$`).MatchString(name) {
				t.Fatalf("%q could lead out of a folder", name)
			}
		}
	})
}
