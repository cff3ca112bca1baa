package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/dgraph-io/badger/v4"

	"watchbook/store/internal/disk"
	"watchbook/store/internal/engine"
	"watchbook/store/internal/vault"
)

const asidePrefix = "damaged-"

// ErrDiskFull reports a write that was refused whole, for want of room.
var ErrDiskFull = engine.ErrDiskFull

// DamagedError is why a store will not open, or a part of it cannot be read. Nothing has been deleted, and SetAside gets past it.
type DamagedError struct {
	// What completes "the journal is damaged:".
	What string
}

func (e *DamagedError) Error() string { return "the journal is damaged: " + e.What }

func asDamaged(err error) error {
	var damage engine.Damage
	if errors.As(err, &damage) {
		return &DamagedError{string(damage)}
	}
	return err
}

// SetAside moves a closed folder's journal into a folder of its own, whose path
// it returns, so that the next Open starts an empty one. The station keeps its
// keys and its Lifeline, unless the keys are themselves damaged.
func SetAside(dir string) (kept string, err error) {
	lock, err := claimFolder(dir)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, lock.Unlock()) }()
	names := []string{tallyFile, journalDir}
	if _, err := vault.Load(dir); errors.Is(err, vault.ErrNone) || errors.Is(err, vault.ErrDamaged) {
		names = append(names, sealedDir, string(Lifeline), string(Cover), vault.Files[0], vault.Files[1])
	}
	for n := 1; kept == "" || exists(kept); n++ {
		kept = filepath.Join(dir, fmt.Sprint(asidePrefix, n))
	}
	err = os.Mkdir(kept, 0o700)
	for _, name := range names {
		if err == nil && exists(filepath.Join(dir, name)) {
			err = os.Rename(filepath.Join(dir, name), filepath.Join(kept, name))
		}
	}
	disk.SyncFolder(kept)
	disk.SyncFolder(dir)
	return kept, err
}

// Salvaged is what a journal that was set aside still gave.
type Salvaged struct {
	// Held is how many entries it had before the damage, if that is known, and Read how many of them were sound.
	Held, Read int
	Local      map[string][]byte
}

// Salvage passes on, some at a time, the sound entries of a journal that
// SetAside kept, and returns its local values. It changes nothing in that journal.
func (s *Store) Salvage(kept string, take func([]*Entry) error) (Salvaged, error) {
	found := Salvaged{Held: int(readTally(kept).last), Local: map[string][]byte{}}
	if s.Locked() {
		return found, ErrLocked
	}
	var entries []*Entry
	size := 0
	err := engine.Salvage(filepath.Join(kept, journalDir), filepath.Join(s.dir, "salvaging"), s.keys.Journal, func(txn *badger.Txn) error {
		err := scan(txn, []byte{entryTable}, nil, func(_, value []byte) error {
			if e, err := ParseEntry(bytes.Clone(value[min(8, len(value)):])); err == nil {
				entries, size = append(entries, e), size+len(value)
				found.Read++
			}
			if size < chunkBytes {
				return nil
			}
			defer func() { entries, size = nil, 0 }()
			return take(entries)
		})
		return errors.Join(err, scan(txn, []byte{localTable}, nil, func(key, value []byte) error {
			found.Local[string(key[1:])] = bytes.Clone(value)
			return nil
		}))
	})
	if err != nil {
		return found, asDamaged(err)
	}
	return found, take(entries)
}

// Aside lists the folders that SetAside made.
func (s *Store) Aside() (kept []string) {
	files, _ := os.ReadDir(s.dir) // it is open, so it can be read
	for _, file := range files {
		if file.IsDir() && strings.HasPrefix(file.Name(), asidePrefix) {
			kept = append(kept, filepath.Join(s.dir, file.Name()))
		}
	}
	return kept
}

// Room is about how many bytes can still be saved, and whether that is few enough for a warning.
func (s *Store) Room() (bytes int64, low bool) {
	s.open.RLock()
	defer s.open.RUnlock()
	if s.db == nil {
		return 0, false
	}
	return s.db.Room(s.dir)
}

// CheckFiles reads the journal's tables through, and lists those that the disk has damaged.
func (s *Store) CheckFiles() []string {
	s.open.RLock()
	defer s.open.RUnlock()
	if s.db == nil {
		return nil
	}
	return s.db.CheckTables()
}
