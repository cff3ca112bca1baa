package outbox

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/route"
)

const routePrefix = "outbox/route/"

// savedRoute is the only place where a password is written.
type savedRoute struct {
	route.Settings
	Secret string `json:"password,omitempty"`
}

// Offer is all that the team knows of a station's route.
type Offer struct {
	Station store.StationID
	Route   string
	Kind    route.Kind
}

// publication is the body of the entry in which a station publishes its routes.
type publication struct {
	Tenure tenureID              `cbor:"1,keyasint"`
	Routes map[string]route.Kind `cbor:"2,keyasint"`
}

// Routes lists this station's routes by name, with their passwords.
func (o *Outbox) Routes() (routes []route.Settings, err error) {
	values, err := o.store.Locals(routePrefix)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		var saved savedRoute
		if json.Unmarshal(values[key], &saved) != nil {
			return nil, fmt.Errorf("the route %q cannot be read: remove it and set it up again", strings.TrimPrefix(key, routePrefix))
		}
		saved.Password = route.Secret(saved.Secret)
		routes = append(routes, saved.Settings)
	}
	return routes, nil
}

// SetRoute adds a route to this station, or replaces the one of that name. Waiting jobs are tried again at once.
func (o *Outbox) SetRoute(settings route.Settings) error {
	if err := settings.Check(); err != nil {
		return err
	}
	if strings.EqualFold(settings.Name, ByHand) {
		return fmt.Errorf("every station already has the route %q: choose another name", ByHand)
	}
	saved, err := json.Marshal(savedRoute{settings, string(settings.Password)})
	if err != nil {
		return err
	}
	return o.saveRoute(settings.Name, saved)
}

// RemoveRoute takes a route from this station. The jobs that wait for it fail.
func (o *Outbox) RemoveRoute(name string) error {
	if saved, err := o.store.Local(routePrefix + name); saved == nil {
		return cmp.Or(err, fmt.Errorf("this station has no route %q", name))
	}
	return o.saveRoute(name, nil)
}

func (o *Outbox) saveRoute(name string, saved []byte) error {
	defer o.tryNow()
	return o.locked(func() error {
		if err := o.store.SetLocal(routePrefix+name, saved); err != nil {
			return fmt.Errorf("the route was not saved: %w", err)
		}
		clear(o.answered)
		return o.publish()
	})
}

// published gives each station's last publication, with this station's as it truly is.
func (o *Outbox) published() (all map[store.StationID]publication, last publication, err error) {
	entries, err := o.store.Subject(store.Subject{}, routesSubject)
	if err != nil {
		return nil, last, err
	}
	slices.SortFunc(entries, (*store.Entry).Compare)
	all = map[store.StationID]publication{}
	for _, e := range entries {
		var p publication
		if e.Kind == kindRoutes && o.stands(e) && decoding.Unmarshal(e.Body, &p) == nil {
			all[e.Station] = p
		}
	}
	routes, err := o.Routes()
	own := publication{o.tenure.ID, map[string]route.Kind{}}
	for _, settings := range routes {
		own.Routes[settings.Name] = settings.Kind
	}
	last, all[o.store.Station()] = all[o.store.Station()], own
	return all, last, err
}

// publish tells the team of this station's routes, if it has them wrong. The caller holds mu.
func (o *Outbox) publish() error {
	all, last, err := o.published()
	own := all[o.store.Station()]
	if err != nil || maps.Equal(own.Routes, last.Routes) && (own.Tenure == last.Tenure || len(own.Routes) == 0) {
		return err
	}
	// Two copies of a folder that both run must not take turns at this for ever.
	const turns = 3
	if o.answered[last.Tenure]++; o.answered[last.Tenure] > turns {
		return nil
	}
	if err := o.claimTenure(); err != nil {
		return err
	}
	own.Tenure = o.tenure.ID
	body, err := cbor.Marshal(own)
	if err != nil {
		return err
	}
	e, err := o.store.Sign(store.Content{Kind: kindRoutes, Subject: routesSubject, Time: o.options.Now(), Body: body})
	if err != nil {
		return err
	}
	return o.store.Commit(store.Batch{Entries: []*store.Entry{e}})
}

// Offers lists the routes that a job can be addressed to, this station's first.
// A station that has left the team stays listed as it last was.
func (o *Outbox) Offers() (offers []Offer, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	all, _, err := o.published()
	for station, p := range all {
		for name, kind := range p.Routes {
			offers = append(offers, Offer{station, name, kind})
		}
	}
	rank := func(offer Offer) []byte {
		if offer.Station == o.store.Station() {
			return nil
		}
		return offer.Station[:]
	}
	slices.SortFunc(offers, func(a, b Offer) int { return cmp.Or(bytes.Compare(rank(a), rank(b)), cmp.Compare(a.Route, b.Route)) })
	return offers, err
}
