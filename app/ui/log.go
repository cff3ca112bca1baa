package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// logStep is how many more lines each tap shows.
const logStep = 80

// logScreen is all that was done in an incident, newest first, under a box for a note.
type logScreen struct {
	incidentScreen
	text, at *kit.Entry
	most     int
}

func newLogScreen(w *window, id app.IncidentID) screen {
	return &logScreen{incidentScreen: incidentScreen{w: w, id: id}, most: logStep}
}

func (s *logScreen) draw(now time.Time) view {
	w, c := s.w, cards{s.w, s.in, now}
	if s.text == nil {
		s.text, s.at = w.kit.Entry(""), w.kit.Entry(tr("now"))
		s.text.OnEnter, s.at.OnEnter = s.add, s.add
	}
	v := w.incidentView(s.in, logTab, now)
	pages := c.live(tr("Log"), "log", app.LogForm, "")
	preview := func() { w.open(newPagesScreen(w, pages)) }
	v.commands = append(v.commands, command{label: tr("The log as a page"), key: fyne.KeyP, icon: theme.DocumentPrintIcon(), run: preview})
	rows := []object{kit.Row(0, nil, kit.Heading(tr("Newest first")), w.kit.Button(tr("Page"), preview).Icon(theme.DocumentPrintIcon()).Quiet())}
	rows = append(rows, c.logLines(s.log, s.most, 40)...)
	if len(s.log) > s.most {
		rows = append(rows, kit.Flow(w.kit.Button(tr("Show older"), func() {
			s.most += logStep
			w.redraw()
		})))
	}
	fields := kit.Grid([]int{9, 3}, labelled(tr("Note"), kit.Keep(s.text)), labelled(tr("When"), kit.Keep(s.at)))
	v.body = []object{kit.Named("note", kit.Card("", fields, kit.Flow(w.kit.Button(tr("Add to the log"), s.add).Primary(), kit.Small(timeHint(s.in))))), kit.Card("", rows...)}
	return v
}

func (s *logScreen) add() {
	text, at := typed(s.text), typed(s.at)
	if text == "" {
		return
	}
	s.text.Put("")
	s.at.Put("")
	s.w.kit.Disturb()
	s.w.kit.Take(s.text)
	s.w.work.inOrder(func() func() {
		err := s.w.station.Note(s.id, text, at)
		return func() {
			if err != nil {
				s.text.Put(text + s.text.Text)
				s.at.Put(at)
				s.w.fail(err)
			} else {
				s.w.tell(tr("Added to the log"), nil)
			}
		}
	})
}

// leave saves a note that was typed and not added, since nothing typed may be lost.
func (s *logScreen) leave() {
	if s.text == nil || typed(s.text) == "" {
		return
	}
	text, at := typed(s.text), typed(s.at)
	s.w.do(func() error {
		if at == "" || s.w.station.Note(s.id, text, at) != nil {
			return s.w.station.Note(s.id, joined(text, at), "")
		}
		return nil
	}, nil)
}

func (c cards) logLines(log []app.LogLine, most, height int) (rows []object) {
	for _, line := range slices.Backward(log[max(len(log)-most, 0):]) {
		words := kit.Column(0, kit.Body(said(c.in.Says(line))).AtMost(height), kit.Small(line.By))
		rows = append(rows, kit.Line(), kit.Row(0, kit.AtLeast(80, kit.Label(c.in.Clock(line.At, c.now))), words))
	}
	return rows
}

// latest is the end of the log.
func (c cards) latest(log []app.LogLine) object {
	add := c.w.kit.Button(tr("Add a note"), c.askNote).Icon(theme.DocumentCreateIcon()).Quiet()
	rows := append([]object{kit.Row(0, nil, kit.Heading(tr("Latest in the log")), add)}, c.logLines(log, 5, 2)...)
	return kit.Named("latest", kit.Card("", rows...))
}

func (c cards) askNote() {
	q := c.w.question()
	text, at := q.field(tr("Note"), "", ""), q.field(tr("When, if not just now"), timeHint(c.in), "")
	q.ask(tr("Add a note"), answer{label: tr("Add to the log"), prepare: func() func() error {
		text, at := typed(text), typed(at)
		return func() error { return c.w.station.Note(c.in.ID, text, at) }
	}})
}
