package procedure

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/value"
)

// shiftGrace lets a report made just before a change of shift count for that change.
const shiftGrace = 30 * time.Minute

// Deadline is a running deadline.
type Deadline struct {
	ID, Title, Says string
	// Ground is the stage that a person may declare once it is due, and Form the form that meets it.
	Ground, Form string
	Due          time.Time
	// Estimate is true when it counts from a time that is itself an estimate.
	Estimate bool
}

// Passed reports whether the deadline has fallen due.
func (d Deadline) Passed(now time.Time) bool { return !now.Before(d.Due) }

func (r run) deadlines() (running []Deadline) {
	for i := range r.procedure.Deadlines {
		if d, ok := r.deadline(&r.procedure.Deadlines[i]); ok {
			running = append(running, d)
		}
	}
	slices.SortStableFunc(running, func(a, b Deadline) int { return a.Due.Compare(b.Due) })
	return running
}

func (r run) deadline(def *forms.Deadline) (Deadline, bool) {
	d := Deadline{ID: def.ID, Title: def.Title, Says: cmp.Or(def.Says, def.Title+" is due."), Ground: def.Ground, Form: def.Form}
	// Standing down stops every deadline but those that name the stage.
	stopped := r.Ended() && (def.When == nil || len(def.When.Stages) == 0)
	if stopped || !r.holds(def.When) || def.Ground != "" && r.Stage != nil && r.rank(r.Stage.ID) >= r.rank(def.Ground) {
		return d, false
	}
	if issued := r.book.Issued[def.Form]; len(issued) > 0 {
		if def.Repeat == nil {
			return d, false
		}
		d.Due = r.repeat(def.Repeat, slices.MinFunc(issued, time.Time.Compare), slices.MaxFunc(issued, time.Time.Compare))
		return d, true
	}
	start, source := r.start(def.From)
	if start.IsZero() {
		return d, false
	}
	d.Estimate = source == def.From.Estimate
	var known bool
	d.Due, known = r.after(start, def.After)
	return d, known
}

func (r run) repeat(repeat *forms.Repeat, first, last time.Time) time.Time {
	next := last.Add(time.Duration(repeat.EveryMinutes) * time.Minute)
	if end := first.Add(time.Duration(repeat.ForHours) * time.Hour); !next.After(end) {
		return next.In(r.team.Calendar.Zone)
	}
	return r.team.Calendar.nextShift(last.Add(shiftGrace))
}

func (r run) start(from forms.Start) (start time.Time, source string) {
	var since time.Time
	if len(r.Details[forms.Key(from.Since)]) == 1 { // one in dispute must not switch an alarm off
		since = r.timeOf(from.Since, time.Time{})
	}
	consider := func(sources []string, better func(time.Time) bool) {
		for _, s := range sources {
			if at := r.timeOf(s, since); !at.IsZero() && (start.IsZero() || better(at)) {
				start, source = at, s
			}
		}
	}
	consider(from.First, func(time.Time) bool { return false })
	consider(from.Earliest, func(at time.Time) bool { return at.Before(start) })
	consider(from.Latest, func(at time.Time) bool { return at.After(start) })
	return start, source
}

// timeOf is zero for a time that is not known, or whose minute is not after that of since.
func (r run) timeOf(source string, since time.Time) (earliest time.Time) {
	for _, at := range r.timesOf(source) {
		if at.Truncate(time.Minute).After(since) && (earliest.IsZero() || at.Before(earliest)) {
			earliest = at
		}
	}
	return earliest
}

// timesOf gives several for a time in dispute.
func (r run) timesOf(source string) (times []time.Time) {
	if source == "opened" {
		return []time.Time{r.book.Opened}
	}
	if stage, ok := strings.CutPrefix(source, "stage:"); ok {
		// A declaration corrects those before it, but not one that is still in force.
		inForce := false
		for _, d := range r.book.Declarations {
			switch {
			case d.Stage != stage:
			case inForce:
				times = append(times, d.At)
			default:
				times = []time.Time{d.At}
			}
			inForce = inForce || d.Stage == stage && d.Current
		}
		return times
	}
	if field := r.form.Field(source); field != nil {
		for _, answer := range r.Details[forms.Key(source)] {
			times = append(times, field.Read(answer).Time)
		}
	}
	return times
}

func (r run) after(start time.Time, span forms.Span) (time.Time, bool) {
	due := start.In(r.team.Calendar.Zone).AddDate(0, 0, span.Days).Add(time.Duration(span.Minutes) * time.Minute)
	if span.Days == 0 {
		// AddDate goes by the wall clock, and so can slip in the hour that daylight saving repeats.
		due = start.Add(time.Duration(span.Minutes) * time.Minute).In(r.team.Calendar.Zone)
	}
	if field := r.form.Field(span.Detail); field != nil {
		length, err := value.ParseDuration(field.Gravest(r.Details[forms.Key(field.ID)]).Text)
		if err != nil {
			return time.Time{}, false
		}
		due = due.Add(length)
	}
	if span.BusinessDays > 0 {
		due = r.team.Calendar.addBusinessDays(due, span.BusinessDays)
	}
	if span.BusinessHours > 0 {
		due = r.team.Calendar.addBusinessTime(due, time.Duration(span.BusinessHours)*time.Hour)
	}
	return due, true
}
