package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/forms/radio"
	"watchbook/store"
)

// The forms that the site board reads and drafts.
const (
	siteStatusForm = "site-status"
	comspotForm    = "comspot"
	sitrepForm     = "sitrep"
)

// siteDeadline is the id of the deadline that the owed COMSPOTs share.
const siteDeadline = "site-comspots"

func (in *Incident) readBoard() {
	var sheets []radio.Sheet
	for _, r := range in.live(siteStatusForm) {
		sheets = append(sheets, radio.Sheet{Form: r.Form, Answers: r.Answers, Zone: r.sheetName()})
	}
	in.Board = radio.NewBoard(in.team.Sites, sheets)
	if !slices.Contains(in.Definition.Forms, comspotForm) {
		return
	}
	for _, r := range in.live(comspotForm) {
		site, _ := in.Board.Find(r.Answers.First("site").Text)
		r.siteState = site.State
	}
	var reported []radio.Reported
	for _, r := range in.issued(comspotForm) {
		said := r.Latest().Answers
		report := radio.Reported{Site: said.First("site").Text, State: said.First("current_status").Text}
		if field := r.Form.Field("type"); field != nil {
			report.Type = strings.Join(field.Read(said.First("type")).Chosen, "")
		}
		report.State = cmp.Or(r.Revisions[0].frozen.SiteState, report.State)
		reported = append(reported, report)
	}
	if in.Offers = in.Board.Offers(reported); len(in.Offers) > 0 {
		in.Deadlines = append(in.Deadlines, in.offersDeadline())
		slices.SortStableFunc(in.Deadlines, func(a, b procedure.Deadline) int { return a.Due.Compare(b.Due) })
	}
}

// issued lists a form's records in the order in which they were first issued.
func (in *Incident) issued(form string) []*Record {
	records := slices.DeleteFunc(in.live(form), func(r *Record) bool { return len(r.Revisions) == 0 })
	slices.SortFunc(records, func(a, b *Record) int { return a.Revisions[0].entry.Compare(b.Revisions[0].entry) })
	return records
}

// offersDeadline is one alarm for all the sites, so that nine down is not nine banners.
func (in *Incident) offersDeadline() procedure.Deadline {
	first := slices.MinFunc(in.Offers, func(a, b radio.Offer) int { return a.Site.At.Compare(b.Site.At) })
	title := "COMSPOT for " + first.Site.Name
	if len(in.Offers) > 1 {
		title += fmt.Sprintf(" and %d more", len(in.Offers)-1)
	}
	since := first.Site.At
	if since.IsZero() {
		since = in.Opened
	}
	return procedure.Deadline{ID: siteDeadline, Title: title, Says: "A change at a site must be reported within 10 minutes.", Due: since.Add(radio.ComspotWithin).In(in.zone)}
}

func (f *facts) fromBoard(r *Record, name string) fact {
	in := f.in
	switch name {
	case "board.summary":
		return textFact(in.Board.Summary())
	case "board.changes":
		return textFact(in.changesSinceSitrep())
	}
	site, onBoard := in.Board.Find(r.Answers.First("site").Text)
	if !onBoard && name == "site.since" {
		return f.scalar(r, "began_at")
	} else if !onBoard {
		return fact{}
	}
	i := slices.IndexFunc(in.Offers, func(o radio.Offer) bool { return o.Site.Row == site.Row })
	switch {
	case name == "site.state":
		return textFact(site.State)
	case name == "site.location":
		return textFact(fmt.Sprintf("%s site, zone %s", site.Name, site.Zone))
	case name == "site.type" && i >= 0:
		return textFact(in.Offers[i].Type)
	case name == "site.restored_at" && site.Condition == radio.Green:
		return timeFact(site.At)
	case name == "site.restored_at", name == "site.type":
		return fact{}
	}
	if earlier := f.aboutSite(textFact(site.Name), name); len(earlier.answers) > 0 {
		return earlier
	}
	if name == "site.since" && site.Condition.Affected() {
		return timeFact(site.At)
	}
	return fact{}
}

