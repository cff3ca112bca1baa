package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/value"
)

type recordLineJSON struct {
	ID        app.RecordID   `json:"id"`
	Reference string         `json:"reference"`
	Form      string         `json:"form"`
	Incident  app.IncidentID `json:"incident"`
	State     app.State      `json:"state"`
	// Revision is the number of the last one issued, and 0 before the first.
	Revision int  `json:"revision"`
	Exercise bool `json:"exercise"`
	Shared   bool `json:"shared"`
	// Paper is set for a record that came on paper.
	Paper *app.PaperCopy `json:"paper,omitempty"`
}

type recordJSON struct {
	recordLineJSON
	valuesJSON
	Revisions []revisionJSON `json:"revisions"`
	Gaps      []gapJSON      `json:"gaps"`
	Void      *answerJSON    `json:"void,omitempty"`
}

type valuesJSON struct {
	Values    map[string]json.RawMessage `json:"values"`
	Conflicts map[forms.Key][]answerJSON `json:"conflicts"`
	// Times has what each typed time means.
	Times map[forms.Key]timeJSON `json:"times"`
}

type timeJSON struct {
	UTC time.Time `json:"utc"`
	DTG string    `json:"dtg"`
}

type answerJSON struct {
	Value json.RawMessage `json:"value"`
	By    string          `json:"by"`
	At    time.Time       `json:"at"`
}

type revisionJSON struct {
	Number     int       `json:"number"`
	Name       string    `json:"name"`
	Digest     string    `json:"digest"`
	By         string    `json:"by"`
	At         time.Time `json:"at"`
	Incomplete bool      `json:"incomplete"`
}

type gapJSON struct {
	Field forms.Key `json:"field"`
	Cause string    `json:"cause"`
}

func recordLine(r *app.Record) recordLineJSON {
	line := recordLineJSON{ID: r.ID, Reference: r.Reference, Form: r.Form.ID, Incident: r.ID.Incident(), State: r.State, Exercise: r.Exercise, Shared: r.Shared, Paper: r.Copy}
	if latest := r.Latest(); latest != nil {
		line.Revision = latest.Number
	}
	return line
}

func valuesOf(form *forms.Form, answers forms.Answers) valuesJSON {
	v := valuesJSON{Values: form.Values(answers), Conflicts: map[forms.Key][]answerJSON{}, Times: map[forms.Key]timeJSON{}}
	for key, given := range answers {
		field := form.FieldAt(key)
		if at := field.Read(field.Gravest(given)).Time; !at.IsZero() {
			v.Times[key] = timeJSON{at.UTC(), value.DTG(at)}
		}
		for _, answer := range given {
			if len(given) > 1 {
				v.Conflicts[key] = append(v.Conflicts[key], answerJSON{field.Value(answer), answer.By, answer.At})
			}
		}
	}
	return v
}

func who(name string) string { return cmp.Or(name, "nobody named") }

func conflictLines(line lineFunc, r *app.Record) {
	for _, key := range r.Conflicts() {
		line("\nIn conflict: %s", key)
		for _, answer := range r.Answers[key] {
			line("  %q\t%s\t%s", answer.Text, who(answer.By), value.Local(answer.At))
		}
	}
}

func (c *call) recordShow() *cobra.Command {
	return c.onRecord("show ID", "Show a record's state, values and conflicts", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
		shown := recordJSON{recordLineJSON: recordLine(r), valuesJSON: valuesOf(r.Form, r.Answers), Revisions: []revisionJSON{}, Gaps: []gapJSON{}}
		for _, v := range r.Revisions {
			shown.Revisions = append(shown.Revisions, revisionJSON{v.Number, v.Name, v.Digest, v.By, v.At, v.Incomplete})
		}
		gaps := r.Form.Gaps(r.Answers)
		for _, gap := range gaps {
			shown.Gaps = append(shown.Gaps, gapJSON{gap.Key, gap.Cause})
		}
		if r.State == app.Void {
			shown.Void = &answerJSON{new(forms.Field).Value(r.Voided), r.Voided.By, r.Voided.At}
		}
		return report(c, shown, func(line lineFunc) {
			line("%s", strings.TrimSpace(s.Text(r)))
			if r.Copy != nil {
				line("\n%s", r.Copy.Says())
			}
			conflictLines(line, r)
			if len(gaps) > 0 {
				line("\nGaps:")
			}
			for _, gap := range gaps {
				line("  %s\t%s", gap.Key, gap.Cause)
			}
		})
	})
}

func (c *call) recordList() *cobra.Command {
	var incident string
	command := c.stored("list", "List the records", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		ids, err := incidentIDs(s, incident)
		if err != nil {
			return err
		}
		lines := []recordLineJSON{}
		for _, id := range ids {
			in, err := s.Incident(id)
			if err != nil {
				c.say("warning: %v", err)
				continue
			}
			for _, r := range in.Records {
				lines = append(lines, recordLine(r))
			}
			for _, err := range in.Unreadable {
				c.say("warning: %v", err)
			}
		}
		copies, err := s.PaperCopies()
		if err != nil {
			return err
		}
		for _, r := range copies {
			if incident == "" || r.ID.Incident() == ids[0] {
				lines = append(lines, recordLine(r))
			}
		}
		return report(c, lines, func(line lineFunc) {
			for _, r := range lines {
				line("%s\t%s\t%s\t%s\trevision %d\t%s", r.ID, r.Reference, r.Form, r.State, r.Revision, strings.TrimSpace(exerciseMark(r.Exercise)+" "+paperMark(r.Paper)))
			}
		})
	})
	command.Flags().StringVar(&incident, "incident", "", "only this incident's (`id`)")
	return command
}

func exerciseMark(exercise bool) string { return map[bool]string{true: "EXERCISE"}[exercise] }

func paperMark(c *app.PaperCopy) string {
	switch {
	case c == nil:
		return ""
	case c.Unverified:
		return "UNVERIFIED, from paper"
	}
	return "from paper"
}

// incidentIDs gives the one incident named, or else all of them, oldest first.
func incidentIDs(s *app.Station, named string) ([]app.IncidentID, error) {
	if named != "" {
		id, err := s.FindIncident(named)
		return []app.IncidentID{id}, err
	}
	all, err := s.Incidents(true)
	ids := make([]app.IncidentID, len(all))
	for i, summary := range all {
		ids[len(all)-1-i] = summary.ID
	}
	return ids, err
}

func (c *call) recordHistory() *cobra.Command {
	return c.onRecord("history ID [FIELD]", "Show who saved what, and when", cobra.RangeArgs(1, 2), func(s *app.Station, r *app.Record, args []string) (err error) {
		var under forms.Key
		if len(args) == 1 {
			if under = forms.Key(args[0]); r.Form.Field(args[0]) == nil {
				if under, err = r.Form.NewInputs(r.Answers, s.NewRow).Key(args[0]); err != nil {
					return err
				}
			}
		}
		type pastJSON struct {
			Field forms.Key `json:"field"`
			answerJSON
			Station string `json:"station"`
			Current bool   `json:"current"`
		}
		history, shown := r.History(under), []pastJSON{}
		for _, p := range history {
			shown = append(shown, pastJSON{p.Key, answerJSON{r.Form.FieldAt(p.Key).Value(p.Answer), p.By, p.At}, p.Station, p.Current})
		}
		return report(c, shown, func(line lineFunc) {
			for _, p := range history {
				line("%s\t%s\t%s\t%s\t%q", value.Local(p.At), who(p.By), p.Station, p.Key, p.Text)
			}
		})
	})
}
