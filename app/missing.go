package app

import "watchbook/forms"

// StillMissing gives the first of an incident's forms, and the details that it needs and that nobody has answered.
func (c *Catalogue) StillMissing(in *Incident) (form *forms.Form, missing []*forms.Field) {
	if len(in.Definition.Forms) == 0 {
		return nil, nil
	}
	definition, err := c.Form(in.Definition.Forms[0])
	if err != nil {
		return nil, nil
	}
	for _, field := range definition.Form.Fields() {
		if detail := in.Sheet.Form.Field(field.Fact); field.Required && detail != nil && !in.Sheet.Answers.Has(forms.Key(detail.ID)) {
			missing = append(missing, detail)
		}
	}
	return definition.Form, missing
}
