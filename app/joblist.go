package app

import (
	"fmt"
	"slices"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/store"
	"watchbook/sync/outbox"
)

// jobsIn is an incident's jobs before they are described.
type jobsIn struct {
	jobs    []*outbox.Job
	network network
}

func (s *Station) readJobs(id IncidentID) (found jobsIn, err error) {
	if s.box() == nil {
		return found, nil
	}
	if found.jobs, err = s.box().Jobs(id.scope); err == nil && len(found.jobs) > 0 {
		found.network, _ = s.network() // a route that cannot be read must not close the incident's book
	}
	return found, err
}

// arrived reports whether the page is known to be with its post, or a bureau is known to have taken it on.
func (j *Job) arrived() bool {
	return j.State == JobDelivered && (!j.Bureau || j.job.Confirmation != nil)
}

// attempt is the job as a line of a post's row. It has no ID, since it is no stamp that a person can correct.
func (j *Job) attempt(post string) procedure.Attempt {
	a := procedure.Attempt{Post: post, Outcome: procedure.Outcome(j.State), At: j.Since, By: j.History[0].By, Note: j.Title + " (" + j.Way.Route + ")"}
	if j.notice {
		a.List = procedure.StandDownList
	}
	switch {
	case j.Bureau && j.arrived():
		a.Outcome, a.Note = "accepted by the bureau", joinKnown(", reference ", j.Title, j.Confirmation)
	case j.Bureau:
		a.Outcome, a.Note = "to the bureau: "+a.Outcome, j.Title
	case j.arrived():
		a.Outcome = procedure.Faxed
	}
	return a
}

// placed is an attempt with the entry that orders it.
type placed struct {
	procedure.Attempt
	entry *store.Entry
}

// withJobs adds the jobs that bear on who must be told, in the journal's order.
// An alert counts if it may have arrived, and word of a stand-down only if it is known to have.
func (in *Incident) withJobs(book procedure.Book) procedure.Book {
	if len(in.Jobs) == 0 {
		return book
	}
	var all []placed
	for _, a := range book.Attempts {
		all = append(all, placed{a, in.doc.History(attemptPrefix + a.ID)[0].Entry})
	}
	for _, j := range in.Jobs {
		if j.job.Went == nil || j.notice && !j.arrived() {
			continue
		}
		for _, post := range j.posts {
			a := j.attempt(post)
			if a.Outcome = procedure.Faxed; !j.notice {
				a.List, _ = in.listOf("", forms.Post{ID: post}) // so that its row outlasts the stage; some posts are on no list
			}
			all = append(all, placed{a, j.job.Went})
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return a.entry.Compare(b.entry) })
	book.Attempts = make([]procedure.Attempt, len(all))
	for i, p := range all {
		book.Attempts[i] = p.Attempt
	}
	return book
}

// showJobs puts each job on its posts' rows in its true state, in place of what withJobs assumed.
func (in *Incident) showJobs() {
	if len(in.Jobs) == 0 {
		return
	}
	for _, list := range in.AllLists() {
		for i := range list.Rows {
			row := &list.Rows[i]
			row.Attempts = slices.DeleteFunc(row.Attempts, func(a procedure.Attempt) bool { return a.ID == "" })
			for _, j := range in.Jobs {
				superseded := j.ReplacedBy != "" && j.job.Went == nil
				if slices.Contains(j.posts, row.Post) && j.notice == (list.ID == procedure.StandDownList) && !superseded {
					row.Attempts = append(row.Attempts, j.attempt(row.Post))
				}
			}
		}
	}
	for _, j := range in.Jobs {
		for _, post := range j.posts {
			if j.arrived() {
				in.book.Attempts = append(in.book.Attempts, j.attempt(post))
			}
		}
	}
}

func (in *Incident) jobLog() (lines []LogLine) {
	for _, j := range in.Jobs {
		for i, line := range j.History {
			switch {
			case i == 0:
				line.Text = j.Title + ": " + line.Text
			case line.entry == j.job.Went && j.Revision != "":
				line.Text = fmt.Sprintf("%s, revision %s, to %s: %s", j.Title, j.Revision, j.To, line.Text)
			default:
				line.Text = fmt.Sprintf("%s to %s: %s", j.Title, j.To, line.Text)
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// jobActions lists the jobs that wait for a person, and the pages that nobody has sent.
func (in *Incident) jobActions() (actions []Action) {
	for _, j := range in.Jobs {
		if j.Alarm {
			actions = append(actions, Action{Text: fmt.Sprintf("%s to %s is %s: decide what to do", j.Title, j.To, j.State), Job: j.ID})
		} else if j.State == JobWaiting && j.Way.Route == ByHand {
			actions = append(actions, Action{Text: fmt.Sprintf("Send %s to %s by hand", j.Title, j.To), Job: j.ID})
		}
	}
	for _, r := range in.Records {
		if in.owesSending(r) {
			actions = append(actions, Action{Text: fmt.Sprintf("Send %s %s, revision %s", r.Title(), r.Reference, r.Current().Name), Send: r.ID})
		}
	}
	return actions
}

// owesSending holds for a form's last record, until it has a job or someone stamps a fax of their own.
func (in *Incident) owesSending(r *Record) bool {
	if r.State != Issued || len(r.Form.SendTo) == 0 || r.Form.ID == coverForm || in.Ended() && !r.Form.Notice {
		return false
	}
	v := r.Current()
	return !slices.ContainsFunc(in.live(r.Form.ID), func(later *Record) bool { return later.State == Issued && later.Current().entry.Compare(v.entry) > 0 }) &&
		!slices.ContainsFunc(in.Jobs, func(j *Job) bool { return j.Record == r.ID && !j.prints() && j.carries(v.Name) }) &&
		!slices.ContainsFunc(in.book.Attempts, func(a procedure.Attempt) bool {
			return a.ID != "" && a.Outcome == procedure.Faxed && in.doc.History(attemptPrefix + a.ID)[0].Entry.Compare(v.entry) > 0
		})
}
