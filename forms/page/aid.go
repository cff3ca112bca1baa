package page

import (
	"image"
	"unicode"
	"unicode/utf8"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
	"watchbook/forms/internal/plot"
	"watchbook/forms/internal/screen"
)

// AidImage is the figure that Record draws for a form's aid, alone and smoothed
// for a screen. It is 1,800 pixels wide, and is meant to be shown at about half
// that. It is nil if there is nothing to draw.
func AidImage(form *forms.Form, answers forms.Answers) image.Image {
	const width, height, pixels = 180, 135, 1800
	var figure layout.Block
	switch {
	case form == nil:
	case form.Aid == forms.RegionAid:
		if region, _, err := form.Region(answers); err == nil {
			figure = layout.Plate{Draw: plot.Of(region)}
		}
	case form.Aid == forms.CascadeAid:
		if chart, ok := cascade(form, answers); ok {
			figure = chart
		}
	}
	if figure == nil {
		return nil
	}
	return screen.Draw(layout.Alone(figure, width, height), pixels)
}

// aid is the computed figure that follows a record's own sections.
func (p printer) aid() []layout.Block {
	switch {
	case p.blank:
	case p.form.Aid == forms.RegionAid:
		return p.region()
	case p.form.Aid == forms.CascadeAid:
		if chart, ok := cascade(p.form, p.answers); ok {
			return []layout.Block{layout.Section{Title: "Who calls whom"}, chart}
		}
	}
	return nil
}

func (p printer) region() []layout.Block {
	region, leftOut, err := p.form.Region(p.answers)
	if err != nil {
		blocks := []layout.Block{layout.Section{Title: "No plot"}, layout.Notice{Text: sentence(err.Error())}}
		for _, text := range leftOut {
			blocks = append(blocks, layout.Notice{Text: text})
		}
		return blocks
	}
	plate := layout.Plate{Draw: plot.Of(region), Title: "WHERE THE BEACON CAN BE"}
	if region.Outline == nil {
		plate.Title = "THE REPORTS DO NOT AGREE"
	}
	notes := region.Notes()
	plate.Notes = []layout.Item{layout.Strong(notes[0])}
	for _, text := range notes[1:] {
		plate.Notes = append(plate.Notes, layout.Text(text))
	}
	if len(leftOut) > 0 {
		plate.Notes = append(plate.Notes, layout.Strong("Left out or assumed"))
	}
	for _, text := range leftOut {
		plate.Notes = append(plate.Notes, layout.Text(text))
	}
	return []layout.Block{plate}
}

func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}
