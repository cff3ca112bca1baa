package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/radio"
	"watchbook/store"
)

// The forms that the site board reads and drafts.
const (
	siteStatusForm = "site-status"
	comspotForm    = "comspot"
	sitrepForm     = "sitrep"
)

// conditionColumns decide a site's condition.
var conditionColumns = []string{radio.StatusColumn, radio.ChannelsDownColumn, radio.ChannelsUnknownColumn}

// siteChange is one entry's effect on a site.
type siteChange struct {
	was, now radio.Site
	at       time.Time
	entry    *store.Entry
}

// siteChanges replays what was said of a site, and lists the changes of its state.
func (in *Incident) siteChanges(id forms.RowID) (changes []siteChange) {
	for _, r := range in.live(siteStatusForm) {
		table := r.Form.Field(radio.SitesTable)
		if table == nil || table.Column(radio.StatusColumn) == nil {
			continue
		}
		var values []store.Value
		for _, column := range table.Columns {
			values = append(values, r.doc.History(string(forms.CellKey(table.ID, id, column.ID)))...)
		}
		slices.SortStableFunc(values, func(a, b store.Value) int { return a.Entry.Compare(b.Entry) })
		changes = append(changes, r.replay(table, id, values)...)
	}
	slices.SortStableFunc(changes, func(a, b siteChange) int { return a.entry.Compare(b.entry) })
	return changes
}

func (r *Record) replay(table *forms.Field, id forms.RowID, values []store.Value) (changes []siteChange) {
	current, row := map[string][]store.Value{}, forms.Row{ID: id, Cells: map[string][]forms.Answer{}}
	was := radio.ReadSite(table, row)
	var backTimed time.Time
	for i, v := range values {
		_, _, column := forms.Key(v.Key).Split()
		current[column] = append(slices.DeleteFunc(current[column], func(old store.Value) bool { return slices.Contains(v.Entry.Supersedes, old.Entry.ID) }), v)
		row.Cells[column] = nil
		for _, kept := range current[column] {
			row.Cells[column] = append(row.Cells[column], r.answer(kept))
		}
		if field := table.Column(column); field.Witnesses != "" && field.Kind == forms.Time {
			backTimed = field.Read(r.answer(v)).Time
		}
		if i+1 < len(values) && values[i+1].Entry == v.Entry {
			continue
		}
		if now := radio.ReadSite(table, row); now.State != was.State {
			changes, was = append(changes, siteChange{was, now, v.When().In(r.zone), v.Entry}), now
		}
		// A typed "checked at" dates the change that it comes with or follows.
		if last := len(changes) - 1; last >= 0 && !backTimed.IsZero() && backTimed.Before(changes[last].at) {
			changes[last].at = backTimed.In(r.zone)
		}
		backTimed = time.Time{}
	}
	return changes
}

func (in *Incident) siteLog(r *Record) (lines []LogLine) {
	table := r.Form.Field(radio.SitesTable)
	if table == nil {
		return nil
	}
	names := map[forms.RowID]string{}
	for _, row := range r.Form.TableRows(table, r.Answers) {
		names[row.ID] = table.Columns[0].Show(row.Cells[table.Columns[0].ID])
	}
	for _, e := range r.doc.Entries {
		var said []string
		var last store.Value
		goodNews := len(e.Supersedes) == 0
		for i, change := range e.Changes {
			key := forms.Key(change.Key)
			if _, row, column := key.Split(); slices.Contains(conditionColumns, column) && r.Form.FieldAt(key) != nil {
				last = store.Value{Change: &e.Changes[i], Entry: e}
				field := r.Form.FieldAt(key)
				reading := field.Read(r.answer(last))
				text := cmp.Or(reading.Shown, "back to not checked")
				if column != radio.StatusColumn {
					text = strings.ToLower(field.Label) + " " + cmp.Or(reading.Shown, "none")
				}
				said = append(said, cmp.Or(names[row], string(row))+": "+text)
				goodNews = goodNews && slices.Contains(reading.Chosen, radio.WideArea)
			}
		}
		if len(said) > 0 && last.By != "" && last.Source != "" && last.At.IsZero() {
			said = []string{fmt.Sprintf("%s of zone %s marked as wide area on the word of %s, from %s", Count(len(said), "site"), r.sheetName(), last.Who(), last.Source)}
		}
		if len(said) > 0 {
			lines = append(lines, in.logLine(e, e.Time, strings.Join(said, "; "), !goodNews))
		}
	}
	return lines
}

// SiteSheet finds or starts the sheet that holds a site, and gives the site's row in it.
func (s *Station) SiteSheet(id IncidentID, name string) (RecordID, forms.RowID, error) {
	in, err := s.Incident(id)
	if err != nil {
		return RecordID{}, "", err
	}
	site, ok := in.Board.Find(name)
	if !ok {
		return RecordID{}, "", fmt.Errorf("there is no site %q on this incident's board", name)
	}
	sheet, err := s.SharedRecord(id, siteStatusForm, site.Zone)
	if err != nil {
		return sheet, "", err
	}
	return sheet, site.Row, s.edit(sheet, func(w *write, r *Record) error {
		w.change(sheet, r.doc, r.naming(site)...)
		return nil
	})
}

