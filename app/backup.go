package app

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

const (
	// formerPrefix holds an id that the folder had before RestoreStation, until its entries stand in the team.
	formerPrefix      = "restore/former/"
	outboxRoutePrefix = "outbox/route/"
)

// ErrBackupPassphrase reports a backup that the passphrase does not open.
var ErrBackupPassphrase = store.ErrBackupPassphrase

// ErrOtherStation is what Restore gives on a station that has no team, such as a
// wiped machine, for a backup of another. Close the Station and call RestoreStation.
var ErrOtherStation = errors.New("the backup is of another station, whose place this one would have to take")

// backupExtra is what a backup holds beside the journal and the station's key.
type backupExtra struct {
	Lifeline      []byte `cbor:"1,keyasint"`
	Administrator bool   `cbor:"2,keyasint,omitempty"`
	// Routes has only their names. Their settings can hold secrets, and stay on the station.
	Routes []string `cbor:"3,keyasint,omitempty"`
}

// Backup writes the whole journal and this station's key as one file, encrypted
// to a passphrase of its own, and counts the entries. Work goes on meanwhile.
// Routes and their passwords are left out. After an error, discard what was written.
func (s *Station) Backup(w io.Writer, passphrase string) (entries int, err error) {
	if err := checkPassphrase(passphrase); err != nil {
		return 0, err
	}
	if err := s.Flush(); err != nil {
		s.notify("The backup lacks the text that could not be saved.") // a failing disk is when a backup matters most
	}
	return s.writeBackup(w, passphrase)
}

func (s *Station) writeBackup(w io.Writer, passphrase string) (entries int, err error) {
	extra, err := s.backupExtra()
	if err == nil {
		entries, err = s.store.WriteBackup(w, passphrase, s.options.Now(), extra)
	}
	if err != nil {
		return 0, fmt.Errorf("no backup was made: %w", err)
	}
	return entries, nil
}

func (s *Station) backupExtra() (_ []byte, err error) {
	var extra backupExtra
	if extra.Lifeline, err = s.node.Lifeline(); err != nil {
		return nil, err
	}
	for _, member := range s.node.Team() {
		extra.Administrator = extra.Administrator || member.Self && member.Administrator
	}
	routes, err := s.store.Locals(outboxRoutePrefix)
	if err != nil {
		return nil, err
	}
	for name := range routes {
		extra.Routes = append(extra.Routes, name[len(outboxRoutePrefix):])
	}
	slices.Sort(extra.Routes)
	return cbor.Marshal(extra)
}

// Restored is what came of a restore. It holds even if there is an error.
type Restored struct {
	// Station is the short id of the station that made the backup, and Made is by its clock.
	Station string    `json:"station"`
	Made    time.Time `json:"made"`
	// Entries counts those in the backup, Added those that were new here, and Refused those signed outside the team.
	Entries int `json:"entries"`
	Added   int `json:"added"`
	Refused int `json:"refused"`
	// Routes names those that this station had and has not now. They must be set up again.
	Routes []string `json:"routes,omitempty"`
}

// Restore merges a backup of this station, or of another in its team. It only
// adds: newer work stays, and restoring twice changes nothing.
func (s *Station) Restore(r io.Reader, passphrase string) (Restored, error) {
	if s.Locked() {
		return Restored{}, ErrLocked
	}
	b, extra, err := readBackup(r, passphrase)
	if err != nil {
		return Restored{}, err
	}
	return s.restore(b, extra)
}

// RestoreStation is Restore for a closed folder. Where Restore would give
// ErrOtherStation, the folder becomes the station that made the backup, with its
// key and its place in its team, so that station should no longer be in use.
// The folder keeps its own passphrase and records.
func RestoreStation(dir string, options Options, r io.Reader, passphrase string) (Restored, error) {
	b, extra, err := readBackup(r, passphrase)
	if err != nil {
		return Restored{}, err
	}
	for {
		s, err := Open(dir, options)
		if err != nil {
			return Restored{}, err
		}
		result, err := s.restore(b, extra)
		if !errors.Is(err, ErrOtherStation) {
			return result, errors.Join(err, s.Close())
		}
		if err := s.become(b, options.Passphrase); err != nil {
			return result, fmt.Errorf("nothing was restored: %w", err)
		}
	}
}

