package sync

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"watchbook/sync/internal/link"
	"watchbook/sync/internal/wire"
)

const (
	// redial is the least time from one try to the next. With wire.Patience it
	// bounds how long a link that has come back goes unused.
	redial = 1500 * time.Millisecond
	// redialRefused is for a station that answered, and said no.
	redialRefused = 8 * time.Second
)

// Start keeps the station linked to every address that it knows, now or later,
// and sends each change at once.
func (n *Node) Start() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.discover.Load() && !n.started && n.life.Err() == nil {
		n.tasks.Go(n.seek)
	}
	n.started = true
	n.tendDiallers()
}

// tendDiallers gives each address one dialler. The caller holds mu.
func (n *Node) tendDiallers() {
	if !n.started || n.life.Err() != nil {
		return
	}
	wanted := slices.Collect(maps.Keys(n.found))
	for _, a := range n.addresses {
		wanted = append(wanted, a.Text)
	}
	for text, stop := range n.diallers {
		if !slices.Contains(wanted, text) {
			stop()
			delete(n.diallers, text)
		}
	}
	for _, text := range wanted {
		if n.diallers[text] == nil {
			ctx, stop := context.WithCancel(n.life)
			n.diallers[text] = stop
			n.tasks.Go(func() { n.keep(ctx, text) })
		}
	}
}

// keep holds a link to one address for as long as no other link does its work.
func (n *Node) keep(ctx context.Context, text string) {
	defer n.setProblem(text, nil)
	var to reach
	for {
		for changed := n.Changed(); n.covered(to) || n.retired(text); changed = n.Changed() {
			n.setProblem(text, nil)
			select {
			case <-ctx.Done():
				return
			case <-changed:
			}
		}
		// The jitter keeps a hub's stations from all coming back in one instant.
		next := time.Now().Add(redial + rand.N(redial/3))
		_, err := n.call(ctx, text, false, &to)
		if ctx.Err() != nil {
			return
		}
		n.setProblem(text, err)
		if isRefusal(err) {
			next = time.Now().Add(redialRefused)
		}
		if !sleep(ctx, time.Until(next)) {
			return
		}
	}
}

// retired reports whether an address is that of a removed station.
func (n *Node) retired(text string) bool {
	team := n.ledger.Roster()
	n.mu.Lock()
	defer n.mu.Unlock()
	i := indexOf(n.addresses, text)
	return i >= 0 && team.Removed(n.addresses[i].Station)
}

// dial connects for as long as the context lasts. The caller must call hangUp.
func (n *Node) dial(ctx context.Context, address string, purpose wire.Purpose) (conn *wire.Conn, hangUp func(), err error) {
	identity, err := n.identity()
	if err != nil {
		return nil, nil, err
	}
	connecting, cancel := context.WithTimeout(ctx, greetingTime)
	defer cancel()
	if conn, err = wire.Dial(connecting, identity, address, purpose); err != nil {
		return nil, nil, err
	}
	untie := context.AfterFunc(ctx, conn.Close)
	return conn, func() { untie(); conn.Close() }, nil
}

// call runs one link to an address, and notes in to what it led to.
func (n *Node) call(ctx context.Context, address string, once bool, to *reach) (link.Result, error) {
	conn, hangUp, err := n.dial(ctx, address, wire.Exchange)
	if err != nil {
		return link.Result{}, explain(ctx, address, err)
	}
	defer hangUp()
	l, err := n.greet(conn, once)
	if err != nil {
		return link.Result{}, explain(ctx, address, err)
	}
	if err := n.reached(address, l.Peer); err != nil {
		return link.Result{}, err
	}
	result, err := n.run(ctx, l, address)
	*to = reach{l.Peer, l.Instance, l.State().Cluster}
	return result, explain(ctx, address, err)
}
