package app_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms/radio"
)

func (s *coreStation) site(id app.IncidentID, name string) radio.Site {
	site, _ := s.incident(id).Board.Find(name)
	return site
}

func (s *coreStation) comspot(id app.IncidentID, site string, pairs ...string) app.RecordID {
	s.t.Helper()
	record, err := s.Comspot(id, site)
	s.must(err)
	s.set(record, pairs...)
	return record
}

func TestASiteThatNobodyCheckedIsNeverUp(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("radio-outage")
	s.must(s.SetSite(in, "Tok", radio.Down))
	s.must(s.SetSite(in, "Paxson", radio.WideArea))
	s.must(s.SetSite(in, "Paxson", ""))
	sheet := s.form(in, "site-status/2", "sites.Trims.comments=Road closed", "sites.Trims.checked_by=Ben")
	sitrep, other := s.form(in, "sitrep"), s.form(in, "site-status/1")
	board, err := json.Marshal(s.incident(in).Board)
	s.must(err)
	outputs := map[string]string{"the board": string(board)}
	for _, id := range []app.RecordID{sheet, sitrep, other} {
		s.issue(id)
		r := s.record(id)
		values, err := json.Marshal(r.Form.Values(r.Answers))
		s.must(err)
		outputs[r.Title()+" as text"], outputs[r.Title()+" as JSON"], outputs[r.Title()+" as a page"] = s.Text(r), string(values), s.printed(id)
	}
	for what, text := range outputs {
		if text := strings.ToLower(strings.ReplaceAll(text, " 0 GREEN", "")); strings.Contains(text, "wide") || strings.Contains(text, "green") {
			t.Errorf("%s has good news: %s", what, text)
		}
	}
	coreWant(t, "sites that zone 2's page calls not checked", strings.Count(outputs["Site status sheet, Zone 2 as a page"], "Not checked"), 25)
	coreWant(t, "and zone 1's", strings.Count(outputs["Site status sheet, Zone 1 as a page"], "Not checked"), 62)
	coreHas(t, "the text", outputs["Site status sheet, Zone 2 as text"], "Trims. Status: Not checked", "Not checked: Beaver Creek;", "Paxson")
	coreHas(t, "the SITREP", outputs["SITREP as a page"], "62 not checked", "1 RED, 0 UNKNOWN, 25 not checked")
}

func TestMarkingTheRestNeverHidesAFault(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	in := ann.open("radio-outage")
	ben.meet(ann)
	ben.must(ben.SetSite(in, "Tok", radio.Down))
	ben.meet(ann)
	ben.must(ben.SetSite(in, "Paxson", radio.SiteTrunking))
	ben.form(in, "site-status/2", "sites.Trims.channels_down=4", "sites.Birch Hill.status=off air")

	_, err := ann.MarkRest(in, app.Vouch{By: "Cat"})
	coreRefused(t, err, "from what source")
	ann.wait(time.Hour)
	marked, err := ann.MarkRest(in, app.Vouch{Zone: "Zone 2", By: "Cat", Source: "ZoneWatch"})
	ann.must(err)
	coreWant(t, "marked", marked, 25)
	ben.meet(ann)
	for _, s := range team {
		coreWant(t, "the board", s.incident(in).Board.Counts(), "88 sites: 22 GREEN, 2 YELLOW, 1 RED, 1 UNKNOWN, 62 not checked")
		coreWant(t, "whose word the fault is", s.site(in, "Paxson").By, "Ben")
		coreWant(t, "whose word the rest is", app.Credit(s.site(in, "Clear AFS"), ann.Now()), "just now, Cat, from ZoneWatch")
	}
	coreHas(t, "the log", coreLog(ben.incident(in)), "25 sites of zone 2 marked as wide area on the word of Cat, from ZoneWatch", "Trims: channels down 4")
}

