// Package engine opens Badger so that it is always encrypted, never deletes a
// file of a damaged store, and is never let run into a full disk, which kills
// a process that writes through memory maps.
package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/dgraph-io/badger/v4/pb"

	"watchbook/store/internal/disk"
)

// Damage says what is wrong with a store's files.
type Damage string

func (d Damage) Error() string { return string(d) }

func damagef(format string, args ...any) error { return Damage(fmt.Sprintf(format, args...)) }

const (
	// dataKeyID is the only key in Badger's registry, which is never rotated.
	dataKeyID = 1
	// mergeAt is how many small tables, one from each run, are merged on closing. A
	// command ends before Badger's own merging starts, and at 15 it would wait for that.
	mergeAt = 6
)

// DB is an open Badger.
type DB struct {
	*badger.DB
	dir string
	key *pb.DataKey
	// size is about how many bytes Badger holds, and so may need to write again.
	size atomic.Int64
}

// Badger's own sizes map gigabytes, which a tablet does not have.
func settings(dir string, key []byte) badger.Options {
	o := badger.DefaultOptions(dir).
		WithSyncWrites(true).
		WithLogger(nil).
		WithMetricsEnabled(false).
		WithDetectConflicts(false).
		WithBypassLockGuard(true).
		WithMemTableSize(8 << 20).
		WithNumMemtables(3).
		WithValueLogFileSize(16 << 20).
		WithValueThreshold(32 << 10).
		WithVerifyValueChecksum(true).
		WithChecksumVerificationMode(options.OnBlockRead).
		WithBlockCacheSize(8 << 20).
		WithIndexCacheSize(32 << 20).
		WithCompression(options.Snappy).
		WithNumCompactors(2).
		WithEncryptionKey(key).
		WithEncryptionKeyRotationDuration(math.MaxInt64)
	if strconv.IntSize == 32 {
		// Here the allocator that builds a table (ristretto's, to v2.4.2 at least) goes back to
		// the start of its first buffer when that is full, and silently corrupts the table.
		// These sizes make that buffer 32 MiB, for at most 9.2 MiB of data, and each byte
		// then takes at most 3 of it: 2 in a block that is half empty, and 1 to encrypt.
		o = o.WithCompression(options.None).WithBlockSize(64 << 10).WithBaseTableSize(8<<20 + 1)
		o.TableSizeMultiplier = 1
	}
	return o
}

// InMemory opens a store that has no files.
func InMemory() (*DB, error) {
	db, err := badger.Open(settings("", nil).WithInMemory(true))
	return &DB{DB: db}, err
}

// Open opens the store in a folder that the caller has locked, or makes it.
// Damage is reported as a Damage.
func Open(dir string, key []byte) (_ *DB, err error) {
	db := &DB{dir: dir}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	found, err := survey(dir)
	if err != nil {
		return nil, err
	}
	db.size.Store(found.size)
	if !db.MayClose() {
		return nil, ErrDiskFull
	}
	if db.key, err = dataKey(dir, key, len(found.tables) == 0 && found.size == 0); err != nil {
		return nil, err
	}
	fresh, err := db.inspect(found)
	if err != nil {
		return nil, err
	}
	for _, name := range found.husks {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	if db.DB, err = badger.Open(settings(dir, key).WithCompactL0OnClose(fresh >= mergeAt)); err != nil {
		return nil, blame(err, "its files cannot be opened")
	}
	if found.size == 0 {
		disk.SyncFolder(filepath.Dir(dir))
	}
	db.makePrivate()
	return db, nil
}

// Close moves the log into a table, so ask MayClose first.
func (db *DB) Close() error {
	err := db.DB.Close()
	if db.dir != "" {
		db.makePrivate()
	}
	return err
}

// makePrivate follows Badger, which leaves modes to the umask. The folder guards its files meanwhile.
func (db *DB) makePrivate() {
	files, _ := os.ReadDir(db.dir) // some file systems have no modes
	for _, file := range files {
		if info, err := file.Info(); err == nil && info.Mode().IsRegular() && info.Mode().Perm()&0o077 != 0 {
			_ = os.Chmod(filepath.Join(db.dir, file.Name()), 0o600)
		}
	}
}

// dataKey makes the key here, since Badger makes one only if the clock is well
// past 1970, and without one it writes in the clear.
func dataKey(dir string, key []byte, mayMake bool) (*pb.DataKey, error) {
	registry, err := badger.OpenKeyRegistry(badger.KeyRegistryOptions{Dir: dir, ReadOnly: !mayMake, EncryptionKey: key, EncryptionKeyRotationDuration: math.MinInt64})
	if err != nil {
		return nil, blame(err, "its file KEYREGISTRY is damaged, or belongs to another station's key")
	}
	defer registry.Close()
	if made, err := registry.DataKey(dataKeyID); err == nil {
		return made, nil
	}
	if !mayMake {
		return nil, Damage("its file KEYREGISTRY is missing or cut short")
	}
	return registry.LatestDataKey()
}

// blame tells damage from trouble with the machine. Badger passes on only the text of an error.
func blame(err error, what string) error {
	for _, trouble := range []error{syscall.EACCES, syscall.EPERM, syscall.EROFS, syscall.ENOSPC, syscall.ENOMEM, syscall.EMFILE, syscall.ENFILE} {
		if errors.Is(err, fs.ErrPermission) || strings.Contains(err.Error(), trouble.Error()) {
			return err
		}
	}
	cause, _, _ := strings.Cut(err.Error(), "\n")
	return damagef("%s (%s)", what, cause)
}
