package directory

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"watchbook/forms"
)

var posts = []forms.Post{{ID: "apron", Name: "Apron Control"}, {ID: "mrcc", Name: "MRCC"}, {ID: "c-os", Name: "C(OS)"}}

// lines gives a list as text, to compare whole.
func lines(l *List, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	var all []string
	for _, e := range l.Entries {
		line := e.Name
		for _, column := range []Column{Name, Direct, Phone, HolderPhone, Fax, Email, Zone} {
			if text, ok := e.Cells[column]; ok {
				line += fmt.Sprintf(" | %s=%s", column, text)
			}
		}
		all = append(all, line)
	}
	for _, fault := range l.Faults {
		all = append(all, "fault: "+fault.String())
	}
	return strings.Join(all, "\n")
}

func contacts(text string) string { return lines(ReadContacts(strings.NewReader(text), "", posts)) }

func fixture(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

const clean = `Apron Control | name=José Müller | phone=020 555 0101 | holder_phone=+1 202 555 0102 | fax=555-0103 | email=apron@example.org
MRCC | name=Chan Tai-man | phone=555-0110 ext 12 | holder_phone=05550111 | fax=555-0112 | email=mrcc@example.org
Safety manager | name=O'Neil, Zoë | phone=555-0120 or 555-0121 | fax=555-0122 | email=safety@example.org
Airport Fire Contingent | name=Ann Lee | phone=(202) 555-0130`

// The workbooks were saved by openpyxl and by Gnumeric, and hold two of the numbers as formatted numbers.
func TestEachSavingOfTheSampleReadsAsTheCleanOne(t *testing.T) {
	for _, name := range []string{"contacts.csv", "messy.csv", "openpyxl.xlsx", "gnumeric.xlsx", "contacts.vcf"} {
		if got := contacts(fixture(t, name)); got != clean {
			t.Errorf("%s gave\n%s", name, got)
		}
	}
}

func TestWhatIsPassedOverIsSaid(t *testing.T) {
	l, err := ReadContacts(strings.NewReader(fixture(t, "messy.csv")), "", posts)
	want := []Remark{{0, `these columns are not read: "No.", "Remarks"`}, {5, `"AIRSIDE" has no number or address, and is not read`}}
	if err != nil || !slices.Equal(l.Notes, want) || l.Text.Encoding != "windows-1252" {
		t.Errorf("got %+v, %v", l, err)
	}
}

func TestContacts(t *testing.T) {
	for name, c := range map[string][2]string{
		"Chinese headers":       {"職位,姓名,辦公室電話,傳真\n消防,陳大文,555 0100,555 0101", "消防 | name=陳大文 | phone=555 0100 | fax=555 0101"},
		"a post's id":           {"Role,Tel\nc (os),555-0100\napron,555-0101", "C(OS) | phone=555-0100\nApron Control | phone=555-0101"},
		"one role in two":       {"Agency,Role,Phone\nPolice,Duty officer,555-0100\nMRCC,Duty officer,555-0101", "Police, Duty officer | phone=555-0100\nMRCC | phone=555-0101"},
		"names alone":           {"Name,Phone\nMRCC,555-0100", "MRCC | phone=555-0100"},
		"Outlook":               {"Title,First Name,Last Name,Job Title,Business Phone,Business Fax,E-mail Type\nMs,Ann,Lee,MRCC,555-0100,555-0101,SMTP", "MRCC | name=Ann Lee | phone=555-0100 | fax=555-0101"},
		"two numbers":           {"Post,Phone 1,Phone 2,Ext\nA,\"555-0100, 555-0101\",555-0102,7", "A | phone=555-0100 ext 7 or 555-0101 or 555-0102"},
		"a comma before ext":    {"Post,Phone\nA,\"555-0100, ext 4\"", "A | phone=555-0100, ext 4"},
		"through a data frame":  {"Post,Phone\nA,5550100.0", "A | phone=5550100"},
		"copied from a phone":   {"Post,Phone\nA,\u202a+1 202\u00a0555 0100\u202c", "A | phone=+1 202 555 0100"},
		"a remark in a number":  {"Post,Phone\nA,555-0100 (24 h)", "A | phone=555-0100 (24 h)"},
		"named addresses":       {"Post,Email\nA,Ann Lee <a@example.org>; b@example.org", "A | email=a@example.org or b@example.org"},
		"the same row twice":    {"Post,Phone\nA,555-0100\na,555-0100", "A | phone=555-0100"},
		"a card with only name": {"BEGIN:VCARD\nFN:MRCC\nTEL:555-0100\nEND:VCARD", "MRCC | phone=555-0100"},
	} {
		if got := contacts(c[0]); got != c[1] {
			t.Errorf("%s gave\n%s", name, got)
		}
	}
}

func TestARowThatCannotBeReadIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"Post,Phone\n\nA,8.52291E+10":                                              "line 3: a spreadsheet has turned a number into 8.52291E+10",
		"Post,Phone\nA,-3911":                                                      "line 2: a spreadsheet has turned",
		"Post,Phone\nA,#NAME?":                                                     "line 2: #NAME? is a spreadsheet's error",
		"Post,Phone\nA,ask Bob":                                                    `line 2: "ask Bob" is not a telephone number`,
		"Post,Phone\nA,555-0100\n,555-0101":                                        "line 3: it names no post",
		"Post,Phone\nA,555-0100\nA,555-0101":                                       `line 3: "A" is also on line 2`,
		"Post,Name,Phone\nA,Lee, Ann,555-0100":                                     "line 2: it has more cells than the header",
		"Post,Name,Phone\nA,???,555-0100":                                          `line 2: "???" has lost its letters`,
		"Post,Email\nA,ann at example.org":                                         `line 2: "ann at example.org" is not an e-mail address`,
		"Post,Phone\n\x1b[32mA,555-0100":                                           "line 2: \"\\x1b[32mA\" holds a control character",
		"BEGIN:VCARD\nFN:A\nTEL:555-0100\n":                                        "line 1: this card has no END:VCARD",
		"BEGIN:VCARD\nFN:A\nTEL 5550100\nEND:VCARD":                                `line 3: "TEL 5550100" is not part of a card`,
		"BEGIN:VCARD\nFN:A\n" + strings.Repeat("TEL:555-0100\n", 20) + "END:VCARD": "line 13: it has more than 10 values for phone",
		"MRCC,555-0100":                                                            "error: no row names its columns",
		"Post,Phone":                                                               "error: it has nothing to import",
		"Post,Phone\n" + strings.Repeat("A,555-0100\n", MaxEntries+1):              "error: it has more than the limit of 2000",
	} {
		if got := contacts(text); !strings.Contains(got, want) {
			t.Errorf("%.60q gave %.200s", text, got)
		}
	}
}

