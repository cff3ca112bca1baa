package ui

import (
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
)

// recordScreen is a record, an incident's details, or a sheet that the team shares.
type recordScreen struct {
	*sheet
	id app.RecordID
	// start is where the cursor starts, if not where the form says.
	start forms.Key
	// in is nil for a team's sheet.
	in       *app.Incident
	amending bool
	plot     plot
	logo     logo
}

func newRecordScreen(w *window, id app.RecordID, start forms.Key) *recordScreen {
	return &recordScreen{sheet: newSheet(w), id: id, start: start}
}

func (s *recordScreen) read() (func(), error) {
	if s.id.Incident() == (app.IncidentID{}) {
		r, err := s.w.station.Record(s.id)
		return func() { s.take(r) }, err
	}
	in, err := s.w.station.Incident(s.id.Incident())
	if err != nil {
		return nil, err
	}
	r, err := in.Record(s.id)
	return func() {
		s.in = in
		s.take(r)
	}, err
}

func (s *recordScreen) isDetails() bool { return s.in != nil && s.id == s.in.Sheet.ID }

func (s *recordScreen) draw(now time.Time) view {
	r := s.record
	s.locked = r.State == app.Void || r.State == app.Issued && !s.amending && !s.inUse()
	v := view{title: word(r.Title()), exercise: r.Exercise, enter: s.enter}
	switch {
	case s.in == nil:
		v.about, v.commands = tr("Shared by the whole team"), s.teamCommands()
	case s.isDetails():
		v = s.w.incidentView(s.in, detailsTab, now)
		v.enter, s.worked = s.enter, s.in.Details
	default:
		v.about, v.commands = joined(r.Reference, said(r.Standing()), s.w.whereHeld(r)), s.commands()
		v.side, v.ticking = s.w.incidentSide(s.in, now, s.id), counting(s.in.Deadlines, now)
		v.body = append(s.standing(), s.w.jobsCard(slices.DeleteFunc(slices.Clone(s.in.Jobs), func(j *app.Job) bool { return j.Record != s.id }), now))
	}
	v.commands = append(v.commands, s.historyCommand(""))
	v.body = append(v.body, s.sheet.draw(s.after)...)
	if s.in != nil && !s.isDetails() && r.State == app.Draft {
		v.body = append(v.body, kit.Flow(s.w.kit.Button(tr("Issue"), s.issue).Named("issue at the end").Primary(), kit.Small(tr("* Wanted before issuing. You may answer “not known”."))))
	}
	return v
}

// inUse keeps a record that another station has just issued from locking under the cursor.
func (s *recordScreen) inUse() bool { return s.inputs[s.last] != nil && s.inputs[s.last].typing() }

func (w *window) whereHeld(r *app.Record) string {
	if r.Shared {
		return tr("also on another station")
	}
	return tr("on this station only")
}

func (s *recordScreen) enter() {
	if s.in != nil && !s.isDetails() {
		s.w.prefer(func(p *preferences) { p.LastRecord = s.id.String() })
	}
	start := s.start
	if s.start = ""; start == "" {
		start = forms.Key(s.record.Form.Focus)
	}
	if s.locked {
		s.w.kit.Press(tr("Preview"))
	} else if !s.focus(start) {
		s.w.kit.FocusQuietly(s.w.here().body)
	}
}

// after puts computed help under the section that it is computed from.
func (s *recordScreen) after(section *forms.Section) object {
	if len(section.Fields) == 0 {
		return nil
	}
	switch first := &section.Fields[0]; {
	case s.record.Form.Aid == forms.RegionAid && first.Kind == forms.Table:
		return s.plot.draw(s.w, s.record)
	case s.id == app.SettingsSheet() && section == &s.record.Form.Sections[0]:
		return s.logo.draw(s.w)
	case s.isDetails() && slices.ContainsFunc(section.Fields, func(f forms.Field) bool { return s.worked.First(forms.Key(f.ID)).Source == procedure.RuleSource }):
		return kit.Named("guidance", kit.Column(12, cards{s.w, s.in, s.w.drawnAt}.guidance()...))
	case first.Kind == forms.FlightPlan && s.isDetails():
		return cards{s.w, s.in, s.w.drawnAt}.planCard()
	}
	return nil
}

func (s *recordScreen) commands() []command {
	w, r := s.w, s.record
	pages := s.document(w.station.Pages)
	preview := command{label: tr("Preview"), key: fyne.KeyP, icon: theme.VisibilityIcon(), rank: inBar, run: func() { w.open(newPagesScreen(w, pages)) }}
	save := command{label: tr("Save PDF"), key: fyne.KeyS, icon: theme.DocumentSaveIcon(), run: func() { w.savePDF(pages) }}
	text := command{label: tr("As plain text"), icon: theme.FileTextIcon(), run: func() { w.showText(r.Title(), w.station.Text(r)) }}
	void := command{label: tr("Void"), icon: theme.DeleteIcon(), run: s.void}
	switch r.State {
	case app.Draft:
		return []command{preview, {label: tr("Issue"), key: fyne.KeyReturn, icon: theme.ConfirmIcon(), rank: foremost, run: s.issue}, save, text, void}
	case app.Issued:
		save.rank = inBar
		send := command{label: tr("Send"), key: fyne.KeyU, icon: theme.MailSendIcon(), rank: foremost, run: func() { w.open(newSendScreen(w, s.id)) }}
		if s.amending || w.station.Locked() {
			send = command{label: tr("Issue"), key: fyne.KeyReturn, icon: theme.ConfirmIcon(), rank: foremost, run: s.issue}
		}
		sheet := command{label: tr("Preview with a data sheet"), icon: theme.GridIcon(), run: func() { w.open(newPagesScreen(w, s.document(w.station.PagesWithDataSheet))) }}
		return []command{preview, save, send, sheet, {label: tr("Print"), icon: theme.DocumentPrintIcon(), run: func() { w.print(pages) }}, {label: tr("Amend"), key: fyne.KeyE, icon: theme.DocumentCreateIcon(), run: s.amend}, text, void}
	default:
		return []command{preview, save, text}
	}
}

