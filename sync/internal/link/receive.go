package link

import (
	"errors"
	"fmt"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/wire"
)

const (
	// maxPromises bounds what is remembered while a backbone is out of reach.
	maxPromises = 64
	// maxReceipts stops a peer that sends and never reads.
	maxReceipts = 1024
)

// StoreError reports that this station could not save what it was sent.
type StoreError struct{ Err error }

func (e StoreError) Error() string {
	return fmt.Sprintf("this station cannot save the changes that it is sent (%v): check its disk", e.Err)
}

func (e StoreError) Unwrap() error { return e.Err }

// promise is a confirmation that can be given once this station's arrivals are safe through needs.
type promise struct{ through, needs store.Arrival }

func (l *Link) receive() error {
	for {
		m, err := l.conn.Receive()
		if _, large := errors.AsType[wire.TooLargeError](err); large {
			err = l.passOver(err)
		} else if err == nil {
			err = l.handle(m)
		}
		l.mu.Lock()
		left := l.left
		l.mu.Unlock()
		if err != nil && left {
			return errBye
		} else if err != nil {
			return err
		}
	}
}

func (l *Link) handle(m wire.Message) error {
	now := l.host.Ledger.Now()
	l.mu.Lock()
	l.state.Heard = now
	l.mu.Unlock()
	if m.Bye {
		return errBye
	}
	if m.State == nil && m.Batch == nil && m.Receipts == nil && m.Confirm == 0 {
		return nil
	}
	defer l.host.Changed(l)
	defer l.rouse()
	if m.State != nil {
		l.noteState(m.State)
	}
	for _, receipt := range m.Receipts {
		if err := l.land(receipt); err != nil {
			return err
		}
	}
	if m.Confirm != 0 && l.believe(m.Confirm) {
		l.host.Holds(l.Peer, m.Confirm)
	}
	if m.Batch != nil {
		return l.take(m.Batch)
	}
	return nil
}

func (l *Link) rouse() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

func (l *Link) take(batch *wire.Batch) error {
	if err := l.standing(); err != nil {
		return err
	}
	taken, err := l.host.Ledger.Take(batch.Entries, l.Peer.Short(), l.queue)
	if err != nil {
		return StoreError{err}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.result.Received += taken.Added
	l.result.Refused += len(taken.Refused)
	l.due = int(min(batch.Remaining, 1<<30))
	l.count(len(batch.Entries))
	if batch.Through != 0 {
		l.caughtUp = true
		l.promises = append(l.promises[:min(len(l.promises), maxPromises)], promise{batch.Through, l.host.Ledger.Store.Last()})
	}
	return l.owe(wire.Receipt{Refused: taken.Refused})
}

// passOver refuses a batch that was too large to read, and lets the rest go on.
func (l *Link) passOver(reason error) error {
	l.host.Ledger.Log.Warn("entry refused", "from", l.Peer.Short(), "reason", reason)
	defer l.rouse()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.result.Refused++
	return l.owe(wire.Receipt{Unread: true})
}

func (l *Link) owe(receipt wire.Receipt) error {
	if l.receipts = append(l.receipts, receipt); len(l.receipts) > maxReceipts {
		return wire.ErrMalformed
	}
	return nil
}

// count adds to the transfer under way, and starts afresh when it is over.
func (l *Link) count(entries int) {
	if l.state.Done += entries; l.due == 0 && l.unsent == 0 && len(l.flights) == 0 {
		l.state.Done = 0
	}
}

// land takes the receipt for the oldest batch in flight.
func (l *Link) land(receipt wire.Receipt) error {
	team := l.host.Ledger.Roster()
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.flights) == 0 || len(receipt.Refused) > len(l.flights[0].entries) {
		return wire.ErrMalformed
	}
	f := l.flights[0]
	l.flights = l.flights[1:]
	refused := len(receipt.Refused)
	if receipt.Unread {
		refused, l.state.Spoilt = len(f.entries), true
	}
	for _, i := range receipt.Refused {
		if i < 0 || i >= len(f.entries) {
			return wire.ErrMalformed
		}
		// Every station refuses a stranger's entry, so nobody takes that one to be shared.
		l.state.Spoilt = l.state.Spoilt || team.Knows(f.entries[i].Station)
	}
	l.result.Sent += len(f.entries) - refused
	l.result.Refused += refused
	l.count(len(f.entries))
	switch took := time.Since(f.left); {
	case took < quickReply && f.size > l.budget/4:
		l.budget = min(l.budget*2, maxBudget)
	case took > slowReply:
		l.budget = max(l.budget/2, minBudget)
	}
	return nil
}

// believe takes a confirmation, if it is for something offered and delivered whole.
func (l *Link) believe(through store.Arrival) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.state.Spoilt || through > l.offered || through <= l.confirmed {
		return false
	}
	l.confirmed = through
	return true
}
