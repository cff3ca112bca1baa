package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/forms/radio"
	"watchbook/store"
)

const (
	// siteDeadline is the id of the deadline that the sites' owed COMSPOTs share.
	siteDeadline = "site-comspots"
	// finalDeadline is that of the final COMSPOT of an outage that was reported as a whole.
	finalDeadline = "final-comspot"
)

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
		reported = append(reported, radio.Reported{
			Site: strings.TrimSpace(said.First("site").Text), State: cmp.Or(r.Revisions[0].frozen.SiteState, said.First("current_status").Text), Type: comspotType(r),
		})
	}
	if in.Offers = in.Board.Offers(reported); len(in.Offers) > 0 {
		in.Deadlines = append(in.Deadlines, in.offersDeadline())
	}
	if ended := in.endedAt(); !ended.IsZero() && in.openComspot("") != nil {
		in.Deadlines = append(in.Deadlines, procedure.Deadline{
			ID: finalDeadline, Title: "Final COMSPOT", Says: "An outage that was reported needs a final report.", Form: comspotForm, Due: ended.Add(radio.ComspotWithin),
		})
	}
	slices.SortStableFunc(in.Deadlines, func(a, b procedure.Deadline) int { return a.Due.Compare(b.Due) })
}

// issued lists a form's records in the order in which they were first issued.
func (in *Incident) issued(form string) []*Record {
	records := slices.DeleteFunc(in.live(form), func(r *Record) bool { return len(r.Revisions) == 0 })
	slices.SortFunc(records, func(a, b *Record) int { return a.Revisions[0].entry.Compare(b.Revisions[0].entry) })
	return records
}

// offersDeadline is one alarm for all the sites, so that nine down is not nine banners.
func (in *Incident) offersDeadline() procedure.Deadline {
	var first radio.Site
	var since time.Time
	for _, offer := range in.Offers {
		if at := in.changedAt(offer); since.IsZero() || at.Before(since) {
			first, since = offer.Site, at
		}
	}
	title := "COMSPOT for " + first.Name
	if len(in.Offers) > 1 {
		title += fmt.Sprintf(" and %d more", len(in.Offers)-1)
	}
	return procedure.Deadline{ID: siteDeadline, Title: title, Says: "A change at a site must be reported within 10 minutes.", Due: since.Add(radio.ComspotWithin).In(in.zone)}
}

func comspotType(issued *Record) string {
	if field := issued.Form.Field("type"); field != nil {
		return strings.Join(field.Read(issued.Latest().Answers.First("type")).Chosen, "")
	}
	return ""
}

// openComspot is a site's last COMSPOT, or nil if that was final. With no site, it is that of the outage as a whole.
func (in *Incident) openComspot(site string) *Record {
	for _, r := range slices.Backward(in.issued(comspotForm)) {
		if strings.EqualFold(strings.TrimSpace(r.Latest().Answers.First("site").Text), site) {
			if comspotType(r) == radio.Final {
				break
			}
			return r
		}
	}
	return nil
}

// changedAt is when the change happened that a COMSPOT is owed for. Checking a site again does not move it.
func (in *Incident) changedAt(offer radio.Offer) time.Time {
	at, reported, pending := in.Opened, in.openComspot(offer.Site.Name), false
	for _, change := range in.siteChanges(offer.Site.Row) {
		if offer.Type != radio.Update {
			if change.now.Condition.Affected() != change.was.Condition.Affected() {
				at = change.at
			}
		} else if !pending {
			at, pending = change.at, reported == nil || change.entry.Compare(reported.Revisions[0].entry) > 0
		}
	}
	return at
}

func (f *facts) fromBoard(r *Record, name string) fact {
	in := f.in
	switch name {
	case "board.summary":
		return textFact(in.Board.Summary())
	case "board.changes":
		return textFact(in.changesSinceSitrep())
	}
	named := strings.TrimSpace(r.Answers.First("site").Text)
	site, onBoard := in.Board.Find(named)
	if !onBoard {
		return f.aboutOutage(r, named, name)
	}
	var offer radio.Offer
	if i := slices.IndexFunc(in.Offers, func(o radio.Offer) bool { return o.Site.Row == site.Row }); i >= 0 {
		offer = in.Offers[i]
	}
	switch {
	case name == "site.state":
		return textFact(site.State)
	case name == "site.location":
		return textFact(fmt.Sprintf("%s site, zone %s", site.Name, site.Zone))
	case name == "site.type":
		return textFact(offer.Type)
	case name == "site.restored_at" && offer.Type == radio.Final, name == "site.since" && offer.Type == radio.Initial:
		return timeFact(in.changedAt(offer))
	case name == "site.restored_at":
		return fact{}
	}
	return f.aboutSite(site.Name, name)
}

// aboutOutage drafts a COMSPOT that is about no site of the board.
func (f *facts) aboutOutage(r *Record, site, name string) fact {
	open, ended := f.in.openComspot(site) != nil, f.in.endedAt()
	switch {
	case name == "site.type" && !open:
		return textFact(radio.Initial)
	case name == "site.type" && ended.IsZero():
		return textFact(radio.Update)
	case name == "site.type":
		return textFact(radio.Final)
	case name == "site.restored_at":
		return timeFact(ended)
	case name == "site.since" && !open:
		return f.scalar(r, "began_at")
	case name == "site.state":
		return fact{} // the present state is what a new report is for
	}
	return f.aboutSite(site, name)
}

// aboutSite is what the site's last COMSPOT said in the field with a fact, unless that closed the outage.
func (f *facts) aboutSite(site, name string) fact {
	r := f.in.openComspot(site)
	if r == nil {
		return fact{}
	}
	for _, field := range r.Form.Fields() {
		if field.Fact != name {
			continue
		}
		found := fact{field: field, answers: r.Latest().Answers[forms.Key(field.ID)]}
		for _, v := range r.doc.Current(field.ID) {
			if v.Source != inheritedSource {
				found.order = v.Entry.Order
			}
		}
		return found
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
