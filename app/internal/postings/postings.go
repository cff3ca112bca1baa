// Package postings is an inverted index kept among a store's local values.
//
// Each document has a number. A term has one key for each block of numbers in
// which it occurs, so a common word costs a few short reads however large the
// journal is. Every write can be repeated, so a crash part-way does no harm.
package postings

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"time"

	"watchbook/store"
)

const (
	blockSize = 4096
	// A page lists documents in order of number: each one's subject and time.
	pageSize  = 256
	entrySize = len(store.Subject{}) + 8
	// mostWrite keeps a write well within what one transaction takes.
	mostWrite = 400 << 10
	keyCost   = 120
)

// ErrDamaged reports an index that has to be built again.
var ErrDamaged = errors.New("the index for finding is damaged")

// Index is not safe for concurrent use.
type Index struct {
	store  *store.Store
	prefix string
	count  int
	pages  map[int]*page

	// What has been put since the last Commit.
	numbers map[store.Subject]int
	dirty   map[int]bool
	changes map[string][]change
}

type change struct {
	at uint16
	on bool
}

// Open opens the index whose keys start with a prefix.
func Open(s *store.Store, prefix string) (*Index, error) {
	x := &Index{store: s, prefix: prefix, pages: map[int]*page{}}
	x.reset()
	count, err := s.Local(prefix + "count")
	if len(count) == 4 {
		x.count = int(binary.BigEndian.Uint32(count))
	}
	return x, err
}

func (x *Index) reset() {
	x.numbers, x.dirty, x.changes = map[store.Subject]int{}, map[int]bool{}, map[string][]change{}
}

func (x *Index) numberKey(id store.Subject) string { return x.prefix + "n/" + string(id[:]) }
func (x *Index) pageKey(n int) string              { return fmt.Sprintf("%sp/%d", x.prefix, n) }
func (x *Index) termKey(term string) string        { return x.prefix + "t/" + term }

// page is a run of documents, with the span of their times.
type page struct {
	data             []byte
	earliest, latest int64
}

func (p *page) time(i int) int64 {
	return int64(binary.BigEndian.Uint64(p.data[(i+1)*entrySize-8:]))
}

func (p *page) span() {
	for i := range len(p.data) / entrySize {
		if t := p.time(i); i == 0 {
			p.earliest, p.latest = t, t
		} else {
			p.earliest, p.latest = min(p.earliest, t), max(p.latest, t)
		}
	}
}

func (x *Index) page(n int) (*page, error) {
	if p := x.pages[n]; p != nil {
		return p, nil
	}
	data, err := x.store.Local(x.pageKey(n))
	if err != nil {
		return nil, err
	}
	if len(data) != entrySize*min(pageSize, x.count-n*pageSize) {
		return nil, ErrDamaged
	}
	p := &page{data: data}
	p.span()
	x.pages[n] = p
	return p, nil
}

// number is -1 for a document that was never put.
func (x *Index) number(id store.Subject) (int, error) {
	if n, ok := x.numbers[id]; ok {
		return n, nil
	}
	stored, err := x.store.Local(x.numberKey(id))
	switch {
	case err != nil || stored == nil:
		return -1, err
	case len(stored) != 4 || int(binary.BigEndian.Uint32(stored)) >= x.count:
		return -1, ErrDamaged
	}
	return int(binary.BigEndian.Uint32(stored)), nil
}

// Put gives a document the terms that are true, takes away those that are false, and leaves its others.
func (x *Index) Put(id store.Subject, at time.Time, terms map[string]bool) error {
	n, err := x.number(id)
	if err != nil {
		return err
	}
	fresh := n < 0
	if fresh {
		n = x.count
	}
	p, err := x.page(n / pageSize)
	if err != nil {
		return err
	}
	if fresh {
		x.count, x.numbers[id], p.data = n+1, n, append(append(p.data, id[:]...), make([]byte, 8)...)
	}
	if i := n % pageSize; fresh || p.time(i) != at.Unix() {
		if !fresh {
			p.data = slices.Clone(p.data) // a search may still be reading it
		}
		binary.BigEndian.PutUint64(p.data[(i+1)*entrySize-8:], uint64(at.Unix()))
		x.dirty[n/pageSize] = true
	}
	block := string(binary.BigEndian.AppendUint16([]byte{0}, uint16(n/blockSize)))
	for term, on := range terms {
		if on || !fresh {
			key := x.termKey(term) + block
			x.changes[key] = append(x.changes[key], change{uint16(n % blockSize), on})
		}
	}
	return nil
}

// Full reports that it is time to Commit.
func (x *Index) Full() bool {
	return len(x.numbers)*keyCost+len(x.dirty)*pageSize*entrySize > mostWrite || len(x.changes) > 200_000
}

// Commit writes what was put and then, with the last of it, some local values of the caller's.
// After an error the index must be opened again.
func (x *Index) Commit(also map[string][]byte) error {
	rows, size := map[string][]byte{}, 0
	for id, n := range x.numbers {
		rows[x.numberKey(id)] = binary.BigEndian.AppendUint32(nil, uint32(n))
		rows[x.prefix+"count"] = binary.BigEndian.AppendUint32(nil, uint32(x.count))
		size += keyCost
	}
	for n := range x.dirty {
		x.pages[n].span()
		rows[x.pageKey(n)] = x.pages[n].data
		size += pageSize * entrySize
	}
	for key, changes := range x.changes {
		stored, err := x.store.Local(key)
		var before block
		if err == nil {
			err = before.add(stored)
		}
		if err != nil {
			return err
		}
		after := before
		for _, c := range changes {
			if after[c.at/64] &^= 1 << (c.at % 64); c.on {
				after[c.at/64] |= 1 << (c.at % 64)
			}
		}
		if after != before {
			rows[key] = after.bytes()
			size += keyCost + len(rows[key])
		}
		if size > mostWrite {
			if err := x.store.Commit(store.Batch{Local: rows}); err != nil {
				return err
			}
			rows, size = map[string][]byte{}, 0
		}
	}
	for key, value := range also {
		rows[key] = value
	}
	x.reset()
	return x.store.Commit(store.Batch{Local: rows})
}

// Clear deletes the index whose keys start with a prefix.
func Clear(s *store.Store, prefix string) error {
	all, err := s.Locals(prefix)
	rows := map[string][]byte{}
	for key := range all {
		delete(all, key)
		if rows[key] = nil; err == nil && (len(all) == 0 || len(rows)*keyCost > mostWrite) {
			err, rows = s.Commit(store.Batch{Local: rows}), map[string][]byte{}
		}
	}
	return err
}

// block has a bit for each of its documents. It is stored as a list of those set, or whole where that is shorter.
type block [blockSize / 64]uint64

const wholeBlock = blockSize / 8

func (b *block) add(stored []byte) error {
	if len(stored) == wholeBlock {
		for i := range b {
			b[i] |= binary.LittleEndian.Uint64(stored[8*i:])
		}
		return nil
	}
	for ; len(stored) > 0; stored = stored[2:] {
		if len(stored) < 2 || binary.LittleEndian.Uint16(stored) >= blockSize {
			return ErrDamaged
		}
		at := binary.LittleEndian.Uint16(stored)
		b[at/64] |= 1 << (at % 64)
	}
	return nil
}

func (b *block) bytes() (stored []byte) {
	for at := range members(b[:]) {
		if stored = binary.LittleEndian.AppendUint16(stored, uint16(at)); len(stored) == wholeBlock {
			stored = stored[:0]
			for _, word := range b {
				stored = binary.LittleEndian.AppendUint64(stored, word)
			}
			break
		}
	}
	return stored
}

func members(words []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range words {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
