package sync

import (
	"sync"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/roster"
	"watchbook/sync/internal/spans"
)

// saveDelay gathers many confirmations into one write. One that a crash loses
// only makes the station claim less than it knew.
const saveDelay = 2 * time.Second

// peer is what is known of another station.
type peer struct {
	Station store.StationID `cbor:"1,keyasint"`
	// Held is the arrivals here that it is known to hold.
	Held        spans.Set     `cbor:"2,keyasint,omitempty"`
	Heard       time.Time     `cbor:"3,keyasint,omitzero"`
	Synced      time.Time     `cbor:"4,keyasint,omitzero"`
	ClockOffset time.Duration `cbor:"5,keyasint,omitempty"`
	// AsOf is its own clock when it last said what it held, which tells its old bundles from new.
	AsOf time.Time `cbor:"6,keyasint,omitzero"`

	// met is true once ClockOffset has been measured in this run.
	met bool
}

// peers keeps the peers across runs.
type peers struct {
	ledger *ledger.Ledger
	saving sync.Mutex

	mu     sync.Mutex
	known  map[store.StationID]peer
	dirty  map[store.StationID]bool
	timer  *time.Timer
	closed bool
	// union is what any active peer holds, worked out for the roster unionOf.
	union   spans.Set
	unionOf *roster.Roster
}

func (p *peers) load(l *ledger.Ledger) error {
	p.ledger, p.known, p.dirty = l, map[store.StationID]peer{}, map[store.StationID]bool{}
	values, err := l.Store.Locals(peerPrefix)
	for _, data := range values {
		var read peer
		if cbor.Unmarshal(data, &read) == nil {
			read.Held = read.Held.Below(l.Store.Last() + 1)
			p.known[read.Station] = read
		}
	}
	return err
}

func (p *peers) get(id store.StationID) peer {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.known[id]
}

func (p *peers) update(id store.StationID, change func(*peer)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	known := p.known[id]
	known.Station = id
	change(&known)
	p.known[id], p.dirty[id], p.unionOf = known, true, nil
	if p.timer == nil && !p.closed {
		p.timer = time.AfterFunc(saveDelay, func() {
			if err := p.save(); err != nil {
				p.ledger.Log.Warn("cannot note what other stations hold", "error", err)
			}
		})
	}
}

// held is the arrivals that some other active station holds.
func (p *peers) held(team *roster.Roster, self store.StationID) spans.Set {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.unionOf != team {
		var sets []spans.Set
		for id, known := range p.known {
			if team.Active(id) && id != self {
				sets = append(sets, known.Held)
			}
		}
		p.union, p.unionOf = spans.Union(sets...), team
	}
	return p.union
}

func (p *peers) save() error {
	p.saving.Lock()
	defer p.saving.Unlock()
	values, err := p.takeDirty()
	if err != nil || len(values) == 0 {
		return err
	}
	return p.ledger.Store.Commit(store.Batch{Local: values})
}

func (p *peers) takeDirty() (values map[string][]byte, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	values = map[string][]byte{}
	for id := range p.dirty {
		if values[peerPrefix+id.String()], err = cbor.Marshal(p.known[id]); err != nil {
			return nil, err
		}
	}
	clear(p.dirty)
	return values, nil
}

func (p *peers) close() error {
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	return p.save()
}