// naming names the row of a site that joined the team's list after the sheet was started.
func (r *Record) naming(site radio.Site) []store.Change {
	table := r.Form.Field(radio.SitesTable)
	key := forms.CellKey(table.ID, site.Row, table.Columns[0].ID)
	if r.Answers.Has(key) || slices.ContainsFunc(table.Rows.Names, func(n forms.NamedRow) bool { return n.Name == site.Name }) {
		return nil
	}
	return []store.Change{{Key: string(key), Text: site.Name}}
}

// SetSite records a site's status, by a choice's id or label. Empty takes it back to not checked.
func (s *Station) SetSite(id IncidentID, name, status string) error {
	return s.ReportSite(id, name, status, nil)
}

// ReportSite is SetSite with other columns of the site's row, by their ids. It saves all or none.
func (s *Station) ReportSite(id IncidentID, name, status string, columns map[string]string) error {
	definition, err := s.formToStart(siteStatusForm)
	if err != nil {
		return err
	}
	// Trying it on a blank first keeps a slip from starting a sheet.
	if _, err := s.siteInputs(&Record{Form: definition.Form}, name, status, columns); err != nil {
		return err
	}
	sheet, row, err := s.SiteSheet(id, name)
	if err != nil {
		return err
	}
	return s.act(id, func(w *write, in *Incident) ([]store.Change, error) {
		site, _ := in.Board.Find(name)
		for _, r := range in.live(siteStatusForm) {
			// The worst word of all the sheets stands, so a new one must reach each that has spoken.
			if r.ID != sheet && !r.Answers.Has(forms.CellKey(radio.SitesTable, row, radio.StatusColumn)) {
				continue
			}
			inputs, err := s.siteInputs(r, site.Name, status, columns)
			if err == nil {
				err = w.set(r, inputs)
			}
			if err != nil {
				return nil, err
			}
		}
		return nil, nil
	})
}

func (s *Station) siteInputs(r *Record, site, status string, columns map[string]string) ([]forms.Input, error) {
	table := r.Form.Field(radio.SitesTable)
	if table == nil || table.Column(radio.StatusColumn) == nil {
		return nil, fmt.Errorf("the form %s has no table of sites with a status", r.Form.ID)
	}
	reading := table.Column(radio.StatusColumn).Read(forms.Answer{Text: status})
	if reading.Problem != "" || reading.NotKnown {
		return nil, errors.New(cmp.Or(reading.Problem, `for a site whose state is not known, use "unknown"`))
	}
	inputs := r.Form.NewInputs(r.Answers, s.NewRow)
	var err error
	assign := func(column, text string) { err = cmp.Or(err, inputs.AssignIn(table.ID, site, column, text)) }
	for _, column := range table.Columns {
		// A typed "checked by" or "checked at" belongs to the check before this one.
		if column.Witnesses == radio.StatusColumn && r.Answers.Has(forms.CellKey(table.ID, forms.NamedRowID(site), radio.StatusColumn)) {
			assign(column.ID, "")
		}
	}
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		assign(column, columns[column])
	}
	assign(radio.StatusColumn, strings.Join(reading.Chosen, ""))
	return inputs.List, err
}

// Vouch is one person's word for all the sites that nobody has checked.
type Vouch struct {
	// Zone is empty for every zone.
	Zone       string
	By, Source string
}

// MarkRest sets the sites not yet checked to wide area, and counts them. It
// replaces no report, so one of a fault that arrives later stands beside it and is acted on.
func (s *Station) MarkRest(id IncidentID, v Vouch) (marked int, err error) {
	if v.By, v.Source = strings.TrimSpace(v.By), strings.TrimSpace(v.Source); v.By == "" || v.Source == "" {
		return 0, errors.New("say who vouches for the rest, and from what source")
	}
	in, err := s.Incident(id)
	if err != nil {
		return 0, err
	}
	zones := slices.DeleteFunc(in.Board.Zones(), func(zone string) bool {
		return v.Zone != "" && !strings.EqualFold(v.Zone, zone) && !strings.EqualFold(v.Zone, "zone "+zone)
	})
	if len(zones) == 0 {
		return 0, fmt.Errorf("there is no zone %q on this incident's board", v.Zone)
	}
	sheets := map[string]RecordID{}
	for _, zone := range zones {
		if sheets[zone], err = s.SharedRecord(id, siteStatusForm, zone); err != nil {
			return 0, err
		}
	}
	err = s.act(id, func(w *write, in *Incident) ([]store.Change, error) {
		for _, zone := range zones {
			r, err := in.Record(sheets[zone])
			if err != nil {
				return nil, err
			}
			var changes []store.Change
			for _, site := range in.Board.Where(func(s radio.Site) bool { return s.Zone == zone && s.Condition == radio.NotChecked }) {
				key := forms.CellKey(radio.SitesTable, site.Row, radio.StatusColumn)
				changes = append(append(changes, r.naming(site)...), store.Change{Key: string(key), Text: radio.WideArea, By: v.By, Source: v.Source})
				marked++
			}
			w.change(r.ID, r.doc, changes...)
		}
		return nil, nil
	})
	return marked, err
}
