package app

import (
	"context"
	"net"

	"watchbook/sync"
)

// DefaultListen is where a window listens once it invites or is paired. Its
// port is the one meant by an address that names none.
const DefaultListen = ":7419"

// Invitation lets one station join the team.
type Invitation = sync.Invitation

// Neighbour is a station found on the local network.
type Neighbour = sync.Neighbour

// Address is a hub or other station that this one dials.
type Address = sync.Address

// Backbone says how a hub reaches the NATS servers of its cluster.
type Backbone = sync.BackboneOptions

// Exchanged counts the entries of one exchange.
type Exchanged = sync.Result

// StayInTouch syncs in the background until Close, with the addresses that it
// knows and the team's stations on the local network. It listens at an address,
// and announces itself there, only while this station invites or is paired.
// Given a loopback address, it sends nothing to any other network.
func (s *Station) StayInTouch(address string) {
	s.node.Discover()
	s.node.ListenWhenNeeded(address)
	s.node.Start()
	s.startSending()
}

// Serve listens at an address, paired or not, and syncs in the background until
// Close. The same port answers GET /healthz.
func (s *Station) Serve(address string) (net.Addr, error) {
	at, err := s.node.Listen(address)
	if err == nil {
		s.node.Start()
		s.startSending()
	}
	return at, err
}

// Discover has a hub announce itself on the local network, and link to the
// team's stations there. Call it before Serve.
func (s *Station) Discover() { s.node.Discover() }

// UseBackbone makes a hub one of a cluster. Call it before Serve. Servers that
// are down are no error: they are tried until they answer, and Status says so.
func (s *Station) UseBackbone(b Backbone) error { return s.node.UseBackbone(b) }

// Invite makes a one-time code with which another station can join.
func (s *Station) Invite(administrator bool) (Invitation, error) {
	if s.Locked() {
		return Invitation{}, ErrLocked
	}
	return s.node.Invite(sync.InviteOptions{Administrator: administrator})
}

// CancelInvitations withdraws the codes that have not been used.
func (s *Station) CancelInvitations() error { return s.node.CancelInvitations() }

// Nearby looks for stations on the local network, for about a second. Those that
// are Inviting are the ones to offer for Join.
func (s *Station) Nearby(ctx context.Context) ([]Neighbour, error) { return s.node.Find(ctx) }

// Join pairs with the station that made a code, and shares everything with it.
// With no address, it finds that station on the local network.
func (s *Station) Join(ctx context.Context, address, code string) error {
	if err := s.readyToShare(); err != nil {
		return err
	}
	return s.node.Join(ctx, address, code)
}

// Sync does one exchange, both ways, with an address or, given none, with every known station.
func (s *Station) Sync(ctx context.Context, address string) (Exchanged, error) {
	if err := s.readyToShare(); err != nil {
		return Exchanged{}, err
	}
	return s.node.Sync(ctx, address)
}

// SyncNearby is Sync with no address for a station that does not stay in touch,
// and so has not looked on the local network.
func (s *Station) SyncNearby(ctx context.Context) (Exchanged, error) {
	if err := s.readyToShare(); err != nil {
		return Exchanged{}, err
	}
	return s.node.SyncNearby(ctx)
}

// readyToShare saves what is being typed, and notes which incidents are open, since those go first.
func (s *Station) readyToShare() error {
	if s.Locked() {
		return ErrLocked // its key is not the station's
	}
	if err := s.Flush(); err != nil {
		return err
	}
	return s.catchUp()
}

// Addresses lists where this station dials: where it joined or synced, and those added.
func (s *Station) Addresses() []Address { return s.node.Addresses() }

// AddAddress adds a hub or other station, as HOST or HOST:PORT, to those that are
// dialled. Of the hubs of one cluster, one is used and the others are held in reserve.
func (s *Station) AddAddress(address string) error { return s.node.AddAddress(address) }

// RemoveAddress stops dialling an address. The station there stays in the team.
func (s *Station) RemoveAddress(address string) error { return s.node.RemoveAddress(address) }
