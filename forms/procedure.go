package forms

import "slices"

// Procedure is what one kind of incident calls for. Package procedure runs it.
type Procedure struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// About is the one line under the title on the home screen.
	About string `json:"about,omitempty"`
	// Code begins each incident's reference.
	Code string `json:"code,omitempty"`
	// Order places it among its pack's procedures.
	Order int `json:"order,omitempty"`
	// Zone is that of its lists, deadlines and log.
	Zone Zone `json:"zone,omitempty"`
	// StartsWith is the form that opens with the incident.
	StartsWith string   `json:"starts_with,omitempty"`
	Forms      []string `json:"forms,omitempty"`
	// ContinuesAs lists the procedures under which the same incident can go on.
	ContinuesAs []string `json:"continues_as,omitempty"`
	// Aids names the computed help that it uses.
	Aids []Aid `json:"aids,omitempty"`
	// Daily makes all stations share one incident a day. Exercise makes every incident one.
	Daily    bool `json:"daily,omitempty"`
	Exercise bool `json:"exercise,omitempty"`
	// Schedule has it held each month, in the first week whose listed days all fall in that month.
	Schedule []Slot `json:"schedule,omitempty"`

	// Details are the incident's own fields. Each is a fact that forms can share.
	Details []Section `json:"details,omitempty"`
	// Rules work out details from other details, in order.
	Rules []Rule `json:"rules,omitempty"`
	// Stages run from the mildest to the gravest. An incident starts in the first.
	Stages     []Stage     `json:"stages,omitempty"`
	Lists      []AlertList `json:"lists,omitempty"`
	Checklists []Checklist `json:"checklists,omitempty"`
	Deadlines  []Deadline  `json:"deadlines,omitempty"`
	Guidance   []Guidance  `json:"guidance,omitempty"`
}

// Aid names computed help, which is written in Go.
type Aid string

// The aids. FlightPlanAid and SiteBoardAid are a procedure's; the others a form's.
const (
	FlightPlanAid Aid = "flight-plan"
	SiteBoardAid  Aid = "site-board"
	RegionAid     Aid = "elt-region"
	CascadeAid    Aid = "cascade-chart"
)

// Slot is a weekday in English and a local time, as in Tuesday 1000.
type Slot struct {
	Day string `json:"day"`
	At  string `json:"at"`
}

// When is a condition on an incident. All that it states must hold, and a nil one always does.
type When struct {
	Stages []string `json:"stages,omitempty"`
	// If and Unless are conditions on the details.
	If     *Condition `json:"if,omitempty"`
	Unless *Condition `json:"unless,omitempty"`
}

// Rule answers a choice among the details, unless a person has given a graver answer.
type Rule struct {
	Set string     `json:"set"`
	To  string     `json:"to"`
	If  *Condition `json:"if"`
}

// Stage is a phase or an assessment. Only a person declares one.
type Stage struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	About string `json:"about,omitempty"`
	// Tone is "green", "amber" or "red".
	Tone string `json:"tone,omitempty"`
	// Grounds are the reasons offered for declaring it, and Unless what speaks against.
	Grounds []string `json:"grounds,omitempty"`
	Unless  string   `json:"unless,omitempty"`
	// Outside is set where someone else makes the assessment.
	Outside bool `json:"outside,omitempty"`
	// Retell asks that posts reached at a milder stage be told of this one.
	Retell bool `json:"retell,omitempty"`
	// Optional lets an organisation mark posts as not alerted at this stage.
	Optional bool `json:"optional,omitempty"`
	// Ends stands the incident down. It ranks below every other stage.
	Ends bool `json:"ends,omitempty"`
}

// AlertList is one person's calls, with the calls that follow from them.
type AlertList struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Caller is whoever works the list.
	Caller string     `json:"caller"`
	Rows   []AlertRow `json:"rows"`
}

// AlertRow is one post on a list.
type AlertRow struct {
	Post string `json:"post"`
	// Via is the post, earlier on the list, that calls this one.
	Via  string `json:"via,omitempty"`
	Note string `json:"note,omitempty"`
	When *When  `json:"when,omitempty"`
	// Once spares a post that was reached from being told of each graver stage.
	Once bool `json:"once,omitempty"`
}

// Checklist is a titled list of steps.
type Checklist struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Note  string `json:"note,omitempty"`
	When  *When  `json:"when,omitempty"`
	Steps []Step `json:"steps,omitempty"`
}

// Step is one thing to do. Its id is unique in the procedure.
type Step struct {
	ID   string `json:"id"`
	Text string `json:"text"`
	When *When  `json:"when,omitempty"`
	// Form makes the step done by issuing that form, and Detail by answering that detail.
	Form   string `json:"form,omitempty"`
	Detail string `json:"detail,omitempty"`
	// Again opens a ticked step once the detail that its condition names has changed since the tick.
	Again bool `json:"again,omitempty"`
}

// Deadline falls due a span after a start, unless it is met first.
type Deadline struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Says is what the alarm says when it falls due.
	Says  string `json:"says,omitempty"`
	When  *When  `json:"when,omitempty"`
	From  Start  `json:"from"`
	After Span   `json:"after,omitzero"`
	// Ground is the stage for which this is a ground. Reaching that stage meets it.
	Ground string `json:"ground,omitempty"`
	// Form is the form whose issue meets it or, with Repeat, starts it again.
	Form   string  `json:"form,omitempty"`
	Repeat *Repeat `json:"repeat,omitempty"`
}

// Start picks a time from several. Each is a time among the details, "opened",
// or "stage:ID" for when a stage was declared. Those not known are passed over.
type Start struct {
	Earliest []string `json:"earliest,omitempty"`
	Latest   []string `json:"latest,omitempty"`
	First    []string `json:"first,omitempty"`
	// Estimate is the one that makes the deadline only an estimate.
	Estimate string `json:"estimate,omitempty"`
	// Since is a time among the details. Times up to it are passed over, and a later one starts the count again.
	Since string `json:"since,omitempty"`
}

// Span is a length of time. Its parts add up.
type Span struct {
	Minutes       int `json:"minutes,omitempty"`
	Days          int `json:"days,omitempty"`
	BusinessHours int `json:"business_hours,omitempty"`
	BusinessDays  int `json:"business_days,omitempty"`
	// Detail is a duration among the details.
	Detail string `json:"detail,omitempty"`
}

// Repeat makes a form due every so often for some hours after the first one, and then at each change of shift.
type Repeat struct {
	EveryMinutes int `json:"every_minutes"`
	ForHours     int `json:"for_hours"`
}

// Guidance is advice shown while its condition holds.
type Guidance struct {
	Title string `json:"title"`
	Text  string `json:"text"`
	When  *When  `json:"when,omitempty"`
}

// DetailsForm is the incident's own sheet.
func (p *Procedure) DetailsForm() *Form {
	return &Form{ID: p.ID, Title: "Details", Code: p.Code, Zone: p.Zone, Sections: p.Details}
}

// Stage finds a stage, or returns nil.
func (p *Procedure) Stage(id string) *Stage {
	if i := slices.IndexFunc(p.Stages, func(s Stage) bool { return s.ID == id }); i >= 0 {
		return &p.Stages[i]
	}
	return nil
}

// Uses reports whether the procedure has an aid.
func (p *Procedure) Uses(aid Aid) bool { return slices.Contains(p.Aids, aid) }

func (p *Procedure) complete() {
	details := p.DetailsForm()
	details.complete()
	p.Zone = details.Zone
	for _, field := range details.Fields() {
		if field.Fact == "" {
			field.Fact = field.ID
		}
	}
}
