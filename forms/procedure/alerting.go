package procedure

import (
	"slices"
	"time"

	"watchbook/forms"
)

// StandDownList is the id of the list that tells everyone who was alerted that it is over.
const StandDownList = "stand-down"

// Outcome is how one attempt to alert a post went.
type Outcome string

// The outcomes.
const (
	Reached     Outcome = "reached"
	NoAnswer    Outcome = "no-answer"
	Busy        Outcome = "busy"
	LeftMessage Outcome = "left-message"
	NotNeeded   Outcome = "not-needed"
	// Faxed means that a page is known to have arrived. It does not replace a call.
	Faxed Outcome = "faxed"
)

// Outcomes lists them all.
func Outcomes() []Outcome { return []Outcome{Reached, NoAnswer, Busy, LeftMessage, NotNeeded, Faxed} }

// Label is the outcome in words.
func (o Outcome) Label() string {
	label, known := map[Outcome]string{
		Reached: "Reached", NoAnswer: "No answer", Busy: "Busy", LeftMessage: "Left message", NotNeeded: "Not needed", Faxed: "Faxed",
	}[o]
	if !known {
		return string(o)
	}
	return label
}

// Attempt is one try at alerting a post.
type Attempt struct {
	ID         string
	List, Post string
	Outcome    Outcome
	// Stage is where the incident stood at the time.
	Stage         string
	TakenBy, Note string
	By            string
	At            time.Time
}

// List is an alerting list as it stands.
type List struct {
	ID, Title, Caller string
	Rows              []Row
}

// Row is one post on a list.
type Row struct {
	Post, Note string
	// Via is the post that the cascade has call this one, and Depth counts such posts above it.
	Via   string
	Depth int
	// Caller is the post that must call it now, or empty for the list's own
	// caller. It is not Via when Via could not be reached.
	Caller   string
	Attempts []Attempt
	// Done is the attempt that settled the row, or nil.
	Done *Attempt
	// Due is true while somebody has yet to call it.
	Due bool
	// Retell is true for a post that was reached, but at a milder stage.
	Retell bool
	// Told is when it was told of the stand-down, or nil.
	Told *Attempt
}

// Due lists the rows that the list's own caller has yet to call.
func (l List) Due() []Row {
	return slices.DeleteFunc(slices.Clone(l.Rows), func(r Row) bool { return !r.Due || r.Caller != "" })
}

func (r run) list(def *forms.AlertList) List {
	list := List{ID: def.ID, Title: def.Title, Caller: def.Caller}
	shown := map[string]Row{}
	for _, d := range def.Rows {
		row := Row{Post: d.Post, Note: d.Note, Attempts: r.attempts(d.Post, false), Told: r.told(d.Post)}
		applies := r.holds(d.When) && !r.Ended() && !r.skipped(d.Post)
		if !applies && !r.appliedBeforeEnd(d) && !slices.ContainsFunc(row.Attempts, func(a Attempt) bool { return a.List == def.ID }) {
			continue
		}
		if via, ok := shown[d.Via]; ok {
			row.Via, row.Depth, row.Caller = via.Post, via.Depth+1, via.Post
			if !via.passesOn() {
				row.Caller = via.Caller
			}
		}
		row.Done = settling(row.Attempts, Reached, NotNeeded)
		if applies && row.Done != nil && r.Stage != nil {
			r.review(&row, d.Once)
		}
		row.Due = applies && (row.Done == nil || row.Retell)
		shown[row.Post] = row
		list.Rows = append(list.Rows, row)
	}
	return list
}

// review opens a settled row again where what the post was told is no longer true.
func (r run) review(row *Row, once bool) {
	graver := r.Stage.Retell && !once && r.rank(row.Done.Stage) < r.rank(r.Stage.ID)
	if graver && row.Done.Outcome == NotNeeded {
		row.Done = nil // that was decided on a milder picture
		return
	}
	// A post told of a stand-down that was then called off has to be alerted anew.
	row.Retell = row.Done.Outcome == Reached && (graver || row.Told != nil && row.Told.Outcome != NotNeeded)
}

// appliedBeforeEnd keeps a post that was never stamped on the list of an ended incident, where an inquiry will look for it.
func (r run) appliedBeforeEnd(row forms.AlertRow) bool {
	if !r.Ended() {
		return false
	}
	return slices.ContainsFunc(append([]Declaration{{Stage: r.procedure.Stages[0].ID}}, r.book.Declarations...), func(d Declaration) bool {
		then, state := r, *r.State
		then.State, state.Stage = &state, r.procedure.Stage(d.Stage)
		return state.Stage != nil && !state.Stage.Ends && then.holds(row.When) && !then.skipped(row.Post)
	})
}

func (r run) skipped(post string) bool {
	return r.Stage != nil && r.Stage.Optional && r.team.Skips != nil && r.team.Skips(post, r.Stage.ID)
}

// passesOn reports whether a post can still be counted on for its onward calls.
func (row Row) passesOn() bool {
	calls := slices.DeleteFunc(slices.Clone(row.Attempts), func(a Attempt) bool { return a.Outcome == Faxed })
	if len(calls) == 0 || calls[len(calls)-1].Outcome == NotNeeded {
		return row.Due
	}
	return calls[len(calls)-1].Outcome == Reached || row.Done != nil && row.Done.Outcome == Reached && !row.Retell
}

// attempts gathers a post's attempts from every list, since a post told once is told.
func (r run) attempts(post string, standDown bool) (found []Attempt) {
	for _, a := range r.book.Attempts {
		if a.Post == post && (a.List == StandDownList) == standDown {
			found = append(found, a)
		}
	}
	return found
}

func settling(attempts []Attempt, outcomes ...Outcome) *Attempt {
	for i := range slices.Backward(attempts) {
		if slices.Contains(outcomes, attempts[i].Outcome) {
			return &attempts[i]
		}
	}
	return nil
}

// heard reports whether an attempt may have left the post believing that an incident is on.
func (a Attempt) heard() bool {
	return a.List != StandDownList && (a.Outcome == Reached || a.Outcome == LeftMessage || a.Outcome == Faxed)
}

// told is the stand-down that came after the post last heard of the incident.
func (r run) told(post string) (told *Attempt) {
	for i, a := range r.book.Attempts {
		switch {
		case a.Post != post:
		case a.heard():
			told = nil
		case a.List == StandDownList && (a.Outcome == Reached || a.Outcome == Faxed || a.Outcome == NotNeeded):
			told = &r.book.Attempts[i]
		}
	}
	return told
}

func (r run) standDown() List {
	list := List{ID: StandDownList, Title: "Stand-down list"}
	listed := map[string]bool{}
	for _, a := range r.book.Attempts {
		if a.heard() && !listed[a.Post] {
			listed[a.Post] = true
			told := r.told(a.Post)
			list.Rows = append(list.Rows, Row{Post: a.Post, Attempts: r.attempts(a.Post, true), Done: told, Told: told, Due: told == nil})
		}
	}
	return list
}
