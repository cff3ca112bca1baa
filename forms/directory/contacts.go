package directory

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"watchbook/forms"
	"watchbook/forms/tabular"
	"watchbook/forms/value"
)

// ReadContacts reads a table or vCards. The encoding may be empty. An entry
// for one of the posts, by its name or its id, takes that post's name.
func ReadContacts(file io.Reader, encoding string, posts []forms.Post) (*List, error) {
	data, err := tabular.Load(file)
	if err != nil {
		return nil, err
	}
	l := &List{}
	rows, err := l.contactRows(data, encoding)
	if err != nil {
		return nil, err
	}
	if len(rows) > 2*MaxEntries {
		return nil, errTooMany
	}
	names := newPostNames(posts, rows)
	var entries []Entry
	for _, r := range rows {
		faults := len(l.Faults)
		entry := Entry{r.line, names.of(r), l.contactCells(r)}
		switch {
		case len(l.Faults) > faults:
		case len(entry.Cells) == 0 || len(r.cells) == 1 && entry.Cells[Name] != "":
			if _, known := names.known[plainName(entry.Name)]; !known {
				l.notef(r.line, "%.40q has no number or address, and is not read", cmp.Or(entry.Name, entry.Cells[Name]))
			}
		case entry.Name == "":
			l.faultf(r.line, "it names no post: give each row its own, or join it to the row above")
		default:
			entries = append(entries, entry)
		}
	}
	return l.finish(entries, `give each post one row, with "or" between two numbers`)
}

func (l *List) contactRows(data []byte, encoding string) ([]row, error) {
	if tabular.IsText(data) {
		text, how, err := tabular.Decode(data, encoding)
		if err != nil {
			return nil, err
		}
		if isVCard(text) {
			l.Text = how
			return l.readCards(text), nil
		}
	}
	book, err := tabular.Read(data, encoding)
	if err != nil {
		return nil, err
	}
	l.Text = book.Text
	h, found := findHeader(book, contactHeadings, func(h header) bool {
		return h.has(Post, organisation, Name, familyName, givenName) && h.has(Direct, Phone, HolderPhone, Fax, Email, extension) || h.has(Post) && h.has(Name)
	})
	if !found {
		return nil, errors.New(`no row names its columns: add one with "Post", and any of "Name", "Phone", "Mobile", "Direct line", "Fax" and "E-mail"`)
	}
	rows := l.readTable(book, h)
	if !h.has(Post, organisation) {
		l.notef(0, `no column is headed "Post" or "Role", so each name is taken for a post`)
		for _, r := range rows {
			r.cells[Post] = []string{r.holder()}
			r.cells[Name], r.cells[givenName], r.cells[familyName] = nil, nil, nil
		}
	}
	return rows, nil
}

func (r row) holder() string {
	given, family := r.first(givenName), r.first(familyName)
	switch {
	case r.first(Name) != "":
		return r.first(Name)
	case given != "" && unicode.Is(unicode.Han, []rune(given)[0]):
		return family + given
	}
	return strings.TrimSpace(given + " " + family)
}

// postNames works out which post a row is about.
type postNames struct {
	known map[string]string
	// roles and bodies count the different rows of each role, and of each organisation.
	roles, bodies map[string]map[string]bool
}

func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func newPostNames(posts []forms.Post, rows []row) postNames {
	n := postNames{map[string]string{}, map[string]map[string]bool{}, map[string]map[string]bool{}}
	for _, post := range slices.Backward(posts) {
		n.known[plainName(post.ID)] = post.Name
	}
	for _, post := range slices.Backward(posts) {
		n.known[plainName(post.Name)] = post.Name
	}
	delete(n.known, "")
	note := func(in map[string]map[string]bool, key, other string) {
		if in[key] == nil {
			in[key] = map[string]bool{}
		}
		in[key][other] = true
	}
	for _, r := range rows {
		role, body := plainName(r.first(Post)), plainName(r.first(organisation))
		note(n.roles, role, body)
		note(n.bodies, body, role)
	}
	return n
}

