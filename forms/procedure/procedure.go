// Package procedure works out where an incident stands from its procedure and
// from what people have done. It declares nothing by itself, and has no clock:
// a deadline has a due time, which the caller compares with its own.
package procedure

import (
	"maps"
	"slices"
	"time"

	"watchbook/forms"
)

// Book is what people have done in one incident. Its lists are in the journal's order.
type Book struct {
	Opened       time.Time
	Details      forms.Answers
	Declarations []Declaration
	Attempts     []Attempt
	Ticks        []Tick
	// Issued has, for each form, when each of its records was first issued.
	Issued map[string][]time.Time
}

// Declaration is one person's word that the incident is at a stage.
type Declaration struct {
	Stage   string
	By, Why string
	At      time.Time
	// Current is false once a later declaration has seen this one.
	Current bool
}

// Team is what the organisation has set.
type Team struct {
	Calendar Calendar
	// Skips reports whether a post is marked as not alerted at an optional stage.
	Skips func(post, stage string) bool
}

// State is where an incident stands.
type State struct {
	// Stage is nil for a procedure with no stages. In a dispute it is the gravest.
	Stage *forms.Stage
	// Declared lists the declarations in force: none at the start, and several in a dispute.
	Declared []Declaration
	// Details has the rules applied.
	Details    forms.Answers
	Lists      []List
	StandDown  List
	Checklists []Checklist
	// Deadlines are in the order in which they fall due.
	Deadlines []Deadline
	Guidance  []forms.Guidance
}

// RuleSource is the Source of a detail that a rule answered.
const RuleSource = "worked out"

// Ended reports whether the incident is stood down.
func (s *State) Ended() bool { return s.Stage != nil && s.Stage.Ends }

// Disputed reports whether stations that were apart declared different stages.
func (s *State) Disputed() bool {
	return slices.ContainsFunc(s.Declared, func(d Declaration) bool { return d.Stage != s.Stage.ID })
}

// run is one evaluation.
type run struct {
	*State
	procedure *forms.Procedure
	form      *forms.Form
	book      Book
	team      Team
}

// Run works out an incident's state.
func Run(p *forms.Procedure, book Book, team Team) *State {
	r := run{State: &State{}, procedure: p, form: p.DetailsForm(), book: book, team: team}
	r.applyRules()
	r.findStage()
	for i := range p.Lists {
		if list := r.list(&p.Lists[i]); len(list.Rows) > 0 {
			r.Lists = append(r.Lists, list)
		}
	}
	r.StandDown = r.standDown()
	r.Checklists = r.checklists()
	r.Deadlines = r.deadlines()
	for _, guidance := range p.Guidance {
		if r.holds(guidance.When) {
			r.Guidance = append(r.Guidance, guidance)
		}
	}
	return r.State
}

func (r run) applyRules() {
	r.Details = forms.Answers{}
	maps.Copy(r.Details, r.book.Details)
	for _, rule := range r.procedure.Rules {
		field, key := r.form.Field(rule.Set), forms.Key(rule.Set)
		if field == nil || !r.form.Holds(rule.If, r.Details) {
			continue
		}
		answer := forms.Answer{Text: rule.To, Source: RuleSource}
		if rule.If != nil {
			cause := r.Details.First(forms.Key(rule.If.Field))
			answer.By, answer.At = cause.By, cause.At
		}
		r.Details[key] = []forms.Answer{field.Gravest(append(slices.Clone(r.Details[key]), answer))}
	}
}

func (r run) findStage() {
	if len(r.procedure.Stages) == 0 {
		return
	}
	for _, d := range r.book.Declarations {
		if stage := r.procedure.Stage(d.Stage); d.Current && stage != nil {
			r.Declared = append(r.Declared, d)
			if r.Stage == nil || r.rank(stage.ID) > r.rank(r.Stage.ID) {
				r.Stage = stage
			}
		}
	}
	if r.Stage == nil {
		r.Stage = &r.procedure.Stages[0]
	}
}

// rank orders stages by gravity. One that ends the incident, or that is another procedure's, is lowest.
func (r run) rank(stage string) int {
	return slices.IndexFunc(r.procedure.Stages, func(s forms.Stage) bool { return s.ID == stage && !s.Ends })
}

func (r run) holds(when *forms.When) bool {
	if when == nil {
		return true
	}
	if len(when.Stages) > 0 && (r.Stage == nil || !slices.Contains(when.Stages, r.Stage.ID)) {
		return false
	}
	return r.form.Holds(when.If, r.Details) && (when.Unless == nil || !r.form.Holds(when.Unless, r.undisputed()))
}

// undisputed leaves out the details in conflict, which must not switch anything off.
func (r run) undisputed() forms.Answers {
	answers := maps.Clone(r.Details)
	maps.DeleteFunc(answers, func(_ forms.Key, given []forms.Answer) bool { return len(given) > 1 })
	return answers
}

// never is the condition of what an earlier procedure asked for: it shows only where something was done.
var never = &forms.When{Stages: []string{""}}

// Continue is the procedure next, keeping the details, forms, stamps and ticks of an earlier one.
func Continue(earlier, next *forms.Procedure) *forms.Procedure {
	p := *next
	p.Details, p.Forms = slices.Clone(p.Details), slices.Clone(p.Forms)
	p.Lists, p.Checklists = slices.Clone(p.Lists), slices.Clone(p.Checklists)
	details := next.DetailsForm()
	for _, section := range earlier.Details {
		section.Fields = slices.DeleteFunc(slices.Clone(section.Fields), func(f forms.Field) bool { return details.Field(f.ID) != nil })
		if len(section.Fields) > 0 {
			p.Details = append(p.Details, section)
		}
	}
	for _, form := range earlier.Forms {
		if !slices.Contains(p.Forms, form) {
			p.Forms = append(p.Forms, form)
		}
	}
	for _, list := range earlier.Lists {
		list.Rows = slices.Clone(list.Rows)
		for i := range list.Rows {
			list.Rows[i].When = never
		}
		if !slices.ContainsFunc(next.Lists, func(l forms.AlertList) bool { return l.ID == list.ID }) {
			p.Lists = append(p.Lists, list)
		}
	}
	for _, list := range earlier.Checklists {
		list.When = never
		p.Checklists = append(p.Checklists, list)
	}
	return &p
}
