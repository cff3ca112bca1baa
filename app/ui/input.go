package ui

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/procedure"
)

// input asks for the answer to one key. It lives as long as its screen.
type input struct {
	sheet *sheet
	key   forms.Key
	field *forms.Field
	// shown is the record that its text last came from, and answer what it holds now.
	shown  *app.Record
	answer forms.Answer

	// editor is the text or, beside chips, the "other" text. Either may be nil.
	editor *kit.Editor
	chips  *kit.Chips
}

// newInput is the one way from a kind of field to its widgets.
func newInput(s *sheet, key forms.Key, field *forms.Field) *input {
	in, k := &input{sheet: s, key: key, field: field, shown: s.record}, s.w.kit
	switch field.Kind {
	case forms.OneChoice, forms.Ticks:
		in.chips = k.Chips(choiceLabels(field), field.Kind == forms.Ticks)
		in.chips.OnPick, in.chips.OnFocus = in.pick, in.focusChanged
		if field.Other {
			in.editor = k.Editor(tr("Other answer"), 0)
		}
	case forms.LongText, forms.FlightPlan:
		in.editor = k.Editor(field.Hint, min(max(field.Lines, 2), 4))
	case forms.Secret:
	default:
		in.editor = k.Editor(hint(field), 0)
		in.editor.Digits = field.Kind == forms.Number || field.Kind == forms.Telephone
	}
	if in.editor != nil {
		in.editor.OnType, in.editor.OnFocus = in.typed, in.focusChanged
	}
	return in
}

var plainWord = regexp.MustCompile(`(^| )\p{Ll}{3}`)

// hint marks an example as one, so that it is not taken for an answer.
func hint(field *forms.Field) string {
	switch {
	case field.Hint == "" && field.Kind == forms.Time:
		return tr("time, or “now”")
	case field.Hint == "" || plainWord.MatchString(field.Hint):
		return field.Hint
	}
	return tr("e.g. %s", field.Hint)
}

func choiceLabels(field *forms.Field) []string {
	labels := make([]string, len(field.Choices))
	for i, choice := range field.Choices {
		labels[i] = word(choice.Label)
	}
	return labels
}

func (in *input) typing() bool { return in.editor != nil && in.editor.Focused() }

// take shows what the record holds. It never writes into a field that has the cursor.
func (in *input) take(r *app.Record) {
	stored := r.Answers.First(in.key)
	if in.typing() {
		if stored.Text == in.answer.Text {
			in.shown, in.answer = r, stored
		}
		return
	}
	in.shown, in.answer = r, stored
	if in.chips == nil {
		if in.editor != nil {
			in.put(stored.Text)
		}
		return
	}
	reading := in.field.Read(stored)
	in.chips.Mark(func(i int) bool { return slices.Contains(reading.Chosen, in.field.Choices[i].ID) })
	if in.editor != nil && reading.NotKnown {
		in.put(reading.Shown)
	} else if in.editor != nil {
		in.put(reading.Other)
	}
}

func (in *input) put(text string) {
	if text != in.editor.Whole() {
		in.editor.Put(text)
		in.sheet.w.kit.Disturb()
	}
}

func (in *input) typed(text string) {
	if in.field.Kind == forms.OneChoice {
		in.chips.Mark(func(int) bool { return false })
	}
	if in.field.Kind == forms.Ticks {
		text = in.ticked()
	}
	in.save(text)
}

func (in *input) ticked() string {
	var items []string
	for i, choice := range in.field.Choices {
		if in.chips.Marked(i) {
			items = append(items, choice.ID)
		}
	}
	if in.editor != nil && in.editor.Whole() != "" {
		items = append(items, in.editor.Whole())
	}
	return strings.Join(items, "\n")
}

// pick marks a choice, or takes the mark off it again.
func (in *input) pick(index int) {
	was := in.chips.Marked(index)
	if in.field.Kind == forms.Ticks {
		marked := make([]bool, len(in.field.Choices))
		for i := range marked {
			marked[i] = in.chips.Marked(i) != (i == index)
		}
		in.chips.Mark(func(i int) bool { return marked[i] })
		in.give(in.ticked())
		return
	}
	in.chips.Mark(func(i int) bool { return i == index && !was })
	if in.editor != nil {
		in.put("")
	}
	if was {
		in.give("")
	} else {
		in.give(in.field.Choices[index].ID)
	}
}

func (in *input) save(text string) {
	w := in.sheet.w
	before := in.field.Read(in.answer)
	in.answer = in.field.Interpret(text, w.station.Now())
	w.station.Type(in.shown, in.key, text)
	if after := in.field.Read(in.answer); after.Back != before.Back || after.Problem != before.Problem {
		w.redraw()
	}
}

// give saves an answer that was tapped, and so is complete.
func (in *input) give(text string) {
	if in.chips == nil {
		in.put(text)
	}
	in.save(text)
	in.sheet.w.station.Leave(in.shown.ID, in.key)
	in.sheet.w.redraw()
}

func (in *input) focusChanged(focused bool) {
	w := in.sheet.w
	if focused {
		in.sheet.last = in.key
		return
	}
	w.station.Leave(in.shown.ID, in.key)
	w.reload()
}

