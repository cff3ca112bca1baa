package forms

import (
	"fmt"
	"slices"
	"strings"

	"watchbook/forms/value"
)

// procedureChecker checks one procedure against its pack.
type procedureChecker struct {
	*checker
	procedure *Procedure
	details   *Form
	pack      *Pack
}

func (p *Procedure) check(base *checker, pack *Pack) {
	c := procedureChecker{base, p, p.DetailsForm(), pack}
	taken := slices.ContainsFunc(pack.Procedures, func(other *Procedure) bool { return other.ID == p.ID })
	c.id("$", p.ID, map[string]bool{strings.ToLower(p.ID): taken})
	c.needs("$", "title", p.Title)
	oneOf(base, "$.zone", p.Zone, LocalZone, UTCZone)
	for i, id := range p.Forms {
		if pack.Form(id) == nil {
			c.failf(fmt.Sprintf("$.forms[%d]", i), "there is no form %q: add it under forms/", id)
		}
	}
	oneOf(base, "$.starts_with", p.StartsWith, p.Forms...)
	for _, aid := range p.Aids {
		oneOf(base, "$.aids", aid, FlightPlanAid, SiteBoardAid)
	}
	for i, slot := range p.Schedule {
		_, dayErr := value.ParseWeekday(slot.Day)
		if at, err := value.ParseClockTimes(slot.At); dayErr != nil || err != nil || len(at) != 1 {
			c.failf(fmt.Sprintf("$.schedule[%d].day", i), "give one weekday and one time, as in {day: Tuesday, at: \"1000\"}")
		}
	}
	c.details.checkSections(base, "$.details")
	c.rules()
	c.stages()
	c.lists()
	c.checklists()
	c.deadlines()
	for i, guidance := range p.Guidance {
		c.when(fmt.Sprintf("$.guidance[%d].when", i), guidance.When)
	}
}

func (c procedureChecker) when(path string, when *When) {
	if when == nil {
		return
	}
	for _, id := range when.Stages {
		c.stage(path+".stages", id)
	}
	c.condition(path+".if", when.If, c.details)
	c.condition(path+".unless", when.Unless, c.details)
}

func (c procedureChecker) stage(path, id string) {
	if id != "" && c.procedure.Stage(id) == nil {
		c.failf(path, "there is no stage %q: check its spelling", id)
	}
}

func (c procedureChecker) detail(path, id string, kind Kind) {
	if field := c.field(path, id, c.details); field != nil && field.Kind != kind {
		c.failf(path, "%s must be of the kind %s to be used here", id, kind)
	}
}

func (c procedureChecker) rules() {
	for i, rule := range c.procedure.Rules {
		path := fmt.Sprintf("$.rules[%d]", i)
		if field := c.details.Field(rule.Set); field != nil && field.Kind != OneChoice {
			c.detail(path+".set", rule.Set, OneChoice)
		} else {
			c.condition(path+".set", &Condition{Field: rule.Set, Is: []string{rule.To}}, c.details)
		}
		c.condition(path+".if", rule.If, c.details)
	}
}

func (c procedureChecker) stages() {
	seen := map[string]bool{}
	for i, stage := range c.procedure.Stages {
		path := fmt.Sprintf("$.stages[%d]", i)
		c.id(path, stage.ID, seen)
		c.needs(path, "title", stage.Title)
		oneOf(c.checker, path+".tone", stage.Tone, "green", "amber", "red")
	}
}

func (c procedureChecker) lists() {
	seen := map[string]bool{fold("stand-down"): true}
	for i, list := range c.procedure.Lists {
		path := fmt.Sprintf("$.lists[%d]", i)
		c.id(path, list.ID, seen)
		c.needs(path, "title", list.Title)
		c.needs(path, "caller", list.Caller)
		earlier := map[string]bool{"": true}
		for j, row := range list.Rows {
			at := fmt.Sprintf("%s.rows[%d]", path, j)
			c.post(at+".post", row.Post, c.pack)
			if !earlier[row.Via] {
				c.failf(at+".via", "%q must come earlier on this list: move it up", row.Via)
			}
			if earlier[row.Post] {
				c.failf(at+".post", "%q is on this list twice: keep one", row.Post)
			}
			earlier[row.Post] = true
			c.when(at+".when", row.When)
		}
	}
}

func (c procedureChecker) checklists() {
	lists, steps := map[string]bool{}, map[string]bool{}
	for i, list := range c.procedure.Checklists {
		path := fmt.Sprintf("$.checklists[%d]", i)
		c.id(path, list.ID, lists)
		c.needs(path, "title", list.Title)
		c.when(path+".when", list.When)
		for j, step := range list.Steps {
			at := fmt.Sprintf("%s.steps[%d]", path, j)
			c.id(at, step.ID, steps)
			c.needs(at, "text", step.Text)
			c.when(at+".when", step.When)
			if step.Again && (step.When == nil || step.When.If == nil) {
				c.failf(at+".again", "again needs a condition on a detail: add when.if")
			}
			c.field(at+".detail", step.Detail, c.details)
			oneOf(c.checker, at+".form", step.Form, c.procedure.Forms...)
		}
	}
}

func (c procedureChecker) deadlines() {
	seen := map[string]bool{}
	for i, d := range c.procedure.Deadlines {
		path := fmt.Sprintf("$.deadlines[%d]", i)
		c.id(path, d.ID, seen)
		c.needs(path, "title", d.Title)
		c.when(path+".when", d.When)
		c.stage(path+".ground", d.Ground)
		c.detail(path+".after.detail", d.After.Detail, Duration)
		oneOf(c.checker, path+".form", d.Form, c.procedure.Forms...)
		c.detail(path+".from.since", d.From.Since, Time)
		sources := slices.Concat(d.From.Earliest, d.From.Latest, d.From.First)
		if len(sources) == 0 {
			c.failf(path+".from", "say when it starts, with earliest, latest or first")
		}
		oneOf(c.checker, path+".from.estimate", d.From.Estimate, sources...)
		for _, source := range sources {
			if stage, ok := strings.CutPrefix(source, "stage:"); ok {
				c.stage(path+".from", stage)
			} else if source != "opened" {
				c.detail(path+".from", source, Time)
			}
		}
		if d.Repeat != nil && (d.Form == "" || d.Repeat.EveryMinutes < 1) {
			c.failf(path+".repeat", "a deadline that repeats needs a form, and every_minutes of 1 or more")
		}
		if min(d.After.Minutes, d.After.Days, d.After.BusinessHours, d.After.BusinessDays) < 0 || max(d.After.BusinessHours, d.After.BusinessDays) > 1000 {
			c.failf(path+".after", "use no negative span, and at most 1000 business hours or days")
		}
	}
}
