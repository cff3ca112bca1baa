package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/procedure"
)

func (c *call) incidentCommand() *cobra.Command {
	return group("incident", "Open and run incidents",
		c.incidentOpen(), c.incidentList(), c.incidentShow(), c.incidentLog(), c.incidentSet(), c.incidentPlan(), c.incidentALR(),
		c.incidentDeclare(), c.incidentStamp(), c.incidentCorrect(), c.incidentTick(), c.incidentNote(), c.incidentPrint(), c.incidentClose(), c.incidentAlarms(),
		c.stored("sample", "Open an exercise to learn on: a flight that is about to be overdue", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
			id, err := s.OpenSample()
			if err != nil {
				return err
			}
			return c.println(id.String())
		}),
		c.onIncident("acknowledge ID DEADLINE", "Silence the alarm of a deadline that has fallen due", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
			return s.Acknowledge(in.ID, args[0])
		}),
		c.onIncident("continue ID PROCEDURE", "Go on under another procedure, keeping everything", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
			return s.Continue(in.ID, args[0])
		}),
		c.onIncident("rename ID TITLE", "Give an incident another title", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
			return s.Retitle(in.ID, args[0])
		}),
		c.onIncident("mark ID exercise|real", "Correct whether it is an exercise, until a page is issued", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
			if args[0] != "exercise" && args[0] != "real" {
				return usagef("mark it as exercise or real, not %q", args[0])
			}
			return s.SetExercise(in.ID, args[0] == "exercise")
		}),
		c.onIncident("reopen ID", "Put a closed incident back on the open list", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
			return s.Reopen(in.ID)
		}),
	)
}

// onIncident makes a command whose first argument is an incident's id or reference.
func (c *call) onIncident(use, about string, args cobra.PositionalArgs, run func(*app.Station, *app.Incident, []string) error) *cobra.Command {
	return c.stored(use, about, args, func(_ context.Context, s *app.Station, args []string) error {
		id, err := s.FindIncident(args[0])
		if err != nil {
			return err
		}
		in, err := s.Incident(id)
		if err != nil {
			return err
		}
		return run(s, in, args[1:])
	})
}

func (c *call) incidentOpen() *cobra.Command {
	var opening app.Opening
	command := c.stored("open PROCEDURE", "Open an incident, with no records yet, and print its id", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		opening.Procedure = args[0]
		first, err := s.OpenIncident(opening)
		if err != nil {
			return err
		}
		return c.println(first.Incident().String())
	})
	command.Flags().StringVar(&opening.Title, "title", "", "its title (default: the procedure's)")
	command.Flags().BoolVar(&opening.Exercise, "exercise", false, "mark it and all its pages as an exercise")
	return command
}

func (c *call) incidentSet() *cobra.Command {
	var a assignments
	return a.flags(c.onIncident("set ID [FIELD=VALUE...] [--from VALUES.json]", "Save details, which flow into its forms and start its clocks", cobra.MinimumNArgs(1),
		func(s *app.Station, in *app.Incident, args []string) error { return c.set(s, in.Sheet.ID, a, args) }))
}

func (c *call) incidentPlan() *cobra.Command {
	return c.onIncident("plan ID FILE", "Take in a flight plan or alerting message; - reads standard input", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
		data, err := c.read(args[0], longestDecodeInput)
		if err != nil {
			return err
		}
		return s.PastePlan(in.ID, data)
	})
}

func (c *call) incidentALR() *cobra.Command {
	return c.onIncident("alr ID", "Compose the ALR message in its AFTN envelope", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		text, problems, err := in.ALR(s.Now())
		if err != nil {
			return err
		}
		notes := []string{}
		for _, problem := range problems {
			notes = append(notes, problem.Text)
			c.say("warning: %s", problem.Text)
		}
		return report(c, struct {
			Text     string   `json:"text"`
			Problems []string `json:"problems"`
		}{text, notes}, func(line lineFunc) { line("%s", strings.TrimSuffix(text, "\n")) })
	})
}

func timeFlag(command *cobra.Command, at *string) *cobra.Command {
	command.Flags().StringVar(at, "at", "", "the `time` when it was done, if not now")
	return command
}

