package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	iconSize    = 22
	facePadding = 13
	ringWidth   = 3
)

// face is anything that is tapped: a rounded box with an icon and words.
type face struct {
	widget.BaseWidget
	label, under *Text
	look
	ringed          bool
	left            bool
	height, padding float32
	tapped          func()
}

type look struct {
	icon            fyne.Resource
	fill, edge, ink Colour
}

func (f *face) init(label string, tapped func()) {
	f.label, f.under, f.tapped, f.height = Body(label), Small(""), tapped, Target
	f.label.align, f.padding = fyne.TextAlignCenter, facePadding
	f.fill, f.edge, f.ink = Paper, Outline, Ink
}

// Tapped is for Fyne.
func (f *face) Tapped(*fyne.PointEvent) {
	if f.tapped != nil {
		f.tapped()
	}
}

// Cursor is for Fyne.
func (f *face) Cursor() desktop.Cursor { return desktop.PointerCursor }

// Label is the words on it.
func (f *face) Label() string { return f.label.text }

// Under is the lesser text below its label.
func (f *face) Under() string { return f.under.text }

func (f *face) iconRoom() float32 {
	switch {
	case f.icon == nil:
		return 0
	case f.label.text == "":
		return iconSize
	}
	return iconSize + 6
}

// NaturalWidth is the width at which its words would not wrap.
func (f *face) NaturalWidth() float32 {
	return max(Target, 2*f.padding+f.iconRoom()+max(f.label.NaturalWidth(), f.under.NaturalWidth()))
}

func (f *face) wordsHeight() (height float32) {
	for _, words := range []*Text{f.label, f.under} {
		if words.Visible() {
			height += words.MinSize().Height
		}
	}
	return height
}

// MinSize is its height at its present width.
func (f *face) MinSize() fyne.Size {
	room := float32(14)
	if f.under.most == 1 || f.padding < facePadding {
		room = 6 // it is one of many in a list, or in a bar
	}
	return fyne.NewSize(Target, max(f.height, f.wordsHeight()+room))
}

// CreateRenderer is for Fyne.
func (f *face) CreateRenderer() fyne.WidgetRenderer {
	r := &faceRenderer{face: f, box: &canvas.Rectangle{CornerRadius: radius}, ring: &canvas.Rectangle{CornerRadius: radius + ringWidth}, icon: &canvas.Image{FillMode: canvas.ImageFillContain}}
	r.Refresh()
	return r
}

type faceRenderer struct {
	face      *face
	box, ring *canvas.Rectangle
	icon      *canvas.Image
	drawn     fyne.Resource
	drawnIn   color.Color
}

func (r *faceRenderer) Layout(size fyne.Size) {
	f := r.face
	r.box.Resize(size)
	r.ring.Move(fyne.NewSquareOffsetPos(-ringWidth - 1))
	r.ring.Resize(size.AddWidthHeight(2*ringWidth+2, 2*ringWidth+2))
	x, room := f.padding, size.Width-2*f.padding-f.iconRoom()
	if words := max(f.label.NaturalWidth(), f.under.NaturalWidth()); !f.left && words < room {
		x, room = x+float32(int(room-words)/2), words
	}
	r.icon.Move(fyne.NewPos(x, (size.Height-iconSize)/2))
	r.icon.Resize(fyne.NewSquareSize(iconSize))
	for _, words := range []*Text{f.label, f.under} {
		words.Resize(fyne.NewSize(room, words.Size().Height))
	}
	y := float32(int(size.Height-f.wordsHeight()) / 2)
	for _, words := range []*Text{f.label, f.under} {
		words.Resize(fyne.NewSize(room, words.MinSize().Height))
		words.Move(fyne.NewPos(x+f.iconRoom(), y))
		y += words.Size().Height
	}
}

func (r *faceRenderer) Refresh() {
	f := r.face
	r.box.FillColor, r.box.StrokeColor, r.box.StrokeWidth = theme.Color(f.fill), theme.Color(f.edge), 1
	r.ring.StrokeColor, r.ring.StrokeWidth, r.ring.Hidden = theme.Color(Ink), ringWidth, !f.ringed
	f.label.In(f.ink)
	if f.under.In(Soft); f.ink == OnSolid {
		f.under.In(OnSolid)
	}
	if r.icon.Hidden = f.icon == nil; f.icon != nil && (f.icon != r.drawn || theme.Color(f.ink) != r.drawnIn) {
		r.drawn, r.drawnIn, r.icon.Resource = f.icon, theme.Color(f.ink), theme.NewColoredResource(f.icon, f.ink)
		r.icon.Refresh()
	}
	r.Layout(f.Size())
	canvas.Refresh(r.box)
}

