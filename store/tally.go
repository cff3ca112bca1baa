package store

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"

	"watchbook/store/internal/disk"
)

// tallyFile follows the journal from outside Badger, which takes a cut log for a
// short one. It is never synced: it may lag behind the journal, but never leads it.
const tallyFile = "tally"

// readTally gives the zero head for a file that is missing or damaged.
func readTally(dir string) head {
	summed, _ := os.ReadFile(filepath.Join(dir, tallyFile))
	b := disk.Checked(summed)
	if len(b) != 16 {
		return head{}
	}
	return head{last: Arrival(binary.BigEndian.Uint64(b)), order: binary.BigEndian.Uint64(b[8:])}
}

// checkTally finds what a journal that opened has lost.
func (s *Store) checkTally(was head) (err error) {
	if was.last > s.head.last {
		if s.db.HasStrays() {
			return &DamagedError{"its file MANIFEST is cut short"}
		}
		s.lost = int(was.last - s.head.last)
	} else if was.last > 0 {
		if err := s.db.DropStrays(); err != nil {
			return err
		}
	}
	s.head.order = max(s.head.order, was.order)
	if s.tally, err = os.OpenFile(filepath.Join(s.dir, tallyFile), os.O_WRONLY|os.O_CREATE, 0o600); err == nil && was.last != s.head.last {
		s.writeTally(s.head)
	}
	return err
}

func (s *Store) writeTally(h head) {
	if s.tally != nil {
		_, _ = s.tally.WriteAt(disk.Summed(slices.Concat(number(uint64(h.last)), number(h.order))), 0) // it may lag
	}
}

// Lost counts the entries that the journal held when it was last open, and that
// it no longer holds: the disk dropped them, or an older copy was put in its place.
func (s *Store) Lost() int { return s.lost }
