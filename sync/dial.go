package sync

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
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

// Result counts the entries of one exchange.
type Result struct {
	// Sent counts those that the other station took, and Received those that were new here.
	Sent, Received int
	// Refused counts those that either station would not take. The log says why.
	Refused int
	// Unreached counts the addresses that failed while another answered.
	Unreached int
}

// Start keeps the station linked to every address that it knows, now or later,
// and sends each change at once.
func (n *Node) Start() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.started = true
	n.tendDiallers()
}

// tendDiallers gives each address one dialler. The caller holds mu.
func (n *Node) tendDiallers() {
	if !n.started || n.life.Err() != nil {
		return
	}
	for text, stop := range n.diallers {
		if indexOf(n.addresses, text) < 0 {
			stop()
			delete(n.diallers, text)
		}
	}
	for _, a := range n.addresses {
		if n.diallers[a.Text] == nil {
			ctx, stop := context.WithCancel(n.life)
			n.diallers[a.Text] = stop
			n.tasks.Go(func() { n.keep(ctx, a.Text) })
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

// Sync makes one exchange, both ways, with the station at an address, and
// remembers the address. With none given it tries every address that it knows,
// and fails only if they all do.
func (n *Node) Sync(ctx context.Context, address string) (Result, error) {
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return Result{}, err
	}
	defer leave()
	if address == "" {
		return n.syncAll(ctx)
	}
	if address, err = parseAddress(address); err != nil {
		return Result{}, err
	}
	return n.syncWith(ctx, address)
}

func (n *Node) syncWith(ctx context.Context, address string) (Result, error) {
	var to reach
	r, err := n.call(ctx, address, true, &to)
	if err == nil {
		err = n.remember(address, to.station)
	}
	if slices.ContainsFunc(n.Addresses(), func(a Address) bool { return a.Address == address }) && ctx.Err() == nil {
		n.setProblem(address, err)
	}
	return Result{Sent: r.Sent, Received: r.Received, Refused: r.Refused}, err
}

func (n *Node) syncAll(ctx context.Context) (total Result, err error) {
	addresses := n.Addresses()
	if len(addresses) == 0 {
		return Result{}, n.nobodyToCall()
	}
	results, failures := make([]Result, len(addresses)), make([]error, len(addresses))
	var calls sync.WaitGroup
	for i, a := range addresses {
		calls.Go(func() { results[i], failures[i] = n.syncWith(ctx, a.Address) })
	}
	calls.Wait()
	var answered []string
	for i, r := range results {
		total.add(r)
		if failures[i] == nil {
			answered = append(answered, addresses[i].Address)
		}
	}
	if len(answered) == 0 {
		return total, errors.Join(failures...)
	}
	total.Unreached = len(addresses) - len(answered)
	if total.Received == 0 || len(answered) == 1 {
		return total, nil
	}
	// What one station gave must still be passed on to the others.
	for _, address := range answered {
		r, err := n.syncWith(ctx, address)
		if total.add(Result{Sent: r.Sent, Received: r.Received}); err != nil {
			total.Unreached++
		}
	}
	return total, nil
}

func (r *Result) add(other Result) {
	r.Sent += other.Sent
	r.Received += other.Received
	r.Refused += other.Refused
}

func (n *Node) nobodyToCall() error {
	switch status := n.Status(); {
	case !status.Paired:
		return errNotPaired
	case status.Linked > 0:
		return nil // the others dialled, and have each change at once
	}
	return errors.New("this station knows no address to call: give the address of another station, or let that one call")
}