func (in *input) focus() {
	k := in.sheet.w.kit
	if in.chips != nil {
		k.Take(in.chips)
		k.Reveal(in.chips)
	} else if in.editor != nil && !in.editor.Disabled() {
		k.Take(in.editor.Entry)
	}
}

func (in *input) lock(locked bool) {
	var parts []fyne.Disableable
	if in.chips != nil {
		parts = append(parts, in.chips)
	}
	if in.editor != nil {
		parts = append(parts, in.editor.Entry)
	}
	for _, part := range parts {
		if locked && !part.Disabled() {
			part.Disable()
		} else if !locked && part.Disabled() {
			part.Enable()
		}
	}
}

func (in *input) draw() object {
	in.lock(in.sheet.locked)
	label := word(in.field.Label)
	if in.field.Required {
		label += " *"
	}
	parts := append([]object{kit.Label(label), in.control()}, in.remarks()...)
	return kit.Named(string(in.key), kit.Column(4, parts...))
}

func (in *input) control() object {
	w := in.sheet.w
	switch {
	case in.chips != nil && in.editor != nil:
		return kit.Flow(kit.Keep(in.chips), kit.Keep(in.editor.Box))
	case in.chips != nil:
		return kit.Keep(in.chips)
	case in.editor == nil:
		return kit.Small(tr("Kept on this station, and put on the page as it is sent."))
	case in.sheet.locked:
		return kit.Column(4, kit.Row(0, nil, kit.Keep(in.editor.Box)))
	}
	var beside, below object
	if in.field.Kind == forms.Time {
		beside = w.kit.Button(tr("Now"), func() { in.give(in.field.Stamp(w.station.Now()).Text) }).Named("now " + string(in.key)).Aside()
	}
	if in.field.Kind == forms.FlightPlan && in.answer.Text == "" {
		beside = w.kit.Button(tr("Paste"), func() { in.give(w.host.program.Clipboard().Content()) }).Aside()
	}
	if offered := w.station.Suggestions(in.field); len(offered) > 0 {
		below = w.kit.Pick(offered, slices.Index(offered, in.answer.Text), func(i int) { in.give(offered[i]) }).Bare()
	}
	return kit.Column(4, kit.Row(0, nil, kit.Keep(in.editor.Box), beside), below)
}

// remarks say how the answer was read, and what others have answered.
func (in *input) remarks() (remarks []object) {
	reading, stored := in.field.Read(in.answer), in.sheet.record.Answers[in.key]
	switch {
	case reading.Problem != "" && in.typing():
		remarks = append(remarks, kit.Small(sentence(reading.Problem))) // half an answer is no mistake yet
	case reading.Problem != "":
		remarks = append(remarks, kit.Row(0, kit.NewMark(kit.TriangleShape, kit.Bad), kit.Small(tr("Kept as typed.")+" "+sentence(reading.Problem)).In(kit.Bad)))
	case reading.Back != "":
		remarks = append(remarks, kit.Small(reading.Back).In(kit.Accent))
	}
	if worked := in.sheet.worked.First(in.key); worked.Source == procedure.RuleSource {
		remarks = append(remarks, kit.Strong(tr("In force, as worked out: %s", in.field.Read(worked).Shown)).In(kit.Accent))
	}
	if len(stored) > 1 {
		return append(remarks, in.conflict(stored))
	}
	if len(stored) == 1 && in.shown != in.sheet.record && stored[0].Text != in.answer.Text && stored[0].Text != in.shown.Answers.First(in.key).Text && stored[0].By != in.sheet.w.status.Person.Name {
		return append(remarks, kit.Small(tr("Changed meanwhile by %s to: %s", who(stored[0].By), in.field.Read(stored[0]).Shown)).In(kit.Warning).AtMost(3))
	}
	if _, row, _ := in.key.Split(); in.answer.Source != "" && row == "" {
		remarks = append(remarks, kit.Small(capital(said(in.answer.Source))).AtMost(1))
	}
	return remarks
}

// conflict shows answers that did not see each other, until a person chooses.
func (in *input) conflict(answers []forms.Answer) object {
	w, record := in.sheet.w, in.sheet.record
	rows := []object{kit.Row(0, kit.NewMark(kit.TriangleShape, kit.Warning), kit.Label(tr("These answers differ. Choose the one that stands.")))}
	for _, answer := range answers {
		shown := in.field.Read(answer).Shown
		if shown == "" {
			shown = tr("(cleared)")
		}
		keep := w.kit.Button(tr("Keep this"), func() {
			w.kit.Canvas.Unfocus()
			w.do(func() error { return w.station.Settle(record, in.key, answer) }, nil)
		}).Named("keep " + shown)
		rows = append(rows, kit.Row(120, nil, kit.Column(0, kit.Strong(shown).AtMost(8), kit.Small(credit(answer.By, answer.At, record.Form.Zone))), keep))
	}
	return kit.Tinted(kit.WarningTint, kit.Warning, rows...)
}

func who(name string) string {
	if name == "" {
		return tr("someone not named")
	}
	return name
}

func credit(by string, at time.Time, zone forms.Zone) string { return joined(who(by), zone.Format(at)) }
