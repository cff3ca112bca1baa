package ledger

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"watchbook/store"
	"watchbook/sync/internal/roster"
)

// maxLogged keeps one bad batch from flooding the log.
const maxLogged = 10

// Taken is what became of a batch from outside.
type Taken struct {
	// Added counts the entries that were new.
	Added int
	// Refused lists positions in the batch.
	Refused []int
}

// Take durably stores the sound entries of a batch that stations of the team
// signed, and logs the others. The queue that leads back to where they came
// from, if there is one, will not send them there again.
func (l *Ledger) Take(raw [][]byte, from string, back *Queue) (taken Taken, err error) {
	entries, faults := parse(raw)
	team := l.Roster()
	if acts := slices.DeleteFunc(slices.Clone(entries), func(e *store.Entry) bool { return e == nil || !isAct(e) }); len(acts) > 0 {
		team = team.With(acts)
	}
	var acts, others []*store.Entry
	for i, e := range entries {
		if e != nil && !team.Knows(e.Station) {
			faults[i] = fmt.Errorf("its signer, %s, is not a station of this team", e.Station.Short())
		}
		switch {
		case faults[i] != nil:
			if taken.Refused = append(taken.Refused, i); len(taken.Refused) <= maxLogged {
				l.Log.Warn("entry refused", "from", from, "bytes", len(raw[i]), "reason", faults[i])
			}
		case isAct(e):
			acts = append(acts, e)
		default:
			others = append(others, e)
		}
	}
	if more := len(taken.Refused) - maxLogged; more > 0 {
		l.Log.Warn("more entries refused", "from", from, "count", more)
	}
	if len(acts) > 1 {
		team.Sort(acts)
	}
	sound := slices.Concat(acts, others)
	if back != nil {
		back.expect(sound)
		defer back.arrived()
	}
	taken.Added, err = l.Store.Add(sound)
	return taken, err
}

func isAct(e *store.Entry) bool { return roster.Holds(e.Scope, e.Subject) }

// parse checks signatures on every core, since that is most of the cost of a first sync.
func parse(raw [][]byte) ([]*store.Entry, []error) {
	entries, faults := make([]*store.Entry, len(raw)), make([]error, len(raw))
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < len(raw); i = int(next.Add(1)) - 1 {
			entries[i], faults[i] = store.ParseEntry(raw[i])
		}
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(raw)/8) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	return entries, faults
}

// ErrNotProven reports a chain that does not make its station a member.
var ErrNotProven = errors.New("the station is not in this team")

// ReadChain checks the signatures of a chain of admissions to a team. Nothing
// else may ride in a chain, or a removed station could have its say through one.
func ReadChain(team *roster.Roster, raw [][]byte) ([]*store.Entry, error) {
	if len(raw) > MaxChain {
		return nil, ErrNotProven
	}
	chain, faults := parse(raw)
	if errors.Join(faults...) != nil {
		return nil, ErrNotProven
	}
	extended := team.With(chain)
	if slices.ContainsFunc(chain, func(e *store.Entry) bool { return !team.Admits(e) || !extended.Knows(e.Station) }) {
		return nil, ErrNotProven
	}
	return chain, nil
}

// MaxChain is the most admissions that may lie between the founder and a station.
const MaxChain = 128

// Prove makes sure that a station is an active member. It stores the station's
// chain of admissions if that is what shows it, and counts the new entries.
func (l *Ledger) Prove(id store.StationID, raw [][]byte) (added int, err error) {
	team := l.Roster()
	if team.Active(id) {
		return 0, nil
	}
	chain, err := ReadChain(team, raw)
	if err != nil {
		return 0, err
	}
	if team = team.With(chain); !team.Active(id) {
		return 0, ErrNotProven
	}
	return l.Store.Add(team.Chain(id))
}
