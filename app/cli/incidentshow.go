package cli

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/procedure"
	"watchbook/forms/value"
)

type incidentJSON struct {
	app.Summary
	Reference string           `json:"reference"`
	Stage     string           `json:"stage,omitempty"`
	Declared  []declaredJSON   `json:"declared"`
	Next      []app.Action     `json:"next"`
	Deadlines []deadlineJSON   `json:"deadlines"`
	Lists     []listJSON       `json:"lists"`
	Steps     []stepJSON       `json:"steps"`
	Guidance  []guidanceJSON   `json:"guidance"`
	Records   []recordLineJSON `json:"records"`
	valuesJSON
}

type declaredJSON struct {
	Stage string    `json:"stage"`
	By    string    `json:"by"`
	Why   string    `json:"why"`
	At    time.Time `json:"at"`
}

type deadlineJSON struct {
	ID           string    `json:"id"`
	Title        string    `json:"title"`
	Due          time.Time `json:"due"`
	Passed       bool      `json:"passed"`
	Acknowledged bool      `json:"acknowledged"`
	Estimate     bool      `json:"estimate"`
	Ground       string    `json:"ground,omitempty"`
}

type listJSON struct {
	ID    string    `json:"id"`
	Title string    `json:"title"`
	Rows  []rowJSON `json:"rows"`
}

type rowJSON struct {
	Post    string   `json:"post"`
	Name    string   `json:"name"`
	Numbers []string `json:"numbers"`
	// Caller is the post that must call it, and is left out where that falls to the list's own caller.
	Caller   string        `json:"caller,omitempty"`
	Due      bool          `json:"due"`
	Attempts []attemptJSON `json:"attempts"`
}

type attemptJSON struct {
	ID      string            `json:"id"`
	Outcome procedure.Outcome `json:"outcome"`
	At      time.Time         `json:"at"`
	By      string            `json:"by"`
	TakenBy string            `json:"taken_by,omitempty"`
	Note    string            `json:"note,omitempty"`
}

type stepJSON struct {
	ID        string    `json:"id"`
	Text      string    `json:"text"`
	Done      bool      `json:"done"`
	DoneAt    time.Time `json:"done_at,omitzero"`
	NotNeeded bool      `json:"not_needed,omitempty"`
}

func (s stepJSON) mark() string {
	switch {
	case s.NotNeeded:
		return "-"
	case s.Done:
		return "x"
	}
	return " "
}

type guidanceJSON struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

func describeIncident(in *app.Incident, now time.Time) incidentJSON {
	j := incidentJSON{
		Summary: in.Summary, Reference: in.Reference, Next: list(in.Next(now)), valuesJSON: valuesOf(in.Sheet.Form, in.Details),
		Declared: []declaredJSON{}, Deadlines: []deadlineJSON{}, Lists: []listJSON{}, Steps: []stepJSON{}, Guidance: []guidanceJSON{}, Records: []recordLineJSON{},
	}
	if in.Stage != nil {
		j.Stage = in.Stage.ID
	}
	for _, d := range in.Declared {
		j.Declared = append(j.Declared, declaredJSON{d.Stage, d.By, d.Why, d.At})
	}
	for _, d := range running(in) {
		j.Deadlines = append(j.Deadlines, deadlineJSON{d.ID, d.Title, d.Due, d.Passed(now), in.Acknowledged(d), d.Estimate, d.Ground})
	}
	for _, l := range in.AllLists() {
		j.Lists = append(j.Lists, describeList(in, l))
	}
	for _, checklist := range in.Checklists {
		for _, step := range checklist.Steps {
			s := stepJSON{ID: step.ID, Text: step.Text}
			if step.Done != nil {
				s.Done, s.DoneAt, s.NotNeeded = true, step.Done.At, step.Done.NotNeeded
			}
			j.Steps = append(j.Steps, s)
		}
	}
	for _, g := range in.Guidance {
		j.Guidance = append(j.Guidance, guidanceJSON{g.Title, g.Text})
	}
	for _, r := range in.Records {
		j.Records = append(j.Records, recordLine(r))
	}
	return j
}

// running is none once the incident is closed.
func running(in *app.Incident) []procedure.Deadline {
	if !in.Closed.IsZero() {
		return nil
	}
	return in.Deadlines
}

func describeList(in *app.Incident, l procedure.List) listJSON {
	j := listJSON{ID: l.ID, Title: l.Title}
	for _, row := range l.Rows {
		contact := in.Contact(row.Post)
		r := rowJSON{Post: row.Post, Name: contact.Post, Numbers: list(contact.Numbers()), Caller: row.Caller, Due: row.Due, Attempts: []attemptJSON{}}
		for _, a := range row.Attempts {
			r.Attempts = append(r.Attempts, attemptJSON{a.ID, a.Outcome, a.At, a.By, a.TakenBy, a.Note})
		}
		j.Rows = append(j.Rows, r)
	}
	return j
}

