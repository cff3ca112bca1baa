package outbox

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"watchbook/store"
)

// errand is a try at sending a job, or at asking after it.
type errand struct {
	job  JobID
	poll bool
}

// lane does its errands in turn. Lanes run side by side, so that a dead fax
// server delays no mail, and asking delays no sending.
type lane struct {
	route string
	poll  bool
}

// pause is an errand's back-off. A restart forgets it, and tries at once.
type pause struct {
	tries int
	until time.Time
}

// longestSleep makes up for timers that stand still while a machine sleeps.
const longestSleep = time.Minute

// Run sends this station's jobs and asks after them until ctx ends or the store
// closes, and returns when all that it started has ended. With no job open it only waits.
func (o *Outbox) Run(ctx context.Context) {
	var (
		lanes sync.WaitGroup
		shown string
	)
	defer lanes.Wait()
	for ctx.Err() == nil {
		journal := o.store.Changed()
		jobs, err := o.review()
		if errors.Is(err, store.ErrClosed) {
			return
		}
		now := o.options.Now()
		next := o.dispatch(ctx, jobs, now, &lanes, func(err error) { o.options.Log.Error("the outbox cannot use the journal", "error", err) })
		if err != nil {
			o.options.Log.Error("the outbox cannot use the journal", "error", err)
			next = sooner(next, now.Add(longestSleep))
		}
		shown = o.announce(shown, jobs)
		var timer <-chan time.Time
		if !next.IsZero() {
			timer = o.options.After(min(next.Sub(now), longestSleep))
		}
		select {
		case <-ctx.Done():
		case <-journal:
		case <-o.wake:
		case <-timer:
		}
	}
}

// RunOnce tries each of this station's waiting jobs once, whatever its back-off,
// and then asks once after each that a server has. It leaves a route that Run
// is using at that moment to Run. What became of the jobs is in their states.
func (o *Outbox) RunOnce(ctx context.Context) error {
	var (
		mu     sync.Mutex
		failed error
	)
	for _, poll := range []bool{false, true} {
		jobs, err := o.review()
		if err != nil {
			return err
		}
		jobs = slices.DeleteFunc(jobs, func(j *Job) bool { return (j.State == HandedOver) != poll })
		var lanes sync.WaitGroup
		o.dispatch(ctx, jobs, time.Time{}, &lanes, func(err error) {
			mu.Lock()
			defer mu.Unlock()
			failed = errors.Join(failed, err)
		})
		lanes.Wait()
	}
	return errors.Join(failed, ctx.Err())
}

// tryNow ends every back-off, as when the network has come back.
func (o *Outbox) tryNow() {
	o.mu.Lock()
	defer o.mu.Unlock()
	clear(o.pauses)
	o.nudge()
}

func (o *Outbox) nudge() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

// review writes what this station has to report, and lists the unsettled jobs.
func (o *Outbox) review() ([]*Job, error) {
	jobs, err := o.unsettled()
	if err != nil {
		return nil, err
	}
	for _, j := range jobs {
		if due := j.due(); due != nil && j.Station == o.store.Station() {
			if err := o.follow(j, due); err != nil && !errors.Is(err, ErrChanged) {
				return jobs, err
			}
		}
	}
	return jobs, o.locked(o.publish)
}

func (o *Outbox) errandFor(j *Job) (errand, bool) {
	poll := j.State == HandedOver && j.Kind.Confirms() && j.Station == o.store.Station()
	return errand{j.ID, poll}, poll || j.sendable()
}

// dispatch starts each idle lane on its errands that are due, or on all of
// them if now is zero. It gives the time at which to look again, or zero.
func (o *Outbox) dispatch(ctx context.Context, jobs []*Job, now time.Time, lanes *sync.WaitGroup, fail func(error)) (next time.Time) {
	o.mu.Lock()
	defer o.mu.Unlock()
	work, live := map[lane][]*Job{}, map[errand]bool{}
	for _, j := range jobs {
		if due := j.deadline(); due.After(now) {
			next = sooner(next, due)
		}
		e, ok := o.errandFor(j)
		live[e] = j.State == Waiting || j.State == HandedOver
		// A pause longer than any back-off means that the clock was put back.
		switch l, p := (lane{j.Route, e.poll}), o.pauses[e]; {
		case !ok || o.busy[l]:
		case !now.IsZero() && p.until.After(now) && p.until.Sub(now) <= 2*o.options.Backoff(p.tries):
			next = sooner(next, p.until)
		default:
			work[l] = append(work[l], j)
		}
	}
	if !now.IsZero() {
		maps.DeleteFunc(o.pauses, func(e errand, _ pause) bool { return !live[e] })
	}
	for l, jobs := range work {
		o.busy[l] = true
		lanes.Go(func() { o.work(ctx, l, jobs, fail) })
	}
	return next
}

func (o *Outbox) work(ctx context.Context, l lane, jobs []*Job, fail func(error)) {
	do := o.send
	if l.poll {
		do = o.poll
	}
	for _, j := range jobs {
		if ctx.Err() != nil {
			break
		}
		if err := do(ctx, j); err != nil && !errors.Is(err, ErrChanged) {
			fail(err)
		}
		o.backOff(errand{j.ID, l.poll})
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	delete(o.busy, l)
	o.nudge()
}

func (o *Outbox) backOff(e errand) {
	o.mu.Lock()
	defer o.mu.Unlock()
	tries := o.pauses[e].tries + 1
	o.pauses[e] = pause{tries, o.options.Now().Add(o.options.Backoff(tries))}
}

func sooner(a, b time.Time) time.Time {
	if a.IsZero() || b.Before(a) {
		return b
	}
	return a
}

// announce fires Changed if the jobs do not look as they did, and says how they look.
func (o *Outbox) announce(before string, jobs []*Job) string {
	var look strings.Builder
	for _, j := range jobs {
		fmt.Fprintln(&look, j.ID, j.State, j.Alarm, j.Reason, j.NextTry.Unix(), j.facts.entries)
	}
	if look.String() != before {
		o.mu.Lock()
		defer o.mu.Unlock()
		close(o.changed)
		o.changed = make(chan struct{})
	}
	return look.String()
}
