package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
)

func (c *call) sendingCommands() []*cobra.Command {
	return []*cobra.Command{c.sendCommand(), c.outboxCommand(), c.routesCommand(), c.printCommand(), c.scanCommand()}
}

// sendChoices are what a person changes in a plan.
type sendChoices struct {
	only, also, skip                []string
	station, route                  string
	approval, mediaApproval, waiver string
	by, position                    string
	maxAge                          time.Duration
	byHand, exercise, dataSheet     bool
}

func (o sendChoices) apply(p *app.Plan) error {
	p.By, p.Position, p.MaxAge, p.ExerciseConfirmed, p.DataSheet = o.by, o.position, o.maxAge, o.exercise, o.dataSheet
	for _, to := range p.Recipients {
		to.Ticked = to.Ticked && len(o.only) == 0
	}
	for _, name := range slices.Concat(o.only, o.also) {
		if _, err := p.Add(name); err != nil {
			return err
		}
	}
	for _, name := range o.skip {
		to, err := p.Find(name)
		if err != nil {
			return err
		}
		to.Ticked = false
	}
	if o.byHand {
		o.route = app.ByHand
	}
	for _, to := range p.Recipients {
		to.Approval, to.Waiver = map[string]string{app.ReleaseOutside: o.approval, app.ReleaseMedia: o.mediaApproval}[to.Release], o.waiver
		if !to.Ticked || to.Printer || o.station+o.route == "" {
			continue
		}
		// Of several addresses, the one already chosen comes first.
		chosen := slices.DeleteFunc(slices.Clone(to.Ways), func(w app.Way) bool { return w.Address != to.Way.Address })
		var err error
		if to.Way, err = app.ChooseWay(to.Ways, o.station, o.route); err != nil {
			to.Note = fmt.Sprintf("It cannot go as asked: %v.", err) // Send leaves it out
		} else if same, err := app.ChooseWay(chosen, o.station, o.route); err == nil {
			to.Way = same
		}
	}
	return nil
}

func (c *call) sendCommand() *cobra.Command {
	var (
		o               sendChoices
		plan, queueOnly bool
		preview         = output{fax: "fine"}
	)
	command := c.stored("send ID", "Queue an issued record for its recipients, try once, and print the jobs' ids", cobra.ExactArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
		if err := preview.check(); err != nil {
			return err
		}
		r, err := s.Lookup(args[0])
		if err != nil {
			return err
		}
		p, err := s.PlanSend(r.ID)
		if err != nil {
			return err
		}
		if err := o.apply(p); err != nil {
			return fmt.Errorf("nothing was queued: %w", err)
		}
		for _, warning := range p.Warnings {
			c.say("warning: %s", warning)
		}
		switch first := slices.IndexFunc(p.Recipients, func(to *app.Recipient) bool { return to.Ticked }); {
		case preview.file != "":
			var to *app.Recipient
			if first >= 0 {
				to = p.Recipients[first]
			}
			pages, err := s.PlanPages(p, to)
			return c.writePages(&preview, pages, err)
		case plan:
			return c.reportPlan(p)
		}
		return c.send(ctx, s, p, len(o.only) == 0, !queueOnly)
	})
	command.Long = command.Short + `.

A recipient is a post, "bureau", a printer route, a fax number or a mail address.
Exit 0 means that every job is on the disk and none has failed, not that any arrived.
Jobs that wait go while the window or a hub is running, or at "outbox run".`
	flags := command.Flags()
	flags.BoolVar(&plan, "plan", false, "only show who would get it, and how")
	flags.StringVar(&preview.file, "preview", "", "only write the first recipient's pages to this `file`")
	flags.BoolVar(&queueOnly, "queue", false, "queue the jobs without trying them")
	flags.StringArrayVar(&o.only, "to", nil, "send to this `recipient` in place of the record's list; may be repeated")
	flags.StringArrayVar(&o.also, "also", nil, "send to this `recipient` too; may be repeated")
	flags.StringArrayVar(&o.skip, "skip", nil, "leave this `recipient` out; may be repeated")
	flags.StringVar(&o.route, "route", "", "send by the route with this `name`")
	flags.StringVar(&o.station, "station", "", "have the station with this `name` send it")
	flags.BoolVar(&o.byHand, "by-hand", false, "a person prints and faxes it, and then confirms each job")
	flags.BoolVar(&o.exercise, "confirm-exercise", false, "let an exercise reach real recipients")
	flags.StringVar(&o.approval, "approval", "", "who approved sending it to outside organisations, and where that is written (`text`)")
	flags.StringVar(&o.mediaApproval, "media-approval", "", "the same for the media (`text`)")
	flags.StringVar(&o.waiver, "without-approval", "", "the `reason` for going without an approval")
	flags.BoolVar(&o.dataSheet, "data-sheet", false, "add the whole signed revision in codes that scan reads back")
	flags.StringVar(&o.position, "position", "", "the sending `position` on the bureau's cover (default: the station's usual one)")
	flags.DurationVar(&o.maxAge, "max-age", app.DefaultMaxAge, "how long a job may wait before it is held for a person")
	flags.StringVar(&o.by, "by", "", "who sends it (`name`; default: the person on duty)")
	command.MarkFlagsMutuallyExclusive("by-hand", "route")
	command.MarkFlagsMutuallyExclusive("by-hand", "station")
	return command
}

func (c *call) reportPlan(p *app.Plan) error {
	return report(c, p, func(line lineFunc) {
		line("%s", p.Title)
		for _, to := range p.Recipients {
			line("[%s] %s\t%s\t%s", map[bool]string{true: "x", false: " "}[to.Ticked], to.Name, to.Way, strings.TrimSpace(to.Note+" "+to.Needs))
		}
	})
}

func (c *call) send(ctx context.Context, s *app.Station, p *app.Plan, wholeList, try bool) error {
	for _, to := range p.Recipients {
		if !to.Ticked && to.Note != "" && wholeList {
			c.say("%s gets no job of its own: %s", to.Name, to.Note)
		}
	}
	sent, err := s.Send(p)
	if errors.Is(err, app.ErrExercise) {
		return fmt.Errorf("%w. See who with --plan, and then add --confirm-exercise", err)
	} else if err != nil {
		return err
	}
	// The jobs are on the disk, so their ids are printed whatever follows.
	if try {
		err = s.TryJobs(ctx)
	}
	troubles := len(sent.Left)
	for i, queued := range sent.Jobs {
		if j, err := s.FindJob(queued.ID); err == nil {
			sent.Jobs[i] = j
		}
		if c.sayJob(sent.Jobs[i]); sent.Jobs[i].Alarm {
			troubles++
		}
	}
	for _, left := range sent.Left {
		c.say("NOT QUEUED for %s. %s", left.Name, left.Why)
	}
	if troubles > 0 {
		err = errors.Join(err, fmt.Errorf("%d of %s did not go as asked", troubles, app.Count(len(sent.Jobs)+len(sent.Left), "recipient")))
	}
	return errors.Join(err, report(c, sent, func(line lineFunc) {
		for _, j := range sent.Jobs {
			line("%s", j.ID)
		}
	}))
}
