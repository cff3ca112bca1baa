package app

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"watchbook/store"
)

// DamagedError is what Open gives for a journal that it cannot trust. Nothing
// has been deleted. Offer SetAside, so that a new report can start at once.
type DamagedError = store.DamagedError

// SetAside moves a closed folder's journal out of the way, and says where to.
// The next Open starts with no records, as the same station in the same team.
// Salvage, sync and Restore then refill it, in any order. If the keys themselves
// are damaged it starts as a new station, which only Restore or Join can refill.
func SetAside(dir string) (kept string, err error) {
	if kept, err = store.SetAside(dir); err != nil {
		return "", fmt.Errorf("the journal could not be set aside, and nothing was deleted: %w", err)
	}
	return kept, nil
}

// Salvaged is what Salvage found.
type Salvaged struct {
	// Added counts the entries that were new here.
	Added int `json:"added"`
	// Unreadable counts those that the damage took, as far as is known. Another station or a backup may have them.
	Unreadable int `json:"unreadable"`
}

// Salvage takes in all that can be read in a journal that SetAside kept, and
// leaves that journal as it is. It takes some seconds for 100,000 records, and
// the station can be used meanwhile.
func (s *Station) Salvage(kept string) (Salvaged, error) {
	// The journal's own key vouches for its signers, whose admissions the damage may have taken.
	var result Salvaged
	found, err := s.store.Salvage(kept, func(entries []*store.Entry) error {
		added, err := s.store.Add(entries)
		result.Added += added
		return err
	})
	result.Unreadable = max(found.Held-found.Read, 0)
	if err == nil {
		err = s.takeLocals(found.Local)
	}
	if err != nil {
		return result, fmt.Errorf("the journal in %s could not be read, and stays as it is: %w", kept, err)
	}
	return result, s.refreshSettings()
}

// takeLocals takes the values that do not depend on the order in which entries arrived, unless there are newer.
func (s *Station) takeLocals(found map[string][]byte) error {
	drafts := maps.Clone(found)
	maps.DeleteFunc(drafts, func(name string, _ []byte) bool { return !strings.HasPrefix(name, draftPrefix) })
	maps.DeleteFunc(found, func(name string, _ []byte) bool {
		if !slices.ContainsFunc([]string{personKey, planKey, bureauKey, paperPrefix, outboxRoutePrefix}, func(start string) bool { return strings.HasPrefix(name, start) }) {
			return true
		}
		now, err := s.store.Local(name)
		return now != nil || err != nil
	})
	if err := s.store.Commit(store.Batch{Local: found}); err != nil {
		return err
	}
	var err error
	if encoded := found[personKey]; encoded != nil {
		err = s.restorePerson(encoded)
	}
	return errors.Join(err, s.typing.adopt(drafts))
}

// recoverJournal comes first on opening, since all else reads the journal.
func (s *Station) recoverJournal() error {
	if s.Locked() {
		return nil
	}
	if lost := s.store.Lost(); lost > 0 {
		s.notify(fmt.Sprintf("The journal has lost its last %s: the disk dropped them, or an older copy was put back. "+
			"All before them is safe. Sync, or restore a backup, to get them back.", Count(lost, "change")))
	}
	if len(s.node.Team()) == 1 {
		if lifeline := s.store.Note(store.Lifeline); lifeline != nil {
			if err := s.node.Rejoin(lifeline); err != nil {
				s.notify(fmt.Sprintf("This station could not take its place in its team again: %v.", err))
			}
		}
	}
	// The last run's drafts go in first, so that a sealed one for the same field does not replace them.
	if err := s.typing.recover(); err != nil || !s.unseal() {
		return err
	}
	return s.typing.recover()
}
