package ui

import (
	"fmt"
	"io"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/page"
)

// plot shows where a beacon can be. It is worked out again, off the window's thread, when the answers change.
type plot struct {
	of      *app.Record
	working bool
	picture *kit.Picture
	notes   []string
	leftOut []string
	geoJSON []byte
}

func (p *plot) draw(w *window, r *app.Record) object {
	if !p.working && (p.of == nil || p.of != r && fmt.Sprint(p.of.Answers) != fmt.Sprint(r.Answers)) {
		p.working = true
		width := w.pixels(readableWidth)
		w.work.aside(func() func() {
			fresh := plotOf(r, width)
			return func() {
				*p = fresh()
				w.redraw()
			}
		})
	} else if !p.working {
		p.of = r
	}
	parts := notes(kit.Warning, p.leftOut)
	if p.picture != nil {
		parts = append(parts, p.picture)
	}
	for _, text := range p.notes {
		parts = append(parts, kit.Body(text))
	}
	if content := p.geoJSON; content != nil {
		parts = append(parts, kit.Flow(w.kit.Button(tr("Save as GeoJSON"), func() {
			w.saveFile(tr("Save as GeoJSON"), r.Reference+".geojson", func(to io.Writer) error {
				_, err := to.Write(content)
				return err
			})
		}).Icon(theme.DocumentSaveIcon())))
	}
	return kit.Named("plot", kit.Card(tr("Where the beacon can be"), parts...))
}

func plotOf(r *app.Record, width int) func() plot {
	region, leftOut, err := r.Form.Region(r.Answers)
	p := plot{of: r, leftOut: leftOut}
	if err != nil {
		p.notes = []string{sentence(err.Error())}
		return func() plot { return p }
	}
	p.notes = region.Notes()
	if p.geoJSON, err = region.GeoJSON(); err != nil {
		p.leftOut = append(p.leftOut, sentence(err.Error()))
	}
	figure := page.AidImage(r.Form, r.Answers)
	if figure == nil {
		return func() plot { return p }
	}
	figure = kit.Shrink(figure, width)
	return func() plot {
		p.picture = kit.NewPicture(figure)
		return p
	}
}

// pixels is the width on the screen of something that is at most so wide.
func (w *window) pixels(widest float32) int {
	return int(max(min(widest, w.kit.Canvas.Size().Width), 400) * max(w.kit.Canvas.Scale(), 1))
}

// planCard says what a pasted flight plan has left to be answered.
func (c cards) planCard() object {
	k := c.w.kit
	form, missing := c.w.station.StillMissing(c.in)
	if form == nil || c.in.About() == "" {
		return nil
	}
	state := note(kit.Good, tr("Nothing is missing for: %s", word(form.Title)))
	if len(missing) > 0 {
		parts := []object{kit.Label(tr("Still missing"))}
		for _, field := range missing {
			parts = append(parts, k.Button(word(field.Label), func() { c.openDetail(forms.Key(field.ID)) }).Paint(kit.WarningTint, kit.Warning, kit.Ink))
		}
		state = kit.Flow(parts...)
	}
	return kit.Named("plan", kit.Card("", state, kit.Flow(
		k.Button(word(form.Title), func() { c.openForm(form.ID) }).Icon(theme.DocumentIcon()).Primary(),
		k.Button(tr("ALR message"), func() { c.w.showALR(c.in) }).Icon(theme.MailComposeIcon()))))
}

func (w *window) showALR(in *app.Incident) {
	text, problems, err := in.ALR(w.station.Now())
	if err != nil {
		w.fail(err)
		return
	}
	warnings := make([]string, len(problems))
	for i, problem := range problems {
		warnings[i] = sentence(problem.Text)
	}
	w.showText(tr("ALR message"), text, warnings...)
}
