package directory

import (
	"bytes"
	"cmp"
	"io"
	"iter"
	"mime/quotedprintable"
	"slices"
	"strings"
	"unicode/utf8"

	"watchbook/forms/tabular"
)

func isVCard(text string) bool {
	const begin = "BEGIN:VCARD"
	text = strings.TrimSpace(text)
	return len(text) >= len(begin) && strings.EqualFold(text[:len(begin)], begin)
}

// property is one line of a card, unfolded.
type property struct {
	line int
	text []byte
}

// unfold joins the lines of version 3 and 4, which go on after a space, and the
// quoted-printable ones of version 2.1, which telephones still write.
func unfold(text string) iter.Seq[property] {
	return func(yield func(property) bool) {
		var p property
		soft, printable := false, false
		n := 0
		for line := range strings.SplitSeq(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), "\n") {
			n++
			switch {
			case soft:
				p.text = append(bytes.TrimSuffix(p.text, []byte("=")), line...)
			case strings.TrimSpace(line) == "":
			case p.text != nil && (line[0] == ' ' || line[0] == '\t'):
				p.text = append(p.text, line[1:]...)
			case p.text != nil && !yield(p):
				return
			default:
				head, _, _ := strings.Cut(line, ":")
				p, printable = property{n, []byte(line)}, strings.Contains(strings.ToUpper(head), "QUOTED-PRINTABLE")
			}
			soft = printable && strings.HasSuffix(line, "=")
		}
		yield(p)
	}
}

func (l *List) readCards(text string) (rows []row) {
	var card *row
	unfinished := func() {
		if card != nil {
			l.faultf(card.line, "this card has no END:VCARD, so the file is cut short: export it again")
		}
	}
	picture := false
	for p := range unfold(text) {
		head, body, whole := strings.Cut(string(p.text), ":")
		name, params, _ := strings.Cut(strings.ToUpper(head), ";")
		name = strings.TrimSpace(name[strings.LastIndexByte(name, '.')+1:])
		switch {
		case len(l.Faults) > MaxEntries, len(rows) > 2*MaxEntries:
			return rows
		case !whole && picture: // version 2.1 does not always indent one
			continue
		case name == "BEGIN":
			unfinished()
			card = &row{p.line, map[Column][]string{}}
		case !whole || card == nil:
			l.faultf(p.line, "%.30q is not part of a card: delete the line, or export the file again", p.text)
		case name == "END":
			if card.first(Post) == "" && card.first(organisation) == "" && card.holder() != "" {
				card.cells[Post] = []string{card.holder()}
				card.cells[Name], card.cells[givenName], card.cells[familyName] = nil, nil, nil
			}
			rows, card = append(rows, *card), nil
		default:
			l.readProperty(row{p.line, card.cells}, name, params, body)
		}
		picture = strings.Contains(params, "BASE64")
	}
	unfinished()
	return rows
}

// semicolon stands for an escaped one while a value is split into its parts.
const semicolon = "\x00"

var escapes = strings.NewReplacer(`\\`, `\`, `\,`, ",", `\;`, semicolon, `\n`, " ", `\N`, " ")

func (l *List) readProperty(card row, name, params, body string) {
	if !slices.Contains([]string{"FN", "N", "ORG", "TITLE", "ROLE", "EMAIL", "TEL"}, name) {
		return
	}
	if strings.Contains(params, "QUOTED-PRINTABLE") {
		data, err := io.ReadAll(quotedprintable.NewReader(strings.NewReader(body)))
		if body = string(data); err == nil && !utf8.Valid(data) {
			_, charset, _ := strings.Cut(params, "CHARSET=")
			charset, _, _ = strings.Cut(charset, ";")
			body, _, err = tabular.Decode(data, cmp.Or(charset, "windows-1252"))
		}
		if err != nil {
			l.faultf(card.line, "its %s cannot be decoded: export the file again, as vCard 3 or 4", name)
			return
		}
	}
	parts := strings.Split(escapes.Replace(body), ";")
	part := func(i int) string {
		if i >= len(parts) {
			return ""
		}
		return strings.TrimSpace(strings.ReplaceAll(parts[i], semicolon, ";"))
	}
	whole := strings.TrimSpace(strings.ReplaceAll(strings.Join(parts, ";"), semicolon, ";"))
	switch name {
	case "N":
		l.put(card, familyName, part(0))
		l.put(card, givenName, part(1))
	case "ORG":
		l.put(card, organisation, part(0))
	case "FN":
		l.put(card, Name, whole)
	case "TITLE", "ROLE":
		l.put(card, Post, whole)
	case "EMAIL":
		l.put(card, Email, whole)
	case "TEL":
		column := Phone
		if strings.Contains(params, "FAX") {
			column = Fax
		} else if strings.Contains(params, "CELL") || strings.Contains(params, "HOME") || strings.Contains(params, "PAGER") {
			column = HolderPhone
		}
		l.put(card, column, strings.Replace(strings.TrimPrefix(whole, "tel:"), ";ext=", " ext ", 1))
	}
}
