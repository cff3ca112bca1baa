package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/driver/mobile"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Entry is a box to type in. It wraps and grows, so nothing typed is out of
// sight. Tab always leaves it, and so does Enter unless it is for long text.
type Entry struct {
	widget.Entry
	// OnType gets the text after each change that a person makes.
	OnType  func(text string)
	OnFocus func(focused bool)
	// OnEnter replaces going on to the next field.
	OnEnter func()
	// Digits asks a tablet for its number pad.
	Digits bool

	kit     *Kit
	hint    string
	lines   int
	long    bool
	setting bool
	focused bool
	// misplaced is set until the cursor has been put after a text that was Put. Where the end is depends on the width.
	misplaced bool
	cover     *dragCover
	inner     *container.Scroll
	// onPaste may take a paste over, and says whether it did.
	onPaste func(text string) bool
}

// Entry makes a box for one answer.
func (k *Kit) Entry(hint string) *Entry {
	e := &Entry{kit: k, hint: hint, lines: 1}
	e.MultiLine, e.Wrapping, e.PlaceHolder = true, fyne.TextWrapWord, hint
	e.cover = newDragCover(e)
	e.ExtendBaseWidget(e)
	e.OnChanged = func(text string) {
		if !e.setting && e.OnType != nil {
			e.OnType(text)
		}
	}
	return e
}

// Secret makes a box that hides what is typed.
func (k *Kit) Secret(hint string) *Entry {
	e := k.Entry(hint)
	e.Password, e.MultiLine, e.Wrapping = true, false, fyne.TextWrap(fyne.TextTruncateClip)
	return e
}

// Put shows a text without calling OnType, with the cursor at its end.
func (e *Entry) Put(text string) *Entry {
	if text != e.Text {
		e.setting = true
		e.SetText(text)
		e.setting = false
		if e.misplaced = !e.focused; e.focused {
			e.toEnd()
		}
	}
	return e
}

// toEnd relies on Fyne bringing a cursor that is past the end back to it.
func (e *Entry) toEnd() {
	e.CursorRow, e.CursorColumn, e.misplaced = len(e.Text), len(e.Text), false
	e.Refresh()
}

// MouseDown is for Fyne. The page must not move under a button that is down, or its release would take the focus away again.
func (e *Entry) MouseDown(event *desktop.MouseEvent) {
	e.misplaced, e.kit.staying = false, true
	e.Entry.MouseDown(event)
	e.kit.staying = false
}

// Disable also takes the hint away, which Fyne would draw as if it were the answer.
func (e *Entry) Disable() {
	e.PlaceHolder = ""
	e.Entry.Disable()
}

// Enable brings the hint back.
func (e *Entry) Enable() {
	e.PlaceHolder = e.hint
	e.Entry.Enable()
}

// Focused reports whether the cursor is in it.
func (e *Entry) Focused() bool { return e.focused }

// CreateRenderer is for Fyne.
func (e *Entry) CreateRenderer() fyne.WidgetRenderer {
	renderer := e.Entry.CreateRenderer()
	for _, o := range renderer.Objects() {
		if scroll, ok := o.(*container.Scroll); ok {
			e.inner = scroll
		}
	}
	return covered{renderer, e.cover}
}

// MinSize is tall enough for all its text.
func (e *Entry) MinSize() fyne.Size {
	line := fyne.MeasureText("M", theme.TextSize(), e.TextStyle).Height
	height := max(Target, float32(e.lines)*line+2*theme.InnerPadding())
	if e.inner != nil && e.Size().Width > 0 && e.Text != "" {
		height = max(height, e.inner.Content.MinSize().Height+2*theme.InputBorderSize())
	}
	return fyne.NewSize(Target, float32(int(height+0.99)))
}

// NaturalWidth is its width among other things on a line.
func (e *Entry) NaturalWidth() float32 { return 10 * theme.TextSize() }

// AcceptsTab is for Fyne.
func (e *Entry) AcceptsTab() bool { return false }

// Keyboard is for Fyne.
func (e *Entry) Keyboard() mobile.KeyboardType {
	switch {
	case e.Password:
		return mobile.PasswordKeyboard
	case e.Digits:
		return mobile.NumberKeyboard
	case e.long:
		return mobile.DefaultKeyboard
	}
	return mobile.SingleLineKeyboard
}

// FocusGained is for Fyne.
func (e *Entry) FocusGained() {
	if e.focused, e.cover.Hidden, e.kit.lastField = true, true, e; e.misplaced {
		e.toEnd()
	}
	e.Entry.FocusGained()
	e.follow()
	if e.OnFocus != nil {
		e.OnFocus(true)
	}
}

// FocusLost is for Fyne.
func (e *Entry) FocusLost() {
	e.focused = false
	e.Entry.FocusLost()
	if e.OnFocus != nil {
		e.OnFocus(false)
	}
}

// follow grows the box if it must, and keeps the cursor in view.
func (e *Entry) follow() {
	if e.Size().Width > 0 && e.MinSize().Height != e.Size().Height {
		Relayout(e.kit.front())
	}
	if page, _, _ := locate(e.kit.front(), e); page != nil && e.Size().Height > page.Size().Height/2 {
		e.kit.reveal(e, e.CursorPosition().Y, Target/2)
	} else {
		e.kit.Reveal(e)
	}
}

// TypedRune is for Fyne.
func (e *Entry) TypedRune(r rune) {
	e.Entry.TypedRune(r)
	e.follow()
}

// TypedKey is for Fyne.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	switch enter := event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter; {
	case enter && e.OnEnter != nil:
		e.kit.held = true
		e.OnEnter()
	case enter && !e.long:
		e.kit.Canvas.FocusNext()
	case event.Name == fyne.KeyTab, e.kit.Key(event):
	default:
		e.Entry.TypedKey(event)
		e.follow()
	}
}

// TypedShortcut is for Fyne.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	e.kit.pointing = false
	if _, undo := shortcut.(*fyne.ShortcutUndo); !undo && e.kit.Shortcut != nil && e.kit.Shortcut(shortcut) {
		return
	}
	if paste, ok := shortcut.(*fyne.ShortcutPaste); !ok || e.onPaste == nil || e.Disabled() || !e.onPaste(paste.Clipboard.Content()) {
		e.Entry.TypedShortcut(shortcut)
	}
	e.follow()
}
