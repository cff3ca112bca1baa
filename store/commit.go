package store

import (
	"errors"
	"slices"

	"github.com/dgraph-io/badger/v4"
)

// maxOrderStep bounds how far one entry can push this station's Order, so that
// a faulty peer cannot make it overflow.
const maxOrderStep = 1 << 32

// Badger caps a transaction near 15% of its memtable. Add stays well below that.
const (
	chunkBytes       = 768 << 10
	indexBytesPerKey = 400
)

// Batch is written whole or not at all.
type Batch struct {
	Entries []*Entry
	// Local sets local values. A nil value deletes one.
	Local map[string][]byte
}

func (b Batch) size() (bytes int) {
	for _, e := range b.Entries {
		bytes += len(e.signed) + indexBytesPerKey
	}
	for name, value := range b.Local {
		bytes += len(name) + len(value)
	}
	return bytes
}

// Sign makes an entry of this station. It is not stored until it is committed.
func (s *Store) Sign(content Content) (*Entry, error) {
	s.mu.Lock()
	s.head.order++
	order := s.head.order
	s.mu.Unlock()
	return sign(s.station, s.key, content, order)
}

// Commit writes a batch durably. Entries that are already there are passed over.
func (s *Store) Commit(batch Batch) error {
	_, err := s.commit(batch, s.prepare)
	return err
}

// Add stores any number of entries in order, in as few writes as fit, and
// counts those that were new.
func (s *Store) Add(entries []*Entry) (added int, err error) {
	if len(entries) > bucketCount/16 {
		s.loadBuckets()
	}
	for len(entries) > 0 {
		n := 0
		for size := 0; n < len(entries) && size < chunkBytes; n++ {
			size += len(entries[n].signed) + indexBytesPerKey
		}
		fresh, err := s.commit(Batch{Entries: entries[:n]}, s.prepare)
		if added += fresh; err != nil {
			return added, err
		}
		entries = entries[n:]
	}
	return added, nil
}

// growth is what one commit does to the indexes in memory.
type growth struct {
	head    head
	buckets map[int]Digest
}

func (s *Store) commit(batch Batch, prepare func(Batch) error) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.mu.RLock()
	before := s.head
	s.mu.RUnlock()
	g := growth{head: before, buckets: map[int]Digest{}}
	err := s.update(func(txn *badger.Txn) error {
		if err := s.file(txn, batch.Entries, &g); err != nil {
			return err
		}
		if err := setLocal(txn, batch.Local); err != nil || g.head.last == before.last && len(batch.Local) == 0 {
			return err
		}
		return prepare(batch)
	})
	if errors.Is(err, badger.ErrTxnTooBig) {
		err = errors.New("it is too much for one step: do it in smaller parts")
	}
	if err != nil || g.head.last == before.last {
		return 0, err
	}
	s.writeTally(g.head)
	s.mu.Lock()
	defer s.mu.Unlock()
	g.head.order = max(g.head.order, s.head.order)
	s.head = g.head
	if s.buckets != nil {
		for bucket, digest := range g.buckets {
			s.buckets[bucket] = digest
		}
	}
	close(s.changed)
	s.changed = make(chan struct{})
	return int(g.head.last - before.last), nil
}

func (s *Store) file(txn *badger.Txn, entries []*Entry, g *growth) error {
	for _, e := range entries {
		known, err := get(txn, tableKey(idTable, e.ID[:]))
		if err != nil {
			return err
		}
		if known != nil {
			continue
		}
		if err := s.grow(txn, g, e); err != nil {
			return err
		}
		for _, kv := range indexRows(e, g.head) {
			if err := txn.Set(kv[0], kv[1]); err != nil {
				return err
			}
		}
		if err := txn.Set(tableKey(entryTable, e.place().bytes()), slices.Concat(number(uint64(g.head.last)), e.signed)); err != nil {
			return err
		}
	}
	for bucket, digest := range g.buckets {
		if err := txn.Set(bucketKey(bucket), append(number(digest.Count), digest.Sum[:]...)); err != nil {
			return err
		}
	}
	if len(g.buckets) == 0 {
		return nil
	}
	return txn.Set([]byte{headTable}, g.head.bytes())
}

func (s *Store) grow(txn *badger.Txn, g *growth, e *Entry) error {
	g.head.last++
	g.head.order = max(g.head.order, min(e.Order, g.head.order+maxOrderStep))
	if e.Station == s.Station() {
		g.head.own++
	}
	bucket := bucketOf(e.ID)
	digest, touched := g.buckets[bucket]
	switch {
	case touched:
	case s.buckets != nil:
		digest = s.buckets[bucket] // it is written only in turn with commits
	default:
		stored, err := get(txn, bucketKey(bucket))
		if err != nil {
			return err
		}
		digest = digestOf(stored)
	}
	g.buckets[bucket] = digest.plus(Digest{1, e.ID})
	return nil
}

// indexRows are the keys and values that point to an entry that arrived at h.last.
func indexRows(e *Entry, h head) [3][2][]byte {
	return [3][2][]byte{
		{tableKey(idTable, e.ID[:]), slices.Concat(e.Scope[:], e.Subject[:])},
		{tableKey(subjectTable, e.Subject[:], e.Scope[:]), {}},
		{tableKey(arrivalTable, number(uint64(h.last))), append(e.place().bytes(), number(h.own)...)},
	}
}
