package app

import (
	"context"
	"fmt"
	"slices"
	gosync "sync"
	"time"

	"watchbook/store"
)

const (
	// upkeepGap is long enough that a command ends before the first round.
	upkeepGap = 10 * time.Second
	// The disk is checked for rot a minute after the start, and daily from then.
	firstCheck  = time.Minute
	checkPeriod = 24 * time.Hour
)

// ErrDiskFull reports a change that was refused whole, or a folder that cannot be
// opened, for want of room. What is being typed stays in Record, where Pages can
// draw it, and is saved by itself once there is room.
var ErrDiskFull = store.ErrDiskFull

// upkeep is what a station does unasked, to keep its data safe.
type upkeep struct {
	end     context.CancelFunc
	running gosync.WaitGroup
	// backingUp makes the plan's backups, and changes to it, take turns. It guards retryAt.
	backingUp gosync.Mutex
	retryAt   time.Time

	mu            gosync.Mutex
	damage        []string
	backupProblem string
}

func (s *Station) startUpkeep() {
	ctx, end := context.WithCancel(context.Background())
	s.upkeep.end = end
	s.upkeep.running.Go(func() {
		rounds, check := time.NewTicker(upkeepGap), time.NewTimer(firstCheck)
		var shown []string
		for {
			select {
			case <-ctx.Done():
				return
			case <-check.C:
				s.noteDamage(s.store.CheckFiles())
				check.Reset(checkPeriod)
			case <-rounds.C:
				s.keepUp(ctx)
			}
			if now := s.warnings(); !slices.Equal(now, shown) {
				shown = now
				s.status.raise()
			}
		}
	})
}

func (s *Station) keepUp(ctx context.Context) {
	if s.Locked() {
		return
	}
	if err := s.writeNotes(); err != nil {
		s.options.Log.Warn("cannot note the team and the page heading beside the journal", "error", err)
	}
	s.followPlan(ctx)
}

// stopUpkeep does nothing the second time, or for a station that never finished opening.
func (s *Station) stopUpkeep() {
	if s.upkeep.end == nil {
		return
	}
	s.upkeep.end()
	s.upkeep.running.Wait()
	_ = s.writeNotes() // the last ones stay, and the journal has it all
}

// writeNotes keeps outside the journal what is needed when that is locked or damaged.
func (s *Station) writeNotes() error {
	if err := s.refreshSettings(); err != nil {
		return err
	}
	if err := s.writeCover(); err != nil || len(s.node.Team()) < 2 {
		return err
	}
	lifeline, err := s.node.Lifeline()
	if err != nil {
		return err
	}
	return s.store.SetNote(store.Lifeline, lifeline)
}

func (s *Station) noteDamage(faults []string) {
	s.upkeep.mu.Lock()
	defer s.upkeep.mu.Unlock()
	s.upkeep.damage = faults
}

func (s *Station) warnings() (warnings []string) {
	switch room, low := s.store.Room(); {
	case low && room == 0 && !s.Locked():
		warnings = append(warnings, "The disk is full, so nothing new can be saved. Delete other files from it to make room.")
	case low:
		warnings = append(warnings, fmt.Sprintf("The disk is nearly full: there is room for about %d MB more. Delete other files from it.", max(room>>20, 1)))
	}
	s.upkeep.mu.Lock()
	defer s.upkeep.mu.Unlock()
	if len(s.upkeep.damage) > 0 {
		warnings = append(warnings, fmt.Sprintf("Older records may be missing, since %s. Start Watchbook again to repair it.", s.upkeep.damage[0]))
	}
	if s.upkeep.backupProblem != "" {
		warnings = append(warnings, s.upkeep.backupProblem)
	}
	return warnings
}
