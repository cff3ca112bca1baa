package sync

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"time"

	"watchbook/sync/internal/nearby"
	"watchbook/sync/internal/roster"
)

const (
	// A station with no link looks often. One with a link can wait, since a newcomer looks for itself.
	seekAlone  = 3 * time.Second
	seekLinked = 30 * time.Second
	// foundLife is how long an address is still dialled after its last announcement.
	foundLife = 10 * time.Minute
	maxFound  = 64
	// recheck is how often an announcing station looks for a change of network.
	recheck = 3 * time.Second
)

// Neighbour is a station found on the local network. Anyone there can claim to
// be one: only pairing or a link shows who it is.
type Neighbour struct {
	Address string
	// Inviting is true while it has an invitation open. Only then does it give its Name.
	Inviting bool
	Name     string
	// Member is true if it appears to be in this station's team.
	Member bool
}

// Discover turns on mDNS. The station announces itself while it listens, and once
// paired it links to the members that it finds. Call it before listening and before Start.
func (n *Node) Discover() { n.discover.Store(true) }

// Find looks for stations on the local network, for about a second.
func (n *Node) Find(ctx context.Context) ([]Neighbour, error) {
	ctx, leave, err := n.enter(ctx)
	if err != nil {
		return nil, err
	}
	defer leave()
	networks := n.ports.networks()
	if len(networks) == 0 {
		return nil, errors.New("this station is on no local network: check the cable or the Wi-Fi, or type the other station's address")
	}
	found, err := nearby.Find(ctx, networks)
	if err != nil {
		return nil, fmt.Errorf("cannot look for stations on the local network (%w): type the other station's address", err)
	}
	var neighbours []Neighbour
	for _, f := range found {
		if f.Instance == hex.EncodeToString(n.instance[:]) {
			continue
		}
		neighbour := Neighbour{Address: f.Address.String(), Member: f.Team == n.teamTag(f.Instance)}
		if roster.ValidName(f.Inviter) {
			neighbour.Inviting, neighbour.Name = true, f.Inviter
		}
		neighbours = append(neighbours, neighbour)
	}
	return neighbours, nil
}

// teamTag differs for every run of every station, so an onlooker cannot tell which belong together.
func (n *Node) teamTag(instance string) string {
	founder := n.ledger.Roster().Founder()
	sum := sha256.Sum256(slices.Concat([]byte("watchbook nearby\x00"), founder[:], []byte(instance)))
	return hex.EncodeToString(sum[:8])
}

// membersNearby opens no socket unless the station is paired.
func (n *Node) membersNearby(ctx context.Context) (addresses []string) {
	if !n.ledger.Roster().Paired() {
		return nil
	}
	neighbours, err := n.Find(ctx)
	if err != nil {
		n.log.Debug("discovery failed", "error", err)
	}
	for _, neighbour := range neighbours {
		if neighbour.Member && len(addresses) < maxFound {
			addresses = append(addresses, neighbour.Address)
		}
	}
	return addresses
}

// seek hands the diallers the members that it finds.
func (n *Node) seek() {
	var last time.Time
	for ok := true; ok; ok = sleep(n.life, seekAlone) {
		if !n.ledger.Roster().Paired() || n.Status().Linked > 0 && time.Since(last) < seekLinked {
			continue
		}
		addresses := n.membersNearby(n.life)
		last = time.Now()
		n.mu.Lock()
		for _, r := range n.links {
			if _, found := n.found[r.address]; found {
				n.found[r.address] = last
			}
		}
		maps.DeleteFunc(n.found, func(_ string, seen time.Time) bool { return last.Sub(seen) > foundLife })
		for _, address := range addresses {
			if _, found := n.found[address]; found || len(n.found) < maxFound {
				n.found[address] = last
			}
		}
		n.tendDiallers()
		n.mu.Unlock()
	}
}

// announce keeps the announcement true to the open port, the team and the networks.
func (n *Node) announce() {
	var said nearby.Notice
	var port string
	var networks []nearby.Network
	var looked time.Time
	stop := func() {}
	defer func() { stop() }()
	for {
		changed := n.Changed()
		notice, addr := n.notice(), n.ports.first()
		if stale := notice != said || addr.String() != port; stale || time.Since(looked) >= recheck {
			looked = time.Now()
			if now := networksOf(addr); stale || !slices.Equal(now, networks) {
				stop()
				said, port, networks = notice, addr.String(), now
				stop = n.say(notice, addr, networks)
			}
		}
		select {
		case <-n.life.Done():
			return
		case <-changed:
		case <-time.After(recheck):
		}
	}
}

func (n *Node) notice() nearby.Notice {
	notice := nearby.Notice{Instance: hex.EncodeToString(n.instance[:])}
	notice.Team = n.teamTag(notice.Instance)
	if n.inviting() {
		notice.Inviter = n.ledger.Roster().Name(n.store.Station())
	}
	return notice
}

// networksOf lists the networks from which a port can be reached. There are none for one on loopback.
func networksOf(addr *net.TCPAddr) []nearby.Network {
	if addr == nil {
		return nil
	}
	return slices.DeleteFunc(nearby.Networks(), func(network nearby.Network) bool {
		return addr.IP != nil && !addr.IP.IsUnspecified() && !addr.IP.Equal(network.Prefix.Addr().AsSlice())
	})
}

func (n *Node) say(notice nearby.Notice, addr *net.TCPAddr, networks []nearby.Network) (stop func()) {
	if len(networks) == 0 {
		return func() {}
	}
	stop, err := nearby.Announce(notice, addr.Port, networks)
	if err != nil {
		n.log.Warn("cannot announce this station on the local network", "error", err)
	}
	return stop
}
