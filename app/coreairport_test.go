package app_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms/aviation"
	"watchbook/forms/procedure"
)

const corePlan = `(FPL-TEST01-VG
-ZZZZ/L-S/C
-ZZZZ0830
-N0110A025 DCT
-VMMC0100
-DEP/SEK KONG REG/BTST TYP/SLING 2 OPR/EXAMPLE CLUB
-E/0300 P/2 R/VE J/L A/WHITE RED C/EXAMPLE)`

func (s *coreStation) stamp(id app.IncidentID, stamp app.Stamp) string {
	s.t.Helper()
	attempt, err := s.Stamp(id, stamp)
	s.must(err)
	return attempt
}

func (s *coreStation) alarms() (ids []string) {
	overview, err := s.Overview()
	s.must(err)
	for _, alarm := range overview.Alarms(s.Now()) {
		ids = append(ids, alarm.ID)
	}
	return ids
}

func TestWhatIsTypedOnceFlowsIntoEveryFormAndStaysEditable(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreTime("Asia/Hong_Kong", "2026-03-02 18:00"))
	in := s.open("sar", "position=2218N11355E", "last_contact=0940")
	s.must(s.PastePlan(in, []byte(corePlan)))
	s.declare(in, "incerfa")
	alert := s.form(in, "rcc-alert")
	coreWant(t, "the alert", s.shows(alert, "phase", "flight", "aircraft_type", "departure", "persons", "endurance", "position", "last_contact"),
		"INCERFA | TEST01 | SLING 2 | SEK KONG | 2 | 3 h | 22°18.0'N 113°55.0'E | 020940Z MAR 26")
	coreWant(t, "still missing", fmt.Sprint(s.Gaps(s.record(alert), "Ann")), "[Nature of distress: not answered]")
	coreWant(t, "fuel, from the plan alone", s.due(in), "fuel@021130")

	s.set(alert, "persons=3", "markings=", "phase=INCERFA, soon ALERFA")
	coreWant(t, "a correction flows back", s.shows(s.incident(in).Sheet.ID, "persons"), "3")
	s.issue(alert)
	s.detail(in, "flight=TEST02")
	coreWant(t, "what was issued, and what was cleared", s.shows(alert, "flight", "markings")+string(s.record(alert).State), "TEST01 | issued")

	s.wait(time.Hour)
	s.declare(in, "stood-down")
	coreWant(t, "the stand-down", s.shows(s.form(in, "stand-down"), "incident_kind", "flight", "stood_down_at"), "Search and rescue | TEST02 | 2 Mar 2026 19:00 local (UTC+8)")
	coreWant(t, "the log's stage", s.shows(s.form(in, app.LogForm), "stage"), "Stood down")
}

func TestAThreatenedAircraftIsNamedInTheStandDownAndABuildingIsNot(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	for target, flight := range map[string]string{"aircraft": "TEST01", "facility": ""} {
		in := s.open("bomb-threat")
		s.form(in, "bomb-threat", "target="+target, "target_detail=TEST01")
		notice := s.form(in, "stand-down")
		coreWant(t, target, s.shows(notice, "flight"), flight)
		s.detail(in, "flight=B-TST")
		coreWant(t, "once it is typed", s.shows(notice, "flight")+" "+s.incident(in).Details.First("target_detail").Text, "B-TST TEST01")
	}
}

