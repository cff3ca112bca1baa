package xlsform

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"watchbook/forms/tabular"
)

var (
	reference = regexp.MustCompile(`\$\{([^{}]*)\}`)
	// markup is the emphasis that ODK's labels may have.
	markup  = regexp.MustCompile(`(?m)</?span[^>]*>|^#{1,6} +|\*\*([^*]+)\*\*|__([^_]+)__`)
	notInID = regexp.MustCompile(`[^A-Za-z0-9_-]+`)
)

// sheet is one of an XLSForm's sheets. One that is missing has no rows.
type sheet struct {
	name    string
	headers []header
	rows    []row
}

// header is a column's name, as in "label::French (fr)".
type header struct{ name, language string }

type row struct {
	sheet *sheet
	tabular.Row
}

var olderHeaders = map[string]string{
	"caption": "label", "relevance": "relevant", "bind::relevant": "relevant", "bind::required": "required", "bind::constraint": "constraint",
	"readonly": "read_only", "calculate": "calculation",
}

func plainHeader(text string) string { return strings.Join(strings.Fields(strings.ToLower(text)), "_") }

func sheetOf(book *tabular.Book, name string) *sheet {
	s := &sheet{name: name}
	i := slices.IndexFunc(book.Sheets, func(s tabular.Sheet) bool { return plainHeader(s.Name) == name })
	if i < 0 || len(book.Sheets[i].Rows) == 0 {
		return s
	}
	for _, cell := range book.Sheets[i].Rows[0].Cells {
		h := header{name: plainHeader(cell)}
		first, language, _ := strings.Cut(strings.TrimPrefix(cell, "media::"), ":")
		if slices.Contains([]string{"label", "hint", "guidance_hint", "constraint_message", "required_message", "image", "audio", "video"}, plainHeader(first)) {
			h = header{plainHeader(first), strings.TrimSpace(strings.TrimPrefix(language, ":"))}
		}
		h.name = cmp.Or(olderHeaders[h.name], h.name)
		s.headers = append(s.headers, h)
	}
	for _, r := range book.Sheets[i].Rows[1:] {
		s.rows = append(s.rows, row{s, r})
	}
	return s
}

func (s *sheet) header(i int) header {
	if i >= len(s.headers) {
		return header{}
	}
	return s.headers[i]
}

func (s *sheet) column(name string) int { return slices.Index(s.headers, header{name: name}) }

func (r row) get(column string) string { return r.Cell(r.sheet.column(column)) }

// languages are those of the labels. As in ODK, labels that name none are in "default".
func (s *sheet) languages() []string {
	languages := []string{}
	for _, h := range s.headers {
		if h.name == "label" && h.language != "" && !slices.Contains(languages, h.language) {
			languages = append(languages, h.language)
		}
	}
	if len(languages) > 0 && s.column("label") >= 0 {
		languages = slices.Insert(languages, 0, "default")
	}
	return languages
}
