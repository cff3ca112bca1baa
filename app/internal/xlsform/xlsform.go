// Package xlsform turns a form made for ODK or KoboToolbox into a pack.
//
// Whatever the pack will not do as the XLSForm says is listed by row.
package xlsform

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/tabular"
)

// The limits of an XLSForm, beyond those of any workbook.
const (
	maxSurveyRows = 1000
	maxGroupDepth = 8
)

// Result is a converted form.
type Result struct {
	// Files is a pack that passes its checks: the form, and a procedure that opens it.
	Files forms.PackFiles `json:"-"`
	// Language is the one used, of the Languages that the form has. They are empty for a form that names none.
	Language  string   `json:"language"`
	Languages []string `json:"languages"`
	// Unsupported must be shown to the person before the pack is installed.
	Unsupported []Note `json:"unsupported"`
}

// Note says what in one row is not carried over, and what happens instead.
type Note struct {
	Sheet string `json:"sheet"`
	Row   int    `json:"row"`
	Text  string `json:"text"`
}

func (n Note) String() string { return fmt.Sprintf("%s, row %d: %s", n.Sheet, n.Row, n.Text) }

// converter holds one conversion.
type converter struct {
	Result
	form  forms.Form
	lists map[string]*choiceList
	// questions are those outside any repeat, by their names in the XLSForm.
	questions map[string]*question
	ids       idSet
	// choiceCount bounds the pack, since a list is written out for each question that uses it.
	choiceCount int
}

func (c *converter) notef(r row, format string, args ...any) {
	c.Unsupported = append(c.Unsupported, Note{r.sheet.name, r.Line, fmt.Sprintf(format, args...)})
}

// Convert reads an .xlsx file. Its name stands in for a title and an id that the form does not give.
// The language is a name or a code, such as "French" or "fr"; with none, the form's default is used.
func Convert(file io.Reader, name, language string) (*Result, error) {
	data, err := tabular.Load(file)
	if err != nil {
		return nil, err
	}
	book, err := tabular.Read(data, "")
	if tabular.IsText(data) && err == nil {
		err = errors.New("it is not a workbook: save the XLSForm as .xlsx, with its sheets survey and choices")
	}
	if err != nil {
		return nil, err
	}
	survey, choices, settings := sheetOf(book, "survey"), sheetOf(book, "choices"), sheetOf(book, "settings")
	switch {
	case survey.column("type") < 0 || survey.column("name") < 0:
		return nil, errors.New(`it has no sheet called "survey" with the columns type and name, so it is not an XLSForm`)
	case len(survey.rows) > maxSurveyRows:
		return nil, fmt.Errorf("its survey has more than the limit of %d rows: split the form", maxSurveyRows)
	}
	c := &converter{Result: Result{Unsupported: []Note{}, Languages: survey.languages()}, questions: map[string]*question{}, ids: idSet{}}
	setting := row{sheet: settings}
	if len(settings.rows) > 0 {
		setting = settings.rows[0]
	}
	if err := c.chooseLanguage(language, setting.get("default_language")); err != nil {
		return nil, err
	}
	c.readSettings(setting, name)
	c.readChoices(choices)
	if err := c.readSurvey(survey); err != nil {
		return nil, err
	}
	for _, other := range book.Sheets {
		if len(other.Rows) > 1 && !slices.Contains([]string{"survey", "choices", "settings"}, plainHeader(other.Name)) {
			c.Unsupported = append(c.Unsupported, Note{other.Name, other.Rows[0].Line, "this sheet is not read"})
		}
	}
	slices.SortStableFunc(c.Unsupported, func(a, b Note) int { return cmp.Or(cmp.Compare(b.Sheet, a.Sheet), a.Row-b.Row) })
	c.Files = c.write()
	if _, err := c.Files.Load(); err != nil {
		return nil, fmt.Errorf("it does not make a usable pack:\n%w", err)
	}
	return &c.Result, nil
}

