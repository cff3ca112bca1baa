package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"watchbook/forms/internal/textfile"
)

// Decoding says how a text file's bytes were read.
type Decoding struct {
	// Encoding is the one used.
	Encoding string `json:"encoding,omitempty"`
	// Readings is set where the file does not say which it is in. It lists
	// the encodings that can read it, the likeliest first, for a person to choose from.
	Readings []Reading `json:"readings,omitempty"`
}

// Reading is some of a file's words in one encoding.
type Reading struct {
	Encoding string `json:"encoding"`
	Sample   string `json:"sample"`
}

// codePages are tried on a file that is not Unicode. Any other has to be named.
var codePages = []string{"windows-1252", "big5", "gbk"}

// Decode reads a text file. Unicode is taken as such, and any other file in
// the encoding named or, given none, in the likeliest of Windows-1252, Big5 and GBK.
func Decode(data []byte, named string) (string, Decoding, error) {
	if err := notText(data); err != nil {
		return "", Decoding{}, err
	}
	if named = strings.ToLower(strings.TrimSpace(named)); named != "" && encodingNamed(named) == nil {
		return "", Decoding{}, fmt.Errorf("the encoding %q is not known: use utf-8, utf-16, %s, or another such name", named, strings.Join(codePages, ", "))
	}
	plain, err := textfile.Decode(data)
	wide := bytes.IndexByte(data[:min(len(data), 4)], 0) >= 0 || bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || bytes.HasPrefix(data, []byte{0xFE, 0xFF})
	marked := wide || bytes.HasPrefix(data, []byte("\ufeff"))
	switch {
	case err == nil && bytes.IndexByte(plain, 0) >= 0, err != nil && bytes.IndexByte(data, 0) >= 0 && !strings.HasPrefix(named, "utf-16"):
		return "", Decoding{}, fmt.Errorf("it is not a workbook, and line %d holds a NUL, which text does not: save it as .xlsx, or as CSV in UTF-8",
			1+bytes.Count(data[:bytes.IndexByte(data, 0)], []byte("\n")))
	case err == nil && wide:
		return string(plain), Decoding{Encoding: "utf-16"}, nil
	case err == nil && (marked || named == ""):
		return string(plain), Decoding{Encoding: "utf-8"}, nil
	}
	data = bytes.TrimRight(data, "\x1a")
	how := Decoding{Encoding: named}
	if !marked && err != nil {
		how.Readings = readings(data)
	}
	if named == "" && len(how.Readings) > 0 && !mostlyUTF8(data) {
		how.Encoding = how.Readings[0].Encoding
	}
	text, _ := encodingNamed(cmp.Or(how.Encoding, "utf-8")).NewDecoder().Bytes(data) // what is wrong becomes U+FFFD
	if before, _, bad := bytes.Cut(text, []byte("\ufffd")); bad && err != nil {
		return "", how, fmt.Errorf("line %d is not %s text: name the file's encoding, or save it again as UTF-8",
			1+bytes.Count(before, []byte("\n")), cmp.Or(how.Encoding, "utf-8"))
	}
	return string(text), how, nil
}

func encodingNamed(name string) encoding.Encoding {
	switch name {
	case "cp437":
		return charmap.CodePage437
	case "cp850":
		return charmap.CodePage850
	case "cp936":
		name = "gbk"
	case "cp950":
		name = "big5"
	}
	found, _ := htmlindex.Get(name)
	return found
}

func notText(data []byte) error {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return errors.New("the file is empty")
	case starts("\xD0\xCF\x11\xE0"):
		return errors.New("it is an old .xls workbook, or one with a password: save it as .xlsx with no password")
	case starts("%PDF-"), starts(`{\rtf`):
		return errors.New("it is a document and not a table: paste its table into a spreadsheet, and save that as .xlsx")
	case starts("\x1f\x8b"):
		return errors.New("it is compressed: unpack it first")
	}
	return nil
}

// mostlyUTF8 tells UTF-8 with a few stray bytes, which any code page would garble throughout.
func mostlyUTF8(data []byte) bool {
	good, bad := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			bad++
		} else if size > 1 {
			good += size - 1
		}
		data = data[size:]
	}
	return good >= 3*bad
}

func readings(data []byte) (found []Reading) {
	likelihood := map[string]float64{}
	for _, name := range codePages {
		decoded, _ := encodingNamed(name).NewDecoder().Bytes(data) // what is wrong becomes U+FFFD
		if text := string(decoded); !strings.ContainsRune(text, utf8.RuneError) {
			found, likelihood[name] = append(found, Reading{name, sample(text)}), plausible(text)
		}
	}
	slices.SortStableFunc(found, func(a, b Reading) int { return cmp.Compare(likelihood[b.Encoding], likelihood[a.Encoding]) })
	return found
}

func sample(text string) string {
	const longest = 48
	var words []rune
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`,;:"`, r) }) {
		if len(words) < longest && utf8.RuneCountInString(word) != len(word) {
			words = append(append(words, []rune(word)...), ' ')
		}
	}
	return strings.TrimSpace(string(words[:min(len(words), longest)]))
}

// usualHan is what lists of people, posts and places are mostly made of, in both scripts.
const usualHan = "的一是不有人大中上下小文明天山水王李黃黄陳陈張张劉刘林何吳吴周梁鄭郑楊杨趙赵孫孙朱胡郭高馬马羅罗謝谢許许曾蔡葉叶鄧邓" +
	"志偉伟華华國国家美麗丽英強强建平生先姐姓名職职位務务電电話话傳传真郵邮件手機机號号碼码聯联絡络系表單单部門门處处局署隊队組组室" +
	"主任經经理員员長长官值班警消防醫医院海事場场航空管制心台臺塔站點点區区東东西南北港香安全保救援公司總总工程通信訊讯備备註注"

// plausible is the share of the characters beyond ASCII that such a list would be expected to have.
func plausible(text string) float64 {
	const enough = 1 << 16
	runes := []rune(" " + text[:min(len(text), enough)] + " ")
	var score, count float64
	for i, r := range runes {
		if r < utf8.RuneSelf {
			continue
		}
		count++
		before, after := runes[i-1], runes[i+1]
		alone := before < utf8.RuneSelf && after < utf8.RuneSelf
		latin := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
		switch {
		case unicode.Is(unicode.Han, r) && alone && (latin(before) || latin(after)):
		case strings.ContainsRune(usualHan, r):
			score++
		case unicode.Is(unicode.Han, r), r >= 0x3000 && r <= 0x303F, r >= 0xFF01 && r <= 0xFF5E:
			score += 0.4
		case unicode.Is(unicode.Latin, r) && r >= 'À' && (latin(before) || latin(after) || alone), alone && strings.ContainsRune("\u00a0–—‘’“”°€£", r):
			score += 0.9
		}
	}
	return score / max(count, 1)
}
