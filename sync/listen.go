package sync

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"sync"
	"time"

	"watchbook/sync/internal/nearby"
	"watchbook/sync/internal/wire"
)

// maxStrangers bounds the connections on one port that have yet to show who they are.
const maxStrangers = 512

// ports is the open listeners.
type ports struct {
	mu     sync.Mutex
	served []net.Listener
	// wanted is the address given to ListenWhenNeeded, and needed its listener while it is open.
	wanted string
	needed net.Listener
}

// first is the port that others are told of, or nil.
func (p *ports) first() *net.TCPAddr {
	p.mu.Lock()
	defer p.mu.Unlock()
	listener := p.needed
	if len(p.served) > 0 {
		listener = p.served[0]
	}
	if listener == nil {
		return nil
	}
	addr, _ := listener.Addr().(*net.TCPAddr)
	return addr
}

// networks is those on which this station looks for others. One that is kept to
// a single address looks only there, so one kept to loopback looks nowhere.
func (p *ports) networks() []nearby.Network {
	if addr := p.first(); addr != nil {
		return networksOf(addr)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	addr, err := net.ResolveTCPAddr("tcp", cmp.Or(p.wanted, ":0"))
	if err != nil {
		return nil
	}
	return networksOf(addr)
}

func (p *ports) address() string {
	if addr := p.first(); addr != nil {
		return addr.String()
	}
	return ""
}

// reachable lists the addresses to type at another station, the shortest first.
func (p *ports) reachable() (list []string) {
	addr := p.first()
	if addr == nil {
		return nil
	}
	if !addr.IP.IsUnspecified() {
		return []string{addr.String()}
	}
	own, _ := net.InterfaceAddrs()
	for _, a := range own {
		if network, is := a.(*net.IPNet); is && (network.IP.IsGlobalUnicast() || network.IP.To4() != nil && network.IP.IsLinkLocalUnicast()) {
			list = append(list, net.JoinHostPort(network.IP.String(), strconv.Itoa(addr.Port)))
		}
	}
	if list == nil {
		return []string{net.JoinHostPort("127.0.0.1", strconv.Itoa(addr.Port))}
	}
	slices.SortStableFunc(list, func(a, b string) int { return len(a) - len(b) })
	return list
}

// Listen serves stations, pairing and the health check on one port, until Close.
func (n *Node) Listen(addr string) (net.Addr, error) {
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w: choose another port, or stop the program that has this one", addr, err)
	}
	if !n.open(listener, true) {
		return nil, ErrClosed
	}
	n.ports.mu.Lock()
	n.ports.served = append(n.ports.served, listener)
	n.ports.mu.Unlock()
	n.notify()
	return listener.Addr(), nil
}

// ListenWhenNeeded listens only while an invitation is open or the station is
// paired. If the port is taken, it takes a free one and remembers it.
func (n *Node) ListenWhenNeeded(addr string) {
	n.ports.mu.Lock()
	first := n.ports.wanted == ""
	n.ports.wanted = addr
	n.ports.mu.Unlock()
	changed := n.Changed()
	timely := n.tendPort()
	if first {
		n.spawn(func() { n.watchPort(changed, timely) })
	}
}

func (n *Node) watchPort(changed <-chan struct{}, timely bool) {
	for {
		var tick <-chan time.Time
		if timely {
			tick = time.After(time.Second)
		}
		select {
		case <-n.life.Done():
			return
		case <-changed:
		case <-tick:
		}
		changed = n.Changed()
		timely = n.tendPort()
	}
}

