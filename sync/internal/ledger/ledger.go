// Package ledger is the journal as every carrier sees it: who is in the team,
// which entries from outside are let in, and in what order entries go out.
package ledger

import (
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/roster"
)

// Ledger is safe for concurrent use.
type Ledger struct {
	Store *store.Store
	Log   *slog.Logger
	Now   func() time.Time
	// Urgent picks the scopes that go out first. It may be nil.
	Urgent func(scope store.Subject) bool

	refreshing sync.Mutex
	view       atomic.Pointer[view]
}

// view is the roster as of an arrival.
type view struct {
	roster  *roster.Roster
	through store.Arrival
}

// page is how many places are read from the journal at a time.
const page = 1024

// Load reads the team's entries, and nothing else. Call it first.
func (l *Ledger) Load() error {
	through := l.Store.Last()
	entries, err := l.Store.Subject(store.Subject{}, roster.Subject)
	if err == nil {
		l.view.Store(&view{roster.Alone(l.Store.Station()).With(entries), through})
	}
	return err
}

// Roster is the team as the journal has it now, whoever wrote to the journal.
// If the journal cannot be read, it is the team as last known.
func (l *Ledger) Roster() *roster.Roster {
	if v := l.view.Load(); v.through == l.Store.Last() {
		return v.roster
	}
	l.refreshing.Lock()
	defer l.refreshing.Unlock()
	if err := l.refresh(); err != nil {
		l.Log.Error("cannot read the team", "error", err)
	}
	return l.view.Load().roster
}

func (l *Ledger) refresh() error {
	v := *l.view.Load()
	last := l.Store.Last()
	if last == v.through {
		return nil
	}
	var ids []store.EntryID
	err := l.Walk(v.through, last, func(_ store.Arrival, places []store.Place) error {
		for _, place := range places {
			if roster.Holds(place.Scope, place.Subject) {
				ids = append(ids, place.ID)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(ids) > 0 {
		entries, err := l.Store.Get(ids...)
		if err != nil {
			return err
		}
		v.roster = v.roster.With(entries)
	}
	l.view.Store(&view{v.roster, last})
	return nil
}

// Walk visits the places of a span of arrivals, a page at a time, with the arrival of each page's first.
func (l *Ledger) Walk(after, through store.Arrival, visit func(first store.Arrival, places []store.Place) error) error {
	for after < through {
		places, err := l.Store.Since(after, int(min(through-after, page)))
		if err != nil || len(places) == 0 {
			return err
		}
		if err := visit(after+1, places); err != nil {
			return err
		}
		after += store.Arrival(len(places))
	}
	return nil
}

// Select reads the whole journal, and lists the entries that are wanted.
func (l *Ledger) Select(wanted func(*store.Entry) bool) (found []*store.Entry, err error) {
	err = l.Walk(0, l.Store.Last(), func(_ store.Arrival, places []store.Place) error {
		ids := make([]store.EntryID, len(places))
		for i, place := range places {
			ids[i] = place.ID
		}
		entries, err := l.Store.Get(ids...)
		found = append(found, slices.DeleteFunc(entries, func(e *store.Entry) bool { return !wanted(e) })...)
		return err
	})
	return found, err
}

// Sign makes the entry for an act of this station.
func (l *Ledger) Sign(act roster.Act) (*store.Entry, error) {
	content, err := act.Content(l.Now())
	if err != nil {
		return nil, err
	}
	return l.Store.Sign(content)
}

// Bytes lists entries as they are sent.
func Bytes(entries []*store.Entry) [][]byte {
	raw := make([][]byte, len(entries))
	for i, e := range entries {
		raw[i] = e.Bytes()
	}
	return raw
}
