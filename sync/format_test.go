package sync

import (
	"bytes"
	"crypto/ed25519"
	"os"
	"strings"
	"testing"
)

// fixtureReader is an empty station with the key for which testdata/format-1.wbundle was written.
func fixtureReader(t *testing.T) *station {
	s := newStation(t)
	check(t, s.Close())
	check(t, s.st.Become(ed25519.NewKeyFromSeed(bytes.Repeat([]byte{1}, ed25519.SeedSize)), ""))
	s.open()
	return s
}

func TestABundleOfTheFirstFormatIsReadWhole(t *testing.T) {
	file, err := os.ReadFile("testdata/format-1.wbundle")
	check(t, err)
	s := fixtureReader(t)
	report, err := s.ReadBundle(t.Context(), bytes.NewReader(file))
	check(t, err)
	want(t, "received", report.Received, 8) // two admissions, two joins, a name, a removal and two values
	want(t, "the field in conflict", strings.Join(s.values("fire/1", "place"), " "), "Apron Gate")
	team := s.Team()
	want(t, "the writer", team[1].ID == report.Writer || team[2].ID == report.Writer, true)
	for _, m := range team[1:] {
		want(t, "the removed station is the tablet", m.Removed, m.Name == "Tablet")
	}
}