// tendPort opens or closes the port that ListenWhenNeeded asked for. It reports
// whether time alone can change that, as an invitation expires or a port comes free.
func (n *Node) tendPort() (timely bool) {
	p := &n.ports
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.wanted == "" || n.life.Err() != nil {
		return false
	}
	paired := n.ledger.Roster().Paired()
	// The code is spent in the same write that pairs, so this order cannot miss both.
	needed := paired || n.inviting() || n.ledger.Roster().Paired()
	switch {
	case needed && p.needed == nil:
		listener, err := n.takePort(p.wanted)
		if n.setProblem(portProblem, err); err != nil || !n.open(listener, false) {
			return true
		}
		p.needed = listener
		n.notify()
	case !needed && p.needed != nil:
		_ = p.needed.Close()
		p.needed = nil
		n.notify()
	case !needed:
		n.setProblem(portProblem, nil)
	}
	return needed && !paired
}

// takePort prefers the port that stood in last time, since peers have that address.
func (n *Node) takePort(wanted string) (net.Listener, error) {
	host, _, err := net.SplitHostPort(wanted)
	var before string
	if err == nil {
		err = loadLocal(n.ledger, portPrefix+wanted, &before)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", wanted, err)
	}
	var listener net.Listener
	for _, addr := range slices.DeleteFunc([]string{before, wanted, net.JoinHostPort(host, "0")}, func(a string) bool { return a == "" }) {
		if listener, err = net.Listen("tcp", addr); err == nil {
			break
		}
	}
	if err != nil {
		return nil, worded{"other stations cannot call this one, because no port can be opened. Your work is saved: check the network and the firewall", err}
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	if got := net.JoinHostPort(host, port); before == "" && got != wanted {
		if err := saveLocal(n.store, portPrefix+wanted, got); err != nil {
			n.log.Warn("cannot remember the port", "error", err)
		}
	}
	return listener, nil
}

// open serves a listener until it or the Node is closed.
func (n *Node) open(listener net.Listener, hub bool) bool {
	opened := n.spawn(func() {
		defer listener.Close()
		defer context.AfterFunc(n.life, func() { _ = listener.Close() })()
		n.log.Info("listening", "address", listener.Addr().String())
		n.acceptAll(listener, hub)
	})
	if !opened {
		_ = listener.Close()
	} else if n.discover.Load() {
		n.announcing.Do(func() { n.spawn(n.announce) })
	}
	return opened
}

func (n *Node) acceptAll(listener net.Listener, hub bool) {
	strangers := make(chan struct{}, maxStrangers)
	for {
		raw, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			n.log.Warn("cannot accept a connection", "error", err)
			sleep(n.life, time.Second)
			continue
		}
		select {
		case strangers <- struct{}{}:
			n.tasks.Go(func() { n.answer(raw, hub, sync.OnceFunc(func() { <-strangers })) })
		default:
			_ = raw.Close()
		}
	}
}

// answer sees one incoming connection through. It calls known once the caller is no stranger.
func (n *Node) answer(raw net.Conn, hub bool, known func()) {
	hangUp := func() { _ = raw.Close() }
	defer known()
	defer hangUp()
	defer context.AfterFunc(n.life, hangUp)()
	deadline := time.AfterFunc(greetingTime, hangUp)
	defer deadline.Stop()
	identity, err := n.identity()
	var conn *wire.Conn
	if err == nil {
		conn, err = wire.Accept(n.life, identity, raw)
	}
	if err != nil {
		n.log.Debug("handshake failed", "address", raw.RemoteAddr().String(), "error", err)
		return
	}
	switch conn.Purpose {
	case wire.Pairing:
		if err := n.admit(conn); err != nil {
			n.log.Warn("pairing refused", "station", conn.Peer.Short(), "address", conn.Remote(), "reason", err)
			if refusal, is := errors.AsType[wire.Refusal](err); is {
				conn.Refuse(refusal)
			}
		}
	case wire.Exchange:
		l, err := n.greet(conn, false)
		if err != nil {
			n.log.Warn("station refused", "station", conn.Peer.Short(), "address", conn.Remote(), "reason", err)
			return
		}
		deadline.Stop()
		known()
		_, _ = n.run(n.life, l, conn.Remote()) // it logs how the link ended
	default:
		if hub {
			n.answerHealth(conn.Stream())
		}
	}
}
