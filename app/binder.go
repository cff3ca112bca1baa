package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/page"
)

// Binder lays out the paper fallback: the contacts, and then for each pack in
// use, or each one named, its procedures with today's numbers and its forms blank.
func (s *Station) Binder(paper page.Paper, packIDs ...string) (*page.Pages, error) {
	packs, contacts := s.Packs(), s.Contacts()
	if len(packIDs) > 0 {
		others := postsOf(packs)
		packs = nil
		for _, id := range packIDs {
			info, err := s.listedPack(id)
			if err != nil {
				return nil, err
			}
			if !info.InUse {
				return nil, fmt.Errorf("the pack %s is not in use", info.ID)
			}
			packs = append(packs, info.pack)
		}
		own := postsOf(packs)
		contacts = slices.DeleteFunc(contacts, func(c Contact) bool {
			named := func(p forms.Post) bool { return forms.NamedRowID(p.Name) == forms.NamedRowID(c.Post) }
			return slices.ContainsFunc(others, named) && !slices.ContainsFunc(own, named)
		})
	}
	first, err := s.binderPages(contactsLeaf(contacts), paper)
	if err != nil {
		return nil, err
	}
	parts := []*page.Pages{first}
	for _, pack := range packs {
		pages, err := s.packPages(pack, paper)
		if err != nil {
			return nil, err
		}
		parts = append(parts, pages...)
	}
	for _, form := range s.shelf.Load().common.Forms {
		pages, err := s.BlankPages(form.ID, paper)
		if err != nil {
			return nil, err
		}
		parts = append(parts, pages)
	}
	return page.Join(parts...), nil
}

// packPages puts each form behind the first procedure that uses it.
func (s *Station) packPages(pack *forms.Pack, paper page.Paper) (parts []*page.Pages, err error) {
	printed := map[*forms.Form]bool{nil: true}
	add := func(pages *page.Pages, failed error) { parts, err = append(parts, pages), cmp.Or(err, failed) }
	blank := func(form *forms.Form) {
		switch {
		case printed[form]:
		case slices.Contains(s.Packs(), pack):
			add(s.BlankPages(form.ID, paper))
		default:
			h := s.heading(form)
			h.Recipients = recipients(&forms.Definition{Form: form, Posts: pack.Posts})
			add(page.Blank(form, h, paper))
		}
		printed[form] = true
	}
	for _, procedure := range pack.Procedures {
		if l := procedureLeaf(pack, procedure, s.settings.get()); len(l.form.Sections) > 0 {
			add(s.binderPages(l, paper))
		}
		for _, id := range append([]string{procedure.StartsWith}, procedure.Forms...) {
			blank(pack.Form(id))
		}
	}
	for _, form := range pack.Forms {
		blank(form)
	}
	return parts, err
}

// binderPages dates a leaf, since its numbers go out of date.
func (s *Station) binderPages(l *leaf, paper page.Paper) (*page.Pages, error) {
	h := s.heading(&l.form)
	h.Reference, h.Revision, h.IssuedAt, h.IssuedBy = "Binder", "–", s.Now(), cmp.Or(s.Person().Name, "–")
	return page.Record(&l.form, l.answers, h, paper)
}

// leaf is a page of the binder that is not a form: titled tables, made up as one.
type leaf struct {
	form    forms.Form
	answers forms.Answers
}

type leafColumn struct {
	label string
	width int
}

func (l *leaf) table(title, note string, columns []leafColumn, rows [][]string) {
	table := forms.Field{ID: fmt.Sprint("t", len(l.form.Sections)), Label: title, Kind: forms.Table}
	for c, column := range columns {
		table.Columns = append(table.Columns, forms.Field{ID: fmt.Sprint("c", c), Label: column.label, Kind: forms.Text, Width: column.width})
	}
	for r, row := range rows {
		for c, text := range row {
			l.answers[forms.CellKey(table.ID, forms.RowID(fmt.Sprintf("%s%06d", forms.AddedRowPrefix, r)), table.Columns[c].ID)] = []forms.Answer{{Text: text}}
		}
	}
	section := forms.Section{Title: title, Note: note}
	if len(rows) > 0 {
		section.Fields = []forms.Field{table}
	}
	l.form.Sections = append(l.form.Sections, section)
}

func contactsLeaf(contacts []Contact) *leaf {
	l := &leaf{forms.Form{Title: "Contacts", Zone: forms.LocalZone}, forms.Answers{}}
	var rows [][]string
	for _, c := range contacts {
		fax := ""
		if c.Fax != "" {
			fax = "Fax " + c.Fax
		}
		rows = append(rows, []string{c.Post, c.Name, strings.Join(c.Numbers(), "\n"), joinKnown("\n", fax, c.Email)})
	}
	l.table("Posts", "", []leafColumn{{"Post", 8}, {"Held by", 6}, {"Numbers, in order", 8}, {"Fax and e-mail", 9}}, rows)
	return l
}

