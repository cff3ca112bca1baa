package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
)

// JobState is what is known of a job, in words fit to show.
type JobState = outbox.State

// The states of a job. docs/sending.md says what each rests on.
const (
	JobWaiting    = outbox.Waiting
	JobHeld       = outbox.Held
	JobHandedOver = outbox.HandedOver
	JobDelivered  = outbox.Delivered
	JobFailed     = outbox.Failed
	JobUnknown    = outbox.Unknown
	JobCancelled  = outbox.Cancelled
)

// ErrJobChanged reports that a job moved on after a person saw it. Nothing was done.
var ErrJobChanged = outbox.ErrChanged

// Job is one record for one recipient, as it stood when it was read.
type Job struct {
	ID       string     `json:"id"`
	Incident IncidentID `json:"incident"`
	Record   RecordID   `json:"record,omitzero"`
	// Title is the record's title and reference.
	Title    string `json:"title"`
	Exercise bool   `json:"exercise"`
	To       string `json:"to"`
	Bureau   bool   `json:"bureau,omitempty"`
	Way      Way    `json:"way"`

	State JobState `json:"state"`
	// Reason explains the state, and may be empty.
	Reason string    `json:"reason,omitempty"`
	Since  time.Time `json:"since"`
	// Alarm is set, on every station, until a person deals with the job.
	Alarm bool `json:"alarm"`
	// NextTry is known only on the station that sends, after a try.
	NextTry time.Time `json:"next_try,omitzero"`
	// Revision is the one that went, and empty until then.
	Revision string `json:"revision,omitempty"`
	// Confirmation is what a person recorded: a fax machine's report, or the bureau's reference.
	Confirmation string `json:"confirmation,omitempty"`
	Approval     string `json:"approval,omitempty"`
	ReplacedBy   string `json:"replaced_by,omitempty"`

	// Numbers are the recipient's telephone numbers.
	Numbers []string `json:"numbers,omitempty"`
	// Ways are those by which it can be sent again. The first is the next to try.
	Ways []Way `json:"ways,omitempty"`
	// Acts are what a person can decide now, the likeliest first.
	Acts    []JobAct  `json:"acts"`
	History []LogLine `json:"history"`

	job     *outbox.Job
	posts   []string
	contact Contact
	notice  bool
}

// JobAct is a decision on a job.
type JobAct string

// The decisions.
const (
	// ReleaseJob lets a held job go.
	ReleaseJob JobAct = "release"
	// CancelJob stops one that has not gone.
	CancelJob JobAct = "cancel"
	// ResendJob makes a new job in its place.
	ResendJob JobAct = "resend"
	// ConfirmJob records a person's word that it arrived, or the bureau's reference.
	ConfirmJob JobAct = "confirm"
	// AcknowledgeJob ends its alarm and leaves its state alone.
	AcknowledgeJob JobAct = "acknowledge"
)

// Label is the decision in words, for a button.
func (a JobAct) Label() string {
	return map[JobAct]string{ReleaseJob: "Let it go", CancelJob: "Do not send", ResendJob: "Send again", ConfirmJob: "It arrived", AcknowledgeJob: "Dealt with"}[a]
}

