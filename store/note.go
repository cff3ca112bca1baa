package store

import (
	"bytes"
	"crypto/cipher"
	"os"
	"path/filepath"

	"watchbook/store/internal/disk"
	"watchbook/store/internal/vault"
)

// Note names a small file beside the journal, for when the journal cannot be read.
type Note string

const (
	// Cover can be read while the station is locked, and so by anyone who has the folder.
	Cover Note = "cover"
	// Lifeline is under the journal's key, and stays when a damaged journal is set aside.
	Lifeline Note = "lifeline"
)

func (s *Store) noteCipher(name Note) (cipher.AEAD, error) {
	if name != Cover {
		return vault.NewCipher(s.keys.Journal)
	}
	s.keying.Lock()
	defer s.keying.Unlock()
	return vault.NewCipher(s.vault.Cover)
}

// Note reads a note, or gives nil if it is missing, damaged or locked away.
func (s *Store) Note(name Note) []byte {
	aead, err := s.noteCipher(name)
	if err != nil {
		return nil
	}
	sealed, _ := os.ReadFile(filepath.Join(s.dir, string(name)))
	data, _ := aead.Open(nil, nil, sealed, []byte(name))
	return data
}

// SetNote writes a note durably, if it has changed.
func (s *Store) SetNote(name Note, data []byte) error {
	s.open.RLock()
	defer s.open.RUnlock()
	switch {
	case s.db == nil:
		return ErrClosed
	case s.Locked():
		return ErrLocked
	case bytes.Equal(s.Note(name), data):
		return nil
	}
	aead, err := s.noteCipher(name)
	if err != nil {
		return err
	}
	s.keying.Lock()
	defer s.keying.Unlock()
	return disk.WriteWhole(filepath.Join(s.dir, string(name)), aead.Seal(nil, nil, data, []byte(name)))
}
