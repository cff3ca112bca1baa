package store

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/dgraph-io/badger/v4"
)

func (s *Store) rows() (rows [][2][]byte) {
	_ = s.view(func(txn *badger.Txn) error {
		return scan(txn, nil, nil, func(key, value []byte) error {
			rows = append(rows, [2][]byte{bytes.Clone(key), slices.Concat([]byte{}, value)})
			return nil
		})
	})
	return rows
}

func TestVerifyFindsAnyRowThatIsChangedOrRemoved(t *testing.T) {
	s := fresh(t)
	for _, text := range []string{"one", "two", "three"} {
		s.edit(t, noon, "k", text)
	}
	for _, row := range s.rows() {
		key, value := row[0], row[1]
		noticed := func(what string, write func(*badger.Txn) error) {
			check(t, s.update(write))
			if s.faults() == "" {
				t.Errorf("row %q: %s went unnoticed", key[0], what)
			}
		}
		noticed("removing it", func(txn *badger.Txn) error { return txn.Delete(key) })
		for i := 0; i < len(value); i += 5 {
			if key[0] == headTable && i >= 16 {
				break // an order that is too high does no harm
			}
			altered := bytes.Clone(value)
			altered[i] ^= 1
			noticed("a changed bit", func(txn *badger.Txn) error { return txn.Set(key, altered) })
		}
		if len(value) > 0 {
			noticed("cutting it", func(txn *badger.Txn) error { return txn.Set(key, value[:len(value)/2]) })
		}
		check(t, s.update(func(txn *badger.Txn) error { return txn.Set(key, value) }))
		sound(t, s, 3)
	}
}

// One who holds the station's key can sign another entry and rebuild every index, but not keep its id.
func TestVerifyFindsHistoryRewrittenWithCare(t *testing.T) {
	s := fresh(t)
	var history []*Entry
	for _, text := range []string{"one", "two", "three", "four"} {
		history = append(history, s.edit(t, noon, "k", text))
	}
	for i, gone := range history[:3] {
		content := gone.Content
		content.Changes = []Change{{Key: "k", Text: "never said"}}
		for _, instead := range [][]*Entry{nil, {must(sign(s.station, s.key, content, gone.Order))}} {
			rewritten := fresh(t)
			must(rewritten.Add(slices.Concat(history[:i], instead, history[i+1:])))
			if faults := rewritten.faults(); !strings.Contains(faults, "builds on entry "+gone.ID.Short()) {
				t.Errorf("entry %d: faults %q", i, faults)
			}
		}
	}
}
