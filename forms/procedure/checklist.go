package procedure

import (
	"slices"
	"time"

	"watchbook/forms"
)

// backTiming lets a tick timed to the minute count for a detail answered within that minute.
const backTiming = time.Minute

// Tick is one person's word that a step is done, or is not needed.
type Tick struct {
	Step      string
	NotNeeded bool
	Note      string
	By        string
	At        time.Time
}

// Checklist is a checklist as it stands.
type Checklist struct {
	Title, Note string
	Steps       []Step
}

// Step is a step as it stands.
type Step struct {
	forms.Step
	// Done is nil while it is open.
	Done *Tick
	// Ticked is true where a person ticked it, and false where a form or a detail did.
	Ticked bool
}

// checklists keeps what is done in view after its stage has passed.
func (r run) checklists() (lists []Checklist) {
	for _, def := range r.procedure.Checklists {
		list, applies := Checklist{Title: def.Title, Note: def.Note}, r.holds(def.When)
		for _, d := range def.Steps {
			if step := r.step(d); step.Ticked || applies && r.holds(d.When) {
				list.Steps = append(list.Steps, step)
			}
		}
		if len(list.Steps) > 0 || applies && len(def.Steps) == 0 {
			lists = append(lists, list)
		}
	}
	return lists
}

func (r run) step(def forms.Step) Step {
	step := Step{Step: def}
	if i := slices.IndexFunc(r.book.Ticks, func(t Tick) bool { return t.Step == def.ID && !r.outdated(def, t) }); i >= 0 {
		step.Done, step.Ticked = &r.book.Ticks[i], true
	} else if issued := r.book.Issued[def.Form]; len(issued) > 0 {
		step.Done = &Tick{Step: def.ID, At: slices.MinFunc(issued, time.Time.Compare)}
	} else if answer := r.Details.First(forms.Key(def.Detail)); answer.Text != "" && r.form.Field(def.Detail).Read(answer).Problem == "" {
		step.Done = &Tick{Step: def.ID, By: answer.By, At: answer.At}
	}
	return step
}

// outdated reports that a step which must be done at each change was ticked before the last.
func (r run) outdated(def forms.Step, tick Tick) bool {
	if !def.Again || def.When == nil || def.When.If == nil || !r.holds(def.When) {
		return false
	}
	return slices.ContainsFunc(r.Details[forms.Key(def.When.If.Field)], func(a forms.Answer) bool { return a.At.After(tick.At.Add(backTiming)) })
}