func (c *call) incidentShow() *cobra.Command {
	return c.onIncident("show ID", "Show the stage, what to do next, the deadlines, the lists and the records", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		now := s.Now()
		j := describeIncident(in, now)
		return report(c, j, func(line lineFunc) {
			line("%s %s, opened %s %s", in.Title, in.Reference, in.Format(in.Opened), exerciseMark(in.Exercise))
			if !in.Closed.IsZero() {
				line("Closed %s", in.Format(in.Closed))
			}
			if in.Stage != nil {
				line("Stage: %s", in.Stage.Title)
			}
			for _, err := range in.Unreadable {
				c.say("warning: %v", err)
			}
			section(line, "Declared", j.Declared, func(d declaredJSON) { line("  %s\t%s\t%s\t%s", d.Stage, in.Clock(d.At, now), who(d.By), d.Why) })
			section(line, "Next", j.Next, func(a app.Action) { line("  %s", a.Text) })
			section(line, "Deadlines", running(in), func(d procedure.Deadline) {
				line("  %s\t%s\t%s\t%s", d.ID, d.Title, in.Format(d.Due), app.Countdown(d, now))
			})
			section(line, "Guidance", j.Guidance, func(g guidanceJSON) { line("  %s\n    %s", g.Title, strings.ReplaceAll(g.Text, "\n", "\n    ")) })
			for _, l := range in.AllLists() {
				section(line, l.Title+" ("+l.ID+")", l.Rows, func(r procedure.Row) {
					line("  %s%s\t%s\t%s", strings.Repeat("  ", r.Depth), r.Post, strings.Join(in.Contact(r.Post).Numbers(), ", "), in.RowState(l, r, now))
				})
			}
			section(line, "Steps", j.Steps, func(s stepJSON) {
				line("  [%s] %s\t%s", s.mark(), s.ID, s.Text)
			})
			for _, checklist := range in.Checklists {
				if checklist.Note != "" {
					line("\n%s: %s", checklist.Title, checklist.Note)
				}
			}
			section(line, "Records", in.Records, func(r *app.Record) {
				line("  %s\t%s\t%s\t%s", r.ID, r.Title(), r.Standing(), map[bool]string{false: "not confirmed by another station"}[r.Shared])
			})
			if details := in.Sheet.Form.PlainText(in.Details); details != "" {
				line("\nDetails:\n  %s", strings.ReplaceAll(details, "\n", "\n  "))
			}
			conflictLines(line, in.Sheet)
		})
	})
}

func section[T any](line lineFunc, title string, items []T, each func(T)) {
	if len(items) > 0 {
		line("\n%s:", title)
	}
	for _, item := range items {
		each(item)
	}
}

func (c *call) incidentList() *cobra.Command {
	var all bool
	command := c.stored("list", "List the open incidents", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		incidents, err := s.Incidents(all)
		if err != nil {
			return err
		}
		return report(c, incidents, func(line lineFunc) {
			for _, in := range incidents {
				state := map[bool]string{true: "open", false: "closed"}[in.Closed.IsZero()]
				line("%s\t%s\t%s\t%s\t%s", in.ID, value.Local(in.Opened), state, in.Title, exerciseMark(in.Exercise))
			}
		})
	})
	command.Flags().BoolVar(&all, "all", false, "the closed ones too")
	return command
}

func (c *call) incidentLog() *cobra.Command {
	return c.onIncident("log ID", "Show all that was done", cobra.ExactArgs(1), func(_ *app.Station, in *app.Incident, _ []string) error {
		log := in.Log()
		return report(c, log, func(line lineFunc) {
			for _, l := range log {
				line("%s\t%s\t%s", in.Format(l.At), who(l.By), strings.ReplaceAll(in.Says(l), "\n", " "))
			}
		})
	})
}

func (c *call) incidentAlarms() *cobra.Command {
	return c.stored("alarms", "List the deadlines that have fallen due and are not acknowledged", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		overview, err := s.Overview()
		if err != nil {
			return err
		}
		type alarmJSON struct {
			Incident app.IncidentID `json:"incident"`
			deadlineJSON
		}
		if jobs := overview.JobAlarms(); len(jobs) > 0 {
			c.say("The outbox has %s too: see outbox list --alarms", app.Count(len(jobs), "alarm"))
		}
		alarms, shown := overview.Alarms(s.Now()), []alarmJSON{}
		for _, a := range alarms {
			shown = append(shown, alarmJSON{a.Incident.ID, deadlineJSON{a.ID, a.Title, a.Due, true, false, a.Estimate, a.Ground}})
		}
		return report(c, shown, func(line lineFunc) {
			for _, a := range alarms {
				line("%s\t%s\t%s\t%s. %s\t%s", a.Incident.ID, a.ID, value.Local(a.Due), a.Title, a.Says, exerciseMark(a.Incident.Exercise))
			}
		})
	})
}
