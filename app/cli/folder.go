package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"watchbook/app"
)

// folderWait is how long a command waits for another to finish with the folder.
const folderWait = 60 * time.Second

// open opens the data folder. If another process holds it and relay is set, that one runs the command.
func (c *call) open(ctx context.Context, options app.Options, relay bool) (s *app.Station, err error) {
	err = c.unlocked(ctx, relay, func(passphrase string) (err error) {
		options.Passphrase = passphrase
		s, err = app.Open(c.dir, options)
		return err
	})
	if err == nil {
		for _, warning := range s.Status().Warnings {
			c.say("warning: %s", warning)
		}
	}
	return s, err
}

// unlocked is withFolder for a use that may need the station's passphrase, which is asked for only then.
func (c *call) unlocked(ctx context.Context, relay bool, use func(passphrase string) error) error {
	err := c.withFolder(ctx, relay, func() error { return use(c.keyboard().known[stationSecret.variable]) })
	if errors.Is(err, app.ErrLocked) {
		passphrase, askErr := c.passphrase(stationSecret)
		if askErr != nil {
			return fmt.Errorf("%w: %w. To take a new report without it, use the command report", app.ErrLocked, askErr)
		}
		err = c.withFolder(ctx, relay, func() error { return use(passphrase) })
	}
	if errors.As(err, new(*app.DamagedError)) {
		return fmt.Errorf("%w. Nothing was deleted. Run the command repair, which keeps it aside and starts again with all that can be read", err)
	}
	return err
}

func (c *call) withFolder(ctx context.Context, relay bool, use func() error) (err error) {
	if c.dir == "" {
		if c.dir, err = app.DefaultDir(); err != nil {
			return err
		}
	}
	for giveUp := time.After(folderWait); ; {
		if err = use(); !errors.Is(err, app.ErrInUse) {
			return err
		}
		if holder, dialErr := dialHolder(c.dir); dialErr == nil {
			defer holder.Close()
			if !relay {
				return err
			}
			defer context.AfterFunc(ctx, func() { _ = holder.Close() })()
			return c.relay(holder)
		}
		select {
		case <-ctx.Done():
			return err
		case <-giveUp:
			return err
		case <-time.After(20 * time.Millisecond):
		}
	}
}