// job describes one of the incident's jobs.
func (in *Incident) job(j *outbox.Job, n network) *Job {
	job := &Job{
		ID: j.ID.String(), Incident: in.ID, Title: "A record that has not reached this station", Exercise: in.Exercise,
		To: j.To.Name, Bureau: j.Data[jobBureauKey] == yes, Way: n.way(j.Station, j.Route, j.Kind, j.To.Address),
		State: j.State, Reason: j.Reason, Since: j.Since.In(in.zone), Alarm: j.Alarm, NextTry: j.NextTry.In(in.zone),
		Revision: j.Revision, Approval: j.Data[jobApprovalKey], job: j, posts: strings.Fields(j.Data[jobPostsKey]),
	}
	if r := in.recordOf(j); r != nil {
		job.Record, job.Title, job.notice = r.ID, r.Title()+" "+r.Reference, r.Form.Notice
	}
	if j.Confirmation != nil {
		// Which revision a person faxed is not known, so no more is claimed than the one queued.
		job.Confirmation, job.Revision = j.Confirmation.Text, cmp.Or(j.Revision, j.Data[jobRevisionKey])
	}
	if j.ReplacedBy != (outbox.JobID{}) {
		job.ReplacedBy = j.ReplacedBy.String()
	}
	if j.State == JobWaiting && j.Route == ByHand {
		job.Reason = "Print it, send it, and record that it arrived."
	} else if j.State == JobWaiting && job.Way.Station != "" {
		job.Reason = cmp.Or(job.Reason, "It goes when "+job.Way.Station+" has it.")
	}
	job.contact = in.team.contact(forms.Post{Name: j.To.Name})
	if job.Bureau || job.contact.Fax+job.contact.Email == "" {
		bare := contactAt(j.To.Name, j.To.Address)
		job.contact.Fax, job.contact.Email = bare.Fax, bare.Email
	}
	if job.Bureau {
		job.contact.Fax = cmp.Or(in.team.text(coverFax), job.contact.Fax)
	}
	job.Numbers, job.Acts, job.Ways = job.contact.Numbers(), job.acts(), job.nextWays(n)
	for i, event := range j.History {
		if i == 0 {
			event.Text = joinKnown(" ", event.Text, job.Approval)
		}
		if !event.Passing || i == len(j.History)-1 {
			line := in.logLine(event.Entry, event.Time, event.Text, false)
			line.By = cmp.Or(line.By, "Station "+cmp.Or(n.names[event.Station], event.Station.Short()))
			job.History = append(job.History, line)
		}
	}
	return job
}

func (j *Job) acts() []JobAct {
	acts := map[JobState][]JobAct{
		JobWaiting: {CancelJob, ResendJob, ConfirmJob}, JobHeld: {CancelJob, ReleaseJob, ResendJob, ConfirmJob},
		JobHandedOver: {ConfirmJob, ResendJob}, JobDelivered: {ResendJob}, JobCancelled: {ResendJob},
		JobFailed: {ResendJob, ConfirmJob}, JobUnknown: {ConfirmJob, ResendJob},
	}[j.State]
	switch {
	case j.State == JobWaiting && j.Way.Route == ByHand:
		acts = []JobAct{ConfirmJob, CancelJob, ResendJob}
	case j.State == JobDelivered && j.Bureau:
		acts = []JobAct{ConfirmJob, ResendJob} // its reference comes later
	}
	if j.Alarm && j.State != JobHeld {
		acts = append(acts, AcknowledgeJob)
	}
	return slices.DeleteFunc(acts, func(a JobAct) bool { return a == ResendJob && j.ReplacedBy != "" })
}

