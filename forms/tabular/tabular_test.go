package tabular

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func cellsOf(t *testing.T, data []byte, encoding string) (cells [][]string) {
	t.Helper()
	book, err := Read(data, encoding)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range book.Sheets[0].Rows {
		cells = append(cells, row.Cells)
	}
	return cells
}

func encoded(t *testing.T, encoding, text string) []byte {
	t.Helper()
	data, err := encodingNamed(encoding).NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEachWayOfSavingTextGivesTheSameCells(t *testing.T) {
	want := [][]string{{"Post", "Name", "Phone"}, {"MRCC", "Lee, Zoë", "+852 0100"}, {"GFS", "", "0101"}}
	const tabs = "Post\tName\tPhone\r\nMRCC\tLee, Zoë\t+852 0100\r\nGFS\t\t0101\r\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)
	for name, text := range map[string]string{
		"commas":            "Post,Name,Phone\nMRCC,\"Lee, Zoë\",+852 0100\nGFS,,0101",
		"semicolons":        "\ufeffPost;Name;Phone;\rMRCC;Lee, Zoë;+852 0100;\r;;;\rGFS;;0101;\r",
		"named separator":   "sep=;\nPost;Name;Phone\nMRCC;Lee, Zoë;+852 0100\nGFS;;0101\n",
		"padded":            " Post , Name , Phone\n\nMRCC, \"Lee, Zoë\",\u00a0+852 0100\nGFS, , 0101\n\x1a",
		"guarded for Excel": "Post,Name,Phone\nMRCC,\"Lee, Zoë\",'+852 0100\nGFS,,=\"0101\"\n",
		"UTF-16":            wide,
		"Windows-1252":      string(encoded(t, "windows-1252", tabs)),
	} {
		if got := cellsOf(t, []byte(text), ""); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestTheLikeliestCodePageIsTakenAndTheOthersOffered(t *testing.T) {
	for encoding, samples := range map[string][]string{
		"big5":         {"陳大文", "機場消防隊,李志強", "職位,姓名,電話", "大帽山", "許功蓋", "海事處 Marine", "赤鱲角,葉婉儀"},
		"gbk":          {"陈大文", "机场消防队,李志强", "职位,姓名,电话", "大帽山", "王芳", "海事处 Marine", "浦东,欧阳娜"},
		"windows-1252": {"Müller", "José Muñoz", "Françoise Lefèvre", "Björn Åström", "O’Neil – duty", "Conceição", "Ærø"},
	} {
		for _, sample := range samples {
			text := "Name\n" + sample + "\n"
			got, how, err := Decode(encoded(t, encoding, text), "")
			if err != nil || got != text || how.Encoding != encoding || how.Readings[0].Encoding != encoding {
				t.Errorf("%s in %s was read as %q, %+v, %v", sample, encoding, got, how, err)
			}
		}
	}
	data := encoded(t, "big5", "Name\n陳大文\n")
	got, how, err := Decode(data, "Windows-1252")
	if err != nil || got != "Name\n³¯¤j¤å\n" || how.Encoding != "windows-1252" || !slices.Contains(how.Readings, Reading{"big5", "陳大文"}) {
		t.Errorf("a named encoding gave %q, %+v, %v", got, how, err)
	}
	if got, _, err := Decode(encoded(t, "windows-1251", "Иван"), "windows-1251"); got != "Иван" {
		t.Errorf("another code page, named, gave %q, %v", got, err)
	}
}

func workbookOf(t testing.TB, sheet string) []byte {
	var plain, out bytes.Buffer
	if err := WriteXLSX(&plain, Table{Name: "a"}); err != nil {
		t.Fatal(err)
	}
	from, _ := zip.NewReader(bytes.NewReader(plain.Bytes()), int64(plain.Len()))
	to := zip.NewWriter(&out)
	for _, part := range from.File {
		if part.Name == "xl/worksheets/sheet1.xml" {
			w, _ := to.Create(part.Name)
			fmt.Fprint(w, sheet)
		} else if err := to.Copy(part); err != nil {
			t.Fatal(err)
		}
	}
	if err := to.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestRefusalsNameTheCause(t *testing.T) {
	whole := workbookOf(t, "<worksheet/>")
	for cause, data := range map[string]string{
		"empty":                  " \n",
		"line 2 has a quotation": "a,b\n\"open,1\nnext,2\n",
		"line 3 has a quotation": "a,b\n5\" disk,1\n\"open,1\nnext,2\n",
		"line 2 is not utf-8":    "é,é,é\n\xff,b\n",
		"line 2 holds a NUL":     "a,b\nc\x00,d\n",
		"old .xls":               "\xD0\xCF\x11\xE0 and so on",
		"web page":               "<html><table>",
		"cut short":              string(whole[:len(whole)/2]),
		"20000 rows":             strings.Repeat("a,b\n", MaxRows+1),
		"1000000 cells":          strings.Repeat(",", maxCells+1),
		"256 columns":            string(workbookOf(t, `<w><row><c r="ZZ1"><v>1</v></c></row></w>`)),
		"32 MiB":                 string(workbookOf(t, strings.Repeat(" ", maxUnpacked+1))),
		"damaged":                string(workbookOf(t, strings.Repeat("<a>", 100)+strings.Repeat("</a>", 100))),
	} {
		if _, err := Read([]byte(data), ""); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
	if _, err := Load(bytes.NewReader(make([]byte, MaxFileSize+1))); err == nil {
		t.Error("a file past the limit was taken in")
	}
}

func TestANumberIsReadAsItsCellShowsIt(t *testing.T) {
	for _, c := range [][3]string{
		{"29106821", "", "29106821"},
		{"8.5229106821E10", "General", "85229106821"},
		{"5550100", "00000000", "05550100"},
		{"2025550100", `[<=9999999]###\-####;\(###\)\ ###\-####`, "(202) 555-0100"},
		{"5550100", `[<=9999999]###\-####;\(###\)\ ###\-####`, "555-0100"},
		{"12025550100", `"+"0`, "+12025550100"},
		{"205550101", `0#" "##" "##" "##" "##`, "02 05 55 01 01"},
		{"5550100", "#,##0.00", "5550100"},
		{"0.30000000000000004", "", "0.3"},
		{"46377", "yyyy-mm-dd", "21 Dec 2026"},
		{"1234567890123456789", "", "1.23457E+18"},
	} {
		if got := showNumber(c[0], c[1], false); got != c[2] {
			t.Errorf("%s as %s is %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

var awkward = []string{"=1+1", "+852 0100", "-2+3", "@SUM(A1)", "007", "陳 & <b>", "_x0041_", "_x0041\x01", "two\nlines", "💣"}

func TestTextStaysText(t *testing.T) {
	table := Table{"a/b", [][]Cell{Texts(awkward...), {{Text: "-5", Number: true}, {Text: "x"}}}}
	var csv, xlsx bytes.Buffer
	if err := WriteCSV(&csv, table); err != nil {
		t.Fatal(err)
	}
	if err := WriteXLSX(&xlsx, table); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(csv.String(), "\ufeff'=1+1,'+852 0100,'-2+3,'@SUM(A1),007,") || !strings.Contains(csv.String(), "\r\n-5,x,") {
		t.Errorf("the CSV is %q", csv.String())
	}
	for _, data := range [][]byte{csv.Bytes(), xlsx.Bytes()} {
		if got := cellsOf(t, data, ""); !reflect.DeepEqual(got, [][]string{awkward, {"-5", "x"}}) {
			t.Errorf("read back as %q", got)
		}
	}
	if err := WriteXLSX(&xlsx, Table{"a", [][]Cell{Texts("BT-1", strings.Repeat("x", longestCell+1))}}); err == nil || !strings.Contains(err.Error(), "BT-1") {
		t.Errorf("a cell that a spreadsheet would cut short gave %v", err)
	}
}

func TestOpenpyxlReadsWhatIsWritten(t *testing.T) {
	if exec.Command("/usr/bin/python3", "-c", "import openpyxl").Run() != nil {
		t.Skip("python3-openpyxl is not installed")
	}
	var file bytes.Buffer
	row := append(Texts(awkward[:6]...), Cell{Text: "-4.5", Number: true})
	if err := WriteXLSX(&file, Table{"a/b", [][]Cell{row}}, Table{Name: "A:B"}, Table{Name: strings.Repeat("n", 40)}); err != nil {
		t.Fatal(err)
	}
	python := exec.Command("/usr/bin/python3", "-W", "error", "-c", `import io, json, sys, openpyxl
book = openpyxl.load_workbook(io.BytesIO(sys.stdin.buffer.read()))
print(json.dumps(book.sheetnames + [f"{c.data_type} {c.value}" for c in book.active[1]]))`)
	python.Stdin, python.Stderr = &file, os.Stderr
	out, err := python.Output()
	var got []string
	if err != nil || json.Unmarshal(out, &got) != nil {
		t.Fatal(err, string(out))
	}
	want := []string{"a_b", "A_B (2)", strings.Repeat("n", 31), "s =1+1", "s +852 0100", "s -2+3", "s @SUM(A1)", "s 007", "s 陳 & <b>", "n -4.5"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestRichTextIsJoinedAndPhoneticGuidesAreLeftOut(t *testing.T) {
	got := cellsOf(t, workbookOf(t, `<x:w xmlns:x="x"><x:row><x:c r="B1" t="inlineStr"><x:is><x:r><x:t>Air</x:t></x:r><x:r><x:t>port</x:t></x:r>`+
		`<x:rPh><x:t>no</x:t></x:rPh></x:is></x:c><x:c t="str"><x:f>A1</x:f><x:v>sum</x:v></x:c></x:row></x:w>`), "")
	if !reflect.DeepEqual(got, [][]string{{"", "Airport", "sum"}}) {
		t.Errorf("got %q", got)
	}
}

func withinLimits(t *testing.T, data []byte) {
	book, err := Read(data, "")
	for i := 0; err == nil && i < len(book.Sheets); i++ {
		for _, row := range book.Sheets[i].Rows {
			if len(row.Cells) == 0 || len(row.Cells) > MaxColumns || row.Cells[len(row.Cells)-1] == "" {
				t.Fatalf("line %d is %q", row.Line, row.Cells)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("sep=;\na;\"b\nc\";=\"01\"\n"))
	f.Add([]byte("\xb3\xaf\xa4\x6a,\xa4\xe5\n"))
	f.Add([]byte("\xff\xfea\x00\t\x00"))
	f.Add(workbookOf(f, `<w><row r="2"><c r="B2" t="s"><v>0</v></c></row></w>`))
	f.Fuzz(withinLimits)
}

// FuzzSheet gets past the zip's checksums, which stop most of FuzzRead's changes.
func FuzzSheet(f *testing.F) {
	f.Add(`<w><row r="2"><c r="B2" s="1"><v>1e3</v></c><c t="inlineStr"><is><t>_x0041_</t></is></c></row></w>`)
	f.Fuzz(func(t *testing.T, sheet string) { withinLimits(t, workbookOf(t, sheet)) })
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(uint32(5550100), `[<=9999999]###\-####;"+"0_)`)
	f.Fuzz(func(t *testing.T, n uint32, format string) {
		rest := showNumber(fmt.Sprint(uint64(n)+3e6), format, false) // past the last date
		for _, digit := range fmt.Sprint(uint64(n) + 3e6) {
			var found bool
			if _, rest, found = strings.Cut(rest, string(digit)); !found {
				t.Fatalf("the format %q loses a digit", format)
			}
		}
	})
}
