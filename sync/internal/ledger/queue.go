package ledger

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"sync"

	"watchbook/store"
	"watchbook/sync/internal/roster"
)

// typicalEntry is the size by which a budget in bytes becomes a number of entries to read.
const typicalEntry = 256

var errGap = errors.New("an index of the journal is damaged: run verify")

type subjectKey struct{ scope, subject store.Subject }

// Queue is what one receiver is still owed: a backlog, and every entry that
// arrives after it. Fresh entries overtake the backlog, but never one of their
// own subject, so an entry does not go before one that it supersedes.
//
// One goroutine may call its methods while another passes it to Take.
type Queue struct {
	ledger *Ledger
	// start is the arrival where the backlog ends, and cursor how far the journal has been read since.
	start, cursor store.Arrival
	order         []subjectKey
	backlog       map[subjectKey][]store.EntryID
	waiting       int
	ready         []*store.Entry
	sealed        bool

	mu sync.Mutex
	// theirs are entries that the receiver itself gave. They have all arrived
	// by horizon, unless a batch is being taken.
	theirs  map[store.EntryID]bool
	horizon store.Arrival
	taking  bool
}

// NewQueue queues a backlog from the arrivals through start: the team's acts,
// the rest of the zero scope, the urgent scopes, then the others.
func (l *Ledger) NewQueue(backlog []store.Place, start store.Arrival) (*Queue, error) {
	q := &Queue{
		ledger: l, start: start, cursor: start, waiting: len(backlog),
		backlog: map[subjectKey][]store.EntryID{}, theirs: map[store.EntryID]bool{},
	}
	rank := map[store.Subject]int{{}: 0}
	for _, place := range backlog {
		key := subjectKey{place.Scope, place.Subject}
		if q.backlog[key] == nil {
			q.order = append(q.order, key)
		}
		q.backlog[key] = append(q.backlog[key], place.ID)
		if _, ranked := rank[key.scope]; !ranked {
			rank[key.scope] = 2
			if l.Urgent != nil && l.Urgent(key.scope) {
				rank[key.scope] = 1
			}
		}
	}
	slices.SortFunc(q.order, func(a, b subjectKey) int {
		return cmp.Or(rank[a.scope]-rank[b.scope], bytes.Compare(a.scope[:], b.scope[:]), bytes.Compare(a.subject[:], b.subject[:]))
	})
	if err := q.load(subjectKey{subject: roster.Subject}); err != nil {
		return nil, err
	}
	l.Roster().Sort(q.ready)
	return q, nil
}

// Seal holds the queue to its backlog.
func (q *Queue) Seal() { q.sealed = true }

// Next takes about budget bytes of entries off the queue, and none if it is
// empty. through is 0 unless these complete all the arrivals up to it.
func (q *Queue) Next(budget int) (entries []*store.Entry, through store.Arrival, err error) {
	if err := q.fill(max(budget/typicalEntry, 8)); err != nil {
		return nil, 0, err
	}
	n := 0
	for size := 0; n < len(q.ready); n++ {
		if size += len(q.ready[n].Bytes()); size > budget && n > 0 {
			break
		}
	}
	entries, q.ready = q.ready[:n:n], q.ready[n:]
	if len(q.ready) == 0 && q.waiting == 0 {
		q.ready, through = nil, q.cursor
	}
	return entries, through, nil
}

// Remaining is about how many entries are still to go.
func (q *Queue) Remaining() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.ready) + q.waiting + max(int(q.ledger.Store.Last()-q.cursor)-len(q.theirs), 0)
}

func (q *Queue) fill(count int) error {
	if len(q.ready) > 0 {
		return nil
	}
	for !q.sealed && len(q.ready) == 0 && q.cursor < q.ledger.Store.Last() {
		if err := q.follow(count); err != nil {
			return err
		}
	}
	for ; len(q.ready) < count && len(q.order) > 0; q.order = q.order[1:] {
		if err := q.load(q.order[0]); err != nil {
			return err
		}
	}
	return nil
}

// load readies what the backlog has of one subject.
func (q *Queue) load(key subjectKey) error {
	ids := q.backlog[key]
	if len(ids) == 0 {
		return nil
	}
	entries, err := q.ledger.Store.Get(ids...)
	if err != nil {
		return err
	}
	delete(q.backlog, key)
	q.waiting -= len(ids)
	// follow sends those that arrived while the backlog was being worked out.
	entries = slices.DeleteFunc(entries, func(e *store.Entry) bool { return e.Arrival > q.start })
	slices.SortFunc(entries, (*store.Entry).Compare)
	q.ready = append(q.ready, entries...)
	return nil
}

// follow readies the next arrivals.
func (q *Queue) follow(count int) error {
	places, err := q.ledger.Store.Since(q.cursor, int(min(q.ledger.Store.Last()-q.cursor, store.Arrival(count))))
	if err != nil {
		return err
	}
	if len(places) == 0 {
		return errGap
	}
	var ids []store.EntryID
	for _, place := range q.pass(places) {
		if err := q.load(subjectKey{place.Scope, place.Subject}); err != nil {
			return err
		}
		ids = append(ids, place.ID)
	}
	entries, err := q.ledger.Store.Get(ids...)
	q.ready = append(q.ready, entries...)
	return err
}

// pass moves the cursor over places, and leaves those that the receiver did not give.
func (q *Queue) pass(places []store.Place) []store.Place {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.cursor += store.Arrival(len(places))
	places = slices.DeleteFunc(places, func(place store.Place) bool {
		given := q.theirs[place.ID]
		delete(q.theirs, place.ID)
		return given
	})
	if !q.taking && q.cursor >= q.horizon && len(q.theirs) > 0 {
		q.theirs = map[store.EntryID]bool{} // the rest were here already
	}
	return places
}

func (q *Queue) expect(entries []*store.Entry) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.taking = true
	for _, e := range entries {
		q.theirs[e.ID] = true
	}
}

func (q *Queue) arrived() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.taking, q.horizon = false, q.ledger.Store.Last()
}

// Scopes visits what is queued of the backlog, in the order in which it will go.
func (q *Queue) Scopes(visit func(scope store.Subject, entries int)) {
	for _, e := range q.ready {
		visit(e.Scope, 1)
	}
	for _, key := range q.order {
		if count := len(q.backlog[key]); count > 0 {
			visit(key.scope, count)
		}
	}
}