// document prints the record as it stands when it is asked for.
func (s *recordScreen) document(lay func(*app.Record, *app.Revision, page.Paper) (*page.Pages, error)) document {
	station, id := s.w.station, s.id
	return document{title: s.record.Title(), name: fileName(s.record), exercise: s.record.Exercise, pages: func() (*page.Pages, error) {
		r, err := station.Record(id)
		if err != nil {
			return nil, err
		}
		return lay(r, nil, station.Paper())
	}}
}

func fileName(r *app.Record) string {
	if v := r.Current(); v != nil {
		return r.Reference + "-rev" + v.Name
	}
	return r.Reference + "-draft"
}

// standing is the card at the top that says what may be done with the record.
func (s *recordScreen) standing() []object {
	w, r := s.w, s.record
	switch {
	case r.State == app.Void:
		return []object{kit.Named("void", kit.Tinted(kit.BadTint, kit.Bad, note(kit.Bad, tr("Void: %s", r.Voided.Text)), kit.Small(credit(r.Voided.By, r.Voided.At, r.Form.Zone))))}
	case r.State == app.Issued && s.locked:
		v := r.Current()
		words := kit.Column(0, kit.Strong(said(r.Standing())), kit.Small(credit(v.By, v.At, r.Form.Zone)))
		if v.Incomplete {
			words.Add(kit.Small(tr("Its pages say that it is incomplete.")))
		}
		amend := w.kit.Button(tr("Amend"), s.amend).Icon(theme.DocumentCreateIcon())
		return []object{kit.Named("issued", kit.Tinted(kit.GoodTint, kit.Good, kit.Row(200, kit.NewMark(kit.TickShape, kit.Good), words, amend)))}
	case len(r.Revisions) > 0:
		return []object{kit.Named("amending", kit.Tinted(kit.WarningTint, kit.Warning,
			note(kit.Warning, tr("Revision %s stands until you issue again. The next one will be marked AMENDED.", r.Latest().Name))))}
	}
	return nil
}

func (s *recordScreen) amend() {
	s.amending = true
	s.w.redraw()
	s.enter()
}

// issue takes one tap where nothing is missing, and otherwise one confirmation.
func (s *recordScreen) issue() {
	w, by := s.w, s.w.status.Person.Name
	w.work.inOrder(func() func() {
		var gaps []forms.Gap
		var err error
		var incomplete *app.IncompleteError
		if by == "" {
			var r *app.Record
			if r, err = w.station.Record(s.id); err == nil {
				gaps = w.station.Gaps(r, forms.NotKnown)
			}
		} else if _, err = w.station.Issue(s.id, by, false); errors.As(err, &incomplete) {
			gaps, err = incomplete.Gaps, nil
		}
		return func() {
			switch {
			case err != nil:
				w.fail(err)
			case by == "" || len(gaps) > 0:
				s.askToIssue(gaps)
			default:
				s.issued()
			}
		}
	})
}

func (s *recordScreen) issued() {
	s.amending = false
	s.w.kit.Canvas.Unfocus()
	s.w.here().page.ScrollBy(-s.w.here().page.Offset())
	s.w.reload()
}

func (s *recordScreen) askToIssue(gaps []forms.Gap) {
	w, person := s.w, s.w.status.Person
	q := w.question()
	var name *kit.Entry
	if person.Name == "" {
		name = q.field(tr("Your name"), "", "")
	}
	title, label := tr("Issue this form"), tr("Issue")
	if len(gaps) > 0 {
		title, label = tr("Issue it incomplete?"), tr("Issue incomplete")
		q.add(kit.Body(tr("The page will say that it is incomplete, and you can amend it later.")))
	}
	var buttons []object
	for _, gap := range gaps[:min(len(gaps), 24)] {
		buttons = append(buttons, w.kit.Button(word(gap.Label), func() {
			w.kit.CloseAll()
			s.focus(gap.Key)
		}).Over(said(gap.Cause)).Brief(2))
	}
	if q.add(kit.Tiles(280, buttons...)); len(gaps) > len(buttons) {
		q.add(kit.Small(tr("(and %d more)", len(gaps)-len(buttons))))
	}
	q.ask(title, answer{label: label, then: s.issued, prepare: func() func() error {
		if name != nil {
			person.Name = typed(name)
		}
		return func() error {
			if name != nil && person.Name != "" {
				if err := w.station.SetPerson(person); err != nil {
					return err
				}
			}
			_, err := w.station.Issue(s.id, person.Name, true)
			return err
		}
	}})
	if name == nil {
		w.kit.Press(label)
	}
}

func (s *recordScreen) void() {
	q := s.w.question(kit.Body(tr("Nothing is deleted. The record can no longer be changed, and its pages say VOID.")))
	reason := q.field(tr("Reason"), "", "")
	q.ask(tr("Void %s", s.record.Reference), answer{label: tr("Void"), prepare: func() func() error {
		why := typed(reason)
		return func() error { return s.w.station.Void(s.id, why) }
	}})
}
