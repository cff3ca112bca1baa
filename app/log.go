package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/forms/procedure"
	"watchbook/store"
)

// LogLine is one thing that happened in an incident.
type LogLine struct {
	At time.Time `json:"at"`
	// Written is set where the line was back-timed.
	Written time.Time `json:"written,omitzero"`
	By      string    `json:"by"`
	Text    string    `json:"text"`
	// Milestone marks the lines that belong in a report's timeline.
	Milestone bool `json:"-"`

	entry *store.Entry
}

// Log lists all that was done, by the time of doing.
func (in *Incident) Log() []LogLine {
	var lines []LogLine
	for _, e := range in.doc.Entries {
		for i := range e.Changes {
			v := store.Value{Change: &e.Changes[i], Entry: e}
			if text, milestone := in.describe(v); v.Key == kindKey && e == in.doc.Entries[0] {
				lines = slices.Insert(lines, 0, in.logLine(e, v.When(), text, milestone))
			} else if text != "" {
				lines = append(lines, in.logLine(e, v.When(), text, milestone))
			}
		}
	}
	for _, r := range in.Records {
		lines = append(lines, in.recordLog(r)...)
	}
	lines = append(lines, in.jobLog()...)
	slices.SortStableFunc(lines, func(a, b LogLine) int { return cmp.Or(a.At.Compare(b.At), a.entry.Compare(b.entry)) })
	return lines
}

func (in *Incident) logLine(e *store.Entry, at time.Time, text string, milestone bool) LogLine {
	line := LogLine{At: at.In(in.zone), By: e.Person, Text: text, Milestone: milestone, entry: e}
	if at.Sub(e.Time).Abs() >= time.Minute {
		line.Written = e.Time.In(in.zone)
	}
	return line
}

// Says is the line's text, with when it was written if that was later.
func (in *Incident) Says(line LogLine) string {
	if line.Written.IsZero() {
		return line.Text
	}
	return fmt.Sprintf("%s (written %s)", line.Text, in.Clock(line.Written, line.At))
}

func (in *Incident) describe(v store.Value) (text string, milestone bool) {
	history := in.doc.History(v.Key)
	first := len(v.Entry.Supersedes) == 0 || history[0] == v
	switch prefix, _, _ := strings.Cut(v.Key, "/"); prefix + "/" {
	case attemptPrefix:
		return in.describeAttempt(v, history[0]), false
	case tickPrefix:
		return in.describeTick(v), false
	case notePrefix:
		return v.Text, true
	case ackPrefix:
		return "Alarm acknowledged: " + v.Text, false
	}
	switch {
	case v.Key == kindKey && history[0] == v:
		return "Opened: " + in.doc.History(titleKey)[0].Text, true
	case v.Key == kindKey && !first:
		return "Goes on as: " + in.Definition.Title, true
	case v.Key == titleKey && !first:
		return "Title: " + v.Text, false
	case v.Key == exerciseKey:
		return map[bool]string{true: "Marked as an EXERCISE", false: "Marked as real, not an exercise"}[v.Text == yes], false
	case v.Key == closedKey && v.Text == yes:
		return joinKnown(". Left undone: ", "Closed", v.Source), true
	case v.Key == closedKey:
		return "Opened again", true
	case v.Key == stageKey && v.Text != "":
		return joinKnown(": ", fmt.Sprintf("%s declared by %s", in.stageTitle(v.Text), v.Who()), v.Source), true
	}
	return in.describeDetail(v), false
}

func (in *Incident) stageTitle(id string) string {
	if stage := in.Definition.Stage(id); stage != nil {
		return stage.Title
	}
	return id
}

// joinKnown joins the parts that are not empty.
func joinKnown(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), separator)
}

// Describe puts an attempt in words, without its post or time.
func Describe(a procedure.Attempt) string {
	if a.ID == "" && a.Outcome == procedure.Faxed && a.Note != "" {
		return "delivered, " + a.Note // a job, which may have gone by mail
	}
	taken := ""
	if a.TakenBy != "" {
		taken = "taken by " + a.TakenBy
	}
	return joinKnown(", ", a.Outcome.Label(), taken, a.Note)
}

func (in *Incident) describeAttempt(v, original store.Value) string {
	was, _ := in.attempt(original)
	who := in.Contact(was.Post).Post
	if was.List == procedure.StandDownList {
		who += " (stand-down)"
	}
	switch a, ok := in.attempt(v); {
	case !ok:
		return fmt.Sprintf("%s: the stamp of %s is withdrawn", who, in.Clock(was.At, v.When()))
	case v != original:
		return fmt.Sprintf("%s: corrected to %s", who, Describe(a))
	default:
		return fmt.Sprintf("%s: %s", who, Describe(a))
	}
}

func (in *Incident) describeTick(v store.Value) string {
	tick, ok := in.tick(v)
	step, err := pick("step", tick.Step, in.steps(), func(s forms.Step) (string, string) { return s.ID, "" })
	if err != nil {
		step.Text = tick.Step
	}
	word := "Done"
	if !ok {
		word = "Not done after all"
	} else if tick.NotNeeded {
		word = "Not needed"
	}
	return joinKnown(" Note: ", word+": "+step.Text, tick.Note)
}

// describeDetail passes over a value that the same person went on typing within the minute.
func (in *Incident) describeDetail(v store.Value) string {
	key := forms.Key(v.Key)
	field := in.Sheet.Form.FieldAt(key)
	if field == nil {
		return ""
	}
	retyped := slices.ContainsFunc(in.doc.History(v.Key), func(later store.Value) bool {
		return later.Entry.Station == v.Entry.Station && slices.Contains(later.Entry.Supersedes, v.Entry.ID) && later.Entry.Time.Sub(v.Entry.Time) < time.Minute
	})
	if retyped && field.Kind != forms.OneChoice {
		return ""
	}
	return in.Sheet.Form.Describe(key, in.Sheet.Answers) + ": " + cmp.Or(field.Read(in.Sheet.answer(v)).Shown, "(cleared)")
}

func (in *Incident) recordLog(r *Record) (lines []LogLine) {
	name := r.Title() + " " + r.Reference
	lines = append(lines, in.logLine(r.doc.Entries[0], r.Started, name+" started", false))
	for _, v := range r.Revisions {
		text := fmt.Sprintf("%s issued, revision %s", name, v.Name)
		if v.Incomplete {
			text += ", incomplete"
		}
		lines = append(lines, in.logLine(v.entry, v.At, text, r.Form.SendTo != nil))
	}
	for _, v := range r.doc.History(voidKey) {
		lines = append(lines, in.logLine(v.Entry, v.When(), name+" voided: "+v.Text, false))
	}
	if r.Form.ID == siteStatusForm {
		lines = append(lines, in.siteLog(r)...)
	}
	return lines
}
