package store

import (
	"encoding/binary"
	"slices"

	"github.com/dgraph-io/badger/v4"
)

// The first byte of each Badger key. docs/store-format.md has the layouts.
const (
	entryTable   = 'e'
	idTable      = 'i'
	arrivalTable = 'a'
	subjectTable = 's'
	bucketTable  = 'b'
	headTable    = 'h'
	localTable   = 'l'
)

var errIndex error = &DamagedError{"an index does not match its entries"}

// Arrival counts the entries in the order that one store got them, from 1.
// It means nothing to any other station.
type Arrival uint64

// Place says where an entry is filed.
type Place struct {
	Scope, Subject Subject
	ID             EntryID
}

const placeSize = 2*len(Subject{}) + len(EntryID{})

func (e *Entry) place() Place { return Place{e.Scope, e.Subject, e.ID} }

func (p Place) bytes() []byte { return slices.Concat(p.Scope[:], p.Subject[:], p.ID[:]) }

func placeOf(b []byte) Place {
	const n = len(Subject{})
	return Place{Subject(b[:n]), Subject(b[n : 2*n]), EntryID(b[2*n : placeSize])}
}

func tableKey(table byte, parts ...[]byte) []byte {
	return append([]byte{table}, slices.Concat(parts...)...)
}

func number(n uint64) []byte { return binary.BigEndian.AppendUint64(nil, n) }

func bucketKey(bucket int) []byte {
	return binary.BigEndian.AppendUint16([]byte{bucketTable}, uint16(bucket))
}

// head sums up the journal, so that opening it reads none of it.
type head struct {
	last Arrival
	// own counts the entries that this station signed.
	own   uint64
	order uint64
}

func (h head) bytes() []byte {
	return slices.Concat(number(uint64(h.last)), number(h.own), number(h.order))
}

func readHead(txn *badger.Txn) (head, error) {
	b, err := get(txn, []byte{headTable})
	if err != nil || b == nil {
		return head{}, err
	}
	if len(b) != 24 {
		return head{}, errIndex
	}
	return head{Arrival(binary.BigEndian.Uint64(b)), binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[16:])}, nil
}

// digestOf takes a damaged value for an empty bucket. Sync then only compares more, and Verify reports it.
func digestOf(value []byte) Digest {
	if len(value) != 8+len(EntryID{}) {
		return Digest{}
	}
	return Digest{binary.BigEndian.Uint64(value), [32]byte(value[8:])}
}

func readBuckets(txn *badger.Txn) (*[bucketCount]Digest, error) {
	var buckets [bucketCount]Digest
	return &buckets, scan(txn, []byte{bucketTable}, nil, func(key, value []byte) error {
		if len(key) == 3 && binary.BigEndian.Uint16(key[1:]) < bucketCount {
			buckets[binary.BigEndian.Uint16(key[1:])] = digestOf(value)
		}
		return nil
	})
}