func TestCOMSPOTsAreDraftedFromTheBoardAndDatedByTheChange(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("daily-check")
	s.must(s.SetSite(in, "Tok", radio.WideArea))
	s.wait(2 * time.Hour)
	sheet := s.form(in, "site-status/2", "sites.Tok.channels_down=2")
	s.wait(4 * time.Minute)
	s.must(s.SetSite(in, "Tok", radio.SiteTrunking))
	coreWant(t, "ten minutes from the first sign", s.due(in), "site-comspots@021210")

	first := s.comspot(in, "tok", "event=Icing", "etro=1800")
	coreWant(t, "initial", s.shows(first, "type", "start_time", "stop_time", "location", "current_status"),
		"Initial | 021200Z MAR 26 |  | Tok site, zone 2 | YELLOW: Site Trunking; channels down: 2")
	s.issue(first)
	s.must(s.SetSite(in, "Tok", radio.SiteTrunking))
	coreWant(t, "after a check that finds no change", s.due(in), "")

	s.wait(time.Hour)
	s.must(s.ReportSite(in, "Tok", radio.Down, map[string]string{"checked_at": "1300", "checked_by": "Ben"}))
	s.wait(time.Minute)
	s.must(s.SetSite(in, "Tok", radio.Down))
	coreWant(t, "ten minutes from when Ben saw it", s.due(in), "site-comspots@021310")
	coreWant(t, "the last check", app.Credit(s.site(in, "Tok"), s.Now()), "just now, Ann")
	update := s.comspot(in, "Tok")
	coreWant(t, "update", s.shows(update, "type", "start_time", "event", "etro"), "Update | 021200Z MAR 26 | Icing | 021800Z MAR 26")
	s.issue(update)

	s.must(s.SetSite(in, "Tok", radio.WideArea))
	s.wait(time.Hour)
	s.set(sheet, "sites.Tok.channels_down=")
	s.wait(time.Minute)
	final := s.comspot(in, "Tok")
	coreWant(t, "final", s.shows(final, "type", "start_time", "stop_time"), "Final | 021200Z MAR 26 | 021405Z MAR 26")
	s.issue(final)
	coreWant(t, "owed", len(s.incident(in).Offers), 0)
}

func TestAnOutageReportedAsAWholeIsOwedAFinalCOMSPOT(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("radio-outage", "began_at=0955")
	first := s.form(in, "comspot", "location=Master site", "current_status=Failsoft")
	coreWant(t, "first", s.shows(first, "type", "start_time"), "Initial | 020955Z MAR 26")
	s.issue(first)
	s.wait(time.Hour)
	s.declare(in, "ended")
	coreWant(t, "deadlines", s.due(in), "final-comspot@021110 sitnorm@041600 after-action@011100")
	final := s.form(in, "comspot")
	coreWant(t, "final", s.shows(final, "type", "start_time", "stop_time", "location", "current_status"), "Final | 020955Z MAR 26 | 021100Z MAR 26 | Master site | ")
	s.issue(final)
	coreWant(t, "deadlines", s.due(in), "sitnorm@041600 after-action@011100")
}

func TestASITREPIsDraftedFromTheBoardAndTheLastWord(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("radio-outage", "event=Earthquake", "began_at=0950")
	s.must(s.SetSite(in, "Tok", radio.Down))
	s.must(s.SetSite(in, "Hope", radio.SiteTrunking))
	first := s.form(in, "sitrep", "measures=Portable repeater")
	coreWant(t, "four things for each of two sites", len(s.Gaps(s.record(first), "Ann")), 8)
	s.set(first, "sites.Tok.explanation=Mast down", "sites.Tok.etro=1400")
	s.issue(first)

	s.wait(time.Hour)
	s.issue(s.comspot(in, "Tok", "etro=1800", "fix_action=Crew on the way"))
	s.must(s.SetSite(in, "Hope", radio.WideArea))
	s.must(s.SetSite(in, "Trims", radio.StatusUnknown))
	second := s.form(in, "sitrep")
	coreWant(t, "carried over", s.shows(second, "nature", "measures", "sites.tok.explanation", "sites.tok.maintenance", "sites.tok.etro"),
		"Earthquake | Portable repeater | Mast down | Crew on the way | 021800Z MAR 26")
	coreWant(t, "changes", s.shows(second, "changes"),
		"Since the SITREP of 021000Z MAR 26:\nHope is restored (was YELLOW: Site Trunking).\nTrims is newly affected (UNKNOWN).")
	coreWant(t, "the first is as it was issued", s.shows(first, "sites.hope.state")+s.record(first).Standing()[:6], "YELLOW: Site TrunkingIssued")

	s.declare(in, "ended")
	coreHas(t, "the SITNORM", s.Text(s.record(s.form(in, "sitnorm"))), "021000Z MAR 26. Tok: Down", "021100Z MAR 26. Hope: Wide Area Trunking", "Response ended")
}

