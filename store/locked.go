package store

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"filippo.io/age"
	"github.com/fxamacker/cbor/v2"

	"watchbook/store/internal/engine"
	"watchbook/store/internal/sealed"
	"watchbook/store/internal/vault"
)

const (
	sealedDir = "sealed"
	sealedExt = ".log"
)

// Gate says what may be written without the passphrase. Anyone who has the
// folder can seal anything, so the same gate is asked again on unlocking.
type Gate struct {
	Entry func(*Entry) bool
	// Local picks the local values to seal. The others last until Close.
	Local func(name string, value []byte) bool
}

// sealedBatch is one commit of a locked store.
type sealedBatch struct {
	Entries [][]byte          `cbor:"1,keyasint,omitempty"`
	Local   map[string][]byte `cbor:"2,keyasint,omitempty"`
}

// OpenLocked opens a data folder without its passphrase, as an empty store.
// What is committed is durable, and only Unseal can read it after Close. The
// entries have their lasting ids, but are not signed until then.
func OpenLocked(dir string, gate Gate) (*Store, error) {
	return open(dir, func(s *Store) error {
		to, err := age.ParseX25519Recipient(s.vault.Sealing)
		if err != nil {
			return err
		}
		// Its signatures are worth nothing, and it can prove nothing to a peer.
		s.key = ed25519.NewKeyFromSeed(vault.NewKey())
		s.head.order = readTally(dir).order
		s.gate, s.sealed = gate, sealed.New(filepath.Join(dir, sealedDir), sealedExt, to)
		_ = os.Mkdir(s.Dir(), 0o700) // the first commit says why, if it cannot be made
		s.db, err = engine.InMemory()
		return err
	})
}

// Locked reports a store from OpenLocked.
func (s *Store) Locked() bool { return s.sealed != nil }

// Lend gives a locked store an entry that is not kept.
func (s *Store) Lend(content Content) error {
	if !s.Locked() {
		return errors.New("only a locked store can be lent an entry")
	}
	e, err := s.Sign(content)
	if err == nil {
		_, err = s.commit(Batch{Entries: []*Entry{e}}, func(Batch) error { return nil })
	}
	return err
}

// prepare comes just before a batch is written to Badger, and can refuse it.
func (s *Store) prepare(batch Batch) error {
	if !s.Locked() {
		return s.db.Reserve(batch.size())
	}
	frame := sealedBatch{Local: maps.Clone(batch.Local)}
	maps.DeleteFunc(frame.Local, func(name string, value []byte) bool { return !s.gate.Local(name, value) })
	for _, e := range batch.Entries {
		if e.Station != s.station || !s.gate.Entry(e) {
			return fmt.Errorf("%w, and can only take a new report: unlock it first", ErrLocked)
		}
		frame.Entries = append(frame.Entries, e.signed)
	}
	if len(frame.Entries)+len(frame.Local) == 0 {
		return nil
	}
	encoded, err := encoding.Marshal(frame)
	if err != nil {
		return err
	}
	return s.sealed.Append(encoded)
}

// Unseal signs and takes in what was committed while the station was locked.
// It returns the new entries, and names the files that were kept because some of each could not be taken.
func (s *Store) Unseal(gate Gate) (added []*Entry, kept []string, err error) {
	folder := filepath.Join(s.dir, sealedDir)
	files, _ := os.ReadDir(folder) // there is none until something is sealed
	for _, file := range files {
		path := filepath.Join(folder, file.Name())
		if filepath.Ext(path) != sealedExt {
			continue
		}
		batch, whole, err := s.readSealed(path, gate)
		if err == nil {
			_, err = s.Add(batch.Entries)
		}
		if err == nil {
			err = s.Commit(Batch{Local: batch.Local})
		}
		switch {
		case err != nil:
		case whole:
			err = os.Remove(path)
		default:
			kept = append(kept, path+".damaged")
			err = os.Rename(path, path+".damaged")
		}
		if err != nil {
			return added, kept, err
		}
		added = append(added, batch.Entries...)
	}
	return added, kept, nil
}

func (s *Store) readSealed(path string, gate Gate) (all Batch, whole bool, err error) {
	identity, err := age.ParseX25519Identity(s.keys.Unsealing)
	if err != nil {
		return all, false, err
	}
	all.Local = map[string][]byte{}
	refused := false
	whole, err = sealed.Read(path, identity, func(frame []byte) {
		var batch sealedBatch
		refused = cbor.Unmarshal(frame, &batch) != nil || refused
		for _, data := range batch.Entries {
			e, err := decodeEntry(data)
			if err != nil || e.Station != s.station || !gate.Entry(e) {
				refused = true
				continue
			}
			e.signed = slices.Concat(data[:len(data)-ed25519.SignatureSize], ed25519.Sign(s.key, signable(e.ID)))
			all.Entries = append(all.Entries, e)
		}
		maps.Copy(all.Local, batch.Local)
	})
	maps.DeleteFunc(all.Local, func(name string, value []byte) bool { return value == nil || !gate.Local(name, value) })
	return all, whole && !refused, err
}
