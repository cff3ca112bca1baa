package store

import (
	"encoding/binary"
	"math/bits"

	"github.com/dgraph-io/badger/v4"
)

// MaxDepth is the depth of the narrowest Range.
const MaxDepth = 3

const bucketCount = 1 << (4 * MaxDepth)

// Range is the entries whose ids start with Depth given hex digits. The zero
// Range is the whole journal.
type Range struct {
	Depth  uint8
	Digits uint16
}

// Valid reports whether a range from outside can be asked about.
func (r Range) Valid() bool { return r.Depth <= MaxDepth && r.Digits < 1<<(4*r.Depth) }

// Parts splits a range of less than MaxDepth in sixteen.
func (r Range) Parts() (parts [16]Range) {
	for i := range parts {
		parts[i] = Range{r.Depth + 1, r.Digits<<4 | uint16(i)}
	}
	return parts
}

func (r Range) buckets() (first, end int) {
	shift := 4 * (MaxDepth - r.Depth)
	return int(r.Digits) << shift, int(r.Digits+1) << shift
}

func bucketOf(id EntryID) int { return int(binary.BigEndian.Uint16(id[:]) >> (16 - 4*MaxDepth)) }

// Digest stands for a set of entries: how many they are, and the sum of their ids modulo 2^256.
type Digest struct {
	Count uint64
	Sum   [32]byte
}

func (d Digest) plus(other Digest) Digest {
	d.Count += other.Count
	var word, carry uint64
	for i := len(d.Sum) - 8; i >= 0; i -= 8 {
		word, carry = bits.Add64(binary.BigEndian.Uint64(d.Sum[i:]), binary.BigEndian.Uint64(other.Sum[i:]), carry)
		binary.BigEndian.PutUint64(d.Sum[i:], word)
	}
	return d
}

func (s *Store) loadBuckets() {
	s.loading.Do(func() {
		s.writing.Lock()
		defer s.writing.Unlock()
		buckets := new([bucketCount]Digest)
		// A store that is closed has nothing to offer.
		_ = s.view(func(txn *badger.Txn) (err error) { buckets, err = readBuckets(txn); return err })
		s.mu.Lock()
		defer s.mu.Unlock()
		s.buckets = buckets
	})
}

// Digests sums up valid ranges as they stood at the arrival returned. Only the first call reads the disk.
func (s *Store) Digests(ranges ...Range) ([]Digest, Arrival) {
	s.loadBuckets()
	s.mu.RLock()
	defer s.mu.RUnlock()
	digests := make([]Digest, len(ranges))
	for i, r := range ranges {
		first, end := r.buckets()
		for _, bucket := range s.buckets[first:end] {
			digests[i] = digests[i].plus(bucket)
		}
	}
	return digests, s.head.last
}

// Places lists the entries in a valid range, in the order of their ids.
func (s *Store) Places(r Range) (places []Place, err error) {
	first, end := r.buckets()
	from := binary.BigEndian.AppendUint16([]byte{idTable}, uint16(first<<(16-4*MaxDepth)))
	err = s.view(func(txn *badger.Txn) error {
		return scan(txn, []byte{idTable}, from, func(key, value []byte) error {
			if len(key)-1+len(value) != placeSize {
				return errIndex
			}
			place := placeOf(append(value[:len(value):len(value)], key[1:]...))
			if bucketOf(place.ID) >= end {
				return errStop
			}
			places = append(places, place)
			return nil
		})
	})
	return places, err
}
