package cli

import (
	"bytes"
	"context"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/page"
)

// output is where and how a command writes pages.
type output struct{ file, paper, fax string }

func (o *output) flags(command *cobra.Command) *cobra.Command {
	command.Flags().StringVarP(&o.file, "output", "o", "", "the `file` to write: .pdf, or .tif for a fax image")
	command.Flags().StringVar(&o.paper, "paper", "", "a4 or letter (default: the team's setting, or a4)")
	command.Flags().StringVar(&o.fax, "fax", "fine", "a .tif's resolution: fine or standard")
	command.PreRunE = func(*cobra.Command, []string) error { return o.check() }
	return required(command, "output")
}

func (o *output) isTIFF() bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(o.file)), ".tif")
}

func (o *output) check() error {
	o.paper, o.fax = strings.ToLower(o.paper), strings.ToLower(o.fax)
	switch ext := strings.ToLower(filepath.Ext(o.file)); {
	case o.paper != "" && o.paper != "a4" && o.paper != "letter":
		return usagef("--paper is a4 or letter, not %q", o.paper)
	case o.fax != "fine" && o.fax != "standard":
		return usagef("--fax is fine or standard, not %q", o.fax)
	case o.file != "" && o.file != "-" && ext != ".pdf" && ext != ".tif" && ext != ".tiff":
		return usagef("the file's name must end in .pdf or .tif, and %q does not", o.file)
	}
	return nil
}

func (o *output) paperOr(usual page.Paper) page.Paper {
	if paper, given := map[string]page.Paper{"a4": page.A4, "letter": page.Letter}[o.paper]; given {
		return paper
	}
	return usual
}

func (c *call) writePages(o *output, pages *page.Pages, err error) error {
	if err != nil {
		return err
	}
	var file bytes.Buffer
	switch {
	case !o.isTIFF():
		err = pages.WritePDF(&file)
	case o.fax == "standard":
		err = pages.WriteTIFF(&file, page.Standard)
	default:
		err = pages.WriteTIFF(&file, page.Fine)
	}
	if err != nil {
		return err
	}
	for _, warning := range pages.Warnings() {
		c.say("warning: %s", warning)
	}
	return c.write(o.file, file.Bytes())
}

func (c *call) renderCommand() *cobra.Command {
	var out output
	return out.flags(plain("render FORM [VALUES.json] -o FILE", "Draw a form without opening a data folder; blank with no values", cobra.RangeArgs(1, 2),
		func(_ context.Context, args []string) error {
			catalogue, err := app.BuiltInFor(args[0])
			if err != nil {
				return err
			}
			var values io.Reader
			if len(args) == 2 {
				data, err := c.read(args[1], forms.MaxValuesSize)
				if err != nil {
					return err
				}
				values = bytes.NewReader(data)
			}
			pages, unreadable, err := catalogue.Render(args[0], values, time.Now(), out.paperOr(page.A4))
			c.warnUnreadable(unreadable)
			return c.writePages(&out, pages, err)
		}))
}

func (c *call) warnUnreadable(gaps []forms.Gap) {
	for _, gap := range gaps {
		c.say("warning: %s is kept as typed: %s", gap.Key, gap.Cause)
	}
}

func (c *call) demoCommand() *cobra.Command {
	var dir string
	command := plain("demo -o DIR", "Run a sample exercise on two scratch stations, sync them, and write the PDFs", cobra.NoArgs,
		func(ctx context.Context, _ []string) error {
			files, err := app.Demo(ctx, dir, func(step string) { c.say("%s", step) })
			if err != nil {
				return err
			}
			return report(c, files, func(line lineFunc) { line("%s", strings.Join(files, "\n")) })
		})
	command.Flags().StringVarP(&dir, "output", "o", "", "the `folder` for the PDFs")
	return required(command, "output")
}
