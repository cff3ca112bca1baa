package app

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/store"
)

// Paper is the team's paper size.
func (s *Station) Paper() page.Paper { return s.settings.get().paper() }

// Pages lays out a revision of a record or, given nil, the record as it stands:
// its current revision if it has one, and otherwise a draft.
func (s *Station) Pages(r *Record, v *Revision, paper page.Paper) (*page.Pages, error) {
	if v == nil {
		v = r.Current()
	}
	if v == nil {
		h := s.heading(r.Form)
		h.Incident, h.Exercise, h.Draft, h.Amended = r.IncidentTitle, r.Exercise, true, len(r.Revisions) > 0
		h.Reference, h.Void, h.VoidReason, h.Recipients = r.Reference, r.State == Void, r.Voided.Text, recipients(r.definition)
		return page.Record(r.Form, r.Answers, h, paper)
	}
	definition, err := s.definitionOf(r, v)
	if err != nil || definition.Form == nil {
		return nil, fmt.Errorf("revision %s cannot be printed: %w", v.Name, errNoDefinition)
	}
	h := r.headingOf(v)
	h.Recipients, h.Logo = recipients(definition), s.logoOf(v)
	return page.Record(definition.Form, v.Answers, h, paper)
}

func (s *Station) definitionOf(r *Record, v *Revision) (*forms.Definition, error) {
	if r.Copy != nil {
		return forms.DecodeDefinition(r.Copy.definitions[v.frozen.Form])
	}
	return s.definition(v.frozen.Form)
}

func (r *Record) headingOf(v *Revision) page.Heading {
	return page.Heading{
		Organisation: v.frozen.Organisation, CallBack: v.frozen.CallBack, Incident: v.frozen.Incident, Handling: r.markOf(v),
		Reference: r.Reference, Revision: v.Name, IssuedAt: v.At, IssuedBy: v.By, Zone: v.At.Location(), Code: r.code(v),
		Amended: v.Number > 1, Exercise: v.frozen.Exercise, Incomplete: v.Incomplete, Void: r.State == Void, VoidReason: r.Voided.Text,
	}
}

// headingBeside is for a cover or a data sheet, which gives the time of issue as the record's own pages do.
func (r *Record) headingBeside(v *Revision) page.Heading {
	h := r.headingOf(v)
	if r.Form.Zone == forms.UTCZone {
		h.Zone = nil
	}
	return h
}

// markOf is a revision's handling mark, after the warning that a stranger's record carries.
func (r *Record) markOf(v *Revision) string {
	if r.Copy != nil && r.Copy.Unverified {
		return joinKnown(", ", "UNVERIFIED", v.frozen.Handling)
	}
	return v.frozen.Handling
}

func (s *Station) heading(form *forms.Form) page.Heading {
	team := s.settings.get()
	h := page.Heading{Organisation: team.text("organisation"), CallBack: team.text("call_back"), Zone: s.Now().Location(), Logo: team.logo}
	if form.Handling {
		h.Handling = team.text("handling")
	}
	return h
}

// BlankPages lays out a form to fill in by pen, with the team's heading and sites.
func (s *Station) BlankPages(form string, paper page.Paper) (*page.Pages, error) {
	definition, err := s.formToStart(form)
	if err != nil {
		return nil, err
	}
	h := s.heading(definition.Form)
	h.Recipients = recipients(definition)
	return page.Blank(definition.Form, h, paper)
}

// Text is a record as it stands, in short plain text to read out or paste into a message.
func (s *Station) Text(r *Record) string { return s.revisionText(r, r.Current()) }

func (s *Station) revisionText(r *Record, v *Revision) string {
	standing, answers, handling := "DRAFT, not issued", r.Answers, s.heading(r.Form).Handling
	if v != nil {
		standing, answers, handling = fmt.Sprintf("revision %s, issued %s", v.Name, r.Form.Zone.Format(v.At)), v.Answers, r.markOf(v)
		if v.Number > 1 {
			standing = "AMENDED, " + standing
		}
	}
	var exercise, void string
	if r.Exercise {
		exercise = "EXERCISE EXERCISE EXERCISE"
	}
	if r.State == Void {
		void = "VOID: " + r.Voided.Text
	}
	title := fmt.Sprintf("%s %s, %s", strings.ToUpper(r.Form.Title), r.Reference, standing)
	return joinKnown("\n", exercise, handling, void, title, r.Form.PlainText(answers), exercise) + "\n"
}

