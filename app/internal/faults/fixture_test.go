package faults

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"watchbook/app"
)

var describe = flag.Bool("describe", false, "write the description of a fixture that has none")

// opensWhole reads, draws and verifies all that a station of a fixture holds.
func opensWhole(t *testing.T, s *app.Station, description string) {
	verify(t, s)
	got := everything(s)
	if _, err := os.Stat(description); *describe && err != nil {
		ok(os.WriteFile(description, []byte(got), 0o644))
	}
	if got != string(must(os.ReadFile(description))) {
		t.Errorf("it is not as %s describes it:\n%s", description, got)
	}
	var log strings.Builder
	for _, summary := range must(s.Incidents(true)) {
		in := must(s.Incident(summary.ID))
		ok(must(s.IncidentFile(in, s.Paper())).WritePDF(io.Discard))
		for _, r := range in.Records {
			log.WriteString(s.Text(r))
		}
		for _, line := range in.Log() {
			log.WriteString(line.Text + "\n")
		}
	}
	for _, want := range []string{"有炸彈 💣 at gate 9", "Gate 19", "VOID: Started twice", "Police told by hand", "duty@example.org", "No contact", "Cy", "Anchor River", "OUR GENERAL MESSAGE", "7999 8000"} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("%q is missing", want)
		}
	}
	if team := s.Team(); len(team) != 2 || team[0].Name != "Tower" || !team[0].Self || s.Logo() == nil || s.Now().Location().String() != "Asia/Kathmandu" {
		t.Errorf("the team or its settings are wrong: %+v", team)
	}
}

func TestTheDataFolderOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ok(os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format-1", "data"))))
	locked := must(app.OpenLocked(dir, app.Options{}))
	if got := must(locked.Record(app.SettingsSheet())).Answers.First("organisation").Text; got != "Example Tower" {
		t.Errorf("the cover says %q", got)
	}
	ok(locked.Close())
	s := open(t, dir)
	opensWhole(t, s, filepath.Join("testdata", "format-1", "data.txt"))
	if !strings.Contains(everything(s), "Taken while locked") || s.Person().Name != "Ada" || must(s.Route("Mail")).Values["from"] != "tower@example.org" {
		t.Error("the sealed report or a local value is missing")
	}
	ok(s.Close())
	must(app.SetAside(dir))
	if team := open(t, dir).Team(); len(team) != 2 {
		t.Errorf("the lifeline gave the team %+v", team)
	}
}

func TestTheBackupOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if restored := must(restoreStation(dir, must(os.ReadFile(filepath.Join("testdata", "format-1", "backup.age"))))); restored.Refused > 0 {
		t.Errorf("restored %+v", restored)
	}
	opensWhole(t, open(t, dir), filepath.Join("testdata", "format-1", "backup.txt"))
}
