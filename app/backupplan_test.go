package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestBackupsFollowThePlan(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	now, dir, stick := time.Date(2026, 3, 2, 10, 0, 0, 0, time.UTC), t.TempDir(), filepath.Join(t.TempDir(), "stick")
	s, err := Open(dir, Options{Now: func() time.Time { return now }})
	must(err)
	defer s.Close()
	s.stopUpkeep() // the test makes the rounds
	const words = "heron anvil quiet ferry"
	for _, folder := range []string{stick, dir, "relative"} {
		if err := s.SetBackupPlan(BackupPlan{Folder: folder}, words); err == nil {
			t.Errorf("a plan for %s was taken", folder)
		}
	}
	must(os.Mkdir(stick, 0o700))
	must(s.SetBackupPlan(BackupPlan{Folder: stick, Every: 8 * time.Hour, Keep: 2}, words))
	fuller := "watchbook-" + s.store.Station().Short() + "-20250101-000000Z-9000.age"
	for _, name := range []string{fuller, "watchbook-notes.age"} {
		must(os.WriteFile(filepath.Join(stick, name), nil, 0o600))
	}
	after := func(hours time.Duration, work bool, want ...string) {
		t.Helper()
		if now = now.Add(hours * time.Hour); work {
			_, err := s.OpenIncident(Opening{Procedure: "bomb-threat"})
			must(err)
		}
		s.keepUp(t.Context())
		var got []string
		files, _ := os.ReadDir(stick)
		for _, file := range files {
			if parts := strings.Split(file.Name(), "-"); len(parts) == 5 {
				got = append(got, parts[2][4:]+" "+parts[3][:2])
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("at %v there are %q, want %q", now, got, want)
		}
	}
	after(9, false, "0101 00", "0302 10")
	after(-2, true, "0101 00", "0302 10")
	after(1, false, "0101 00", "0302 10", "0302 18")
	after(-48, true, "0101 00", "0228 18", "0302 18")

	must(os.Rename(stick, stick+" unplugged"))
	after(8, true)
	if warnings := strings.Join(s.Status().Warnings, " "); !strings.Contains(warnings, "scheduled backup failed") {
		t.Errorf("warnings: %q", warnings)
	}
	must(os.Rename(stick+" unplugged", stick))
	s.upkeep.retryAt = time.Time{}
	after(0, false, "0101 00", "0228 18", "0301 02")
	if _, err := os.Stat(filepath.Join(stick, "watchbook-notes.age")); err != nil || strings.Contains(strings.Join(s.Status().Warnings, " "), "backup") {
		t.Errorf("%v, with warnings %q", err, s.Status().Warnings)
	}
}
