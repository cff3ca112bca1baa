package engine

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/dgraph-io/badger/v4/pb"
	"github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/badger/v4/y"
	"google.golang.org/protobuf/proto"

	"watchbook/store/internal/disk"
)

// Salvage shows all that can still be read in a damaged store. It changes
// nothing there, and works on a mended copy in scratch, which it removes.
func Salvage(dir, scratch string, key []byte, read func(*badger.Txn) error) error {
	found, err := survey(dir)
	if err != nil {
		return err
	}
	data, err := dataKey(dir, key, false)
	if err != nil {
		return err
	}
	if free, known := disk.Free(dir); known && free < 3*found.size+largestMerge {
		return ErrDiskFull
	}
	defer os.RemoveAll(scratch)
	// One bad log stops Badger from opening, so they are left out by kinds until it does.
	for _, logs := range [][]string{{".mem", ".vlog"}, {".vlog"}, {".mem"}, nil} {
		if err := errors.Join(os.RemoveAll(scratch), os.Mkdir(scratch, 0o700), copyMended(dir, scratch, data, logs)); err != nil {
			return err
		}
		var db *badger.DB
		if db, err = badger.Open(settings(scratch, key).WithNumCompactors(0).WithNumLevelZeroTablesStall(math.MaxInt32)); err == nil {
			return errors.Join(db.View(read), db.Close())
		}
	}
	return blame(err, "its files cannot be opened")
}

// copyMended puts every table at the first level, where they may overlap, so the old manifest is not needed.
func copyMended(dir, scratch string, key *pb.DataKey, logs []string) error {
	var tables pb.ManifestChangeSet
	err := filepath.WalkDir(dir, func(path string, file os.DirEntry, err error) error {
		name, ext := filepath.Base(path), filepath.Ext(path)
		if err != nil || ext != ".sst" && name != badger.KeyRegistryFileName && !slices.Contains(logs, ext) {
			return err
		}
		data, _ := os.ReadFile(path) // of a file on a failing disk, take what was read
		if id := uint64(len(tables.Changes) + 1); ext == ".sst" {
			var compression options.CompressionType
			name = table.IDToFilename(id)
			if data, compression = soundBlocks(data, key); len(data) > 0 {
				tables.Changes = append(tables.Changes, &pb.ManifestChange{Id: id, Op: pb.ManifestChange_CREATE, KeyId: dataKeyID, Compression: uint32(compression)})
			}
		}
		if len(data) == 0 {
			return nil
		}
		return os.WriteFile(filepath.Join(scratch, name), data, 0o600)
	})
	if err != nil {
		return err
	}
	changes, err := proto.Marshal(&tables)
	if err != nil {
		return err
	}
	manifest := binary.BigEndian.AppendUint32([]byte("Bdgr\x00\x00\x00\x08"), uint32(len(changes)))
	manifest = binary.BigEndian.AppendUint32(manifest, crc32.Checksum(changes, y.CastagnoliCrcTable))
	return os.WriteFile(filepath.Join(scratch, badger.ManifestFilename), append(manifest, changes...), 0o600)
}

// soundBlocks is a table without its damaged blocks, or empty if its index is lost.
func soundBlocks(data []byte, key *pb.DataKey) (sound []byte, compression options.CompressionType) {
	_ = withTable(data, key, func(t *table.Table) error { // what cannot be read is left out
		if unpanicked(t.VerifyChecksum) == nil {
			sound, compression = data, t.CompressionType()
			return nil
		}
		o := tableSettings(key)
		o.TableSize = max(o.TableSize, 2*uint64(t.UncompressedSize())) // for the allocator: see settings
		mended := table.NewTableBuilder(o)
		defer mended.Close()
		var last []byte
		for _, start := range t.KeySplits(math.MaxInt32, nil) {
			if last != nil && y.CompareKeys([]byte(start), last) <= 0 {
				continue
			}
			_ = unpanicked(func() error {
				it := t.NewIterator(table.NOCACHE)
				for it.Seek([]byte(start)); it.Valid(); it.Next() {
					last = bytes.Clone(it.Key())
					mended.Add(last, it.Value(), 0)
				}
				return it.Close()
			})
		}
		sound, compression = mended.Finish(), o.Compression
		return nil
	})
	return sound, compression
}
