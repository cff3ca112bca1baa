package kit

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/draw"
)

// Picture shows an image across its width.
type Picture struct {
	widget.BaseWidget
	image *canvas.Image
}

// NewPicture makes a picture.
func NewPicture(of image.Image) *Picture {
	p := &Picture{image: canvas.NewImageFromImage(of)}
	if !fyne.CurrentDevice().IsMobile() { // the mobile driver has no such mode
		p.image.ScaleMode = canvas.ImageScaleFastest
	}
	if Dark() {
		p.image.Translucency = 0.45 // a white page would dazzle
	}
	p.ExtendBaseWidget(p)
	return p
}

// Shrink fits an image to a width in pixels, smoothly. It is slow, and may be called from any goroutine.
func Shrink(of image.Image, width int) image.Image {
	bounds := of.Bounds()
	width = min(width, bounds.Dx())
	small := image.NewRGBA(image.Rect(0, 0, width, bounds.Dy()*width/bounds.Dx()))
	draw.BiLinear.Scale(small, small.Bounds(), of, bounds, draw.Src, nil)
	return small
}

// MinSize is its height at its present width.
func (p *Picture) MinSize() fyne.Size {
	bounds := p.image.Image.Bounds()
	return fyne.NewSize(0, p.Size().Width*float32(bounds.Dy())/float32(bounds.Dx()))
}

// CreateRenderer is for Fyne.
func (p *Picture) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.image) }
