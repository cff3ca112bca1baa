package page

import (
	"image"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// addSignOff joins a sign-off to any just before it, so that their columns line up.
func addSignOff(blocks []layout.Block, signOff layout.SignOff) []layout.Block {
	if last := len(blocks) - 1; last >= 0 {
		if before, joins := blocks[last].(layout.SignOffs); joins {
			return append(blocks[:last], append(before, signOff))
		}
		if _, table := blocks[last].(layout.Table); table { // or it would read as one more row
			blocks = append(blocks, layout.Section{})
		}
	}
	return append(blocks, layout.SignOffs{signOff})
}

// signOff always has a box for the signature, since the page may be signed by pen.
func (p printer) signOff(field *forms.Field) layout.SignOff {
	signOff := layout.SignOff{Title: field.PageLabel()}
	shares := 0
	for i := range field.Columns {
		part := &field.Columns[i]
		signOff.Parts = append(signOff.Parts, p.box(part, forms.PartKey(field.ID, part.ID), part.Width))
		shares += part.Width
	}
	box := layout.Box{Label: "Signature", Share: float64(shares) / float64(max(1, len(field.Columns)))}
	answers := p.answers[forms.PartKey(field.ID, forms.SignaturePart)]
	if disputed(answers) {
		box.Items = []layout.Item{layout.Strong(disputedMark)}
	}
	for _, answer := range answers {
		if signature := forms.ParseSignature(answer.Text); len(signature) > 0 {
			box.Items = append(box.Items, drawn(signature))
		} else if answer.Text != "" {
			box.Items = append(box.Items, layout.Text(answer.Text))
		}
		if disputed(answers) {
			box.Items = append(box.Items, layout.Remark(p.origin(answer)))
		}
	}
	signOff.Parts = append(signOff.Parts, box)
	return signOff
}

// drawn crops a signature to its ink, and scales it to the size of one made by pen.
func drawn(signature forms.Signature) layout.Figure {
	const widest, tallest, nib = 36.0, 7.5, 0.4
	var ink image.Rectangle
	for _, stroke := range signature {
		for _, at := range stroke {
			ink = ink.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
		}
	}
	scale := min(widest/float64(ink.Dx()), tallest/float64(ink.Dy()), 2*widest/forms.SignatureWidth)
	figure := layout.Figure{Width: float64(ink.Dx())*scale + nib, Height: float64(ink.Dy())*scale + nib}
	for _, stroke := range signature {
		line := layout.Stroke{Width: nib}
		for _, at := range stroke {
			at = at.Sub(ink.Min)
			line.Points = append(line.Points, layout.Point{X: float64(at.X)*scale + nib/2, Y: float64(at.Y)*scale + nib/2})
		}
		figure.Lines = append(figure.Lines, line)
	}
	return figure
}
