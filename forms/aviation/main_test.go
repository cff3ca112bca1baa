package aviation_test

import (
	"flag"
	"log"
	"os"
	"strings"
	"testing"
)

// TestMain fixes the seed, so that a run can be repeated. RAPID_SEED and
// RAPID_CHECKS in the environment search further.
func TestMain(m *testing.M) {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1215"); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// wantRefusal checks that err is one line that mentions the given words.
func wantRefusal(t *testing.T, input string, err error, mention string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), mention) || strings.Contains(err.Error(), "\n") {
		t.Errorf("%.80q: got error %v, want one that mentions %q", input, err, mention)
	}
}
