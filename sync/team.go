package sync

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/roster"
)

// ErrNotAdministrator reports a change to the team by a station that may not make one.
var ErrNotAdministrator = errors.New("only an administrator's station can change the team: do it there, or have this station made an administrator")

// Member is a station of the team, past or present.
type Member struct {
	ID   store.StationID
	Name string
	// Removed is also true of a station whose admission was set aside when its
	// inviter was removed. That one can be invited again.
	Administrator, Removed, Self, Linked bool
	// LastHeard is by this station's clock, and zero if it has never linked to this one or written a bundle that this one read.
	LastHeard time.Time
	// Lacks counts the entries here that it is not known to hold.
	Lacks int
	// ClockOffset is how far its clock was ahead of this station's.
	ClockOffset time.Duration
	// Address is where it is linked or dialled, if anywhere.
	Address string
}

// Team lists the stations, the founder first. An unpaired station is a team of one.
func (n *Node) Team() []Member {
	team, last := n.ledger.Roster(), n.store.Last()
	members := make([]Member, len(team.Stations()))
	byID := make(map[store.StationID]*Member, len(members))
	for i, id := range team.Stations() {
		members[i] = Member{ID: id, Name: team.Name(id), Administrator: team.Administrator(id), Removed: !team.Active(id), Self: id == n.store.Station()}
		if m, p := &members[i], n.peers.get(id); !m.Self {
			m.LastHeard, m.ClockOffset, m.Lacks = p.Heard, p.ClockOffset, p.Held.Gaps(last).Count()
			byID[id] = m
		}
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, a := range n.addresses {
		if m := byID[a.Station]; m != nil {
			m.Address = a.Text
		}
	}
	for l, r := range n.links {
		if m := byID[l.Peer]; m != nil && !r.spare {
			state := l.State()
			m.Linked, m.LastHeard = m.Linked || !l.Once, later(m.LastHeard, state.Heard)
			if l.Dialled || m.Address == "" {
				m.Address = r.address
			}
			if state.Surveyed && state.Owed > 0 {
				m.Lacks = state.Owed
			}
		}
	}
	return members
}

// Rename gives a station a name. Any station may name itself, even before pairing.
func (n *Node) Rename(id store.StationID, name string) error {
	if name = strings.Join(strings.Fields(name), " "); !roster.ValidName(name) {
		return fmt.Errorf("a station's name is one line of 1 to %d characters", roster.MaxName)
	}
	n.acting.Lock()
	defer n.acting.Unlock()
	team := n.ledger.Roster()
	if id != n.store.Station() {
		if err := n.mayChange(team, id); err != nil {
			return err
		}
	}
	if team.Name(id) == name {
		return nil
	}
	return n.enact(team, roster.Act{Verb: roster.Name, Station: id, Name: name})
}

// Appoint makes a station an administrator. Only removing the station undoes it.
func (n *Node) Appoint(id store.StationID) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	team := n.ledger.Roster()
	if err := n.mayChange(team, id); err != nil || team.Administrator(id) {
		return err
	}
	if !team.Active(id) {
		return fmt.Errorf("%s is no longer in the team, so it cannot be an administrator", team.Name(id))
	}
	return n.enact(team, roster.Act{Verb: roster.Admit, Station: id, Administrator: true})
}

// Remove puts a station out of the team for good. Those of its entries that this
// station holds now stand, and any others are set aside, so sync first if you can.
func (n *Node) Remove(id store.StationID) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	team := n.ledger.Roster()
	if err := n.mayChange(team, id); err != nil || team.Removed(id) {
		return err
	}
	if id == n.store.Station() {
		return errors.New("a station cannot remove itself: do it on another administrator's station")
	}
	standing, err := n.ledger.Select(func(e *store.Entry) bool { return e.Station == id && team.Stands(e) })
	if err != nil {
		return err
	}
	// Changes to the team stand only if the removal itself lists them, so they go first.
	var acts, others []store.EntryID
	for _, e := range standing {
		if roster.Holds(e.Scope, e.Subject) {
			acts = append(acts, e.ID)
		} else {
			others = append(others, e.ID)
		}
	}
	ids := slices.Concat(acts, others)
	first := min(len(ids), roster.MaxListed)
	if err := n.accept(team, ids[first:]); err != nil {
		return err
	}
	n.log.Info("removing station", "station", id.Short(), "name", team.Name(id), "standing", len(ids))
	return n.enact(team, roster.Act{Verb: roster.Remove, Station: id, Stand: roster.List(ids[:first])})
}

// Stands is false for an entry that a removal has set aside. Stations that hold
// the same entries give the same answer. The answer for an entry changes only
// with the arrival of an entry in the zero scope.
func (n *Node) Stands(e *store.Entry) bool { return n.ledger.Roster().Stands(e) }

// SetAside lists for review the work that does not stand, in the order of
// Entry.Compare. Once a station has been removed, it reads the whole journal.
func (n *Node) SetAside() ([]*store.Entry, error) {
	team := n.ledger.Roster()
	if team.Whole() {
		return nil, nil
	}
	entries, err := n.ledger.Select(func(e *store.Entry) bool { return !team.Stands(e) && !roster.Holds(e.Scope, e.Subject) })
	slices.SortFunc(entries, (*store.Entry).Compare)
	return entries, err
}

// Reinstate lets entries that were set aside stand, on every station. It does
// not bring back a station, nor any change that one made to the team.
func (n *Node) Reinstate(ids ...store.EntryID) error {
	n.acting.Lock()
	defer n.acting.Unlock()
	team := n.ledger.Roster()
	if !team.Administrator(n.store.Station()) {
		return ErrNotAdministrator
	}
	return n.accept(team, ids)
}

func (n *Node) accept(team *roster.Roster, ids []store.EntryID) error {
	for part := range slices.Chunk(ids, roster.MaxListed) {
		if err := n.enact(team, roster.Act{Verb: roster.Accept, Stand: roster.List(part)}); err != nil {
			return err
		}
	}
	return nil
}

func (n *Node) mayChange(team *roster.Roster, id store.StationID) error {
	switch {
	case !team.Administrator(n.store.Station()):
		return ErrNotAdministrator
	case !team.Knows(id):
		return fmt.Errorf("the team has no station %s", id.Short())
	}
	return nil
}

func (n *Node) enact(team *roster.Roster, act roster.Act) error {
	act.Team = team.Founder()
	e, err := n.ledger.Sign(act)
	if err != nil {
		return err
	}
	return n.store.Commit(store.Batch{Entries: []*store.Entry{e}})
}
