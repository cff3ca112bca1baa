package bundle

import (
	"crypto/ed25519"
	"fmt"
	"io"
	"slices"

	"filippo.io/age"
	"filippo.io/age/agessh"
	"golang.org/x/crypto/ssh"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/spans"
)

// Write bundles the journal, less the arrivals in leaveOut, and counts the entries.
func Write(w io.Writer, l *ledger.Ledger, leaveOut spans.Set, progress func(done, total int)) (int, error) {
	last := l.Store.Last()
	// Read after last, so that no station removed by then can open it.
	team := l.Roster()
	recipients, err := recipientsOf(team)
	if err != nil {
		return 0, err
	}
	if _, err := fmt.Fprintf(w, "%s%d\n", magic, version); err != nil {
		return 0, err
	}
	inner, err := age.Encrypt(w, recipients...)
	if err != nil {
		return 0, err
	}
	count, err := (&writer{out: inner, ledger: l, progress: progress}).write(team, last, leaveOut)
	if err != nil {
		return 0, err
	}
	return count, inner.Close()
}

// recipientsOf uses age's own way of encrypting to an Ed25519 key, so a station needs no second key.
func recipientsOf(team *roster.Roster) (recipients []age.Recipient, err error) {
	for _, id := range team.Stations() {
		if !team.Active(id) {
			continue
		}
		key, err := ssh.NewPublicKey(ed25519.PublicKey(id[:]))
		if err != nil {
			return nil, err
		}
		recipient, err := agessh.NewEd25519Recipient(key)
		if err != nil {
			return nil, fmt.Errorf("the key of station %s cannot be used: remove that station: %w", team.Name(id), err)
		}
		recipients = append(recipients, recipient)
	}
	if len(recipients) > maxReaders {
		return nil, fmt.Errorf("a bundle can be written for at most %d stations", maxReaders)
	}
	return recipients, nil
}

type writer struct {
	out      io.Writer
	ledger   *ledger.Ledger
	progress func(done, total int)
	chain    chain
}

func (w *writer) put(p part) error {
	frame, err := w.chain.seal(w.ledger.Store.Key(), p)
	if err == nil {
		_, err = w.out.Write(frame)
	}
	return err
}

func (w *writer) write(team *roster.Roster, last store.Arrival, leaveOut spans.Set) (int, error) {
	places, holdings, err := w.choose(team, last, leaveOut)
	if err != nil {
		return 0, err
	}
	queue, err := w.ledger.NewQueue(places, last)
	if err != nil {
		return 0, err
	}
	queue.Seal()
	self := w.ledger.Store.Station()
	h := head{Team: team.Founder(), Writer: self, Chain: ledger.Bytes(team.Chain(self)), Written: w.ledger.Now().UnixNano()}
	queue.Scopes(func(scope store.Subject, entries int) {
		if n := len(h.Contents); n == 0 || h.Contents[n-1].Scope != scope {
			h.Contents = append(h.Contents, Run{Scope: scope})
		}
		h.Contents[len(h.Contents)-1].Entries += uint32(entries)
	})
	if err := w.put(part{Head: &h}); err != nil {
		return 0, err
	}
	if err := w.putEntries(queue, len(places)); err != nil {
		return 0, err
	}
	for some := range slices.Chunk(holdings, holdingsPerFrame*len(holding{})) {
		if err := w.put(part{Holdings: some}); err != nil {
			return 0, err
		}
	}
	return len(places), w.put(part{End: true})
}

// choose takes every admission whatever is left out, so that any member that
// reads the bundle knows each signer in it.
func (w *writer) choose(team *roster.Roster, last store.Arrival, leaveOut spans.Set) (chosen []store.Place, holdings []byte, err error) {
	admissions := map[store.EntryID]bool{}
	for _, e := range team.Admissions() {
		admissions[e.ID] = true
	}
	err = w.ledger.Walk(0, last, func(first store.Arrival, places []store.Place) error {
		for i, place := range places {
			holdings = append(holdings, place.ID[:len(holding{})]...)
			if admissions[place.ID] || !leaveOut.Has(first+store.Arrival(i)) {
				chosen = append(chosen, place)
			}
		}
		return nil
	})
	return chosen, holdings, err
}

func (w *writer) putEntries(queue *ledger.Queue, total int) error {
	for done := 0; ; {
		entries, _, err := queue.Next(batchBytes)
		if err != nil || len(entries) == 0 {
			return err
		}
		if err := w.put(part{Entries: ledger.Bytes(entries)}); err != nil {
			return err
		}
		done += len(entries)
		w.progress(done, total)
	}
}
