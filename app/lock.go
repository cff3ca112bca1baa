package app

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fxamacker/cbor/v2"

	"watchbook/forms"
	"watchbook/store"
)

// ErrLocked is what Open gives without the right passphrase, and what a locked
// station gives for anything but a new report.
var ErrLocked = store.ErrLocked

// MinPassphrase is the length of the shortest passphrase, in characters.
const MinPassphrase = 8

// coverSettings are what a page needs, so the passphrase does not protect them.
var coverSettings = []forms.Key{"organisation", "call_back", "paper", "time_zone", "handling"}

// lockedGate lets through new reports, and nothing that the whole team acts on.
var lockedGate = store.Gate{
	Entry: func(e *store.Entry) bool {
		return e.Scope != teamScope || e.Kind == kindDefinition && len(e.Changes) == 0
	},
	Local: func(name string, value []byte) bool {
		d := readDraft(name, value)
		return d != nil && d.Scope != teamScope || value == nil && strings.HasPrefix(name, draftPrefix)
	},
}

// OpenLocked opens a data folder without its passphrase, at once. The Station
// shows nothing older, and knows only the built-in packs and the settings that
// head a page. New incidents and records can be typed, issued and printed to a
// file. They are durable, but once it is closed only Open can read them, which
// takes them in under the same ids, references and revision names.
//
// It has no team, contacts or routes: do not offer sync, sending, settings or backup.
func OpenLocked(dir string, options Options) (*Station, error) {
	st, err := store.OpenLocked(dir, lockedGate)
	if err != nil {
		return nil, err
	}
	var cover []store.Change
	if cborDecoding.Unmarshal(st.Note(store.Cover), &cover) == nil {
		if err := st.Lend(store.Content{Kind: kindChange, Subject: SettingsSheet().subject, Changes: cover}); err != nil {
			return nil, errors.Join(err, st.Close())
		}
	}
	return start(st, options)
}

// Locked reports a Station from OpenLocked. To unlock it, close it and call Open.
func (s *Station) Locked() bool { return s.store.Locked() }

// HasPassphrase reports whether Open needs one.
func (s *Station) HasPassphrase() bool { return s.store.Protected() }

// SetPassphrase sets, changes or, if next is empty, removes the passphrase.
// current is ignored if there is none. Nobody can recover one that is forgotten.
// It takes about a second.
func (s *Station) SetPassphrase(current, next string) error {
	if next != "" {
		if err := checkPassphrase(next); err != nil {
			return err
		}
	}
	if err := s.writeNotes(); err != nil {
		return err
	}
	defer s.status.raise()
	return s.store.SetPassphrase(current, next)
}

func checkPassphrase(passphrase string) error {
	if utf8.RuneCountInString(strings.TrimSpace(passphrase)) < MinPassphrase {
		return fmt.Errorf("a passphrase needs at least %d characters: four unrelated words are good", MinPassphrase)
	}
	return nil
}

func (s *Station) writeCover() error {
	sheet := s.settings.get().sheet
	if len(sheet.doc.Entries) == 0 {
		return nil // after damage, the last cover is better than none
	}
	var cover []store.Change
	for _, key := range coverSettings {
		if answer := sheet.Answers.First(key); answer.Text != "" {
			cover = append(cover, changeOf(key, answer))
		}
	}
	encoded, err := cbor.Marshal(cover)
	if err != nil {
		return err
	}
	return s.store.SetNote(store.Cover, encoded)
}

// unseal takes in what was written while the station was locked, and reports whether there
// was any. What it cannot take stays for the next time.
func (s *Station) unseal() bool {
	entries, kept, err := s.store.Unseal(lockedGate)
	incidents := map[store.Subject]bool{}
	for _, e := range entries {
		incidents[e.Scope] = true
	}
	if delete(incidents, teamScope); len(incidents) > 0 {
		s.notify(fmt.Sprintf("Taken in from when the station was locked: %s.", Count(len(incidents), "incident")))
	}
	for _, path := range kept {
		s.notify(fmt.Sprintf("Some of what was written while the station was locked is damaged. The rest was taken in, and the file is kept as %s.", path))
	}
	if err != nil {
		s.notify(fmt.Sprintf("What was written while the station was locked is safe, but could not be taken in yet: %v.", err))
	}
	return len(entries) > 0
}
