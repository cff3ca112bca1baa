package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Page scrolls up and down, wherever the pointer is.
type Page struct {
	widget.BaseWidget
	scroll *container.Scroll
}

// NewPage makes a page of some content.
func NewPage(content fyne.CanvasObject) *Page {
	p := &Page{scroll: container.NewVScroll(content)}
	p.scroll.OnScrolled = func(fyne.Position) { p.fill() }
	p.ExtendBaseWidget(p)
	return p
}

// CreateRenderer is for Fyne.
func (p *Page) CreateRenderer() fyne.WidgetRenderer {
	wheel := &wheelCatcher{page: p}
	wheel.ExtendBaseWidget(wheel)
	return widget.NewSimpleRenderer(container.NewStack(p.scroll, wheel))
}

// Resize is for Fyne.
func (p *Page) Resize(size fyne.Size) {
	p.BaseWidget.Resize(size)
	p.fit()
}

// fit sizes the content, whose height is known only once it has its width.
func (p *Page) fit() {
	content, size := p.scroll.Content, p.Size()
	if size.Width <= 0 {
		return
	}
	content.Resize(fyne.NewSize(size.Width, content.Size().Height))
	if height := max(content.MinSize().Height, size.Height); height != content.Size().Height {
		content.Resize(fyne.NewSize(size.Width, height))
		p.scroll.Base.Refresh()
	}
	p.ScrollBy(0)
}

// Offset is how far down it is scrolled.
func (p *Page) Offset() float32 { return p.scroll.Offset.Y }

// ScrollBy scrolls down, or up by a negative distance, as far as there is content.
func (p *Page) ScrollBy(distance float32) {
	y := max(min(p.Offset()+distance, p.scroll.Content.Size().Height-p.Size().Height), 0)
	if y != p.Offset() {
		p.scroll.ScrollToOffset(fyne.NewPos(0, y))
	}
	p.fill()
}

func (p *Page) fill() { fillLists(p.scroll.Content, p.Offset(), p.Offset()+p.Size().Height) }

func (p *Page) show(top, bottom float32) {
	if p.Size().Height <= 0 {
		return
	}
	p.ScrollBy(min(max(bottom-p.Size().Height-p.Offset(), 0), top-p.Offset()))
}

// wheelCatcher lies over the page and takes only the wheel, which a field below would swallow.
type wheelCatcher struct {
	widget.BaseWidget
	page *Page
}

func (w *wheelCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(&fyne.Container{})
}

func (w *wheelCatcher) Scrolled(event *fyne.ScrollEvent) {
	const faster = 3 // Fyne's step is less than one line of text
	w.page.ScrollBy(-faster * event.Scrolled.DY)
}
