package ui

import (
	"slices"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/page"
)

// sendScreen offers an issued record's recipients, ticked, beside its pages.
type sendScreen struct {
	leaf
	// make gives the plan once, since it holds the person's choices.
	make func() (*app.Plan, error)
	plan *app.Plan
	// using is held by whatever reads the plan off the window's thread.
	using *sync.Mutex
}

func newSendScreen(w *window, id app.RecordID) screen {
	return &sendScreen{leaf: leaf{w: w}, using: &sync.Mutex{}, make: sync.OnceValues(func() (*app.Plan, error) { return w.station.PlanSend(id) })}
}

func (s *sendScreen) read() (func(), error) {
	plan, err := s.make()
	return func() {
		if s.plan == nil {
			s.plan = plan
			s.show(nil)
		}
	}, err
}

// show has the preview be what a recipient gets or, given nil, what all but the bureau get.
func (s *sendScreen) show(to *app.Recipient) {
	s.stale, s.index = true, 0
	s.document.pages = func() (*page.Pages, error) {
		s.using.Lock()
		defer s.using.Unlock()
		return s.w.station.PlanPages(s.plan, to)
	}
}

func (s *sendScreen) change(alter func()) {
	s.using.Lock()
	alter()
	s.using.Unlock()
	s.w.redraw()
}

func (s *sendScreen) ticked() (names []string) {
	for _, to := range s.plan.Recipients {
		if to.Ticked {
			names = append(names, to.Name+" ("+to.Way.String()+")")
		}
	}
	return names
}

func (s *sendScreen) draw(time.Time) view {
	w, plan := s.w, s.plan
	rows := notes(kit.Warning, plan.Warnings)
	for _, to := range plan.Recipients {
		rows = append(rows, s.row(to))
	}
	sheet := w.kit.Chips([]string{tr("Add a data sheet, which Watchbook can read back")}, true).Mark(func(int) bool { return plan.DataSheet })
	sheet.OnPick = func(int) {
		s.show(nil)
		s.change(func() { plan.DataSheet = !plan.DataSheet })
	}
	rows = append(rows, kit.Flow(w.kit.Button(tr("Add a recipient"), s.askOther).Icon(theme.ContentAddIcon()).Quiet()), sheet)
	send := tr("Send to %d", len(s.ticked()))
	return view{
		title: tr("Send"), about: plan.Title, exercise: plan.Exercise, wide: true,
		commands: []command{{label: send, key: fyne.KeyReturn, icon: theme.MailSendIcon(), rank: foremost, run: s.send}},
		body:     []object{kit.Tiles(480, kit.Named("to", kit.Column(12, kit.Card(tr("To"), rows...))), kit.Named("pages", kit.Column(kit.Gap, append([]object{s.turner()}, s.leaf.draw()...)...)))},
		enter:    func() { w.kit.Press("back") },
	}
}

func (s *sendScreen) row(to *app.Recipient) object {
	k := s.w.kit
	about := said(to.Note)
	if len(to.Ways) > 0 {
		about = joined(said(to.Way.String()), about)
	}
	tick := k.Button(to.Name, func() { s.change(func() { to.Ticked = !to.Ticked && len(to.Ways) > 0 }) }).Named("to " + to.Name).Over(about).Icon(theme.CheckButtonIcon())
	if to.Ticked {
		tick.Icon(theme.CheckButtonCheckedIcon()).Paint(kit.AccentTint, kit.Accent, kit.Ink)
	}
	var approve object
	if awaitsApproval(to) {
		approve = k.Button(tr("Needs approval"), func() { s.askApproval(to) }).Named("approve "+to.Name).Paint(kit.WarningTint, kit.Warning, kit.Warning)
	} else if to.Release != "" {
		approve = k.Button(either(to.Approval != "", tr("Approved"), tr("Without approval")), func() { s.askApproval(to) }).Named("approve " + to.Name)
	}
	return kit.Named(to.Name, kit.Row(160, nil, tick, approve, k.Button("", func() { s.askWay(to) }).Named("way "+to.Name).Icon(theme.MoreHorizontalIcon())))
}

