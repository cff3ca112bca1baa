package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
)

func (c *call) routesCommand() *cobra.Command {
	return group("routes", "This station's ways to print, fax and mail",
		c.routesKinds(), c.routesList(), c.routesSet(), c.routesBureau(),
		c.stored("test NAME", "Go as far as possible without sending anything", cobra.ExactArgs(1), func(ctx context.Context, s *app.Station, args []string) error {
			r, err := s.Route(args[0])
			if err != nil {
				return err
			}
			found, err := s.TestRoute(ctx, r)
			if err != nil {
				return err
			}
			return report(c, map[string]string{"found": found}, func(line lineFunc) { line("%s", found) })
		}),
		c.stored("remove NAME", "Remove a route; the jobs that wait for it fail", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
			return s.RemoveRoute(args[0])
		}),
	)
}

func (c *call) routesKinds() *cobra.Command {
	return plain("kinds", "List the kinds of route, with their settings", cobra.NoArgs, func(context.Context, []string) error {
		return report(c, app.RouteKinds(), func(line lineFunc) {
			for _, kind := range app.RouteKinds() {
				line("%s: %s. %s", kind.ID, kind.Title, kind.About)
				for _, field := range kind.Fields {
					var choices []string
					for _, choice := range field.Choices {
						choices = append(choices, choice.ID)
					}
					line("  %s\t%s\t%s", field.ID, field.Label, field.Hint+strings.Join(choices, " | "))
				}
			}
		})
	})
}

func (c *call) routesList() *cobra.Command {
	return c.stored("list", "List the routes, without their passwords", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		routes, err := s.Routes()
		if err != nil {
			return err
		}
		return report(c, list(routes), func(line lineFunc) {
			for _, r := range routes {
				var settings []string
				for _, id := range slices.Sorted(maps.Keys(r.Values)) {
					if text := r.Values[id]; strings.Contains(text, "\n") {
						settings = append(settings, id+" is set")
					} else {
						settings = append(settings, id+"="+text)
					}
				}
				if r.HasPassword {
					settings = append(settings, "password is set")
				}
				line("%s\t%s\t%s", r.Name, r.Kind, strings.Join(settings, ", "))
			}
		})
	})
}

// readSetting reads a password or a certificate as an editor or a shell saves it.
func (c *call) readSetting(path string) (string, error) {
	const limit = 256 << 10
	data, err := c.read(path, limit)
	if err != nil {
		return "", err
	}
	text, err := forms.DecodeText(data)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	if strings.TrimSpace(text) == "" {
		return "", fmt.Errorf("%s is empty", path)
	}
	return strings.Trim(text, "\r\n"), nil
}

func (c *call) routesSet() *cobra.Command {
	var kind, passwordFile, caFile string
	command := c.stored("set NAME [--kind KIND] [SETTING=VALUE...]", "Add a route, or change some of its settings", cobra.MinimumNArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		r, err := s.Route(args[0])
		if err != nil && kind == "" {
			return errors.Join(err, errors.New(`to add it, give --kind: see "routes kinds"`))
		} else if err != nil || kind != "" && !strings.EqualFold(kind, r.Kind) {
			r = app.Route{Name: args[0], Kind: kind, Values: map[string]string{}}
		}
		for i, arg := range args[1:] {
			id, text, ok := strings.Cut(arg, "=")
			switch id = strings.ToLower(id); {
			case !ok: // it may be a password, so it is not repeated
				return usagef("setting %d is not SETTING=VALUE", i+1)
			case id == "password" && text != "":
				return usagef("other users can see a command line: give the password with --password-file")
			case id == "password":
				r.HasPassword = false
			}
			r.Values[id] = text
		}
		for id, path := range map[string]string{"password": passwordFile, "ca": caFile} {
			if path == "" {
				continue
			}
			if r.Values[id], err = c.readSetting(path); err != nil {
				return err
			}
		}
		return s.SetRoute(r)
	})
	command.Flags().StringVar(&kind, "kind", "", "the `kind` of a new route: see \"routes kinds\"")
	command.Flags().StringVar(&passwordFile, "password-file", "", "read the password from this `file`, or - for standard input")
	command.Flags().StringVar(&caFile, "ca-file", "", "trust the certificate in this PEM `file`")
	return command
}

func (c *call) routesBureau() *cobra.Command {
	var file string
	var forget bool
	command := c.stored("bureau [POSITION --password-file FILE]", "Show or set this station's passwords for the fax bureau", cobra.MaximumNArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		switch {
		case (len(args) == 1) != (file != "" || forget):
			return usagef("give a position with --password-file or --forget")
		case forget:
			return s.SetBureauPassword(args[0], "")
		case file != "":
			password, err := c.readSetting(file)
			if err != nil {
				return err
			}
			return s.SetBureauPassword(args[0], password)
		}
		positions, err := s.BureauPositions()
		if err != nil {
			return err
		}
		return report(c, list(positions), func(line lineFunc) {
			for _, p := range positions {
				line("%s\t%s\t%s", p.Label, map[bool]string{true: "password is set", false: "no password"}[p.HasPassword], map[bool]string{true: "usual"}[p.Usual])
			}
		})
	})
	command.Flags().StringVar(&file, "password-file", "", "read the password from this `file`, or - for standard input")
	command.Flags().BoolVar(&forget, "forget", false, "forget the position's password")
	command.MarkFlagsMutuallyExclusive("password-file", "forget")
	return command
}
