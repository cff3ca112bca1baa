// Package link runs the exchange between two stations over one connection.
// Both ends do the same: greet, compare journals, send what the other lacks,
// and then send each new entry as it arrives.
package link

import (
	"context"
	"errors"
	"sync"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/wire"
)

// oncePatience is longer than a kept link's, since a single exchange is not tried again.
const oncePatience = 20 * time.Second

// Host is the station at this end.
type Host struct {
	Ledger   *ledger.Ledger
	Instance wire.Instance
	Safety   func() Safety
	// Holds is told that the peer has confirmed every arrival through one.
	Holds func(peer store.StationID, through store.Arrival)
	// Lacks is told of an arrival that the peer does not have, whatever it once confirmed.
	Lacks func(peer store.StationID, arrival store.Arrival)
	// Changed is told when the link's State changes, other than by a heartbeat.
	Changed func(*Link)
}

// Safety says how much of the journal this station may confirm to others.
type Safety struct {
	Through store.Arrival
	// Cluster names the backbone, while this station is in touch with one.
	Cluster string
	// Changed is closed when either changes. It is nil if they never do.
	Changed <-chan struct{}
}

// Result counts a link's entries. Refused counts those that either end refused.
type Result struct{ Sent, Received, Refused int }

// State is how a link stands.
type State struct {
	Heard       time.Time
	ClockOffset time.Duration
	Cluster     string
	// InStep is true while each end has all that the other has offered.
	InStep bool
	// Owed is about how many entries the peer lacks. It is known once Surveyed.
	Owed     int
	Surveyed bool
	// Done and Total count the entries of the transfer under way, in both directions.
	Done, Total int
	// Spoilt is true once the peer has refused a member's entry, after which its confirmations mean nothing.
	Spoilt bool
}

// Link is a connection to a member of the team.
type Link struct {
	Peer     store.StationID
	Instance wire.Instance
	Dialled  bool
	// Once is true if either end asked for a single exchange.
	Once bool

	conn  *wire.Conn
	host  Host
	once  bool // this end asked, and so this end finishes
	queue *ledger.Queue
	wake  chan struct{}

	// cluster and stated are what the peer was last told, and when.
	cluster string
	stated  time.Time

	mu     sync.Mutex
	state  State
	result Result
	// Outwards.
	flights            []flight
	budget, unsent     int
	offered, confirmed store.Arrival
	unfinished         bool // entries have gone since the last offer
	left               bool // this end has said goodbye
	// Inwards.
	receipts []wire.Receipt
	promises []promise
	due      int
	caughtUp bool
}

// State is safe to call at any time.
func (l *Link) State() State {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.state
	s.Owed = l.unsent
	for _, f := range l.flights {
		s.Owed += len(f.entries)
	}
	if left := s.Owed + l.due; left > 0 {
		s.Total = s.Done + left
	} else {
		s.Done = 0
	}
	s.InStep = l.caughtUp && l.due == 0 && l.settled()
	return s
}

// settled reports whether the peer has confirmed all that it was sent.
func (l *Link) settled() bool { return l.offered > 0 && l.confirmed == l.offered && !l.unfinished }

// Close ends Run.
func (l *Link) Close() { l.conn.Close() }

// errBye is how the peer's orderly leaving ends the two loops.
var errBye = errors.New("the other station has finished")

// Run exchanges entries until the link fails or is closed, or until a single
// exchange is complete. The caller closes the connection afterwards.
func (l *Link) Run(ctx context.Context) (Result, error) {
	ctx, stop := context.WithCancelCause(ctx)
	var helpers sync.WaitGroup
	helpers.Go(func() { l.beat(ctx) })
	// A write to a dead link must not outlast the reason to stop.
	var grace *time.Timer
	helpers.Go(func() {
		<-ctx.Done()
		grace = time.AfterFunc(wire.Heartbeat, l.conn.Close)
	})
	err := l.plan()
	if err == nil {
		helpers.Go(func() { stop(l.receive()) })
		err = l.send(ctx)
	}
	stop(err)
	err = l.part(context.Cause(ctx))
	helpers.Wait()
	grace.Stop()
	return l.result, err
}

func (l *Link) plan() error {
	start := l.host.Ledger.Store.Last()
	lacking, err := l.survey()
	if err == nil {
		l.queue, err = l.host.Ledger.NewQueue(lacking, start)
	}
	return err
}

// part gives the peer the reason for ending, if there is one to give, and hangs up.
func (l *Link) part(cause error) error {
	defer l.conn.Close()
	if refused, is := errors.AsType[RefusedError](cause); is {
		_ = l.conn.Send(wire.Message{Refusal: refused.Reason})
	} else if _, is := errors.AsType[StoreError](cause); is {
		_ = l.conn.Send(wire.Message{Refusal: wire.CannotStore})
	}
	if !errors.Is(cause, errBye) {
		return cause
	}
	l.creditTheirs()
	return nil
}

func (l *Link) beat(ctx context.Context) {
	timer := time.NewTimer(wire.Heartbeat)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
		}
		wait, err := l.conn.Beat()
		if err != nil {
			return // the receiving side meets the same fault, and reports it
		}
		timer.Reset(wait)
	}
}

func (l *Link) sendState(cluster string) error {
	l.cluster, l.stated = cluster, time.Now()
	return l.conn.Send(wire.Message{State: &wire.State{Clock: l.host.Ledger.Now().UnixMilli(), Cluster: cluster}})
}

func (l *Link) noteState(s *wire.State) {
	now := l.host.Ledger.Now()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state.Heard, l.state.Cluster = now, s.Cluster
	l.state.ClockOffset = time.UnixMilli(s.Clock).Sub(now).Round(time.Second)
}
