package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

// maxBackupSize is some millions of records.
const maxBackupSize = 1 << 30

func (c *call) backupCommand() *cobra.Command {
	return group("backup", "Write the whole journal to one encrypted file, and restore it", c.backupWrite(), c.backupRestore(), c.backupSchedule())
}

func (c *call) backupWrite() *cobra.Command {
	return c.stored("write FILE", "Write a backup", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		passphrase, err := c.passphrase(newBackupSecret)
		if err != nil {
			return err
		}
		var file bytes.Buffer
		entries, err := s.Backup(&file, passphrase)
		if err == nil {
			err = c.write(args[0], file.Bytes())
		}
		if err == nil {
			c.say("Backed up %s. Nobody can restore it without its passphrase.", app.Count(entries, "change"))
		}
		return err
	})
}

func (c *call) backupRestore() *cobra.Command {
	var file []byte
	var passphrase string
	command := c.stored("restore FILE", "Merge a backup with what is here", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) (err error) {
		if file, err = c.read(args[0], maxBackupSize); err != nil {
			return err
		}
		if passphrase, err = c.passphrase(backupSecret); err != nil {
			return err
		}
		restored, err := s.Restore(bytes.NewReader(file), passphrase)
		if errors.Is(err, app.ErrOtherStation) && c.held != nil {
			return fmt.Errorf("%w: restore it in the window, or stop the Watchbook that holds this folder and try again", err)
		}
		return c.reportRestored(restored, err)
	})
	merge := command.RunE
	// Taking another station's place needs the folder closed, which it is once merging has been refused.
	replace := plain("", "", nil, func(ctx context.Context, _ []string) error {
		return c.unlocked(ctx, false, func(own string) error {
			restored, err := app.RestoreStation(c.dir, app.Options{Passphrase: own}, bytes.NewReader(file), passphrase)
			if err == nil {
				c.say("This is now station %s. Do not go on using its old data folder.", restored.Station)
			}
			return c.reportRestored(restored, err)
		})
	}).RunE
	command.RunE = func(command *cobra.Command, args []string) error {
		err := merge(command, args)
		if failed := (failure{}); c.held == nil && errors.As(err, &failed) && errors.Is(failed.error, app.ErrOtherStation) {
			return replace(command, args)
		}
		return err
	}
	return command
}

func (c *call) reportRestored(r app.Restored, err error) error {
	if err != nil {
		return err
	}
	if len(r.Routes) > 0 {
		c.say("Routes are never in a backup. Set these up again: %s.", strings.Join(r.Routes, ", "))
	}
	return report(c, r, func(line lineFunc) {
		line("%d entries from station %s, of %s: %d new, %d refused", r.Entries, r.Station, value.Local(r.Made), r.Added, r.Refused)
	})
}

func (c *call) backupSchedule() *cobra.Command {
	var plan app.BackupPlan
	var off bool
	command := c.stored("schedule [FOLDER]", "Back up to a folder now, and from then on while a window or hub is open; or show the schedule", cobra.MaximumNArgs(1), func(_ context.Context, s *app.Station, args []string) (err error) {
		switch {
		case off && len(args) > 0:
			return usagef("give a folder or --off, not both")
		case off:
			err = s.CancelBackupPlan()
		case len(args) > 0:
			err = c.setBackupPlan(s, plan, args[0])
		}
		if err != nil {
			return err
		}
		return c.reportBackupPlan(s)
	})
	command.Flags().DurationVar(&plan.Every, "every", 24*time.Hour, "the least `time` between two, such as 8h")
	command.Flags().IntVar(&plan.Keep, "keep", 14, "the `number` of files to keep")
	command.Flags().BoolVar(&off, "off", false, "end the schedule")
	return command
}

func (c *call) setBackupPlan(s *app.Station, plan app.BackupPlan, folder string) (err error) {
	// A holder does not know the caller's working folder, and refuses a path that needs it.
	if plan.Folder = folder; c.held == nil {
		if plan.Folder, err = filepath.Abs(folder); err != nil {
			return err
		}
	}
	passphrase, err := c.passphrase(newBackupSecret)
	if err != nil {
		return err
	}
	return s.SetBackupPlan(plan, passphrase)
}

func (c *call) reportBackupPlan(s *app.Station) error {
	plan, err := s.BackupPlan()
	if err != nil {
		return err
	}
	if plan == nil {
		return report(c, plan, func(line lineFunc) { line("No backups are scheduled.") })
	}
	return report(c, struct {
		*app.BackupPlan
		EverySeconds int64 `json:"every_seconds"`
	}{plan, int64(plan.Every.Seconds())}, func(line lineFunc) {
		line("Every %.3g h to %s, keeping %d.\nLast: %s, %s", plan.Every.Hours(), plan.Folder, plan.Keep, value.Local(plan.Last), filepath.Base(plan.File))
	})
}
