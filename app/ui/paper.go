package ui

import (
	"image"
	"io"
	"time"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms/page"
)

// paperScreen prints what is needed when no device works.
type paperScreen struct{ w *window }

func newPaperScreen(w *window) screen { return &paperScreen{w} }

func (s *paperScreen) read() (func(), error) { return func() {}, nil }

func (s *paperScreen) draw(time.Time) view {
	w, station := s.w, s.w.station
	show := func(title, name string, lay func(page.Paper) (*page.Pages, error)) func() {
		return func() {
			w.open(newPagesScreen(w, document{title: title, name: name, pages: func() (*page.Pages, error) { return lay(station.Paper()) }}))
		}
	}
	binder := w.kit.Button(tr("The binder"), show(tr("The binder"), "binder", func(paper page.Paper) (*page.Pages, error) { return station.Binder(paper) }))
	v := view{title: tr("Blank forms"), body: []object{binder.Over(tr("Every blank form, with today's contacts and alerting lists")).Icon(theme.DocumentPrintIcon()).Tall().Primary()}}
	for _, pack := range station.Packs() {
		var blanks []object
		for _, form := range pack.Forms {
			blanks = append(blanks, w.kit.Button(word(form.Title), show(form.Title, form.ID, func(paper page.Paper) (*page.Pages, error) { return station.BlankPages(form.ID, paper) })))
		}
		v.body = append(v.body, kit.Named(pack.ID, kit.Card(word(pack.Title), kit.Flow(blanks...))))
	}
	return v
}

// logo shows the team's logo as pages have it.
type logo struct {
	of      image.Image
	picture *kit.Picture
}

func (l *logo) draw(w *window) object {
	if now := w.station.Logo(); now != l.of {
		if l.of, l.picture = now, nil; now != nil {
			l.picture = kit.NewPicture(now)
		}
	}
	buttons := []object{w.kit.Button(tr("Choose a picture"), func() {
		w.openFile(tr("Logo"), tr("PNG, JPEG or TIFF. It is reduced to black and white, as a fax needs."), func(_ string, from io.Reader) (func(), error) {
			return func() {}, w.station.SetLogo(from)
		})
	}).Icon(theme.FileImageIcon())}
	var picture object
	if l.picture != nil {
		bounds := l.of.Bounds()
		picture = kit.Flow(kit.AtLeast(min(float32(bounds.Dx())*72/float32(bounds.Dy()), 320), l.picture))
		buttons = append(buttons, w.kit.Button(tr("Remove"), func() { w.do(func() error { return w.station.SetLogo(nil) }, nil) }).Named("remove the logo"))
	}
	return kit.Named("logo", kit.Card(tr("Logo"), picture, kit.Flow(buttons...)))
}

func (w *window) exportContacts() {
	w.saveFile(tr("Export"), "contacts.xlsx", func(to io.Writer) error { return w.station.ExportContacts(to, app.XLSX) })
}
