package forms

import "slices"

// InZone is the form with all its times shown in a zone.
func (f *Form) InZone(zone Zone) *Form {
	moved := *f
	moved.Zone, moved.Sections = zone, slices.Clone(f.Sections)
	for i := range moved.Sections {
		moved.Sections[i].Fields = fieldsInZone(moved.Sections[i].Fields, zone)
	}
	return &moved
}

func fieldsInZone(fields []Field, zone Zone) []Field {
	fields = slices.Clone(fields)
	for i := range fields {
		if fields[i].Columns = fieldsInZone(fields[i].Columns, zone); fields[i].Kind == Time {
			fields[i].Zone = zone
		}
	}
	return fields
}
