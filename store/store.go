// Package store keeps a station's journal: a set of signed entries that only
// grows, with its indexes, and a few values that never leave the station.
//
// A call that returns nil has reached the disk, encrypted. The store does not know
// what entries mean, nor whose to trust. docs/store-format.md describes the bytes.
package store

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/dgraph-io/badger/v4"
	"github.com/gofrs/flock"

	"watchbook/store/internal/engine"
	"watchbook/store/internal/sealed"
	"watchbook/store/internal/vault"
)

// ErrClosed reports a call after Close.
var ErrClosed = errors.New("the store is closed")

// Store is one station's data folder. It is safe for concurrent use.
type Store struct {
	dir     string
	lock    *flock.Flock
	station StationID
	key     ed25519.PrivateKey
	keys    vault.Keys
	lost    int

	// keying guards the vault, and the files beside it.
	keying sync.Mutex
	vault  vault.Vault

	// open keeps Close from unmapping Badger's files under a call.
	open sync.RWMutex
	db   *engine.DB

	// writing makes commits take turns, so the indexes in memory match the disk.
	writing sync.Mutex
	tally   *os.File
	// A locked store keeps db in memory, and what passes the gate in the sealed log.
	sealed *sealed.Log
	gate   Gate

	mu   sync.RWMutex
	head head
	// buckets is nil until sync or Add needs them, since reading them takes as long as opening.
	buckets *[bucketCount]Digest
	loading sync.Once
	changed chan struct{}
}

// Open opens a data folder that has no passphrase, and makes it if need be.
func Open(dir string) (*Store, error) { return Unlock(dir, "") }

// Unlock is Open with a passphrase, which a folder that has none ignores.
func Unlock(dir, passphrase string) (*Store, error) {
	return open(dir, func(s *Store) (err error) {
		if err := s.unlock(passphrase); err != nil {
			return err
		}
		journal, was := filepath.Join(dir, journalDir), readTally(dir)
		if was.last > 0 && !exists(journal) {
			return &DamagedError{"its folder is missing"}
		}
		if s.db, err = engine.Open(journal, s.keys.Journal); err != nil {
			return asDamaged(err)
		}
		if err := s.view(func(txn *badger.Txn) (err error) { s.head, err = readHead(txn); return err }); err != nil {
			return &DamagedError{"its indexes cannot be read"}
		}
		return s.checkTally(was)
	})
}

func open(dir string, start func(*Store) error) (_ *Store, err error) {
	s := &Store{dir: dir, changed: make(chan struct{})}
	if s.lock, err = claimFolder(dir); err == nil {
		s.vault, err = loadVault(dir)
	}
	if s.station = s.vault.Station; err == nil {
		err = start(s)
	}
	if err != nil {
		_ = s.Close()
		return nil, fmt.Errorf("cannot open the data in %s: %w", dir, err)
	}
	return s, nil
}

// Close waits for calls under way, and releases the folder. On a full disk all
// that was committed is safe, but the folder is held until there is room or the process ends.
func (s *Store) Close() error {
	s.open.Lock()
	defer s.open.Unlock()
	db, lock := s.db, s.lock
	if s.db, s.lock = nil, nil; lock == nil {
		return nil
	}
	var err error
	if s.tally != nil {
		err = s.tally.Close()
	}
	if s.sealed != nil {
		err = s.sealed.Close()
	}
	switch {
	case db == nil:
	case db.AwaitRoomToClose(2 * time.Second):
		err = errors.Join(err, db.Close())
	default:
		go func() {
			for !db.MayClose() {
				time.Sleep(100 * time.Millisecond)
			}
			_, _ = db.Close(), lock.Unlock() // nobody is left to tell
		}()
		return err
	}
	return errors.Join(err, lock.Unlock())
}

// Dir is where the station's other files go: the data folder or, for a locked
// store, a folder inside it, so that what it writes upsets nothing older.
func (s *Store) Dir() string {
	if s.Locked() {
		return filepath.Join(s.dir, sealedDir)
	}
	return s.dir
}

// Station is this station's id.
func (s *Store) Station() StationID { return s.station }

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
