package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"watchbook/app"
)

// secret is a passphrase. It comes from its variable, from the file that the same
// name with _FILE gives, or from the keyboard, and never from an argument, which other users can see.
type secret struct {
	variable, prompt string
	// twice guards against a slip in one that is being chosen.
	twice bool
}

var (
	stationSecret   = secret{"WATCHBOOK_PASSPHRASE", "The station's passphrase", false}
	nextSecret      = secret{"WATCHBOOK_NEW_PASSPHRASE", "New passphrase", true}
	backupSecret    = secret{"WATCHBOOK_BACKUP_PASSPHRASE", "The backup's passphrase", false}
	newBackupSecret = secret{backupSecret.variable, "A passphrase for the backup", true}
)

// path is no file's, and lets the holder of a folder ask the caller for a secret as it would for a file.
func (s secret) path() string { return "\x00" + s.prompt }

// keyboard is a caller's terminal that can also give secrets, and asks for each only once.
type keyboard struct {
	terminal
	known map[string]string
}

func (c *call) keyboard() keyboard {
	k, is := c.terminal.(keyboard)
	if !is {
		k = keyboard{c.terminal, map[string]string{}}
		c.terminal = k
	}
	return k
}

func (c *call) passphrase(s secret) (string, error) {
	if c.held == nil {
		c.keyboard()
	}
	text, err := c.read(s.path(), 0)
	return string(text), err
}

func (k keyboard) read(path string, limit int64) (_ []byte, err error) {
	for _, s := range []secret{stationSecret, nextSecret, backupSecret, newBackupSecret} {
		if path != s.path() {
			continue
		}
		if k.known[s.variable] == "" {
			k.known[s.variable], err = k.find(s)
		}
		return []byte(k.known[s.variable]), err
	}
	return k.terminal.read(path, limit)
}

func (k keyboard) find(s secret) (text string, err error) {
	switch file := os.Getenv(s.variable + "_FILE"); {
	case os.Getenv(s.variable) != "":
		text = os.Getenv(s.variable)
	case file != "":
		text, err = k.firstLine(file)
	case term.IsTerminal(int(os.Stdin.Fd())):
		text, err = k.ask(s)
	default:
		return "", fmt.Errorf("there is no terminal to ask for a passphrase on, so set %s, or %[1]s_FILE to a file that holds it", s.variable)
	}
	if err == nil && text == "" {
		err = errors.New("the passphrase is empty")
	}
	return text, err
}

// firstLine reads a file as an editor or a shell on any system saves it.
func (k keyboard) firstLine(path string) (string, error) {
	data, err := k.terminal.read(path, 4<<10)
	if err == nil {
		data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	}
	line, _, _ := strings.Cut(strings.ReplaceAll(string(data), "\r", "\n"), "\n")
	return line, err
}

func (k keyboard) ask(s secret) (string, error) {
	// A terminal that is raw takes Ctrl-C as a key, so it is always put back as it was.
	before, err := term.MakeRaw(int(os.Stdin.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { _ = term.Restore(int(os.Stdin.Fd()), before) }()
	screen := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{os.Stdin, k.stderr()}, "")
	text, err := screen.ReadPassword(s.prompt + ": ")
	again := text
	if err == nil && s.twice {
		again, err = screen.ReadPassword("The same again: ")
	}
	switch {
	case err != nil:
		return "", errors.New("no passphrase was given")
	case again != text:
		return "", errors.New("the two passphrases differ")
	}
	return text, nil
}

func (c *call) passphraseCommand() *cobra.Command {
	change := func(next func() (string, error), done string) work {
		return func(_ context.Context, s *app.Station, _ []string) (err error) {
			var current string
			if s.HasPassphrase() {
				if current, err = c.passphrase(stationSecret); err != nil {
					return err
				}
			}
			chosen, err := next()
			if err == nil {
				err = s.SetPassphrase(current, chosen)
			}
			if err == nil {
				c.say("%s", done)
			}
			return err
		}
	}
	return group("passphrase", "Protect the data folder with a passphrase",
		c.stored("set", "Set or change the passphrase", cobra.NoArgs,
			change(func() (string, error) { return c.passphrase(nextSecret) }, "The passphrase is set. Nobody can recover it, so keep a copy in a safe place.")),
		c.stored("remove", "Do without a passphrase", cobra.NoArgs,
			change(func() (string, error) { return "", nil }, "There is no passphrase. Anyone who can read the data folder can read the records.")),
		c.stored("show", "Say whether there is a passphrase", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
			return report(c, struct {
				Set    bool `json:"set"`
				Locked bool `json:"locked"`
			}{s.HasPassphrase(), s.Locked()}, func(line lineFunc) {
				line("%s", map[bool]string{true: "There is a passphrase.", false: "There is no passphrase."}[s.HasPassphrase()])
				if s.Locked() {
					line("The station is locked, and shows nothing older.")
				}
			})
		}),
	)
}