func (c *call) incidentDeclare() *cobra.Command {
	var d app.Declaration
	command := c.onIncident("declare ID STAGE", "Declare a stage or a phase", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
		d.Stage = args[0]
		return s.Declare(in.ID, d)
	})
	command.Flags().StringVar(&d.By, "by", "", "who declared it (`name`; default: the person on duty)")
	command.Flags().StringVar(&d.Why, "why", "", "the grounds")
	return timeFlag(command, &d.At)
}

func stampFlags(command *cobra.Command, stamp *app.Stamp) *cobra.Command {
	command.Flags().StringVar(&stamp.TakenBy, "taken-by", "", "who took the call (`name`)")
	command.Flags().StringVar(&stamp.Note, "note", "", "additional information, or why it is not needed")
	command.Long = command.Short + ".\n\nThe outcomes are reached, no-answer, busy, left-message, not-needed and faxed."
	return timeFlag(command, &stamp.At)
}

func (c *call) incidentStamp() *cobra.Command {
	stamp := app.Stamp{Outcome: procedure.Reached}
	command := c.onIncident("stamp ID POST [OUTCOME]", "Record a call (reached, unless said), and print the stamp's id", cobra.RangeArgs(2, 3), func(s *app.Station, in *app.Incident, args []string) error {
		if stamp.Post = args[0]; len(args) == 2 {
			stamp.Outcome = procedure.Outcome(args[1])
		}
		if stamp.List == "" && in.Ended() {
			stamp.List = procedure.StandDownList
		}
		id, err := s.Stamp(in.ID, stamp)
		if err != nil {
			return err
		}
		return c.println(id)
	})
	command.Flags().StringVar(&stamp.List, "list", "", "the list's `id` (default: the post's own, or stand-down once the incident has ended)")
	return stampFlags(command, &stamp)
}

func (c *call) incidentCorrect() *cobra.Command {
	var stamp app.Stamp
	return stampFlags(c.onIncident("correct ID STAMP OUTCOME|withdrawn", "Correct a stamp; what it first said stays in the log", cobra.ExactArgs(3), func(s *app.Station, in *app.Incident, args []string) error {
		if args[1] == "" {
			return usagef("give an outcome, or withdrawn")
		} else if args[1] != "withdrawn" {
			stamp.Outcome = procedure.Outcome(args[1])
		}
		return s.Correct(in.ID, args[0], stamp)
	}), &stamp)
}

func (c *call) incidentTick() *cobra.Command {
	var tick app.Tick
	command := c.onIncident("tick ID STEP", "Record a step of a checklist as done", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
		tick.Step = args[0]
		return s.Tick(in.ID, tick)
	})
	command.Flags().BoolVar(&tick.NotNeeded, "not-needed", false, "it is not needed")
	command.Flags().BoolVar(&tick.Undo, "undo", false, "open it again")
	command.Flags().StringVar(&tick.Note, "note", "", "a note")
	return timeFlag(command, &tick.At)
}

func (c *call) incidentNote() *cobra.Command {
	var at string
	return timeFlag(c.onIncident("note ID TEXT", "Add a line to the log", cobra.MinimumNArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
		return s.Note(in.ID, strings.Join(args, " "), at)
	}), &at)
}

func (c *call) incidentPrint() *cobra.Command {
	var out output
	var logOnly bool
	var listName string
	command := c.onIncident("print ID -o FILE", "Write the incident file: the log, the lists and every issued revision", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		paper := out.paperOr(s.Paper())
		switch {
		case logOnly:
			pages, err := s.LivePages(in, app.LogForm, "", paper)
			return c.writePages(&out, pages, err)
		case listName != "":
			pages, err := s.LivePages(in, app.ListForm, listName, paper)
			return c.writePages(&out, pages, err)
		}
		pages, err := s.IncidentFile(in, paper)
		return c.writePages(&out, pages, err)
	})
	command.Flags().BoolVar(&logOnly, "log", false, "only the log")
	command.Flags().StringVar(&listName, "list", "", "only the list with this `id`, and its cascade")
	command.MarkFlagsMutuallyExclusive("log", "list")
	return out.flags(command)
}

func (c *call) incidentClose() *cobra.Command {
	var anyway bool
	command := c.onIncident("close ID", "Close an incident", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		err := s.CloseIncident(in.ID, anyway)
		if errors.As(err, new(*app.UnfinishedError)) {
			return fmt.Errorf("%w\nFinish these, or close it with --anyway", err)
		}
		return err
	})
	command.Flags().BoolVar(&anyway, "anyway", false, "close it with things undone, which the log then names")
	return command
}
