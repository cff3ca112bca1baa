package outbox

import (
	"slices"

	"watchbook/store"
	"watchbook/sync/route"
)

// facts are what a job's entries say, before the clock and Hold have their word.
type facts struct {
	queued *event
	// entries counts the job's entries, to tell whether it has moved on.
	entries int

	// handing is the last hand-over that is not known to have come to nothing.
	handing *event
	outcome *event
	doubt   *event
	// remark is the last word on a job that is waiting or handed over.
	remark *event
	// hold is the hold written since the last release.
	hold    *event
	stopped bool

	// stop is the first time that a person cancelled, replaced or confirmed the job.
	stop    *event
	release *event
	confirm *event
	// causes are the sentences that hold the job, and covered those that were released.
	causes, covered []string
	seen            []store.EntryID
	// newer is an act that this version does not know.
	newer *event

	// mine is set if this data folder is the one to send it, and flying while it does.
	mine, flying bool
}

// fold makes jobs of a scope's entries, oldest first. What people and the
// sending station did are kept apart, so their order does not matter.
func fold(entries []*store.Entry) (jobs []*Job) {
	slices.SortFunc(entries, (*store.Entry).Compare)
	byID := map[JobID]*Job{}
	var rest []*event
	for _, e := range entries {
		switch v := eventIn(e); {
		case v == nil:
		case v.Act != actQueue:
			rest = append(rest, v)
		case v.Order != nil && byID[v.Job] == nil:
			byID[v.Job] = newJob(v)
			jobs = append(jobs, byID[v.Job])
		}
	}
	for _, v := range rest {
		// An entry can arrive before the queuing that it follows.
		if j := byID[v.Job]; j != nil {
			j.apply(v)
		}
	}
	return jobs
}

func newJob(v *event) *Job {
	r := v.Order
	j := &Job{ID: v.Job, Kind: r.Kind, Replaces: r.Replaces, facts: facts{queued: v}, Request: Request{
		Scope: v.scope, Station: r.Station, Route: r.Route, To: route.Recipient{Name: r.Name, Address: r.Address}, MaxAge: r.MaxAge, Data: r.Data,
	}}
	j.log(v)
	return j
}

func (j *Job) log(v *event) {
	j.facts.entries++
	if text := v.text(); text != "" {
		j.History = append(j.History, Event{Text: text, Person: v.person, Station: v.entry.Station, Time: v.entry.Time, Entry: v.entry, Passing: v.Act == actHanding})
	}
}

func (j *Job) apply(v *event) {
	f := &j.facts
	switch v.Act {
	case actRelease:
		f.release, f.hold, f.covered = v, nil, append(f.covered, v.Causes...)
	case actCancel:
		f.stop = first(f.stop, v)
	case actReplace:
		f.stop, j.ReplacedBy = first(f.stop, v), v.Next
	case actConfirm:
		f.stop, j.Confirmation = first(f.stop, v), &Confirmation{At: v.At, Text: v.Reference, By: v.person}
		f.confirm = first(f.confirm, v)
	case actAcknowledge:
	default:
		if v.entry.Station != j.Station && isReport(v.Act) {
			return
		}
		j.applyReport(v)
	}
	f.seen = append(f.seen, v.Seen...)
	j.log(v)
}

func first(earlier, later *event) *event {
	if earlier != nil {
		return earlier
	}
	return later
}

func isReport(a act) bool {
	return slices.Contains([]act{actPutOff, actHold, actHanding, actHanded, actProgress, actDelivered, actFailed, actUnknown, actDoubt, actStopped}, a)
}

func (j *Job) applyReport(v *event) {
	f := &j.facts
	switch v.Act {
	case actPutOff:
		if f.outcome == nil {
			f.handing, f.remark, j.Revision = nil, v, ""
		}
	case actHold:
		f.hold, f.causes = v, append(f.causes, v.Causes...)
	case actHanding:
		f.handing, f.remark, j.Revision = v, nil, v.Revision
	case actProgress:
		f.remark = v
	case actHanded, actDelivered, actFailed, actUnknown:
		if f.outcome == nil || f.outcome.Act != actDelivered {
			f.outcome, f.remark = v, nil
		}
		if v.Act == actHanded {
			j.Reference = v.Reference
		}
	case actDoubt:
		f.doubt = first(f.doubt, v)
	case actStopped:
		f.stopped = true
	default:
		f.newer = v
	}
}

// saw reports whether a person acted in knowledge of an event.
func (f *facts) saw(v *event) bool { return v != nil && slices.Contains(f.seen, v.id()) }

// known lists the events that an alarm can rest on.
func (f *facts) known() (ids []store.EntryID) {
	for _, v := range []*event{f.handing, f.outcome, f.doubt, f.newer} {
		if v != nil {
			ids = append(ids, v.id())
		}
	}
	return ids
}

// unreleased lists the sentences from Hold that no release covers.
func (f *facts) unreleased() (causes []string) {
	for _, cause := range f.causes {
		if !slices.Contains(f.covered, cause) && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	return causes
}

// holdWritten reports whether the journal by itself would keep a held job held.
func (f *facts) holdWritten() bool {
	causes := f.unreleased()
	return f.hold != nil && (len(causes) == 0 || slices.ContainsFunc(f.hold.Causes, func(cause string) bool { return slices.Contains(causes, cause) }))
}
