package page

import (
	"strings"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// rowWidth is a whole row, in the units of forms.Field.Width.
const rowWidth = 12

// printer turns a form and its answers into blocks.
type printer struct {
	form    *forms.Form
	answers forms.Answers
	heading Heading
	blank   bool
}

func (p printer) blocks() []layout.Block {
	var blocks []layout.Block
	if p.heading.Void {
		text := "This record is void. Do not act on it."
		if p.heading.VoidReason != "" {
			text += " Reason: " + p.heading.VoidReason
		}
		blocks = append(blocks, layout.Notice{Text: text, Urgent: true})
	}
	if len(p.heading.Recipients) > 0 {
		list := layout.Text(strings.Join(p.heading.Recipients, "; "))
		blocks = append(blocks, layout.Line{Label: "Fax to", Items: []layout.Item{list}})
	}
	for i := range p.form.Sections {
		section := &p.form.Sections[i]
		if !p.blank && !p.form.Shows(section, p.answers) {
			continue
		}
		if section.Title != "" || len(blocks) > 0 {
			blocks = append(blocks, layout.Section{Title: section.Title})
		}
		if section.Note != "" {
			blocks = append(blocks, layout.Notice{Text: section.Note})
		}
		blocks = append(blocks, p.fields(section)...)
	}
	return append(blocks, p.aid()...)
}

// fields fills rows from the left. A row that is left short is stretched to the margin.
func (p printer) fields(section *forms.Section) []layout.Block {
	var blocks []layout.Block
	var row layout.Row
	used := 0
	endRow := func() {
		if len(row) > 0 {
			blocks = append(blocks, row)
		}
		row, used = nil, 0
	}
	for i := range section.Fields {
		field := &section.Fields[i]
		width := field.Width
		if width <= 0 || width > rowWidth || field.Kind == forms.Table || field.Kind == forms.SignOff {
			width = rowWidth
		}
		if used+width > rowWidth {
			endRow()
		}
		switch field.Kind {
		case forms.Table:
			if len(section.Fields) > 1 || section.Title == "" {
				blocks = append(blocks, layout.Section{Title: field.PageLabel()})
			}
			blocks = append(blocks, p.table(field)...)
		case forms.SignOff:
			blocks = addSignOff(blocks, p.signOff(field))
		default:
			row, used = append(row, p.box(field, forms.Key(field.ID), width)), used+width
		}
	}
	endRow()
	return blocks
}

func (p printer) box(field *forms.Field, key forms.Key, width int) layout.Box {
	box := layout.Box{Label: field.PageLabel(), Share: float64(width), Lines: field.Lines}
	switch answers := p.answers[key]; {
	case disputed(answers):
		box.Items = p.dispute(field, answers)
	case field.Kind == forms.OneChoice || field.Kind == forms.Ticks:
		box.Items = ticks(field, field.Read(p.answers.First(key)))
	default:
		box.Items = p.plain(field, p.answers.First(key))
	}
	if p.blank && field.Kind == forms.Time {
		box.Label = withZone(field)
	}
	return box
}

// withZone tells someone with a pen which clock to read. A printed time says so itself.
func withZone(field *forms.Field) string {
	label, zone := field.PageLabel(), "local"
	if field.Zone == forms.UTCZone {
		zone = "UTC"
	}
	if field.Kind != forms.Time || strings.Contains(strings.ToLower(label), strings.ToLower(zone)) {
		return label
	}
	return label + " (" + zone + ")"
}
