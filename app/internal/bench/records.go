//go:build linux

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"watchbook/app"
	"watchbook/store"
)

const (
	usualRecords  = 10_000
	inAnIncident  = 10
	openIncidents = 5
)

var shortFields = strings.Fields("message where when looks_like why who kind trigger placed_by received_by")

// answers are the ten short fields of a record: the same in every run, and for every program.
func answers(record int) map[string]string {
	random := rand.New(rand.NewPCG(uint64(record), 1))
	words := strings.Fields("gate stand apron hold cabin runway tower pier hangar bridge lounge ramp north south east west")
	fields := map[string]string{}
	for _, key := range shortFields {
		fields[key] = fmt.Sprint(words[random.IntN(len(words))], " ", random.IntN(100_000))
	}
	return fields
}

// folder is a data folder with so many records of one entry each. It is made once in a run.
func (b *bench) folder(records int) (dir string, err error) {
	dir = b.path(fmt.Sprint("records-", records))
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	err = withStation(dir, func(s *app.Station) error {
		first, err := s.OpenIncident(app.Opening{Procedure: sampleForm, WithForm: true})
		if err != nil {
			return err
		}
		return s.CloseIncident(first.Incident(), true)
	})
	if err == nil {
		err = multiply(dir, records)
	}
	// The first runs after so much has come at once build the indexes and check the new tables.
	for i := 0; i < 2 && err == nil; i++ {
		err = withStation(dir, func(s *app.Station) error {
			_, err := s.Overview()
			_, findErr := s.Find(b.ctx, app.Query{})
			return errors.Join(err, findErr)
		})
	}
	if err != nil {
		return "", errors.Join(err, os.RemoveAll(dir))
	}
	return dir, nil
}

func withStation(dir string, work func(*app.Station) error) error {
	s, err := app.Open(dir, app.Options{})
	if err != nil {
		return err
	}
	return errors.Join(work(s), s.Close())
}

// multiply copies the entries of a folder's one incident, so that how they are written stays the app's own affair.
func multiply(dir string, records int) error {
	st, err := store.Open(dir)
	if err != nil {
		return err
	}
	defer st.Close()
	opened, closed, started, err := models(st)
	if err != nil {
		return err
	}
	var batch []*store.Entry
	// Days old, so that the ages on the screen stand still. A record is a minute after the last.
	at := time.Now().AddDate(0, 0, -10).Add(-time.Duration(records) * time.Minute)
	add := func(content store.Content, scope, subject store.Subject, changes ...store.Change) {
		content.Scope, content.Subject, content.Time, content.Changes = scope, subject, at, slices.Concat(content.Changes[:1], changes)
		e, signErr := st.Sign(content)
		batch, err = append(batch, e), errors.Join(err, signErr)
	}
	for n := 0; n < records && err == nil; n++ {
		at = at.Add(time.Minute)
		scope := store.NamedSubject(opened.Scope, fmt.Sprint(n/inAnIncident))
		if n%inAnIncident == 0 {
			changes := opened.Changes[1:]
			if n < records-openIncidents*inAnIncident {
				changes = slices.Concat(changes, []store.Change{{Key: closed.Changes[0].Key, Text: closed.Changes[0].Text}})
			}
			add(opened, scope, scope, changes...)
		}
		var changes []store.Change
		fields := answers(n)
		for _, key := range shortFields {
			changes = append(changes, store.Change{Key: key, Text: fields[key]})
		}
		add(started, scope, store.NamedSubject(scope, fmt.Sprint(n)), changes...)
		if err == nil && (len(batch) >= 1000 || n == records-1) {
			_, err = st.Add(batch)
			batch = nil
		}
	}
	return err
}

// models are the entries that opened and closed the incident, and the one that started its record, whose first change names the form.
func models(st *store.Store) (opened, closed, started store.Content, err error) {
	places, err := st.Since(0, 100)
	i := slices.IndexFunc(places, func(p store.Place) bool { return p.Scope != store.Subject{} && p.Scope != p.Subject })
	if i < 0 {
		return opened, closed, started, errors.Join(err, errors.New("the sample incident has no record"))
	}
	incident, err := st.Subject(places[i].Scope, places[i].Scope)
	record, recordErr := st.Subject(places[i].Scope, places[i].Subject)
	if len(incident) != 2 || len(record) != 1 {
		return opened, closed, started, errors.Join(err, recordErr, errors.New("the sample incident is no longer three entries"))
	}
	slices.SortFunc(incident, (*store.Entry).Compare)
	return incident[0].Content, incident[1].Content, record[0].Content, nil
}
