// Package postings is an inverted index kept among a store's local values.
//
// Each document has a number. A term has one key for each block of numbers in
// which it occurs, so a common word costs a few short reads however large the
// journal is. Every write can be repeated, so a crash part-way does no harm.
package postings

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/bits"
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
	// spans lets a search read only the pages that it gets to.
	spans []span

	// What has been put since the last Commit.
	pages   map[int]page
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
	x := &Index{store: s, prefix: prefix}
	x.reset()
	head, err := s.Local(prefix + "head")
	if err != nil || head == nil {
		return x, err
	}
	if len(head) < 4 {
		return nil, ErrDamaged
	}
	x.count, x.spans = int(binary.BigEndian.Uint32(head)), make([]span, (len(head)-4)/16)
	if _, err := binary.Decode(head[4:], binary.BigEndian, x.spans); err != nil || len(x.spans) != (x.count+pageSize-1)/pageSize {
		return nil, ErrDamaged
	}
	return x, nil
}

func (x *Index) head() []byte {
	head, _ := binary.Append(binary.BigEndian.AppendUint32(nil, uint32(x.count)), binary.BigEndian, x.spans) // numbers always encode
	return head
}

func (x *Index) reset() {
	x.pages, x.numbers, x.dirty, x.changes = map[int]page{}, map[store.Subject]int{}, map[int]bool{}, map[string][]change{}
}

func (x *Index) numberKey(id store.Subject) string { return x.prefix + "n/" + string(id[:]) }
func (x *Index) pageKey(n int) string              { return fmt.Sprintf("%sp/%d", x.prefix, n) }
func (x *Index) termKey(term string) string        { return x.prefix + "t/" + term }

type page []byte

// span takes in the time of each document on a page.
type span struct{ Earliest, Latest int64 }

func (p page) time(i int) int64 { return int64(binary.BigEndian.Uint64(p[(i+1)*entrySize-8:])) }

// readPage reads a page that had its documents when the index held count. It may be called from any goroutine.
func (x *Index) readPage(n, count int) (page, error) {
	data, err := x.store.Local(x.pageKey(n))
	size := entrySize * min(pageSize, count-n*pageSize)
	if err != nil || len(data) < size {
		return nil, cmp.Or(err, ErrDamaged)
	}
	return data[:size], nil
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
	p, read := x.pages[n/pageSize]
	if !read {
		if p, err = x.readPage(n/pageSize, x.count); err != nil {
			return err
		}
	}
	if fresh {
		x.count, x.numbers[id], p = n+1, n, append(append(p, id[:]...), make([]byte, 8)...)
	}
	if n/pageSize == len(x.spans) {
		x.spans = append(x.spans, span{at.Unix(), at.Unix()})
	}
	if i, s := n%pageSize, &x.spans[n/pageSize]; fresh || p.time(i) != at.Unix() {
		binary.BigEndian.PutUint64(p[(i+1)*entrySize-8:], uint64(at.Unix()))
		*s, x.dirty[n/pageSize] = span{min(s.Earliest, at.Unix()), max(s.Latest, at.Unix())}, true
	}
	x.pages[n/pageSize] = p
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
		size += keyCost
	}
	if len(x.dirty) > 0 {
		rows[x.prefix+"head"] = x.head()
	}
	for n := range x.dirty {
		rows[x.pageKey(n)] = x.pages[n]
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
