package app

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms"
	"watchbook/store"
)

// IncidentID names an incident on every station.
type IncidentID struct{ scope store.Subject }

func (id IncidentID) String() string { return id.scope.String() }

// MarshalText gives the id as String does.
func (id IncidentID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// sheet is where the incident's own values are kept.
func (id IncidentID) sheet() RecordID { return RecordID{id.scope, id.scope} }

// RecordID names a record on every station.
type RecordID struct{ scope, subject store.Subject }

func (id RecordID) String() string { return id.subject.String() }

// MarshalText gives the id as String does.
func (id RecordID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// Incident is the incident that the record is in.
func (id RecordID) Incident() IncidentID { return IncidentID{id.scope} }

// reference is the short name on a page: a code, and the start of the id.
func reference(code string, subject store.Subject) string {
	id := subject.String()
	return strings.TrimPrefix(code+"-"+id[:4]+"-"+id[4:8], "-")
}

var referencePattern = regexp.MustCompile(`^\s*\w+-(\w{4}-\w{4})\s*$`)

// FindRecord finds a record by its id, or by the reference on its page.
func (s *Station) FindRecord(text string) (RecordID, error) {
	return s.find("record", text, func(p store.Place) bool { return p.Scope != teamScope && p.Scope != p.Subject })
}

// FindIncident finds an incident by its id or its reference.
func (s *Station) FindIncident(text string) (IncidentID, error) {
	id, err := s.find("incident", text, func(p store.Place) bool { return p.Scope != teamScope && p.Scope == p.Subject })
	return id.Incident(), err
}

func (s *Station) find(what, text string, fits func(store.Place) bool) (RecordID, error) {
	found, err := s.store.Find(referencePattern.ReplaceAllString(text, "$1"))
	if err != nil {
		return RecordID{}, fmt.Errorf("cannot find that %s: %w", what, err)
	}
	found = slices.DeleteFunc(found, func(p store.Place) bool { return !fits(p) })
	switch len(found) {
	case 0:
		return RecordID{}, fmt.Errorf("there is no %s %s on this station", what, text)
	case 1:
		return RecordID{found[0].Scope, found[0].Subject}, nil
	}
	return RecordID{}, fmt.Errorf("%d of them start with %s: give the %s's whole id", len(found), text, what)
}

// NewRow makes the id of a table row, which sorts after those made before it.
// The clock only orders rows on the page: it never decides between values.
func (s *Station) NewRow() forms.RowID {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastRow = max(s.lastRow+1, s.options.Now().UnixMilli())
	// Random, and not the station's name, since a copied data folder shares that.
	unique, _ := store.NewSubject(s.options.Random) // the system's source does not fail
	return forms.RowID(fmt.Sprintf("%s%09s%s", forms.AddedRowPrefix, strconv.FormatInt(s.lastRow, 36), strings.ToLower(unique.String()[:5])))
}
