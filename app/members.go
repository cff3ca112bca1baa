package app

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/store"
	"watchbook/sync"
)

// StationID names a station. Its Short form is in the name of each revision that the station issues.
type StationID = store.StationID

// Member is a station of the team, past or present.
type Member = sync.Member

// ErrNotAdministrator reports a change to the team by a station that may not make one.
var ErrNotAdministrator = sync.ErrNotAdministrator

// Team lists the stations of the team, the founder first. An unpaired station is a team of one.
func (s *Station) Team() []Member { return s.node.Team() }

// Self is this station's own line of Team.
func (s *Station) Self() Member {
	team := s.Team()
	if i := slices.IndexFunc(team, func(m Member) bool { return m.Self }); i >= 0 {
		return team[i]
	}
	return Member{ID: s.store.Station(), Name: s.store.Station().Short(), Self: true, Removed: true}
}

// FindStation finds a station of the team by its id, its short id or its name.
func (s *Station) FindStation(text string) (Member, error) {
	text = strings.TrimSpace(text)
	var found []Member
	var names, ids []string
	for _, m := range s.Team() {
		names = append(names, m.Name)
		if strings.EqualFold(text, m.ID.String()) || strings.EqualFold(text, m.ID.Short()) || strings.EqualFold(text, m.Name) {
			found, ids = append(found, m), append(ids, m.ID.String())
		}
	}
	// A new tablet often takes the name of the one that was lost.
	if present := slices.DeleteFunc(slices.Clone(found), func(m Member) bool { return m.Removed }); len(present) == 1 {
		found = present
	}
	switch len(found) {
	case 0:
		return Member{}, fmt.Errorf("the team has no station %q: it has %s", text, strings.Join(names, ", "))
	case 1:
		return found[0], nil
	}
	return Member{}, fmt.Errorf("%d stations are called %q: give the id of one: %s", len(found), text, strings.Join(ids, ", "))
}

// RenameStation names a station. Any station may name itself, even before
// pairing; only an administrator's may name another.
func (s *Station) RenameStation(id StationID, name string) error { return s.node.Rename(id, name) }

// AppointAdministrator lets a station invite, rename and remove others. Only its removal undoes that.
func (s *Station) AppointAdministrator(id StationID) error { return s.node.Appoint(id) }

// RemoveStation puts a station out of the team for good, as when a tablet is
// lost. Its work that this station holds now stands, and any other is set aside for review.
func (s *Station) RemoveStation(id StationID) error { return s.node.Remove(id) }

// MemberState says what is known of a station, as in "Last heard 5 min ago; may lack 3 changes".
func MemberState(m Member, now time.Time) string {
	heard := "Never heard from directly"
	switch {
	case m.Removed:
		return "Removed"
	case m.Self:
		return "This station"
	case m.Linked && m.Lacks > 0:
		return "Linked; lacks " + Count(m.Lacks, "change")
	case m.Linked:
		heard = "Linked"
	case !m.LastHeard.IsZero():
		heard = "Last heard " + Age(m.LastHeard, now)
	}
	if m.Lacks > 0 {
		// It may have had them from a third station.
		return heard + "; may lack " + Count(m.Lacks, "change")
	}
	return heard + "; has all that is here"
}

// AddressState says how an address stands, as in "Linked".
func AddressState(a Address) string {
	switch {
	case a.Linked:
		return "Linked"
	case a.Problem != "":
		return a.Problem
	}
	return "Not in use now"
}
