package outbox

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"watchbook/store"
)

// Jobs lists the jobs of a scope, oldest first.
func (o *Outbox) Jobs(scope store.Subject) (jobs []*Job, err error) {
	err = o.locked(func() error {
		if err := o.catchUp(); err != nil {
			return err
		}
		jobs, err = o.read(scope)
		return err
	})
	if err != nil {
		return nil, err
	}
	now := o.options.Now()
	for _, j := range jobs {
		if o.judge(j, now); j.State != Waiting {
			j.NextTry = time.Time{}
		}
	}
	return jobs, nil
}

func (o *Outbox) locked(work func() error) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return work()
}

// Pending lists the team's jobs that wait, that a server has yet to confirm, or that are alarms, oldest first.
func (o *Outbox) Pending() ([]*Job, error) {
	jobs, err := o.unsettled()
	return slices.DeleteFunc(jobs, func(j *Job) bool { return !j.open() }), err
}

// unsettled also has the closed jobs of which this station has something to report.
func (o *Outbox) unsettled() (jobs []*Job, err error) {
	var open map[store.Subject]store.Arrival
	err = o.locked(func() error {
		err := o.catchUp()
		open = maps.Clone(o.index.Open)
		return err
	})
	if err != nil {
		return nil, err
	}
	for scope, stirred := range open {
		all, err := o.Jobs(scope)
		if err != nil {
			return nil, err
		}
		all = slices.DeleteFunc(all, func(j *Job) bool { return !j.open() && (j.Station != o.store.Station() || j.due() == nil) })
		if jobs = append(jobs, all...); len(all) == 0 {
			o.settle(scope, stirred)
		}
	}
	slices.SortFunc(jobs, func(a, b *Job) int { return a.facts.queued.entry.Compare(b.facts.queued.entry) })
	return jobs, nil
}

// settle drops a scope from the index, unless it was stirred again meanwhile.
func (o *Outbox) settle(scope store.Subject, stirred store.Arrival) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.index.Open[scope] != stirred {
		return
	}
	delete(o.index.Open, scope)
	o.saveIndex()
}

// Find gives the job that a person means by its id, or by its first eight characters or more.
func (o *Outbox) Find(text string) (*Job, error) {
	start := strings.NewReplacer("O", "0", "I", "1", "L", "1", "-", "", " ", "").Replace(strings.ToUpper(text))
	scopes, err := o.scopes()
	if err != nil {
		return nil, err
	}
	var found []*Job
	for _, scope := range scopes {
		jobs, err := o.Jobs(scope)
		if err != nil {
			return nil, err
		}
		found = append(found, slices.DeleteFunc(jobs, func(j *Job) bool { return !strings.HasPrefix(j.ID.String(), start) })...)
	}
	if len(found) != 1 || len(start) < 8 {
		return nil, fmt.Errorf("%q does not name one job: an id has 16 letters and digits, and its first 8 will do", text)
	}
	return found[0], nil
}

func pick(jobs []*Job, id JobID) (*Job, error) {
	if i := slices.IndexFunc(jobs, func(j *Job) bool { return j.ID == id }); i >= 0 {
		return jobs[i], nil
	}
	return nil, fmt.Errorf("job %s is not on this station: sync again", id)
}

// Job reads one job.
func (o *Outbox) Job(scope store.Subject, id JobID) (*Job, error) {
	jobs, err := o.Jobs(scope)
	if err != nil {
		return nil, err
	}
	return pick(jobs, id)
}

// unmoved gives ErrChanged if anything was written about a job since it was
// read, or it has ceased to be this folder's. The caller holds mu.
func (o *Outbox) unmoved(j *Job) error {
	if err := o.claimTenure(); err != nil {
		return err
	}
	if err := o.catchUp(); err != nil {
		return err
	}
	jobs, err := o.read(j.Scope)
	if err != nil {
		return err
	}
	now, err := pick(jobs, j.ID)
	if err == nil && (now.facts.entries != j.facts.entries || now.facts.mine != j.facts.mine || now.facts.flying != j.facts.flying) {
		return ErrChanged
	}
	return err
}

// follow writes events that rest on a job's being as it was read.
func (o *Outbox) follow(j *Job, events ...*event) error {
	return o.locked(func() error {
		if err := o.unmoved(j); err != nil {
			return err
		}
		return o.write(events...)
	})
}
