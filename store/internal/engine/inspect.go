package engine

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/fb"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/dgraph-io/badger/v4/pb"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/ristretto/v2"
)

const (
	// checkedFile lists the tables that were read through and found sound. They never change.
	checkedFile = "CHECKED"
	// straysFolder holds tables that the manifest does not list, which Badger would delete.
	straysFolder = "strays"
	discardSize  = 1 << 20
)

// files is what a store's folder holds.
type files struct {
	tables map[uint64]fs.FileInfo
	// husks were made but never filled before a crash. Badger will not open beside them.
	husks []string
	size  int64
}

func survey(dir string) (files, error) {
	found := files{tables: map[uint64]fs.FileInfo{}}
	list, err := os.ReadDir(dir)
	if err != nil {
		return found, err
	}
	for _, file := range list {
		info, err := file.Info()
		if err != nil {
			return found, err
		}
		name, ext := file.Name(), filepath.Ext(file.Name())
		switch id, isTable := table.ParseFileID(name); {
		case isTable:
			found.tables[id] = info
			found.size += info.Size()
		case info.Size() == 0 && (ext == ".mem" || ext == ".vlog"), name == "DISCARD" && info.Size() < discardSize:
			found.husks = append(found.husks, name)
		case ext == ".mem":
			found.size += filled(filepath.Join(dir, name))
		}
	}
	return found, nil
}

// filled is about how much of a log has been written. The rest is a hole, which reads as zeros.
func filled(path string) (size int64) {
	f, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer f.Close()
	for sample := make([]byte, 64); ; size += 128 << 10 {
		if _, err := f.ReadAt(sample, size); err != nil || bytes.Count(sample, []byte{0}) == len(sample) {
			return size
		}
	}
}

// inspect comes before Badger, which panics on a cut table, passes over one with
// a bad block, and deletes all that a cut manifest no longer lists. It counts the tables not yet merged.
func (db *DB) inspect(found files) (fresh int, err error) {
	manifest, err := readManifest(db.dir)
	switch {
	case errors.Is(err, fs.ErrNotExist) && len(found.tables) == 0:
		return 0, nil
	case errors.Is(err, fs.ErrNotExist):
		return 0, Damage("its file MANIFEST is missing")
	case err != nil:
		return 0, blame(err, "its file MANIFEST is damaged")
	}
	path := filepath.Join(db.dir, checkedFile)
	before, _ := os.ReadFile(path) // without it, every table is read
	var checked strings.Builder
	for _, id := range slices.Sorted(maps.Keys(manifest.Tables)) {
		info := found.tables[id]
		if info == nil {
			return 0, damagef("its file %s is missing", table.IDToFilename(id))
		}
		line := fmt.Sprintln(info.Name(), info.Size(), info.ModTime().UnixNano())
		if !bytes.Contains(before, []byte(line)) {
			if err := checkTable(db.dir, id, db.key); err != nil {
				return 0, err
			}
		}
		checked.WriteString(line)
		if delete(found.tables, id); manifest.Tables[id].Level == 0 {
			fresh++
		}
	}
	if checked.String() != string(before) {
		_ = os.WriteFile(path, []byte(checked.String()), 0o600) // it only saves time
	}
	return fresh, db.keepStrays(found.tables)
}

func readManifest(dir string) (badger.Manifest, error) {
	f, err := os.Open(filepath.Join(dir, badger.ManifestFilename))
	if err != nil {
		return badger.Manifest{}, err
	}
	defer f.Close()
	manifest, _, err := badger.ReplayManifestFile(f, 0, settings(dir, nil))
	return manifest, err
}

func (db *DB) keepStrays(tables map[uint64]fs.FileInfo) error {
	for _, info := range tables {
		folder := filepath.Join(db.dir, straysFolder)
		if err := os.MkdirAll(folder, 0o700); err != nil {
			return err
		}
		// Badger may use the number again.
		kept := filepath.Join(folder, fmt.Sprintf("%d-%s", info.ModTime().UnixNano(), info.Name()))
		if err := os.Rename(filepath.Join(db.dir, info.Name()), kept); err != nil {
			return err
		}
	}
	return nil
}

// HasStrays reports tables that the manifest did not list. A crash while merging leaves such copies.
func (db *DB) HasStrays() bool {
	_, err := os.Stat(filepath.Join(db.dir, straysFolder))
	return err == nil
}

// DropStrays is for a caller who has found that nothing is missing.
func (db *DB) DropStrays() error { return os.RemoveAll(filepath.Join(db.dir, straysFolder)) }

// CheckTables reads every table through, and lists those that are damaged.
func (db *DB) CheckTables() (faults []string) {
	if db.dir == "" {
		return nil
	}
	for _, info := range db.Tables() {
		err := checkTable(db.dir, info.ID, db.key)
		// Merging may have done away with it meanwhile.
		if err != nil && slices.ContainsFunc(db.Tables(), func(t badger.TableInfo) bool { return t.ID == info.ID }) {
			faults = append(faults, "the journal is damaged: "+err.Error())
			_ = os.Remove(filepath.Join(db.dir, checkedFile)) // so that the next Open finds it too, before a merge drops the rest
		}
	}
	return faults
}

func checkTable(dir string, id uint64, key *pb.DataKey) error {
	data, err := os.ReadFile(table.NewFilename(id, dir))
	if err != nil {
		return blame(err, fmt.Sprintf("its file %s cannot be read", table.IDToFilename(id)))
	}
	if withTable(data, key, (*table.Table).VerifyChecksum) != nil {
		return damagef("its file %s is cut short or altered", table.IDToFilename(id))
	}
	return nil
}

func tableSettings(key *pb.DataKey) table.Options {
	o := settings("", nil)
	return table.Options{
		TableSize: uint64(o.BaseTableSize), BlockSize: o.BlockSize, BloomFalsePositive: o.BloomFalsePositive,
		Compression: o.Compression, ChkMode: options.OnBlockRead, DataKey: key,
	}
}

func withTable(data []byte, key *pb.DataKey, use func(*table.Table) error) (err error) {
	o := tableSettings(key)
	o.IndexCache, err = ristretto.NewCache(&ristretto.Config[uint64, *fb.TableIndex]{NumCounters: 8, MaxCost: 1 << 30, BufferItems: 64})
	if err != nil {
		return err
	}
	defer o.IndexCache.Close()
	// A table is compressed or not by the machine that wrote it, and opens only as what it is.
	var t *table.Table
	for _, o.Compression = range []options.CompressionType{options.None, options.Snappy} {
		if err = unpanicked(func() (err error) { t, err = table.OpenInMemoryTable(data, 1, &o); return err }); err == nil {
			o.IndexCache.Wait() // or the index is decrypted again for each block
			return unpanicked(func() error { return use(t) })
		}
	}
	return err
}

// unpanicked runs code of Badger's that trusts the lengths in a file.
func unpanicked(run func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("it does not hold what it says")
		}
	}()
	return run()
}
