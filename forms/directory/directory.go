// Package directory reads an organisation's own lists of contacts and of radio
// sites, from CSV, TSV, xlsx and vCard files as people really keep them.
package directory

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"watchbook/forms"
	"watchbook/forms/tabular"
)

// The limits of a list.
const (
	MaxEntries  = 2000
	longestCell = 300
	// mostOfAKind bounds one entry's telephone numbers and the like.
	mostOfAKind = 10
	mostRemarks = 100
)

// Column is the id of a column of the team's contacts or sites.
type Column string

// The columns.
const (
	Post        Column = "post"
	Name        Column = "name"
	Direct      Column = "direct"
	Phone       Column = "phone"
	HolderPhone Column = "holder_phone"
	Fax         Column = "fax"
	Email       Column = "email"
	Site        Column = "site"
	Zone        Column = "zone"
)

// These columns only go to make up others.
const (
	organisation Column = "organisation"
	givenName    Column = "given name"
	familyName   Column = "family name"
	extension    Column = "extension"
)

// List is what a file says.
type List struct {
	Text    tabular.Decoding
	Entries []Entry
	// Faults are the rows that cannot be read. Notes say what was passed over, or is worth a look.
	Faults, Notes []Remark
}

// Entry is one post or site.
type Entry struct {
	Line int
	Name string
	// Cells has no blank value.
	Cells map[Column]string
}

// Remark is about one line of the file, or about all of it if Line is 0.
type Remark struct {
	Line int    `json:"line,omitempty"`
	Text string `json:"text"`
}

func (r Remark) String() string {
	if r.Line == 0 {
		return r.Text
	}
	return fmt.Sprintf("line %d: %s", r.Line, r.Text)
}

func (l *List) faultf(line int, format string, args ...any) {
	l.Faults = append(l.Faults, Remark{line, fmt.Sprintf(format, args...)})
}

func (l *List) notef(line int, format string, args ...any) {
	l.Notes = append(l.Notes, Remark{line, fmt.Sprintf(format, args...)})
}

// row is a line or a card, by column. Several columns of a file may be of one kind.
type row struct {
	line  int
	cells map[Column][]string
}

func (r row) first(column Column) string {
	if len(r.cells[column]) == 0 {
		return ""
	}
	return oneLine(r.cells[column][0])
}

// oneLine also drops the unseen marks that come with a number copied from a telephone.
func oneLine(text string) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case unicode.Is(unicode.Bidi_Control, r), r == '\u200b', r == '\ufeff':
			return -1
		}
		return r
	}, text)
	return strings.Join(strings.Fields(text), " ")
}

var placeholders = []string{"", "-", "--", "---", "–", "—", "/", "?", "n/a", "n.a.", "na", "nil", "none", "null", "tbc", "tba", "tbd", "unknown", "not known", "無", "无"}

func (l *List) put(r row, column Column, text string) {
	switch {
	case text == "":
	case len(r.cells[column]) == mostOfAKind:
		l.faultf(r.line, "it has more than %d values for %s: keep those that an incident needs", mostOfAKind, column)
		r.cells[column] = append(r.cells[column], "") // so that this is said once
	case len(r.cells[column]) > mostOfAKind:
	case len(text) > longestCell:
		l.faultf(r.line, "%.30q… is longer than the limit of %d bytes for a cell: shorten it", text, longestCell)
	case strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }):
		l.faultf(r.line, "%q holds a control character: type it again", text)
	case strings.HasPrefix(text, "#") && (strings.HasSuffix(text, "!") || text == "#NAME?" || text == "#N/A" || strings.HasPrefix(text, "###")):
		l.faultf(r.line, "%s is a spreadsheet's error, and the value is lost: format the column as text, and type it again", text)
	case strings.ContainsRune(text, '\ufffd') || strings.Contains(text, "??") && slices.Contains([]Column{Post, Name, Site, organisation}, column):
		l.faultf(r.line, "%q has lost its letters in saving: save the list again as .xlsx, or as CSV in UTF-8", text)
	case column == Site, !slices.Contains(placeholders, strings.ToLower(oneLine(text))):
		r.cells[column] = append(r.cells[column], text)
	}
}

// finish keeps one entry for each name, and puts the remarks in the file's order.
func (l *List) finish(entries []Entry, remedy string) (*List, error) {
	seen := map[forms.RowID]Entry{}
	for _, entry := range entries {
		switch earlier, again := seen[forms.NamedRowID(entry.Name)]; {
		case !again:
			seen[forms.NamedRowID(entry.Name)], l.Entries = entry, append(l.Entries, entry)
		case !maps.Equal(earlier.Cells, entry.Cells):
			l.faultf(entry.Line, "%q is also on line %d, and the two differ: %s", entry.Name, earlier.Line, remedy)
		}
	}
	if len(entries) > MaxEntries {
		return nil, errTooMany
	}
	if len(l.Entries)+len(l.Faults) == 0 {
		return nil, errNothing
	}
	for _, remarks := range []*[]Remark{&l.Faults, &l.Notes} {
		slices.SortStableFunc(*remarks, func(a, b Remark) int { return a.Line - b.Line })
		if more := len(*remarks) - mostRemarks; more > 0 {
			*remarks = append((*remarks)[:mostRemarks], Remark{Text: fmt.Sprintf("and %d more", more)})
		}
	}
	return l, nil
}

var (
	errTooMany = fmt.Errorf("it has more than the limit of %d entries: keep those that an incident needs", MaxEntries)
	errNothing = errors.New("it has nothing to import below its header")
)
