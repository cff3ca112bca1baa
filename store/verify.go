package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/dgraph-io/badger/v4"
)

// Verify checks the files, every signature, that whatever an entry supersedes is there,
// and the indexes against the entries. It shows each sound entry to inspect,
// which must not call the store, and returns the faults found.
func (s *Store) Verify(inspect func(*Entry)) (faults []string, err error) {
	if s.Locked() {
		return nil, ErrLocked
	}
	// Badger may panic on a damaged block, so nothing more is read.
	if faults = s.CheckFiles(); len(faults) > 0 {
		return faults, nil
	}
	err = s.view(func(txn *badger.Txn) error {
		a := audit{txn: txn, inspect: inspect}
		defer func() { faults = a.faults }()
		if err := scan(txn, []byte{entryTable}, nil, a.entry); err != nil {
			return err
		}
		return a.totals()
	})
	return faults, err
}

type audit struct {
	txn     *badger.Txn
	inspect func(*Entry)
	count   uint64
	buckets [bucketCount]Digest
	faults  []string
}

func (a *audit) failf(format string, args ...any) {
	a.faults = append(a.faults, fmt.Sprintf(format, args...))
}

func (a *audit) entry(key, value []byte) error {
	a.count++
	if len(key) != 1+placeSize || len(value) < 8 {
		a.failf("the journal holds a cut entry under %x", key)
		return nil
	}
	filed := placeOf(key[1:])
	a.buckets[bucketOf(filed.ID)] = a.buckets[bucketOf(filed.ID)].plus(Digest{1, filed.ID})
	e, err := ParseEntry(bytes.Clone(value[8:]))
	if err != nil {
		a.failf("entry %s of %s: %v", filed.ID.Short(), filed.Subject, err)
		return nil
	}
	if e.place() != filed {
		a.failf("entry %s of %s was replaced by another", filed.ID.Short(), filed.Subject)
		return nil
	}
	a.inspect(e)
	for _, id := range e.Supersedes {
		if _, err := a.txn.Get(tableKey(entryTable, e.Scope[:], e.Subject[:], id[:])); err != nil {
			a.failf("entry %s of %s builds on entry %s, which is missing", e.ID.Short(), e.Subject, id.Short())
		}
	}
	return a.indexes(e, Arrival(binary.BigEndian.Uint64(value)))
}

func (a *audit) indexes(e *Entry, arrival Arrival) error {
	for _, row := range indexRows(e, head{last: arrival}) {
		got, err := get(a.txn, row[0])
		if err != nil {
			return err
		}
		// An arrival's row ends in a running count, which this entry alone does not give.
		if want := row[1][:min(len(row[1]), placeSize)]; got == nil || !bytes.HasPrefix(got, want) {
			a.failf("entry %s of %s is missing from index %q", e.ID.Short(), e.Subject, row[0][0])
		}
	}
	return nil
}

func (a *audit) totals() error {
	var own uint64
	steady := true
	for _, table := range []byte{idTable, arrivalTable} {
		var rows uint64
		err := scan(a.txn, []byte{table}, nil, func(_, value []byte) error {
			if rows++; table == arrivalTable {
				before := own
				if len(value) == placeSize+8 {
					own = binary.BigEndian.Uint64(value[placeSize:])
				}
				steady = steady && len(value) == placeSize+8 && own-before <= 1
			}
			return nil
		})
		if err != nil {
			return err
		}
		if rows != a.count {
			a.failf("index %q lists %d entries, and the journal holds %d", table, rows, a.count)
		}
	}
	stored, err := readHead(a.txn)
	if errors.Is(err, errIndex) {
		a.failf("the journal's totals cannot be read")
		return nil
	} else if err != nil {
		return err
	}
	if uint64(stored.last) != a.count {
		a.failf("%d entries were stored, and the journal holds %d", stored.last, a.count)
	}
	if !steady || stored.own != own {
		a.failf("the count of this station's own entries does not add up")
	}
	buckets, err := readBuckets(a.txn)
	if *buckets != a.buckets {
		a.failf("the digests used for sync do not match the journal")
	}
	return err
}
