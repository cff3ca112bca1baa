package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/forms/value"
	"watchbook/store"
)

// pastTime reads when something was done. Empty text is now, and gives the zero time.
func (s *Station) pastTime(in *Incident, text string) (time.Time, error) {
	if strings.TrimSpace(text) == "" {
		return time.Time{}, nil
	}
	now := s.Now()
	at, err := value.ParseTime(text, value.TimeContext{Now: now, Local: now.Location(), UTC: in.Definition.Zone == forms.UTCZone, Look: value.Back})
	if err == nil && at.After(now.Add(10*time.Minute)) {
		err = fmt.Errorf("%s is still to come: give the time when it was done", in.Format(at))
	}
	return at, err
}

// Declaration is a person's word that an incident is at a stage.
type Declaration struct {
	// Stage is an id or a title.
	Stage string
	// By defaults to the person on duty, unless someone else makes the assessment.
	By, Why string
	// At is as typed, and empty for now.
	At string
}

// Declare sets an incident's stage. It also settles a dispute over it.
func (s *Station) Declare(id IncidentID, d Declaration) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		stage, err := pick("stage", d.Stage, in.Definition.Stages, func(s forms.Stage) (string, string) { return s.ID, s.Title })
		if err != nil {
			return nil, err
		}
		if d.By = strings.TrimSpace(d.By); d.By == "" && (stage.Outside || s.Person().Name == "") {
			return nil, fmt.Errorf("say who declared %s, or %q", stage.Title, forms.NotKnown)
		}
		at, err := s.pastTime(in, d.At)
		return []store.Change{{Key: stageKey, Text: stage.ID, By: d.By, At: at, Source: strings.TrimSpace(d.Why)}}, err
	})
}

// pick finds an item by its id or its name, in any letter case.
func pick[T any](what, text string, items []T, names func(T) (id, name string)) (found T, err error) {
	ids := make([]string, len(items))
	for i, item := range items {
		id, name := names(item)
		if strings.EqualFold(id, text) || strings.EqualFold(name, text) {
			return item, nil
		}
		ids[i] = id
	}
	return found, fmt.Errorf("there is no %s %q here: there is %s", what, text, cmp.Or(strings.Join(ids, ", "), "none"))
}

// Stamp is one attempt to alert a post, or to tell it of the stand-down.
type Stamp struct {
	// List may be empty for the first alerting list that has the post, or for a post that is on none.
	List, Post    string
	Outcome       procedure.Outcome
	TakenBy, Note string
	// At is as typed, and empty for now.
	At string
}

// Stamp records an attempt, and returns its id.
func (s *Station) Stamp(id IncidentID, stamp Stamp) (attempt string, err error) {
	attempt = strings.TrimPrefix(string(s.NewRow()), forms.AddedRowPrefix)
	return attempt, s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		post, err := pick("post", stamp.Post, in.posts, func(p forms.Post) (string, string) { return p.ID, p.Name })
		if err != nil {
			return nil, err
		}
		stored := storedAttempt{Post: post.ID}
		if stored.List, err = in.listOf(stamp.List, post); err != nil {
			return nil, err
		}
		if in.Stage != nil {
			stored.Stage = in.Stage.ID
		}
		return s.stampChange(in, attempt, stored, stamp)
	})
}

func (in *Incident) listOf(name string, post forms.Post) (string, error) {
	if name == procedure.StandDownList {
		return name, nil
	}
	for _, list := range in.Definition.Lists {
		if (name == "" || strings.EqualFold(name, list.ID)) && slices.ContainsFunc(list.Rows, func(r forms.AlertRow) bool { return r.Post == post.ID }) {
			return list.ID, nil
		}
	}
	if name == "" {
		return "", nil // on no list, but it joins the stand-down list like any other
	}
	return "", fmt.Errorf("%s is not on a list %q", post.Name, name)
}

