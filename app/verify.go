package app

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"watchbook/store"
)

// Verdict is what Verify found.
type Verdict struct {
	Entries int      `json:"entries"`
	Faults  []string `json:"faults"`
	// Mended lists what was wrong in the list of incidents, and was rebuilt from the journal.
	Mended []string `json:"mended,omitempty"`
}

// Verify checks every signature, that nothing is missing which a later entry
// builds on, and the indexes against the journal.
func (s *Station) Verify() (Verdict, error) {
	v := Verdict{Faults: []string{}}
	if err := s.Flush(); err != nil && !errors.Is(err, ErrDiskFull) {
		return v, err
	}
	team := s.signers()
	// started tells, for each record, whether the entry that names its form is here.
	started := map[RecordID]bool{}
	scopes, hashes := map[store.Subject]bool{}, map[definitionHash]store.Subject{}
	faults, err := s.store.Verify(func(e *store.Entry) {
		v.Entries++
		scopes[e.Scope] = true
		if !team[e.Station] {
			v.Faults = append(v.Faults, fmt.Sprintf("entry %s is signed by %s, which is not of this team", e.ID.Short(), e.Station.Short()))
		}
		id := RecordID{e.Scope, e.Subject}
		if (e.Kind == kindChange || e.Kind == kindRevision) && e.Scope != teamScope && e.Scope != e.Subject {
			started[id] = started[id] || slices.ContainsFunc(e.Changes, func(c store.Change) bool { return c.Key == formKey })
		}
		for _, change := range e.Changes {
			if change.Key == formKey || change.Key == procedureKey {
				hashes[definitionHash(change.Text)] = e.Subject
			}
		}
	})
	if v.Faults = append(v.Faults, faults...); err != nil || len(faults) > 0 {
		return v, err
	}
	for id, found := range started {
		if !found {
			v.Faults = append(v.Faults, fmt.Sprintf("record %s has answers, but the entry that started it is missing", id))
		}
	}
	for hash, subject := range hashes {
		if _, err := s.definition(hash); err != nil {
			v.Faults = append(v.Faults, fmt.Sprintf("%s cannot be opened: %v", subject, err))
		}
	}
	delete(scopes, teamScope)
	if err := s.catchUp(); err != nil {
		return v, err
	}
	for scope := range scopes {
		if err := s.verifyIncident(scope, &v); err != nil {
			return v, err
		}
	}
	slices.Sort(v.Faults)
	return v, nil
}

func (s *Station) verifyIncident(scope store.Subject, v *Verdict) error {
	if own, err := s.store.Subject(scope, scope); err != nil {
		return err
	} else if len(store.Fold(own).History(kindKey)) == 0 {
		v.Faults = append(v.Faults, fmt.Sprintf("incident %s has records, but the entry that opened it is missing", scope))
	}
	s.index.mu.Lock()
	defer s.index.mu.Unlock()
	want := map[string][]byte{}
	if err := s.indexRows(want, scope); err != nil {
		return err
	}
	for name, row := range want {
		got, err := s.store.Local(name)
		if err != nil {
			return err
		}
		if held, ok := s.index.unsaved[name]; ok {
			got = held
		}
		if !bytes.Equal(got, row) {
			v.Mended = append(v.Mended, fmt.Sprintf("the list of incidents was wrong about %s", scope))
			return s.saveIndex(want)
		}
	}
	return nil
}
