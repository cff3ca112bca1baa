package app

import (
	"context"
	"net"

	"watchbook/sync"
)

// DefaultListen is where a window listens once it invites or is paired.
const DefaultListen = ":7447"

// Invitation lets one station join the team.
type Invitation = sync.Invitation

// Member is a station of the team.
type Member = sync.Member

// Exchanged counts the entries of one exchange.
type Exchanged = sync.Result

// StayInTouch syncs in the background until Close. It listens at an address
// only while this station invites or is paired.
func (s *Station) StayInTouch(address string) {
	s.node.ListenWhenNeeded(address)
	s.node.Start()
	s.startSending()
}

// Serve listens at an address, paired or not, and syncs in the background until Close.
func (s *Station) Serve(address string) (net.Addr, error) {
	at, err := s.node.Listen(address)
	if err == nil {
		s.node.Start()
		s.startSending()
	}
	return at, err
}

// Invite makes a one-time code with which another station can join.
func (s *Station) Invite(administrator bool) (Invitation, error) {
	return s.node.Invite(sync.InviteOptions{Administrator: administrator})
}

// CancelInvitations withdraws the codes that have not been used.
func (s *Station) CancelInvitations() error { return s.node.CancelInvitations() }

// Join pairs with the station that made a code, and shares everything with it.
func (s *Station) Join(ctx context.Context, address, code string) error {
	if err := s.Flush(); err != nil {
		return err
	}
	return s.node.Join(ctx, address, code)
}

// Sync does one exchange, both ways, with an address or, given none, with every known station.
func (s *Station) Sync(ctx context.Context, address string) (Exchanged, error) {
	if err := s.Flush(); err != nil {
		return Exchanged{}, err
	}
	if err := s.catchUp(); err != nil {
		return Exchanged{}, err
	}
	return s.node.Sync(ctx, address)
}

// Team lists the stations of the team.
func (s *Station) Team() []Member { return s.node.Team() }