func (c *converter) chooseLanguage(asked, usual string) error {
	find := func(want string) int {
		return slices.IndexFunc(c.Languages, func(language string) bool {
			name, code, _ := strings.Cut(strings.TrimSuffix(language, ")"), "(")
			return want != "" && (strings.EqualFold(language, want) || strings.EqualFold(strings.TrimSpace(name), want) || strings.EqualFold(code, want))
		})
	}
	switch asked = strings.TrimSpace(asked); {
	case asked != "" && find(asked) < 0:
		return fmt.Errorf("the form has no language %q: it has %s", asked, cmp.Or(strings.Join(c.Languages, ", "), "only one, with no name"))
	case len(c.Languages) > 0:
		c.Language = c.Languages[max(0, find(cmp.Or(asked, usual)))]
	}
	return nil
}

func (c *converter) readSettings(r row, fileName string) {
	stem := path.Base(strings.ReplaceAll(fileName, `\`, "/"))
	stem = strings.Trim(strings.TrimSuffix(stem, path.Ext(stem)), " ./-")
	id := cmp.Or(r.get("form_id"), r.get("id_string"), stem)
	c.form.Title = cmp.Or(r.get("form_title"), r.get("title"), id, "Imported form")
	c.form.ID = strings.ToLower(idSet{}.take(id, "imported"))
	for word := range strings.FieldsFuncSeq(strings.ToUpper(c.form.ID), func(r rune) bool { return r == '-' || r == '_' }) {
		if len(c.form.Code) < 3 {
			c.form.Code += word[:1]
		}
	}
	c.noteUnread(r, "form_id", "id_string", "form_title", "title", "default_language", "version")
}

// noteUnread names each cell of a row that is in none of the columns that were read.
func (c *converter) noteUnread(r row, read ...string) {
	for i, cell := range r.Cells {
		h := r.sheet.header(i)
		if cell != "" && !slices.Contains(read, h.name) && (h.language == "" || strings.EqualFold(h.language, c.Language)) {
			c.notef(r, "%s %.60q is not supported, and has no effect", cmp.Or(h.name, "column "+tabular.ColumnName(i)), cell)
		}
	}
}

// text gives a label or a hint in the language chosen or, saying so, in another.
func (c *converter) text(r row, column string) string {
	var plain, other, otherLanguage string
	for i, cell := range r.Cells {
		switch h := r.sheet.header(i); {
		case h.name != column || cell == "":
		case h.language != "" && strings.EqualFold(h.language, c.Language):
			return c.plain(r, cell)
		case h.language == "":
			plain = cell
		case other == "":
			other, otherLanguage = cell, h.language
		}
	}
	if plain == "" && other != "" && c.Language != "" {
		c.notef(r, "it has no %s in %s, so the one in %s is used", column, c.Language, otherLanguage)
	}
	return c.plain(r, cmp.Or(plain, other))
}

func (c *converter) plain(r row, text string) string {
	if reference.MatchString(text) {
		c.notef(r, "an answer cannot be shown inside text, so %.40s is shown as its name", reference.FindString(text))
		text = reference.ReplaceAllString(text, "[$1]")
	}
	return strings.TrimSpace(markup.ReplaceAllString(text, "$1$2"))
}

// idSet hands out ids that a pack accepts, and that no command would confuse.
type idSet map[string]bool

func (taken idSet) take(name, otherwise string) string {
	const longest = 60
	if rest, negative := strings.CutPrefix(name, "-"); negative {
		name = "minus-" + rest
	}
	id := strings.Trim(notInID.ReplaceAllString(name, "-"), "-_")
	id = cmp.Or(id[:min(len(id), longest)], otherwise)
	for n, stem := 2, id; ; n, id = n+1, fmt.Sprintf("%s-%d", stem, n) {
		key := strings.Join(strings.FieldsFunc(strings.ToLower(id), func(r rune) bool { return r == '-' || r == '_' }), "-")
		if !taken[key] {
			taken[key] = true
			return id
		}
		n = max(n, len(taken)) // many names may come to the same stem
	}
}
