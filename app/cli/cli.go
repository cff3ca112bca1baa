// Package cli is watchbook-cli: the commands, and the local socket through
// which they reach a data folder that a window or a hub is holding.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"unicode"

	"github.com/spf13/cobra"

	"watchbook/app"
)

// The exit codes.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

// Main runs one command, and returns its exit code.
func Main(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return (&call{terminal: ownTerminal{}, args: args}).run(ctx)
}

// call is one run of one command.
type call struct {
	terminal
	args []string
	// held is the station of the process that runs the command for another, or nil.
	held *app.Station

	dir    string
	asJSON bool
}

// failure is an error of the work itself. Any other is one of usage.
type failure struct{ error }

// relayed ends a call that another process ran, and has reported on.
type relayed int

func (r relayed) Error() string { return fmt.Sprint("exit ", int(r)) }

// usageError is wrong usage that is only found once the command runs.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

var negativeNumber = regexp.MustCompile(`^-\.?\d`)

func (c *call) run(ctx context.Context) int {
	root := c.root()
	args := make([]string, len(c.args))
	for i, arg := range c.args {
		// "-5" is five minutes ago and "-33.9" a latitude: neither is a flag.
		if args[i] = arg; negativeNumber.MatchString(arg) {
			args[i] = " " + arg
		}
	}
	root.SetArgs(args)
	root.SetOut(c.stdout())
	root.SetErr(c.stderr())
	command, err := root.ExecuteContextC(ctx)
	var code relayed
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &code):
		return int(code)
	case errors.As(err, &failure{}):
		c.say("watchbook-cli: %v", err)
		return exitFailed
	}
	c.say("watchbook-cli: %v\nSee: %s --help", err, command.CommandPath())
	return exitUsage
}

func (c *call) root() *cobra.Command {
	root := group("watchbook-cli", "The incident book of a control tower or a radio network, without the window",
		c.formsCommand(), c.proceduresCommand(), c.renderCommand(), c.demoCommand(), c.decodeCommand(),
		c.incidentCommand(), c.recordCommand(), c.boardCommand(), c.scheduleCommand(),
	)
	root.AddCommand(slices.Concat(c.sendingCommands(), c.syncCommands(), c.setUpCommands(), c.keepingCommands())...)
	root.Version = app.Version
	root.SilenceErrors, root.SilenceUsage = true, true
	root.PersistentFlags().StringVar(&c.dir, "data", "", "the data `folder` (default: WATCHBOOK_DATA, then the system's usual place)")
	root.PersistentFlags().BoolVar(&c.asJSON, "json", false, "print results as JSON")
	return root
}

func group(name, about string, commands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: name, Short: about, RunE: func(command *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("there is no command %q", args[0])
		}
		command.SetOut(command.ErrOrStderr())
		return errors.Join(errors.New("name a command"), command.Usage())
	}}
	command.AddCommand(commands...)
	return command
}

// plain makes a command that needs no data folder.
func plain(use, about string, args cobra.PositionalArgs, run func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: about, Args: args, RunE: func(command *cobra.Command, args []string) error {
		err := run(command.Context(), args)
		if err == nil || errors.As(err, new(relayed)) || errors.As(err, &usageError{}) {
			return err
		}
		return failure{err}
	}}
}

// work is a command's use of a station.
type work func(ctx context.Context, s *app.Station, args []string) error

// stored makes a command that works on the data folder, here or in the process that holds it.
func (c *call) stored(use, about string, args cobra.PositionalArgs, run work) *cobra.Command {
	return plain(use, about, args, func(ctx context.Context, args []string) error {
		if c.held != nil && c.held.Locked() {
			return fmt.Errorf("%w: unlock the window that has this folder, or use the command report", app.ErrLocked)
		} else if c.held != nil {
			return run(ctx, c.held, args)
		}
		s, err := c.open(ctx, app.Options{}, true)
		if err != nil {
			return err
		}
		for _, notice := range s.Status().Notices {
			c.say("%s", notice)
		}
		return errors.Join(run(ctx, s, args), s.Close())
	})
}

// harmless keeps what people typed from acting on a terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// say writes a message, which is no part of the result.
func (c *call) say(format string, args ...any) {
	fmt.Fprintln(c.stderr(), harmless(fmt.Sprintf(format, args...)))
}

func (c *call) println(text string) error {
	_, err := fmt.Fprintln(c.stdout(), harmless(strings.TrimSuffix(text, "\n")))
	return err
}

// report prints a result as JSON, or as the lines that text writes, with tabs between columns.
func report[T any](c *call, result T, text func(line func(format string, args ...any))) error {
	if c.asJSON {
		encoder := json.NewEncoder(c.stdout())
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(result)
	}
	var lines strings.Builder
	table := tabwriter.NewWriter(&lines, 0, 0, 2, ' ', 0)
	text(func(format string, args ...any) { fmt.Fprintln(table, harmless(fmt.Sprintf(format, args...))) })
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(c.stdout(), trailingSpace.ReplaceAllString(lines.String(), "\n"))
	return err
}

var trailingSpace = regexp.MustCompile(` +\n`)

// lineFunc writes one line of a report.
type lineFunc = func(format string, args ...any)

// list keeps an empty result an array in JSON.
func list[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

func required(command *cobra.Command, flags ...string) *cobra.Command {
	for _, flag := range flags {
		cobra.CheckErr(command.MarkFlagRequired(flag))
	}
	return command
}
