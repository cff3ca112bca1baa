package cli

import (
	"context"
	"errors"
	"time"

	"watchbook/app"
)

// folderWait is how long a command waits for another to finish with the folder.
const folderWait = 60 * time.Second

func (c *call) open(ctx context.Context, options app.Options, relay bool) (s *app.Station, err error) {
	if c.dir == "" {
		if c.dir, err = app.DefaultDir(); err != nil {
			return nil, err
		}
	}
	for giveUp := time.After(folderWait); ; {
		if s, err = app.Open(c.dir, options); !errors.Is(err, app.ErrInUse) {
			return s, err
		}
		if holder, dialErr := dialHolder(c.dir); dialErr == nil {
			defer holder.Close()
			if !relay {
				return nil, err
			}
			defer context.AfterFunc(ctx, func() { _ = holder.Close() })()
			return nil, c.relay(holder)
		}
		select {
		case <-ctx.Done():
			return nil, err
		case <-giveUp:
			return nil, err
		case <-time.After(20 * time.Millisecond):
		}
	}
}
