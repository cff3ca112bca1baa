package app_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms/page"
)

func TestTheFileOfAnEndedIncidentKeepsThePostsNeverCalledAndIsNoDraft(t *testing.T) {
	s := coreOpen(t, "Supervisor A", coreMorning)
	id := s.open("bomb-threat")
	s.declare(id, "red")
	s.declare(id, "stood-down")
	in := s.incident(id)
	coreWant(t, "calls due", len(in.Lists[0].Due()), 0)
	coreWant(t, "the log's first line", in.Log()[0].Text, "Opened: Bomb threat")
	file := s.text(s.IncidentFile(in, page.A4))
	coreHas(t, "the file", file, "DDGCA", "as it stood")
	coreWant(t, "marked DRAFT", strings.Contains(file, "DRAFT"), false)
}

func TestARadioLogPrintsInZuluTime(t *testing.T) {
	s := coreOpen(t, "Desk A", coreTime("America/Anchorage", "2026-03-02 10:00"))
	log := s.text(s.LivePages(s.incident(s.open("radio-outage")), app.LogForm, "", page.A4))
	coreHas(t, "the log", log, "021900Z MAR 26 Opened")
	coreWant(t, "has a local time", strings.Contains(log, "local"), false)
}

func TestABombThreatsStandDownDoesNotNameTheRescueList(t *testing.T) {
	s := coreOpen(t, "Supervisor A", coreMorning)
	coreWant(t, "names MRCC", strings.Contains(s.printed(s.form(s.open("bomb-threat"), "stand-down")), "MRCC"), false)
}

func TestAMistypedAnswerDropsNobodyFromAList(t *testing.T) {
	s := coreOpen(t, "Supervisor A", coreMorning)
	coreWant(t, "the first call", s.incident(s.open("bomb-threat", "first_to_hear=atcc")).Lists[0].Rows[0].Post, "avseco")
}

func TestTodaysCheckClosesYesterdays(t *testing.T) {
	s := coreOpen(t, "Desk A", coreMorning)
	s.open("daily-check")
	s.wait(24 * time.Hour)
	today := s.open("daily-check")
	open, err := s.Incidents(false)
	s.must(err)
	coreWant(t, "open checks", len(open), 1)
	coreWant(t, "the open one", open[0].ID, today)
}

func TestALockedStationNeitherPairsNorSignsADataSheet(t *testing.T) {
	dir := t.TempDir()
	s, err := app.Open(dir, app.Options{})
	if err := errors.Join(err, s.SetPassphrase("", "a long enough phrase"), s.Close()); err != nil {
		t.Fatal(err)
	}
	if s, err = app.OpenLocked(dir, app.Options{}); err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	_, inviting := s.Invite(false)
	_, printing := s.PagesWithDataSheet(nil, nil, page.A4)
	for _, err := range []error{inviting, printing, s.Join(t.Context(), "127.0.0.1:1", "")} {
		coreWant(t, fmt.Sprint(err, " is ErrLocked"), errors.Is(err, app.ErrLocked), true)
	}
}

func TestClosingNamesAPageThatHasNotGone(t *testing.T) {
	s := coreOpen(t, "Supervisor A", coreMorning)
	id := s.open("bomb-threat")
	report := s.form(id, "bomb-threat")
	s.issue(report)
	plan, err := s.PlanSend(report)
	s.must(err)
	_, err = plan.Add("555-0157")
	s.must(err)
	_, err = s.Send(plan)
	s.must(err)
	coreRefused(t, s.CloseIncident(id, false), "is waiting")
}
