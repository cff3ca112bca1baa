// Package parsetest holds what the tests of the readers of typed text share.
package parsetest

import (
	"flag"
	"log"
	"os"
	"strings"
	"testing"
)

// Main fixes the seed, so that a run can be repeated. RAPID_SEED and
// RAPID_CHECKS in the environment search further.
func Main(m *testing.M) {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1215"); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// WantRefusal checks that err is one line that mentions the given words.
func WantRefusal(t *testing.T, input string, err error, mention string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), mention) || strings.Contains(err.Error(), "\n") {
		t.Errorf("%.80q: got error %v, want one that mentions %q", input, err, mention)
	}
}
