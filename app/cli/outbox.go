package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

func (c *call) outboxCommand() *cobra.Command {
	return group("outbox", "The team's print, fax and mail jobs",
		c.outboxList(), c.outboxShow(), c.outboxRun(), c.outboxPages(),
		c.decision(app.ReleaseJob, "Let a held job go", ""),
		c.decision(app.CancelJob, "Stop a job that has not gone", "why"),
		c.decision(app.ResendJob, "Queue a new job in the place of one, by the next route unless told, and print its id", ""),
		c.decision(app.ConfirmJob, "Record that a job arrived, or was sent by hand", "the fax machine's confirmation, or the bureau's reference"),
		c.decision(app.AcknowledgeJob, "End a job's alarm, and leave its state alone", "how it was dealt with"),
	)
}

func (c *call) onJob(use, about string, run func(context.Context, *app.Station, *app.Job) error) *cobra.Command {
	return c.stored(use, about, cobra.ExactArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
		j, err := s.FindJob(args[0])
		if err != nil {
			return err
		}
		return run(ctx, s, j)
	})
}

func (c *call) sayJob(j *app.Job) {
	c.say("%s", strings.TrimSpace(fmt.Sprintf("%s (%s): %s. %s %s", j.To, j.Way, j.State, j.Reason, j.Advice())))
}

func (c *call) reportJobs(jobs []*app.Job) error {
	return report(c, list(jobs), func(line lineFunc) {
		for _, j := range jobs {
			state := string(j.State)
			if j.Alarm {
				state = "ALARM: " + state
			}
			line("%s\t%s\t%s\t%s\t%s\t%s", j.ID, strings.TrimSpace(exerciseMark(j.Exercise)+" "+j.Title), j.To, j.Way, state, strings.TrimSpace(j.Reason+" "+j.Advice()))
		}
	})
}

func (c *call) outboxList() *cobra.Command {
	var incident string
	var alarms bool
	command := c.stored("list", "List the jobs that wait, that a server has yet to confirm, or that are alarms", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		jobs, err := jobsOf(s, incident)
		if err != nil {
			return err
		}
		return c.reportJobs(slices.DeleteFunc(jobs, func(j *app.Job) bool { return alarms && !j.Alarm }))
	})
	command.Flags().StringVar(&incident, "incident", "", "all the jobs of this incident (`id`), whatever their state")
	command.Flags().BoolVar(&alarms, "alarms", false, "only the alarms")
	return command
}

func jobsOf(s *app.Station, incident string) ([]*app.Job, error) {
	if incident == "" {
		return s.Outbox()
	}
	id, err := s.FindIncident(incident)
	if err != nil {
		return nil, err
	}
	in, err := s.Incident(id)
	if err != nil {
		return nil, err
	}
	return in.Jobs, nil
}

func (c *call) outboxShow() *cobra.Command {
	return c.onJob("show JOB", "Show a job, its history and what can be done about it", func(_ context.Context, _ *app.Station, j *app.Job) error {
		return report(c, j, func(line lineFunc) {
			line("%s", strings.TrimSpace(j.Says()+" "+j.Advice()))
			line("By %s", j.Way)
			section(line, "History", j.History, func(l app.LogLine) { line("  %s\t%s\t%s", value.Local(l.At), who(l.By), l.Text) })
			section(line, "Ways to send it again", j.Ways, func(w app.Way) { line("  %s", w) })
			section(line, "Decisions", j.Acts, func(a app.JobAct) { line("  outbox %s\t%s", a, a.Label()) })
		})
	})
}

func (c *call) outboxRun() *cobra.Command {
	return c.stored("run", "Try this station's waiting jobs now, ask after the others, and list what is left", cobra.NoArgs, func(ctx context.Context, s *app.Station, _ []string) error {
		if err := s.TryJobs(ctx); err != nil {
			return err
		}
		jobs, err := s.Outbox()
		if err != nil {
			return err
		}
		return c.reportJobs(jobs)
	})
}

func (c *call) outboxPages() *cobra.Command {
	out := output{fax: "fine"}
	command := c.onJob("pages JOB -o FILE", "Write a job's pages, to send them by hand", func(_ context.Context, s *app.Station, j *app.Job) error {
		if err := out.check(); err != nil {
			return err
		}
		pages, err := s.JobPages(j)
		return c.writePages(&out, pages, err)
	})
	command.Flags().StringVarP(&out.file, "output", "o", "", "the `file` to write: .pdf, or .tif for a fax image")
	return required(command, "output")
}

func (c *call) decision(act app.JobAct, about, note string) *cobra.Command {
	var station, route string
	d := app.Decision{Act: act}
	command := c.onJob(string(act)+" JOB", about, func(ctx context.Context, s *app.Station, j *app.Job) (err error) {
		if act == app.ResendJob {
			if d.Way, err = app.ChooseWay(j.Ways, station, route); err != nil {
				return err
			}
		}
		if j, err = s.Decide(j, d); errors.Is(err, app.ErrExercise) {
			return fmt.Errorf("%w. To send it by %s, add --confirm-exercise", err, d.Way)
		} else if err != nil {
			return err
		}
		if act == app.ResendJob {
			err = c.println(j.ID)
		}
		if j.State == app.JobWaiting {
			err = errors.Join(err, s.TryJobs(ctx))
			if tried, err := s.FindJob(j.ID); err == nil {
				j = tried
			}
		}
		c.sayJob(j)
		return err
	})
	flags := command.Flags()
	flags.StringVar(&d.By, "by", "", "who decides (`name`; default: the person on duty)")
	if note != "" {
		flags.StringVar(&d.Note, "note", "", note)
	}
	switch act {
	case app.ConfirmJob:
		timeFlag(command, &d.At)
	case app.ResendJob:
		flags.StringVar(&route, "route", "", `the route's name, or "`+app.ByHand+`"`)
		flags.StringVar(&station, "station", "", "the `name` of the station that sends it")
		flags.BoolVar(&d.ExerciseConfirmed, "confirm-exercise", false, "let an exercise reach another real address")
	}
	return command
}
