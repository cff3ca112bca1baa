package ui

import (
	"io"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app/ui/internal/kit"
	"watchbook/forms/page"
)

// document is something that prints. pages runs off the window's thread.
type document struct {
	// name is that of its file, without the ending.
	title, name string
	exercise    bool
	pages       func() (*page.Pages, error)
	// sign, where set, opens it as a record that can be signed and issued.
	sign func()
}

func (d document) writer(write func(*page.Pages, io.Writer) error) func(io.Writer) error {
	return func(to io.Writer) error {
		pages, err := d.pages()
		if err != nil {
			return err
		}
		return write(pages, to)
	}
}

func (w *window) savePDF(d document) {
	w.saveFile(tr("Save PDF"), d.name+".pdf", d.writer((*page.Pages).WritePDF))
}

func (w *window) saveFaxImage(d document, resolution page.Resolution) {
	w.saveFile(tr("Save a fax image"), d.name+".tif", d.writer(func(p *page.Pages, to io.Writer) error { return p.WriteTIFF(to, resolution) }))
}

// leaf shows one page of a document at a time, as the far end of a fax gets it.
type leaf struct {
	w        *window
	document document
	// stale is set when the page on the screen may no longer be the one to show.
	stale, working bool
	index, count   int
	picture        *kit.Picture
	warnings       []string
	problem        error
}

func (l *leaf) render() {
	l.stale, l.working = false, true
	w, index, width, lay := l.w, l.index, l.w.pixels(readableWidth-24), l.document.pages
	w.work.aside(func() func() {
		pages, err := lay()
		if err != nil {
			return func() {
				l.working, l.problem = false, err
				w.redraw()
			}
		}
		picture := kit.Shrink(pages.Preview(min(index, pages.Count()-1)), width)
		return func() {
			l.working, l.problem, l.count, l.warnings, l.picture = false, nil, pages.Count(), pages.Warnings(), kit.NewPicture(picture)
			l.index = min(l.index, l.count-1)
			w.redraw()
		}
	})
}

// turner is nil for a single page.
func (l *leaf) turner() object {
	if l.count < 2 {
		return nil
	}
	turn := func(by int) func() {
		return func() {
			l.index, l.stale = (l.index+by+l.count)%l.count, true
			l.w.redraw()
		}
	}
	return kit.Flow(l.w.kit.Button(tr("Previous page"), turn(-1)).Icon(theme.NavigateBackIcon()),
		l.w.kit.Button(tr("Next page"), turn(1)).Icon(theme.NavigateNextIcon()), kit.Strong(tr("Page %d of %d", l.index+1, l.count)))
}

func (l *leaf) draw() []object {
	if l.stale && !l.working {
		l.render()
	}
	switch {
	case l.problem != nil:
		return []object{note(kit.Bad, sentence(l.problem.Error()))}
	case l.picture == nil:
		return []object{kit.Small(tr("Drawing the page…"))}
	}
	return append(notes(kit.Warning, l.warnings), l.picture)
}

// pagesScreen is the preview of a document.
type pagesScreen struct{ leaf }

func newPagesScreen(w *window, d document) screen { return &pagesScreen{leaf{w: w, document: d}} }

func (s *pagesScreen) read() (func(), error) { return func() { s.stale = true }, nil }

func (s *pagesScreen) draw(time.Time) view {
	w, d := s.w, s.document
	v := view{title: d.title, about: tr("As a fax shows it"), exercise: d.exercise, body: s.leaf.draw(), commands: []command{
		{label: tr("Print"), key: fyne.KeyP, icon: theme.DocumentPrintIcon(), rank: inBar, run: func() { w.print(d) }},
		{label: tr("Save PDF"), key: fyne.KeyS, icon: theme.DocumentSaveIcon(), rank: foremost, run: func() { w.savePDF(d) }},
		{label: tr("Save a fax image, fine"), icon: theme.FileImageIcon(), run: func() { w.saveFaxImage(d, page.Fine) }},
		{label: tr("Save a fax image, standard"), icon: theme.FileImageIcon(), run: func() { w.saveFaxImage(d, page.Standard) }},
	}}
	if d.sign != nil {
		v.commands = append([]command{{label: tr("Sign and issue"), icon: theme.DocumentCreateIcon(), rank: inBar, run: d.sign}}, v.commands...)
	}
	if turner := s.turner(); turner != nil {
		v.pinned = []object{turner}
	}
	return v
}
