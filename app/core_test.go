package app_test

import (
	"bytes"
	"errors"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/page"
)

// coreStation is a station with a clock that the test sets, and steps that fail the test on an error.
type coreStation struct {
	*app.Station
	t       *testing.T
	dir     string
	clock   atomic.Pointer[time.Time]
	address string
}

func coreTime(zone, text string) time.Time {
	location, err := time.LoadLocation(zone)
	if err != nil {
		panic(err)
	}
	at, err := time.ParseInLocation("2006-01-02 15:04", text, location)
	if err != nil {
		panic(err)
	}
	return at
}

var coreMorning = coreTime("UTC", "2026-03-02 10:00")

func coreOpen(t *testing.T, person string, now time.Time) *coreStation {
	s := &coreStation{t: t, dir: t.TempDir()}
	s.clock.Store(&now)
	s.start()
	t.Cleanup(func() { s.must(s.Close()) })
	s.must(s.SetPerson(app.Person{Name: person}))
	return s
}

// coreTeam is stations that are paired through the first, and meet only when told to.
func coreTeam(t *testing.T, people ...string) (team []*coreStation) {
	for i, person := range people {
		if team = append(team, coreOpen(t, person, coreMorning)); i > 0 {
			team[i].join(team[0])
		}
	}
	return team
}

func (s *coreStation) start() {
	var err error
	s.Station, err = app.Open(s.dir, app.Options{Now: func() time.Time { return *s.clock.Load() }})
	s.address = ""
	s.must(err)
}

func (s *coreStation) restart() {
	s.must(s.Close())
	s.start()
}

func (s *coreStation) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *coreStation) wait(d time.Duration) {
	now := s.clock.Load().Add(d)
	s.clock.Store(&now)
}

func (s *coreStation) listening() string {
	if s.address == "" {
		at, err := s.Serve("127.0.0.1:0")
		s.must(err)
		s.address = at.String()
	}
	return s.address
}

// forget keeps a station that serves from dialling by itself.
func (s *coreStation) forget(address string) { s.must(s.RemoveAddress(address)) }

func (s *coreStation) join(inviter *coreStation) {
	s.t.Helper()
	invitation, err := inviter.Invite(false)
	s.must(err)
	s.must(s.Join(s.t.Context(), inviter.listening(), invitation.Code))
	s.forget(inviter.address)
}

func (s *coreStation) meet(other *coreStation) {
	s.t.Helper()
	_, err := s.Sync(s.t.Context(), other.listening())
	s.must(err)
	s.forget(other.address)
}

func (s *coreStation) open(procedure string, details ...string) app.IncidentID {
	s.t.Helper()
	first, err := s.OpenIncident(app.Opening{Procedure: procedure})
	s.must(err)
	s.set(first, details...)
	return first.Incident()
}

func (s *coreStation) incident(id app.IncidentID) *app.Incident {
	s.t.Helper()
	in, err := s.Incident(id)
	s.must(err)
	return in
}

func (s *coreStation) record(id app.RecordID) *app.Record {
	s.t.Helper()
	r, err := s.Record(id)
	s.must(err)
	return r
}

// form is the record of a form that is being worked on, with some values set.
func (s *coreStation) form(in app.IncidentID, form string, pairs ...string) app.RecordID {
	s.t.Helper()
	form, sheet, _ := strings.Cut(form, "/")
	id, err := s.SharedRecord(in, form, sheet)
	s.must(err)
	s.set(id, pairs...)
	return id
}

func (s *coreStation) set(id app.RecordID, pairs ...string) {
	s.t.Helper()
	s.must(s.Set(id, func(inputs *forms.Inputs) (err error) {
		for _, pair := range pairs {
			name, text, _ := strings.Cut(pair, "=")
			err = errors.Join(err, inputs.Assign(name, text))
		}
		return err
	}))
}

func (s *coreStation) detail(id app.IncidentID, pairs ...string) {
	s.t.Helper()
	s.set(s.incident(id).Sheet.ID, pairs...)
}

func (s *coreStation) declare(id app.IncidentID, stage string) {
	s.t.Helper()
	s.must(s.Declare(id, app.Declaration{Stage: stage, By: s.Person().Name}))
}

func (s *coreStation) issue(id app.RecordID) *app.Revision {
	s.t.Helper()
	v, err := s.Issue(id, s.Person().Name, true)
	s.must(err)
	return v
}

// shows gives some of a record's answers as a screen has them, parted by " | ".
func (s *coreStation) shows(id app.RecordID, keys ...forms.Key) string {
	s.t.Helper()
	r := s.record(id)
	var shown []string
	for _, key := range keys {
		shown = append(shown, r.Form.FieldAt(key).Show(r.Answers[key]))
	}
	return strings.Join(shown, " | ")
}

// due lists an incident's running deadlines as "id@DDhhmm", in UTC.
func (s *coreStation) due(id app.IncidentID) string {
	s.t.Helper()
	var all []string
	for _, d := range s.incident(id).Deadlines {
		all = append(all, d.ID+"@"+d.Due.UTC().Format("021504"))
	}
	return strings.Join(all, " ")
}

// printed is a record's page as poppler reads it, with single spaces. It skips the test where that is absent.
func (s *coreStation) printed(id app.RecordID) string {
	s.t.Helper()
	return s.text(s.Pages(s.record(id), nil, page.A4))
}

func (s *coreStation) text(pages *page.Pages, err error) string {
	s.t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		s.t.Skip("pdftotext (poppler-utils) is not installed")
	}
	s.must(err)
	var pdf bytes.Buffer
	s.must(pages.WritePDF(&pdf))
	reader := exec.Command("pdftotext", "-raw", "-", "-")
	reader.Stdin = &pdf
	text, err := reader.Output()
	s.must(err)
	return strings.Join(strings.Fields(string(text)), " ")
}

func coreWant[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s:\n got %v\nwant %v", what, got, wanted)
	}
}

func coreHas(t *testing.T, what, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %q:\n%s", what, part, text)
		}
	}
}

func coreRefused(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func coreLog(in *app.Incident) string {
	var lines []string
	for _, line := range in.Log() {
		lines = append(lines, in.Says(line))
	}
	return strings.Join(lines, "\n")
}

// coreRow sets one column of a named row, adding the row if need be.
func coreRow(table, row, column, text string) func(*forms.Inputs) error {
	return func(inputs *forms.Inputs) error { return inputs.AssignIn(table, row, column, text) }
}
