package ui

import (
	"strings"

	"watchbook/app/ui/internal/kit"
)

// question is a dialog whose answer is saved. It stays open, with what was typed, until that has worked.
type question struct {
	w      *window
	dialog *kit.Dialog
	body   []object
	fields []*kit.Entry
	saving bool
	// inTurn has Enter go through the fields, where each must be filled in.
	inTurn bool
}

func (w *window) question(body ...object) *question { return &question{w: w, body: body} }

func (q *question) add(parts ...object) { q.body = append(q.body, parts...) }

// field adds a labelled box.
func (q *question) field(label, hint, text string) *kit.Entry {
	return q.take(label, q.w.kit.Entry(hint).Put(text))
}

func (q *question) take(label string, entry *kit.Entry) *kit.Entry {
	q.fields = append(q.fields, entry)
	q.add(labelled(label, entry))
	return entry
}

// choice adds choices of which one is always marked, and gives where to read which.
func (q *question) choice(label string, labels []string, chosen int) *int {
	chips := q.w.kit.Pick(labels, chosen, nil)
	chips.OnPick = func(picked int) {
		chosen = picked
		chips.Mark(func(i int) bool { return i == picked })
	}
	q.add(labelled(label, chips))
	return &chosen
}

func labelled(label string, parts ...object) object {
	return kit.Column(4, append([]object{kit.Label(label)}, parts...)...)
}

// answer is one of a question's buttons. prepare reads the fields, and returns the change to save.
type answer struct {
	label   string
	prepare func() (change func() error)
	// then runs once the change is saved, and may be nil.
	then func()
	// slow keeps the change from holding up other saves.
	slow bool
}

// ask shows the question. Enter in any of its fields gives the first answer.
func (q *question) ask(title string, answers ...answer) {
	buttons := make([]object, len(answers))
	for i, a := range answers {
		button := q.w.kit.Button(a.label, func() { q.give(a) })
		if buttons[i] = button; i == 0 {
			button.Primary()
		}
	}
	for i, field := range q.fields {
		if !q.inTurn || i == len(q.fields)-1 {
			field.OnEnter = func() { q.give(answers[0]) }
		}
	}
	q.dialog = q.w.kit.Ask(title, q.body, tr("Cancel"), buttons...)
	if len(q.fields) > 0 {
		q.w.kit.Take(q.fields[0])
	}
}

func (q *question) give(a answer) {
	if q.saving {
		return
	}
	q.saving = true
	change, run := a.prepare(), q.w.work.inOrder
	if a.slow {
		q.dialog.Wait(tr("Working…"))
		run = q.w.work.aside
	}
	run(func() func() {
		err := change()
		return func() {
			switch q.saving = false; {
			case err != nil && q.dialog.Open():
				q.dialog.Refuse(said(sentence(err.Error())))
			case err != nil:
				q.w.fail(err)
			default:
				if q.dialog.Close(); a.then != nil {
					a.then()
				}
			}
			q.w.reload()
		}
	})
}

// typed is a field's text without the spaces round it.
func typed(entry *kit.Entry) string { return strings.TrimSpace(entry.Text) }

// confirm asks before a change that cannot be taken back.
func (w *window) confirm(title, text, yes string, change func() error, then func()) {
	w.question(kit.Body(text)).ask(title, answer{label: yes, prepare: func() func() error { return change }, then: then})
}

func (w *window) fail(err error) { w.inform(tr("That was not done"), said(sentence(err.Error()))) }

func (w *window) inform(title string, lines ...string) {
	body := make([]object, len(lines))
	for i, line := range lines {
		body[i] = kit.Body(line)
	}
	w.kit.Ask(title, body, tr("Close"))
}

// showText shows text to read out or to copy, over the warnings that go with it.
func (w *window) showText(title, text string, warnings ...string) {
	body := append([]object{kit.Tinted(kit.Ground, kit.Rule, kit.Small(text).In(kit.Ink).Fixed().AtMost(400))}, notes(kit.Warning, warnings)...)
	copyAll := w.kit.Button(tr("Copy"), func() {
		w.host.program.Clipboard().SetContent(text)
		w.kit.CloseAll()
		w.tell(tr("Copied"), nil)
	}).Primary()
	w.kit.Ask(title, body, tr("Close"), copyAll)
}

// note is a line that needs attention, with a shape as well as a colour.
func note(colour kit.Colour, text string) object {
	shape := kit.TriangleShape
	if colour == kit.Good {
		shape = kit.TickShape
	}
	return kit.Row(0, kit.NewMark(shape, colour), kit.Body(text))
}

func notes(colour kit.Colour, texts []string) (lines []object) {
	for _, text := range texts {
		lines = append(lines, note(colour, said(text)))
	}
	return lines
}
