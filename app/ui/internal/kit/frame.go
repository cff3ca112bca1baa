package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// Fill gives its one object all of its own room.
func Fill(o fyne.CanvasObject) *fyne.Container { return container.New(backed{}, o) }

// frame holds a top, a middle that takes the rest of the height, and a bottom.
type frame struct {
	size    fyne.Size
	resized func()
}

func (f *frame) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if size != f.size && f.resized != nil {
		defer f.resized()
	}
	f.size = size
	top, middle, bottom := objects[0], objects[1], objects[2]
	for _, edge := range []fyne.CanvasObject{top, bottom} {
		edge.Resize(fyne.NewSize(size.Width, edge.Size().Height))
		edge.Resize(fyne.NewSize(size.Width, edge.MinSize().Height))
	}
	middle.Move(fyne.NewPos(0, top.Size().Height))
	middle.Resize(fyne.NewSize(size.Width, max(size.Height-top.Size().Height-bottom.Size().Height, 0)))
	bottom.Move(fyne.NewPos(0, size.Height-bottom.Size().Height))
}

func (*frame) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(360, 240) }

// Frame pins a top and a bottom, and gives the middle the rest.
func Frame(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	return container.New(&frame{}, top, middle, bottom)
}

// Frame is the window's own, which keeps the cursor in view when a tablet is turned or its keyboard comes up.
func (k *Kit) Frame(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	return container.New(&frame{resized: func() {
		if field, ok := k.Canvas.Focused().(*Entry); ok {
			k.Reveal(field)
		}
	}}, top, middle, bottom)
}

// beside shows its second object as a side panel, where there is room.
type beside struct{ wanted func() bool }

func (b *beside) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	leastWhole, sideWidth := 75*theme.TextSize(), float32(int(min(0.3*size.Width, 40*theme.TextSize())))
	main, side := objects[0], objects[1]
	if Show(side, size.Width >= leastWhole && b.wanted()); side.Visible() {
		size.Width -= sideWidth
		side.Move(fyne.NewPos(size.Width, 0))
		side.Resize(fyne.NewSize(sideWidth, size.Height))
	}
	main.Resize(size)
}

func (*beside) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Beside puts a side panel by the main thing on a wide screen, and leaves it out on a narrow one.
func Beside(main, side fyne.CanvasObject, wanted func() bool) *fyne.Container {
	return container.New(&beside{wanted}, main, side)
}
