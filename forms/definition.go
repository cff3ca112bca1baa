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
	if err := form.whole(); err != nil {
		return nil, fmt.Errorf("its definition is damaged: %w", err)
	}
	return d, nil
}

// whole checks what the rest of the program takes for granted in a definition from the journal.
func (f *Form) whole() error {
	for _, field := range f.Fields() {
		if (field.Kind == Table || field.Kind == SignOff || field.Rows != nil) && len(field.Columns) == 0 {
			return fmt.Errorf("%s has no columns", field.ID)
		}
	}
	if f.SheetFor != "" && f.Field(f.SheetFor) == nil {
		return fmt.Errorf("it has no field %s", f.SheetFor)
	}
	return nil
}
