package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"watchbook/app/ui/internal/kit"
)

// The widths past which a page stops growing.
const (
	readableWidth = 1040
	wideWidth     = 1560
)

// place is a screen on the stack, with where it was scrolled to and what had the focus.
type place struct {
	screen
	root, body, side *fyne.Container
	page             *kit.Page
	focus            fyne.Focusable
	// problem says why the last reading failed. What was read before stays on the screen.
	problem error
}

func newPlace(s screen) *place {
	p := &place{screen: s, body: kit.Column(0), side: kit.Column(0)}
	p.page = kit.NewPage(p.body)
	p.root = kit.Beside(p.page, kit.NewPage(p.side), func() bool { return len(p.side.Objects) > 0 })
	return p
}

func (p *place) show(k *kit.Kit, v view) bool {
	widest, side := float32(readableWidth), []object{}
	if v.wide {
		widest = wideWidth
	}
	if len(v.side) > 0 {
		side = append(side, kit.Inset(0, 12, kit.Row(0, nil, kit.Column(12, v.side...), kit.Space(4, 0))))
	}
	changed := k.Update(p.body, kit.Measure(widest, kit.Inset(12, 12, kit.Column(12, v.body...))))
	return k.Update(p.side, side...) || changed
}

func (w *window) here() *place {
	if len(w.stack) == 0 {
		return nil
	}
	return w.stack[len(w.stack)-1]
}

// open puts a screen over the present one.
func (w *window) open(s screen) {
	w.goTo(len(w.stack), func() ([]screen, error) { return []screen{s}, nil })
}

// replace puts a screen in the place of the present one.
func (w *window) replace(s screen) {
	w.goTo(max(len(w.stack)-1, 1), func() ([]screen, error) { return []screen{s}, nil })
}

// goTo keeps some of the stack, and adds the screens that find gives. find runs off the window's thread.
func (w *window) goTo(keep int, find func() ([]screen, error)) {
	if w.opening > 0 || w.work.ctx.Err() != nil {
		return // a second tap must not open a second incident
	}
	w.opening++
	w.kit.CloseAll()
	w.leave()
	w.work.inOrder(func() func() {
		screens, err := find()
		keeps := make([]func(), len(screens))
		for i := 0; err == nil && i < len(screens); i++ {
			keeps[i], err = screens[i].read()
		}
		return func() {
			if w.opening--; err != nil {
				w.typedAhead = nil
				w.fail(err)
				return
			}
			w.cut(keep)
			for i, s := range screens {
				keeps[i]()
				w.stack = append(w.stack, newPlace(s))
			}
			w.arrive()
		}
	})
}

// A leaver is a screen that has something to end when it is closed.
type leaver interface{ leave() }

func (w *window) cut(keep int) {
	keep = min(keep, len(w.stack))
	for _, gone := range w.stack[keep:] {
		if l, ok := gone.screen.(leaver); ok {
			l.leave()
		}
	}
	w.stack = slices.Clone(w.stack[:keep])
}

func (w *window) leave() {
	if at := w.here(); at != nil {
		at.focus = w.kit.Canvas.Focused()
	}
	w.kit.Canvas.Unfocus()
}

func (w *window) arrive() {
	at := w.here()
	w.middle.Objects[0] = at.root
	w.kit.Disturb()
	w.redraw()
	w.kit.Canvas.Refresh(w.middle)
	switch {
	case w.kit.Return(at.focus):
	case w.view.enter != nil:
		w.view.enter()
	default:
		w.kit.FocusQuietly(at.body)
	}
	if field, ok := w.kit.Canvas.Focused().(*kit.Entry); ok {
		for _, r := range w.typedAhead {
			field.TypedRune(r)
		}
	}
	w.typedAhead = nil
	w.reload()
	if ready := w.ready; ready != nil {
		w.ready = nil
		ready()
	}
}

func (w *window) backTo(depth int) {
	if w.kit.CloseAll(); depth < 1 || depth >= len(w.stack) || w.opening > 0 {
		return
	}
	w.leave()
	w.cut(depth)
	w.arrive()
}

func (w *window) back() { w.backTo(len(w.stack) - 1) }
