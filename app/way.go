package app

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"watchbook/store"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
)

// ByHand is the route of a job that a person prints and faxes, and then confirms.
const ByHand = outbox.ByHand

// Way is one route of one station, to one address. Ways come from a Plan or a Job, and can be compared.
type Way struct {
	// Station is the name of the one that sends, and empty for this one.
	Station string `json:"station,omitempty"`
	Route   string `json:"route"`
	// Kind is a RouteKind's id, and empty for ByHand.
	Kind    string `json:"kind,omitempty"`
	Address string `json:"address,omitempty"`

	station store.StationID
}

// String is the way in words, as in "Tower fax at Hub: 5550101".
func (w Way) String() string {
	return joinKnown(": ", joinKnown(" at ", w.Route, w.Station), w.Address)
}

// network is the team's routes, the best first.
type network struct {
	// offers have no address.
	offers []Way
	names  map[store.StationID]string
	self   store.StationID
}

func (s *Station) network() (network, error) {
	n := network{names: map[store.StationID]string{}, self: s.store.Station()}
	active := map[store.StationID]bool{n.self: true}
	for _, m := range s.node.Team() {
		n.names[m.ID] = cmp.Or(m.Name, m.ID.Short())
		active[m.ID] = active[m.ID] || !m.Removed
	}
	offers, err := s.box().Offers()
	for _, offer := range offers {
		if active[offer.Station] {
			n.offers = append(n.offers, n.way(offer.Station, offer.Route, offer.Kind, ""))
		}
	}
	kinds := RouteKinds()
	rank := func(w Way) int {
		place := slices.IndexFunc(kinds, func(k RouteKind) bool { return k.ID == w.Kind })
		if w.station != n.self {
			place += len(kinds) + 1
		}
		return place
	}
	slices.SortStableFunc(n.offers, func(a, b Way) int { return cmp.Compare(rank(a), rank(b)) })
	return n, err
}

func (n network) way(station store.StationID, name string, kind route.Kind, address string) Way {
	w := Way{Route: name, Kind: string(kind), Address: address, station: station}
	if station != n.self {
		w.Station = cmp.Or(n.names[station], station.Short())
	}
	return w
}

var addressSeparator = regexp.MustCompile(`(?i)\s+or\s+|[;\n]|,\s`)

// addresses reads a contact's cell, which may hold several.
func addresses(kind route.Kind, cell string) (usable, problems []string) {
	for _, typed := range addressSeparator.Split(cell, -1) {
		if strings.TrimSpace(typed) == "" {
			continue
		}
		if address, err := kind.Address(typed); err != nil {
			problems = append(problems, err.Error())
		} else {
			usable = append(usable, address)
		}
	}
	return usable, problems
}

// ways lists how a contact can be reached, with ByHand last. why says what keeps it from any other.
func (n network) ways(c Contact) (ways []Way, why string) {
	faxes, faxProblems := addresses(route.HylaFAX, c.Fax)
	mails, mailProblems := addresses(route.Mail, c.Email)
	for _, offer := range n.offers {
		var reached []string
		if kind := route.Kind(offer.Kind); kind.Faxes() {
			reached = faxes
		} else if kind == route.Mail {
			reached = mails
		}
		for _, offer.Address = range reached {
			ways = append(ways, offer)
		}
	}
	switch problems := slices.Concat(faxProblems, mailProblems); {
	case len(ways) > 0:
	case len(problems) > 0:
		why = strings.Join(problems, "; ") + "."
	case len(faxes) > 0:
		why = "No station has a fax route."
	case len(mails) > 0:
		why = "No station has a mail route."
	default:
		why = "It has no fax number or e-mail address."
	}
	return append(ways, n.way(n.self, ByHand, "", cmp.Or(append(faxes, mails...)...))), why
}

func (n network) printers() []Way {
	return slices.DeleteFunc(slices.Clone(n.offers), func(w Way) bool { return w.Kind != string(route.Printer) })
}

// ChooseWay gives the first of some ways that has a station and a route, each named in any letter case. An empty name fits any.
func ChooseWay(ways []Way, station, route string) (Way, error) {
	var known []string
	for _, w := range ways {
		if (route == "" || strings.EqualFold(w.Route, route)) && (station == "" || strings.EqualFold(w.Station, station) || strings.EqualFold(w.station.Short(), station)) {
			return w, nil
		}
		known = append(known, w.String())
	}
	return Way{}, fmt.Errorf("there is no way by %s: there is %s", joinKnown(" at ", cmp.Or(route, "any route"), station), cmp.Or(strings.Join(known, "; "), "none"))
}

// contactAt is a contact for a bare fax number or mail address.
func contactAt(name, address string) Contact {
	if strings.Contains(address, "@") {
		return Contact{Post: name, Email: address}
	}
	return Contact{Post: name, Fax: address}
}

// has reports whether an address, as routes use it, is the contact's.
func (c Contact) has(address string) bool {
	faxes, _ := addresses(route.HylaFAX, c.Fax)
	mails, _ := addresses(route.Mail, c.Email)
	return slices.ContainsFunc(append(faxes, mails...), func(a string) bool { return strings.EqualFold(a, address) })
}
