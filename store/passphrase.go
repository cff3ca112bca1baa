package store

import (
	"crypto/ed25519"
	"errors"
	"fmt"

	"watchbook/store/internal/vault"
)

// ErrLocked reports that the passphrase is needed, or that the one given is wrong.
var ErrLocked = errors.New("the station is locked")

var errWrongPassphrase = fmt.Errorf("%w, and that is not its passphrase", ErrLocked)

func (s *Store) unlock(passphrase string) error {
	keys, err := s.vault.Unlock(passphrase)
	switch {
	case errors.Is(err, vault.ErrPassphrase) && passphrase == "":
		return ErrLocked
	case errors.Is(err, vault.ErrPassphrase):
		return errWrongPassphrase
	case err != nil || len(keys.Signing) != ed25519.SeedSize:
		return &DamagedError{"its key file, station.key, is damaged"}
	}
	s.keys, s.key = keys, ed25519.NewKeyFromSeed(keys.Signing)
	return nil
}

// CheckPassphrase gives ErrLocked unless a passphrase opens a folder. It writes nothing, so the folder may be in use.
func CheckPassphrase(dir, passphrase string) error {
	v, err := vault.Read(dir)
	if err != nil {
		return err
	}
	return (&Store{vault: v}).unlock(passphrase)
}

// Protected reports whether the folder has a passphrase.
func (s *Store) Protected() bool {
	s.keying.Lock()
	defer s.keying.Unlock()
	return s.vault.Plain == nil
}

// SetPassphrase replaces the current passphrase with the next. An empty one is none.
func (s *Store) SetPassphrase(current, next string) error {
	return s.rekey(s.keys, current, next)
}

// Become gives the folder another station's key, and closes the store. All else stays as it is.
func (s *Store) Become(key ed25519.PrivateKey, passphrase string) error {
	keys := s.keys
	if keys.Signing = key.Seed(); !s.Protected() {
		passphrase = ""
	}
	return errors.Join(s.rekey(keys, passphrase, passphrase), s.Close())
}

func (s *Store) rekey(keys vault.Keys, current, next string) error {
	s.open.RLock()
	defer s.open.RUnlock()
	s.keying.Lock()
	defer s.keying.Unlock()
	switch {
	case s.db == nil:
		return ErrClosed
	case s.Locked():
		return ErrLocked
	}
	if _, err := s.vault.Unlock(current); err != nil {
		return errors.New("that is not the present passphrase, so it was not changed")
	}
	v, err := s.vault.With(keys, next)
	if err == nil {
		err = v.Save(s.dir)
	}
	if err == nil {
		s.vault = v
	}
	return err
}
