package cli

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

func (c *call) serveCommand() *cobra.Command {
	var address string
	command := plain("serve --listen HOST:PORT", "Run as a hub until stopped", cobra.NoArgs, func(ctx context.Context, _ []string) (err error) {
		log := slog.New(slog.NewTextHandler(c.stderr(), nil))
		if c.asJSON {
			log = slog.New(slog.NewJSONHandler(c.stderr(), nil))
		}
		s, err := c.open(ctx, app.Options{Log: log}, false)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, s.Close()) }()
		at, err := s.Serve(address)
		if err != nil {
			return err
		}
		stop, err := Share(s, c.dir, nil)
		if err != nil {
			return err
		}
		defer stop()
		log.Info("serving", "address", at.String(), "version", app.Version)
		<-ctx.Done()
		log.Info("stopping")
		return nil
	})
	command.Flags().StringVar(&address, "listen", "", "the `address` at which stations reach it")
	return required(command, "listen")
}

func (c *call) inviteCommand() *cobra.Command {
	var administrator bool
	command := c.stored("invite", "Print a one-time code with which a station can join", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		invitation, err := s.Invite(administrator)
		if err != nil {
			return err
		}
		where := "once this station serves or its window is open"
		if len(invitation.Addresses) > 0 {
			where = "at " + strings.Join(invitation.Addresses, " or ")
		}
		c.say("One station can join with this code %s, until %s.", where, value.Local(invitation.Expires.In(s.Now().Location())))
		return c.println(invitation.Code)
	})
	command.Flags().BoolVar(&administrator, "administrator", false, "let the station that joins invite and remove others")
	return command
}

func (c *call) joinCommand() *cobra.Command {
	return c.stored("join HOST:PORT CODE", "Join the team of the station that made the code", cobra.MinimumNArgs(2), func(ctx context.Context, s *app.Station, args []string) error {
		if err := s.Join(ctx, args[0], strings.Join(args[1:], " ")); err != nil {
			return err
		}
		c.say("Joined. The team has %s.", app.Count(len(s.Team()), "station"))
		c.warnClocks(s)
		return nil
	})
}

func (c *call) warnClocks(s *app.Station) {
	for _, warning := range s.Status().Sync.Warnings {
		c.say("warning: %s", warning)
	}
}

func (c *call) syncCommand() *cobra.Command {
	return c.stored("sync [HOST:PORT]", "Do one exchange, both ways", cobra.MaximumNArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
		result, err := s.Sync(ctx, strings.Join(args, ""))
		c.warnClocks(s)
		if err != nil {
			return err
		}
		return c.reportExchange(result)
	})
}

func (c *call) reportExchange(result app.Exchanged) error {
	return report(c, struct {
		Sent     int `json:"sent"`
		Received int `json:"received"`
		Refused  int `json:"refused"`
	}{result.Sent, result.Received, result.Refused}, func(line lineFunc) {
		line("%d sent, %d received, %d refused", result.Sent, result.Received, result.Refused)
	})
}

func (c *call) statusCommand() *cobra.Command {
	return c.stored("status", "Show who is on duty, and how this station stands with its team", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		status := s.Status()
		state := status.Sync
		return report(c, struct {
			OnDuty     app.Person `json:"on_duty"`
			Paired     bool       `json:"paired"`
			Linked     int        `json:"linked"`
			Waiting    int        `json:"waiting"`
			LastSynced time.Time  `json:"last_synced,omitzero"`
			Listening  string     `json:"listening,omitempty"`
			Problem    string     `json:"problem,omitempty"`
			Warnings   []string   `json:"warnings"`
		}{status.Person, state.Paired, state.Linked, state.Waiting, state.LastSynced, state.Listening, state.Problem, list(state.Warnings)}, func(line lineFunc) {
			line("On duty: %s\n%s", who(status.Person.Name), status.SyncState(s.Now()))
			for _, text := range append([]string{state.Problem}, state.Warnings...) {
				if text != "" {
					line("%s", text)
				}
			}
		})
	})
}

func (c *call) syncCommands() []*cobra.Command {
	return []*cobra.Command{c.serveCommand(), c.inviteCommand(), c.joinCommand(), c.syncCommand(), c.statusCommand()}
}