// of prefers a post that the packs call, and tells one "Duty officer" from another by the organisation.
func (n postNames) of(r row) string {
	role, body := r.first(Post), r.first(organisation)
	knownRole, knownBody := n.known[plainName(role)], n.known[plainName(body)]
	switch alone := len(n.roles[plainName(role)]) == 1; {
	case role == "":
		return cmp.Or(knownBody, body)
	case body == "", alone && knownRole != "":
		return cmp.Or(knownRole, role)
	case knownBody != "" && len(n.bodies[plainName(body)]) == 1:
		return knownBody
	case alone:
		return role
	}
	return body + ", " + role
}

var (
	// A comma divides two numbers only where a whole number follows: before an extension it does not.
	betweenNumbers = regexp.MustCompile(`\s*(?:\n|:::|或|、)\s*`)
	commaBetween   = regexp.MustCompile(`[,，]\s*([+(]*\d[\d ().-]{5,})`)
	rounded        = regexp.MustCompile(`^[+-]?\d(?:[.,]\d+)?[eE]\+?\d+$`)
	asDecimal      = regexp.MustCompile(`^(\d{3,})[.,]0$|^(\d{5,})[.,]00$`)
	asSum          = regexp.MustCompile(`^-\d+$|^\d{1,3}(?:,\d{3})+$`)
	address        = regexp.MustCompile(`^[^@\s<>,;]+@[^@\s<>,;]+$`)
	namedAddress   = regexp.MustCompile(`(?:"[^"]*"|[^<>,;]*)<([^<>]*)>`)
)

func (l *List) contactCells(r row) map[Column]string {
	cells := map[Column]string{Name: r.holder(), Email: l.addresses(r)}
	for _, column := range []Column{Direct, Phone, HolderPhone, Fax} {
		var numbers []string
		for _, cell := range r.cells[column] {
			for _, number := range betweenNumbers.Split(commaBetween.ReplaceAllString(cell, "\n$1"), -1) {
				if number = l.number(r.line, column, oneLine(number)); number != "" && !slices.Contains(numbers, number) {
					numbers = append(numbers, number)
				}
			}
		}
		if ext := strings.TrimLeft(asDecimal.ReplaceAllString(r.first(extension), "$1$2"), "extEXTn.# "); column == Phone && ext != "" {
			if len(numbers) == 0 {
				numbers = []string{""}
			}
			numbers[0] = strings.TrimSpace(numbers[0] + " ext " + ext)
		}
		cells[column] = strings.Join(numbers, " or ")
	}
	for column, text := range cells {
		if text == "" {
			delete(cells, column)
		}
	}
	return cells
}

// number keeps a number as it is written. One that could be dialled wrongly is a fault.
func (l *List) number(line int, column Column, text string) string {
	text = asDecimal.ReplaceAllString(strings.TrimSuffix(strings.TrimPrefix(text, "or "), " or"), "$1$2")
	_, err := value.ParseTelephone(text)
	digits := len(strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return '0'
		}
		return -1
	}, text))
	switch {
	case text == "":
	case rounded.MatchString(text), asSum.MatchString(text):
		l.faultf(line, "a spreadsheet has turned a number into %s, and digits may be lost: format the column as text, and type it again", text)
	case err == nil, column == Direct: // a direct line may be a key on a panel
	case digits < 3:
		l.faultf(line, "%v", err)
	default:
		l.notef(line, "%q is kept as written, but is not plainly a number: check it", text)
	}
	return text
}

func (l *List) addresses(r row) string {
	var found []string
	for _, cell := range r.cells[Email] {
		for word := range strings.FieldsFuncSeq(oneLine(namedAddress.ReplaceAllString(cell, " $1 ")), func(r rune) bool { return strings.ContainsRune(" ,;", r) }) {
			switch word = strings.TrimPrefix(word, "mailto:"); {
			case word == "or", word == "/", word == ":::", slices.Contains(found, word):
			case address.MatchString(word):
				found = append(found, word)
			default:
				l.faultf(r.line, "%q is not an e-mail address: type it like name@example.org", oneLine(cell))
				return ""
			}
		}
	}
	return strings.Join(found, " or ")
}
