package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/page"
)

// layOut makes the pages that a command's arguments name.
type layOut func(s *app.Station, args []string) (*page.Pages, error)

func (c *call) printCommand() *cobra.Command {
	var printer string
	var viewer bool
	printing := func(use, about string, args cobra.PositionalArgs, lay layOut) *cobra.Command {
		what, _, _ := strings.Cut(use, " ")
		return c.stored(use, about, args, func(ctx context.Context, s *app.Station, args []string) error {
			pages, err := lay(s, args)
			if err != nil {
				return err
			}
			for _, warning := range pages.Warnings() {
				c.say("warning: %s", warning)
			}
			if viewer {
				return app.View(pages)
			}
			said, err := s.Print(ctx, printer, what+" "+args[0], pages)
			if err == nil {
				c.say("%s", said)
			}
			return err
		})
	}
	var which revisionChoice
	one := cobra.ExactArgs(1)
	command := group("print", "Put pages on paper, through a printer route or the system's viewer",
		which.flags(printing("record ID", "A record as it stands, or one of its revisions", one, func(s *app.Station, args []string) (*page.Pages, error) {
			r, err := s.Lookup(args[0])
			if err != nil {
				return nil, err
			}
			return c.recordPages(s, r, which, s.Paper())
		})),
		printing("blank FORM", "A blank form", one, func(s *app.Station, args []string) (*page.Pages, error) { return s.BlankPages(args[0], s.Paper()) }),
		printing("job JOB", "A job's pages, to send them by hand", one, func(s *app.Station, args []string) (*page.Pages, error) {
			j, err := s.FindJob(args[0])
			if err != nil {
				return nil, err
			}
			return s.JobPages(j)
		}),
		printing("incident ID [log|LIST]", "The incident file, its log or one of its lists", cobra.RangeArgs(1, 2), incidentPages),
	)
	command.PersistentFlags().StringVar(&printer, "route", "", "the printer route's `name` (default: the first)")
	command.PersistentFlags().BoolVar(&viewer, "viewer", false, "open the pages in the system's PDF viewer")
	command.MarkFlagsMutuallyExclusive("route", "viewer")
	return command
}

func incidentPages(s *app.Station, args []string) (*page.Pages, error) {
	id, err := s.FindIncident(args[0])
	if err != nil {
		return nil, err
	}
	switch in, err := s.Incident(id); {
	case err != nil:
		return nil, err
	case len(args) == 1:
		return s.IncidentFile(in, s.Paper())
	case args[1] == "log":
		return s.LivePages(in, app.LogForm, "", s.Paper())
	default:
		return s.LivePages(in, app.ListForm, args[1], s.Paper())
	}
}

// revisionChoice says which of a record's pages are wanted.
type revisionChoice struct {
	name      string
	dataSheet bool
}

func (r *revisionChoice) flags(command *cobra.Command) *cobra.Command {
	command.Flags().StringVar(&r.name, "revision", "", "a revision's `name` or number")
	command.Flags().BoolVar(&r.dataSheet, "data-sheet", false, "add the whole signed revision in codes that scan reads back")
	return command
}

func (c *call) recordPages(s *app.Station, r *app.Record, which revisionChoice, paper page.Paper) (_ *page.Pages, err error) {
	var revision *app.Revision
	if which.name != "" {
		if revision, err = r.Revision(which.name); err != nil {
			return nil, err
		}
	} else if latest := r.Latest(); latest != nil && r.Current() == nil {
		c.say("It has changed since revision %s, so this is a draft. For what was issued, add --revision %[1]s.", latest.Name)
	}
	if which.dataSheet {
		return s.PagesWithDataSheet(r, revision, paper)
	}
	return s.Pages(r, revision, paper)
}
