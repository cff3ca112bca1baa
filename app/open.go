package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/store"
)

// Opening says what incident to open.
type Opening struct {
	Procedure string
	// Title defaults to the procedure's.
	Title    string
	Exercise bool
	// WithForm also starts the form that the procedure starts with, in the same write.
	WithForm bool
}

// OpenIncident opens an incident. It returns the record to type in first: the
// form started with it, or else its details. Under a daily procedure it gives
// the day's incident, which all stations share.
func (s *Station) OpenIncident(o Opening) (first RecordID, err error) {
	definition, err := s.Procedure(o.Procedure)
	if err != nil {
		return first, err
	}
	p := definition.Procedure
	scope, err := store.NewSubject(s.options.Random)
	if err != nil {
		return first, err
	}
	o.Title, o.Exercise = cmp.Or(strings.TrimSpace(o.Title), p.Title), o.Exercise || p.Exercise
	if err := checkSize(forms.Input{Key: "the title", Text: o.Title}); err != nil {
		return first, err
	}
	if p.Daily {
		scope = store.NamedSubject(teamScope, fmt.Sprintf("%s/%s/%t", p.ID, s.Now().Format(time.DateOnly), o.Exercise))
	}
	first = IncidentID{scope}.sheet()
	err = s.change(func(w *write) error {
		doc, err := s.document(scope, scope)
		if err != nil || len(doc.Entries) > 0 {
			return err
		}
		changes := []store.Change{{Key: procedureKey, Text: string(w.define(definition))}, {Key: kindKey, Text: p.ID}, {Key: titleKey, Text: o.Title}}
		if o.Exercise {
			changes = append(changes, store.Change{Key: exerciseKey, Text: yes})
		}
		w.change(first, doc, append(changes, s.defaults(p.DetailsForm())...)...)
		if !o.WithForm || p.StartsWith == "" {
			return nil
		}
		form, err := s.formToStart(p.StartsWith)
		if err == nil {
			first = sharedID(first.Incident(), p.StartsWith, "", 1)
			w.startRecord(first, form)
		}
		return err
	})
	if err == nil && p.Daily {
		err = s.closeEarlierDays(p.ID)
	}
	return first, err
}

// closeEarlierDays keeps routine checks from crowding the open list. One with something left to do stays on it.
func (s *Station) closeEarlierDays(procedure string) error {
	open, err := s.Incidents(false)
	now := s.Now()
	for _, in := range open {
		if in.Procedure == procedure && in.Opened.Before(now) && !sameDay(in.Opened, now) {
			if closing := s.CloseIncident(in.ID, false); !errors.As(closing, new(*UnfinishedError)) {
				err = errors.Join(err, closing)
			}
		}
	}
	return err
}

// act is one step on an incident's own entries.
func (s *Station) act(id IncidentID, step func(*write, *Incident) ([]store.Change, error)) error {
	return s.change(func(w *write) error {
		in, err := s.Incident(id)
		if err != nil {
			return err
		}
		changes, err := step(w, in)
		for _, change := range changes {
			err = cmp.Or(err, checkSize(forms.Input{Key: "the text", Text: change.Text + change.Source + change.By}))
		}
		w.change(id.sheet(), in.doc, changes...)
		return err
	})
}

// Retitle renames an incident.
func (s *Station) Retitle(id IncidentID, title string) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		return []store.Change{{Key: titleKey, Text: cmp.Or(strings.TrimSpace(title), in.Definition.Title)}}, nil
	})
}

// SetExercise corrects whether an incident is an exercise, until a page of it has been issued.
func (s *Station) SetExercise(id IncidentID, exercise bool) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		if slices.ContainsFunc(in.Records, func(r *Record) bool { return len(r.Revisions) > 0 }) {
			return nil, errors.New("its issued pages already say which it is: close this incident, and open another")
		}
		return []store.Change{{Key: exerciseKey, Text: yesIf(exercise)}}, nil
	})
}

func yesIf(b bool) string {
	if b {
		return yes
	}
	return ""
}

// Continue has an incident go on under another procedure, with all that it has.
func (s *Station) Continue(id IncidentID, procedure string) error {
	definition, err := s.Procedure(procedure)
	if err != nil {
		return err
	}
	next := definition.Procedure
	return s.act(id, func(w *write, in *Incident) ([]store.Change, error) {
		if !slices.Contains(in.Definition.ContinuesAs, next.ID) {
			return nil, fmt.Errorf("an incident under %s cannot go on as %s", in.Definition.ID, next.ID)
		}
		changes := []store.Change{{Key: procedureKey, Text: string(w.define(definition))}, {Key: kindKey, Text: next.ID}}
		if in.Title == in.Definition.Title {
			changes = append(changes, store.Change{Key: titleKey, Text: next.Title})
		}
		if len(in.Declared) > 0 {
			changes = append(changes, store.Change{Key: stageKey}) // the old procedure's stage says nothing of the new one
		}
		return changes, nil
	})
}

// UnfinishedError is why CloseIncident asks for a confirmation.
type UnfinishedError struct {
	// Left names each thing left undone.
	Left []string
}

func (e *UnfinishedError) Error() string {
	return "the incident is not finished:\n  " + strings.Join(e.Left, "\n  ")
}

// Unfinished names what closing the incident now would leave undone.
func (in *Incident) Unfinished() (left []string) {
	for _, row := range in.StandDown.Due() {
		left = append(left, in.Contact(row.Post).Post+" has not been told of the stand-down")
	}
	for _, j := range in.Jobs {
		if j.Alarm || j.State == JobWaiting {
			left = append(left, fmt.Sprintf("%s to %s is %s", j.Title, j.To, j.State))
		}
	}
	for _, d := range in.Deadlines {
		left = append(left, fmt.Sprintf("%s is due at %s", d.Title, in.Format(d.Due)))
	}
	for _, r := range in.Records {
		if r.State == Draft && !in.Definition.Daily {
			left = append(left, fmt.Sprintf("%s %s is still a draft", r.Title(), r.Reference))
		}
	}
	return left
}

// CloseIncident takes an incident off the open list, and stops its deadlines.
// Unless anyway is set, things left undone give an *UnfinishedError; if it is, the log names them.
func (s *Station) CloseIncident(id IncidentID, anyway bool) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		left := in.Unfinished()
		switch {
		case !in.Closed.IsZero():
			return nil, nil
		case len(left) > 0 && !anyway:
			return nil, &UnfinishedError{left}
		}
		return []store.Change{{Key: closedKey, Text: yes, Source: strings.Join(left, "; ")}}, nil
	})
}

// Reopen puts a closed incident back on the open list.
func (s *Station) Reopen(id IncidentID) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		if in.Closed.IsZero() {
			return nil, nil
		}
		return []store.Change{{Key: closedKey}}, nil
	})
}