func TestAnELTIncidentFillsItsFormsAndGoesOnAsSAR(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("elt")
	analysis := s.form(in, "elt-analysis", "reports.1.callsign=TEST03", "reports.1.first_time=0950", "reports.1.first_position=2218N11355E", "frequency=243")
	s.wait(3 * time.Minute)
	s.stamp(in, app.Stamp{Post: "MRCC", Outcome: procedure.Reached})
	s.must(s.Tick(in, app.Tick{Step: "traffic-tower", At: "1001"}))
	coreHas(t, "the report to MRCC", s.Text(s.record(s.form(in, "epirb-to-mrcc"))), "TEST03. First received (UTC): 020950Z MAR 26; Position then: 22°18.0'N", "243 MHz")
	coreWant(t, "the alerting record", strings.ReplaceAll(s.shows(s.form(in, "elt-alerting"), "received_at", "traffic_tower", "traffic_centre", "mrcc_alerted"), "2 Mar 2026 ", ""),
		"10:00 local (UTC+0) | 10:01 local (UTC+0) |  | 10:03 local (UTC+0)")

	coreRefused(t, s.Continue(in, "bomb-threat"), "cannot go on as")
	s.must(s.Continue(in, "sar"))
	s.declare(in, "detresfa")
	after := s.incident(in)
	coreWant(t, "what it keeps", fmt.Sprint(after.Title, after.Records[0].ID == analysis, len(after.Records), len(after.StandDown.Rows)), "Search and rescuetrue 3 1")
	coreHas(t, "next", fmt.Sprint(after.Next(s.Now())), "Tell MRCC of DETRESFA")
	s.stamp(in, app.Stamp{Post: "aocc", Outcome: procedure.Faxed})
	coreHas(t, "the list", s.Text(s.record(s.form(in, app.ListForm+"/flight-services"))), "MRCC. Alerted: 2 Mar 2026 10:03 local (UTC+0); Additional information: Not yet told of DETRESFA")
	coreHas(t, "the stand-down list", s.Text(s.record(s.form(in, app.ListForm+"/stand-down"))), "Centre. Alerted: 2 Mar 2026 10:03", "without a call: Faxed")
	coreHas(t, "the log", coreLog(after), "Opened: ELT signal", "Done: Tower: account for all air traffic. (written 10:03 local)", "Goes on as: Search and rescue")
}

func TestTheALRSaysWhatThePlanAndTheDetailsSay(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	s.set(app.SettingsSheet(), "aftn_address=VHHHZTZX", "aftn_addressees=VMMCZTZX")
	in := s.open("sar")
	s.must(s.PastePlan(in, []byte(corePlan)))
	s.detail(in, "distress=Overdue", "departed_at=0842", "last_unit=VHHHZTZX", "last_contact=0915", "last_frequency=118.2", "position=22°18'N 113°55'E",
		"position_time=0914", "position_method=fix", "action_taken=GFS told", "alr_heading=ABC001")
	s.declare(in, "detresfa")
	text, problems, err := s.incident(in).ALR(s.Now())
	s.must(err)
	coreWant(t, "problems", fmt.Sprint(problems), "[]")
	coreWant(t, "the message", text, `ZCZC ABC001
SS VMMCZTZX
021000 VHHHZTZX
(ALR-DETRESFA/VHHHZTZX/OVERDUE
-TEST01-VG
-ZZZZ/L-S/C
-ZZZZ0842
-N0110A025 DCT
-VMMC0100
-DEP/SEK KONG REG/BTST TYP/SLING 2 OPR/EXAMPLE CLUB
-E/0300 P/2 R/VE J/L A/WHITE RED C/EXAMPLE
-EXAMPLE CLUB VHHHZTZX 0915 118.2 2218N11355E 0914 FIX GFS TOLD NIL)
NNNN
`)

	s.detail(in, "persons=not known", "aircraft_type=C172", "departure=Shek Kong", "endurance=4h30", "markings=?")
	text, problems, err = s.incident(in).ALR(s.Now())
	s.must(err)
	m, err := aviation.ParseMessage(text)
	s.must(err)
	coreWant(t, "corrected", fmt.Sprintf("%v|%s|%s|%s|%s|%s", m.Persons, m.Aircraft(), m.Item("TYP"), m.From(), m.Endurance, m.Markings), "<nil>|C172||SHEK KONG|0430|")
	coreHas(t, "problems", fmt.Sprint(problems), "persons on board is not known")

	other := coreOpen(t, "Ben", coreMorning)
	in = other.open("sar")
	other.must(other.PastePlan(in, []byte(text)))
	text, _, err = other.incident(in).ALR(other.Now())
	other.must(err)
	coreHas(t, "a message made from another unit's", text, "(ALR-NOT KNOWN/NOT KNOWN/OVERDUE")
}

