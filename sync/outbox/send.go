package outbox

import (
	"context"
	"errors"
	"fmt"
	"time"

	"watchbook/sync/route"
)

// silence is how long a server is asked after a job before the job is called unknown.
const silence = 24 * time.Hour

var errAmended = errors.New("its record was amended")

func (j *Job) sendable() bool {
	return j.State == Waiting && j.facts.mine && j.facts.handing == nil && j.Route != ByHand
}

// sender gives nil if the job's route is gone, or has become another kind.
func (o *Outbox) sender(j *Job) (*route.Sender, error) {
	routes, err := o.Routes()
	for _, settings := range routes {
		if settings.Name == j.Route && settings.Kind == j.Kind {
			return &route.Sender{Settings: settings, Dial: o.options.Dial, Now: o.options.Now}, nil
		}
	}
	return nil, err
}

// send tries a job. An amendment that comes during the try starts it afresh.
func (o *Outbox) send(ctx context.Context, listed *Job) error {
	for range 3 {
		j, err := o.Job(listed.Scope, listed.ID)
		if err != nil || !j.sendable() {
			return err
		}
		if err := o.try(ctx, j); !errors.Is(err, errAmended) {
			return err
		}
	}
	return nil
}

func (o *Outbox) try(ctx context.Context, j *Job) error {
	sender, err := o.sender(j)
	if err != nil {
		return err
	}
	if sender == nil {
		return o.follow(j, j.report(actFailed, fmt.Sprintf("Its station no longer has the route %q. Send it again by another.", j.Route)))
	}
	doc, revision, err := o.options.Compose(j)
	switch {
	case errors.Is(err, ErrNever):
		return o.follow(j, j.report(actFailed, fmt.Sprintf("Its pages were not made: %v.", err)))
	case err != nil:
		return o.putOff(j, fmt.Sprintf("Its pages cannot be made yet: %v.", err))
	}
	doc.ID = j.ID.String()
	var (
		begun    bool
		keptBack error
	)
	result := sender.Send(ctx, j.To, doc, func() error {
		keptBack = o.begin(j, revision)
		begun = keptBack == nil
		return keptBack
	})
	switch {
	case begun:
		return o.finish(j, result)
	case keptBack != nil || ctx.Err() != nil:
		return keptBack
	case result.Outcome == route.Retry:
		return o.putOff(j, result.Reason)
	}
	return o.follow(j, j.outcome(result))
}

// putOff writes a reason only when it is new, so that a night of tries is one line of the log.
func (o *Outbox) putOff(j *Job, reason string) error {
	if j.facts.remark != nil && j.facts.remark.Reason == reason {
		return nil
	}
	return o.follow(j, j.report(actPutOff, reason))
}

// begin is the last look before the point of no return: reaching the server can take a while.
func (o *Outbox) begin(tried *Job, revision string) error {
	j, err := o.Job(tried.Scope, tried.ID)
	if err != nil {
		return err
	}
	if !j.sendable() {
		return ErrChanged
	}
	if _, newest, err := o.options.Compose(j); err != nil || newest != revision {
		return errAmended
	}
	v := j.report(actHanding, "")
	v.Revision = revision
	return o.locked(func() error {
		if err := o.unmoved(j); err != nil {
			return err
		}
		if err := o.write(v); err != nil {
			return err
		}
		o.handing[j.ID] = true
		return nil
	})
}

// finish records how a hand-over ended. If that cannot be written, the job is left unknown.
func (o *Outbox) finish(j *Job, result route.Result) error {
	return o.locked(func() error {
		delete(o.handing, j.ID)
		return o.write(j.outcome(result))
	})
}

var actOf = map[route.Outcome]act{
	route.Unknown: actUnknown, route.Retry: actPutOff, route.Refused: actFailed,
	route.HandedOver: actHanded, route.Delivered: actDelivered, route.Failed: actFailed,
}

func (j *Job) outcome(result route.Result) *event {
	v := j.report(actOf[result.Outcome], result.Reason)
	v.Reference = result.Reference
	return v
}

// poll asks after a job that a server has.
func (o *Outbox) poll(ctx context.Context, j *Job) error {
	sender, err := o.sender(j)
	if err != nil {
		return err
	}
	if sender == nil {
		return o.follow(j, j.report(actUnknown, fmt.Sprintf("The route %q was removed before the server said how the job ended. Ask the recipient.", j.Route)))
	}
	result, err := sender.Poll(ctx, j.ID.String(), j.Reference)
	if err != nil {
		result.Reason = "There is no news of it. " + err.Error()
	}
	switch {
	case ctx.Err() != nil:
		return nil
	case result.Outcome != route.HandedOver:
		return o.follow(j, j.outcome(result))
	case o.options.Now().Sub(j.Since) > silence:
		return o.follow(j, j.report(actUnknown, "The server has not said in a day how the job ended. Ask the recipient."))
	case j.facts.remark == nil && result.Reason != "" || j.facts.remark != nil && j.facts.remark.Reason != result.Reason:
		return o.follow(j, j.report(actProgress, result.Reason))
	}
	return nil
}