// aboutSite is what the site's last COMSPOT said in the field with a fact, unless that closed the outage.
func (f *facts) aboutSite(site fact, name string) fact {
	for _, r := range slices.Backward(f.in.issued(comspotForm)) {
		said := r.Latest().Answers
		if len(site.answers) == 0 || !strings.EqualFold(said.First("site").Text, site.answers[0].Text) {
			continue
		}
		for _, field := range r.Form.Fields() {
			if field.Fact == name && !strings.EqualFold(said.First("type").Text, radio.Final) {
				return fact{field: field, answers: said[forms.Key(field.ID)]}
			}
		}
		break
	}
	return fact{}
}

func affectedRows(board radio.Board) (rows []factRow) {
	for _, site := range board.Affected() {
		rows = append(rows, factRow{site.Row, map[string]fact{"site": textFact(site.Name), "state": textFact(site.State)}})
	}
	return rows
}

func (in *Incident) changesSinceSitrep() string {
	issued := in.issued(sitrepForm)
	if len(issued) == 0 {
		return "This is the first SITREP."
	}
	last := issued[len(issued)-1]
	var previous []radio.Reported
	if table := last.Form.Field(radio.SitesTable); table != nil {
		for _, row := range last.Form.TableRows(table, last.Latest().Answers) {
			cell := func(column string) string {
				return last.Latest().Answers.First(forms.CellKey(table.ID, row.ID, column)).Text
			}
			previous = append(previous, radio.Reported{Site: cell("site"), State: cell("state")})
		}
	}
	return fmt.Sprintf("Since the SITREP of %s:\n%s", in.Format(last.Latest().At), in.Board.Changes(previous))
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
		for i, change := range e.Changes {
			key := forms.Key(change.Key)
			if _, row, column := key.Split(); column == radio.StatusColumn && r.Form.FieldAt(key) != nil {
				last = store.Value{Change: &e.Changes[i], Entry: e}
				said = append(said, cmp.Or(names[row], string(row))+": "+cmp.Or(r.Form.FieldAt(key).Read(r.answer(last)).Shown, "back to not checked"))
			}
		}
		if len(said) > 1 && last.Source != "" {
			said = []string{fmt.Sprintf("%d sites of zone %s marked as wide area on the word of %s, from %s", len(said), r.sheetName(), last.Who(), last.Source)}
		}
		if len(said) > 0 {
			firstGoodNews := last.Text == radio.WideArea && len(e.Supersedes) == 0
			lines = append(lines, in.logLine(e, e.Time, strings.Join(said, "; "), !firstGoodNews))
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
	sheet, row, err := s.SiteSheet(id, name)
	if err != nil {
		return err
	}
	return s.edit(sheet, func(w *write, r *Record) error {
		key := forms.CellKey(radio.SitesTable, row, radio.StatusColumn)
		reading := r.Form.FieldAt(key).Read(forms.Answer{Text: status})
		if reading.Problem != "" || reading.NotKnown {
			return errors.New(cmp.Or(reading.Problem, `for a site whose state is not known, use "unknown"`))
		}
		return w.set(r, []forms.Input{{Key: key, Text: strings.Join(reading.Chosen, "")}})
	})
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
	zones := slices.DeleteFunc(in.Board.Zones(), func(zone string) bool { return v.Zone != "" && zone != v.Zone })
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

// Comspot finds or starts the COMSPOT that a site is owed. Two stations get the same record.
func (s *Station) Comspot(id IncidentID, name string) (record RecordID, err error) {
	definition, err := s.formToStart(comspotForm)
	if err != nil {
		return record, err
	}
	err = s.act(id, func(w *write, in *Incident) ([]store.Change, error) {
		offer, err := pick("site owed a COMSPOT", name, in.Offers, func(o radio.Offer) (string, string) { return o.Site.Name, string(o.Site.Row) })
		if err != nil {
			return nil, err
		}
		for _, r := range in.live(comspotForm) {
			if len(r.Revisions) == 0 && strings.EqualFold(r.Answers.First("site").Text, offer.Site.Name) {
				record = r.ID
				return nil, nil
			}
		}
		record = in.unusedID(comspotForm, string(offer.Site.Row))
		w.startRecord(record, definition, store.Change{Key: "site", Text: offer.Site.Name})
		return nil, nil
	})
	return record, err
}