func TestASupplementAddsToThePlanAndABadPasteStopsNoClock(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("sar")
	details := s.incident(in).Sheet.ID
	s.must(s.PastePlan(in, []byte("(FPL-TEST01-VG-C172/L-S/C-VHHH0830-N0110A025 DCT-VMMC0100-0)")))
	s.must(s.PastePlan(in, []byte("(SPL-TEST01-VHHH0830-VMMC0100-REG/BTST-E/0300 P/2 A/WHITE)")))
	coreRefused(t, s.PastePlan(in, []byte(" \n")), "no message")
	coreRefused(t, s.PastePlan(in, []byte("(FPL-TEST01-VG-C172/L")), "saved as it came")
	coreWant(t, "details", s.shows(details, "flight_plan", "aircraft_type", "registration", "persons"), "(FPL-TEST01-VG-C172/L | C172 | BTST | 2")
	coreWant(t, "the clock", s.due(in), "fuel@021130")
	s.set(details, "flight_plan=")
	coreWant(t, "once it is cleared", s.shows(details, "flight")+s.due(in), "")
}

func TestAnAlarmOutlastsARestartAndDeclaresNothing(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	in := s.open("sar", "call_due=1000")
	s.wait(29*time.Minute + 59*time.Second)
	coreWant(t, "at 29:59", fmt.Sprint(s.alarms(), app.Countdown(s.incident(in).Deadlines[0], s.Now())), "[]in 0 min 01 s")
	coreRefused(t, s.Acknowledge(in, "no-contact"), "not due until")
	s.wait(time.Second)
	s.restart()
	coreWant(t, "at 30:00", fmt.Sprint(s.alarms(), s.incident(in).Stage.ID), "[no-contact]watching")
	s.must(s.Acknowledge(in, "no-contact"))
	s.restart()
	coreWant(t, "acknowledged", fmt.Sprint(s.alarms(), s.incident(in).Next(s.Now())[0].Declare), "[]incerfa")
	s.detail(in, "call_due=0958")
	coreWant(t, "a deadline that moves sounds again", fmt.Sprint(s.alarms()), "[no-contact]")
	s.must(s.CloseIncident(in, true))
	coreWant(t, "closed", len(s.alarms()), 0)
}

func TestTwoStationsWorkTheListsAndClosingNamesWhoIsNotTold(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	in := ann.open("sar")
	ann.declare(in, "incerfa")
	ben.meet(ann)
	slip := ann.stamp(in, app.Stamp{Post: "c-os", Outcome: procedure.Reached, TakenBy: "Duty officer"})
	ann.stamp(in, app.Stamp{Post: "soo-t", Outcome: procedure.Reached})
	ben.stamp(in, app.Stamp{Post: "gfs", Outcome: procedure.LeftMessage})
	ben.stamp(in, app.Stamp{Post: "haeco", Outcome: procedure.Reached}) // on no list of this procedure
	_, err := ben.Stamp(in, app.Stamp{Post: "hko", Outcome: procedure.NotNeeded})
	coreRefused(t, err, "reason")
	_, err = ben.Stamp(in, app.Stamp{Post: "hko", Outcome: procedure.Reached, At: "+30"})
	coreRefused(t, err, "still to come")
	ben.meet(ann)
	ben.must(ben.Correct(in, slip, app.Stamp{Outcome: procedure.Busy}))

	ann.declare(in, "stood-down")
	ben.declare(in, "alerfa")
	ben.meet(ann)
	coreWant(t, "a dispute", fmt.Sprint(ann.incident(in).Stage.ID, ann.incident(in).Disputed()), "alerfatrue")
	coreHas(t, "the log", coreLog(ann.incident(in)), "C(OS): Reached, taken by Duty officer", "C(OS): corrected to Busy")
	ann.declare(in, "stood-down")
	ann.stamp(in, app.Stamp{List: procedure.StandDownList, Post: "soo-t", Outcome: procedure.Reached})
	unfinished, _ := errors.AsType[*app.UnfinishedError](ann.CloseIncident(in, false))
	coreWant(t, "left", fmt.Sprint(unfinished.Left), "[GFS has not been told of the stand-down HAECO has not been told of the stand-down]")
}
