package sync

import (
	"net"
	"slices"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/code"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/wire"
)

const (
	invitationLife = 30 * time.Minute
	// invitationMemory is how long a dead code is kept, only so as to say why it is refused.
	invitationMemory = 24 * time.Hour
	maxInvitations   = 256
)

// InviteOptions say what an invitation grants.
type InviteOptions struct {
	// Administrator lets the new station invite, rename and remove others.
	Administrator bool
}

// Invitation lets one station join the team.
type Invitation struct {
	Code string
	// Expires is by this station's clock.
	Expires time.Time
	// Addresses are where this station can be reached, if it is listening.
	Addresses []string
}

// invitation is an Invitation as it is kept.
type invitation struct {
	Code          code.Code `cbor:"1,keyasint"`
	Expires       time.Time `cbor:"2,keyasint"`
	Administrator bool      `cbor:"3,keyasint,omitempty"`
	// UsedBy may use the code again, in case the answer was lost on its way.
	UsedBy store.StationID `cbor:"4,keyasint,omitzero"`
}

// live is also false once the clock has been put back, which would otherwise prolong a code.
func (i invitation) live(now time.Time) bool {
	return now.Before(i.Expires) && i.Expires.Sub(now) <= invitationLife+clockTolerance
}

func (n *Node) invitations() (list []invitation, err error) {
	err = loadLocal(n.ledger, invitationsName, &list)
	return list, err
}

// inviting reports whether a code is waiting to be used.
func (n *Node) inviting() bool {
	list, _ := n.invitations()
	return slices.ContainsFunc(list, func(i invitation) bool { return i.UsedBy == store.StationID{} && i.live(n.now()) })
}

// Invite makes a one-time code. It outlasts this run, so the station can listen later.
func (n *Node) Invite(o InviteOptions) (Invitation, error) {
	n.acting.Lock()
	defer n.acting.Unlock()
	if !n.ledger.Roster().Administrator(n.store.Station()) {
		return Invitation{}, ErrNotAdministrator
	}
	list, err := n.invitations()
	if err != nil {
		return Invitation{}, err
	}
	now := n.now()
	list = slices.DeleteFunc(list, func(i invitation) bool { return now.Sub(i.Expires).Abs() > invitationMemory })
	made := invitation{Code: code.New(), Expires: now.Add(invitationLife).Truncate(time.Second), Administrator: o.Administrator}
	if err := saveLocal(n.store, invitationsName, append(list[max(len(list)-maxInvitations+1, 0):], made)); err != nil {
		return Invitation{}, err
	}
	n.log.Info("invitation made", "expires", made.Expires, "administrator", o.Administrator)
	n.tendPort()
	n.notify()
	return Invitation{made.Code.String(), made.Expires, n.ports.reachable()}, nil
}

// CancelInvitations makes every code that has not been used worthless.
func (n *Node) CancelInvitations() error {
	n.acting.Lock()
	defer n.acting.Unlock()
	defer n.notify()
	defer n.tendPort()
	return n.store.SetLocal(invitationsName, nil)
}

// admit is the inviter's side of a pairing.
func (n *Node) admit(conn *wire.Conn) error {
	m, err := conn.Receive()
	if err != nil {
		return err
	}
	if m.Knock == nil {
		return wire.ErrMalformed
	}
	used, err := n.answerKnock(conn, m.Knock)
	if err != nil {
		return err
	}
	// The joiner sees the team before the code is spent, and may decline.
	offer := wire.Offer{Proof: used.Proof(code.Inviter, conn.Session), Founder: n.ledger.Roster().Founder()}
	if err := conn.Send(wire.Message{Offer: &offer}); err != nil {
		return err
	}
	if m, err = conn.Receive(); err != nil {
		return err
	}
	if !m.Agree {
		return wire.ErrMalformed
	}
	if err := n.spend(used, conn.Peer); err != nil {
		return err
	}
	n.log.Info("station admitted", "station", conn.Peer.Short(), "address", conn.Remote())
	return conn.Send(wire.Message{Chain: &wire.Chain{Entries: ledger.Bytes(n.ledger.Roster().Chain(conn.Peer))}})
}

func (n *Node) answerKnock(conn *wire.Conn, knock *wire.Knock) (code.Code, error) {
	if knock.Version != wire.Version {
		return code.Code{}, wire.OtherVersion
	}
	n.acting.Lock()
	defer n.acting.Unlock()
	host, _, _ := net.SplitHostPort(conn.Remote())
	if !n.guesses.allow(host, n.now()) {
		return code.Code{}, wire.TooManyGuesses
	}
	list, err := n.invitations()
	if err != nil {
		return code.Code{}, err
	}
	for _, i := range list {
		if i.Code.Proves(code.Joiner, conn.Session, knock.Proof) {
			return i.Code, n.usable(i, conn.Peer)
		}
	}
	n.guesses.fail(host)
	return code.Code{}, wire.WrongCode
}

func (n *Node) usable(i invitation, joiner store.StationID) error {
	switch team := n.ledger.Roster(); {
	case i.UsedBy != store.StationID{} && (i.UsedBy != joiner || !team.Active(joiner)):
		return wire.UsedCode
	case !i.live(n.now()):
		return wire.ExpiredCode
	case !team.Administrator(n.store.Station()):
		return wire.CannotInvite
	case team.Removed(joiner):
		return wire.Removed
	}
	return nil
}

// spend uses up a code and admits the station, in one write.
func (n *Node) spend(used code.Code, joiner store.StationID) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	list, err := n.invitations()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(list, func(i invitation) bool { return i.Code == used })
	if i < 0 {
		return wire.WrongCode
	}
	if err := n.usable(list[i], joiner); err != nil {
		return err
	}
	list[i].UsedBy = joiner
	team := n.ledger.Roster()
	if team.Administrator(joiner) || team.Active(joiner) && !list[i].Administrator {
		return saveLocal(n.store, invitationsName, list)
	}
	admission, err := n.ledger.Sign(roster.Act{Verb: roster.Admit, Team: team.Founder(), Station: joiner, Administrator: list[i].Administrator})
	if err != nil {
		return err
	}
	return saveLocal(n.store, invitationsName, list, admission)
}

const (
	guessPeriod       = time.Minute
	guessesPerAddress = 5
	guessesInAll      = 100
)

// guesses counts the wrong codes of the current period.
type guesses struct {
	since  time.Time
	byHost map[string]int
	total  int
}

func (g *guesses) allow(host string, now time.Time) bool {
	if g.total == 0 || now.Sub(g.since).Abs() >= guessPeriod {
		*g = guesses{since: now, byHost: map[string]int{}}
	}
	return g.byHost[host] < guessesPerAddress && g.total < guessesInAll
}

func (g *guesses) fail(host string) {
	g.byHost[host]++
	g.total++
}