func procedureLeaf(pack *forms.Pack, p *forms.Procedure, team settings) *leaf {
	l := &leaf{forms.Form{Title: p.Title + ": procedure", Zone: p.Zone}, forms.Answers{}}
	for _, list := range p.Lists {
		var rows [][]string
		for _, row := range list.Rows {
			c := team.contact(*pack.Post(row.Post))
			var via, skips string
			if caller := pack.Post(row.Via); caller != nil {
				via = "Called by " + caller.Name
			}
			if at := stageTitles(p, c.skips); at != "" {
				skips = "Not at " + at
			}
			rows = append(rows, []string{joinKnown("\n", c.Post, c.Name), strings.Join(c.Numbers(), "\n"), joinKnown(". ", sayWhen(p, row.When), skips, via, row.Note)})
		}
		l.table(list.Title+", worked by "+list.Caller, "", []leafColumn{{"Post", 8}, {"Numbers, in order", 8}, {"When and how", 11}, {"Time alerted", 4}}, rows)
	}
	for _, list := range p.Checklists {
		var rows [][]string
		for _, step := range list.Steps {
			rows = append(rows, []string{joinKnown(": ", sayWhen(p, step.When), step.Text)})
		}
		l.table(list.Title, joinKnown(". ", sayWhen(p, list.When), list.Note), []leafColumn{{"Step", 27}, {"Time done", 4}}, rows)
	}
	var deadlines [][]string
	for _, d := range p.Deadlines {
		deadlines = append(deadlines, []string{joinKnown(": ", d.Title, d.Says), joinKnown(". ", sayDue(p, d), sayWhen(p, d.When))})
	}
	if deadlines != nil {
		l.table("Deadlines", "", []leafColumn{{"What", 13}, {"Falls due", 14}, {"Time due", 4}}, deadlines)
	}
	return l
}

func sayDue(p *forms.Procedure, d forms.Deadline) string {
	name := func(source string) string {
		if id, isStage := strings.CutPrefix(source, "stage:"); isStage {
			return stageTitles(p, []string{id}) + " is declared"
		}
		if field := p.DetailsForm().Field(source); field != nil {
			return "“" + field.Label + "”"
		}
		return "the incident opens"
	}
	var spans, starts []string
	for i, n := range []int{d.After.Days, d.After.BusinessDays, d.After.BusinessHours, d.After.Minutes} {
		if n > 0 {
			spans = append(spans, Count(n, []string{"day", "business day", "business hour", "minute"}[i]))
		}
	}
	if d.After.Detail != "" {
		spans = append(spans, name(d.After.Detail))
	}
	for _, source := range slices.Concat(d.From.First, d.From.Earliest, d.From.Latest) {
		starts = append(starts, name(source))
	}
	text := strings.Join(starts, " or, failing that, ")
	if len(starts) > 1 && len(d.From.First) == 0 {
		text = map[bool]string{true: "the earliest of ", false: "the latest of "}[len(d.From.Latest) == 0] + strings.Join(starts, " and ")
	}
	if text = "At " + text; spans != nil {
		text = strings.Join(spans, " and ") + " after" + text[len("At"):]
	}
	if d.Repeat != nil {
		text += fmt.Sprintf("; then every %s for %s, and then at each change of shift", Count(d.Repeat.EveryMinutes, "minute"), Count(d.Repeat.ForHours, "hour"))
	}
	return text
}

func stageTitles(p *forms.Procedure, ids []string) string {
	var titles []string
	for _, id := range ids {
		if stage := p.Stage(id); stage != nil {
			titles = append(titles, stage.Title)
		}
	}
	if last := len(titles) - 1; last > 0 {
		return strings.Join(titles[:last], ", ") + " or " + titles[last]
	}
	return strings.Join(titles, "")
}

// sayWhen puts a condition in words, for someone who has to work it out with no program.
func sayWhen(p *forms.Procedure, when *forms.When) string {
	if when == nil {
		return ""
	}
	var parts []string
	if at := stageTitles(p, when.Stages); at != "" {
		parts = append(parts, "stage: "+at)
	}
	if when.If != nil {
		parts = append(parts, "if "+p.DetailsForm().Say(when.If))
	}
	if when.Unless != nil {
		parts = append(parts, "unless "+p.DetailsForm().Say(when.Unless))
	}
	text := strings.Join(parts, "; ")
	return strings.ToUpper(text[:min(1, len(text))]) + text[min(1, len(text)):]
}
