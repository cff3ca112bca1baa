package cli

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"watchbook/app"
)

// natsVariable keeps a password out of the list of processes.
const natsVariable = "WATCHBOOK_NATS"

// hub is how serve was asked to run.
type hub struct {
	address  string
	discover bool
	backbone app.Backbone
}

func (c *call) serveCommand() *cobra.Command {
	var h hub
	command := plain("serve --listen HOST:PORT [--nats URL]", "Run as a hub until stopped", cobra.NoArgs, func(ctx context.Context, _ []string) error {
		if h.backbone.URL = cmp.Or(h.backbone.URL, os.Getenv(natsVariable)); h.backbone.URL == "" && h.backbone != (app.Backbone{}) {
			return usagef("the --nats-... flags need --nats URL, or %s", natsVariable)
		}
		return c.serve(ctx, h)
	})
	command.Long = command.Short + `.

Stations dial it on one port, which also answers GET /healthz with 200 while the
hub can keep what it is sent, and otherwise with 503. The log goes to standard
error, as JSON with --json. SIGINT or SIGTERM stops it cleanly. Other commands,
such as invite, work on its data folder while it runs.`
	flags := command.Flags()
	flags.StringVar(&h.address, "listen", "", "the `address` at which stations reach it, such as "+app.DefaultListen)
	flags.BoolVar(&h.discover, "discover", false, "announce it on the local network, and link to the team's stations there")
	flags.StringVar(&h.backbone.URL, "nats", "", "the NATS servers of a hub cluster, with commas between (`URL`; default: "+natsVariable+")")
	flags.StringVar(&h.backbone.Credentials, "nats-credentials", "", "a NATS credentials `file`")
	flags.StringVar(&h.backbone.CA, "nats-ca", "", "the PEM `file` of the authority that signed the servers' certificates")
	flags.StringVar(&h.backbone.Certificate, "nats-certificate", "", "the PEM `file` of this hub's certificate")
	flags.StringVar(&h.backbone.Key, "nats-key", "", "the PEM `file` of this hub's key")
	flags.IntVar(&h.backbone.Replicas, "nats-replicas", 0, "the `number` of copies, if the stream has to be made (default: 3 in a NATS cluster, else 1)")
	return required(command, "listen")
}

func (c *call) serve(ctx context.Context, h hub) (err error) {
	log := slog.New(slog.NewTextHandler(c.stderr(), nil))
	if c.asJSON {
		log = slog.New(slog.NewJSONHandler(c.stderr(), nil))
	}
	s, err := c.open(ctx, app.Options{Log: log}, false)
	if err != nil {
		return err
	}
	defer func() {
		if err = errors.Join(err, s.Close()); err == nil {
			log.Info("stopped")
		}
	}()
	if h.discover {
		s.Discover()
	}
	if h.backbone.URL != "" {
		if err := s.UseBackbone(h.backbone); err != nil {
			return err
		}
	}
	at, err := s.Serve(h.address)
	if err != nil {
		return err
	}
	stop, err := Share(s, c.dir, nil)
	if err != nil {
		return err
	}
	defer stop()
	log.Info("serving", "address", at.String(), "station", s.Self().ID.Short(), "version", app.Version)
	<-ctx.Done()
	log.Info("stopping")
	return nil
}