// IncidentFile is one document for the inquiry: the log, each list, and every issued revision.
func (s *Station) IncidentFile(in *Incident, paper page.Paper) (*page.Pages, error) {
	sheets := [][2]string{{LogForm, ""}}
	for _, list := range in.AllLists() {
		sheets = append(sheets, [2]string{ListForm, list.Title})
	}
	var parts []*page.Pages
	for _, sheet := range sheets {
		pages, err := s.LivePages(in, sheet[0], sheet[1], paper)
		if err != nil {
			return nil, err
		}
		parts = append(parts, pages)
	}
	for _, r := range in.Records {
		for _, v := range r.Revisions {
			pages, err := s.Pages(r, v, paper)
			if err != nil {
				return nil, err
			}
			parts = append(parts, pages)
		}
	}
	for _, err := range in.Unreadable {
		return nil, fmt.Errorf("the file would not be whole: %w", err)
	}
	return page.Join(parts...), nil
}

// The forms that print an incident's log and its lists.
const (
	LogForm  = "incident-log"
	ListForm = "alerting-list"
)

// LivePages lays out the log, or the list with a title, as it stands and without starting a record.
func (s *Station) LivePages(in *Incident, form, sheet string, paper page.Paper) (*page.Pages, error) {
	definition, err := s.Form(form)
	if err != nil {
		return nil, err
	}
	definition.Form = definition.Form.InZone(in.Definition.Zone)
	r := s.newSnapshot(in.ID.sheet(), definition, store.Fold(nil), typedSnapshot{})
	r.Reference, r.Exercise, r.IncidentTitle = in.Reference, in.Exercise, in.Title
	if sheet != "" {
		list, err := in.list(sheet)
		if err != nil {
			return nil, err
		}
		r.Answers[forms.Key(r.Form.SheetFor)] = []forms.Answer{{Text: list.Title}}
	}
	gatherFacts(in).fill(r)
	h := s.heading(r.Form)
	h.Incident, h.Exercise, h.Reference = in.Title, in.Exercise, in.Reference
	h.Revision, h.IssuedAt, h.IssuedBy = "as it stood", s.Now(), s.Person().Name
	return page.Record(r.Form, r.Answers, h, paper)
}

// Render lays out a form with a file of values as a draft, or blank if values
// is nil. It also returns the answers that could not be read, which print as typed.
func (c *Catalogue) Render(form string, values io.Reader, now time.Time, paper page.Paper) (*page.Pages, []forms.Gap, error) {
	h := page.Heading{Zone: now.Location()}
	definition, err := c.Form(form)
	if err != nil {
		return nil, nil, err
	}
	h.Recipients = recipients(definition)
	if values == nil {
		pages, err := page.Blank(definition.Form, h, paper)
		return pages, nil, err
	}
	rows := 0
	inputs := definition.Form.NewInputs(nil, func() forms.RowID { rows++; return forms.RowID(fmt.Sprintf("%s%09d", forms.AddedRowPrefix, rows)) })
	if err := inputs.ReadJSON(values); err != nil {
		return nil, nil, fmt.Errorf("cannot read the values: %w", err)
	}
	answers := forms.Answers{}
	for _, input := range inputs.List {
		if err := checkSize(input); err != nil {
			return nil, nil, err
		}
		answers[input.Key] = []forms.Answer{definition.Form.FieldAt(input.Key).Interpret(input.Text, now)}
	}
	h.Draft = true
	pages, err := page.Record(definition.Form, answers, h, paper)
	return pages, definition.Form.Unreadable(answers), err
}

func recipients(d *forms.Definition) (names []string) {
	if d.Form.ID == coverForm || d.Form.Notice {
		return nil // a cover goes to the bureau, and a notice to whoever was alerted: neither to its own list
	}
	for _, id := range d.Form.SendTo {
		if i := slices.IndexFunc(d.Posts, func(p forms.Post) bool { return p.ID == id }); i >= 0 {
			names = append(names, d.Posts[i].Name)
		}
	}
	return names
}
