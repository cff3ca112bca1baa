package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Panel is a coloured ground with an edge, behind other things.
type Panel struct {
	widget.BaseWidget
	fill, edge Colour
	edgeWidth  float32
	corner     float32
}

// NewPanel makes a square-cornered panel.
func NewPanel(fill, edge Colour) *Panel {
	p := &Panel{fill: fill, edge: edge, edgeWidth: 1}
	p.ExtendBaseWidget(p)
	return p
}

// Paint changes its colours.
func (p *Panel) Paint(fill, edge Colour, edgeWidth float32) {
	if fill != p.fill || edge != p.edge || edgeWidth != p.edgeWidth {
		p.fill, p.edge, p.edgeWidth = fill, edge, edgeWidth
		p.Refresh()
	}
}

// CreateRenderer is for Fyne.
func (p *Panel) CreateRenderer() fyne.WidgetRenderer {
	r := &panelRenderer{panel: p, box: &canvas.Rectangle{}}
	r.WidgetRenderer = widget.NewSimpleRenderer(r.box)
	r.Refresh()
	return r
}

type panelRenderer struct {
	fyne.WidgetRenderer
	panel *Panel
	box   *canvas.Rectangle
}

func (r *panelRenderer) Refresh() {
	p := r.panel
	r.box.FillColor, r.box.StrokeColor = theme.Color(p.fill), theme.Color(p.edge)
	if r.box.StrokeWidth, r.box.CornerRadius = p.edgeWidth, p.corner; p.edge == Clear {
		r.box.StrokeWidth = 0
	}
	r.box.Refresh()
}

// backed lays its last object over the others, which fill the same place.
type backed struct{}

func (backed) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, o := range objects {
		o.Resize(size)
	}
}

func (backed) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[len(objects)-1].MinSize()
}

// Band is a strip of colour from edge to edge.
func Band(fill Colour, down float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(backed{}, NewPanel(fill, Clear), Inset(12, down, objects...))
}

// Tinted is a rounded box of a colour.
func Tinted(fill, edge Colour, objects ...fyne.CanvasObject) *fyne.Container {
	panel := NewPanel(fill, edge)
	panel.corner = radius
	return container.New(backed{}, panel, Inset(12, 12, objects...))
}

// Strip is a close-fitting box round one line of a list, which shows what belongs together when the line wraps.
func Strip(fill, edge Colour, o fyne.CanvasObject) *fyne.Container {
	strip := Tinted(fill, edge)
	strip.Objects[1] = Inset(4, 4, o)
	return strip
}

// Card is a white box, under a title if it has one.
func Card(title string, objects ...fyne.CanvasObject) *fyne.Container {
	if title != "" {
		objects = append([]fyne.CanvasObject{Heading(title)}, objects...)
	}
	return Tinted(Paper, Rule, objects...)
}
