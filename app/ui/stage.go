package ui

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/procedure"
)

func (c cards) stage() object {
	w, in := c.w, c.in
	if !in.Closed.IsZero() {
		reopen := w.kit.Button(tr("Open it again"), func() { w.do(func() error { return w.station.Reopen(in.ID) }, nil) })
		return kit.Named("closed", kit.Card("", kit.Row(160, kit.NewMark(kit.TickShape, kit.Soft), kit.Strong(tr("Closed %s", in.Format(in.Closed))), reopen)))
	}
	if in.Stage == nil {
		return nil
	}
	shape, colour := stageLook(in.Stage)
	words := []object{kit.Title(joined(word(in.Stage.Title), word(in.Stage.About))).In(colour)}
	for _, d := range in.Declared {
		text := tr("Declared by %s at %s", who(d.By), in.Clock(d.At, c.now))
		if stage := in.Definition.Stage(d.Stage); in.Disputed() && stage != nil {
			text = stage.Title + ": " + text
		}
		words = append(words, kit.Small(joined(text, d.Why)).AtMost(3))
	}
	var buttons []object
	for i := range in.Definition.Stages {
		if stage := &in.Definition.Stages[i]; i > 0 && (stage != in.Stage && stage.ID != in.Stage.ID || in.Disputed()) {
			_, ink := stageLook(stage)
			buttons = append(buttons, w.kit.Button(word(stage.Title), func() { c.declare(stage.ID) }).Paint(kit.Paper, ink, ink))
		}
	}
	for _, id := range in.Definition.ContinuesAs {
		if next, err := w.station.Procedure(id); err == nil {
			label := tr("Go on as: %s", word(next.Procedure.Title))
			buttons = append(buttons, w.kit.Button(label, func() {
				w.confirm(label, tr("The incident keeps its log, calls and records."), tr("Go on"), func() error { return w.station.Continue(in.ID, id) }, nil)
			}).Icon(theme.NavigateNextIcon()))
		}
	}
	tint := map[kit.Colour]kit.Colour{kit.Bad: kit.BadTint, kit.Warning: kit.WarningTint, kit.Good: kit.GoodTint, kit.Accent: kit.Paper}[colour]
	edge := either(tint == kit.Paper, kit.Rule, colour)
	return kit.Named("stage", kit.Tinted(tint, edge, kit.Row(240, kit.NewMark(shape, colour), kit.Column(0, words...), buttons...)))
}

// declare records who says that the incident is at a stage, and why.
func (c cards) declare(id string) {
	w, in, stage := c.w, c.in, c.in.Definition.Stage(id)
	q := w.question()
	name := w.status.Person.Name
	if stage.Outside {
		name = ""
	}
	why := w.kit.Entry("")
	if i := slices.IndexFunc(in.Deadlines, func(d procedure.Deadline) bool { return d.Ground == id && d.Passed(c.now) }); i >= 0 {
		why.Put(in.Deadlines[i].Title)
	}
	by := q.field(either(stage.Outside, tr("Who made the assessment?"), tr("Declared by")), forms.NotKnown, name)
	if len(stage.Grounds) > 0 {
		labels := make([]string, len(stage.Grounds))
		for i, ground := range stage.Grounds {
			labels[i] = word(ground)
		}
		grounds := w.kit.Chips(labels, false)
		grounds.OnPick = func(picked int) {
			grounds.Mark(func(i int) bool { return i == picked })
			why.Put(stage.Grounds[picked])
		}
		q.add(labelled(tr("Grounds"), grounds))
	}
	if stage.Unless != "" {
		q.add(kit.Small(tr("Unless: %s", word(stage.Unless))))
	}
	q.take(tr("Why"), why)
	at := q.field(tr("When, if not just now"), timeHint(in), "")
	label := tr("Declare %s", word(stage.Title))
	q.ask(joined(word(stage.Title), word(stage.About)), answer{label: label, prepare: func() func() error {
		d := app.Declaration{Stage: id, By: cmp.Or(typed(by), forms.NotKnown), Why: typed(why), At: typed(at)}
		return func() error { return w.station.Declare(in.ID, d) }
	}})
}

func timeHint(in *app.Incident) string {
	if in.Definition.Zone == forms.UTCZone {
		return tr("1430 (UTC), or -5 for five minutes ago")
	}
	return tr("1430 (local), or -5 for five minutes ago")
}
