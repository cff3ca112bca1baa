package link

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/wire"
)

// ErrSelf reports an address that leads back to this very station.
var ErrSelf = errors.New("that address is this station's own: give the other station's")

// RefusedError reports that this station refused the other.
type RefusedError struct {
	Name   string
	Reason wire.Refusal
}

func (e RefusedError) Error() string {
	switch e.Reason {
	case wire.Removed:
		return fmt.Sprintf("station %s has been removed from the team, so nothing is exchanged with it", e.Name)
	case wire.NotAMember:
		return fmt.Sprintf("station %s is not a member of the team: an administrator must invite it", e.Name)
	}
	return e.Reason.Error()
}

// Greet makes sure that each end counts the other in its team. Until then
// neither says anything of its journal. once asks for a single exchange.
func Greet(conn *wire.Conn, host Host, once bool) (*Link, error) {
	l := &Link{conn: conn, host: host, once: once, budget: minBudget, wake: make(chan struct{}, 1)}
	if err := l.hello(); err != nil {
		return nil, err
	}
	if err := l.vouch(); err != nil {
		return nil, err
	}
	conn.Trust()
	if l.Once {
		conn.Allow(oncePatience)
	}
	return l, nil
}

func (l *Link) hello() error {
	founder := l.host.Ledger.Roster().Founder()
	sum := sha256.Sum256(slices.Concat([]byte("watchbook team\x00"), founder[:], l.conn.Session))
	ours := wire.Hello{Version: wire.Version, Team: [16]byte(sum[:]), Instance: l.host.Instance, Once: l.once}
	if err := l.conn.Send(wire.Message{Hello: &ours}); err != nil {
		return err
	}
	m, err := l.conn.Receive()
	switch {
	case err != nil:
		return err
	case m.Hello == nil:
		return wire.ErrMalformed
	case m.Hello.Version != wire.Version:
		return l.refuse(wire.OtherVersion)
	case m.Hello.Team != ours.Team:
		return l.refuse(wire.OtherTeam)
	case m.Hello.Instance == ours.Instance:
		return ErrSelf
	}
	l.Peer, l.Instance, l.Dialled = l.conn.Peer, m.Hello.Instance, l.conn.Dialled
	l.Once = l.once || m.Hello.Once
	return nil
}

// vouch has each end welcome the other, at once if it knows it, or else on
// seeing its chain of admissions.
func (l *Link) vouch() (err error) {
	team := l.host.Ledger.Roster()
	welcomed, welcome := team.Active(l.Peer), false
	switch {
	case team.Removed(l.Peer):
		return l.refuse(wire.Removed)
	case welcomed:
		err = l.sendState(l.host.Safety().Cluster)
	default:
		err = l.conn.Send(wire.Message{Prove: true})
	}
	for asked := false; err == nil && (!welcomed || !welcome); {
		var m wire.Message
		switch m, err = l.conn.Receive(); {
		case err != nil:
		case m.State != nil && !welcome:
			welcome = true
			l.noteState(m.State)
		case m.Prove && !asked:
			asked = true
			chain := ledger.Bytes(team.Chain(l.host.Ledger.Store.Station()))
			err = l.conn.Send(wire.Message{Chain: &wire.Chain{Entries: chain}})
		case m.Chain != nil && !welcomed:
			welcomed, err = true, l.examine(m.Chain)
		default:
			err = wire.ErrMalformed
		}
	}
	return err
}

func (l *Link) examine(chain *wire.Chain) (err error) {
	l.result.Received, err = l.host.Ledger.Prove(l.Peer, chain.Entries)
	if errors.Is(err, ledger.ErrNotProven) {
		return l.refuse(wire.NotAMember)
	} else if err != nil {
		return err
	}
	return l.sendState(l.host.Safety().Cluster)
}

func (l *Link) refuse(reason wire.Refusal) error {
	l.conn.Refuse(reason)
	return RefusedError{l.host.Ledger.Roster().Name(l.conn.Peer), reason}
}

// standing fails once the peer has been put out of the team.
func (l *Link) standing() error {
	switch team := l.host.Ledger.Roster(); {
	case team.Active(l.Peer):
		return nil
	case team.Removed(l.Peer):
		return RefusedError{team.Name(l.Peer), wire.Removed}
	default:
		return RefusedError{team.Name(l.Peer), wire.NotAMember}
	}
}
