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

// planCard says what an alerting message would still lack, once a flight plan is pasted.
func (w *window) planCard(in *app.Incident) object {
	if !in.Definition.Uses(forms.FlightPlanAid) || in.About() == "" {
		return nil
	}
	_, problems, err := in.ALR(w.station.Now())
	if err != nil {
		return nil
	}
	var lacking []string
	for _, problem := range problems {
		lacking = append(lacking, problem.Text)
	}
	compose := w.kit.Button(tr("Compose the ALR message"), func() { w.showALR(in) })
	words := note(kit.Good, tr("The alerting message is complete."))
	if len(lacking) > 0 {
		words = kit.Column(2, kit.Label(tr("Still missing")), kit.Small(joined(lacking...)))
	}
	return kit.Named("plan", kit.Card("", kit.Row(260, nil, words, compose)))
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
