package ui

import (
	"slices"
	"time"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

// schedule is the record of a procedure's exercises: to come, held and missed.
type schedule struct {
	w         *window
	procedure *forms.Procedure
	occasions []app.Occasion
}

func newSchedule(w *window, p *forms.Procedure) screen { return &schedule{w: w, procedure: p} }

func (s *schedule) read() (func(), error) {
	occasions, err := s.w.station.Occasions(s.procedure.ID)
	return func() { s.occasions = occasions }, err
}

func (s *schedule) draw(time.Time) view {
	rows := []object{kit.Small(tr("One counts as held when its record is issued. Nothing is known of dates before the first one opened here."))}
	past := slices.DeleteFunc(slices.Clone(s.occasions), func(o app.Occasion) bool { return o.State == app.ToCome })
	slices.Reverse(past)
	for _, o := range append(slices.DeleteFunc(slices.Clone(s.occasions), func(o app.Occasion) bool { return o.State != app.ToCome }), past...) {
		mark, state := kit.NewMark(kit.RingShape, kit.Soft), tr("To come")
		var open object
		switch o.State {
		case app.Held:
			mark, state = kit.NewMark(kit.TickShape, kit.Good), either(o.Extra, tr("Held, outside the schedule"), tr("Held"))
			open = s.w.kit.Button(tr("Open"), func() { s.w.showIncident(o.Incident) }).Named(o.Incident.String())
		case app.Missed:
			mark, state = kit.NewMark(kit.CrossShape, kit.Bad), tr("Missed")
		}
		rows = append(rows, kit.Line(), kit.Row(0, mark, kit.Column(0, kit.Strong(tr("%s local", o.At.Format(tr("Mon 2 Jan 2006 15:04")))), kit.Small(state)), open))
	}
	return view{title: tr("Exercises held and missed"), about: word(s.procedure.Title), body: []object{kit.Card("", rows...)}}
}
