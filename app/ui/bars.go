package ui

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// mostBanners keeps many alarms from pushing the form off the screen.
const mostBanners = 2

// head is all that stays above the screen.
func (w *window) head(now time.Time) []object {
	v := w.view
	var back object
	if len(w.stack) > 1 {
		back = w.kit.Button("", w.back).Named("back").Icon(theme.NavigateBackIcon())
	}
	var buttons []object
	for _, c := range v.commands {
		switch button := w.kit.Button(c.label, c.run).Icon(c.icon); c.rank {
		case foremost:
			buttons = append(buttons, button.Primary())
		case inBar:
			buttons = append(buttons, button)
		case asTab:
			buttons = append(buttons, button.Quiet())
		case openTab:
			buttons = append(buttons, button.Paint(kit.AccentTint, kit.Accent, kit.Ink))
		case inMenu:
		}
	}
	title := kit.Column(0, kit.Title(v.title).AtMost(1), kit.Small(v.about).AtMost(1))
	menu := w.kit.Button("", w.menu).Named("menu").Icon(theme.MenuIcon())
	head := []object{kit.Named("bar", kit.Band(kit.Paper, 6, kit.Bar(back, title, menu, buttons...)))}
	if v.exercise {
		head = append(head, kit.Named("exercise", kit.Band(kit.Exercise, 3, kit.Strong(tr("EXERCISE: this is not a real incident")).In(kit.OnSolid))))
	}
	head = append(head, w.banners(now)...)
	if len(v.pinned) > 0 {
		head = append(head, kit.Named("pinned", kit.Band(kit.Paper, 6, v.pinned...)))
	}
	return append(head, kit.Line())
}

func (w *window) banner(name string, colour kit.Colour, title, text string, buttons ...object) object {
	words := kit.Column(0, kit.Strong(title).In(kit.OnSolid).AtMost(2), kit.Small(text).In(kit.OnSolid).AtMost(2))
	return kit.Named(name, kit.Band(colour, 6, kit.Row(17*theme.TextSize(), kit.NewMark(kit.TriangleShape, kit.OnSolid), words, buttons...)))
}

func (w *window) banners(now time.Time) (banners []object) {
	if problem := w.status.SaveProblem; problem != "" {
		banners = append(banners, w.banner("unsaved", kit.Bad, tr("NOT SAVED. Your text is still on the screen: save it as a PDF elsewhere."), sentence(problem), w.kit.Button(tr("Dismiss"), w.station.DismissNotices).Named("dismiss unsaved")))
	}
	if err := w.here().problem; err != nil {
		banners = append(banners, w.banner("unread", kit.Bad, tr("This screen may be out of date"), sentence(err.Error())))
	}
	alarms := w.overview.Alarms(now)
	for i, alarm := range alarms[:min(len(alarms), mostBanners)] {
		title := alarmTitle(alarm)
		if more := len(alarms) - mostBanners; i == mostBanners-1 && more > 0 {
			title += " " + tr("(and %d more)", more)
		}
		name := alarmName(alarm)
		banners = append(banners, w.banner(name, kit.Bad, title, word(alarm.Says),
			w.kit.Button(tr("Open"), func() { w.showIncident(alarm.Incident.ID) }).Named("open "+name),
			w.kit.Button(tr("Acknowledge"), func() {
				w.do(func() error { return w.station.Acknowledge(alarm.Incident.ID, alarm.ID) }, nil)
			}).Named("acknowledge "+name)))
	}
	if jobs := w.overview.JobAlarms(); len(jobs) > 0 {
		title, open := jobs[0].Says(), func() { w.openOnce(newJobScreen(w, jobs[0].ID)) }
		if len(jobs) > 1 {
			title, open = title+" "+tr("(and %d more)", len(jobs)-1), func() { w.openOnce(newOutbox(w)) }
		}
		banners = append(banners, w.banner("jobs", kit.Bad, title, jobs[0].Advice(), w.kit.Button(tr("Deal with it"), open)))
	}
	if notices := w.status.Notices; len(notices) > 0 {
		banners = append(banners, w.banner("notices", kit.Warning, notices[0], strings.Join(notices[1:], " "), w.kit.Button(tr("Dismiss"), w.station.DismissNotices)))
	}
	return append(banners, w.troubles()...)
}

