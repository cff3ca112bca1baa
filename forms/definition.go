package forms

import (
	"encoding/json"
	"errors"
	"fmt"
)

// Definition is a form or a procedure as it travels in the journal: complete
// in itself, so that it opens on a station that never had its pack.
type Definition struct {
	Format    int        `json:"format"`
	Form      *Form      `json:"form,omitempty"`
	Procedure *Procedure `json:"procedure,omitempty"`
	// Posts are those that the form or procedure names.
	Posts []Post `json:"posts,omitempty"`
}

// Encode gives the same bytes for the same definition, so they can be named by their hash.
func (d Definition) Encode() ([]byte, error) {
	d.Format = packFormat
	return json.Marshal(d)
}

// DecodeDefinition reads what Encode wrote.
func DecodeDefinition(data []byte) (*Definition, error) {
	var version struct{ Format int }
	if json.Unmarshal(data, &version) == nil && version.Format > packFormat {
		return nil, fmt.Errorf("its definition is of format %d, and this program reads up to %d: use a newer Watchbook", version.Format, packFormat)
	}
	d := &Definition{}
	if err := json.Unmarshal(data, d); err != nil {
		return nil, fmt.Errorf("its definition is damaged: %w", err)
	}
	form := d.Form
	if d.Procedure != nil {
		form = d.Procedure.DetailsForm()
	}
	if (d.Form == nil) == (d.Procedure == nil) {
		return nil, errors.New("its definition is damaged: it must hold one form or one procedure")
	}
	for _, field := range form.Fields() {
		if (field.Kind == Table || field.Kind == SignOff) && len(field.Columns) == 0 {
			return nil, fmt.Errorf("its definition is damaged: %s has no columns", field.ID)
		}
	}
	return d, nil
}
