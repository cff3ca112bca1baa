package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"watchbook/app/cli"
)

// The test binary stands in for both programs, so the real window runs under the race detector.
func TestMain(m *testing.M) {
	switch os.Getenv("WATCHBOOK_TEST_PROGRAM") {
	case "window":
		main()
	case "commands":
		os.Exit(cli.Main(os.Args[1:]))
	default:
		os.Exit(m.Run())
	}
}

// desk is a display of its own, with a home folder.
type desk struct {
	*testing.T
	home, display string
}

func newDesk(t *testing.T, options ...string) *desk {
	for _, program := range []string{"Xvfb", "xdotool", "pdftotext"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	server := exec.Command("Xvfb", append([]string{"-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1400x900x24"}, options...)...)
	out, err := server.StdoutPipe()
	if err := errors.Join(err, server.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = server.Process.Signal(syscall.SIGTERM), server.Wait() })
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal("Xvfb did not start:", err)
	}
	return &desk{t, t.TempDir(), ":" + strings.TrimSpace(number)}
}

func (d *desk) command(role, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	d.Cleanup(cancel)
	command := exec.CommandContext(ctx, program, args...)
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + d.home, "DISPLAY=" + d.display, "LANG=en_US.UTF-8", "WATCHBOOK_TEST_PROGRAM=" + role}
	return command
}

func (d *desk) output(role, program string, args ...string) string {
	d.Helper()
	out, err := d.command(role, program, args...).Output()
	if err != nil {
		d.Fatalf("%s %q: %v", filepath.Base(program), args, err)
	}
	return strings.TrimSpace(string(out))
}

func (d *desk) window() *exec.Cmd { return d.command("window", os.Args[0], "--listen", "127.0.0.1:0") }

func (d *desk) launch(log *strings.Builder) *exec.Cmd {
	window := d.window()
	window.Stderr = log
	if err := window.Start(); err != nil {
		d.Fatal(err)
	}
	var id []byte
	d.until("the window", func() bool {
		id, _ = d.command("", "xdotool", "search", "--onlyvisible", "--name", "^Watchbook$").Output()
		return len(id) > 0
	})
	d.output("", "xdotool", "windowfocus", "--sync", strings.TrimSpace(string(id)))
	return window
}

func (d *desk) until(what string, holds func() bool) {
	d.Helper()
	for giveUp := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(giveUp) {
			d.Fatal("waited in vain for " + what)
		}
	}
}

func (d *desk) keys(keys ...string) {
	d.output("", "xdotool", append([]string{"key", "--delay", "60"}, keys...)...)
}
func (d *desk) types(text string) { d.output("", "xdotool", "type", "--delay", "25", text) }

// record asks the running window, through its socket, for its one record as JSON.
func (d *desk) record() string {
	var list []struct{ ID string }
	if err := json.Unmarshal([]byte(d.output("commands", os.Args[0], "--json", "record", "list")), &list); err != nil || len(list) != 1 {
		return ""
	}
	return d.output("commands", os.Args[0], "--json", "record", "show", list[0].ID)
}

func (d *desk) recordHas(text string) {
	d.Helper()
	d.until("the record to have "+text, func() bool { return strings.Contains(d.record(), text) })
}

// repeat presses keys until they have had their effect, since nothing outside can see a screen come up.
func (d *desk) repeat(what string, done func() bool, keys ...string) {
	d.Helper()
	d.until(what, func() bool {
		d.keys(keys...)
		time.Sleep(time.Second)
		return done()
	})
}

func TestAThreatTakenByKeyboardSurvivesAKillAndBecomesAPDF(t *testing.T) {
	d := newDesk(t)
	var log strings.Builder
	window := d.launch(&log)
	d.output("commands", os.Args[0], "duty", "Supervisor A")
	d.until("a report to open", func() bool {
		d.keys("ctrl+b")
		for range 20 {
			if time.Sleep(250 * time.Millisecond); d.record() != "" {
				return true
			}
		}
		return false
	})
	d.types("A bomb is on the noon flight")
	d.recordHas("A bomb is on the noon flight")

	if out, err := d.window().CombinedOutput(); err != nil {
		t.Errorf("a second launch did not leave it to the first: %v: %s", err, out)
	}

	d.keys("Tab")
	d.types("In the hold")
	d.recordHas("In the hold")
	time.Sleep(time.Second) // the cursor stays in the field, and its text is still a draft
	_, _ = window.Process.Kill(), window.Wait()

	window = d.launch(&log)
	d.recordHas("In the hold")
	d.repeat("the report to be issued", func() bool {
		time.Sleep(time.Second)
		d.keys("ctrl+Return")
		time.Sleep(2 * time.Second)
		d.keys("Return")
		time.Sleep(time.Second)
		return strings.Contains(d.record(), `"issued"`)
	}, "ctrl+0", "ctrl+r")
	var files []string
	d.repeat("the PDF", func() bool {
		files, _ = filepath.Glob(filepath.Join(d.home, "BT-*.pdf"))
		return len(files) > 0
	}, "ctrl+s", "Return")

	if err := errors.Join(window.Process.Signal(syscall.SIGTERM), window.Wait()); err != nil || strings.Contains(log.String(), "Fyne call thread") {
		t.Errorf("quitting gave %v, and the log is:\n%s", err, &log)
	}
	text := d.output("", "pdftotext", files[0], "-")
	for _, want := range []string{"A bomb is on the noon flight", "In the hold", "Supervisor A"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q:\n%s", want, text)
		}
	}
}

func TestWithNoOpenGLOrNoDisplayTheMessagePointsToTheCommand(t *testing.T) {
	d := newDesk(t, "-extension", "GLX")
	for _, display := range []string{d.display, "", ":4093"} {
		d.display = display
		window := d.window()
		out, _ := window.CombinedOutput()
		if window.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "watchbook-cli") || strings.Contains(string(out), "goroutine") {
			t.Errorf("on the display %q it gave %v:\n%s", display, window.ProcessState, out)
		}
	}
}
