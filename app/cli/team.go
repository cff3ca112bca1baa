package cli

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

func (c *call) teamCommand() *cobra.Command {
	return group("team", "The team's stations, and where this one dials",
		c.teamList(), c.teamNearby(), c.teamAside(),
		c.stored("name NAME", "Name this station", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
			return s.RenameStation(s.Self().ID, args[0])
		}),
		c.onStation("rename STATION NAME", "Name another station", 2, func(s *app.Station, m app.Member, args []string) error {
			return s.RenameStation(m.ID, args[0])
		}),
		c.onStation("appoint STATION", "Make a station an administrator; only its removal undoes that", 1, func(s *app.Station, m app.Member, _ []string) error {
			return s.AppointAdministrator(m.ID)
		}),
		c.onStation("remove STATION", "Put a station out of the team for good; its work that is not here yet is set aside", 1, func(s *app.Station, m app.Member, _ []string) error {
			err := s.RemoveStation(m.ID)
			if err == nil {
				c.say("%s is removed. Each station refuses it from when it learns of this, so sync with them all.", m.Name)
			}
			return err
		}),
		c.stored("reinstate ID", "Let work that was set aside stand", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
			return s.Reinstate(args[0])
		}),
		group("address", "The hubs and other stations that this one dials", c.addressList(),
			c.stored("add HOST:PORT", "Dial an address too; a cluster's second hub is held in reserve", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
				return s.AddAddress(args[0])
			}),
			c.stored("remove HOST:PORT", "Stop dialling an address; the station there stays in the team", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
				return s.RemoveAddress(args[0])
			}),
		),
	)
}

// onStation makes a command whose first argument is a station's id or name.
func (c *call) onStation(use, about string, args int, run func(*app.Station, app.Member, []string) error) *cobra.Command {
	return c.stored(use, about, cobra.ExactArgs(args), func(_ context.Context, s *app.Station, args []string) error {
		member, err := s.FindStation(args[0])
		if err != nil {
			return err
		}
		return run(s, member, args[1:])
	})
}

type memberJSON struct {
	ID            string    `json:"id"`
	Short         string    `json:"short"`
	Name          string    `json:"name"`
	Self          bool      `json:"self"`
	Administrator bool      `json:"administrator"`
	Removed       bool      `json:"removed"`
	Linked        bool      `json:"linked"`
	LastHeard     time.Time `json:"last_heard,omitzero"`
	Lacks         int       `json:"lacks"`
	ClockAhead    int64     `json:"clock_ahead_seconds"`
	Address       string    `json:"address,omitempty"`
}

func (c *call) teamList() *cobra.Command {
	return c.stored("list", "List the stations, with when each was last heard from and what it lacks", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		team, shown := s.Team(), []memberJSON{}
		for _, m := range team {
			shown = append(shown, memberJSON{m.ID.String(), m.ID.Short(), m.Name, m.Self, m.Administrator, m.Removed, m.Linked, m.LastHeard, m.Lacks, int64(m.ClockOffset / time.Second), m.Address})
		}
		return report(c, shown, func(line lineFunc) {
			for _, m := range team {
				line("%s\t%s\t%s\t%s", m.ID.Short(), m.Name, map[bool]string{true: "administrator"}[m.Administrator], app.MemberState(m, s.Now()))
			}
		})
	})
}

func (c *call) teamNearby() *cobra.Command {
	return c.stored("nearby", "Look for stations on the local network", cobra.NoArgs, func(ctx context.Context, s *app.Station, _ []string) error {
		found, err := s.Nearby(ctx)
		if err != nil {
			return err
		}
		type neighbourJSON struct {
			Address  string `json:"address"`
			Inviting bool   `json:"inviting"`
			Name     string `json:"name,omitempty"`
			Member   bool   `json:"member"`
		}
		shown := []neighbourJSON{}
		for _, n := range found {
			shown = append(shown, neighbourJSON(n))
		}
		return report(c, shown, func(line lineFunc) {
			for _, n := range found {
				line("%s\t%s\t%s", n.Address, map[bool]string{true: "in this team", false: "not in this team"}[n.Member], map[bool]string{true: "inviting: " + n.Name}[n.Inviting])
			}
		})
	})
}

func (c *call) teamAside() *cobra.Command {
	return c.stored("aside", "Show the work of removed stations that is set aside for review", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		all, err := s.SetAside()
		if err != nil {
			return err
		}
		return report(c, all, func(line lineFunc) {
			for _, work := range all {
				line("%s  from %s, in %s", work.ID, work.Station, work.Where)
				for _, l := range work.Lines {
					line("  %s\t%s\t%s", value.Local(l.At), who(l.By), strings.ReplaceAll(l.Text, "\n", " "))
				}
			}
		})
	})
}

func (c *call) addressList() *cobra.Command {
	return c.stored("list", "List the addresses", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		type addressJSON struct {
			Address string `json:"address"`
			Linked  bool   `json:"linked"`
			Problem string `json:"problem,omitempty"`
		}
		addresses, shown := s.Addresses(), []addressJSON{}
		for _, a := range addresses {
			shown = append(shown, addressJSON{a.Address, a.Linked, a.Problem})
		}
		return report(c, shown, func(line lineFunc) {
			for _, a := range addresses {
				line("%s\t%s", a.Address, app.AddressState(a))
			}
		})
	})
}