func (r *faceRenderer) MinSize() fyne.Size { return r.face.MinSize() }
func (r *faceRenderer) Destroy()           {}

func (r *faceRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.box, r.ring, r.icon, r.face.label, r.face.under}
}

// Button is a face that the keyboard reaches. Enter and Space press it.
type Button struct {
	face
	// Name tells it from others when the screen is drawn again. It starts as the label.
	Name  string
	kit   *Kit
	aside bool
}

// Tapped is for Fyne.
func (b *Button) Tapped(event *fyne.PointEvent) {
	if b.kit.pointing = event != nil; event == nil || !b.kit.bounced(event.AbsolutePosition) {
		b.face.Tapped(event)
	}
}

// Button makes an outlined button.
func (k *Kit) Button(label string, tapped func()) *Button {
	b := &Button{Name: label, kit: k}
	b.init(label, tapped)
	b.ExtendBaseWidget(b)
	return b
}

// Named sets the Name.
func (b *Button) Named(name string) *Button {
	b.Name = name
	return b
}

// Solid fills it with a colour.
func (b *Button) Solid(colour Colour) *Button {
	b.label.style.Bold = true
	return b.Paint(colour, colour, OnSolid)
}

// Primary marks the thing to do.
func (b *Button) Primary() *Button { return b.Solid(Accent) }

// Quiet takes its outline away.
func (b *Button) Quiet() *Button { return b.Paint(Clear, Clear, Accent) }

// Paint sets its colours.
func (b *Button) Paint(fill, edge, ink Colour) *Button {
	b.fill, b.edge, b.ink = fill, edge, ink
	return b
}

// Icon puts an icon before its words.
func (b *Button) Icon(icon fyne.Resource) *Button {
	b.icon = icon
	return b
}

// Over sets its label in bold at the left, over a line of lesser text.
func (b *Button) Over(under string) *Button {
	b.left, b.label.align, b.label.style.Bold = true, fyne.TextAlignLeading, true
	b.under.text, b.under.Hidden = under, under == ""
	return b
}

// Brief keeps each of its texts to some lines.
func (b *Button) Brief(lines int) *Button {
	b.label.most, b.under.most = lines, lines
	return b
}

// Slight sets its label small, for a bar.
func (b *Button) Slight() *Button {
	b.label.size, b.label.most, b.label.align, b.padding = theme.SizeNameCaptionText, 2, fyne.TextAlignLeading, 4
	return b
}

// Aside takes it out of the keyboard's way, where one Enter too many would replace what was just typed.
func (b *Button) Aside() *Button {
	b.aside = true
	return b
}

// Disabled is for Fyne, whose Tab passes over such a widget. It can still be tapped.
func (b *Button) Disabled() bool { return b.aside }

// Disable is for Fyne.
func (b *Button) Disable() {}

// Enable is for Fyne.
func (b *Button) Enable() {}

// Tall gives it the room of a line in a short list.
func (b *Button) Tall() *Button {
	b.height = 68
	return b
}

// Large makes it a tile that can be hit without looking.
func (b *Button) Large() *Button {
	b.height, b.label.size = 104, theme.SizeNameHeadingText
	return b
}

// FocusGained is for Fyne.
func (b *Button) FocusGained() {
	b.ringed, b.kit.pointing = !b.kit.ringless, b.kit.ringless
	b.Refresh()
	b.kit.Reveal(b)
}

// FocusLost is for Fyne.
func (b *Button) FocusLost() {
	b.ringed = false
	b.Refresh()
}

// TypedRune is for Fyne. Space presses here and not as a key, so that it cannot also land in a field that the press opens.
func (b *Button) TypedRune(r rune) {
	if r == ' ' && b.kit.pressed() {
		b.Tapped(nil)
	}
}

// KeyDown is for Fyne, which does not call it for a key that is repeating.
func (b *Button) KeyDown(*fyne.KeyEvent) { b.kit.held = false }

// KeyUp is for Fyne.
func (b *Button) KeyUp(*fyne.KeyEvent) {}

// TypedKey is for Fyne.
func (b *Button) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyReturn, fyne.KeyEnter:
		if b.kit.pressed() {
			b.Tapped(nil)
		}
	case fyne.KeyRight, fyne.KeyDown:
		b.kit.Canvas.FocusNext()
	case fyne.KeyLeft, fyne.KeyUp:
		b.kit.Canvas.FocusPrevious()
	default:
		b.kit.Key(event)
	}
}
