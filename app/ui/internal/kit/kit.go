// Package kit holds the window's widgets and layouts. They draw and call back,
// and know nothing of incidents. All of it runs on the window's thread.
//
// Fyne's own widgets fall short here in three ways, which these mend: text must
// wrap and make its container grow, the focus must stay in view, and the page
// must scroll from anywhere.
package kit

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/mobile"
)

// Target is the least height and width of anything that can be tapped.
const Target = 48

// Gap is the usual space between things.
const Gap = 8

// Kit makes the widgets of one window.
type Kit struct {
	Canvas fyne.Canvas
	// Back is called for an Escape that no dialog takes.
	Back func()
	// Shortcut is offered each shortcut typed in a field, and says whether it took it.
	Shortcut func(fyne.Shortcut) bool
	// Bounce is how soon a second tap in the same place counts as a slip of the finger.
	Bounce time.Duration

	dialogs   []*Dialog
	staying   bool
	held      bool
	lastField *Entry
	// pointing is set while a finger or a mouse leads, when a ring round the focus would only look like a choice made.
	pointing, ringless bool
	disturbed          bool
	lastTap            time.Time
	lastPlace          fyne.Position
}

// bounced keeps a double tap from also stamping the post that moves up under the finger.
func (k *Kit) bounced(at fyne.Position) bool {
	step := at.Subtract(k.lastPlace)
	if time.Since(k.lastTap) < k.Bounce && step.X*step.X+step.Y*step.Y < Target*Target/4 {
		return true
	}
	k.lastTap, k.lastPlace = time.Now(), at
	return false
}

// pressed is false for a key that is being held down, which must not go through a whole list.
func (k *Kit) pressed() bool {
	repeat := k.held && k.Bounce > 0 && !fyne.CurrentDevice().IsMobile()
	k.held, k.pointing = true, false
	return !repeat
}

// Disturb says that something inside a Keep has changed size, which the next Rearrange must see to.
func (k *Kit) Disturb() { k.disturbed = true }

// Take gives the focus. On a tablet only a field takes it, since anything with the focus brings up the keyboard.
func (k *Kit) Take(on fyne.Focusable) {
	if _, typed := on.(*Entry); typed || !fyne.CurrentDevice().IsMobile() {
		k.ringless = k.pointing
		k.Canvas.Focus(on)
		k.ringless = false
	}
}

// front is what the keyboard is working in: the top dialog, or else the screen.
func (k *Kit) front() fyne.CanvasObject {
	if d := k.Dialog(); d != nil {
		return d.overlay
	}
	return k.Canvas.Content()
}

// Key handles the keys that mean the same wherever the focus is.
func (k *Kit) Key(event *fyne.KeyEvent) bool {
	switch event.Name {
	case fyne.KeyEscape, mobile.KeyBack:
		if d := k.Dialog(); d != nil {
			d.Close()
		} else if k.Back != nil {
			k.Back()
		}
	case fyne.KeyPageDown:
		k.turn(1)
	case fyne.KeyPageUp:
		k.turn(-1)
	default:
		return false
	}
	return true
}

func (k *Kit) turn(pages float32) {
	turned := false
	Walk(k.front(), func(o fyne.CanvasObject) {
		if page, ok := o.(*Page); ok && !turned {
			page.ScrollBy(pages * (page.Size().Height - Target))
			turned = true
		}
	})
}

// Walk visits the visible objects under root, through containers and pages.
func Walk(root fyne.CanvasObject, visit func(fyne.CanvasObject)) {
	if root == nil || !root.Visible() {
		return
	}
	visit(root)
	for _, child := range children(root) {
		Walk(child, visit)
	}
}

// Parts lists what lies directly within an object, down to each of a set of choices.
func Parts(o fyne.CanvasObject) []fyne.CanvasObject {
	if chips, ok := o.(*Chips); ok {
		return chips.box.Objects
	}
	return children(o)
}

func children(o fyne.CanvasObject) []fyne.CanvasObject {
	switch o := o.(type) {
	case *fyne.Container:
		return o.Objects
	case *Page:
		return []fyne.CanvasObject{o.scroll.Content}
	}
	return nil
}

// Relayout lays out everything under root again, after its contents have changed.
func Relayout(root fyne.CanvasObject) {
	if !root.Visible() {
		return
	}
	for _, child := range children(root) {
		Relayout(child)
	}
	switch o := root.(type) {
	case *fyne.Container:
		if o.Layout != nil {
			o.Layout.Layout(o.Objects, o.Size())
		}
	case *Page:
		o.fit()
	}
}

// locate finds the page that holds target, and how far down its content target is.
func locate(root, target fyne.CanvasObject) (page *Page, y float32, found bool) {
	if root == target {
		return nil, 0, true
	}
	for _, child := range children(root) {
		if page, y, found = locate(child, target); !found {
			continue
		}
		if p, ok := root.(*Page); ok {
			return p, y, true
		}
		if page == nil {
			y += child.Position().Y
		}
		return page, y, true
	}
	return nil, 0, false
}

// Reveal scrolls so that an object is in view, with room for its label and its read-back.
func (k *Kit) Reveal(o fyne.CanvasObject) { k.reveal(o, 0, o.Size().Height) }

func (k *Kit) reveal(o fyne.CanvasObject, top, height float32) {
	if page, y, _ := locate(k.front(), o); page != nil && !k.staying {
		page.show(y+top-Target, y+top+height+Target)
	}
}

// Focus puts the cursor in the first thing under root that takes it, and reports whether there was one.
func (k *Kit) Focus(root fyne.CanvasObject) bool {
	found := stops(root)
	if len(found) > 0 {
		k.Take(found[0])
	}
	return len(found) > 0
}

// FocusQuietly is Focus without scrolling, and without bringing up a tablet's keyboard.
func (k *Kit) FocusQuietly(root fyne.CanvasObject) {
	if !fyne.CurrentDevice().IsMobile() {
		k.staying = true
		k.Focus(root)
		k.staying = false
	}
}

// Return gives the focus back to what had it, and reports whether that is still on the screen.
func (k *Kit) Return(to fyne.Focusable) bool {
	there := to != nil && slices.Contains(stops(k.front()), to)
	if there {
		k.staying = true
		k.Take(to)
		k.staying = false
	}
	return there
}

// Stray takes a letter typed while nothing has the focus, as after a tap on a button, to the field that had it last.
func (k *Kit) Stray(r rune) {
	if e := k.lastField; e != nil && k.Return(e) {
		e.TypedRune(r)
	}
}

// Find is the first button in front with a Name, or nil.
func (k *Kit) Find(name string) (found *Button) {
	Walk(k.front(), func(o fyne.CanvasObject) {
		if b, ok := o.(*Button); ok && found == nil && b.Name == name {
			found = b
		}
	})
	return found
}

// Press puts the focus on the button with a Name, ready for Enter.
func (k *Kit) Press(name string) {
	if b := k.Find(name); b != nil {
		k.Take(b)
	}
}

// Show shows or hides an object, and draws only if that changes anything.
func Show(o fyne.CanvasObject, visible bool) {
	if visible && !o.Visible() {
		o.Show()
	} else if !visible && o.Visible() {
		o.Hide()
	}
}
