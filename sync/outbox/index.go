package outbox

import (
	"slices"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

// index says which scopes may have open jobs. It can be rebuilt, so a stale or damaged one only costs time.
type index struct {
	Through store.Arrival
	// Open has the arrival at which each scope was last stirred.
	Open map[store.Subject]store.Arrival
	// Latest has each station's last entry about a job. If that is set aside or
	// comes back, closed jobs may be open again.
	Latest map[store.StationID]latest

	saved store.Arrival
}

type latest struct {
	ID     store.EntryID
	Order  uint64
	Stands bool
}

const (
	indexKey = "outbox/index"
	// indexPage is how many places are read at a time, and how far the saved index may lag.
	indexPage = 1024
)

func (o *Outbox) loadIndex() error {
	saved, err := o.store.Local(indexKey)
	if cbor.Unmarshal(saved, &o.index) != nil || o.index.Open == nil || o.index.Latest == nil {
		o.index = index{}
	}
	o.index.saved = o.index.Through
	return err
}

// saveIndex may fail unheeded, so that jobs can still be read on a full disk.
func (o *Outbox) saveIndex() {
	saved, err := cbor.Marshal(o.index)
	if o.index.saved = o.index.Through; err == nil {
		err = o.store.SetLocal(indexKey, saved)
	}
	if err != nil {
		o.options.Log.Warn("cannot save the outbox's index", "error", err)
	}
}

// scopes lists every scope that has jobs.
func (o *Outbox) scopes() ([]store.Subject, error) {
	places, err := o.store.Find(jobsSubject.String())
	scopes := make([]store.Subject, len(places))
	for i, place := range places {
		scopes[i] = place.Scope
	}
	return scopes, err
}

// catchUp brings the index to the end of the journal. The caller holds mu.
func (o *Outbox) catchUp() error {
	switch stale, err := o.indexStale(); {
	case err != nil:
		return err
	case stale:
		return o.rebuildIndex()
	}
	for last := o.store.Last(); o.index.Through < last; {
		places, err := o.store.Since(o.index.Through, indexPage)
		if err != nil || len(places) == 0 {
			return err
		}
		var ids []store.EntryID
		for _, place := range places {
			if place.Subject == jobsSubject {
				ids = append(ids, place.ID)
			}
		}
		entries, err := o.store.Get(ids...)
		if err == nil {
			err = o.notice(entries)
		}
		if err != nil {
			return err
		}
		o.index.Through += store.Arrival(len(places))
	}
	if o.index.Through-o.index.saved >= indexPage {
		o.saveIndex()
	}
	return nil
}

func (o *Outbox) indexStale() (bool, error) {
	for _, known := range o.index.Latest {
		entries, err := o.store.Get(known.ID)
		if err != nil || len(entries) == 0 || o.stands(entries[0]) != known.Stands {
			return true, err
		}
	}
	return o.index.Open == nil, nil
}

// rebuildIndex reads the jobs' entries and no others.
func (o *Outbox) rebuildIndex() (err error) {
	defer func() {
		if err != nil {
			o.index = index{}
		}
	}()
	o.index = index{Through: o.store.Last(), Open: map[store.Subject]store.Arrival{}, Latest: map[store.StationID]latest{}}
	scopes, err := o.scopes()
	if err != nil || len(scopes) == 0 {
		o.index.saved = o.index.Through
		return err
	}
	for _, scope := range scopes {
		entries, err := o.store.Subject(scope, jobsSubject)
		if err == nil {
			err = o.notice(entries)
		}
		if err != nil {
			return err
		}
	}
	o.saveIndex()
	return nil
}

func (o *Outbox) notice(entries []*store.Entry) error {
	for _, e := range entries {
		o.index.Open[e.Scope] = max(o.index.Open[e.Scope], e.Arrival)
		if e.Order >= o.index.Latest[e.Station].Order {
			o.index.Latest[e.Station] = latest{e.ID, e.Order, o.stands(e)}
		}
		if e.Station != o.store.Station() {
			continue
		}
		if v := eventIn(e); v != nil && v.Writer == o.tenure.ID && v.Count > o.tenure.Count {
			if err := o.beginTenure("the team has entries that it wrote later"); err != nil {
				return err
			}
		}
	}
	return nil
}

// read folds a scope's jobs, which have no state yet. The caller holds mu.
func (o *Outbox) read(scope store.Subject) ([]*Job, error) {
	entries, err := o.store.Subject(scope, jobsSubject)
	jobs := fold(slices.DeleteFunc(entries, func(e *store.Entry) bool { return !o.stands(e) }))
	for _, j := range jobs {
		j.facts.mine = j.Station == o.store.Station() && j.facts.queued.Order.Tenure == o.tenure.ID
		j.facts.flying = o.handing[j.ID]
		j.NextTry = o.pauses[errand{job: j.ID}].until
	}
	return jobs, err
}
