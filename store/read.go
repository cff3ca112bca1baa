package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/dgraph-io/badger/v4"
)

// Scope lists the entries of every subject in a scope, subject by subject.
func (s *Store) Scope(scope Subject) ([]*Entry, error) {
	return s.entriesUnder(tableKey(entryTable, scope[:]))
}

// Subject lists one subject's entries.
func (s *Store) Subject(scope, subject Subject) ([]*Entry, error) {
	return s.entriesUnder(tableKey(entryTable, scope[:], subject[:]))
}

func (s *Store) entriesUnder(prefix []byte) (entries []*Entry, err error) {
	err = s.view(func(txn *badger.Txn) error {
		return scan(txn, prefix, nil, func(_, value []byte) error {
			e, err := storedEntry(bytes.Clone(value))
			entries = append(entries, e)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return entries, nil
}

func storedEntry(value []byte) (*Entry, error) {
	e, err := decodeEntry(value[min(8, len(value)):])
	if errors.Is(err, ErrNewerFormat) {
		return nil, fmt.Errorf("an entry in the journal cannot be read: %w", err)
	} else if err != nil {
		return nil, &DamagedError{"an entry in it cannot be read"}
	}
	e.Arrival = Arrival(binary.BigEndian.Uint64(value))
	return e, nil
}

// Get lists the entries with these ids, in the same order, leaving out those that are not here.
func (s *Store) Get(ids ...EntryID) (entries []*Entry, err error) {
	err = s.view(func(txn *badger.Txn) error {
		for _, id := range ids {
			filed, err := get(txn, tableKey(idTable, id[:]))
			if err != nil {
				return err
			}
			if filed == nil {
				continue
			}
			value, err := get(txn, tableKey(entryTable, filed, id[:]))
			if err != nil {
				return err
			}
			e, err := storedEntry(value)
			if err != nil {
				return err
			}
			entries = append(entries, e)
		}
		return nil
	})
	return entries, err
}

// Find lists the subjects that a person may mean by an id or its first eight
// characters. The places have no entry id.
func (s *Store) Find(text string) (found []Place, err error) {
	start, err := parseSubjectStart(text)
	if err != nil {
		return nil, err
	}
	const n = len(Subject{})
	err = s.view(func(txn *badger.Txn) error {
		return scan(txn, tableKey(subjectTable, start), nil, func(key, _ []byte) error {
			if len(key) != 1+2*n {
				return errIndex
			}
			found = append(found, Place{Subject: Subject(key[1:]), Scope: Subject(key[1+n:])})
			return nil
		})
	})
	return found, err
}

// Last is the arrival of the newest entry, and so the number of entries.
func (s *Store) Last() Arrival {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.head.last
}

// Since lists up to limit entries that arrived after a given one. They follow
// it without a gap: the first has the arrival after+1.
func (s *Store) Since(after Arrival, limit int) (places []Place, err error) {
	err = s.view(func(txn *badger.Txn) error {
		return scan(txn, []byte{arrivalTable}, tableKey(arrivalTable, number(uint64(after)+1)), func(_, value []byte) error {
			if len(places) == limit {
				return errStop
			}
			if len(value) != placeSize+8 {
				return errIndex
			}
			places = append(places, placeOf(value))
			return nil
		})
	})
	return places, err
}

// OwnSince counts this station's own entries that arrived after a given one.
func (s *Store) OwnSince(after Arrival) (count int, err error) {
	s.mu.RLock()
	now := s.head
	s.mu.RUnlock()
	if after == 0 {
		return int(now.own), nil
	}
	if after >= now.last {
		return 0, nil
	}
	err = s.view(func(txn *badger.Txn) error {
		value, err := get(txn, tableKey(arrivalTable, number(uint64(after))))
		if err != nil {
			return err
		}
		if len(value) != placeSize+8 {
			return errIndex
		}
		count = int(now.own - binary.BigEndian.Uint64(value[placeSize:]))
		return nil
	})
	return count, err
}
