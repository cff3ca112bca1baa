package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
)

func (c *call) keepingCommands() []*cobra.Command {
	return []*cobra.Command{c.verifyCommand(), c.repairCommand(), c.backupCommand(), c.passphraseCommand(), c.reportCommand()}
}

func (c *call) verifyCommand() *cobra.Command {
	return c.stored("verify", "Check every signature, and the indexes against the journal", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		verdict, err := s.Verify()
		if err != nil {
			return err
		}
		err = report(c, verdict, func(line lineFunc) {
			for _, fault := range verdict.Faults {
				line("%s", fault)
			}
			for _, mended := range verdict.Mended {
				line("mended: %s", mended)
			}
			line("%d entries checked, %s", verdict.Entries, app.Count(len(verdict.Faults), "fault"))
		})
		if len(verdict.Faults) > 0 {
			return fmt.Errorf("the journal has %s, and was left as it is. Sync with another station, or restore a backup, to get back what is missing. If faults remain, run the command repair", app.Count(len(verdict.Faults), "fault"))
		}
		return err
	})
}

func (c *call) repairCommand() *cobra.Command {
	var kept string
	command := plain("repair", "Keep a damaged journal aside, and start again with all that can be read in it", cobra.NoArgs, func(ctx context.Context, _ []string) (err error) {
		if kept == "" {
			if kept, err = c.setAsideIfDamaged(ctx); err != nil || kept == "" {
				return err
			}
			c.say("The damaged journal is kept in %s.", kept)
		}
		s, err := c.open(ctx, app.Options{}, false)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, s.Close()) }()
		salvaged, err := s.Salvage(kept)
		if errors.As(err, new(*app.DamagedError)) {
			c.say("warning: %v", err)
		} else if err != nil {
			return fmt.Errorf("%w. Try again with: repair --from %s", err, kept)
		}
		c.say("New reports can be taken. To get back the rest, sync with another station or restore a backup, and then verify.")
		return report(c, salvaged, func(line lineFunc) { line("%d entries recovered, %d unreadable", salvaged.Added, salvaged.Unreadable) })
	})
	command.Flags().StringVar(&kept, "from", "", "only read a journal that is already kept aside, in this `folder`")
	return command
}

func (c *call) setAsideIfDamaged(ctx context.Context) (kept string, err error) {
	s, err := c.open(ctx, app.Options{}, false)
	if err == nil {
		var verdict app.Verdict
		verdict, err = s.Verify()
		if err = errors.Join(err, s.Close()); err == nil && len(verdict.Faults) == 0 {
			c.say("The journal is sound, and was left as it is.")
			return "", nil
		}
	} else if !errors.As(err, new(*app.DamagedError)) {
		return "", err
	}
	return app.SetAside(c.dir)
}

// reportCommand does it all in one run, since a locked station cannot read what an earlier run wrote.
func (c *call) reportCommand() *cobra.Command {
	var out output
	var values, by, form string
	var exercise bool
	run := func(s *app.Station, args []string) error {
		gather, err := c.gatherer(values, args[1:])
		if err != nil {
			return err
		}
		r, err := takeReport(s, app.Opening{Procedure: args[0], Exercise: exercise}, form, by, gather)
		if err != nil {
			return err
		}
		for _, gap := range s.Gaps(r, by) {
			c.say("warning: %s", gap)
		}
		pages, err := s.Pages(r, nil, out.paperOr(s.Paper()))
		if err := c.writePages(&out, pages, err); err != nil {
			return fmt.Errorf("%w. The report is saved as %s", err, r.Reference)
		}
		if out.file == "-" {
			return nil
		}
		return c.println(r.ID.String())
	}
	command := plain("report PROCEDURE [FIELD=VALUE...] --by NAME -o FILE", "Open an incident, and issue and print its first form as it is, with no passphrase", cobra.MinimumNArgs(1), func(ctx context.Context, args []string) error {
		if c.held != nil {
			return run(c.held, args)
		}
		return c.withFolder(ctx, true, func() error {
			s, err := app.Open(c.dir, app.Options{})
			if errors.Is(err, app.ErrLocked) || errors.Is(err, app.ErrDiskFull) || errors.As(err, new(*app.DamagedError)) {
				c.say("The report is sealed until the data folder is next opened in full.")
				s, err = app.OpenLocked(c.dir, app.Options{})
			}
			if err != nil {
				return err
			}
			return errors.Join(run(s, args), s.Close())
		})
	})
	command.Flags().StringVar(&values, "from", "", "a JSON `file` of values, or - for standard input")
	command.Flags().StringVar(&by, "by", "", "the `name` of the person who issues it")
	command.Flags().StringVar(&form, "form", "", "the form's `id` (default: the one that the procedure starts with)")
	command.Flags().BoolVar(&exercise, "exercise", false, "mark it as an exercise")
	return required(out.flags(command), "by")
}

// gatherer can be run twice, though standard input can be read only once.
func (c *call) gatherer(path string, args []string) (gather func(*forms.Inputs) error, err error) {
	file := []byte("{}")
	if path != "" {
		file, err = c.read(path, forms.MaxValuesSize)
	}
	return func(inputs *forms.Inputs) error {
		err := inputs.ReadJSON(bytes.NewReader(file))
		for _, arg := range args {
			name, text, is := strings.Cut(arg, "=")
			if !is {
				return usagef("%q is not FIELD=VALUE", arg)
			}
			err = cmp.Or(err, inputs.Assign(name, text))
		}
		return err
	}, err
}

func takeReport(s *app.Station, opening app.Opening, form, by string, gather func(*forms.Inputs) error) (*app.Record, error) {
	procedure, err := s.Procedure(opening.Procedure)
	if err != nil {
		return nil, err
	}
	if form = cmp.Or(form, procedure.Procedure.StartsWith); form == "" {
		return nil, usagef("%s starts with no form: name one with --form", opening.Procedure)
	}
	// A slip in the values must not leave an empty incident behind.
	blank, err := s.Form(form)
	if err == nil {
		err = gather(blank.Form.WithSites(s.Sites()).NewInputs(nil, s.NewRow))
	}
	if err != nil {
		return nil, fmt.Errorf("nothing was saved: %w", err)
	}
	id, err := s.OpenIncident(opening)
	if err == nil {
		id, err = s.NewRecord(id.Incident(), form)
	}
	if err == nil {
		err = s.Set(id, gather)
	}
	if err == nil {
		_, err = s.Issue(id, by, true)
	}
	if err != nil {
		return nil, err
	}
	return s.Record(id)
}
