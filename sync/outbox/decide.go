package outbox

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/store"
)

// ErrChanged reports that a job moved on after a person saw it. Nothing was done.
var ErrChanged = errors.New("the job has changed since it was shown: look at it again")

// Queue makes a job of each request, in the name of a person: all of them or, with an error, none.
func (o *Outbox) Queue(by string, requests ...Request) ([]*Job, error) {
	if len(requests) == 0 {
		return nil, nil
	}
	events := make([]*event, len(requests))
	err := o.locked(func() (err error) {
		for i, r := range requests {
			if events[i], err = o.queuing(by, r); err != nil {
				return err
			}
		}
		return o.write(events...)
	})
	if err != nil {
		return nil, fmt.Errorf("nothing was queued: %w", err)
	}
	jobs := make([]*Job, len(events))
	for i, v := range events {
		if jobs[i], err = o.Job(v.scope, v.Job); err != nil {
			return nil, fmt.Errorf("it was queued, but cannot be read back: %w", err)
		}
	}
	return jobs, nil
}

// queuing checks a request and addresses it. The caller holds mu.
func (o *Outbox) queuing(by string, r Request) (*event, error) {
	if err := o.claimTenure(); err != nil {
		return nil, err
	}
	all, _, err := o.published()
	if err != nil {
		return nil, err
	}
	station := cmp.Or(r.Station, o.store.Station())
	kind, offered := all[station].Routes[r.Route]
	switch {
	case r.MaxAge < 0:
		return nil, errors.New("the time that a job may wait cannot be negative")
	case r.Route == ByHand:
	case !offered:
		return nil, fmt.Errorf("station %s has no route %q: set it up there, or choose another", station.Short(), r.Route)
	default:
		if r.To.Address, err = kind.Address(r.To.Address); err != nil {
			return nil, fmt.Errorf("for %s, %w", cmp.Or(r.To.Name, "the recipient"), err)
		}
	}
	id, err := store.NewSubject(o.options.Random)
	return &event{Job: id, Act: actQueue, scope: r.Scope, person: by, Order: &order{
		Station: station, Tenure: all[station].Tenure, Route: r.Route, Kind: kind, Name: r.To.Name, Address: r.To.Address,
		MaxAge: cmp.Or(r.MaxAge, DefaultMaxAge), Data: r.Data,
	}}, err
}

// decide writes a person's act on a job, if the job is still as they saw it and in one of some states.
func (o *Outbox) decide(shown *Job, by string, a act, states []State, fill func(j *Job, v *event) (also []*event, err error)) error {
	if strings.TrimSpace(by) == "" {
		return errors.New("give the name of the person who decides")
	}
	for {
		j, err := o.Job(shown.Scope, shown.ID)
		switch {
		case err != nil:
			return err
		case j.State != shown.State || j.ReplacedBy != shown.ReplacedBy || !slices.Equal(j.facts.unreleased(), shown.facts.unreleased()) && j.State == Held:
			return ErrChanged
		case j.State == Waiting && j.facts.handing != nil:
			return errors.New("the job is being handed over: wait a moment for the outcome")
		case states != nil && !slices.Contains(states, j.State):
			return fmt.Errorf("cannot %s a job that is %s", a, j.State)
		}
		v := &event{Job: j.ID, Act: a, Seen: j.facts.known(), scope: j.Scope, person: by}
		// What this station showed the person goes on record before their answer to it.
		if due := j.due(); due != nil && j.Station == o.store.Station() {
			err = cmp.Or(o.follow(j, due), ErrChanged)
		} else {
			err = o.answer(j, v, fill)
		}
		if !errors.Is(err, ErrChanged) {
			return err
		}
	}
}

func (o *Outbox) answer(j *Job, v *event, fill func(*Job, *event) ([]*event, error)) error {
	return o.locked(func() error {
		if err := o.unmoved(j); err != nil {
			return err
		}
		also, err := fill(j, v)
		if err != nil {
			return err
		}
		delete(o.pauses, errand{job: j.ID})
		return o.write(append(also, v)...)
	})
}

// Release lets a held job go, and starts its age again.
func (o *Outbox) Release(shown *Job, by string) error {
	return o.decide(shown, by, actRelease, []State{Held}, func(j *Job, v *event) ([]*event, error) {
		v.Causes = j.facts.unreleased()
		return nil, nil
	})
}

// Cancel stops a job that is waiting or held. If its station cannot be
// reached, the job may go all the same, and is then an alarm.
func (o *Outbox) Cancel(shown *Job, by, reason string) error {
	return o.decide(shown, by, actCancel, []State{Waiting, Held}, func(_ *Job, v *event) ([]*event, error) {
		v.Reason = reason
		return nil, nil
	})
}

// Acknowledge ends the alarm of a job that is not held, with a note of what was done, and leaves its state alone.
func (o *Outbox) Acknowledge(shown *Job, by, note string) error {
	return o.decide(shown, by, actAcknowledge, []State{Failed, Unknown, HandedOver, Delivered}, func(_ *Job, v *event) ([]*event, error) {
		v.Reason = note
		return nil, nil
	})
}

// Confirm records a person's word that a job was sent or arrived: when (zero is now), and
// the confirmation or a bureau's reference. The job is delivered, and no station will send it.
func (o *Outbox) Confirm(shown *Job, by string, at time.Time, confirmation string) error {
	return o.decide(shown, by, actConfirm, nil, func(_ *Job, v *event) ([]*event, error) {
		v.At, v.Reference = cmp.Or(at, o.options.Now()), confirmation
		return nil, nil
	})
}

// Resend makes a new job in the place of one, which is cancelled if it has not
// gone. The request is shown.Request, with any change of route or recipient.
func (o *Outbox) Resend(shown *Job, by string, r Request) (*Job, error) {
	var next JobID
	r.Scope = shown.Scope
	err := o.decide(shown, by, actReplace, nil, func(j *Job, v *event) ([]*event, error) {
		if j.ReplacedBy != (JobID{}) {
			return nil, fmt.Errorf("it was already queued again as job %s: resend that one", j.ReplacedBy)
		}
		queued, err := o.queuing(by, r)
		if err != nil {
			return nil, err
		}
		// Two people who answer one alarm in the same way make one job between them.
		to := queued.Order
		next = store.NamedSubject(j.ID, fmt.Sprintf("%s %s %q %q", to.Station, to.Tenure, to.Route, to.Address))
		queued.Job, to.Replaces, v.Next = next, j.ID, next
		return []*event{queued}, nil
	})
	if err != nil {
		return nil, err
	}
	return o.Job(shown.Scope, next)
}
