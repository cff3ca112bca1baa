package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
)

// ErrExercise is why an exercise was not sent. Ask a person, in a step of its own, and try again with the confirmation.
var ErrExercise = errors.New("this is an EXERCISE, and it would reach real recipients: nothing was queued")

// Sent is what Send did.
type Sent struct {
	Jobs []*Job `json:"jobs"`
	// Left are the ticked recipients that got no job. Show them.
	Left []Unsent `json:"left"`
}

// Unsent is a recipient that was left out.
type Unsent struct {
	Name string `json:"name"`
	Why  string `json:"why"`
}

// Send queues a job for each ticked recipient, and returns once they are on the
// disk; it uses no network. A recipient that lacks its approval, or that has
// been sent this revision since the plan was made, is left out and holds up no other.
func (s *Station) Send(p *Plan) (Sent, error) {
	if s.Locked() {
		return Sent{}, ErrLocked // its outbox would take the folder's own for a copy
	}
	s.sending.queuing.Lock()
	defer s.sending.queuing.Unlock()
	sent := Sent{Jobs: []*Job{}, Left: []Unsent{}}
	in, err := s.Incident(p.Record.Incident())
	if err != nil {
		return sent, err
	}
	r, err := in.Record(p.Record)
	if err != nil {
		return sent, err
	}
	common, err := s.jobData(p, r)
	if err != nil {
		return sent, err
	}
	var requests []outbox.Request
	for _, to := range p.Recipients {
		switch why := p.obstacle(to, in); {
		case !to.Ticked:
		case !to.Printer && (p.Exercise || r.Exercise) && !p.ExerciseConfirmed:
			return sent, ErrExercise
		case why != "":
			sent.Left = append(sent.Left, Unsent{to.Name, why})
		default:
			requests = append(requests, p.request(to, common))
		}
	}
	if len(requests)+len(sent.Left) == 0 {
		return sent, errors.New("no recipient is ticked, so nothing was queued")
	}
	queued, err := s.box().Queue(cmp.Or(strings.TrimSpace(p.By), s.Person().Name), requests...)
	for _, j := range queued {
		sent.Jobs = append(sent.Jobs, in.job(j, p.network))
	}
	return sent, err
}

// jobData is what all the jobs of one Send share.
func (s *Station) jobData(p *Plan, r *Record) (map[string]string, error) {
	if err := r.sendable(); err != nil {
		return nil, err
	}
	v := r.newest()
	if p.DataSheet {
		if _, err := s.PagesWithDataSheet(r, v, s.Paper()); err != nil {
			return nil, err
		}
	}
	var position BureauPosition
	if p.Position != "" {
		var err error
		if position, err = s.bureauPosition(p.Position); err != nil {
			return nil, err
		}
	}
	return map[string]string{
		jobFormatKey: jobFormat, jobRecordKey: r.ID.String(), jobRevisionKey: v.Name, jobDigestKey: v.Digest,
		// The end is the one that the sender was shown: a later one holds the jobs.
		jobEndKey: p.in.end(), jobSheetKey: yesIf(p.DataSheet), jobPositionKey: position.ID, jobExerciseKey: yesIf(p.Exercise && p.ExerciseConfirmed),
	}, nil
}

// obstacle says why a recipient gets no job, with the incident as it is now.
func (p *Plan) obstacle(to *Recipient, now *Incident) string {
	if !slices.Contains(to.Ways, to.Way) {
		return cmp.Or(to.Note, "The way chosen for it is not one of its ways.")
	}
	if to.Release != "" && strings.TrimSpace(to.Approval+to.Waiver) == "" {
		return to.Needs
	}
	if err := checkSize(forms.Input{Key: "The approval", Text: to.Approval + to.Waiver}); err != nil {
		return err.Error() + "."
	}
	for _, j := range now.Jobs {
		seen := slices.ContainsFunc(p.in.Jobs, func(old *Job) bool { return old.ID == j.ID })
		if !seen && j.Record == p.Record && j.To == to.Name && j.live() && j.carries(p.Revision) {
			return fmt.Sprintf("It has just been given a job for this revision, which is %s.", j.State)
		}
	}
	return ""
}

func (p *Plan) request(to *Recipient, common map[string]string) outbox.Request {
	data := map[string]string{jobPostsKey: strings.Join(to.posts, "\n"), jobBureauKey: yesIf(to.Bureau), jobReleaseKey: to.Release}
	if approval, waiver := strings.TrimSpace(to.Approval), strings.TrimSpace(to.Waiver); to.Release != "" && approval != "" {
		data[jobApprovalKey] = "Release approved: " + approval
	} else if to.Release != "" {
		data[jobApprovalKey] = "Released WITHOUT approval: " + waiver
	}
	kept := map[string]string{}
	for _, from := range []map[string]string{common, data} {
		for key, text := range from {
			if text != "" {
				kept[key] = text
			}
		}
	}
	return outbox.Request{
		Scope: p.Record.scope, Station: to.Way.station, Route: to.Way.Route, MaxAge: p.MaxAge, Data: kept,
		To: route.Recipient{Name: to.Name, Address: to.Way.Address},
	}
}
