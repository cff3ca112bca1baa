package sync

import (
	"bytes"
	"context"
	"errors"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/link"
	"watchbook/sync/internal/spans"
	"watchbook/sync/internal/wire"
)

// greetingTime bounds how long a station that has proved nothing can hold a connection.
const greetingTime = 45 * time.Second

// route is the Node's own note on a link.
type route struct {
	// address is what was dialled, or where an incoming link came from.
	address string
	since   time.Time
	cluster string
	// spare marks a link that was closed because another does its work.
	spare bool
}

func (n *Node) greet(conn *wire.Conn, once bool) (*link.Link, error) {
	defer time.AfterFunc(greetingTime, conn.Close).Stop()
	return link.Greet(conn, link.Host{
		Ledger: n.ledger, Instance: n.instance, Safety: n.safety, Changed: n.linkChanged,
		Holds: func(id store.StationID, through store.Arrival) {
			n.peers.update(id, func(p *peer) { p.Held = spans.Union(p.Held, spans.UpTo(through)) })
			n.notify()
		},
		Lacks: func(id store.StationID, arrival store.Arrival) {
			n.peers.update(id, func(p *peer) { p.Held = p.Held.Below(arrival) })
		},
	}, once)
}

// run sees a greeted link through to its end.
func (n *Node) run(ctx context.Context, l *link.Link, address string) (link.Result, error) {
	r := &route{address: address, since: time.Now(), cluster: l.State().Cluster}
	log := n.log.With("station", l.Peer.Short(), "name", n.ledger.Roster().Name(l.Peer), "address", address)
	n.mu.Lock()
	n.links[l] = r
	delete(n.problems, address)
	n.mu.Unlock()
	n.closeSpares()
	n.linkChanged(l)
	log.Info("link up", "dialled", l.Dialled, "clock_offset", l.State().ClockOffset)

	result, err := l.Run(ctx)

	n.noteLink(l)
	n.mu.Lock()
	delete(n.links, l)
	if r.spare {
		err = nil
	}
	if _, full := errors.AsType[link.StoreError](err); full {
		n.problems[diskProblem] = err
	} else if l.State().Spoilt {
		n.problems[refusedProblem] = errSpoilt
	}
	n.mu.Unlock()
	n.notify()
	log.Info("link down", "sent", result.Sent, "received", result.Received, "refused", result.Refused, "reason", err)
	return result, err
}

// noteLink keeps what must outlast a link.
func (n *Node) noteLink(l *link.Link) link.State {
	s := l.State()
	n.peers.update(l.Peer, func(p *peer) {
		p.Heard, p.ClockOffset, p.AsOf, p.met = s.Heard, s.ClockOffset, s.Heard.Add(s.ClockOffset), true
		if s.InStep {
			p.Synced = s.Heard
		}
	})
	return s
}

func (n *Node) linkChanged(l *link.Link) {
	s := n.noteLink(l)
	n.mu.Lock()
	r := n.links[l]
	moved := r.cluster != s.Cluster
	r.cluster = s.Cluster
	if s.InStep {
		delete(n.problems, diskProblem)
		delete(n.problems, refusedProblem)
	}
	n.mu.Unlock()
	if moved {
		n.closeSpares()
	}
	n.notify()
}

// closeSpares hangs up the links that this station dialled and does not need.
func (n *Node) closeSpares() {
	own := n.safety().Cluster
	n.mu.Lock()
	defer n.mu.Unlock()
	for l, r := range n.links {
		if l.Dialled && !l.Once && !r.spare && (r.cluster != "" && r.cluster == own || n.outdone(l, r)) {
			r.spare = true
			l.Close()
		}
	}
}

// outdone reports whether another link does the work of one that this station
// dialled. When two stations dial each other, both pick the same link to keep.
func (n *Node) outdone(l *link.Link, r *route) bool {
	for other, its := range n.links {
		twin := other.Instance == l.Instance && other.Peer == l.Peer
		switch {
		case other == l || other.Once || its.spare:
		case !other.Dialled:
			if twin && bytes.Compare(l.Instance[:], n.instance[:]) < 0 {
				return true
			}
		case (twin || r.cluster != "" && its.cluster == r.cluster) && !its.since.After(r.since):
			return true
		}
	}
	return false
}

// reach is what an address last led to.
type reach struct {
	station  store.StationID
	instance wire.Instance
	cluster  string
}

// covered reports whether dialling would add nothing.
func (n *Node) covered(to reach) bool {
	if to.cluster != "" && to.cluster == n.safety().Cluster {
		return true
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	for l, r := range n.links {
		if !l.Once && !r.spare && (l.Peer == to.station && l.Instance == to.instance || l.Dialled && to.cluster != "" && r.cluster == to.cluster) {
			return true
		}
	}
	return false
}