func readBackup(r io.Reader, passphrase string) (b *store.Backup, extra backupExtra, err error) {
	if b, err = store.ReadBackup(r, passphrase); err == nil {
		err = cborDecoding.Unmarshal(b.Extra, &extra)
	}
	if err != nil {
		return nil, extra, fmt.Errorf("nothing was restored: %w", err)
	}
	return b, extra, nil
}

// become closes the station.
func (s *Station) become(b *store.Backup, passphrase string) error {
	err := s.stop()
	if former := s.store.Station(); err == nil && s.store.Last() > 0 {
		err = s.store.SetLocal(formerPrefix+former.String(), former[:])
	}
	if err != nil {
		return errors.Join(err, s.store.Close())
	}
	return s.store.Become(b.Key(), passphrase)
}

func (s *Station) restore(b *store.Backup, extra backupExtra) (result Restored, err error) {
	result = Restored{Station: b.Station().Short(), Made: b.Made.In(s.Now().Location()), Entries: b.Entries}
	own := b.Station() == s.store.Station()
	if own {
		err = s.node.Rejoin(extra.Lifeline)
	} else {
		err = s.mayRestore(b, extra)
	}
	if err != nil {
		return result, err
	}
	var strangers []*store.Entry
	err = b.Read(func(entries []*store.Entry) (err error) {
		strangers, err = s.addFromTeam(append(strangers, entries...), &result.Added)
		return err
	})
	result.Refused = len(strangers)
	if own {
		result.Routes = slices.DeleteFunc(extra.Routes, func(name string) bool {
			saved, _ := s.store.Local(outboxRoutePrefix + name) // one that cannot be read needs setting up too
			return saved != nil
		})
		err = errors.Join(err, s.adoptFormer())
	}
	if err = errors.Join(err, s.refreshSettings()); err != nil {
		return result, fmt.Errorf("the restore did not finish, and what was read is saved: %w", err)
	}
	return result, nil
}

// mayRestore keeps one team's records from being poured into another.
func (s *Station) mayRestore(b *store.Backup, extra backupExtra) error {
	team := s.node.Team()
	for _, member := range team {
		if member.ID == b.Station() {
			return nil
		}
	}
	switch {
	case len(team) > 1:
		return fmt.Errorf("nothing was restored: the backup is of station %s, which is not in this team. Sync first if it has just joined, or restore it into a new data folder", b.Station().Short())
	case s.store.Last() > 0 && !extra.Administrator:
		return errors.New("nothing was restored: this station has records of its own, which only an administrator can bring into the team. Join the team first, and then restore")
	}
	return ErrOtherStation
}

// addFromTeam stores the entries that stations of the team signed, and returns the others, whose admissions may be still to come.
func (s *Station) addFromTeam(entries []*store.Entry, added *int) (strangers []*store.Entry, err error) {
	for {
		team := s.signers()
		var known []*store.Entry
		entries = slices.DeleteFunc(entries, func(e *store.Entry) bool {
			if team[e.Station] {
				known = append(known, e)
			}
			return team[e.Station]
		})
		n, err := s.store.Add(known)
		if *added += n; err != nil || n == 0 {
			return entries, err
		}
	}
}

func (s *Station) signers() map[store.StationID]bool {
	team := map[store.StationID]bool{s.store.Station(): true}
	for _, member := range s.node.Team() {
		team[member.ID] = true
	}
	return team
}

func (s *Station) adoptFormer() error {
	formers, err := s.store.Locals(formerPrefix)
	for name, id := range formers {
		// It is this station itself if a crash came before the key changed.
		if len(id) == len(store.StationID{}) && store.StationID(id) != s.store.Station() {
			if err := s.node.Adopt(store.StationID(id)); err != nil {
				return err
			}
		}
		err = errors.Join(err, s.store.SetLocal(name, nil))
	}
	return err
}

func (s *Station) restorePerson(encoded []byte) error {
	var p Person
	if json.Unmarshal(encoded, &p) != nil {
		return nil
	}
	return s.SetPerson(p)
}
