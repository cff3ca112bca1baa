package postings

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"iter"
	"maps"
	"math"
	"slices"
	"time"

	"watchbook/store"
)

// Set is some of an index's documents.
type Set struct {
	index  *Index
	blocks map[int]*block
	// whole is true until the set is narrowed.
	whole bool
}

// All starts a search.
func (x *Index) All() *Set { return &Set{index: x, whole: true} }

// Empty reports that no document is left.
func (s *Set) Empty() bool { return !s.whole && len(s.blocks) == 0 }

// AtMost reports that no more than so many documents are left.
func (s *Set) AtMost(most int) bool {
	for _, b := range s.blocks {
		for range members(b[:]) {
			if most--; most < 0 {
				return false
			}
		}
	}
	return !s.whole
}

// Having keeps the documents that have a term or, with start, any term that starts with it.
func (s *Set) Having(term string, start bool) error {
	if s.Empty() {
		return nil
	}
	prefix := s.index.termKey(term)
	if !start {
		prefix += "\x00"
	}
	rows, err := s.rows(prefix, start)
	if err != nil {
		return err
	}
	having := map[int]*block{}
	for key, stored := range rows {
		n := int(binary.BigEndian.Uint16([]byte(key[len(key)-2:])))
		if having[n] == nil {
			having[n] = &block{}
		}
		if err := having[n].add(stored); err != nil {
			return err
		}
	}
	s.intersect(having)
	return nil
}

// rows reads only the blocks that are left, once those are few.
func (s *Set) rows(prefix string, start bool) (map[string][]byte, error) {
	const few = 3
	if start || s.whole || len(s.blocks) > few {
		return s.index.store.Locals(prefix)
	}
	rows := map[string][]byte{}
	for n := range s.blocks {
		key := string(binary.BigEndian.AppendUint16([]byte(prefix), uint16(n)))
		var err error
		if rows[key], err = s.index.store.Local(key); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// Among keeps these documents.
func (s *Set) Among(ids ...store.Subject) error {
	among := map[int]*block{}
	for _, id := range ids {
		n, err := s.index.number(id)
		if err != nil {
			return err
		}
		if n >= 0 {
			among[n/blockSize] = cmp.Or(among[n/blockSize], &block{})
			among[n/blockSize][n%blockSize/64] |= 1 << (n % 64)
		}
	}
	s.intersect(among)
	return nil
}

func (s *Set) intersect(other map[int]*block) {
	maps.DeleteFunc(other, func(n int, b *block) bool {
		mine := s.blocks[n]
		if !s.whole && mine == nil {
			return true
		}
		for i := 0; i < len(b) && !s.whole; i++ {
			b[i] &= mine[i]
		}
		return *b == block{}
	})
	s.blocks, s.whole = other, false
}

// run is the documents of a set that are on one page.
type run struct {
	number int
	span
	words []uint64
}

type document struct {
	id   store.Subject
	time int64
}

// Newest gives the documents from one time and before another, either of which may be zero,
// newest first. It sorts only as far as it is read, and may be read while the index changes.
func (s *Set) Newest(from, before time.Time) iter.Seq2[store.Subject, error] {
	first, last := int64(math.MinInt64), int64(math.MaxInt64)
	if !from.IsZero() {
		first = from.Unix()
	}
	if !before.IsZero() {
		last = before.Unix() - 1
	}
	runs, count := s.runs(first, last), s.index.count
	return func(yield func(store.Subject, error) bool) {
		var waiting []document // oldest first
		for next := 0; next < len(runs) || len(waiting) > 0; {
			if n := len(waiting) - 1; n >= 0 && (next == len(runs) || waiting[n].time > runs[next].Latest) {
				if !yield(waiting[n].id, nil) {
					return
				}
				waiting = waiting[:n]
				continue
			}
			// Taking in as many again keeps the sorting cheap where the pages' times overlap.
			for enough := 2*len(waiting) + 1; next < len(runs) && len(waiting) < enough; next++ {
				p, err := s.index.readPage(runs[next].number, count)
				if err != nil {
					yield(store.Subject{}, err)
					return
				}
				waiting = p.appendTo(waiting, runs[next].words, first, last)
			}
			slices.SortFunc(waiting, func(a, b document) int {
				if a.time != b.time {
					return cmp.Compare(a.time, b.time)
				}
				return bytes.Compare(b.id[:], a.id[:])
			})
		}
	}
}

func (p page) appendTo(documents []document, words []uint64, first, last int64) []document {
	for i := range members(words) {
		if (i+1)*entrySize <= len(p) && p.time(i) >= first && p.time(i) <= last {
			documents = append(documents, document{store.Subject(p[i*entrySize:]), p.time(i)})
		}
	}
	return documents
}

var wholePage = slices.Repeat([]uint64{math.MaxUint64}, pageSize/64)

// runs come in order of their latest time, from the newest.
func (s *Set) runs(first, last int64) (runs []run) {
	for n, times := range slices.Backward(s.index.spans) {
		words := wholePage
		if !s.whole {
			b := s.blocks[n*pageSize/blockSize]
			if b == nil {
				continue
			}
			if words = b[n*pageSize%blockSize/64:][:pageSize/64]; slices.Max(words) == 0 {
				continue
			}
		}
		if times.Latest >= first && times.Earliest <= last {
			runs = append(runs, run{n, times, words})
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(b.Latest, a.Latest) })
	return runs
}
