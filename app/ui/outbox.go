package ui

import (
	"errors"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/page"
)

// outbox lists the team's jobs that are not finished.
type outbox struct {
	w    *window
	jobs []*app.Job
}

func newOutbox(w *window) screen { return &outbox{w: w} }

func (s *outbox) read() (func(), error) {
	jobs, err := s.w.station.Outbox()
	return func() { s.jobs = jobs }, err
}

func (s *outbox) draw(now time.Time) view {
	w := s.w
	v := view{title: tr("Outbox"), about: tr("Finished jobs are with their incident"), commands: []command{
		{label: tr("Routes"), icon: theme.SettingsIcon(), rank: inBar, run: func() { w.open(newRoutes(w)) }},
	}}
	if len(s.jobs) == 0 {
		v.body = []object{kit.Card("", kit.Body(tr("Nothing is waiting. To send a page, issue its record and choose Send.")))}
		return v
	}
	v.commands = append(v.commands, command{label: tr("Try now"), icon: theme.ViewRefreshIcon(), rank: inBar, run: func() {
		w.slowly(func() error { return w.station.TryJobs(w.work.ctx) }, nil)
	}})
	for _, j := range s.jobs {
		v.body = append(v.body, w.jobLine(j, now))
	}
	return v
}

func jobLook(j *app.Job) (fyne.Resource, kit.Colour) {
	switch j.State {
	case app.JobDelivered:
		return kit.TickShape, kit.Good
	case app.JobFailed:
		return kit.CrossShape, kit.Bad
	case app.JobUnknown:
		return kit.DiamondShape, kit.Bad
	case app.JobHeld:
		return kit.TriangleShape, kit.Warning
	case app.JobCancelled:
		return kit.RingShape, kit.Soft
	default:
		return kit.ClockShape, kit.Ink
	}
}

func jobState(j *app.Job, now time.Time) string {
	var next string
	if !j.NextTry.IsZero() {
		next = tr("next try %s local", j.NextTry.In(now.Location()).Format("15:04"))
	}
	return joined(said(j.Reason), next, j.Confirmation)
}

func (w *window) jobLine(j *app.Job, now time.Time) object {
	shape, colour := jobLook(j)
	return w.kit.Button(j.To+": "+said(string(j.State)), func() { w.open(newJobScreen(w, j.ID)) }).Named(j.ID).
		Over(joined(j.Title, said(j.Way.String()))+strings.TrimRight("\n"+jobState(j, now), "\n")).Brief(4).Icon(shape).Paint(kit.Paper, kit.Outline, colour)
}

