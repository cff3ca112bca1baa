package outbox

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

// handingTime is how long other stations wait for the outcome of a hand-over before they call it unknown.
const handingTime = 2 * time.Minute

const (
	reasonInterrupted = "Its station stopped at the moment of handing over, so it may or may not have gone. Ask the recipient before sending it again."
	reasonCopied      = "It was waiting in a data folder that has since been copied or restored, so another copy may have sent it. Ask the recipient before sending it again."
)

// judge gives a job its state, from its facts, the time and Hold.
func (o *Outbox) judge(j *Job, now time.Time) {
	f := &j.facts
	switch {
	case f.outcome != nil:
		j.judgeOutcome(now)
	case f.handing != nil:
		j.judgeHanding(now, j.Station == o.store.Station())
	case f.newer != nil:
		j.set(Unknown, f.newer, "A newer Watchbook has acted on it. Update this one.")
		j.Alarm = !f.saw(f.newer)
	// A copy cannot know whether the job went, but the folder that it is addressed to does.
	case f.doubt != nil && (!f.mine || f.saw(f.doubt)):
		j.set(Unknown, f.doubt, f.doubt.Reason)
		j.Alarm = !f.saw(f.doubt)
	case f.stop != nil:
		j.set(Cancelled, f.stop, f.stop.text())
		if !f.stopped && !f.mine && j.Route != ByHand && f.stop.Writer != f.queued.Order.Tenure {
			j.Reason += " Its station has not confirmed this yet, and may still send it."
		}
	case j.Station == o.store.Station() && !f.mine && j.Route != ByHand:
		j.set(Unknown, f.queued, reasonCopied)
		j.Alarm = true
	default:
		o.judgeWaiting(j, now)
	}
	if c := j.Confirmation; c != nil && j.State != Delivered {
		j.State, j.Since, j.Reason = Delivered, c.At, "Confirmed by hand by "+c.By+bracketed("", c.Text)
		j.Alarm = j.Alarm && f.crossed()
	}
	if j.State == HandedOver || j.State == Delivered || j.State == Unknown {
		j.Went = cmp.Or(f.outcome, f.confirm, f.handing, f.doubt, f.queued).entry
	}
	if j.Alarm && f.crossed() {
		j.Reason = strings.TrimSpace(j.Reason + " Its station handed it over before it learnt that a person had stopped it. Tell the recipient.")
	}
}

// crossed reports that a person's stopping a job and its going passed each other.
func (f *facts) crossed() bool { return f.stop != nil && f.handing != nil && !f.saw(f.handing) }

func (j *Job) set(state State, by *event, reason string) {
	j.State, j.Since, j.Reason = state, by.entry.Time, reason
}

func (j *Job) judgeOutcome(now time.Time) {
	f, v := &j.facts, j.facts.outcome
	switch v.Act {
	case actDelivered:
		j.set(Delivered, v, v.Reason)
	case actHanded:
		j.set(HandedOver, v, "")
		if f.remark != nil {
			j.Reason = f.remark.Reason
		}
		if due := j.deadline(); !due.IsZero() && !now.Before(due) {
			j.Alarm, j.Reason = true, strings.TrimSpace(fmt.Sprintf("The server has not confirmed it after %s. %s", span(j.MaxAge), j.Reason))
		}
	case actFailed:
		j.set(Failed, v, v.Reason)
		j.Alarm = !f.saw(v) && (f.stop == nil || f.handing != nil)
	default:
		j.set(Unknown, v, v.Reason)
		j.Alarm = !f.saw(v)
	}
	j.Alarm = j.Alarm || f.crossed()
}

func (j *Job) judgeHanding(now time.Time, here bool) {
	f := &j.facts
	if f.flying || !here && f.doubt == nil && now.Before(f.handing.entry.Time.Add(handingTime)) {
		j.set(Waiting, f.handing, "It is being handed over.")
		return
	}
	j.set(Unknown, f.handing, reasonInterrupted)
	if !here && f.doubt == nil {
		j.Reason = "Its station began to hand it over and has not been heard from since. Ask the recipient before sending it again."
	}
	j.Alarm = !f.saw(f.handing)
}

func (o *Outbox) judgeWaiting(j *Job, now time.Time) {
	f := &j.facts
	j.set(Waiting, first(f.release, f.queued), "")
	if f.remark != nil {
		j.Reason = f.remark.Reason
	}
	if f.stopped {
		// The team was told that it would not go, so it must not go unasked.
		f.causes = append(f.causes, "It had been stopped, by an entry that is now set aside.")
	}
	if cause := o.options.Hold(j); cause != "" {
		f.causes = append(f.causes, cause)
	}
	reasons, due := f.unreleased(), j.deadline()
	if !now.Before(due) {
		reasons = append(reasons, fmt.Sprintf("It has waited more than %s.", span(j.MaxAge)))
	}
	if len(reasons) == 0 {
		return
	}
	j.State, j.Alarm, j.Reason, j.NextTry = Held, true, strings.Join(reasons, " "), time.Time{}
	switch {
	case f.hold != nil:
		j.Since = f.hold.entry.Time
	case due.Before(now):
		j.Since = due
	default:
		j.Since = now
	}
}

// deadline is when time alone turns the job into an alarm, or zero.
func (j *Job) deadline() time.Time {
	f := &j.facts
	switch {
	case j.State == Waiting && f.handing != nil:
		return f.handing.entry.Time.Add(handingTime)
	case j.State == Waiting:
		return first(f.release, f.queued).entry.Time.Add(j.MaxAge)
	case j.State == HandedOver && j.Kind.Confirms() && !f.saw(f.outcome):
		return f.outcome.entry.Time.Add(j.MaxAge)
	}
	return time.Time{}
}

func span(d time.Duration) string {
	if d%time.Hour == 0 {
		return fmt.Sprintf("%d h", d/time.Hour)
	}
	return fmt.Sprintf("%.4g min", d.Minutes())
}

// open reports whether a person or a station may still have to do something about the job.
func (j *Job) open() bool {
	return j.Alarm || j.State == Waiting || j.State == HandedOver && j.Kind.Confirms()
}

// due is what the job's own station has yet to tell the team, or nil.
func (j *Job) due() *event {
	f := &j.facts
	switch {
	case j.Route == ByHand || f.outcome != nil || f.flying || f.newer != nil:
	case f.handing != nil && f.doubt == nil:
		return j.report(actDoubt, reasonInterrupted)
	case f.handing != nil:
	case !f.mine && f.doubt == nil && f.stop == nil:
		return j.report(actDoubt, reasonCopied)
	case f.mine && f.stop != nil && !f.stopped && f.stop.Writer != f.queued.Order.Tenure:
		return j.report(actStopped, "")
	case f.mine && j.State == Held && !f.holdWritten():
		// Written down, a hold outlasts its cause: reopening an incident does not send its old alerts.
		v := j.report(actHold, j.Reason)
		v.Causes = f.unreleased()
		return v
	}
	return nil
}
