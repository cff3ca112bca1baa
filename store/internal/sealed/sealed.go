// Package sealed is a log that is written with a public key and read with the
// private one. Its first frame is an age file that holds the key of the others.
package sealed

import (
	"bytes"
	"crypto/cipher"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"filippo.io/age"

	"watchbook/store/internal/disk"
	"watchbook/store/internal/engine"
	"watchbook/store/internal/vault"
)

// headerSize is a frame's length, and the checksum of that.
const headerSize = 8

// Log is one run's file, made at the first Append. It is not safe for concurrent use.
type Log struct {
	folder, ext string
	to          age.Recipient

	file   *os.File
	cipher cipher.AEAD
	end    int64
}

// New prepares a log in a folder.
func New(folder, ext string, to age.Recipient) *Log { return &Log{folder: folder, ext: ext, to: to} }

// Append writes a frame durably. After an error the log is as it was.
func (l *Log) Append(data []byte) (err error) {
	if l.end == 0 {
		err = l.begin()
	}
	if err == nil {
		err = l.write(l.cipher.Seal(nil, nil, data, place(l.end)))
	}
	if errors.Is(err, syscall.ENOSPC) {
		return engine.ErrDiskFull
	}
	return err
}

// place ties a frame to its offset.
func place(offset int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(offset)) }

func (l *Log) begin() (err error) {
	if l.file == nil {
		if err := os.MkdirAll(l.folder, 0o700); err != nil {
			return err
		}
		if l.file, err = os.CreateTemp(l.folder, "*"+l.ext); err != nil {
			return err
		}
		disk.SyncFolder(l.folder)
		disk.SyncFolder(filepath.Dir(l.folder))
	}
	key := vault.NewKey()
	if l.cipher, err = vault.NewCipher(key); err != nil {
		return err
	}
	wrapped, err := vault.Wrap(key, l.to)
	if err != nil {
		return err
	}
	return l.write(wrapped)
}

func (l *Log) write(body []byte) error {
	length := binary.BigEndian.AppendUint32(nil, uint32(len(body)))
	frame := slices.Concat(binary.BigEndian.AppendUint32(length, crc32.ChecksumIEEE(length)), body)
	_, err := l.file.WriteAt(frame, l.end)
	if err == nil {
		err = l.file.Sync()
	}
	if err != nil {
		return errors.Join(err, l.file.Truncate(l.end))
	}
	l.end += int64(len(frame))
	return nil
}

// Close forgets the key.
func (l *Log) Close() error {
	if l.cipher = nil; l.file == nil {
		return nil
	}
	return l.file.Close()
}

// Read visits each sound frame, and reports whether all were. A last frame that
// a crash cut short was never acknowledged, and is no damage.
func Read(path string, with age.Identity, visit func(frame []byte)) (whole bool, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return false, err
	}
	var aead cipher.AEAD
	whole = true
	for offset := 0; len(data)-offset >= headerSize; {
		rest := data[offset:]
		length := int64(binary.BigEndian.Uint32(rest))
		if crc32.ChecksumIEEE(rest[:4]) != binary.BigEndian.Uint32(rest[4:]) {
			if whole && bytes.Count(rest, []byte{0}) == len(rest) {
				break
			}
			whole = false
			offset++
			continue
		}
		if length > int64(len(rest)-headerSize) {
			break
		}
		body := rest[headerSize : headerSize+length]
		if aead == nil {
			key, _ := vault.Unwrap(body, with) // with no key, there is no cipher
			if aead, _ = vault.NewCipher(key); aead == nil {
				return false, nil
			}
		} else if frame, err := aead.Open(nil, nil, body, place(int64(offset))); err == nil {
			visit(frame)
		} else {
			whole = false
		}
		offset += headerSize + len(body)
	}
	return whole, nil
}
