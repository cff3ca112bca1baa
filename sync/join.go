package sync

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/code"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/link"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/wire"
)

var (
	errImpostor  = errors.New("the station there could not show that it made this code, so nothing was shared: check the address")
	errOtherTeam = errors.New("this station is already in another team, and a station cannot be in two: invite the other station from here, or join with a new data folder")
)

// Join makes this station a member of the team of the station that made the
// code, remembers the address, and makes a first exchange. All that this station
// recorded before is shared too. With no address, it tries the stations on the
// local network that are inviting.
func (n *Node) Join(ctx context.Context, address, typed string) error {
	secret, err := code.Parse(typed)
	if err != nil {
		return err
	}
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return err
	}
	defer leave()
	addresses, err := n.inviters(ctx, address)
	if err != nil {
		return err
	}
	var inviter store.StationID
	var failures []error
	for _, address = range addresses {
		if inviter, err = n.pair(ctx, address, secret); err == nil {
			break
		}
		failures = append(failures, explain(ctx, address, err))
	}
	if err != nil {
		return errors.Join(failures...)
	}
	n.log.Info("joined a team", "inviter", inviter.Short(), "address", address)
	n.tendPort()
	// The address is listed afterwards, so that a dialler does not fetch it all a second time.
	_, err = n.syncWith(ctx, address)
	if err := errors.Join(err, n.remember(address, inviter)); err != nil {
		return fmt.Errorf("this station has joined the team, but the first sync did not finish: %w", err)
	}
	return nil
}

// inviters lists where a code is to be tried. A station that did not make it learns nothing from the try.
func (n *Node) inviters(ctx context.Context, address string) (addresses []string, err error) {
	if address != "" {
		address, err = parseAddress(address)
		return []string{address}, err
	}
	neighbours, err := n.Find(ctx)
	for _, neighbour := range neighbours {
		if neighbour.Inviting {
			addresses = append(addresses, neighbour.Address)
		}
	}
	if err == nil && addresses == nil {
		err = errors.New("no station on the local network is inviting: make a code at the other station, or give its address")
	}
	return addresses, err
}

// pair is the joiner's side of a pairing.
func (n *Node) pair(ctx context.Context, address string, secret code.Code) (inviter store.StationID, err error) {
	conn, hangUp, err := n.dial(ctx, address, wire.Pairing)
	if err != nil {
		return inviter, err
	}
	defer hangUp()
	defer time.AfterFunc(greetingTime, conn.Close).Stop()
	if conn.Peer == n.store.Station() {
		return inviter, link.ErrSelf
	}
	m, err := ask(conn, wire.Message{Knock: &wire.Knock{Version: wire.Version, Proof: secret.Proof(code.Joiner, conn.Session)}})
	if err != nil {
		return inviter, err
	}
	if m.Offer == nil || !secret.Proves(code.Inviter, conn.Session, m.Offer.Proof) {
		return inviter, errImpostor
	}
	founder := m.Offer.Founder
	if err := n.mayJoin(founder); err != nil {
		return inviter, err
	}
	if m, err = ask(conn, wire.Message{Agree: true}); err != nil {
		return inviter, err
	}
	if m.Chain == nil {
		return inviter, wire.ErrMalformed
	}
	return conn.Peer, n.enrol(founder, m.Chain.Entries)
}

func ask(conn *wire.Conn, m wire.Message) (wire.Message, error) {
	if err := conn.Send(m); err != nil {
		return wire.Message{}, err
	}
	return conn.Receive()
}

// mayJoin keeps one team's records from being poured into another. A station
// whose invitees were all removed before they gave it anything is still alone.
func (n *Node) mayJoin(founder store.StationID) error {
	team, self := n.ledger.Roster(), n.store.Station()
	if team.Founder() == founder || !team.Paired() {
		return nil
	}
	own, err := n.store.OwnSince(0)
	if err != nil {
		return err
	}
	if own < int(n.store.Last()) || slices.ContainsFunc(team.Stations(), func(id store.StationID) bool { return id != self && team.Active(id) }) {
		return errOtherTeam
	}
	return nil
}

// enrol stores this station's admission, with its own note of which team it is in.
func (n *Node) enrol(founder store.StationID, raw [][]byte) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	if err := n.mayJoin(founder); err != nil {
		return err
	}
	var batch store.Batch
	team := n.ledger.Roster()
	if team.Founder() != founder {
		joined, err := n.ledger.Sign(roster.Act{Verb: roster.Join, Team: founder})
		if err != nil {
			return err
		}
		// Codes made while it stood alone must not open the team that it joins.
		batch = store.Batch{Entries: []*store.Entry{joined}, Local: map[string][]byte{invitationsName: nil}}
		team = team.With(batch.Entries)
	}
	chain, err := ledger.ReadChain(team, raw)
	if err != nil {
		return err
	}
	if !team.With(chain).Active(n.store.Station()) {
		return ledger.ErrNotProven
	}
	batch.Entries = slices.Concat(chain, batch.Entries)
	return n.store.Commit(batch)
}
