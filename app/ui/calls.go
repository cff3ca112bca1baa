package ui

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/procedure"
)

// lists draws each alerting list and, once the incident has ended, the stand-down list first.
func (c cards) lists() (boxes []object) {
	lists := c.in.Lists
	if c.in.Ended() && len(c.in.StandDown.Rows) > 0 {
		lists = append([]procedure.List{c.in.StandDown}, lists...)
	}
	for _, list := range lists {
		pages := c.live(word(list.Title), list.ID, app.ListForm, list.Title)
		show := c.w.kit.Button(tr("Page"), func() { c.w.open(newPagesScreen(c.w, pages)) }).Named("page " + list.ID).Icon(theme.DocumentPrintIcon()).Quiet()
		state := tr("No call is due")
		if due := len(list.Due()); due > 0 {
			state = tr("calls to make: %d", due)
		}
		rows := []object{kit.Row(0, nil, kit.Column(0, kit.Heading(word(list.Title)), kit.Small(joined(list.Caller, state))), show)}
		for _, row := range list.Rows {
			rows = append(rows, kit.Line(), c.row(list, row))
		}
		boxes = append(boxes, kit.Named("list "+list.ID, kit.Card("", rows...)))
	}
	return boxes
}

func (c cards) row(list procedure.List, row procedure.Row) object {
	mine := row.Due && row.Caller == ""
	mark := kit.NewMark(kit.RingShape, kit.Outline)
	switch {
	case row.Due && len(row.Attempts) > 0:
		mark = kit.NewMark(kit.TriangleShape, kit.Warning)
	case row.Done != nil && row.Done.Outcome == procedure.NotNeeded:
		mark = kit.NewMark(kit.DiamondShape, kit.Soft)
	case row.Done != nil:
		mark = kit.NewMark(kit.TickShape, kit.Good)
	}
	words := kit.Column(0, kit.Strong(c.in.Contact(row.Post).Post))
	if mine {
		words.Add(c.numbers(row.Post))
		words.Add(kit.Small(word(row.Note)))
	}
	words.Add(kit.Small(said(c.in.RowState(list, row, c.now))))
	buttons := c.callButtons("", list.ID, row.Post, mine)
	if !row.Due || c.in.Ended() && list.ID != procedure.StandDownList {
		buttons = buttons[1:]
	}
	return kit.Named(row.Post, kit.Row(120, kit.Space(float32(row.Depth)*20, 0), kit.Row(0, mark, words), buttons...))
}

func (c cards) numbers(post string) object {
	contact := c.in.Contact(post)
	if len(contact.Numbers()) == 0 {
		return kit.Small(joined(contact.Name, tr("No number is set"))).In(kit.Warning)
	}
	numbers := contact.Numbers()
	for i := range numbers {
		numbers[i] = said(numbers[i])
	}
	return kit.Body(joined(append(numbers, contact.Name)...))
}

// callButtons are the one tap for "reached", and the way to every other outcome.
func (c cards) callButtons(prefix, list, post string, due bool) []object {
	k, name := c.w.kit, prefix+list+" "+post
	reached := k.Button(tr("Reached"), func() { c.reached(list, post) }).Named("reached " + name)
	if due {
		reached.Primary()
	}
	return []object{reached, k.Button("", func() { c.askOutcome(list, post) }).Named("more " + name).Icon(theme.MoreHorizontalIcon())}
}

func (c cards) reached(list, post string) {
	station, id := c.w.station, c.in.ID
	var attempt string
	c.w.doAndOffer(tr("%s: reached", c.in.Contact(post).Post), func() (err error) {
		attempt, err = station.Stamp(id, app.Stamp{List: list, Post: post, Outcome: procedure.Reached})
		return err
	}, func() error { return station.Correct(id, attempt, app.Stamp{}) })
}

func (c cards) attempts(list, post string) []procedure.Attempt {
	for _, l := range c.in.AllLists() {
		if i := slices.IndexFunc(l.Rows, func(r procedure.Row) bool { return r.Post == post }); l.ID == list && i >= 0 {
			return l.Rows[i].Attempts
		}
	}
	return nil
}

func (c cards) askOutcome(list, post string) {
	w, contact := c.w, c.in.Contact(post)
	q := w.question(kit.Small(contact.About), c.numbers(post))
	for _, a := range c.attempts(list, post) {
		var correct object
		if a.ID != "" { // any other is a job of the outbox
			correct = w.kit.Button(tr("Correct"), func() {
				w.kit.CloseAll()
				c.askCorrection(a)
			}).Quiet()
		}
		q.add(kit.Row(0, nil, kit.Body(joined(c.in.Clock(a.At, c.now), said(app.Describe(a)), a.By)), correct))
	}
	q.ask(contact.Post, c.outcomes(q, procedure.Attempt{}, func(stamp app.Stamp) error {
		stamp.List, stamp.Post = list, post
		_, err := w.station.Stamp(c.in.ID, stamp)
		return err
	})...)
}

// outcomes adds the fields of a stamp, and gives one answer for each way that a call can go.
func (c cards) outcomes(q *question, was procedure.Attempt, save func(app.Stamp) error) (answers []answer) {
	takenBy, remark := q.field(tr("Who took the call"), "", was.TakenBy), q.field(tr("Note, or why it is not needed"), "", was.Note)
	label := tr("When, if not just now")
	if was.ID != "" {
		label = tr("When, if not %s", c.in.Clock(was.At, c.now))
	}
	at := q.field(label, timeHint(c.in), "")
	all := slices.DeleteFunc(procedure.Outcomes(), func(o procedure.Outcome) bool { return o == procedure.Faxed || o == was.Outcome })
	if was.Outcome != "" {
		all = append([]procedure.Outcome{was.Outcome}, all...)
	}
	for _, outcome := range all {
		answers = append(answers, answer{label: said(outcome.Label()), prepare: func() func() error {
			stamp := app.Stamp{Outcome: outcome, TakenBy: typed(takenBy), Note: typed(remark), At: typed(at)}
			return func() error { return save(stamp) }
		}})
	}
	return answers
}

func (c cards) askCorrection(was procedure.Attempt) {
	correct := func(stamp app.Stamp) error { return c.w.station.Correct(c.in.ID, was.ID, stamp) }
	q := c.w.question(kit.Small(tr("What the stamp first said stays in the log.")))
	withdraw := answer{label: tr("Withdraw the stamp"), prepare: func() func() error { return func() error { return correct(app.Stamp{}) } }}
	q.ask(tr("Correct the stamp for %s", c.in.Contact(was.Post).Post), append(c.outcomes(q, was, correct), withdraw)...)
}