func (s *Station) stampChange(in *Incident, attempt string, stored storedAttempt, stamp Stamp) ([]store.Change, error) {
	outcome, err := pick("outcome", string(stamp.Outcome), procedure.Outcomes(), func(o procedure.Outcome) (string, string) { return string(o), o.Label() })
	if err != nil {
		return nil, err
	}
	stored.Outcome, stored.TakenBy, stored.Note = outcome, strings.TrimSpace(stamp.TakenBy), strings.TrimSpace(stamp.Note)
	if outcome == procedure.NotNeeded && stored.Note == "" {
		return nil, errors.New("give the reason why the call is not needed")
	}
	at, err := s.pastTime(in, stamp.At)
	return []store.Change{{Key: attemptPrefix + attempt, Text: jsonText(stored), At: at}}, err
}

// Correct changes an attempt's outcome, notes or time; an empty At keeps the
// time. An empty Outcome withdraws it. What it first said stays in the log.
func (s *Station) Correct(id IncidentID, attempt string, stamp Stamp) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		i := slices.IndexFunc(in.book.Attempts, func(a procedure.Attempt) bool { return a.ID == attempt })
		if i < 0 {
			return nil, fmt.Errorf("there is no stamp %q in this incident", attempt)
		}
		if stamp.Outcome == "" {
			return []store.Change{{Key: attemptPrefix + attempt}}, nil
		}
		was := in.book.Attempts[i]
		changes, err := s.stampChange(in, attempt, storedAttempt{List: was.List, Post: was.Post, Stage: was.Stage}, stamp)
		if err == nil && changes[0].At.IsZero() {
			changes[0].At = was.At
		}
		return changes, err
	})
}

// Tick says what became of a step of a checklist.
type Tick struct {
	Step string
	// Undo opens the step again.
	NotNeeded, Undo bool
	// At is as typed, and empty for now.
	Note, At string
}

// Tick records a step as done or not needed, or opens it again.
func (s *Station) Tick(id IncidentID, tick Tick) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		step, err := pick("step", tick.Step, in.steps(), func(s forms.Step) (string, string) { return s.ID, s.Text })
		if err != nil {
			return nil, err
		}
		if tick.Undo {
			return []store.Change{{Key: tickPrefix + step.ID}}, nil
		}
		at, err := s.pastTime(in, tick.At)
		return []store.Change{{Key: tickPrefix + step.ID, Text: jsonText(storedTick{tick.NotNeeded, strings.TrimSpace(tick.Note)}), At: at}}, err
	})
}

func (in *Incident) steps() (steps []forms.Step) {
	for _, list := range in.Definition.Checklists {
		steps = append(steps, list.Steps...)
	}
	return steps
}

// Note adds a line to the log. Given a time, as typed, the line shows both that and when it was written.
func (s *Station) Note(id IncidentID, text, at string) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		if strings.TrimSpace(text) == "" {
			return nil, errors.New("the note is empty")
		}
		when, err := s.pastTime(in, at)
		return []store.Change{{Key: notePrefix + string(s.NewRow()), Text: text, At: when}}, err
	})
}

// ackKey includes the due time, so a deadline that moves or repeats sounds again.
func ackKey(d procedure.Deadline) string {
	return fmt.Sprintf("%s%s@%d", ackPrefix, d.ID, d.Due.Unix())
}

// Acknowledged reports whether a person has seen that a deadline fell due.
func (in *Incident) Acknowledged(d procedure.Deadline) bool { return in.doc.Text(ackKey(d)) != "" }

// Acknowledge silences a deadline's alarm on every station. It does not meet the deadline.
func (s *Station) Acknowledge(id IncidentID, deadline string) error {
	return s.act(id, func(_ *write, in *Incident) ([]store.Change, error) {
		d, err := pick("running deadline", deadline, in.Deadlines, func(d procedure.Deadline) (string, string) { return d.ID, d.Title })
		switch {
		case err != nil || in.Acknowledged(d):
			return nil, err
		case !d.Passed(s.Now()):
			return nil, fmt.Errorf("%s is not due until %s", d.Title, in.Format(d.Due))
		}
		return []store.Change{{Key: ackKey(d), Text: fmt.Sprintf("%s, due %s", d.Title, in.Format(d.Due))}}, nil
	})
}
