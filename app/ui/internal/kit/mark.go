package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// The shapes that say a state, so that colour never says it alone.
var (
	TickShape     = shape("tick", "M12 1a11 11 0 1 0 0 22a11 11 0 1 0 0-22zM10 17.5l-5-5 1.8-1.8 3.2 3.2 7.2-7.2 1.8 1.8z")
	TriangleShape = shape("triangle", "M12 1.5L0.5 22h23zM10.8 8.5h2.4v7h-2.4zM10.8 17h2.4v2.5h-2.4z")
	CrossShape    = shape("cross", "M2 2v20h20V2zM7.8 6L12 10.2 16.2 6 18 7.8 13.8 12 18 16.2 16.2 18 12 13.8 7.8 18 6 16.2 10.2 12 6 7.8z")
	DiamondShape  = shape("diamond", "M12 0L0 12l12 12 12-12zM12 7l5 5-5 5-5-5z")
	RingShape     = shape("ring", "M12 1a11 11 0 1 0 0 22a11 11 0 1 0 0-22zM12 3.2a8.8 8.8 0 1 1 0 17.6a8.8 8.8 0 1 1 0-17.6z")
	ClockShape    = shape("clock", "M12 1a11 11 0 1 0 0 22a11 11 0 1 0 0-22zM10.9 5.5h2.2v6l4.4 2.6-1.1 1.9-5.5-3.3z")
)

func shape(name, path string) fyne.Resource {
	return fyne.NewStaticResource(name+".svg", []byte(`<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path d="`+path+`"/></svg>`))
}

// Mark is a picture the size of a button's icon, in a colour.
type Mark struct {
	widget.BaseWidget
	icon   fyne.Resource
	colour Colour
	image  *canvas.Image
}

// NewMark makes a mark.
func NewMark(icon fyne.Resource, colour Colour) *Mark {
	m := &Mark{icon: icon, colour: colour}
	m.ExtendBaseWidget(m)
	return m
}

func (m *Mark) set(icon fyne.Resource, colour Colour) {
	if icon == m.icon && colour == m.colour {
		return
	}
	if m.icon, m.colour = icon, colour; m.image != nil {
		m.image.Resource = theme.NewColoredResource(icon, colour)
		m.image.Refresh()
	}
}

// MinSize is for Fyne.
func (m *Mark) MinSize() fyne.Size { return fyne.NewSquareSize(iconSize) }

// CreateRenderer is for Fyne.
func (m *Mark) CreateRenderer() fyne.WidgetRenderer {
	m.image = &canvas.Image{Resource: theme.NewColoredResource(m.icon, m.colour), FillMode: canvas.ImageFillContain}
	return widget.NewSimpleRenderer(m.image)
}
