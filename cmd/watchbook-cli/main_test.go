package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// These tests run the program as real processes, which can be cut off and killed outright.

// roleVariable has a copy of the test program be watchbook-cli itself, or a NATS server.
const roleVariable = "WATCHBOOK_TEST_ROLE"

func TestMain(m *testing.M) {
	switch os.Getenv(roleVariable) {
	case "cli":
		main()
	case "nats":
		playNATS(os.Args[1], os.Args[2], os.Args[3], os.Args[4], os.Args[5])
	default:
		m.Run()
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually waits far longer than anything should take, and says how long it did.
func eventually(t *testing.T, what string, holds func() bool) time.Duration {
	t.Helper()
	start := time.Now()
	for !holds() {
		if time.Since(start) > 3*time.Minute {
			t.Fatalf("it never came about that %s", what)
		}
		time.Sleep(50 * time.Millisecond)
	}
	return time.Since(start).Round(100 * time.Millisecond)
}

// background starts a process that ends with the test.
func background(t *testing.T, cmd *exec.Cmd) error {
	err := cmd.Start()
	if err == nil {
		t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	}
	return err
}

// machine is a data folder, and what to put before a command to run it there.
type machine struct {
	t      *testing.T
	dir    string
	prefix []string
}

func (m machine) command(role string, words ...string) *exec.Cmd {
	words = slices.Concat(m.prefix, words)
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, "WATCHBOOK_DATA="+m.dir, "WATCHBOOK_NATS=", "GORACE=atexit_sleep_ms=0")
	return cmd
}

func (m machine) try(args ...string) (string, error) {
	out, err := m.command("cli", append([]string{os.Args[0]}, args...)...).Output()
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		out = exit.Stderr
	}
	return strings.TrimSpace(string(out)), err
}

func (m machine) run(args ...string) string {
	m.t.Helper()
	out, err := m.try(args...)
	if err != nil {
		m.t.Fatalf("%v: %v: %s", args, err, out)
	}
	return out
}

// serve starts a hub, and reads its address from its log.
func (m machine) serve(args ...string) (*os.Process, string) {
	cmd := m.command("cli", append([]string{os.Args[0], "--json", "serve"}, args...)...)
	log, err := cmd.StderrPipe()
	check(m.t, err)
	check(m.t, background(m.t, cmd))
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		var line struct{ Msg, Address string }
		if err := json.Unmarshal(lines.Bytes(), &line); err != nil {
			m.t.Fatalf("the hub says: %s", lines.Text())
		}
		if line.Msg == "serving" {
			go func() {
				for lines.Scan() { // a full pipe would stop the hub
				}
			}()
			return cmd.Process, line.Address
		}
	}
	m.t.Fatal("the hub ended before it served")
	return nil, ""
}
