package app

import (
	"cmp"
	"fmt"
	"slices"
	gosync "sync"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/store"
)

// Glance is an open incident in brief.
type Glance struct {
	Summary
	// About is its flight or the like, where it has one.
	About string
	Stage *forms.Stage
	// Deadlines are in the order in which they fall due.
	Deadlines []procedure.Deadline
	// Calls counts the posts still to be called, and Conflicts the values in dispute.
	Calls, Conflicts int
	// Jobs are those that wait, that a server has yet to confirm, or that are alarms.
	Jobs []*Job
	// Problem says why it cannot be opened.
	Problem string

	unacknowledged []procedure.Deadline
}

// Alarm is a deadline that has fallen due, and that nobody has acknowledged.
type Alarm struct {
	Incident Summary
	procedure.Deadline
}

// Overview is the open incidents, newest first, and then any closed one that has a job in alarm.
type Overview []Glance

// JobAlarms lists the jobs that failed, are held or are unknown, and that nobody
// has dealt with, oldest first. Time alone can make one, and then Watch reports
// a change of status: read the Overview again.
func (o Overview) JobAlarms() (jobs []*Job) {
	for _, g := range o {
		for _, j := range g.Jobs {
			if j.Alarm {
				jobs = append(jobs, j)
			}
		}
	}
	slices.SortStableFunc(jobs, func(a, b *Job) int {
		return cmp.Or(cmp.Compare(yesIf(a.Exercise), yesIf(b.Exercise)), a.Since.Compare(b.Since))
	})
	return jobs
}

// Alarms lists the alarms at a moment, oldest first, and those of exercises after all others.
func (o Overview) Alarms(now time.Time) (alarms []Alarm) {
	for _, g := range o {
		for _, d := range g.unacknowledged {
			if d.Passed(now) {
				alarms = append(alarms, Alarm{g.Summary, d})
			}
		}
	}
	slices.SortStableFunc(alarms, func(a, b Alarm) int {
		return cmp.Or(cmp.Compare(yesIf(a.Incident.Exercise), yesIf(b.Incident.Exercise)), a.Due.Compare(b.Due))
	})
	return alarms
}

type glanceCache struct {
	mu    gosync.Mutex
	known map[IncidentID]Glance
	asOf  store.Arrival
}

// Overview reads the open incidents. Only those that have changed are read again.
func (s *Station) Overview() (Overview, error) {
	c := &s.glances
	c.mu.Lock()
	defer c.mu.Unlock()
	last := s.store.Last()
	touched, err := s.touchedSince(c.asOf, last)
	if err != nil {
		return nil, err
	}
	open, err := s.Incidents(false)
	if err != nil {
		return nil, err
	}
	known := make(map[IncidentID]Glance, len(open))
	overview := make(Overview, len(open))
	for i, summary := range open {
		g, ok := c.known[summary.ID]
		if !ok || touched == nil || touched[summary.ID.scope] || touched[teamScope] {
			g = s.glance(summary)
		}
		known[summary.ID], overview[i] = g, g
	}
	c.known, c.asOf = known, last
	return s.addJobs(overview)
}

// addJobs reads the jobs afresh, since their states also depend on the time.
func (s *Station) addJobs(overview Overview) (Overview, error) {
	jobs, err := s.Outbox()
	for _, j := range jobs {
		if j.Alarm && !slices.ContainsFunc(overview, func(g Glance) bool { return g.ID == j.Incident }) {
			g := Glance{Summary: Summary{ID: j.Incident, Title: "An incident that has not reached this station"}}
			if in, err := s.cachedIncident(j.Incident); err != nil {
				g.Problem = err.Error()
			} else {
				g.Summary, g.About, g.Stage = in.Summary, in.About(), in.Stage
			}
			overview = append(overview, g)
		}
	}
	for _, j := range jobs {
		if i := slices.IndexFunc(overview, func(g Glance) bool { return g.ID == j.Incident }); i >= 0 {
			overview[i].Jobs = append(overview[i].Jobs, j)
		}
	}
	return overview, err
}

func (s *Station) glance(summary Summary) Glance {
	in, err := s.Incident(summary.ID)
	if err != nil {
		return Glance{Summary: summary, Problem: err.Error()}
	}
	g := Glance{Summary: in.Summary, About: in.About(), Stage: in.Stage, Deadlines: in.Deadlines, Conflicts: len(in.Sheet.Conflicts())}
	g.unacknowledged = slices.DeleteFunc(slices.Clone(in.Deadlines), in.Acknowledged)
	for _, list := range in.dueLists() {
		g.Calls += len(list.Due())
	}
	for _, r := range in.Records {
		g.Conflicts += len(r.Conflicts())
	}
	if in.Disputed() {
		g.Conflicts++
	}
	return g
}

