package ui

import (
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

// tab is one of the screens that an incident has.
type tab int

const (
	overviewTab tab = iota
	detailsTab
	sitesTab
	logTab
)

// incidentScreen answers "what must I do next?".
type incidentScreen struct {
	w   *window
	id  app.IncidentID
	in  *app.Incident
	log []app.LogLine
}

func newIncidentScreen(w *window, id app.IncidentID) screen { return &incidentScreen{w: w, id: id} }

func (s *incidentScreen) read() (func(), error) {
	in, err := s.w.station.Incident(s.id)
	if err != nil {
		return nil, err
	}
	log := in.Log()
	return func() { s.in, s.log = in, log }, nil
}

func (s *incidentScreen) draw(now time.Time) view {
	c := cards{s.w, s.in, now}
	v := s.w.incidentView(s.in, overviewTab, now)
	left := slices.Concat([]object{c.deadlines(), c.next(app.RecordID{}, 4)}, c.guidance(), []object{c.records(), s.w.jobsCard(s.in.Jobs, now)})
	right := slices.Concat(c.lists(), c.checklists(), []object{c.latest(s.log)})
	v.wide, v.side, v.enter = true, nil, func() { s.w.kit.Press(tr("Overview")) }
	v.body = []object{c.stage(), kit.Tiles(480, kit.Named("left", kit.Column(12, left...)), kit.Named("right", kit.Column(12, right...)))}
	return v
}

// incidentView is what the tabs of an incident have in common.
func (w *window) incidentView(in *app.Incident, current tab, now time.Time) view {
	v := view{
		title: word(in.Title), about: joined(in.About(), in.Reference, tr("opened %s", in.Format(in.Opened))), exercise: in.Exercise,
		side: w.incidentSide(in, now, app.RecordID{}), ticking: counting(in.Deadlines, now),
	}
	tabs := []struct {
		tab
		label string
		has   bool
		open  func() screen
	}{
		{overviewTab, tr("Overview"), true, func() screen { return newIncidentScreen(w, in.ID) }},
		{detailsTab, tr("Details"), len(in.Definition.Details) > 0, func() screen { return newRecordScreen(w, in.Sheet.ID, "") }},
		{sitesTab, tr("Sites"), in.Definition.Uses(forms.SiteBoardAid), func() screen { return newBoard(w, in.ID) }},
		{logTab, tr("Log"), true, func() screen { return newLogScreen(w, in.ID) }},
	}
	for _, t := range tabs {
		if !t.has {
			continue
		}
		c := command{label: t.label, key: []fyne.KeyName{fyne.Key1, fyne.Key2, fyne.Key3, fyne.Key4}[t.tab], rank: asTab, run: func() { w.replace(t.open()) }}
		if t.tab == current {
			c.rank, c.run = openTab, func() {}
		}
		v.commands = append(v.commands, c)
	}
	v.commands = append(v.commands, cards{w, in, now}.commands()...)
	return v
}

// incidentSide keeps the incident in view beside a form, which is left out of what to do next.
func (w *window) incidentSide(in *app.Incident, now time.Time, beside app.RecordID) []object {
	c := cards{w, in, now}
	return slices.Concat([]object{c.stage(), c.deadlines(), c.next(beside, 5)}, c.guidance())
}

// counting reports whether a countdown is showing seconds.
func counting(deadlines []procedure.Deadline, now time.Time) bool {
	return slices.ContainsFunc(deadlines, func(d procedure.Deadline) bool { return d.Due.Sub(now).Abs() <= time.Hour+time.Minute })
}

// cards draws the parts of an incident.
type cards struct {
	w   *window
	in  *app.Incident
	now time.Time
}

func (c cards) commands() []command {
	w, in := c.w, c.in
	file := c.document(tr("Incident file"), "file", func(in *app.Incident) (*page.Pages, error) { return w.station.IncidentFile(in, w.station.Paper()) })
	commands := []command{
		{label: tr("Add a note"), key: fyne.KeyN, icon: theme.DocumentCreateIcon(), run: c.askNote},
		{label: tr("Incident file"), icon: theme.FolderIcon(), run: func() { w.open(newPagesScreen(w, file)) }},
		{label: tr("Rename"), icon: theme.DocumentCreateIcon(), run: c.askTitle},
	}
	if in.Definition.Uses(forms.FlightPlanAid) {
		commands = append(commands, command{label: tr("ALR message"), icon: theme.MailComposeIcon(), run: func() { w.showALR(in) }})
	}
	if len(in.Definition.Schedule) > 0 {
		commands = append(commands, command{label: tr("Exercises held and missed"), icon: theme.CalendarIcon(), run: func() { w.open(newSchedule(w, in.Definition)) }})
	}
	if !in.Definition.Exercise {
		label := either(in.Exercise, tr("Mark as real"), tr("Mark as an exercise"))
		commands = append(commands, command{label: label, icon: theme.InfoIcon(), run: func() {
			w.confirm(label, tr("This is noted in the log."), label, func() error { return w.station.SetExercise(in.ID, !in.Exercise) }, nil)
		}})
	}
	if in.Closed.IsZero() {
		commands = append(commands, command{label: tr("Close the incident"), icon: theme.CancelIcon(), run: c.close})
	}
	return commands
}

// document prints something of the incident as it stands when that is asked for.
func (c cards) document(title, name string, lay func(*app.Incident) (*page.Pages, error)) document {
	station, id := c.w.station, c.in.ID
	return document{title: title, name: c.in.Reference + "-" + name, exercise: c.in.Exercise, pages: func() (*page.Pages, error) {
		in, err := station.Incident(id)
		if err != nil {
			return nil, err
		}
		return lay(in)
	}}
}

// live is the log or a list as it stands.
func (c cards) live(title, name, form, sheet string) document {
	w, id := c.w, c.in.ID
	d := c.document(title, name, func(in *app.Incident) (*page.Pages, error) {
		return w.station.LivePages(in, form, sheet, w.station.Paper())
	})
	d.sign = func() {
		w.goTo(len(w.stack)-1, func() ([]screen, error) {
			record, err := w.station.SharedRecord(id, form, sheet)
			return []screen{newRecordScreen(w, record, "completed_by")}, err
		})
	}
	return d
}

func (c cards) askTitle() {
	q := c.w.question()
	title := q.field(tr("Title"), "", c.in.Title)
	q.ask(tr("Rename"), answer{label: tr("Rename"), prepare: func() func() error {
		text := typed(title)
		return func() error { return c.w.station.Retitle(c.in.ID, text) }
	}})
}

func (c cards) close() {
	w, in, left := c.w, c.in, c.in.Unfinished()
	closed := func() {
		w.backTo(1)
		w.tell(tr("Closed: %s", in.Title), func() error { return w.station.Reopen(in.ID) })
	}
	if len(left) == 0 {
		w.do(func() error { return w.station.CloseIncident(in.ID, false) }, closed)
		return
	}
	q := w.question(append(notes(kit.Warning, left), kit.Small(tr("If you close it now, the log names what was left undone.")))...)
	q.ask(tr("It is not finished"), answer{label: tr("Close it anyway"), then: closed, prepare: func() func() error {
		return func() error { return w.station.CloseIncident(in.ID, true) }
	}})
}

func (c cards) deadlines() object {
	var rows []object
	for _, d := range c.in.Deadlines {
		colour := kit.Accent
		if d.Passed(c.now) {
			colour = kit.Bad
		} else if d.Due.Sub(c.now) <= 5*time.Minute {
			colour = kit.Warning
		}
		when := kit.Flow(kit.Heading(said(app.Countdown(d, c.now))).In(colour), kit.Small(tr("at %s", c.in.Clock(d.Due, c.now))))
		rows = append(rows, kit.Named(d.ID, kit.Row(0, kit.NewMark(kit.ClockShape, colour), kit.Column(0, kit.Body(said(d.Title)), when))))
	}
	if len(rows) == 0 || !c.in.Closed.IsZero() {
		return nil
	}
	return kit.Named("deadlines", kit.Card(tr("Deadlines"), rows...))
}

func (c cards) guidance() (boxes []object) {
	for _, g := range c.in.Guidance {
		boxes = append(boxes, kit.Named(g.Title, kit.Tinted(kit.AccentTint, kit.AccentTint, kit.Column(2, kit.Strong(word(g.Title)), kit.Body(word(g.Text))))))
	}
	return boxes
}

func (c cards) records() object {
	w, in := c.w, c.in
	var rows, blanks []object
	for _, r := range in.Records {
		shape, colour := kit.RingShape, kit.Ink
		switch {
		case len(r.Conflicts()) > 0:
			shape, colour = kit.TriangleShape, kit.Warning
		case r.State == app.Issued:
			shape = kit.TickShape
		case r.State == app.Void:
			shape, colour = kit.CrossShape, kit.Soft
		}
		rows = append(rows, w.kit.Button(joined(word(r.Title()), r.Answers.First("site").Text), func() { w.open(newRecordScreen(w, r.ID, "")) }).Named(r.ID.String()).
			Icon(shape).Over(joined(said(r.Standing()), r.Reference, w.whereHeld(r))).Paint(kit.Paper, kit.Outline, colour))
	}
	for _, err := range in.Unreadable {
		rows = append(rows, note(kit.Bad, sentence(err.Error())))
	}
	for _, id := range in.Definition.Forms {
		definition, err := w.station.Form(id)
		// openForm would only lead to such a record again.
		started := slices.ContainsFunc(in.Records, func(r *app.Record) bool {
			return r.Form.ID == id && r.State != app.Void && r.Form.SheetFor == "" && (r.Form.Single || len(r.Revisions) == 0)
		})
		if err == nil && !started {
			blanks = append(blanks, w.kit.Button(word(definition.Form.Title), func() { c.openForm(id) }).Named("start "+id).Icon(theme.ContentAddIcon()).Quiet())
		}
	}
	return kit.Named("records", kit.Card(tr("Records"), append(rows, kit.Flow(blanks...))...))
}

// openForm finds or starts a form's record, and first asks which sheet where it has several.
func (c cards) openForm(form string) {
	w := c.w
	start := func(sheet string) {
		c.openRecord(func() (app.RecordID, error) { return w.station.SharedRecord(c.in.ID, form, sheet) }, "")
	}
	var buttons []object
	for _, sheet := range w.station.Sheets(form) {
		buttons = append(buttons, w.kit.Button(word(sheet.Label), func() { start(sheet.ID) }))
	}
	if len(buttons) == 0 {
		start("")
		return
	}
	w.kit.Ask(tr("Which sheet?"), []object{kit.Flow(buttons...)}, tr("Cancel"))
}

// openRecord leaves the incident under the record, so that Back leads to it.
func (c cards) openRecord(find func() (app.RecordID, error), start forms.Key) {
	w := c.w
	keep := len(w.stack)
	if s, ok := w.here().screen.(*recordScreen); ok && !s.isDetails() {
		keep--
	}
	w.goTo(keep, func() ([]screen, error) {
		id, err := find()
		return []screen{newRecordScreen(w, id, start)}, err
	})
}

func (c cards) openDetail(key forms.Key) {
	w := c.w
	if s, ok := w.here().screen.(*recordScreen); ok && s.isDetails() {
		s.focus(key)
		return
	}
	w.goTo(1, func() ([]screen, error) { return []screen{newRecordScreen(w, c.in.Sheet.ID, key)}, nil })
}