func alarmName(a app.Alarm) string { return fmt.Sprint(a.Incident.ID, a.ID, a.Due.Unix()) }

func alarmTitle(a app.Alarm) string { return incidentName(a.Incident) + ": " + said(a.Title) }

func incidentName(in app.Summary) string {
	if in.Exercise {
		return tr("EXERCISE") + " " + word(in.Title)
	}
	return word(in.Title)
}

// sound gives each new alarm one system notification, for when the window is behind another.
func (w *window) sound(now time.Time) {
	for _, alarm := range w.overview.Alarms(now) {
		w.notify(alarmName(alarm), alarmTitle(alarm), word(alarm.Says))
	}
	for _, j := range w.overview.JobAlarms() {
		w.notify(j.ID+string(j.State), j.Says(), j.Advice())
	}
}

func (w *window) notify(name, title, text string) {
	if !w.notified[name] {
		w.notified[name] = true
		w.work.aside(func() func() {
			w.host.program.SendNotification(fyne.NewNotification(title, text))
			return nil
		})
	}
}

// toast is a passing word on what was just done.
type toast struct {
	text  string
	undo  func() error
	until time.Time
}

// tell says what was done. undo may be nil.
func (w *window) tell(text string, undo func() error) {
	w.toast = toast{text, undo, time.Now().Add(12 * time.Second)}
	w.redraw()
}

func (w *window) undo() {
	if last := w.toast; last.undo != nil {
		w.toast = toast{}
		w.do(last.undo, func() { w.tell(tr("Taken back: %s", last.text), nil) })
	}
}

// foot is the bar that always shows the time, the person on duty, the saving and the sync.
func (w *window) foot(now time.Time) []object {
	var foot []object
	if w.toast.text != "" {
		var undo object
		if w.toast.undo != nil {
			undo = w.kit.Button(tr("Undo"), w.undo).Icon(theme.ContentUndoIcon())
		}
		foot = append(foot, kit.Named("toast", kit.Band(kit.AccentTint, 6, kit.Row(100, kit.NewMark(kit.TickShape, kit.Accent), kit.Body(w.toast.text).AtMost(2), undo))))
	}
	clock := kit.Column(0, kit.Label(tr("%s local", now.Format("15:04"))), kit.Label(now.UTC().Format("15:04 UTC")))
	saved := kit.Label(tr("Saved")).In(kit.Good)
	if w.status.SaveProblem != "" {
		saved = kit.Label(tr("NOT SAVED")).In(kit.Bad)
	} else if w.status.Saving {
		saved = kit.Label(tr("Saving")).In(kit.Soft)
	}
	person := w.kit.Button(cmp.Or(w.status.Person.Name, tr("Who is on duty?")), w.handOver).Named("person").Icon(theme.AccountIcon()).Quiet().Slight()
	sync := w.kit.Button(said(w.status.SyncState(now)), func() { w.openOnce(newTeam(w)) }).Named("sync").Icon(theme.ViewRefreshIcon()).Quiet().Slight()
	if w.station.Locked() {
		sync = w.kit.Button(tr("Locked; not syncing"), w.askToUnlock).Icon(theme.ViewRefreshIcon()).Quiet().Slight()
	} else if w.status.Sync.Problem != "" || len(w.status.Sync.Warnings) > 0 {
		sync.Icon(kit.TriangleShape).Paint(kit.Clear, kit.Clear, kit.Warning)
	}
	return append(foot, kit.Line(), kit.Named("status", kit.Band(kit.Paper, 0, kit.Share(clock, person, kit.AtLeast(54, saved), sync))))
}

// openOnce is open, unless a screen of that kind is already in front.
func (w *window) openOnce(s screen) {
	if fmt.Sprintf("%T", w.here().screen) != fmt.Sprintf("%T", s) {
		w.open(s)
	}
}
