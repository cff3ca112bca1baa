package app

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	gosync "sync"

	"watchbook/forms"
	"watchbook/store"
)

// The kinds of entry that the app writes.
const (
	kindChange     store.Kind = "change"
	kindRevision   store.Kind = "revision"
	kindDefinition store.Kind = "definition"
)

// teamScope holds what belongs to no incident.
var teamScope store.Subject

// document folds one subject, without the entries that a station's removal set aside.
func (s *Station) document(scope, subject store.Subject) (*store.Document, error) {
	entries, err := s.store.Subject(scope, subject)
	return store.Fold(s.standing(entries)), err
}

func (s *Station) standing(entries []*store.Entry) []*store.Entry {
	return slices.DeleteFunc(entries, func(e *store.Entry) bool { return !s.node.Stands(e) })
}

// write is one atomic step in the journal, built up entry by entry.
type write struct {
	station *Station
	batch   store.Batch
	err     error
}

func (s *Station) begin() *write { return &write{station: s} }

// add signs an entry, with the person on duty and the time unless it has its own.
func (w *write) add(content store.Content) *store.Entry {
	if content.Person == "" {
		content.Person = w.station.Person().Name
	}
	if content.Time.IsZero() {
		content.Time = w.station.options.Now()
	}
	e, err := w.station.store.Sign(content)
	if err != nil {
		w.err = errors.Join(w.err, err)
		return &store.Entry{}
	}
	w.batch.Entries = append(w.batch.Entries, e)
	return e
}

// change replaces every value that doc holds for the keys of changes.
func (w *write) change(id RecordID, doc *store.Document, changes ...store.Change) {
	if len(changes) > 0 {
		w.add(store.Content{Kind: kindChange, Scope: id.scope, Subject: id.subject, Changes: changes, Supersedes: doc.Replaced(changes)})
	}
}

func (w *write) commit() error {
	if w.err == nil && (len(w.batch.Entries) > 0 || len(w.batch.Local) > 0) {
		w.err = w.station.store.Commit(w.batch)
	}
	if w.err != nil {
		return fmt.Errorf("it was not saved: %w", w.err)
	}
	return nil
}

// definitionHash names a definition by its content.
type definitionHash string

func hashOf(encoded []byte) definitionHash {
	sum := sha256.Sum256(encoded)
	return definitionHash(hex.EncodeToString(sum[:]))
}

func (h definitionHash) subject() store.Subject {
	return store.NamedSubject(teamScope, "definition "+string(h))
}

// definitions remembers the definitions found in the journal, which never change.
type definitions struct {
	mu    gosync.Mutex
	known map[definitionHash]*forms.Definition
}

var errNoDefinition = errors.New("its definition has not reached this station yet: sync again")

func (s *Station) definition(hash definitionHash) (*forms.Definition, error) {
	s.definitions.mu.Lock()
	defer s.definitions.mu.Unlock()
	if d := s.definitions.known[hash]; d != nil {
		return d, nil
	}
	// The hash vouches for the content, so it does not matter whose entry holds it.
	entries, err := s.store.Subject(teamScope, hash.subject())
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(entries, func(e *store.Entry) bool { return hashOf(e.Body) == hash })
	if i < 0 {
		return nil, errNoDefinition
	}
	d, err := forms.DecodeDefinition(entries[i].Body)
	if err != nil {
		return nil, err
	}
	if s.definitions.known == nil {
		s.definitions.known = map[definitionHash]*forms.Definition{}
	}
	s.definitions.known[hash] = d
	return d, nil
}

// define puts a definition in the journal, unless it is there, and returns its hash.
func (w *write) define(d *forms.Definition) definitionHash {
	encoded, err := d.Encode()
	hash := hashOf(encoded)
	if err == nil {
		_, err = w.station.definition(hash)
	}
	if errors.Is(err, errNoDefinition) {
		w.add(store.Content{Kind: kindDefinition, Subject: hash.subject(), Body: encoded})
	} else {
		w.err = errors.Join(w.err, err)
	}
	return hash
}
