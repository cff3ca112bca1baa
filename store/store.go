// Package store keeps a station's journal: a set of signed entries that only
// grows, with its indexes, and a few values that never leave the station.
//
// A call that returns nil has reached the disk. The store does not know what
// entries mean, nor whose to trust. docs/store-format.md describes the bytes.
package store

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"sync"

	"github.com/dgraph-io/badger/v4"
	"github.com/gofrs/flock"
)

// ErrClosed reports a call after Close.
var ErrClosed = errors.New("the store is closed")

// Store is one station's data folder. It is safe for concurrent use.
type Store struct {
	key  ed25519.PrivateKey
	lock *flock.Flock

	// open keeps Close from unmapping Badger's files under a call.
	open sync.RWMutex
	db   *badger.DB

	// writing makes commits take turns, so the indexes in memory match the disk.
	writing sync.Mutex

	mu      sync.RWMutex
	head    head
	buckets [bucketCount]Digest
	changed chan struct{}
}

// Open opens a data folder, and makes it if need be.
func Open(dir string) (_ *Store, err error) {
	s := &Store{changed: make(chan struct{})}
	defer func() {
		if err != nil {
			_ = s.Close()
			err = fmt.Errorf("cannot open the data in %s: %w", dir, err)
		}
	}()
	if s.lock, err = lockFolder(dir); err != nil {
		return nil, err
	}
	if err = checkFormat(dir); err != nil {
		return nil, err
	}
	if s.key, err = loadKey(dir); err != nil {
		return nil, err
	}
	if s.db, err = openBadger(dir); err != nil {
		return nil, err
	}
	if err = s.view(s.loadIndexes); err != nil {
		return nil, err
	}
	return s, nil
}

// Close waits for calls under way, and releases the folder.
func (s *Store) Close() error {
	s.open.Lock()
	defer s.open.Unlock()
	var err error
	if s.db != nil {
		err = s.db.Close()
		s.db = nil
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Unlock())
	}
	return err
}

// Station is this station's id.
func (s *Store) Station() StationID { return stationOf(s.key) }

// Key is the station's private key, with which it also proves itself to its peers.
func (s *Store) Key() ed25519.PrivateKey { return s.key }

// Changed returns a channel that is closed when the next entry is added. Take
// it before reading, so that no change falls between the two.
func (s *Store) Changed() <-chan struct{} {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.changed
}

func (s *Store) view(read func(*badger.Txn) error) error {
	s.open.RLock()
	defer s.open.RUnlock()
	if s.db == nil {
		return ErrClosed
	}
	return s.db.View(read)
}

func (s *Store) update(write func(*badger.Txn) error) error {
	s.open.RLock()
	defer s.open.RUnlock()
	if s.db == nil {
		return ErrClosed
	}
	return s.db.Update(write)
}

// errStop ends a scan early, and is no failure.
var errStop = errors.New("stop")

// scan visits the keys with a prefix, from a key on. What it passes is valid only during the visit.
func scan(txn *badger.Txn, prefix, from []byte, visit func(key, value []byte) error) error {
	it := txn.NewIterator(badger.IteratorOptions{Prefix: prefix})
	defer it.Close()
	for it.Seek(from); it.Valid(); it.Next() {
		item := it.Item()
		err := item.Value(func(value []byte) error { return visit(item.Key(), value) })
		if errors.Is(err, errStop) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// get returns nil for a key that is not there.
func get(txn *badger.Txn, key []byte) ([]byte, error) {
	item, err := txn.Get(key)
	if errors.Is(err, badger.ErrKeyNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return item.ValueCopy([]byte{})
}
