package store

import (
	"crypto/ed25519"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/gofrs/flock"
)

// folderFormat is the version of the data folder as a whole.
const folderFormat = 1

const (
	formatFile = "format"
	keyFile    = "station.key"
	lockFile   = "lock"
	journalDir = "journal"
)

// ErrInUse reports that another process has the folder open.
var ErrInUse = errors.New("another Watchbook is using this data folder")

// lockFolder takes a lock that the system drops when the process ends, however it ends.
func lockFolder(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockFile))
	switch held, err := lock.TryLock(); {
	case err != nil:
		return nil, err
	case !held:
		return nil, ErrInUse
	}
	return lock, nil
}

func checkFormat(dir string) error {
	path := filepath.Join(dir, formatFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return writeWhole(path, fmt.Appendf(nil, "%d\n", folderFormat))
	} else if err != nil {
		return err
	}
	format, err := strconv.Atoi(strings.TrimSpace(string(text)))
	switch {
	case err != nil:
		return fmt.Errorf("%s does not hold a format number: is this a Watchbook data folder?", path)
	case format > folderFormat:
		return ErrNewerFormat
	}
	return nil
}

// loadKey keeps the key outside Badger, so that a station outlives a damaged journal.
func loadKey(dir string) (ed25519.PrivateKey, error) {
	path := filepath.Join(dir, keyFile)
	seed, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		seed = make([]byte, ed25519.SeedSize)
		rand.Read(seed)
		err = writeWhole(path, seed)
	}
	if err != nil {
		return nil, err
	}
	if len(seed) != ed25519.SeedSize {
		return nil, fmt.Errorf("%s is damaged: restore it from a copy, or move it aside to go on as a new station", path)
	}
	return ed25519.NewKeyFromSeed(seed), nil
}

// writeWhole leaves either the whole file or none, whenever the power fails.
func writeWhole(path string, data []byte) error {
	part := path + ".part"
	f, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err := errors.Join(err, f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := os.Rename(part, path); err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = dir.Sync() // Windows cannot sync a folder
		return dir.Close()
	}
	return nil
}

func openBadger(dir string) (*badger.DB, error) {
	dir = filepath.Join(dir, journalDir)
	if err := dropEmptyLogs(dir); err != nil {
		return nil, err
	}
	// Badger's own sizes map gigabytes, which a tablet does not have.
	return badger.Open(badger.DefaultOptions(dir).
		WithSyncWrites(true).
		WithLogger(nil).
		WithMetricsEnabled(false).
		WithDetectConflicts(false).
		WithMemTableSize(8 << 20).
		WithNumMemtables(3).
		WithValueLogFileSize(16 << 20).
		WithValueThreshold(32 << 10).
		WithBlockCacheSize(8 << 20).
		WithCompression(options.Snappy).
		WithNumCompactors(2))
}

// dropEmptyLogs removes the files of no length that a crash can leave. They
// hold nothing, and Badger will not open beside them.
func dropEmptyLogs(dir string) error {
	files, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, file := range files {
		ext := filepath.Ext(file.Name())
		if info, err := file.Info(); err == nil && info.Size() == 0 && (ext == ".mem" || ext == ".vlog" || file.Name() == "DISCARD") {
			if err := os.Remove(filepath.Join(dir, file.Name())); err != nil {
				return err
			}
		}
	}
	return nil
}