func awaitsApproval(to *app.Recipient) bool {
	return to.Release != "" && to.Approval == "" && to.Waiver == ""
}

func wayLabels(ways []app.Way) []string {
	labels := make([]string, len(ways))
	for i, way := range ways {
		labels[i] = said(way.String())
	}
	return labels
}

func (s *sendScreen) askWay(to *app.Recipient) {
	k := s.w.kit
	ways := k.Pick(wayLabels(to.Ways), slices.Index(to.Ways, to.Way), func(i int) {
		k.CloseAll()
		s.change(func() { to.Way, to.Ticked = to.Ways[i], true })
	})
	body := []object{kit.Small(joined(to.Numbers...)), kit.Body(said(to.Note))}
	if len(to.Ways) > 0 {
		body = append(body, labelled(tr("By which route"), ways))
	}
	k.Ask(to.Name, body, tr("Close"), k.Button(tr("Show its pages"), func() {
		k.CloseAll()
		s.show(to)
		s.w.redraw()
	}))
}

func (s *sendScreen) askApproval(to *app.Recipient) {
	q := s.w.question(kit.Body(sentence(to.Needs)), kit.Small(tr("The other recipients do not wait for this.")))
	approval := q.field(tr("Who approved, and where that is written"), "", to.Approval)
	waiver := q.field(tr("Or the reason for going without"), "", to.Waiver)
	q.ask(to.Name, answer{label: tr("Record it"), prepare: func() func() error {
		s.change(func() { to.Approval, to.Waiver, to.Ticked = typed(approval), typed(waiver), len(to.Ways) > 0 })
		return func() error { return nil }
	}})
}

func (s *sendScreen) askOther() {
	q := s.w.question()
	text := q.field(tr("A post, a fax number or a mail address"), "", "")
	add := answer{label: tr("Add"), prepare: func() func() error {
		var err error
		s.change(func() { _, err = s.plan.Add(typed(text)) })
		return func() error { return err }
	}}
	var others []object
	for _, contact := range s.plan.Others() {
		others = append(others, s.w.kit.Button(contact.Post, func() {
			text.Put(contact.Post)
			q.give(add)
		}))
	}
	q.add(kit.Flow(others...))
	q.ask(tr("Add a recipient"), add)
}

func (s *sendScreen) send() {
	w, names := s.w, s.ticked()
	if len(names) == 0 {
		w.inform(tr("Nobody is ticked"), tr("Tick a recipient, or add one. Fax numbers are in Contacts, and routes in Set-up."))
		return
	}
	if all := s.plan.Recipients; !slices.ContainsFunc(all, func(to *app.Recipient) bool { return to.Ticked && !awaitsApproval(to) }) {
		s.askApproval(all[slices.IndexFunc(all, func(to *app.Recipient) bool { return to.Ticked })])
		return
	}
	var sent app.Sent
	queue := func() (err error) {
		s.using.Lock()
		defer s.using.Unlock()
		plan := *s.plan
		plan.ExerciseConfirmed = plan.Exercise
		sent, err = w.station.Send(&plan)
		return err
	}
	done := func() {
		if len(sent.Jobs) > 0 {
			w.back()
			w.tell(tr("In the outbox: %d. Each shows as delivered only on the server's word.", len(sent.Jobs)), nil)
		}
		var left []string
		for _, unsent := range sent.Left {
			left = append(left, unsent.Name+": "+sentence(unsent.Why))
		}
		if len(left) > 0 {
			w.inform(tr("Not sent to these"), left...)
		}
	}
	w.withPerson(func() {
		if !s.plan.Exercise {
			w.do(queue, done)
			return
		}
		w.confirmExercise(names, queue, done)
	})
}

// confirmExercise starts on Cancel, so that the Enter that asked cannot also answer.
func (w *window) confirmExercise(names []string, change func() error, then func()) {
	q := w.question(append([]object{kit.Strong(tr("This is an EXERCISE, and these are real recipients:"))}, notes(kit.Warning, names)...)...)
	q.ask(tr("Send an exercise?"), answer{label: tr("Send the exercise"), then: then, prepare: func() func() error { return change }})
	w.kit.Press(tr("Cancel"))
}
