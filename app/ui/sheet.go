package ui

import (
	"image"
	"unicode/utf8"

	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

// sheet draws a record as a form to fill in.
type sheet struct {
	w      *window
	record *app.Record
	locked bool
	// worked has the answers in force, where rules work some out.
	worked forms.Answers
	inputs map[forms.Key]*input
	tables map[string]*table
	// last is the key that had the cursor last.
	last       forms.Key
	signatures map[string]*kit.Pad
}

func newSheet(w *window) *sheet {
	return &sheet{w: w, inputs: map[forms.Key]*input{}, tables: map[string]*table{}, signatures: map[string]*kit.Pad{}}
}

// take shows a newer reading of the record, unless something has been typed since it was read.
func (s *sheet) take(r *app.Record) {
	if s.record != nil && r.Stale() {
		s.w.reload()
		return
	}
	s.show(r)
}

func (s *sheet) show(r *app.Record) {
	s.record = r
	for _, in := range s.inputs {
		in.take(r)
	}
}

func (s *sheet) input(key forms.Key, field *forms.Field) *input {
	in := s.inputs[key]
	if in == nil {
		in = newInput(s, key, field)
		in.take(s.record)
		s.inputs[key] = in
	}
	return in
}

// focus puts the cursor at a key, or in the first field of a table or a sign-off, and reports whether it could.
func (s *sheet) focus(key forms.Key) bool {
	id, row, _ := key.Split()
	if in := s.inputs[key]; in != nil {
		in.focus()
		return true
	}
	field := s.record.Form.Field(id)
	if field != nil && field.Kind == forms.SignOff {
		return s.focus(forms.PartKey(id, field.Columns[0].ID))
	}
	return s.tables[id] != nil && s.tables[id].focus(row)
}

// draw gives a card for each section that applies. after may add something below a section.
func (s *sheet) draw(after func(*forms.Section) object) (cards []object) {
	form := s.record.Form
	for i := range form.Sections {
		section := &form.Sections[i]
		if !form.Shows(section, s.record.Answers) && !s.typingIn(section) {
			continue
		}
		var fields []object
		var spans []int
		for f := range section.Fields {
			field := &section.Fields[f]
			fields, spans = append(fields, s.field(field)), append(spans, span(field))
		}
		card := kit.Card("", kit.Heading(word(section.Title)), kit.Small(word(section.Help)), kit.Body(word(section.Note)), kit.Grid(spans, fields...))
		cards = append(cards, kit.Named(sectionName(i), card))
		if after != nil {
			cards = append(cards, after(section))
		}
	}
	return cards
}

func sectionName(index int) string { return "section " + string(rune('a'+index)) }

// typingIn keeps a section from vanishing under the cursor when another station answers what it depends on.
func (s *sheet) typingIn(section *forms.Section) bool {
	for i := range section.Fields {
		if in := s.inputs[forms.Key(section.Fields[i].ID)]; in != nil && in.typing() {
			return true
		}
	}
	return false
}

// span widens what the page can set narrower than a screen can.
func span(field *forms.Field) int {
	switch {
	case field.Width == 0 && field.Kind == forms.Time:
		return 6
	case field.Width == 0, field.Kind == forms.Table, field.Kind == forms.SignOff:
		return 12
	case field.Kind == forms.Time && field.Width < 4:
		return 6
	case len(field.Choices) > 0:
		letters := either(field.Other, 22, 0)
		for _, choice := range field.Choices {
			letters += utf8.RuneCountInString(choice.Label) + 8 // its box and mark take as much as eight
		}
		return min(max(field.Width, (letters+4)/9), 12)
	}
	return field.Width
}

func (s *sheet) field(field *forms.Field) object {
	switch field.Kind {
	case forms.Table:
		if s.tables[field.ID] == nil {
			s.tables[field.ID] = newTable(s, field.ID)
		}
		return s.tables[field.ID].draw()
	case forms.SignOff:
		return s.signOff(field)
	default:
		return s.input(forms.Key(field.ID), field).draw()
	}
}

// cells draws the columns of a row, or the parts of a sign-off.
func (s *sheet) cells(columns []forms.Field, key func(column string) forms.Key) object {
	var inputs []object
	var spans []int
	for i := range columns {
		column := &columns[i]
		inputs, spans = append(inputs, s.input(key(column.ID), column).draw()), append(spans, cellSpan(column, len(columns)))
	}
	return kit.Grid(spans, inputs...)
}

func cellSpan(column *forms.Field, of int) int {
	switch column.Kind {
	case forms.LongText, forms.OneChoice, forms.Ticks:
		return 12
	case forms.Time:
		return 4
	case forms.Altitude, forms.Number:
		return 2
	default:
		if column.Below {
			return either(column.Width >= 10, 12, 4)
		}
		if column.Width > 0 && of > 5 {
			return 3
		}
		return either(of > 2, 4, 6)
	}
}

var signatureExtent = image.Pt(forms.SignatureWidth, forms.SignatureHeight)

func (s *sheet) signOff(field *forms.Field) object {
	w, id := s.w, s.record.ID
	parts := s.cells(field.Columns, func(part string) forms.Key { return forms.PartKey(field.ID, part) })
	key := forms.PartKey(field.ID, forms.SignaturePart)
	var buttons []object
	if drawn := s.record.Answers.First(key).Text; drawn != "" {
		if s.signatures[drawn] == nil {
			s.signatures[drawn] = kit.NewPad(signatureExtent)
			s.signatures[drawn].Strokes = forms.ParseSignature(drawn)
		}
		buttons = append(buttons, s.signatures[drawn])
	}
	help := ""
	if !s.locked {
		sign := func() { w.withPerson(func() { w.do(func() error { return w.station.Sign(id, field.ID) }, nil) }) }
		buttons = append(buttons,
			w.kit.Button(tr("Sign as me"), sign).Named("sign "+field.ID).Icon(theme.AccountIcon()),
			w.kit.Button(tr("Draw a signature"), func() { s.drawSignature(key) }).Named("draw "+field.ID).Icon(theme.DocumentCreateIcon()))
		if field.Default == forms.DefaultPerson {
			help = tr("Left blank, it is filled in from the person on duty when the form is issued.")
		}
	}
	return kit.Named(field.ID, kit.Column(kit.Gap, kit.Strong(word(field.Label)), kit.Small(help), parts, kit.Flow(buttons...)))
}

func (s *sheet) drawSignature(key forms.Key) {
	pad := kit.NewPad(signatureExtent)
	pad.Open = true
	id := s.record.ID
	wipe := s.w.kit.Button(tr("Start again"), func() {
		pad.Strokes = nil
		pad.Refresh()
	})
	s.w.question(pad, kit.Flow(wipe)).ask(tr("Draw a signature"), answer{label: tr("Use it"), prepare: func() func() error {
		text := forms.Signature(pad.Strokes).String()
		return func() error {
			return s.w.station.Set(id, func(inputs *forms.Inputs) error { return inputs.Assign(string(key), text) })
		}
	}})
}
