package app

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	gosync "sync"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

// The index of incidents is kept among the local values, and catches up with the journal when it is read.
const (
	indexMarkKey = "index/mark"
	openPrefix   = "index/open/"
	closedPrefix = "index/closed/"

	indexStep = 2000
)

// indexMark says what the index reflects. Removing a station changes which entries stand, so it starts again.
type indexMark struct {
	AsOf    store.Arrival `cbor:"1,keyasint"`
	Removed int           `cbor:"2,keyasint"`
}

type indexed struct {
	Scope     store.Subject `cbor:"1,keyasint"`
	Procedure string        `cbor:"2,keyasint"`
	Title     string        `cbor:"3,keyasint"`
	Exercise  bool          `cbor:"4,keyasint,omitempty"`
	Opened    time.Time     `cbor:"5,keyasint"`
	Closed    time.Time     `cbor:"6,keyasint,omitzero"`
}

type incidentIndex struct {
	mu   gosync.Mutex
	mark *indexMark
	// unsaved has the rows that a full disk would not take.
	unsaved map[string][]byte
}

// Incidents lists the open incidents, or all of them, newest first.
func (s *Station) Incidents(closedToo bool) ([]Summary, error) {
	if err := s.catchUp(); err != nil {
		return nil, err
	}
	s.index.mu.Lock()
	unsaved := maps.Clone(s.index.unsaved)
	s.index.mu.Unlock()
	rows, err := s.store.Locals(openPrefix)
	if err == nil && closedToo {
		var closed map[string][]byte
		closed, err = s.store.Locals(closedPrefix)
		maps.Copy(rows, closed)
	}
	if err != nil {
		return nil, err
	}
	for name, row := range unsaved {
		if delete(rows, name); row != nil && (strings.HasPrefix(name, openPrefix) || closedToo && strings.HasPrefix(name, closedPrefix)) {
			rows[name] = row
		}
	}
	zone := s.Now().Location()
	summaries := make([]Summary, 0, len(rows))
	for name, row := range rows {
		var x indexed
		if err := cborDecoding.Unmarshal(row, &x); err != nil {
			return nil, fmt.Errorf("the list of incidents is damaged at %s: run verify to rebuild it", name)
		}
		summaries = append(summaries, Summary{IncidentID{x.Scope}, x.Procedure, x.Title, x.Exercise, x.Opened.In(zone), x.Closed.In(zone)})
	}
	slices.SortFunc(summaries, func(a, b Summary) int {
		if c := b.Opened.Compare(a.Opened); c != 0 {
			return c
		}
		return slices.Compare(a.ID.scope[:], b.ID.scope[:])
	})
	return summaries, nil
}

// isOpen tells sync what to send first. An incident that the index has not reached counts as open.
func (s *Station) isOpen(scope store.Subject) bool {
	closed, err := s.store.Local(closedPrefix + scope.String())
	return err == nil && closed == nil
}

func (s *Station) catchUp() error {
	x := &s.index
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.mark == nil {
		stored, err := s.store.Local(indexMarkKey)
		if err != nil {
			return err
		}
		if x.mark = (&indexMark{}); cborDecoding.Unmarshal(stored, x.mark) != nil {
			*x.mark = indexMark{}
		}
	}
	if removed := s.removedStations(); removed != x.mark.Removed {
		*x.mark = indexMark{Removed: removed}
	}
	for x.mark.AsOf < s.store.Last() {
		places, err := s.store.Since(x.mark.AsOf, indexStep)
		if err != nil || len(places) == 0 {
			return err
		}
		next := indexMark{x.mark.AsOf + store.Arrival(len(places)), x.mark.Removed}
		rows := map[string][]byte{}
		for _, place := range places {
			if _, done := rows[openPrefix+place.Scope.String()]; !done && place.Subject == place.Scope && place.Scope != teamScope {
				if err := s.indexRows(rows, place.Scope); err != nil {
					return err
				}
			}
		}
		// With no incident touched, the write can wait: catching up again is cheap.
		if len(rows) > 0 || next.AsOf/indexStep != x.mark.AsOf/indexStep {
			rows[indexMarkKey], _ = cbor.Marshal(next) // two numbers always encode
			if err := s.saveIndex(rows); err != nil {
				return err
			}
		}
		*x.mark = next
	}
	return nil
}

// saveIndex keeps in memory what a full disk will not take, so that incidents can
// still be listed. From then on the stored mark stays behind, and the next run catches up.
func (s *Station) saveIndex(rows map[string][]byte) error {
	x := &s.index
	if x.unsaved == nil {
		if err := s.store.Commit(store.Batch{Local: rows}); !errors.Is(err, ErrDiskFull) {
			return err
		}
		x.unsaved = map[string][]byte{}
	}
	maps.Copy(x.unsaved, rows)
	return nil
}

// indexRows sets what the index should hold for one incident.
func (s *Station) indexRows(rows map[string][]byte, scope store.Subject) error {
	doc, err := s.document(scope, scope)
	if err != nil {
		return err
	}
	name := openPrefix + scope.String()
	rows[name], rows[closedPrefix+scope.String()] = nil, nil
	summary, known := summarise(IncidentID{scope}, doc)
	if !known {
		return nil
	}
	if !summary.Closed.IsZero() {
		name = closedPrefix + scope.String()
	}
	const longestTitle = 200 // keeps a step of the index within one write
	title := []rune(summary.Title)
	rows[name], err = cbor.Marshal(indexed{scope, summary.Procedure, string(title[:min(len(title), longestTitle)]), summary.Exercise, summary.Opened, summary.Closed})
	return err
}

func (s *Station) removedStations() (n int) {
	for _, member := range s.node.Team() {
		if member.Removed {
			n++
		}
	}
	return n
}
