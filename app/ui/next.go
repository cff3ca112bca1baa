package ui

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/procedure"
)

// next is the most pressing things to do, each with the tap that does it. It leaves out issuing the record beside it.
func (c cards) next(beside app.RecordID, most int) object {
	actions := c.in.Next(c.now)
	if r, err := c.in.Record(beside); err == nil {
		actions = slices.DeleteFunc(actions, func(a app.Action) bool {
			return a.Form == r.Form.ID && len(r.Revisions) == 0 || a.Settle == beside || a.Send == beside || a.Comspot != "" && a.Comspot == r.Answers.First("site").Text
		})
	}
	if len(actions) == 0 {
		return nil
	}
	var rows []object
	for i, action := range actions[:min(len(actions), most)] {
		if i > 0 {
			rows = append(rows, kit.Line())
		}
		rows = append(rows, c.action(action))
	}
	if more := len(actions) - most; more > 0 {
		rows = append(rows, kit.Small(tr("%d more after these", more)))
	}
	return kit.Named("next", kit.Card(tr("Do next"), rows...))
}

func (c cards) action(a app.Action) object {
	w, in := c.w, c.in
	row := func(label string, run func()) object {
		return kit.Named(a.Text, kit.Row(120, nil, kit.Body(said(a.Text)), w.kit.Button(label, run).Named("next "+a.Text).Primary()))
	}
	switch {
	case a.Declare != "":
		return row(tr("Decide"), func() { c.declare(a.Declare) })
	case a.Settle != app.RecordID{}:
		return row(tr("Choose"), func() {
			if r, err := in.Record(a.Settle); err == nil && len(r.Conflicts()) > 0 {
				c.openRecord(func() (app.RecordID, error) { return a.Settle, nil }, r.Conflicts()[0])
			}
		})
	case a.Send != app.RecordID{}:
		return row(tr("Send"), func() { w.open(newSendScreen(w, a.Send)) })
	case a.Job != "":
		return row(tr("Open"), func() { w.open(newJobScreen(w, a.Job)) })
	case a.Comspot != "":
		return row(tr("Open"), func() { c.openComspot(a.Comspot) })
	case a.Form != "":
		return row(tr("Open"), func() { c.openForm(a.Form) })
	case a.Detail != "":
		return row(tr("Enter"), func() { c.openDetail(forms.Key(a.Detail)) })
	case a.Step != "":
		return row(tr("Done"), func() { c.tick(a.Step, a.Text) })
	case a.Call != "":
		words := kit.Column(0, kit.Strong(said(a.Text)), c.numbers(a.Call))
		return kit.Named(a.Text, kit.Row(120, nil, words, c.callButtons("next ", a.List, a.Call, true)...))
	default:
		return row(tr("Close"), c.close)
	}
}

func (c cards) openComspot(site string) {
	c.openRecord(func() (app.RecordID, error) { return c.w.station.Comspot(c.in.ID, site) }, "")
}

func (c cards) tick(step, text string) {
	station, id := c.w.station, c.in.ID
	c.w.doAndOffer(tr("Done: %s", word(text)),
		func() error { return station.Tick(id, app.Tick{Step: step}) },
		func() error { return station.Tick(id, app.Tick{Step: step, Undo: true}) })
}

func (c cards) checklists() (boxes []object) {
	for _, list := range c.in.Checklists {
		rows := []object{kit.Small(word(list.Note))}
		for _, step := range list.Steps {
			rows = append(rows, c.step(step))
		}
		boxes = append(boxes, kit.Named("checklist "+list.Title, kit.Card(word(list.Title), rows...)))
	}
	return boxes
}

func (c cards) step(step procedure.Step) object {
	k := c.w.kit
	mark, state := kit.NewMark(kit.RingShape, kit.Outline), ""
	var do object
	switch done := step.Done; {
	case done != nil:
		outcome := tr("Done")
		if mark = kit.NewMark(kit.TickShape, kit.Good); done.NotNeeded {
			outcome, mark = tr("Not needed"), kit.NewMark(kit.DiamondShape, kit.Soft)
		}
		if !done.At.IsZero() {
			outcome += " " + c.in.Clock(done.At, c.now)
		}
		state = joined(outcome, done.By, done.Note)
	case step.Form != "":
		do = k.Button(tr("Open"), func() { c.openForm(step.Form) }).Named("step " + step.ID)
	case step.Detail != "":
		do = k.Button(tr("Enter"), func() { c.openDetail(forms.Key(step.Detail)) }).Named("step " + step.ID)
	default:
		do = k.Button(tr("Done"), func() { c.tick(step.ID, step.Text) }).Named("step " + step.ID)
	}
	more := k.Button("", func() { c.askStep(step) }).Named("more " + step.ID).Icon(theme.MoreHorizontalIcon()).Quiet()
	return kit.Named(step.ID, kit.Row(120, mark, kit.Column(0, kit.Body(word(step.Text)), kit.Small(state)), do, more))
}

func (c cards) askStep(step procedure.Step) {
	q := c.w.question(kit.Body(word(step.Text)))
	remark, at := q.field(tr("Note"), "", ""), q.field(tr("When, if not just now"), timeHint(c.in), "")
	as := func(label string, tick app.Tick) answer {
		return answer{label: label, prepare: func() func() error {
			tick.Step, tick.Note, tick.At = step.ID, typed(remark), typed(at)
			return func() error { return c.w.station.Tick(c.in.ID, tick) }
		}}
	}
	answers := []answer{as(tr("Done"), app.Tick{}), as(tr("Not needed"), app.Tick{NotNeeded: true})}
	if step.Ticked {
		answers = append(answers, as(tr("Not done after all"), app.Tick{Undo: true}))
	}
	q.ask(tr("This step"), answers...)
}
