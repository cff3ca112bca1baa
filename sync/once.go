package sync

import (
	"context"
	"errors"
	"slices"
	"sync"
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
		return n.syncAll(ctx, n.discover.Load())
	}
	if address, err = parseAddress(address); err != nil {
		return Result{}, err
	}
	return n.syncWith(ctx, address)
}

// SyncNearby is Sync with no address, and with the members found on the local network too.
func (n *Node) SyncNearby(ctx context.Context) (Result, error) {
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return Result{}, err
	}
	defer leave()
	return n.syncAll(ctx, true)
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

func (n *Node) syncAll(ctx context.Context, look bool) (total Result, err error) {
	var addresses []string
	if look {
		addresses = n.membersNearby(ctx)
	}
	for _, a := range n.Addresses() {
		addresses = append(addresses, a.Address)
	}
	addresses = slices.Compact(slices.Sorted(slices.Values(addresses)))
	if len(addresses) == 0 {
		return Result{}, n.nobodyToCall()
	}
	results, failures := make([]Result, len(addresses)), make([]error, len(addresses))
	var calls sync.WaitGroup
	for i, address := range addresses {
		calls.Go(func() { results[i], failures[i] = n.syncWith(ctx, address) })
	}
	calls.Wait()
	var answered []string
	for i, r := range results {
		total.add(r)
		if failures[i] == nil {
			answered = append(answered, addresses[i])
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
