package kit

import (
	"fyne.io/fyne/v2"
)

// listMargin is how many rows exist beyond the view, so that Tab always finds the next.
const listMargin = 2

const listGap = 4

// List is any number of rows of one height within a Page. Only those in view exist.
type List struct {
	// Box is what goes on the screen, inside Keep.
	Box *fyne.Container

	kit         *Kit
	count       int
	row         func(index int) fyne.CanvasObject
	first, last int
	width       float32
	height      float32
}

// List makes an empty list.
func (k *Kit) List() *List {
	l := &List{kit: k, height: Target + Gap}
	l.Box = &fyne.Container{Layout: l}
	return l
}

// Set says how many rows there are, and how to draw one. Rows should be Named.
func (l *List) Set(count int, row func(index int) fyne.CanvasObject) fyne.CanvasObject {
	changed := count != l.count
	l.count, l.row = count, row
	if l.draw(l.first, max(l.last, l.first+1)) || changed {
		l.kit.Disturb()
	}
	return Keep(l.Box)
}

func (l *List) draw(first, last int) bool {
	l.last = max(min(last, l.count), 0)
	l.first = max(min(first, l.last-1), 0)
	rows := make([]fyne.CanvasObject, 0, l.last-l.first)
	for i := l.first; i < l.last; i++ {
		rows = append(rows, l.row(i))
	}
	return l.kit.Update(l.Box, rows...)
}

// view makes the rows that lie between two heights, counted from the list's top.
func (l *List) view(top, bottom float32) {
	first, last := max(int(top/l.height)-listMargin, 0), min(max(int(bottom/l.height)+1+listMargin, listMargin), l.count)
	if first = max(min(first, last-listMargin), 0); first != l.first || last != l.last {
		l.draw(first, last)
		Relayout(l.Box)
	}
}

// Layout is for Fyne.
func (l *List) Layout(rows []fyne.CanvasObject, size fyne.Size) {
	if size.Width != l.width {
		l.width, l.height = size.Width, Target+listGap
	}
	for _, row := range rows {
		row.Resize(fyne.NewSize(size.Width, row.Size().Height))
		l.height = max(l.height, row.MinSize().Height+listGap)
	}
	for i, row := range rows {
		row.Resize(fyne.NewSize(size.Width, l.height-listGap))
		row.Move(fyne.NewPos(0, float32(l.first+i)*l.height))
	}
}

// MinSize is for Fyne.
func (l *List) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, max(float32(l.count)*l.height-listGap, 0))
}

// fillLists has each list under o make its rows between two heights, counted from o's top.
func fillLists(o fyne.CanvasObject, top, bottom float32) {
	c, ok := o.(*fyne.Container)
	if !ok || !c.Visible() {
		return
	}
	if l, ok := c.Layout.(*List); ok {
		l.view(top, bottom)
		return
	}
	for _, child := range c.Objects {
		fillLists(child, top-child.Position().Y, bottom-child.Position().Y)
	}
}
