package app

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"watchbook/forms"
	"watchbook/forms/directory"
	"watchbook/forms/tabular"
)

// ImportPlan is what a list of contacts or sites would change. An import only
// adds and changes: a blank cell, or a row that the file lacks, leaves what is there.
type ImportPlan struct {
	// Decoding has the encoding used. Where it has several Readings, show
	// their samples, and plan again with the encoding that the person picks.
	tabular.Decoding
	Rows      []ImportRow `json:"rows"`
	Unchanged int         `json:"unchanged"`
	// Others counts the sites that the file lacks, and that would stay on the board.
	Others int `json:"others,omitempty"`
	// Faults are the lines that cannot be read. With any, nothing can be applied.
	Faults []directory.Remark `json:"faults"`
	// Notes say what was passed over, or is worth a look.
	Notes []directory.Remark `json:"notes"`

	sheet RecordID
	table string
}

// ImportRow is one post or site that would be added or changed.
type ImportRow struct {
	Line    int          `json:"line,omitempty"`
	Name    string       `json:"name"`
	Added   bool         `json:"added"`
	Changes []CellChange `json:"changes"`
}

// CellChange is one value that would be set. From is empty where there was none.
type CellChange struct {
	Column string `json:"column"`
	Label  string `json:"label"`
	From   string `json:"from"`
	To     string `json:"to"`
}

// Summary counts the rows, as in "2 added, 1 changed, 30 unchanged".
func (p *ImportPlan) Summary() string {
	added := 0
	for _, row := range p.Rows {
		if row.Added {
			added++
		}
	}
	return fmt.Sprintf("%d added, %d changed, %d unchanged", added, len(p.Rows)-added, p.Unchanged)
}

// PlanContacts reads contacts from CSV, TSV, xlsx or vCard, and changes nothing.
// With no encoding, it takes the likeliest. Its error is for a file that cannot be read at all.
func (s *Station) PlanContacts(file io.Reader, encoding string) (*ImportPlan, error) {
	if err := s.refreshSettings(); err != nil {
		return nil, err
	}
	list, err := directory.ReadContacts(file, encoding, s.posts())
	if err != nil {
		return nil, err
	}
	return s.plan(ContactsSheet(), "posts", list)
}

// PlanSites is PlanContacts for a table of sites and their zones. With
// retireOthers, the sites on the board that the file lacks are taken off it.
func (s *Station) PlanSites(file io.Reader, encoding string, retireOthers bool) (*ImportPlan, error) {
	list, err := directory.ReadSites(file, encoding)
	if err := errors.Join(err, s.refreshSettings()); err != nil {
		return nil, err
	}
	plan, err := s.plan(SitesSheet(), "sites", list)
	if err != nil {
		return nil, err
	}
	listed := map[forms.RowID]bool{}
	for _, entry := range list.Entries {
		listed[forms.NamedRowID(entry.Name)] = true
	}
	retired := s.sheet(SitesSheet()).Field("sites").Column(retiredColumn)
	for _, zone := range s.Sites() {
		for _, name := range zone.Names {
			switch {
			case listed[forms.NamedRowID(name)]:
			case retireOthers:
				plan.Rows = append(plan.Rows, ImportRow{Name: name, Changes: []CellChange{{Column: retired.ID, Label: retired.Label, To: retired.Choices[0].Label}}})
			default:
				plan.Others++
			}
		}
	}
	return plan, nil
}

// sheetRows is what a team sheet's table says now, by the NamedRowID of each row's name.
type sheetRows map[forms.RowID]map[string]string

func (s *Station) sheetRows(r *Record, tableID string) sheetRows {
	form := s.sheet(r.ID)
	table, rows := form.Field(tableID), sheetRows{}
	groups := map[forms.RowID]string{}
	for _, named := range table.Rows.Names {
		groups[forms.NamedRowID(named.Name)] = named.Group
	}
	for _, row := range form.TableRows(table, r.Answers) {
		cells := map[string]string{string(directory.Zone): groups[row.ID]}
		for _, column := range table.Columns {
			if shown := column.Show(row.Cells[column.ID]); shown != "" {
				cells[column.ID] = shown
			}
		}
		rows[forms.NamedRowID(table.Columns[0].Gravest(row.Cells[table.Columns[0].ID]).Text)] = cells
	}
	return rows
}

func (s *Station) plan(sheet RecordID, tableID string, list *directory.List) (*ImportPlan, error) {
	r, err := s.Record(sheet)
	if err != nil {
		return nil, err
	}
	plan := &ImportPlan{
		Decoding: list.Text, Rows: []ImportRow{}, sheet: sheet, table: tableID,
		Faults: append([]directory.Remark{}, list.Faults...), Notes: append([]directory.Remark{}, list.Notes...),
	}
	rows := s.sheetRows(r, tableID)
	for _, entry := range list.Entries {
		now, known := rows[forms.NamedRowID(entry.Name)]
		row := ImportRow{Line: entry.Line, Name: entry.Name, Added: !known}
		for _, column := range r.Form.Field(tableID).Columns[1:] {
			to, given := entry.Cells[directory.Column(column.ID)]
			if (given || column.ID == retiredColumn) && to != now[column.ID] {
				row.Changes = append(row.Changes, CellChange{column.ID, column.Label, now[column.ID], to})
			}
		}
		if len(row.Changes) == 0 {
			plan.Unchanged++
		} else {
			plan.Rows = append(plan.Rows, row)
		}
	}
	return plan, nil
}

const retiredColumn = "retired"

// ApplyImport makes all of a plan's changes as one entry, or none of them. It refuses
// a plan with faults, and one that would replace a value which it did not show.
func (s *Station) ApplyImport(plan *ImportPlan) error {
	if len(plan.Faults) > 0 {
		lines := make([]string, len(plan.Faults))
		for i, fault := range plan.Faults {
			lines[i] = "\n  " + fault.String()
		}
		return errors.New("nothing was imported. Put these right, and import the file again:" + strings.Join(lines, ""))
	}
	return s.edit(plan.sheet, func(w *write, r *Record) error {
		rows, inputs := s.sheetRows(r, plan.table), r.Form.NewInputs(r.Answers, s.NewRow)
		for _, row := range plan.Rows {
			for _, change := range row.Changes {
				if now := rows[forms.NamedRowID(row.Name)][change.Column]; now != change.From && now != change.To {
					return fmt.Errorf("nothing was imported, since %s was changed after the file was read: import it again", row.Name)
				}
				if err := inputs.AssignIn(plan.table, row.Name, change.Column, change.To); err != nil {
					return err
				}
			}
		}
		return w.set(r, inputs.List)
	})
}
