package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/mobile"
	"fyne.io/fyne/v2/widget"
)

// TouchDown is for Fyne. A finger that lands on a field may only be scrolling, so the focus waits for it to lift.
func (e *Entry) TouchDown(event *mobile.TouchEvent) {
	if e.cover.Hidden = e.focused; e.focused {
		e.Entry.TouchDown(event)
	}
}

// TouchUp is for Fyne, which does not call it after a drag.
func (e *Entry) TouchUp(event *mobile.TouchEvent) {
	if !e.cover.Hidden {
		e.misplaced = false
		e.Entry.TouchDown(event)
	}
}

// dragCover lies over a field while a finger is on it, and scrolls the page. The text below would take the drag to select.
type dragCover struct {
	widget.BaseWidget
	over *Entry
}

func newDragCover(over *Entry) *dragCover {
	c := &dragCover{over: over}
	c.Hidden = true
	c.ExtendBaseWidget(c)
	return c
}

func (c *dragCover) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(&fyne.Container{})
}

func (c *dragCover) Dragged(event *fyne.DragEvent) {
	if page, _, _ := locate(c.over.kit.front(), c.over); page != nil {
		page.ScrollBy(-event.Dragged.DY)
	}
}

func (c *dragCover) DragEnd() { c.Hidden = true }

// covered draws a field with its cover on top.
type covered struct {
	fyne.WidgetRenderer
	cover *dragCover
}

func (r covered) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.cover.Resize(size)
}

func (r covered) Objects() []fyne.CanvasObject {
	if r.cover.Hidden {
		return r.WidgetRenderer.Objects()
	}
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.cover)
}
