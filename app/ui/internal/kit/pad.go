package kit

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Pad shows pen strokes and, if it is Open, takes more.
type Pad struct {
	widget.BaseWidget
	Strokes [][]image.Point
	Open    bool
	extent  image.Point
	drawing bool
}

// NewPad makes a pad whose points lie within an extent.
func NewPad(extent image.Point) *Pad {
	p := &Pad{extent: extent}
	p.ExtendBaseWidget(p)
	return p
}

func (p *Pad) scale() float32 { return p.Size().Width / float32(p.extent.X) }

// NaturalWidth is that of a small copy, to show beside a name.
func (p *Pad) NaturalWidth() float32 { return Target * float32(p.extent.X) / float32(p.extent.Y) }

// MinSize is its height at its present width.
func (p *Pad) MinSize() fyne.Size { return fyne.NewSize(0, p.scale()*float32(p.extent.Y)) }

// Dragged is for Fyne.
func (p *Pad) Dragged(event *fyne.DragEvent) {
	if !p.Open {
		return
	}
	point := func(at fyne.Position) image.Point {
		return image.Pt(min(max(int(at.X/p.scale()), 0), p.extent.X), min(max(int(at.Y/p.scale()), 0), p.extent.Y))
	}
	if !p.drawing {
		p.Strokes, p.drawing = append(p.Strokes, []image.Point{point(event.Position.Subtract(event.Dragged))}), true
	}
	// Points closer than a pen's width add only bytes.
	stroke := &p.Strokes[len(p.Strokes)-1]
	if step := point(event.Position).Sub((*stroke)[len(*stroke)-1]); step.X*step.X+step.Y*step.Y >= 16 {
		*stroke = append(*stroke, point(event.Position))
		p.Refresh()
	}
}

// DragEnd is for Fyne.
func (p *Pad) DragEnd() { p.drawing = false }

// CreateRenderer is for Fyne.
func (p *Pad) CreateRenderer() fyne.WidgetRenderer { return &padRenderer{pad: p} }

type padRenderer struct {
	pad     *Pad
	objects []fyne.CanvasObject
}

func (r *padRenderer) Layout(size fyne.Size) {
	ground := &canvas.Rectangle{FillColor: theme.Color(Paper), StrokeColor: theme.Color(Outline), StrokeWidth: 1, CornerRadius: radius}
	ground.Resize(size)
	r.objects = []fyne.CanvasObject{ground}
	scale := r.pad.scale()
	at := func(p image.Point) fyne.Position { return fyne.NewPos(float32(p.X)*scale, float32(p.Y)*scale) }
	for _, stroke := range r.pad.Strokes {
		for i := 1; i < len(stroke); i++ {
			r.objects = append(r.objects, &canvas.Line{Position1: at(stroke[i-1]), Position2: at(stroke[i]), StrokeColor: theme.Color(Ink), StrokeWidth: max(3*scale, 1)})
		}
	}
}

func (r *padRenderer) MinSize() fyne.Size           { return r.pad.MinSize() }
func (r *padRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *padRenderer) Destroy()                     {}

func (r *padRenderer) Refresh() {
	r.Layout(r.pad.Size())
	canvas.Refresh(r.pad)
}
