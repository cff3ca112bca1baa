package cli

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

const (
	// largestBundle is what a command will hold in memory.
	largestBundle = 1000 << 20
	progressEvery = time.Second
)

func (c *call) syncCommands() []*cobra.Command {
	return []*cobra.Command{
		c.serveCommand(), c.inviteCommand(), c.joinCommand(), c.syncCommand(), c.statusCommand(), c.teamCommand(),
		group("bundle", "Sync by a carried file", c.bundleWrite(), c.bundleRead()),
	}
}

func (c *call) inviteCommand() *cobra.Command {
	var administrator, cancel bool
	command := c.stored("invite", "Print a one-time code with which a station can join", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		if cancel {
			return s.CancelInvitations()
		}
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
	command.Flags().BoolVar(&cancel, "cancel", false, "make no code, and withdraw those not yet used")
	command.MarkFlagsMutuallyExclusive("administrator", "cancel")
	return command
}

func (c *call) joinCommand() *cobra.Command {
	var discover bool
	command := c.stored("join HOST:PORT CODE", "Join the team of the station that made the code", cobra.MinimumNArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
		address := ""
		if !discover {
			if address, args = args[0], args[1:]; address == "" || len(args) == 0 {
				return usagef("give HOST:PORT and the code, or --discover and the code")
			}
		}
		stop := c.showProgress(s)
		err := s.Join(ctx, address, strings.Join(args, " "))
		if stop(); err != nil {
			return err
		}
		present := 0
		for _, m := range s.Team() {
			if !m.Removed {
				present++
			}
		}
		c.say("Joined. The team has %s.", app.Count(present, "station"))
		c.warnClocks(s)
		return nil
	})
	command.Flags().BoolVar(&discover, "discover", false, "find the station on the local network, in place of HOST:PORT")
	return command
}

// showProgress reports on a long transfer until stop is called.
func (c *call) showProgress(s *app.Station) (stop func()) {
	done := make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(progressEvery):
				if p := s.Status().Sync.Progress; p.Total > 0 {
					c.say("%d of %d", p.Done, p.Total)
				}
			}
		}
	})
	return func() { close(done); showing.Wait() }
}

func (c *call) warnClocks(s *app.Station) {
	for _, warning := range s.Status().Sync.Warnings {
		c.say("warning: %s", warning)
	}
}

func (c *call) syncCommand() *cobra.Command {
	var discover bool
	command := c.stored("sync [HOST:PORT]", "Do one exchange, both ways", cobra.MaximumNArgs(1), func(ctx context.Context, s *app.Station, args []string) (err error) {
		if discover && len(args) > 0 {
			return usagef("give HOST:PORT or --discover, not both")
		}
		var result app.Exchanged
		stop := c.showProgress(s)
		if discover {
			result, err = s.SyncNearby(ctx)
		} else {
			result, err = s.Sync(ctx, strings.Join(args, ""))
		}
		stop()
		if c.warnClocks(s); err != nil {
			return err
		}
		for _, a := range s.Addresses() {
			if result.Unreached > 0 && a.Problem != "" {
				c.say("warning: %s", a.Problem)
			}
		}
		return report(c, struct {
			Sent      int `json:"sent"`
			Received  int `json:"received"`
			Refused   int `json:"refused"`
			Unreached int `json:"unreached"`
		}(result), func(line lineFunc) {
			line("%d sent, %d received, %d refused", result.Sent, result.Received, result.Refused)
		})
	})
	command.Flags().BoolVar(&discover, "discover", false, "also with the team's stations on the local network")
	return command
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

func (c *call) bundleWrite() *cobra.Command {
	var only string
	command := c.stored("write FILE", "Write a bundle that only the team's stations can read", cobra.ExactArgs(1), func(ctx context.Context, s *app.Station, args []string) (err error) {
		var reader app.Member
		if only != "" {
			if reader, err = s.FindStation(only); err != nil {
				return err
			}
		}
		var file bytes.Buffer
		stop := c.showProgress(s)
		count, err := s.WriteBundle(ctx, &file, reader.ID)
		if stop(); err == nil {
			err = c.write(args[0], file.Bytes())
		}
		if err == nil {
			c.say("Wrote %s.", app.Count(count, "change"))
		}
		return err
	})
	command.Flags().StringVar(&only, "for", "", "leave out what this `station` is known to hold")
	return command
}

func (c *call) bundleRead() *cobra.Command {
	return c.stored("read FILE", "Take in a bundle; reading one twice does no harm", cobra.ExactArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
		file, err := c.read(args[0], largestBundle)
		if err != nil {
			return err
		}
		stop := c.showProgress(s)
		read, err := s.ReadBundle(ctx, bytes.NewReader(file))
		if stop(); err != nil && read.Received == 0 && len(read.Missing) == 0 {
			return err
		}
		c.warnClocks(s)
		return errors.Join(err, report(c, read, func(line lineFunc) {
			line("%d received from %s, %d refused", read.Received, read.From, read.Refused)
			section(line, "Not read", read.Missing, func(text string) { line("  %s", text) })
		}))
	})
}
