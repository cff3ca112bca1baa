package sync

import (
	"context"
	"fmt"
	"io"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/bundle"
	"watchbook/sync/internal/spans"
)

// ErrDamagedBundle reports a bundle that could not be read to its end. What came
// before the damage has been taken, and the BundleReport names the rest.
var ErrDamagedBundle = bundle.ErrDamaged

// BundleOptions say what goes in a bundle. The zero value is the whole journal.
type BundleOptions struct {
	// For leaves out what one station is known to hold. Any member can still read the bundle.
	For store.StationID
}

// BundleReport is what came of reading a bundle.
type BundleReport struct {
	Writer store.StationID
	// Written is by the writer's clock.
	Written time.Time
	// Received counts the entries that were new here, and Refused those that were not let in.
	Received, Refused int
	// Missing is what could not be read, scope by scope.
	Missing []Loss
}

// Loss counts the entries of one scope that damage to a bundle took.
type Loss struct {
	Scope   store.Subject
	Entries int
}

// WriteBundle writes a file that only the team's present stations can read, and
// counts its entries. They go on waiting until another station confirms them,
// over a link or by a bundle of its own.
func (n *Node) WriteBundle(ctx context.Context, w io.Writer, o BundleOptions) (int, error) {
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return 0, err
	}
	defer leave()
	team := n.ledger.Roster()
	var held spans.Set
	switch {
	case !team.Active(n.store.Station()):
		return 0, errOutOfTeam
	case o.For == store.StationID{}:
	case !team.Active(o.For):
		return 0, fmt.Errorf("station %s is not in the team, so no bundle can be written for it", team.Name(o.For))
	default:
		held = n.peers.get(o.For).Held
	}
	defer n.showCarrying(0, 0)
	count, err := bundle.Write(stoppableWriter{ctx, w}, n.ledger, held, n.showCarrying)
	if err != nil {
		return 0, fmt.Errorf("the bundle could not be written whole: %w. Your work is saved on this station: try again, or write it elsewhere", err)
	}
	n.log.Info("bundle written", "entries", count)
	return count, nil
}

// ReadBundle takes the entries of a bundle from a member of the team. Reading
// one twice, or several in any order, does no harm. The report holds even if there is an error.
func (n *Node) ReadBundle(ctx context.Context, r io.Reader) (BundleReport, error) {
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return BundleReport{}, err
	}
	defer leave()
	defer n.showCarrying(0, 0)
	read, err := bundle.Read(stoppableReader{ctx, r}, n.ledger, n.showCarrying)
	report := BundleReport{Writer: read.Writer, Written: read.Written, Received: read.Received, Refused: read.Refused}
	for _, run := range read.Missing {
		report.Missing = append(report.Missing, Loss{run.Scope, int(run.Entries)})
	}
	if err != nil && ctx.Err() != nil {
		return report, fmt.Errorf("reading the bundle was stopped, and what was read is saved: %w", context.Cause(ctx))
	} else if err != nil {
		return report, err
	}
	n.noteBundle(read)
	n.log.Info("bundle read", "station", read.Writer.Short(), "received", read.Received, "refused", read.Refused)
	return report, nil
}

// noteBundle believes a writer's latest word on what it holds, since it may have
// been restored from a backup. Its clock can only make the next bundle larger or smaller.
func (n *Node) noteBundle(read bundle.Report) {
	now := n.now()
	n.peers.update(read.Writer, func(p *peer) {
		switch {
		case read.Written.After(p.AsOf):
			p.Held, p.AsOf = read.Held, read.Written
		case read.Received > 0:
			p.Held = spans.Union(p.Held, read.Held)
		}
		// A bundle from the future shows that its writer's clock is at least that far ahead.
		if ahead := read.Written.Sub(now); ahead > clockTolerance {
			p.ClockOffset, p.met = max(p.ClockOffset, ahead), true
		}
		if written := read.Written.Add(-p.ClockOffset); !written.After(now) {
			p.Heard = later(p.Heard, written)
		}
	})
}

func (n *Node) showCarrying(done, total int) {
	n.mu.Lock()
	n.carrying = Progress{done, total}
	n.mu.Unlock()
	n.notify()
}

type stoppableReader struct {
	ctx context.Context
	io.Reader
}

func (r stoppableReader) Read(p []byte) (int, error) {
	if err := context.Cause(r.ctx); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

type stoppableWriter struct {
	ctx context.Context
	io.Writer
}

func (w stoppableWriter) Write(p []byte) (int, error) {
	if err := context.Cause(w.ctx); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
