package faults

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms"
)

const (
	roleVariable = "WATCHBOOK_TEST_ROLE"
	words        = "heron anvil quiet ferry"
	// patience bounds a wait that should end at once, on however busy a machine.
	patience = 90 * time.Second
)

// roles are what this program does when a test starts it again.
var roles = map[string]func(args []string){"typist": typist, "worker": worker}

func TestMain(m *testing.M) {
	if role := roles[os.Getenv(roleVariable)]; role != nil {
		role(os.Args[1:])
		return
	}
	cache := must(os.MkdirTemp("", "watchbook-cache-"))
	defer os.RemoveAll(cache)
	ok(os.Setenv("XDG_CACHE_HOME", cache))
	m.Run()
}

// ok and must serve child processes too, which have no test to fail.
func ok(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	ok(err)
	return value
}

// child is this program in a role. What it prints is what it acknowledges.
type child struct {
	*exec.Cmd
	lines     *bufio.Scanner
	complaint bytes.Buffer
}

func startChild(t *testing.T, role string, args ...string) *child {
	c := &child{Cmd: exec.CommandContext(t.Context(), must(os.Executable()), args...)}
	c.Env, c.Stderr = append(os.Environ(), roleVariable+"="+role), &c.complaint
	c.lines = bufio.NewScanner(must(c.StdoutPipe()))
	ok(c.Start())
	return c
}

// kill returns what the child had still printed.
func (c *child) kill(t *testing.T) (lines []string) {
	t.Helper()
	_ = c.Process.Kill() // if it has ended by itself, it has said why
	for c.lines.Scan() {
		lines = append(lines, c.lines.Text())
	}
	if _ = c.Wait(); c.complaint.Len() > 0 {
		t.Fatalf("the child failed: %s", &c.complaint)
	}
	return lines
}

func open(t testing.TB, dir string) *app.Station {
	t.Helper()
	s, err := app.Open(dir, app.Options{Passphrase: words})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func newReport(s *app.Station, message string) app.RecordID {
	id := must(s.OpenIncident(app.Opening{Procedure: "bomb-threat", WithForm: true}))
	ok(set(s, id, "message="+message))
	return id
}

func set(s *app.Station, id app.RecordID, pairs ...string) error {
	return s.Set(id, func(inputs *forms.Inputs) (err error) {
		for _, pair := range pairs {
			name, text, _ := strings.Cut(pair, "=")
			err = errors.Join(err, inputs.Assign(name, text))
		}
		return err
	})
}

func message(s *app.Station, id app.RecordID) string {
	return must(s.Record(id)).Answers.First("message").Text
}

func verify(t testing.TB, s *app.Station) {
	t.Helper()
	if v, err := s.Verify(); err != nil || len(v.Faults)+len(v.Mended) > 0 {
		t.Fatalf("verify: %+v, %v", v, err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for giveUp := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatalf("it never came that %s", what)
		}
	}
}

func says(lines []string, text string) bool { return strings.Contains(strings.Join(lines, "\n"), text) }

// hub is a station that serves on loopback.
func hub(t *testing.T) (s *app.Station, address string) {
	s = open(t, t.TempDir())
	return s, must(s.Serve("127.0.0.1:0")).String()
}

func join(t *testing.T, s, inviter *app.Station, address string) {
	ok(s.Join(t.Context(), address, must(inviter.Invite(false)).Code))
}

// everything is each record with its history and revisions, as text to compare.
func everything(s *app.Station) string {
	var all strings.Builder
	for _, summary := range must(s.Incidents(true)) {
		in := must(s.Incident(summary.ID))
		fmt.Fprintln(&all, in.ID, in.Title, in.Opened.UTC(), in.Closed.UTC(), len(in.Unreadable))
		for _, r := range append(in.Records, in.Sheet) {
			fmt.Fprintln(&all, " ", r.Reference, r.State, r.Conflicts())
			for _, past := range r.History("") {
				fmt.Fprintf(&all, "    %s %q %s %s %s %t\n", past.Key, past.Text, past.By, past.At.UTC(), past.Station, past.Current)
			}
			for _, v := range r.Revisions {
				fmt.Fprintln(&all, "    revision", v.Name, v.Digest, v.By, v.At.UTC(), len(v.Answers))
			}
		}
	}
	return all.String()
}

// filesWith names the files under a folder that hold a text.
func filesWith(dir, text string) (names []string) {
	ok(filepath.WalkDir(dir, func(path string, file fs.DirEntry, err error) error {
		if err == nil && file.Type().IsRegular() && bytes.Contains(must(os.ReadFile(path)), []byte(text)) {
			names = append(names, path)
		}
		return err
	}))
	return names
}
