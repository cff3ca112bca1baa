package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
)

func (c *call) recordCommand() *cobra.Command {
	return group("record", "Fill in, issue and print forms",
		c.recordNew(), c.recordSet(), c.recordShow(), c.recordList(), c.recordIssue(), c.recordPrint(), c.recordBlank(),
		c.recordVoid(), c.recordHistory(), c.recordRegion(), c.recordAdopt(),
		c.onRecord("discard ID", "Forget a stranger's record that came on paper and was not adopted", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
			return s.Discard(r)
		}),
		c.onRecord("sign ID SIGN-OFF", "Fill in a sign-off from the person on duty", cobra.ExactArgs(2), func(s *app.Station, r *app.Record, args []string) error {
			return s.Sign(r.ID, args[0])
		}),
		c.onRecord("text ID", "Print a record as short plain text, to read out or paste", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
			return c.println(s.Text(r))
		}),
	)
}

// onRecord makes a command whose first argument is a record's id or reference.
func (c *call) onRecord(use, about string, args cobra.PositionalArgs, run func(*app.Station, *app.Record, []string) error) *cobra.Command {
	return c.stored(use, about, args, func(_ context.Context, s *app.Station, args []string) error {
		r, err := s.Lookup(args[0])
		if err != nil {
			return err
		}
		return run(s, r, args[1:])
	})
}

func (c *call) recordNew() *cobra.Command {
	var incident, sheet string
	var shared bool
	command := c.stored("new FORM --incident ID", "Start a record, and print its id", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		in, err := s.FindIncident(incident)
		if err != nil {
			return err
		}
		var id app.RecordID
		if shared || sheet != "" {
			id, err = s.SharedRecord(in, args[0], sheet)
		} else {
			id, err = s.NewRecord(in, args[0])
		}
		if err != nil {
			return err
		}
		return c.println(id.String())
	})
	command.Flags().StringVar(&incident, "incident", "", "the incident's `id`")
	command.Flags().BoolVar(&shared, "shared", false, "give the record of this form that the team is working on, as the window does")
	command.Flags().StringVar(&sheet, "sheet", "", "as --shared, for the sheet of this zone or list (`name`)")
	return required(command, "incident")
}

// assignments are FIELD=VALUE arguments, or a file of values.
type assignments struct {
	from string
	// table and row are set where the arguments name columns of one row.
	table, row string
}

func (a *assignments) flags(command *cobra.Command) *cobra.Command {
	command.Flags().StringVar(&a.from, "from", "", "a JSON `file` of values, or - for standard input")
	command.Long = command.Short + `.

Name a sign-off's part as completed_by.name, and a cell as reports.1.callsign
or "sites.Anchor River.status". Separate ticks with commas. Setting a field in
conflict settles it. Exit 0 means that the values are on the disk.`
	return command
}

func (a assignments) assign(inputs *forms.Inputs, name, text string) error {
	if a.table != "" {
		return inputs.AssignIn(a.table, a.row, name, text)
	}
	return inputs.Assign(name, text)
}

func (c *call) set(s *app.Station, id app.RecordID, a assignments, args []string) error {
	if len(args) == 0 && a.from == "" {
		return usagef("give FIELD=VALUE, or --from VALUES.json")
	}
	if i := slices.IndexFunc(args, func(arg string) bool { return !strings.Contains(arg, "=") }); i >= 0 {
		return usagef("%q is not FIELD=VALUE", args[i])
	}
	var file []byte
	if a.from != "" {
		var err error
		if file, err = c.read(a.from, forms.MaxValuesSize); err != nil {
			return err
		}
	}
	given := map[forms.Key]bool{}
	err := s.Set(id, func(inputs *forms.Inputs) error {
		if a.from != "" {
			if err := inputs.ReadJSON(bytes.NewReader(file)); err != nil {
				return fmt.Errorf("nothing was saved from %s: %w", a.from, err)
			}
		}
		for _, arg := range args {
			name, text, _ := strings.Cut(arg, "=")
			if err := a.assign(inputs, name, text); err != nil {
				return fmt.Errorf("nothing was saved: %w", err)
			}
		}
		for _, input := range inputs.List {
			given[input.Key] = true
		}
		return nil
	})
	if err != nil {
		return err
	}
	r, err := s.Record(id)
	if err == nil {
		c.warnUnreadable(slices.DeleteFunc(r.Form.Unreadable(r.Answers), func(gap forms.Gap) bool { return !given[gap.Key] }))
	}
	return err
}

func (c *call) recordSet() *cobra.Command {
	var a assignments
	return a.flags(c.onRecord("set ID [FIELD=VALUE...] [--from VALUES.json]", "Save values", cobra.MinimumNArgs(1), func(s *app.Station, r *app.Record, args []string) error {
		return c.set(s, r.ID, a, args)
	}))
}

func (c *call) recordIssue() *cobra.Command {
	var by string
	var incomplete bool
	command := c.onRecord("issue ID --by NAME", "Freeze a revision, and print its name", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
		revision, err := s.Issue(r.ID, by, incomplete)
		if errors.As(err, new(*app.IncompleteError)) {
			return fmt.Errorf("%w\nAnswer these, if only with %q, or issue it as it is with --incomplete", err, forms.NotKnown)
		} else if err != nil {
			return err
		}
		if r.State == app.Issued {
			c.say("Nothing has changed since revision %s, so no new one was made.", revision.Name)
		}
		return c.println(revision.Name)
	})
	command.Flags().StringVar(&by, "by", "", "who issues it (`name`)")
	command.Flags().BoolVar(&incomplete, "incomplete", false, "issue it even with gaps")
	return required(command, "by")
}

func (c *call) recordPrint() *cobra.Command {
	var out output
	var which revisionChoice
	return which.flags(out.flags(c.onRecord("print ID -o FILE", "Write a record as it stands, or one of its revisions", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
		pages, err := c.recordPages(s, r, which, out.paperOr(s.Paper()))
		return c.writePages(&out, pages, err)
	})))
}

func (c *call) recordBlank() *cobra.Command {
	var out output
	return out.flags(c.stored("blank FORM -o FILE", "Write a blank form with the team's heading and lists", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		pages, err := s.BlankPages(args[0], out.paperOr(s.Paper()))
		return c.writePages(&out, pages, err)
	}))
}

func (c *call) recordVoid() *cobra.Command {
	var reason string
	command := c.onRecord("void ID --reason TEXT", "Withdraw a record; nothing is deleted", cobra.ExactArgs(1), func(s *app.Station, r *app.Record, _ []string) error {
		return s.Void(r.ID, reason)
	})
	command.Flags().StringVar(&reason, "reason", "", "why it is withdrawn")
	return required(command, "reason")
}

func (c *call) recordRegion() *cobra.Command {
	var file string
	command := c.onRecord("region ID [-o FILE.geojson]", "Say where an ELT analysis puts the beacon, or export that as GeoJSON", cobra.ExactArgs(1), func(_ *app.Station, r *app.Record, _ []string) error {
		region, leftOut, err := r.Form.Region(r.Answers)
		for _, note := range leftOut {
			c.say("%s", note)
		}
		if err != nil {
			return err
		}
		if file == "" && !c.asJSON {
			return c.println(strings.Join(region.Notes(), "\n"))
		}
		data, err := region.GeoJSON()
		if err != nil {
			return err
		}
		return c.write(cmp.Or(file, "-"), data)
	})
	command.Flags().StringVarP(&file, "output", "o", "", "the GeoJSON `file` to write")
	return command
}
