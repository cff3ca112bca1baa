package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Keep marks an object that lives on from one drawing to the next, such as a field. Update leaves its insides alone.
func Keep(o fyne.CanvasObject) fyne.CanvasObject { return container.New(kept{}, o) }

type kept struct{ backed }

// Update makes a container show some objects, and reports whether that changed anything.
//
// A screen is drawn afresh at each change. What is already there is altered in
// place, so a button under a finger keeps its tap and its focus.
func (k *Kit) Update(c *fyne.Container, objects ...fyne.CanvasObject) bool {
	changed := k.patchChildren(c, present(objects))
	if changed {
		k.Canvas.Refresh(c)
	}
	return changed
}

func (k *Kit) patchChildren(c *fyne.Container, fresh []fyne.CanvasObject) (changed bool) {
	changed = len(fresh) != len(c.Objects)
	next, unused := make([]fyne.CanvasObject, len(fresh)), slices.Clone(c.Objects)
	for i, o := range fresh {
		j := slices.IndexFunc(unused, func(old fyne.CanvasObject) bool { return old != nil && alike(old, o) })
		if j < 0 {
			next[i], changed = o, true
			continue
		}
		next[i], unused[j] = unused[j], nil
		changed = k.patch(next[i], o) || changed || i != j
	}
	c.Objects = next
	return changed
}

// alike reports whether old can be altered into fresh.
func alike(old, fresh fyne.CanvasObject) bool {
	switch a := old.(type) {
	case *Text:
		b, ok := fresh.(*Text)
		return ok && a.size == b.size && a.style == b.style && a.most == b.most
	case *Button:
		b, ok := fresh.(*Button)
		return ok && a.Name == b.Name && a.left == b.left && a.height == b.height
	case *Chips:
		b, ok := fresh.(*Chips)
		return ok && a.many == b.many && a.bare == b.bare && slices.EqualFunc(a.faces, b.faces, func(x, y *face) bool { return x.Label() == y.Label() })
	case *Panel:
		b, ok := fresh.(*Panel)
		return ok && a.corner == b.corner
	case *Mark:
		_, ok := fresh.(*Mark)
		return ok
	case *fyne.Container:
		b, ok := fresh.(*fyne.Container)
		return ok && laidOutAlike(a, b)
	}
	return old == fresh
}

func laidOutAlike(a, b *fyne.Container) bool {
	switch layout := a.Layout.(type) {
	case *lines:
		other, ok := b.Layout.(*lines)
		return ok && layout.shape == other.shape && layout.name == other.name
	case kept:
		return b.Layout == layout && a.Objects[0] == b.Objects[0]
	case backed:
		return b.Layout == layout && alike(a.Objects[1], b.Objects[1])
	case fixed:
		return b.Layout == layout
	}
	return a == b
}

func (k *Kit) patch(old, fresh fyne.CanvasObject) (changed bool) {
	if old == fresh {
		return false
	}
	switch a := old.(type) {
	case *Text:
		b := fresh.(*Text)
		changed = a.text != b.text || a.colour != b.colour
		a.Set(b.text).In(b.colour)
	case *Button:
		b := fresh.(*Button)
		a.tapped = b.tapped
		if changed = a.look != b.look || a.label.text != b.label.text || a.under.text != b.under.text; changed {
			a.look, a.label.style.Bold, a.label.wrapped, a.label.naturalKnown = b.look, b.label.style.Bold, nil, false
			a.label.Set(b.label.text)
			a.under.Set(b.under.text)
			a.Refresh()
		}
	case *Chips:
		b := fresh.(*Chips)
		a.OnPick, changed = b.OnPick, !slices.Equal(a.marked, b.marked)
		a.Mark(b.Marked)
	case *Panel:
		b := fresh.(*Panel)
		a.Paint(b.fill, b.edge, b.edgeWidth)
	case *Mark:
		b := fresh.(*Mark)
		a.set(b.icon, b.colour)
	case *fyne.Container:
		if _, keep := a.Layout.(kept); !keep {
			changed = k.patchChildren(a, fresh.(*fyne.Container).Objects)
		}
	}
	return changed
}

// Named tells a card or a row from its neighbours, so that Update does not turn one into another.
func Named(name string, c *fyne.Container) *fyne.Container {
	inner := c
	if _, ok := c.Layout.(backed); ok {
		inner = c.Objects[1].(*fyne.Container)
	}
	inner.Layout.(*lines).name = name
	return c
}

// Rearrange runs a change to the screen and lays it out. If that takes away what had the
// focus, the focus goes to whatever has taken its place, so the keyboard is never left nowhere.
func (k *Kit) Rearrange(change func() (changed bool)) {
	root, focused := k.Canvas.Content(), k.Canvas.Focused()
	place := slices.Index(stops(root), focused)
	if !change() && !k.disturbed {
		return
	}
	k.disturbed = false
	Relayout(root)
	if after := stops(root); place >= 0 && !slices.Contains(after, focused) {
		k.Canvas.Unfocus()
		if len(after) > 0 {
			k.focusInPlace(after[min(place, len(after)-1)])
		}
	}
}

func (k *Kit) focusInPlace(on fyne.Focusable) {
	if _, typed := on.(*Entry); !typed {
		k.staying = true
		k.Take(on)
		k.staying = false
	}
}

// stops lists what Tab goes through under root.
func stops(root fyne.CanvasObject) (found []fyne.Focusable) {
	Walk(root, func(o fyne.CanvasObject) {
		focusable, ok := o.(fyne.Focusable)
		if d, can := o.(fyne.Disableable); ok && (!can || !d.Disabled()) {
			found = append(found, focusable)
		}
	})
	return found
}
