package cli

import (
	"bytes"
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms/value"
)

func queryFlags(q *app.Query, command *cobra.Command) *cobra.Command {
	flags := command.Flags()
	flags.StringVar(&q.From, "from", "", "opened on or after this `date`, as in 2026-12-21")
	flags.StringVar(&q.To, "to", "", "opened on or before this `date`")
	flags.StringVar(&q.Procedure, "procedure", "", "of this kind (`id`)")
	flags.StringVar(&q.Form, "form", "", "with a record of this form (`id`)")
	flags.StringVar(&q.State, "state", "", "`one` of "+strings.Join(app.QueryStates(), ", "))
	return command
}

func (c *call) warnUnsearched(unreadable int) {
	if unreadable > 0 {
		c.say("warning: %s could not be read in full on this station: sync again, or update Watchbook", app.Count(unreadable, "incident"))
	}
}

func (c *call) findCommand() *cobra.Command {
	var q app.Query
	command := c.stored("find [WORD...]", "Search all incidents by words, date, kind and state", cobra.ArbitraryArgs, func(ctx context.Context, s *app.Station, args []string) error {
		if q.Words = strings.Join(args, " "); q.Limit < 1 {
			return usagef("--limit is 1 or more")
		}
		found, err := s.Find(ctx, q)
		if err != nil {
			return err
		}
		err = report(c, found.Hits, func(line lineFunc) {
			for _, hit := range found.Hits {
				state := map[bool]string{true: "open", false: "closed"}[hit.Closed.IsZero()]
				line("%s  %s  %s  %s  %s", hit.Reference, value.Local(hit.Opened), state, strings.Join(strings.Fields(hit.Title), " "), exerciseMark(hit.Exercise))
				for _, match := range hit.Matches {
					line("    %s: %s", match.Where, match.Excerpt)
				}
			}
		})
		switch {
		case found.More:
			c.say("There are more than these %d: narrow the search, or raise --limit.", len(found.Hits))
		case len(found.Hits) == 0:
			c.say("No incident was found.")
		}
		c.warnUnsearched(found.Unreadable)
		return err
	})
	command.Flags().IntVar(&q.Limit, "limit", 50, "the most incidents to list, newest first")
	return queryFlags(&q, command)
}

// exportFile is where and how an export is written.
type exportFile struct{ path, format string }

func (f *exportFile) flags(command *cobra.Command, formats ...string) *cobra.Command {
	names := strings.Join(formats, ", ")
	command.Flags().StringVarP(&f.path, "output", "o", "", "the `file` to write, or - for standard output")
	command.Flags().StringVar(&f.format, "format", "", "`one` of "+names+" (default: the end of the file's name)")
	command.PreRunE = func(*cobra.Command, []string) error {
		f.format = strings.ToLower(cmp.Or(f.format, strings.TrimPrefix(filepath.Ext(f.path), ".")))
		if f.path != "" && !slices.Contains(formats, f.format) {
			return usagef("end the file's name in one of %s, or give that as --format", names)
		}
		return nil
	}
	return required(command, "output")
}

func (c *call) exportCommand() *cobra.Command {
	var q app.Query
	var to exportFile
	command := c.stored("export [WORD...] -o FILE", "Write all incidents, or those that a search finds, as CSV, xlsx or JSON", cobra.ArbitraryArgs, func(ctx context.Context, s *app.Station, args []string) error {
		q.Words = strings.Join(args, " ")
		var file bytes.Buffer
		count, err := s.Export(ctx, &file, q, app.ExportFormat(to.format))
		if err != nil {
			return err
		}
		if err := c.write(to.path, file.Bytes()); err != nil {
			return err
		}
		c.say("Exported %s with %s.", app.Count(count.Incidents, "incident"), app.Count(count.Records, "record"))
		c.warnUnsearched(count.Unreadable)
		return nil
	})
	return to.flags(queryFlags(&q, command), string(app.CSV), string(app.XLSX), string(app.JSON))
}

func (c *call) contactsExport() *cobra.Command {
	var to exportFile
	return to.flags(c.stored("export -o FILE", "Write every post as CSV or xlsx, to fill in and import", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		var file bytes.Buffer
		if err := s.ExportContacts(&file, app.ExportFormat(to.format)); err != nil {
			return err
		}
		return c.write(to.path, file.Bytes())
	}), string(app.CSV), string(app.XLSX))
}
