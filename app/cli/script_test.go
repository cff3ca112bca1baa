package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"watchbook/app/cli"
)

// scriptPatience bounds a wait that should end at once, on however busy a machine.
const scriptPatience = 90 * time.Second

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"watchbook-cli": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

// scriptCommands are the commands that a script has beyond testscript's own.
// A test file may add to them from an init function.
//
//	capture VAR [REGEXP]        keep the last output, or the pattern's first group, in $VAR
//	[!] json PATH REGEXP        match the whole of a value of the last output, such as values.reports.0.callsign;
//	                            a part '#' is a length, and a part KEY=TEXT picks an array's first such object
//	eventually REGEXP COMMAND   run a command again until its output matches
//	listening VAR DIR           wait for `serve --listen 127.0.0.1:0 &` on a data folder, and keep HOST:PORT in $VAR
//	exits CODE COMMAND          run a command that must end with this exit code
var scriptCommands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	"capture": scriptCapture, "json": scriptJSON, "eventually": scriptEventually, "listening": scriptListening, "exits": scriptExits,
}

// TestScripts runs testdata/script. The data folder is $WORK/data, the zone is UTC, and
// $SHARED is the outside test data, which a script tests for with [shared].
func TestScripts(t *testing.T) {
	shared, err := filepath.Abs(filepath.Join("..", "..", "..", "shared", "data"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"), Cmds: scriptCommands, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("WATCHBOOK_DATA", filepath.Join(env.WorkDir, "data"))
			env.Setenv("TZ", "UTC")
			env.Setenv("SHARED", shared)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "shared" {
				return false, fmt.Errorf("there is no condition %q", name)
			}
			_, err := os.Stat(shared)
			return err == nil, nil
		},
	})
}

func scriptPattern(ts *testscript.TestScript, text string) *regexp.Regexp {
	pattern, err := regexp.Compile(text)
	ts.Check(err)
	return pattern
}

func scriptCapture(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 1 || len(args) > 2 {
		ts.Fatalf("usage: capture VAR [REGEXP]")
	}
	text := strings.TrimSpace(ts.ReadFile("stdout"))
	if len(args) == 2 {
		match := scriptPattern(ts, "(?m)"+args[1]).FindStringSubmatch(text)
		if len(match) < 2 {
			ts.Fatalf("no group of %#q matches the output", args[1])
		}
		text = match[1]
	}
	if text == "" {
		ts.Fatalf("there is no output to keep")
	}
	ts.Setenv(args[0], text)
}

func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 2 {
		ts.Fatalf("usage: json PATH REGEXP")
	}
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &value))
	for part := range strings.SplitSeq(args[0], ".") {
		value = jsonPart(value, part)
	}
	if text := jsonText(value); scriptPattern(ts, "(?s)^(?:"+args[1]+")$").MatchString(text) == negated {
		ts.Fatalf("%s is %s", args[0], text)
	}
}

func jsonText(value any) string {
	if text, is := value.(string); is {
		return text
	}
	data, _ := json.Marshal(value)
	return string(data)
}

// jsonPart is nil, which reads as null, for a part that is not there.
func jsonPart(value any, part string) any {
	switch value := value.(type) {
	case map[string]any:
		if part == "#" {
			return len(value)
		}
		return value[part]
	case []any:
		if part == "#" {
			return len(value)
		}
		key, text, picks := strings.Cut(part, "=")
		for i, item := range value {
			if part == strconv.Itoa(i) || picks && jsonText(jsonPart(item, key)) == text {
				return item
			}
		}
	}
	return nil
}

func scriptEventually(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: eventually REGEXP COMMAND")
	}
	pattern := scriptPattern(ts, "(?m)"+args[0])
	for giveUp := time.Now().Add(scriptPatience); ; time.Sleep(50 * time.Millisecond) {
		err := ts.Exec(args[1], args[2:]...)
		if err == nil && pattern.MatchString(ts.ReadFile("stdout")) {
			return
		}
		if time.Now().After(giveUp) {
			ts.Fatalf("the output never matched %#q (last error: %v)", args[0], err)
		}
	}
}

func scriptListening(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: listening VAR DIR")
	}
	const address = `"listening": "(.+)"`
	// Asking before the socket is there would take the folder from under the hub.
	for giveUp := time.Now().Add(scriptPatience); time.Now().Before(giveUp); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(ts.MkAbs(args[1]), "run", "address")); err == nil {
			break
		}
	}
	scriptEventually(ts, false, []string{address, "watchbook-cli", "--data", args[1], "--json", "status"})
	scriptCapture(ts, false, []string{args[0], address})
}

func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE COMMAND")
	}
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("got %s, want %s", got, args[0])
	}
}
