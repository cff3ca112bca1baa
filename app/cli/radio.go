package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/radio"
	"watchbook/forms/value"
)

func (c *call) boardCommand() *cobra.Command {
	return group("board", "Work an incident's site board; for no emergency, open a daily-check",
		c.boardShow(), c.boardSet(), c.boardRest(),
		c.onIncident("comspot ID SITE", "Start the COMSPOT that a site is owed, filled in, and print its id", cobra.ExactArgs(2), func(s *app.Station, in *app.Incident, args []string) error {
			id, err := s.Comspot(in.ID, args[0])
			if err != nil {
				return err
			}
			return c.println(id.String())
		}),
	)
}

func (c *call) boardShow() *cobra.Command {
	var problems bool
	var search string
	command := c.onIncident("show ID", "Show every site, the counts, and the COMSPOTs owed", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		if in.Board == nil {
			return fmt.Errorf("the procedure %s has no site board", in.Procedure)
		}
		sites := in.Board.Matching(search, problems)
		return report(c, struct {
			Sites  []radio.Site  `json:"sites"`
			Offers []radio.Offer `json:"comspots_owed"`
		}{list(sites), list(in.Offers)}, func(line lineFunc) {
			for _, site := range sites {
				line("Zone %s\t%s\t%s\t%s\t%s", site.Zone, site.Name, site.State, app.Credit(site, s.Now()), site.Comments)
			}
			line("\n%s", in.Board.Summary())
			section(line, "COMSPOTs owed", in.Offers, func(o radio.Offer) { line("  %s\t%s", o.Site.Name, o.Type) })
		})
	})
	command.Flags().BoolVar(&problems, "problems", false, "only the sites that are YELLOW, RED or unknown")
	command.Flags().StringVar(&search, "search", "", "only the sites whose name has this `text`")
	return command
}

func (c *call) boardSet() *cobra.Command {
	command := c.onIncident("set ID SITE STATUS [COLUMN=VALUE...]", "Set a site's status, and any other column of its sheet", cobra.MinimumNArgs(3), func(s *app.Station, in *app.Incident, args []string) error {
		columns := map[string]string{}
		for _, arg := range args[2:] {
			column, text, found := strings.Cut(arg, "=")
			if !found {
				return usagef("%q is not COLUMN=VALUE", arg)
			}
			columns[column] = text
		}
		if err := s.ReportSite(in.ID, args[0], args[1], columns); err != nil || len(columns) == 0 {
			return err
		}
		sheet, row, err := s.SiteSheet(in.ID, args[0])
		if err != nil {
			return err
		}
		r, err := s.Record(sheet)
		if err == nil {
			c.warnUnreadable(slices.DeleteFunc(r.Form.Unreadable(r.Answers), func(gap forms.Gap) bool {
				_, at, _ := gap.Key.Split()
				return at != row
			}))
		}
		return err
	})
	command.Long = command.Short + `.

The statuses are wide-area, site-trunking, down and unknown; "" takes a site back to not checked.
The columns are channels, channels_down, channels_unknown, comments, checked_by and checked_at.`
	return command
}

func (c *call) boardRest() *cobra.Command {
	var v app.Vouch
	command := c.onIncident("rest ID --by NAME --source TEXT", "Mark the sites that nobody has checked as wide area", cobra.ExactArgs(1), func(s *app.Station, in *app.Incident, _ []string) error {
		marked, err := s.MarkRest(in.ID, v)
		if err == nil {
			c.say("Marked %s as wide area.", app.Count(marked, "site"))
		}
		return err
	})
	command.Flags().StringVar(&v.By, "by", "", "who vouches for it (`name`)")
	command.Flags().StringVar(&v.Source, "source", "", "what that rests on, such as the network monitor")
	command.Flags().StringVar(&v.Zone, "zone", "", "only this zone")
	return required(command, "by", "source")
}

func (c *call) scheduleCommand() *cobra.Command {
	return c.stored("schedule PROCEDURE", "List a scheduled exercise's dates: held, missed and to come", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		occasions, err := s.Occasions(args[0])
		if err != nil {
			return err
		}
		return report(c, occasions, func(line lineFunc) {
			for _, o := range occasions {
				line("%s %s\t%s\t%s", o.At.Format("Mon"), value.Local(o.At), o.State, map[bool]string{true: "not on the schedule"}[o.Extra])
			}
		})
	})
}