// jobsCard is nil for no jobs.
func (w *window) jobsCard(jobs []*app.Job, now time.Time) object {
	var lines []object
	for _, j := range jobs {
		if j.ReplacedBy == "" {
			lines = append(lines, w.jobLine(j, now))
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return kit.Named("jobs", kit.Card(tr("Print, fax and mail"), kit.Tiles(360, lines...)))
}

// jobScreen is all that is known of one job, and what a person can decide.
type jobScreen struct {
	w   *window
	id  string
	job *app.Job
}

func newJobScreen(w *window, id string) screen { return &jobScreen{w: w, id: id} }

func (s *jobScreen) read() (func(), error) {
	j, err := s.w.station.FindJob(s.id)
	return func() { s.job = j }, err
}

func (s *jobScreen) draw(now time.Time) view {
	w, j := s.w, s.job
	pages := document{title: j.Title, name: "job-" + j.ID[:8], exercise: j.Exercise, pages: func() (*page.Pages, error) { return w.station.JobPages(j) }}
	shape, colour := jobLook(j)
	var acts []object
	for i, act := range j.Acts {
		button := w.kit.Button(said(act.Label()), func() { w.withPerson(func() { s.decide(act) }) })
		if acts = append(acts, button); i == 0 && (j.Alarm || j.Way.Route == app.ByHand) {
			button.Primary()
		}
	}
	var advice, numbers object
	if j.Advice() != "" {
		advice = kit.Strong(j.Advice())
	} else if len(j.Numbers) > 0 {
		numbers = kit.Small(tr("Telephone: %s", joined(j.Numbers...)))
	}
	history := []object{}
	for _, line := range slices.Backward(j.History) {
		history = append(history, kit.Line(), kit.Row(0, kit.AtLeast(90, kit.Label(tr("%s local", line.At.In(now.Location()).Format("15:04")))), kit.Column(0, kit.Body(line.Text), kit.Small(line.By))))
	}
	return view{
		title: j.To, about: j.Title, exercise: j.Exercise,
		commands: []command{
			{label: tr("Preview"), key: fyne.KeyP, icon: theme.VisibilityIcon(), rank: inBar, run: func() { w.open(newPagesScreen(w, pages)) }},
			{label: tr("Print"), icon: theme.DocumentPrintIcon(), rank: inBar, run: func() { w.print(pages) }},
		},
		body: []object{
			kit.Named("state", kit.Card("", kit.Row(0, kit.NewMark(shape, colour), kit.Title(capital(said(string(j.State)))).In(colour)),
				kit.Body(jobState(j, now)), kit.Body(said(j.Way.String())), kit.Small(j.Approval), advice, numbers, kit.Flow(acts...))),
			kit.Card(tr("History"), history...),
		},
		enter: func() { w.kit.Press(tr("Preview")) },
	}
}

func (s *jobScreen) decide(act app.JobAct) {
	w, j := s.w, s.job
	q := w.question(kit.Body(j.Says()))
	way := new(int)
	var remark, at *kit.Entry
	switch act {
	case app.ConfirmJob:
		remark, at = q.field(tr("The machine's confirmation, or the bureau's reference"), "", ""), q.field(tr("When, if not just now"), tr("1430 (local), or -5 for five minutes ago"), "")
	case app.ResendJob:
		way = q.choice(tr("By which route"), wayLabels(j.Ways), 0)
	case app.CancelJob, app.AcknowledgeJob:
		remark = q.field(tr("Note"), "", "")
	case app.ReleaseJob:
	}
	var after *app.Job
	d := app.Decision{Act: act}
	decide := func() (err error) {
		after, err = w.station.Decide(j, d)
		return err
	}
	show := func() {
		if after.ID != j.ID {
			w.replace(newJobScreen(w, after.ID))
		}
	}
	q.ask(said(act.Label()), answer{label: said(act.Label()), prepare: func() func() error {
		if remark != nil {
			d.Note = typed(remark)
		}
		if at != nil {
			d.At = typed(at)
		}
		if act == app.ResendJob && len(j.Ways) > 0 {
			d.Way = j.Ways[*way]
		}
		return func() error {
			if err := decide(); !errors.Is(err, app.ErrExercise) {
				return err
			}
			return nil
		}
	}, then: func() {
		if after != nil {
			show()
			return
		}
		d.ExerciseConfirmed = true
		w.confirmExercise([]string{j.To + " (" + d.Way.String() + ")"}, decide, show)
	}})
}

// print offers this station's printers, and the system's own viewer with its print dialog.
func (w *window) print(d document) {
	var printers []string
	w.do(func() (err error) {
		printers, err = w.station.Printers()
		return err
	}, func() {
		var answers []answer
		var outcome string
		with := func(label string, use func(*page.Pages) error) {
			answers = append(answers, answer{label: label, slow: true, then: func() { w.tell(outcome, nil) }, prepare: func() func() error {
				return func() error {
					pages, err := d.pages()
					if err != nil {
						return err
					}
					return use(pages)
				}
			}})
		}
		for _, name := range printers {
			with(name, func(pages *page.Pages) (err error) {
				outcome, err = w.station.Print(w.work.ctx, name, d.title, pages)
				return err
			})
		}
		if opened := tr("Opened in the PDF viewer"); !fyne.CurrentDevice().IsMobile() {
			with(tr("Open in the PDF viewer"), func(pages *page.Pages) error {
				outcome = opened
				return app.View(pages)
			})
		}
		q := w.question(kit.Body(d.title))
		if len(printers) == 0 {
			q.add(kit.Small(tr("No printer is set up on this station. Add one under Set-up, Routes.")))
		}
		q.ask(tr("Print"), answers...)
	})
}
