package sync

import (
	"errors"
	"fmt"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/spans"
)

const (
	// clockTolerance is how far two clocks may differ without a warning.
	clockTolerance = time.Minute
	// earliestYear tells a clock that has been reset, with no other to compare it with.
	earliestYear = 2020
	// longTransfer is the number of entries from which progress is worth showing.
	longTransfer = 20
)

// Status is what a status bar shows.
type Status struct {
	// Paired is true once the team has another station.
	Paired bool
	// Linked counts the stations with which a link is being kept.
	Linked int
	// Waiting counts this station's own entries that no other has confirmed.
	Waiting int
	// LastSynced is when this station and another last had all of each other's entries.
	LastSynced time.Time
	// Problem says why sync is not working, and what to do.
	Problem string
	// Warnings are of clocks that differ. They stop nothing.
	Warnings []string
	Progress Progress
	// Listening is the address of the open port, if there is one.
	Listening string
}

// Progress is how far a long transfer has come, in entries. Total is 0 when there is none.
type Progress struct{ Done, Total int }

// Status is cheap enough to call at every change.
func (n *Node) Status() Status {
	team := n.ledger.Roster()
	s := Status{Paired: team.Paired(), Warnings: n.clockWarnings(team), Listening: n.ports.address()}
	for _, id := range team.Stations() {
		s.LastSynced = later(s.LastSynced, n.peers.get(id).Synced)
	}
	linked, spoilt := map[store.StationID]bool{}, false
	n.mu.Lock()
	if n.carrying.Total >= longTransfer {
		s.Progress = n.carrying
	}
	for l, r := range n.links {
		state := l.State()
		if !l.Once && !r.spare {
			linked[l.Peer] = true
		}
		if state.InStep {
			s.LastSynced = later(s.LastSynced, state.Heard)
		}
		if state.Total >= longTransfer {
			s.Progress = Progress{s.Progress.Done + state.Done, s.Progress.Total + state.Total}
		}
		spoilt = spoilt || state.Spoilt
	}
	problem := n.problem(team, len(linked) > 0)
	n.mu.Unlock()
	waiting, err := n.waiting(team)
	switch {
	case err != nil:
		problem = fmt.Errorf("cannot read the journal: %w", err)
	case !team.Active(n.store.Station()):
		problem = errOutOfTeam
	case spoilt:
		problem = errSpoilt
	}
	s.Linked, s.Waiting, s.Problem = len(linked), waiting, sentence(problem)
	return s
}

var errOutOfTeam = errors.New("this station is no longer in the team. Your work is saved here but is not shared: speak to an administrator")

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// elsewhere is the arrivals known to exist anywhere but here.
func (n *Node) elsewhere(team *roster.Roster) spans.Set {
	held := n.peers.held(team, n.store.Station())
	if b := n.backbone.Load(); b != nil {
		return spans.Union(held, spans.UpTo(b.State().Published))
	}
	return held
}

func (n *Node) waiting(team *roster.Roster) (count int, err error) {
	for _, gap := range n.elsewhere(team).Gaps(n.store.Last()) {
		from, err := n.store.OwnSince(gap.After)
		if err != nil {
			return 0, err
		}
		beyond, err := n.store.OwnSince(gap.Through)
		if err != nil {
			return 0, err
		}
		count += max(from-beyond, 0)
	}
	return count, nil
}

// Shared reports whether some other station of the team is known to hold an entry.
func (n *Node) Shared(e *store.Entry) bool {
	team := n.ledger.Roster()
	if !team.Knows(e.Station) {
		return false
	}
	if e.Station != n.store.Station() && team.Active(e.Station) {
		return true
	}
	if e.Arrival == 0 {
		stored, err := n.store.Get(e.ID)
		if err != nil || len(stored) == 0 {
			return false
		}
		e = stored[0]
	}
	return n.elsewhere(team).Has(e.Arrival)
}

func (n *Node) clockWarnings(team *roster.Roster) (warnings []string) {
	const advice = "Sync still works, but times on records may be wrong"
	if year := n.now().Year(); year < earliestYear {
		return []string{fmt.Sprintf("This station's clock says that it is %d. %s: set the clock.", year, advice)}
	}
	for _, id := range team.Stations() {
		if p := n.peers.get(id); p.met && team.Active(id) && p.ClockOffset.Abs() > clockTolerance {
			side := "ahead of"
			if p.ClockOffset < 0 {
				side = "behind"
			}
			warnings = append(warnings, fmt.Sprintf("The clock of %s is %s %s this station's. %s: check both clocks.", team.Name(id), roughly(p.ClockOffset.Abs()), side, advice))
		}
	}
	if len(warnings) > 3 {
		return []string{fmt.Sprintf("The clocks of %d stations differ from this station's. %s: check this clock first.", len(warnings), advice)}
	}
	return warnings
}

// roughly names a span of time in the largest unit of which it has two.
func roughly(d time.Duration) string {
	const day = 24 * time.Hour
	for _, unit := range []struct {
		size time.Duration
		name string
	}{{365 * day, "years"}, {day, "days"}, {time.Hour, "hours"}, {time.Minute, "minutes"}} {
		if d >= 2*unit.size {
			return fmt.Sprintf("%d %s", d.Round(unit.size)/unit.size, unit.name)
		}
	}
	return fmt.Sprintf("%d seconds", d/time.Second)
}
