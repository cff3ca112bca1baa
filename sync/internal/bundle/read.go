package bundle

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"filippo.io/age"
	"filippo.io/age/agessh"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/spans"
)

// maxSpans bounds what is remembered of a writer's holdings. Forgetting only sends more next time.
const maxSpans = 4096

var (
	// ErrDamaged reports a bundle that could not be read to its end.
	ErrDamaged = errors.New("the bundle is damaged or cut short")

	errNotABundle = errors.New("this file is not a Watchbook bundle: check that it is the right one")
	errNotForUs   = errors.New("the bundle was not written for this station: it is another team's, or its writer had not heard of this station, or it is damaged. Nothing was taken: have a new one written")
)

// Report is what came of reading a bundle.
type Report struct {
	Writer            store.StationID
	Written           time.Time
	Received, Refused int
	// Missing is what the damage took.
	Missing []Run
	// Held is the arrivals here that the writer had. It is set only for a whole bundle.
	Held spans.Set
}

// Read takes a bundle's entries as far as it is sound. The report holds even if there is an error.
func Read(r io.Reader, l *ledger.Ledger, progress func(done, total int)) (Report, error) {
	buffered := bufio.NewReader(r)
	if err := checkVersion(buffered); err != nil {
		return Report{}, err
	}
	identity, err := agessh.NewEd25519Identity(l.Store.Key())
	if err != nil {
		return Report{}, err
	}
	inner, err := age.Decrypt(buffered, identity)
	if _, other := errors.AsType[*age.NoIdentityMatchError](err); other {
		return Report{}, errNotForUs
	} else if err != nil {
		return Report{}, unreadable(l, err)
	}
	return readParts(bufio.NewReader(inner), l, progress)
}

func checkVersion(r *bufio.Reader) error {
	line, err := r.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return fmt.Errorf("cannot read the bundle: %w", err)
	}
	text, marked := strings.CutPrefix(strings.TrimSuffix(string(line), "\n"), magic)
	switch number, err := strconv.Atoi(text); {
	case !marked || err != nil || number < 1:
		return errNotABundle
	case number > version:
		return fmt.Errorf("cannot read the bundle: %w", store.ErrNewerFormat)
	}
	return nil
}

func unreadable(l *ledger.Ledger, cause error) error {
	l.Log.Warn("bundle damaged", "error", cause)
	return fmt.Errorf("%w, and nothing could be taken from it. This station's work is untouched: copy it again, or have a new one written", ErrDamaged)
}

type reader struct {
	in       *bufio.Reader
	ledger   *ledger.Ledger
	chain    chain
	report   Report
	holdings map[holding]bool
}

func readParts(in *bufio.Reader, l *ledger.Ledger, progress func(done, total int)) (Report, error) {
	r := &reader{in: in, ledger: l, holdings: map[holding]bool{}}
	first, err := r.chain.open(in, nil)
	if err != nil {
		return Report{}, unreadable(l, err)
	}
	if err := r.vouch(first.Head); err != nil {
		return Report{}, err
	}
	err = r.takeAll(first.Head, progress)
	return r.report, err
}

func (r *reader) vouch(h *head) (err error) {
	team := r.ledger.Roster()
	if h.Team != team.Founder() {
		return errors.New("the bundle is from another team, or this station must join that team again. Nothing was taken")
	}
	r.report = Report{Writer: h.Writer, Written: time.Unix(0, h.Written)}
	if r.report.Received, err = r.ledger.Prove(h.Writer, h.Chain); errors.Is(err, ledger.ErrNotProven) {
		r.ledger.Log.Warn("bundle refused", "station", h.Writer.Short(), "reason", err)
		return fmt.Errorf("the bundle was written by station %s, which has been removed from the team or was never in it. Nothing was taken", team.Name(h.Writer))
	}
	return err
}

func (r *reader) takeAll(h *head, progress func(done, total int)) error {
	done, total := 0, 0
	for _, run := range h.Contents {
		total += int(run.Entries)
	}
	for {
		p, err := r.chain.open(r.in, &h.Writer)
		if err != nil {
			r.ledger.Log.Warn("bundle damaged", "station", h.Writer.Short(), "error", err)
			r.report.Missing = after(h.Contents, done)
			return fmt.Errorf("%w: %d of its %d changes could be read, and are saved. For the rest, copy it again or have a new one written", ErrDamaged, done, total)
		}
		if p.End {
			return r.findHeld()
		}
		for list := p.Holdings; len(list) >= len(holding{}); list = list[len(holding{}):] {
			r.holdings[holding(list)] = true
		}
		taken, err := r.ledger.Take(p.Entries, "bundle of "+h.Writer.Short(), nil)
		r.report.Received += taken.Added
		r.report.Refused += len(taken.Refused)
		if err != nil {
			return fmt.Errorf("cannot save the bundle's changes: %w", err)
		}
		done += len(p.Entries)
		progress(done, total)
	}
}

// after is the contents less their first entries.
func after(contents []Run, done int) (rest []Run) {
	for _, run := range contents {
		read := min(uint32(done), run.Entries)
		if done -= int(read); read < run.Entries {
			rest = append(rest, Run{Scope: run.Scope, Entries: run.Entries - read})
		}
	}
	return rest
}

func (r *reader) findHeld() error {
	return r.ledger.Walk(0, r.ledger.Store.Last(), func(first store.Arrival, places []store.Place) error {
		for i, place := range places {
			if r.holdings[holding(place.ID[:])] && len(r.report.Held) < maxSpans {
				r.report.Held = r.report.Held.Append(first + store.Arrival(i))
			}
		}
		return nil
	})
}
