package app

import (
	"fmt"
	"slices"
	"time"
)

// Occasion is one date of a scheduled exercise.
type Occasion struct {
	At time.Time `json:"at"`
	// State is "to come", "held", or "missed": no record of it was issued that day.
	State    string     `json:"state"`
	Incident IncidentID `json:"incident,omitzero"`
	// Extra marks one held on a day that the schedule does not have.
	Extra bool `json:"extra,omitempty"`
}

// The states of an Occasion.
const (
	ToCome = "to come"
	Held   = "held"
	Missed = "missed"
)

// Upcoming lists the next dates of a scheduled procedure, from today on. It never waits for the disk.
func (s *Station) Upcoming(procedure string, n int) (dates []time.Time) {
	now := s.Now()
	for month := 0; len(dates) < n; month++ {
		slots := s.scheduled(procedure, now, month)
		if len(slots) == 0 {
			return nil
		}
		dates = append(dates, slices.DeleteFunc(slots, func(at time.Time) bool { return at.Before(now) && !sameDay(at, now) })...)
	}
	return dates[:n]
}

func (s *Station) scheduled(procedure string, from time.Time, months int) []time.Time {
	definition, err := s.Procedure(procedure)
	if err != nil {
		return nil
	}
	first := time.Date(from.Year(), from.Month()+time.Month(months), 1, 12, 0, 0, 0, from.Location())
	return s.settings.get().calendar(from.Location()).Scheduled(definition.Procedure.Schedule, first.Year(), first.Month())
}

func sameDay(a, b time.Time) bool { return a.Format(time.DateOnly) == b.Format(time.DateOnly) }

// Occasions is the record of a scheduled procedure, oldest first, to the end of
// next month. It starts with the first one opened in Watchbook: of earlier dates nothing is known.
func (s *Station) Occasions(procedure string) ([]Occasion, error) {
	definition, err := s.Procedure(procedure)
	if err != nil {
		return nil, err
	}
	if procedure = definition.Procedure.ID; len(definition.Procedure.Schedule) == 0 {
		return nil, fmt.Errorf("the procedure %s has no schedule", procedure)
	}
	all, err := s.Incidents(true)
	if err != nil {
		return nil, err
	}
	now := s.Now()
	since, occasions := now, []Occasion{}
	for _, summary := range slices.DeleteFunc(all, func(x Summary) bool { return x.Procedure != procedure }) {
		in, err := s.Incident(summary.ID)
		if err != nil {
			return nil, err
		}
		at := in.Opened
		if field := in.Sheet.Form.Field("started_at"); field != nil {
			if started := field.Read(field.Gravest(in.Details["started_at"])).Time; !started.IsZero() {
				at = started.In(now.Location())
			}
		}
		if at.Before(since) && at.After(now.AddDate(-20, 0, 0)) { // a clock reset to 1970 starts no record
			since = at
		}
		if len(in.book.Issued) > 0 {
			occasions = append(occasions, Occasion{At: at, State: Held, Incident: in.ID, Extra: true})
		}
	}
	months := 12*(now.Year()-since.Year()) + int(now.Month()-since.Month()) + 1
	for month := 0; month <= months; month++ {
		for _, at := range s.scheduled(procedure, since, month) {
			switch i := slices.IndexFunc(occasions, func(o Occasion) bool { return o.Extra && sameDay(o.At, at) }); {
			case i >= 0:
				occasions[i].Extra = false
			case at.After(now) || sameDay(at, now):
				occasions = append(occasions, Occasion{At: at, State: ToCome})
			case at.After(since) || sameDay(at, since):
				occasions = append(occasions, Occasion{At: at, State: Missed})
			}
		}
	}
	slices.SortFunc(occasions, func(a, b Occasion) int { return a.At.Compare(b.At) })
	return occasions, nil
}
