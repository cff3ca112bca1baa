// Package roster derives a team from the entries that admit, name and remove
// its stations. The result depends only on the set of entries, never on a clock
// or on the order in which they came.
package roster

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"watchbook/store"
)

// MaxName is the longest name of a station, in characters.
const MaxName = 60

// Roster is a team as one station knows it. It never changes.
type Roster struct {
	self, founder store.StationID
	acts          []*signed
	admissions    map[store.StationID][]*signed // by signer
	// ever takes no notice of removals, so it only grows. now does.
	ever, now tree
	removals  cuts
	// lists are the acts that let entries of removed stations stand.
	lists []*signed
	names map[store.StationID]string
}

// Alone is the roster of a station that has no acts: it is its own founder.
func Alone(self store.StationID) *Roster { return (&Roster{self: self}).With(nil) }

// With is the roster after more entries. Repeats do no harm.
func (r *Roster) With(entries []*store.Entry) *Roster {
	acts := slices.Clone(r.acts)
	for _, e := range entries {
		acts = append(acts, read(e))
	}
	slices.SortFunc(acts, func(a, b *signed) int {
		return cmp.Or(cmp.Compare(a.entry.Order, b.entry.Order), a.entry.ID.Compare(b.entry.ID))
	})
	next := &Roster{self: r.self, founder: r.self, admissions: map[store.StationID][]*signed{}, names: map[store.StationID]string{}}
	next.acts = slices.CompactFunc(acts, func(a, b *signed) bool { return a.entry.ID == b.entry.ID })
	next.findMembers()
	next.applyTheRest()
	return next
}

func (r *Roster) findMembers() {
	for _, act := range r.acts {
		if act.Verb == Join && act.entry.Station == r.self {
			r.founder = act.Team
		}
	}
	var removals []*signed
	for _, act := range r.acts {
		switch {
		case act.Team != r.founder:
		case act.Verb == Admit:
			r.admissions[act.entry.Station] = append(r.admissions[act.entry.Station], act)
		case act.Verb == Remove && act.Station != act.entry.Station:
			removals = append(removals, act)
		}
	}
	r.removals = r.settle(removals)
	r.ever, r.now = r.grow(nil), r.grow(r.removals)
}

func (r *Roster) applyTheRest() {
	for _, act := range r.acts {
		signer := act.entry.Station
		if act.Verb == Remove && slices.Contains(r.removals[act.Station], act) {
			r.lists = append(r.lists, act)
		}
		if !r.removals.spare(act) {
			continue
		}
		official := act.Team == r.founder && r.now.empowers(signer)
		switch {
		case act.Verb == Accept && official:
			r.lists = append(r.lists, act)
		case act.Verb == Name && (official || act.Station == signer) && ValidName(act.Name):
			r.names[act.Station] = act.Name
		}
	}
}

// ValidName reports whether a name is fit for one line of a screen or a log.
func ValidName(name string) bool {
	return name != "" && utf8.ValidString(name) && utf8.RuneCountInString(name) <= MaxName && !strings.ContainsFunc(name, unicode.IsControl)
}

// Founder is the station at the root of the team, whose key names the team.
func (r *Roster) Founder() store.StationID { return r.founder }

// Paired reports whether the team has ever had another station.
func (r *Roster) Paired() bool { return len(r.ever.members) > 1 || r.founder != r.self }

// Stations lists all that were ever admitted, the founder first. It must not be modified.
func (r *Roster) Stations() []store.StationID { return r.ever.members }

// Knows reports whether a station was ever admitted. Its entries are then kept
// and passed on, even if set aside, so that every station holds the same set.
func (r *Roster) Knows(id store.StationID) bool { return r.ever.has(id) }

// Active reports whether a station may take part in an exchange.
func (r *Roster) Active(id store.StationID) bool { return r.now.has(id) && !r.Removed(id) }

// Removed reports whether a station was itself removed. One whose admission was
// only set aside with its inviter is neither active nor removed, and can be invited again.
func (r *Roster) Removed(id store.StationID) bool { return len(r.removals[id]) > 0 }

// Administrator reports whether a station may change the team.
func (r *Roster) Administrator(id store.StationID) bool { return r.now.empowers(id) && !r.Removed(id) }

// Name is what a station is called: its short id until it is named.
func (r *Roster) Name(id store.StationID) string { return cmp.Or(r.names[id], id.Short()) }

// Whole reports whether every station ever admitted is still active.
func (r *Roster) Whole() bool { return len(r.removals) == 0 }

// Stands reports whether an entry counts, or is set aside by a removal.
func (r *Roster) Stands(e *store.Entry) bool {
	if r.Whole() || r.Active(e.Station) || !r.Knows(e.Station) {
		return true
	}
	return slices.ContainsFunc(r.lists, func(act *signed) bool { return act.lists(e) })
}

// Chain lists the admissions that lead from the founder to a station: its
// proof to a member that has not yet heard of it.
func (r *Roster) Chain(id store.StationID) (chain []*store.Entry) {
	act := cmp.Or(r.now.appointed[id], r.now.admitted[id])
	for ; act != nil; act = r.now.appointed[act.entry.Station] {
		chain = append(chain, act.entry)
	}
	slices.Reverse(chain)
	return chain
}

// Admissions lists every admission, each after the one that empowered its signer.
func (r *Roster) Admissions() (entries []*store.Entry) {
	for _, id := range r.ever.administrators {
		for _, act := range r.admissions[id] {
			entries = append(entries, act.entry)
		}
	}
	return entries
}

// Sort orders the team's entries so that a receiver knows each signer by the
// time that it meets it: admissions first, then cause before effect.
func (r *Roster) Sort(entries []*store.Entry) {
	admissions := r.Admissions()
	rank := make(map[store.EntryID]int, len(admissions))
	for i, e := range admissions {
		rank[e.ID] = i - len(admissions)
	}
	slices.SortFunc(entries, func(a, b *store.Entry) int { return cmp.Or(rank[a.ID]-rank[b.ID], a.Compare(b)) })
}
