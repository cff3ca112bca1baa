// Package disk has the few file operations that must survive a power cut.
package disk

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
	"slices"
)

// WriteWhole leaves either the whole file or the one before it, whenever the power fails.
func WriteWhole(path string, data []byte) error {
	part := path + ".part"
	f, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(part, path)
	}
	if err != nil {
		_ = os.Remove(part)
		return err
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// SyncFolder makes a folder's list of files durable, where the system can: Windows cannot.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

const sumSize = 8

// Summed ends data with a checksum.
func Summed(data []byte) []byte {
	sum := sha256.Sum256(data)
	return slices.Concat(data, sum[:sumSize])
}

// Checked gives back what Summed was given, or nil if it has been damaged.
func Checked(summed []byte) []byte {
	data := summed[:max(len(summed)-sumSize, 0)]
	if !bytes.Equal(Summed(data), summed) {
		return nil
	}
	return data
}