func TestSites(t *testing.T) {
	const want = "Tai Mo Shan | zone=1\nCañon Ridge | zone=1\nBeacon Hill | zone=2\nLantau, North | zone=3"
	for text, want := range map[string]string{
		fixture(t, "sites.csv"): want,
		"Radio sites\nSite ID;ZONE No.;Site name\n7;Zone 1;Tai Mo Shan\n8;０１;Cañon Ridge\n9;2,0;Beacon Hill\n10;3.00E+00;Lantau, North\n;7;Total": want,
		"Name,Region\nA,North":  "A | zone=North",
		"Site,Zone\nA,1\nB,":    "A | zone=1\nfault: line 3: \"B\" has no zone: give each row its own",
		"Site,Zone\nA,1\na,2\n": "A | zone=1\nfault: line 3: \"a\" is also on line 2, and the two differ: keep one, or give the two sites different names",
	} {
		if got := lines(ReadSites(strings.NewReader(text), "")); got != want {
			t.Errorf("%q gave\n%s", text, got)
		}
	}
}

func FuzzLists(f *testing.F) {
	for _, name := range []string{"contacts.csv", "messy.csv", "contacts.vcf", "sites.csv"} {
		f.Add([]byte(fixture(f, name)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		people, _ := ReadContacts(bytes.NewReader(data), "", posts)
		sites, _ := ReadSites(bytes.NewReader(data), "")
		for _, l := range []*List{people, sites} {
			for i := 0; l != nil && i < len(l.Entries); i++ {
				e := l.Entries[i]
				for _, text := range e.Cells {
					// What an import saves is trimmed, so anything else would count as a change each time.
					if text == "" || e.Name == "" || text != strings.TrimSpace(text) || strings.ContainsAny(e.Name+text, "\r\n\x1b") {
						t.Fatalf("line %d gave %+q", e.Line, e.Cells)
					}
				}
			}
		}
	})
}
