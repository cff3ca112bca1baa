package app

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/store"
)

// AsideWork is what a removed station did in one incident, or in the team's
// settings and contacts, that its removal does not list. It is kept on every
// station, and is on no screen or page unless an administrator reinstates it.
type AsideWork struct {
	// ID changes when more of it arrives, so that nothing is reinstated unseen.
	ID      string `json:"id"`
	Station string `json:"station"`
	// Where names the incident.
	Where string `json:"where"`
	// Lines say what was done, in the order of doing, by the removed station's clock.
	Lines []LogLine `json:"lines"`

	scope   store.Subject
	entries []*store.Entry
}

// SetAside lists the work that awaits review, alike on every station. Once a
// station has been removed it reads the whole journal, so do not call it at every change.
func (s *Station) SetAside() ([]AsideWork, error) {
	entries, err := s.node.SetAside()
	if err != nil {
		return nil, err
	}
	all := []AsideWork{}
	for _, e := range entries {
		if e.Kind == kindDefinition {
			continue // its hash vouches for it, whoever signed it
		}
		i := slices.IndexFunc(all, func(w AsideWork) bool { return w.scope == e.Scope && w.entries[0].Station == e.Station })
		if i < 0 {
			i, all = len(all), append(all, AsideWork{Station: s.stationName(e.Station), Where: s.scopeName(e.Scope), scope: e.Scope})
		}
		all[i].entries = append(all[i].entries, e)
	}
	for i := range all {
		if err := s.describeAside(&all[i]); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (s *Station) describeAside(work *AsideWork) error {
	hash, zone := sha256.New(), s.Now().Location()
	records := map[store.Subject]*Record{}
	for _, e := range work.entries {
		hash.Write(e.ID[:])
		if records[e.Subject] == nil {
			r, err := s.asIfStanding(RecordID{e.Scope, e.Subject})
			if err != nil {
				return err
			}
			records[e.Subject] = r
		}
		work.Lines = append(work.Lines, LogLine{At: e.Time.In(zone), By: e.Person, Text: records[e.Subject].asideText(e)})
	}
	work.ID = store.EntryID(hash.Sum(nil)).Short()[:8]
	return nil
}

// asIfStanding reads a record or a sheet with the entries that were set aside.
func (s *Station) asIfStanding(id RecordID) (*Record, error) {
	entries, err := s.store.Subject(id.scope, id.subject)
	if err != nil {
		return nil, err
	}
	doc, form := store.Fold(entries), cmp.Or(s.sheet(id), &forms.Form{Title: "Other"})
	if d, err := s.definition(definitionHash(cmp.Or(doc.Text(formKey), doc.Text(procedureKey)))); err == nil {
		if form = d.Form; d.Procedure != nil {
			form = d.Procedure.DetailsForm()
		}
	}
	return s.newSnapshot(id, &forms.Definition{Form: form}, doc, typedSnapshot{}), nil
}

// asideText hides nothing that it cannot put in better words, since a person decides on it.
func (r *Record) asideText(e *store.Entry) string {
	var parts []string
	if e.Kind == kindRevision {
		parts = append(parts, "issued")
	}
	for _, change := range e.Changes {
		key := forms.Key(change.Key)
		switch field := r.Form.FieldAt(key); {
		case change.Key == formKey, change.Key == procedureKey:
			parts = append(parts, "started")
		case field != nil:
			parts = append(parts, r.Form.Describe(key, r.Answers)+": "+cmp.Or(field.Read(forms.Answer{Text: change.Text, Meant: change.Meant}).Shown, "(cleared)"))
		default:
			name, _, _ := strings.Cut(strings.TrimPrefix(change.Key, "_"), "/")
			parts = append(parts, name+": "+cmp.Or(change.Text, "(cleared)"))
		}
	}
	return r.Title() + ": " + cmp.Or(strings.Join(parts, "; "), string(e.Kind))
}

// Reinstate lets the work with an id that SetAside gave stand on every station,
// and notes that in the incident's log. The station stays removed.
func (s *Station) Reinstate(id string) error {
	all, err := s.SetAside()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(all, func(w AsideWork) bool { return strings.EqualFold(w.ID, strings.TrimSpace(id)) })
	if i < 0 {
		return errors.New("no such work is set aside, or more of it has arrived: look at the list again")
	}
	work := all[i]
	ids := make([]store.EntryID, len(work.entries))
	for i, e := range work.entries {
		ids[i] = e.ID
	}
	if err := s.node.Reinstate(ids...); err != nil || work.scope == teamScope {
		return err
	}
	// The note also has every station's list of incidents read this one again.
	return s.change(func(w *write) error {
		text := fmt.Sprintf("Reinstated after review: %s from the removed station %s", Count(len(ids), "change"), work.Station)
		w.change(IncidentID{work.scope}.sheet(), store.Fold(nil), store.Change{Key: notePrefix + string(s.NewRow()), Text: text})
		return nil
	})
}
