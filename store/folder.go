package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"watchbook/store/internal/disk"
	"watchbook/store/internal/vault"
)

// folderFormat is the version of the data folder as a whole.
const folderFormat = 1

const (
	formatFile = "format"
	lockFile   = "lock"
	journalDir = "journal"
)

// ErrInUse reports that another process has the folder open.
var ErrInUse = errors.New("another Watchbook is using this data folder")

// claimFolder takes a lock that the system drops when the process ends, however
// it ends. A folder of a newer format gets not even the lock's file.
func claimFolder(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	if files, err := os.ReadDir(dir); err == nil && len(files) == 0 {
		// Only an empty folder is surely ours to close. Some file systems have no modes.
		_ = os.Chmod(dir, 0o700)
		disk.SyncFolder(filepath.Join(dir, ".."))
	}
	if _, err := readFormat(dir); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o600))
	switch held, err := lock.TryLock(); {
	case err != nil:
		return nil, err
	case !held:
		return nil, ErrInUse
	}
	stated, err := readFormat(dir)
	if err == nil && !stated {
		err = disk.WriteWhole(filepath.Join(dir, formatFile), fmt.Appendf(nil, "%d\n", folderFormat))
	}
	if err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return lock, nil
}

// readFormat takes a file of nothing but zeros, as a power cut leaves, for none.
func readFormat(dir string) (stated bool, err error) {
	path := filepath.Join(dir, formatFile)
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	text := strings.Trim(string(data), " \r\n\x00")
	switch format, err := strconv.Atoi(text); {
	case text == "":
		return false, nil
	case err != nil:
		return false, fmt.Errorf("%s does not hold a format number: is this a Watchbook data folder?", path)
	case format > folderFormat:
		return false, ErrNewerFormat
	}
	return true, nil
}

// loadVault keeps the keys outside Badger, so that a station outlives a damaged journal.
func loadVault(dir string) (vault.Vault, error) {
	v, err := vault.Load(dir)
	switch {
	case errors.Is(err, vault.ErrNone) && !exists(filepath.Join(dir, journalDir)):
		return vault.Create(dir)
	case errors.Is(err, vault.ErrNone), errors.Is(err, vault.ErrDamaged):
		return v, &DamagedError{"its key file, station.key, and the spare are both missing or damaged"}
	}
	return v, err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
