package cli_test

import (
	"encoding/hex"
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// unhex FILE HEX... writes bytes that a script cannot hold.
func init() {
	scriptCommands["unhex"] = func(ts *testscript.TestScript, _ bool, args []string) {
		data, err := hex.DecodeString(strings.Join(args[1:], ""))
		ts.Check(err)
		ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
	}
}