func TestAReportIssuedOnOneStationClearsTheDeadlineOnAll(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Hub", "Ann", "Ben")
	hub, ann, ben := team[0], team[1], team[2]
	in := hub.open("radio-outage")
	hub.must(hub.SetSite(in, "Tok", radio.Down))
	hub.declare(in, "assessed")
	ann.meet(hub)
	ben.meet(hub)
	coreWant(t, "before", ben.due(in), "sitrep@021000 first-comspot@021010 site-comspots@021010")
	ann.wait(5 * time.Minute)
	sitrep := ann.form(in, "sitrep")
	ann.issue(sitrep)
	ann.issue(ann.comspot(in, "Tok"))
	ann.meet(hub)
	ben.meet(hub)
	coreWant(t, "after", ben.due(in), "sitrep@021105")
	ben.must(ben.Void(sitrep, "Wrong incident"))
	coreWant(t, "a void report meets nothing", ben.due(in), "sitrep@021000")
}

func TestDeadlinesCountByTheTeamsCalendar(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreTime("UTC", "2026-03-07 00:30")) // 1530 on Friday in Alaska, whose clocks go forward on Sunday
	s.set(app.SettingsSheet(), "time_zone=America/Anchorage", "business_hours=0900-1700", "holidays=2026-03-09")
	in := s.open("radio-outage", "channels_lost=3", "channels_total=12")
	coreWant(t, "exactly 25%: 1130 on Tuesday", s.due(in), "first-comspot@070040 respond-routine@101930")
	s.detail(in, "channels_total=11")
	coreWant(t, "just over", s.due(in), "first-comspot@070040 respond-urgent@070130")
}

func TestANewWordOnASiteReachesEverySheetThatHasSpoken(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("radio-outage")
	coreRefused(t, s.ReportSite(in, "Tok", "up", map[string]string{"comments": "x"}), "not a choice")
	coreRefused(t, s.ReportSite(in, "Tok", "down", map[string]string{"colour": "x"}), "colour")
	coreRefused(t, s.SetSite(in, "Atlantis", "down"), "no site")
	coreWant(t, "sheets started by slips", len(s.incident(in).Records), 0)
	extra, err := s.NewRecord(in, "site-status")
	s.must(err)
	s.set(extra, "sites.Tok.status=down")
	s.must(s.SetSite(in, "Tok", radio.WideArea))
	coreWant(t, "restored", s.site(in, "Tok").Condition, radio.Green)

	s.must(s.SetSite(in, "Hope", radio.Down))
	s.must(s.Set(app.SitesSheet(), coreRow("sites", "St. Elias", "zone", "1")))
	coreWant(t, "a new site", s.site(in, "St. Elias").State, "NOT CHECKED")
	s.must(s.SetSite(in, "st. elias", radio.Down))
	coreHas(t, "the sheet that was started without it", s.Text(s.record(s.form(in, "site-status/1"))), "St. Elias. Status: Down")
}

func TestTheRecordOfExercisesHeldAndMissed(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreTime("America/New_York", "2026-10-06 10:00"))
	s.issue(s.form(s.open("failsoft-exercise", "started_at=now"), "failsoft-exercise"))
	s.wait(48 * time.Hour)
	s.open("failsoft-exercise") // opened, but no record is issued
	s.wait(7 * 24 * time.Hour)
	s.issue(s.form(s.open("failsoft-exercise"), "failsoft-exercise"))
	occasions, err := s.Occasions("failsoft-exercise")
	s.must(err)
	var got []string
	for _, o := range occasions {
		got = append(got, fmt.Sprint(o.At.Format("2 Jan "), o.State, map[bool]string{true: " extra"}[o.Extra]))
	}
	coreWant(t, "occasions", strings.Join(got, ", "), "6 Oct held, 8 Oct missed, 15 Oct held extra, 3 Nov to come, 5 Nov to come")
	coreWant(t, "next", s.Upcoming("failsoft-exercise", 3)[2].Format(time.RFC3339), "2026-12-01T10:00:00-05:00")
	coreWant(t, "dates of what has no schedule", len(s.Upcoming("sar", 2)), 0)
}

func TestStationsShareOneDailyCheckADay(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	in := ann.open("daily-check")
	coreWant(t, "the same day", ben.open("daily-check"), in)
	ann.must(ann.SetSite(in, "Tok", radio.WideArea))
	ben.must(ben.SetSite(in, "Trims", radio.WideArea))
	ben.meet(ann)
	coreWant(t, "checked", ann.incident(in).Board.Count(radio.Green), 2)
	ann.wait(24 * time.Hour)
	coreWant(t, "checked the next day", ann.incident(ann.open("daily-check")).Board.Count(radio.Green), 0)
}
