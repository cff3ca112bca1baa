// Package sync pairs stations into a team and keeps their journals alike, over
// a direct link, a hub, a cluster of hubs or a carried file.
//
// Only entries signed by the team's stations are let in, and only those stations
// are given any. No clock decides anything but the life of an invitation.
// docs/sync.md describes the protocol and its limits.
package sync

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/backbone"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/link"
	"watchbook/sync/internal/wire"
)

// ErrClosed reports a call after Close.
var ErrClosed = errors.New("sync has been stopped")

// Options are a Node's surroundings. The zero value will do.
type Options struct {
	// Now is the station's clock. It defaults to time.Now.
	Now func() time.Time
	// Log defaults to one that discards.
	Log *slog.Logger
	// Urgent picks the scopes that are sent first, after the zero scope. It is
	// called from many goroutines, and may call the Node.
	Urgent func(scope store.Subject) bool
}

// Node is one station's part in its team. It is safe for concurrent use.
type Node struct {
	store    *store.Store
	ledger   *ledger.Ledger
	log      *slog.Logger
	now      func() time.Time
	identity func() (wire.Identity, error)
	instance wire.Instance

	life  context.Context
	end   context.CancelFunc
	tasks sync.WaitGroup

	// acting makes changes to the team, and to the invitations, take turns.
	acting   sync.Mutex
	guesses  guesses
	ports    ports
	peers    peers
	backbone atomic.Pointer[backbone.Backbone]

	discover   atomic.Bool
	announcing sync.Once

	mu       sync.Mutex
	changed  chan struct{}
	watching bool
	started  bool
	// carrying is the progress of a bundle.
	carrying  Progress
	links     map[*link.Link]*route
	addresses []address
	// found holds when each address was last announced by a member.
	found    map[string]time.Time
	diallers map[string]context.CancelFunc
	// problems holds the last failure at each address, or under another name for what has none.
	problems map[string]error
}

// New reads what the station knows of its team. It uses no network, starts
// nothing and writes nothing.
func New(st *store.Store, o Options) (*Node, error) {
	n := &Node{
		store: st, log: cmp.Or(o.Log, slog.New(slog.DiscardHandler)), now: o.Now,
		identity: sync.OnceValues(func() (wire.Identity, error) { return wire.NewIdentity(st.Key()) }),
		changed:  make(chan struct{}), links: map[*link.Link]*route{}, found: map[string]time.Time{},
		diallers: map[string]context.CancelFunc{}, problems: map[string]error{},
	}
	if n.now == nil {
		n.now = time.Now
	}
	rand.Read(n.instance[:])
	n.ledger = &ledger.Ledger{Store: st, Log: n.log, Now: n.now, Urgent: o.Urgent}
	if err := errors.Join(n.ledger.Load(), n.peers.load(n.ledger), loadLocal(n.ledger, addressesName, &n.addresses)); err != nil {
		return nil, fmt.Errorf("cannot read what this station knows of its team: %w", err)
	}
	n.life, n.end = context.WithCancel(context.Background())
	return n, nil
}

// Close stops everything and waits. It leaves the store open, and must come before the store's own Close.
func (n *Node) Close() error {
	n.mu.Lock()
	n.end()
	n.mu.Unlock()
	n.tasks.Wait()
	return n.peers.close()
}

// Changed returns a channel that is closed at the next change of Status or
// Team. Take it before reading either.
func (n *Node) Changed() <-chan struct{} {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !n.watching && n.life.Err() == nil {
		n.watching = true
		changed := n.store.Changed()
		n.tasks.Go(func() { n.watch(changed) })
	}
	return n.changed
}

// watch passes on the journal's changes, since they alter what is waiting.
func (n *Node) watch(changed <-chan struct{}) {
	for {
		select {
		case <-n.life.Done():
			return
		case <-changed:
			changed = n.store.Changed()
			n.notify()
		}
	}
}

func (n *Node) notify() {
	n.mu.Lock()
	defer n.mu.Unlock()
	close(n.changed)
	n.changed = make(chan struct{})
}

// spawn runs a task that Close will wait for, and reports whether it could.
func (n *Node) spawn(task func()) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.life.Err() == nil {
		n.tasks.Go(task)
	}
	return n.life.Err() == nil
}

// enter ties a caller's context to the Node's life. The caller must call leave.
func (n *Node) enter(ctx context.Context) (_ context.Context, leave func(), _ error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.life.Err() != nil {
		return nil, nil, ErrClosed
	}
	n.tasks.Add(1)
	ctx, cancel := context.WithCancelCause(ctx)
	untie := context.AfterFunc(n.life, func() { cancel(ErrClosed) })
	return ctx, func() {
		untie()
		cancel(nil)
		n.tasks.Done()
	}, nil
}

// sleep reports whether the time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err() == nil
}
