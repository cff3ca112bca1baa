package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"watchbook/app"
	"watchbook/forms/tabular"
)

// questionMark starts a path that is a question for the person at the keyboard.
const questionMark = "\x00question "

// questions answers with the line typed, or with nothing at all where there is no keyboard.
type questions struct {
	terminal
	typed *bufio.Reader
}

func (t questions) read(path string, limit int64) ([]byte, error) {
	prompt, isQuestion := strings.CutPrefix(path, questionMark)
	if !isQuestion {
		return t.terminal.read(path, limit)
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		return nil, nil
	}
	fmt.Fprint(t.stderr(), prompt)
	line, err := t.typed.ReadBytes('\n')
	if err != nil {
		return nil, errors.New("there was no answer, so nothing was imported")
	}
	return line, nil
}

// question reports false where nobody is there to ask.
func (c *call) question(prompt string) (answer string, asked bool, err error) {
	line, err := c.read(questionMark+harmless(prompt), 0)
	return strings.ToLower(strings.TrimSpace(string(line))), len(line) > 0, err
}

// importing is one import's flags.
type importing struct {
	encoding    string
	dryRun, yes bool
}

type planner func(s *app.Station, file io.Reader, encoding string) (*app.ImportPlan, error)

func (c *call) importCommand(about string, plan planner) *cobra.Command {
	var flags importing
	command := c.stored("import FILE", about, cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		data, err := c.read(args[0], tabular.MaxFileSize)
		if err != nil {
			return err
		}
		p, err := c.choosePlan(flags, func(encoding string) (*app.ImportPlan, error) { return plan(s, bytes.NewReader(data), encoding) })
		if err != nil {
			return fileError("import", args[0], err)
		}
		return c.applyPlan(s, p, flags)
	})
	command.Long = about + ".\n\nAt a terminal it shows what would change, and asks. With none, it applies at once.\nIf any row cannot be read, nothing is imported."
	command.Flags().StringVar(&flags.encoding, "encoding", "", "the `name` of a text file's encoding, such as windows-1252, big5 or gbk (default: the likeliest)")
	command.Flags().BoolVar(&flags.dryRun, "dry-run", false, "show what would change, and change nothing")
	command.Flags().BoolVarP(&flags.yes, "yes", "y", false, "ask nothing")
	return c.through(func(t terminal) terminal { return questions{t, bufio.NewReader(os.Stdin)} }, command)
}

func (c *call) choosePlan(flags importing, plan func(encoding string) (*app.ImportPlan, error)) (*app.ImportPlan, error) {
	p, err := plan(flags.encoding)
	if err != nil || flags.encoding != "" || len(p.Readings) == 0 {
		return p, err
	}
	offer := "The file does not say which encoding it is in. It can be read as:\n"
	for i, reading := range p.Readings {
		offer += fmt.Sprintf("  %d  %-12s  %s\n", i+1, reading.Encoding, reading.Sample)
	}
	for !flags.yes && len(p.Readings) > 1 {
		answer, asked, err := c.question(offer + "Which is right? [1] ")
		if err != nil {
			return nil, err
		}
		if !asked {
			break
		}
		if n, _ := strconv.Atoi(cmp.Or(answer, "1")); n >= 1 && n <= len(p.Readings) {
			return plan(p.Readings[n-1].Encoding)
		}
	}
	c.say("%sIt was read as %s, the likeliest. If that is wrong, import it again with --encoding.", offer, p.Encoding)
	return p, nil
}

func (c *call) applyPlan(s *app.Station, p *app.ImportPlan, flags importing) error {
	err := report(c, p, func(line lineFunc) {
		for i := 0; i < len(p.Rows) && len(p.Faults) == 0; i++ {
			row := p.Rows[i]
			head := map[bool]string{true: "add\t", false: "change\t"}[row.Added] + row.Name
			for _, change := range row.Changes {
				text := cmp.Or(change.To, "(none)")
				if change.From != "" {
					text += "  (was " + change.From + ")"
				}
				line("%s\t%s\t%s", head, change.Label, text)
				head = "\t"
			}
		}
	})
	for _, note := range p.Notes {
		c.say("note: %s", note)
	}
	if p.Others > 0 {
		c.say("note: the board keeps %s that the file does not list; --retire-others takes them off", app.Count(p.Others, "site"))
	}
	switch {
	case err != nil:
		return err
	case len(p.Faults) > 0:
		return s.ApplyImport(p)
	case flags.dryRun:
		c.say("Nothing was imported. It would be: %s.", p.Summary())
		return nil
	case len(p.Rows) > 0 && !flags.yes:
		answer, asked, err := c.question("It would be: " + p.Summary() + ". Import? [y/N] ")
		if err != nil || asked && answer != "y" && answer != "yes" {
			return cmp.Or(err, errors.New("nothing was imported"))
		}
	}
	if err := s.ApplyImport(p); err != nil {
		return err
	}
	c.say("Imported: %s.", p.Summary())
	return nil
}

func (c *call) sitesImport() *cobra.Command {
	var retire bool
	command := c.importCommand("Add sites and set their zones from a CSV, TSV or xlsx file", func(s *app.Station, file io.Reader, encoding string) (*app.ImportPlan, error) {
		return s.PlanSites(file, encoding, retire)
	})
	command.Flags().BoolVar(&retire, "retire-others", false, "take the sites that the file lacks off the board")
	return command
}