// About is the incident's flight or target, where it has one.
func (in *Incident) About() string {
	for _, id := range []forms.Key{"flight", "target_detail"} {
		if text := in.Sheet.Answers.First(id).Text; text != "" {
			return text
		}
	}
	return ""
}

func (in *Incident) dueLists() []procedure.List {
	if in.Ended() {
		return []procedure.List{in.StandDown}
	}
	return in.Lists
}

// Action is one thing to do next. Exactly one of the fields after Text is set.
type Action struct {
	Text string `json:"text"`
	// Declare is a stage to consider, and Settle a record with a conflict.
	Declare string   `json:"declare,omitempty"`
	Settle  RecordID `json:"settle,omitzero"`
	// Form is a form to issue, and Comspot the site that is owed one.
	Form    string `json:"form,omitempty"`
	Comspot string `json:"comspot,omitempty"`
	// Call is a post to call from the list with the id List.
	Call string `json:"call,omitempty"`
	List string `json:"list,omitempty"`
	// Step is a step to tick, and Detail a detail to answer.
	Step   string `json:"step,omitempty"`
	Detail string `json:"detail,omitempty"`
	// Send is an issued record to send, and Job the id of a job that waits for a person.
	Send  RecordID `json:"send,omitzero"`
	Job   string   `json:"job,omitempty"`
	Close bool     `json:"close,omitempty"`
}

// Next answers "what must I do next?", the most pressing first.
func (in *Incident) Next(now time.Time) []Action {
	if !in.Closed.IsZero() {
		return nil
	}
	actions := append(in.pressing(now), in.jobActions()...)
	for _, offer := range in.Offers {
		actions = append(actions, Action{Text: fmt.Sprintf("Issue the %s COMSPOT for %s", offer.Type, offer.Site.Name), Comspot: offer.Site.Name})
	}
	// The first call of each list comes before the second of any, since two people work two lists.
	for n, more := 0, true; more; n++ {
		more = false
		for _, list := range in.dueLists() {
			if due := list.Due(); n < len(due) {
				actions, more = append(actions, in.call(list, due[n])), true
			}
		}
	}
	for _, list := range in.Checklists {
		for _, step := range list.Steps {
			action := Action{Text: step.Text, Form: step.Form, Detail: step.Detail}
			if step.Form == "" && step.Detail == "" {
				action.Step = step.ID
			}
			if step.Done == nil && !slices.ContainsFunc(actions, func(a Action) bool { return a.Form != "" && a.Form == step.Form }) {
				actions = append(actions, action)
			}
		}
	}
	if len(actions) == 0 && len(in.Deadlines) == 0 && (in.Ended() || in.Stage == nil) {
		actions = append(actions, Action{Text: "Nothing is left to do: close the incident", Close: true})
	}
	return actions
}

func (in *Incident) pressing(now time.Time) (actions []Action) {
	if in.Disputed() {
		actions = append(actions, Action{Text: "Two stations declared different stages: say which stands", Declare: in.Stage.ID})
	}
	for _, d := range in.Deadlines {
		switch {
		case !d.Passed(now):
		case d.Ground != "":
			actions = append(actions, Action{Text: fmt.Sprintf("%s: decide on %s", d.Title, in.stageTitle(d.Ground)), Declare: d.Ground})
		case d.Form != "":
			actions = append(actions, Action{Text: d.Title + " is due: issue it", Form: d.Form})
		}
	}
	for _, r := range append([]*Record{in.Sheet}, in.Records...) {
		if len(r.Conflicts()) > 0 && r.State != Void {
			actions = append(actions, Action{Text: "Choose between differing answers in: " + r.Title(), Settle: r.ID})
		}
	}
	return actions
}

func (in *Incident) call(list procedure.List, row procedure.Row) Action {
	name := in.Contact(row.Post).Post
	action := Action{Text: "Alert " + name, Call: row.Post, List: list.ID}
	switch {
	case list.ID == procedure.StandDownList:
		action.Text = "Tell " + name + " of the stand-down"
	case row.Retell:
		action.Text = "Tell " + name + " of " + in.Stage.Title
	}
	return action
}
