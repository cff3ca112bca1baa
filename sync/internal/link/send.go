package link

import (
	"context"
	"errors"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/wire"
)

// Batches start small and grow while receipts come back quickly. On a thin link
// little is then lost at a break, and a fresh entry never waits long behind old ones.
const (
	window     = 2
	minBudget  = 2 << 10
	maxBudget  = 512 << 10
	quickReply = time.Second
	slowReply  = 3 * time.Second
)

const (
	// restate is how often clocks are compared, so that a warning ends once one is put right.
	restate = 30 * time.Second
	// confirmTime is how long a single exchange waits for a hub to make safe what it has stored.
	confirmTime = 10 * time.Second
)

// ErrUnconfirmed reports a hub that took the entries but could not make them safe.
var ErrUnconfirmed = errors.New("the hub has the changes but cannot reach its backbone, so they still count as waiting: sync again later")

// flight is a batch that awaits its receipt.
type flight struct {
	entries []*store.Entry
	size    int
	left    time.Time
}

// send does all the writing of the exchange, so that receiving never waits on the peer.
func (l *Link) send(ctx context.Context) error {
	ticker := time.NewTicker(restate)
	defer ticker.Stop()
	var overdue <-chan time.Time
	for ctx.Err() == nil {
		changed, safety := l.host.Ledger.Store.Changed(), l.host.Safety()
		delivered, confirmed := l.outcome()
		if err := l.answer(safety); err != nil {
			return l.explain(ctx, err)
		}
		switch {
		case delivered && confirmed:
			return l.leave(ctx)
		case delivered && overdue == nil:
			overdue = time.After(confirmTime)
		}
		if sent, err := l.push(); err != nil {
			return l.explain(ctx, err)
		} else if sent {
			continue
		}
		select {
		case <-ctx.Done():
		case <-changed:
		case <-safety.Changed:
		case <-l.wake:
		case <-ticker.C:
			l.stated = time.Time{}
		case <-overdue:
			return ErrUnconfirmed
		}
	}
	return nil
}

// explain lets the receiving side speak first when a write fails, since the
// peer may have said why it hung up.
func (l *Link) explain(ctx context.Context, err error) error {
	if _, ours := errors.AsType[RefusedError](err); !ours {
		select {
		case <-ctx.Done():
		case <-time.After(wire.Heartbeat):
		}
	}
	return err
}

// outcome says how far a single exchange that this end asked for has come.
func (l *Link) outcome() (delivered, confirmed bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.once && l.caughtUp && l.offered > 0 && len(l.flights) == 0, l.settled() || l.state.Spoilt
}

// leave waits for the peer to hang up, so that it has taken in the last confirmation.
func (l *Link) leave(ctx context.Context) error {
	l.mu.Lock()
	l.left = true
	l.mu.Unlock()
	if l.conn.Send(wire.Message{Bye: true}) == nil {
		select {
		case <-ctx.Done():
		case <-time.After(wire.Patience):
		}
	}
	return errBye
}

// answer sends the receipts that are owed, and confirms what has become safe.
func (l *Link) answer(safety Safety) error {
	if safety.Cluster != l.cluster || l.stated.IsZero() {
		if err := l.sendState(safety.Cluster); err != nil {
			return err
		}
	}
	l.mu.Lock()
	m := wire.Message{Receipts: l.receipts}
	l.receipts = nil
	for ; len(l.promises) > 0 && l.promises[0].needs <= safety.Through; l.promises = l.promises[1:] {
		m.Confirm = l.promises[0].through
	}
	l.mu.Unlock()
	if m.Receipts == nil && m.Confirm == 0 {
		return nil
	}
	return l.conn.Send(m)
}

// push sends the next batch, if there is one and the window has room.
func (l *Link) push() (sent bool, err error) {
	l.mu.Lock()
	budget, wait := l.budget, len(l.flights) >= window || l.once && l.offered > 0
	l.mu.Unlock()
	if wait {
		return false, l.standing()
	}
	entries, through, err := l.queue.Next(budget)
	if err != nil {
		return false, err
	}
	// Asked after the reading, so that nothing newer than a removal can slip out.
	if err := l.standing(); err != nil {
		return false, err
	}
	if len(entries) == 0 && l.advance(through) {
		return false, nil
	}
	f := flight{entries: entries, left: time.Now()}
	var earliest store.Arrival
	for _, e := range entries {
		f.size += len(e.Bytes())
		if earliest == 0 || e.Arrival < earliest {
			earliest = e.Arrival
		}
	}
	remaining := l.queue.Remaining()
	l.mu.Lock()
	// A confirmation is proof of this link's own making; only an older one can be out of date.
	doubt := earliest > 0 && l.offered == 0
	l.flights = append(l.flights, f)
	l.offered, l.unfinished, l.unsent = max(l.offered, through), through == 0, remaining
	l.state.Surveyed = true
	l.mu.Unlock()
	if doubt {
		l.host.Lacks(l.Peer, earliest)
	}
	l.host.Changed(l)
	batch := wire.Batch{Entries: ledger.Bytes(entries), Through: through, Remaining: uint32(remaining)}
	return true, l.conn.Send(wire.Message{Batch: &batch})
}

// advance moves on over arrivals that all came from the peer, and reports
// whether that leaves nothing to tell it.
func (l *Link) advance(through store.Arrival) bool {
	l.mu.Lock()
	known := through == l.offered && !l.unfinished && l.unsent == 0
	moved := !known && l.settled() && l.unsent == 0
	if moved {
		l.offered, l.confirmed = through, through
	}
	l.mu.Unlock()
	if moved {
		l.host.Holds(l.Peer, through)
	}
	return known || moved
}

// creditTheirs notes, at an orderly end, that the peer holds what it has just sent.
func (l *Link) creditTheirs() {
	if entries, through, err := l.queue.Next(minBudget); err == nil && len(entries) == 0 {
		l.mu.Lock()
		l.unsent = 0
		l.mu.Unlock()
		l.advance(through)
	}
}
