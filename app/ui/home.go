package ui

import (
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

// home is the first screen: the kinds of incident, and those that are open.
type home struct {
	w        *window
	exercise bool
	unready  int
	// last is the draft that was on the screen last, which may have been when the program died.
	last   *app.Record
	lastID atomic.Pointer[string]
}

func newHome(w *window) screen {
	s := &home{w: w}
	s.noteLast()
	return s
}

func (s *home) noteLast() {
	id := s.w.host.prefs.LastRecord
	s.lastID.Store(&id)
}

func (s *home) read() (func(), error) {
	unready := len(s.w.station.Readiness())
	var last *app.Record
	if id, err := s.w.station.FindRecord(*s.lastID.Load()); err == nil {
		last, _ = s.w.station.Record(id) // one that cannot be opened is only not offered
	}
	return func() { s.unready, s.last = unready, last }, nil
}

func (s *home) draw(now time.Time) view {
	w := s.w
	s.noteLast()
	v := view{title: "Watchbook", about: now.Format(tr("Monday 2 January 2006")), wide: true}
	toggle := command{label: tr("Start an exercise"), key: fyne.KeyE, rank: inBar, run: func() {
		s.exercise = !s.exercise
		w.redraw()
	}}
	if s.exercise {
		toggle.label = tr("Back to real incidents")
		v.pinned = []object{kit.Strong(tr("Choose what to practise. Every screen and page will say EXERCISE.")).In(kit.Exercise)}
	}
	v.commands = []command{toggle}
	var others []object
	for i, pack := range w.station.Packs() {
		for _, p := range pack.Procedures {
			if tile := s.tile(p, i == 0); i == 0 {
				v.body = append(v.body, tile)
			} else {
				others = append(others, tile)
			}
		}
	}
	v.body = []object{kit.Tiles(230, v.body...), kit.Tiles(220, others...), kit.Space(0, 0), kit.Heading(tr("Open incidents"))}
	for _, g := range realFirst(w.overview) {
		var resume object
		if r := s.last; r != nil && r.State == app.Draft && r.ID.Incident() == g.ID {
			c := command{label: tr("Go on with: %s", word(r.Title())), key: fyne.KeyR, icon: theme.DocumentCreateIcon(), run: func() {
				w.goTo(1, func() ([]screen, error) {
					return []screen{newIncidentScreen(w, g.ID), newRecordScreen(w, r.ID, "")}, nil
				})
			}}
			v.commands, resume = append(v.commands, c), w.kit.Button(c.label, c.run).Icon(c.icon).Over(joined(tr("Draft"), keyName(c.key))).Tall()
		}
		v.body = append(v.body, kit.Named(g.ID.String(), kit.Row(360, nil, w.glance(g, now), resume)))
		v.ticking = v.ticking || counting(g.Deadlines, now)
	}
	if w.station.Locked() {
		v.body = append(v.body, kit.Named("locked", kit.Card("", kit.Body(tr("Those from before it was locked are not shown, and their deadlines raise no alarm.")))))
	} else if len(w.overview) == 0 {
		sample := w.kit.Button(tr("Try a sample exercise"), w.openSample).Icon(theme.MediaPlayIcon())
		v.body = append(v.body, kit.Named("none", kit.Card("", kit.Row(260, nil, kit.Body(tr("Nothing is open. One tap above starts an incident, and what you type is saved as you go.")), sample))))
	}
	v.body = append(v.body, kit.Flow(s.links()...))
	v.enter = func() { w.kit.FocusQuietly(w.here().body) }
	return v
}

func (s *home) tile(p *forms.Procedure, first bool) object {
	w, about := s.w, word(p.About)
	if dates := w.station.Upcoming(p.ID, 2); len(dates) == 2 {
		about = tr("Next: %s, then %s", dates[0].Format(tr("Mon 2 Jan 15:04")), dates[1].Format(tr("Mon 2 Jan 15:04")))
	}
	tile := w.kit.Button(word(p.Title), func() {
		opening := app.Opening{Procedure: p.ID, Exercise: s.exercise}
		s.exercise = false
		w.openIncident(opening)
	}).Named(p.ID).Over(about)
	switch {
	case first && s.exercise:
		tile.Large().Solid(kit.Exercise)
	case first && kit.Dark():
		tile.Large().Paint(kit.AccentTint, kit.Accent, kit.Accent) // so much solid colour would light up a tower cab
	case first:
		tile.Large().Primary()
	case s.exercise:
		tile.Tall().Paint(kit.Paper, kit.Exercise, kit.Exercise)
	default:
		tile.Tall().Paint(kit.Paper, kit.Accent, kit.Accent)
	}
	return tile
}

func (s *home) links() (links []object) {
	w := s.w
	for _, c := range w.everywhere() {
		if slices.Contains([]fyne.KeyName{fyne.KeyF, fyne.KeyO, fyne.KeyK, fyne.KeyI}, c.key) {
			links = append(links, w.kit.Button(c.label, c.run).Icon(c.icon).Quiet())
		}
	}
	if w.station.Locked() {
		return links
	}
	label := tr("Set-up")
	if s.unready > 0 {
		label = tr("Set-up: %d to fill in", s.unready)
	}
	return append(links, w.kit.Button(label, func() { w.open(newSetUp(w)) }).Named("set-up").Icon(theme.SettingsIcon()).Quiet())
}

func realFirst(overview app.Overview) app.Overview {
	exercise := func(g app.Glance) bool { return g.Exercise }
	return append(slices.DeleteFunc(slices.Clone(overview), exercise), slices.DeleteFunc(slices.Clone(overview), func(g app.Glance) bool { return !exercise(g) })...)
}

// glance is an open incident in one line: its stage, and what is due.
func (w *window) glance(g app.Glance, now time.Time) object {
	title, parts := incidentName(g.Summary), []string{}
	if g.About != "" && !strings.Contains(title, g.About) {
		title += ": " + g.About
	}
	if g.Stage != nil {
		parts = append(parts, word(g.Stage.Title))
	}
	parts = append(parts, tr("opened %s", said(app.Age(g.Opened, now))))
	if g.Calls > 0 {
		parts = append(parts, tr("calls to make: %d", g.Calls))
	}
	if len(g.Jobs) > 0 {
		parts = append(parts, tr("not yet delivered: %d", len(g.Jobs)))
	}
	if g.Conflicts > 0 {
		parts = append(parts, tr("answers that differ: %d", g.Conflicts))
	}
	if len(g.Deadlines) > 0 {
		parts = append(parts, said(g.Deadlines[0].Title)+": "+said(app.Countdown(g.Deadlines[0], now)))
	}
	button := w.kit.Button(title, func() { w.showIncident(g.ID) }).Named(g.ID.String()).Over(joined(append(parts, g.Problem)...)).Tall()
	shape, colour := stageLook(g.Stage)
	if len(g.Deadlines) > 0 && g.Deadlines[0].Passed(now) {
		return button.Icon(kit.ClockShape).Paint(kit.BadTint, kit.Bad, kit.Bad)
	}
	if g.Exercise {
		return button.Icon(shape).Paint(kit.Paper, kit.Exercise, kit.Exercise)
	}
	return button.Icon(shape).Paint(kit.Paper, kit.Outline, colour)
}

func stageLook(stage *forms.Stage) (fyne.Resource, kit.Colour) {
	switch {
	case stage == nil:
	case stage.Tone == "red":
		return kit.CrossShape, kit.Bad
	case stage.Tone == "amber":
		return kit.TriangleShape, kit.Warning
	case stage.Tone == "green":
		return kit.TickShape, kit.Good
	case stage.Ends:
		return kit.TickShape, kit.Accent
	}
	return kit.RingShape, kit.Accent
}

// openIncident goes straight to where the first word is typed.
func (w *window) openIncident(o app.Opening) {
	o.WithForm = true
	w.goTo(1, func() ([]screen, error) {
		first, err := w.station.OpenIncident(o)
		if err != nil {
			return nil, err
		}
		in, err := w.station.Incident(first.Incident())
		switch {
		case err != nil:
			return nil, err
		case first != in.Sheet.ID:
			return []screen{newIncidentScreen(w, in.ID), newRecordScreen(w, first, "")}, nil
		case in.Definition.Uses(forms.SiteBoardAid):
			return []screen{newBoard(w, in.ID)}, nil
		}
		return []screen{newRecordScreen(w, first, "")}, nil
	})
}

func (w *window) openSample() {
	w.goTo(1, func() ([]screen, error) {
		id, err := w.station.OpenSample()
		return []screen{newIncidentScreen(w, id)}, err
	})
}

func (w *window) showIncident(id app.IncidentID) {
	w.goTo(1, func() ([]screen, error) { return []screen{newIncidentScreen(w, id)}, nil })
}
