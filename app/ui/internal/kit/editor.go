package kit

import (
	"strings"
	"unicode/utf8"

	"fyne.io/fyne/v2"
)

// partSize is about the most bytes in the box at once. Fyne wraps the whole of
// an entry's text again at each keystroke, at a cost that grows with its square.
const partSize = 1500

// Editor is an Entry for text of any length. Past a page or so it shows one
// part at a time, with buttons to turn to the others.
type Editor struct {
	*Entry
	// Box is what goes on the screen.
	Box *fyne.Container
	// OnType gets the whole text after each change that a person makes.
	OnType func(text string)

	before, after  string
	turner         *fyne.Container
	place          *Text
	earlier, later *Button
}

// Editor makes a box of some lines for long text or, given none, for one answer.
func (k *Kit) Editor(hint string, lines int) *Editor {
	e := &Editor{Entry: k.Entry(hint)}
	e.lines, e.long = max(lines, 1), lines > 0
	e.Box = Column(Gap/2, e.Entry)
	e.Entry.OnType = func(string) { e.typed() }
	e.onPaste = e.pasteLong
	return e
}

// Whole is all of the text.
func (e *Editor) Whole() string { return e.before + e.Text + e.after }

// Put shows a text, or its last part, without calling OnType.
func (e *Editor) Put(text string) {
	if text != e.Whole() || len(e.Text) > 2*partSize {
		e.showEndingAt(text, len(text))
	}
}

func (e *Editor) typed() {
	if e.OnType != nil {
		e.OnType(e.Whole())
	}
}

func (e *Editor) pasteLong(pasted string) bool {
	if len(pasted) <= partSize {
		return false
	}
	if e.SelectedText() != "" {
		e.Entry.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	}
	text := []rune(e.Text)
	at := min(e.CursorTextOffset(), len(text))
	head := e.before + string(text[:at]) + strings.ReplaceAll(pasted, "\r\n", "\n")
	e.showEndingAt(head+string(text[at:])+e.after, len(head))
	e.typed()
	Relayout(e.kit.front())
	return true
}

func (e *Editor) showEndingAt(text string, end int) {
	e.showPart(text, cutNear(text, end-partSize), end)
}

// cutNear moves a cut on to the next space if one is near, and never into a character.
func cutNear(text string, at int) int {
	if at <= partSize/4 {
		return 0
	}
	if at >= len(text) {
		return len(text)
	}
	if i := strings.IndexAny(text[at:min(at+80, len(text))], " \n"); i >= 0 {
		return at + i + 1
	}
	for at < len(text) && !utf8.RuneStart(text[at]) {
		at++
	}
	return at
}

func (e *Editor) showPart(text string, start, end int) {
	e.before, e.after = text[:start], text[end:]
	e.Entry.Put(text[start:end])
	if e.turner == nil && end-start == len(text) {
		return
	}
	if e.turner == nil {
		e.place = Small("")
		e.earlier = e.kit.Button(Tr("Earlier text"), func() { e.turn(e.showEndingAt, len(e.before)) })
		e.later = e.kit.Button(Tr("Later text"), func() {
			e.turn(func(text string, start int) { e.showPart(text, start, cutNear(text, start+partSize)) }, len(e.before)+len(e.Text))
		})
		e.turner = Row(200, nil, e.place, e.earlier, e.later)
		e.Box.Objects = append(e.Box.Objects, e.turner)
	}
	from := utf8.RuneCountInString(e.before)
	e.place.Set(Tr("Long text, all kept. Shown: from character %d of %d.", from+1, utf8.RuneCountInString(text)))
	Show(e.turner, end-start < len(text))
	Show(e.earlier, start > 0)
	Show(e.later, end < len(text))
}

func (e *Editor) turn(show func(text string, at int), at int) {
	show(e.Whole(), at)
	Relayout(e.kit.front())
	if !e.Disabled() {
		e.kit.Canvas.Focus(e.Entry)
	}
}