// nextWays puts the way that was tried after the other routes, and ByHand last.
func (j *Job) nextWays(n network) []Way {
	ways := n.printers()
	if !j.prints() {
		ways, _ = n.ways(j.contact)
	}
	rank := func(w Way) int {
		switch {
		case w.Route == ByHand:
			return 2
		case w == j.Way:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(ways, func(a, b Way) int { return rank(a) - rank(b) })
	return ways
}

func (j *Job) prints() bool { return j.job.Kind == route.Printer }

// live reports whether the job has gone, may have, or may yet.
func (j *Job) live() bool { return j.State != JobFailed && j.State != JobCancelled }

// carries reports whether a live job takes the newest revision to its recipient.
func (j *Job) carries(newest string) bool {
	return j.State == JobWaiting || j.State == JobHeld || cmp.Or(j.Revision, j.job.Data[jobRevisionKey]) == newest
}

// Says is the job in one sentence, as an alarm or a list shows it.
func (j *Job) Says() string {
	text := fmt.Sprintf("%s to %s: %s.", j.Title, j.To, j.State)
	if j.Exercise {
		text = "EXERCISE: " + text
	}
	return joinKnown(" ", text, j.Reason)
}

// Advice offers the telephone and the next route for a job in alarm. It is "" for any other.
func (j *Job) Advice() string {
	if !j.Alarm {
		return ""
	}
	var ring, next string
	if len(j.Numbers) > 0 {
		ring = fmt.Sprintf("Ring %s: %s.", j.To, strings.Join(j.Numbers, ", "))
	}
	if len(j.Ways) > 0 && j.State != JobHeld && j.State != JobDelivered {
		next = fmt.Sprintf("The next way is %s.", j.Ways[0])
	}
	return joinKnown(" ", ring, next)
}

func (s *Station) describeJobs(jobs []*outbox.Job) ([]*Job, error) {
	described := make([]*Job, len(jobs))
	if len(jobs) == 0 {
		return described, nil
	}
	n, _ := s.network() // a route that cannot be read must not hide an alarm
	incidents := map[IncidentID]*Incident{}
	for i, j := range jobs {
		id := IncidentID{j.Scope}
		if incidents[id] == nil {
			var err error
			if incidents[id], err = s.cachedIncident(id); err != nil {
				// A job can arrive before its incident, and its alarm must show all the same.
				incidents[id] = &Incident{Summary: Summary{ID: id}, team: s.settings.get(), zone: s.Now().Location()}
			}
		}
		described[i] = incidents[id].job(j, n)
	}
	return described, nil
}

// Outbox lists the team's jobs that wait, that a server has yet to confirm, or
// that are alarms, oldest first. Incident.Jobs has all of one incident's.
func (s *Station) Outbox() ([]*Job, error) {
	jobs, err := s.box().Pending()
	if err != nil {
		return nil, err
	}
	return s.describeJobs(jobs)
}

// FindJob reads a job by its id, or by the first eight characters of that.
func (s *Station) FindJob(text string) (*Job, error) {
	j, err := s.box().Find(text)
	if err != nil {
		return nil, err
	}
	jobs, err := s.describeJobs([]*outbox.Job{j})
	if err != nil {
		return nil, err
	}
	return jobs[0], nil
}

// JobPages lays out a job's pages with the newest revision. Only while a job
// waits to be sent by hand does its cover have the bureau's password, or room to write it.
func (s *Station) JobPages(j *Job) (*page.Pages, error) {
	p, err := s.parcelOf(j.job)
	if err != nil {
		return nil, fmt.Errorf("the pages cannot be made: %w", err)
	}
	if p.bureau && j.Way.Route == ByHand && (j.State == JobWaiting || j.State == JobHeld) {
		p.position, p.password, _ = s.bureauAccount(p.position)
		p.password = cmp.Or(p.password, " ")
	}
	return s.parcelPages(p)
}

// Decision is a person's answer about a job.
type Decision struct {
	Act JobAct
	// By defaults to the person on duty. One of the two is needed.
	By string
	// Note is why it is cancelled, how it was dealt with, or the confirmation or the bureau's reference.
	Note string
	// At is when a confirmed job was sent, as typed, and empty for now.
	At string
	// Way is one of the job's Ways, for ResendJob. The zero Way is the first of them.
	Way Way
	// ExerciseConfirmed is needed to send an exercise to an address that was not confirmed before.
	ExerciseConfirmed bool
}

// Decide acts on a job as a person was shown it, from any station, or gives
// ErrJobChanged. It returns the job as it then is or, for ResendJob, the new one.
func (s *Station) Decide(shown *Job, d Decision) (*Job, error) {
	by, note, id := cmp.Or(strings.TrimSpace(d.By), s.Person().Name), strings.TrimSpace(d.Note), shown.ID
	err := checkSize(forms.Input{Key: "the note", Text: note})
	if err != nil {
		return nil, err
	}
	switch d.Act {
	case ReleaseJob:
		err = s.box().Release(shown.job, by)
	case CancelJob:
		err = s.box().Cancel(shown.job, by, note)
	case AcknowledgeJob:
		err = s.box().Acknowledge(shown.job, by, note)
	case ConfirmJob:
		err = s.confirmJob(shown, by, d.At, note)
	case ResendJob:
		id, err = s.resendJob(shown, by, d)
	default:
		err = fmt.Errorf("%q is not a decision on a job", d.Act)
	}
	if err != nil {
		return nil, err
	}
	return s.FindJob(id)
}

func (s *Station) confirmJob(shown *Job, by, typed, note string) error {
	in, err := s.cachedIncident(shown.Incident)
	if err != nil {
		return err
	}
	at, err := s.pastTime(in, typed)
	if err != nil {
		return err
	}
	return s.box().Confirm(shown.job, by, at, note)
}

func (s *Station) resendJob(shown *Job, by string, d Decision) (id string, err error) {
	way := cmp.Or(d.Way, cmp.Or(shown.Ways...))
	switch {
	case !slices.Contains(shown.Ways, way):
		return "", errors.New("there is no such way to send it again: set up a route first")
	case shown.Exercise && way.Address != shown.Way.Address && !d.ExerciseConfirmed:
		return "", ErrExercise
	}
	request := shown.job.Request
	request.Station, request.Route, request.To.Address = way.station, way.Route, way.Address
	next, err := s.box().Resend(shown.job, by, request)
	if err != nil {
		return "", err
	}
	return next.ID.String(), nil
}
