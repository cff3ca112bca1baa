package procedure_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/forms/procedure"
	"watchbook/forms/value"
)

const anchorage = "America/Anchorage"

var notRunning time.Time

func TestEachGroundFallsDueAtItsVerySecond(t *testing.T) {
	for _, c := range []struct{ now, details, deadline, due string }{
		{"03-02 10:20", "call_due=1000", "no-contact", "03-02 10:30"},
		{"03-02 10:20", "call_due=1000 first_failed_call=1010", "no-contact", "03-02 10:30"},
		{"03-02 10:20", "call_due=1010 first_failed_call=1004", "no-contact", "03-02 10:34"},
		{"03-02 10:20", "call_due=1015|1005", "no-contact", "03-02 10:35"},
		{"03-02 10:20", "call_due=soon first_failed_call=1004", "no-contact", "03-02 10:34"},
		{"03-03 00:05", "call_due=2355 first_failed_call=0002", "no-contact", "03-03 00:25"},
		{"03-02 23:50", "call_due=0005 first_failed_call=2345", "no-contact", "03-03 00:15"},
		{"03-02 10:20", "eta_notified=1000 eta_ats=1012", "overdue", "03-02 10:42"},
		{"03-02 10:20", "eta_notified=1040 eta_ats=1012", "overdue", "03-02 11:10"},
		{"03-02 10:20", "eta_notified=1040|1020 eta_ats=1012", "overdue", "03-02 10:50"},
		{"03-02 23:40", "eta_notified=2350 eta_ats=0010", "overdue", "03-03 00:40"},
		{"03-03 00:20", "eta_notified=2350 eta_ats=2340", "overdue", "03-03 00:20"},
		{"03-02 10:20", "eta_notified=0020", "overdue", "03-03 00:50"},
		{"03-02 10:20", "landing_estimate=1018", "not-landed", "03-02 10:23"},
		{"03-03 00:01", "landing_estimate=2358", "not-landed", "03-03 00:03"},
		{"03-03 01:00", "endurance=0430 departed_at=2230 off_block_at=2200", "fuel", "03-03 03:00"},
		{"03-03 01:00", "endurance=0100 departed_at=2230 endurance_reported_at=0050", "fuel", "03-03 01:50"},
		{"03-03 01:00", "endurance=0430|0300 departed_at=2230", "fuel", "03-03 01:30"},
	} {
		t.Run(c.details, func(t *testing.T) {
			// The station's own zone must not move a time typed in UTC.
			in := open(t, "sar", utc("2026-"+c.now).In(at("Asia/Hong_Kong", "2026-01-01 00:00").Location())).set(strings.Fields(c.details)...)
			in.wantDue(c.deadline, utc("2026-"+c.due))
			want(t, "an estimate", in.deadline(c.deadline).Estimate, false)
			want(t, "the stage, which only a person moves", in.state().Stage.ID, "watching")
		})
	}
}

func TestFuelFromOffBlockTimeIsAnEstimate(t *testing.T) {
	in := open(t, "sar", utc("2026-03-02 10:20")).set("off_block_at=0900")
	in.wantDue("fuel", notRunning)
	in.set("endurance=0300").wantDue("fuel", utc("2026-03-02 12:00"))
	want(t, "an estimate", in.deadline("fuel").Estimate, true)
}

func TestOnlyPlainGoodNewsStopsAClock(t *testing.T) {
	due := utc("2026-03-02 10:30")
	for details, wanted := range map[string]time.Time{
		"contact_regained=1015": notRunning, "contact_regained=1000": notRunning, "landed_at=1015": notRunning,
		"contact_regained=0955": due, "contact_regained=?": due, "contact_regained=soon": due, "contact_regained=1015|": due,
		"landed_at=?": due, "landed_at=1015|": due,
	} {
		t.Run(details, func(t *testing.T) {
			open(t, "sar", utc("2026-03-02 10:20")).set("call_due=1000", details).wantDue("no-contact", wanted)
		})
	}
}

func TestContactLostASecondTimeStartsTheClockAgain(t *testing.T) {
	in := open(t, "sar", utc("2026-03-02 11:05")).set("call_due=1000", "first_failed_call=1002", "contact_regained=1015")
	in.wantDue("no-contact", notRunning)
	in.set("call_due=1100").wantDue("no-contact", utc("2026-03-02 11:30"))
}

func TestAPhaseMeetsItsOwnGroundsAndLeavesTheGraver(t *testing.T) {
	in := open(t, "sar", utc("2026-03-02 10:20")).set("call_due=1000", "eta_ats=1001", "landing_estimate=1040", "endurance=0400", "departed_at=0900")
	for _, c := range [][2]string{{"watching", "no-contact overdue not-landed fuel"}, {"incerfa", "not-landed fuel"}, {"alerfa", "fuel"}, {"detresfa", ""}, {"stood-down", ""}} {
		var ids []string
		for _, d := range in.declare(c[0]).state().Deadlines {
			ids = append(ids, d.ID)
		}
		want(t, c[0], strings.Join(ids, " "), c[1])
	}
}

func TestThirtyHoursOfSITREPs(t *testing.T) {
	// The second start runs through the night in which the clocks go back.
	for start, afterHourly := range map[string][]string{
		"2026-03-02 05:20": {"2026-03-03 07:00", "2026-03-03 15:00", "2026-03-03 23:00"},
		"2026-10-31 15:50": {"2026-11-01 23:00", "2026-11-02 07:00"},
	} {
		in := open(t, "radio-outage", at(anchorage, start))
		in.wantDue("sitrep", notRunning)
		first := in.declare("assessed").now
		for hour := range 25 {
			in.now = first.Add(time.Duration(hour) * time.Hour)
			in.wantDue("sitrep", in.now)
			in.issue("sitrep")
		}
		for _, shift := range afterHourly {
			in.now = at(anchorage, shift)
			in.wantDue("sitrep", in.now)
			in.issue("sitrep")
		}
		want(t, "30 hours have passed", in.now.Sub(first) >= 30*time.Hour, true)
		in.declare("ended").wantDue("sitrep", notRunning)
	}
}

func TestAMissedSITREPStaysDueAndALateOneStartsTheHour(t *testing.T) {
	in := open(t, "radio-outage", utc("2026-03-02 10:00")).declare("assessed")
	in.issue("sitrep")
	in.now = utc("2026-03-02 13:25")
	in.wantDue("sitrep", utc("2026-03-02 11:00"))
	in.issue("sitrep")
	in.wantDue("sitrep", utc("2026-03-02 14:25"))
	in.team.Calendar.Shifts = []value.ClockTime{18 * 60, 6 * 60}
	in.now = utc("2026-03-03 12:00")
	in.issue("sitrep")
	in.wantDue("sitrep", utc("2026-03-03 18:00"))
}

func TestResponseDeadlines(t *testing.T) {
	for _, c := range []struct{ name, notified, due string }{
		{"within a day", "2026-03-03 09:00", "2026-03-03 13:00"},
		{"to the close", "2026-03-03 12:00", "2026-03-03 16:00"},
		{"a minute more", "2026-03-03 12:01", "2026-03-04 08:01"},
		{"before opening", "2026-03-03 02:00", "2026-03-03 12:00"},
		{"after closing", "2026-03-03 16:00", "2026-03-04 12:00"},
		{"over a weekend", "2026-02-27 14:30", "2026-03-02 10:30"},
		{"on a Saturday", "2026-02-28 10:00", "2026-03-02 12:00"},
		{"over a holiday and a weekend", "2026-12-24 15:00", "2026-12-28 11:00"},
		{"as the clocks go forward", "2026-03-06 14:30", "2026-03-09 10:30"},
		{"as the clocks go back", "2026-10-30 14:30", "2026-11-02 10:30"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := open(t, "radio-outage", at(anchorage, c.notified)).set("failure=reduced")
			in.team.Calendar.Holidays = []time.Time{utc("2026-12-25 00:00")}
			in.wantDue("respond-routine", at(anchorage, c.due))
			in.wantDue("respond-urgent", notRunning)
			in.set("priority=1").wantDue("respond-urgent", in.now.Add(time.Hour))
			in.wantDue("respond-routine", notRunning)
			in.set("responded_at=now").wantDue("respond-urgent", notRunning)
		})
	}
}

func TestAnHourIsAnHourWhileTheClocksGoBack(t *testing.T) {
	secondHalfPastOne := utc("2026-11-01 10:30").In(at(anchorage, "2026-11-01 00:00").Location())
	open(t, "radio-outage", secondHalfPastOne).set("failure=failsoft").wantDue("respond-urgent", utc("2026-11-01 11:30"))
}

func TestReportsFallDueAfterTheOutageAndAfterItsEnd(t *testing.T) {
	in := open(t, "radio-outage", at(anchorage, "2026-10-29 09:00")).set("began_at=-4")
	in.wantDue("first-comspot", at(anchorage, "2026-10-29 09:06"))
	in.issue("comspot")
	in.wantDue("first-comspot", notRunning)
	in.wantDue("sitnorm", notRunning)
	in.declare("ended").wantDue("sitnorm", at(anchorage, "2026-11-02 16:00"))
	in.wantDue("after-action", at(anchorage, "2026-11-28 09:00"))
	in.team.Calendar.Holidays = []time.Time{utc("2026-10-30 00:00")}
	in.wantDue("sitnorm", at(anchorage, "2026-11-03 16:00"))

	in.now = at(anchorage, "2026-10-30 09:00")
	in.Declarations = append(in.Declarations, procedure.Declaration{Stage: "ended", At: in.now, Current: true})
	in.wantDue("after-action", at(anchorage, "2026-11-28 09:00")) // the earlier of two that did not see each other
	in.declare("ended").wantDue("after-action", at(anchorage, "2026-11-29 09:00"))
	in.issue("sitnorm")
	in.wantDue("sitnorm", notRunning)
}

func TestExerciseDatesOfMonthsBeginningOnEachWeekday(t *testing.T) {
	calendar := procedure.DefaultCalendar(at("America/New_York", "2026-01-01 00:00").Location())
	for month, wanted := range map[time.Month]string{
		time.June: "Monday 2 4", time.September: "Tuesday 1 3", time.April: "Wednesday 7 9", time.October: "Thursday 6 8",
		time.May: "Friday 5 7", time.August: "Saturday 4 6", time.November: "Sunday 3 5", time.January: "Thursday 6 8",
	} {
		slots := calendar.Scheduled(builtIn()["failsoft-exercise"].Schedule, 2026, month)
		want(t, month.String(), fmt.Sprint(time.Date(2026, month, 1, 0, 0, 0, 0, time.UTC).Weekday(), " ", slots[0].Day(), " ", slots[1].Day()), wanted)
		want(t, "times", slots[0].Format("Mon 1504 ")+slots[1].Format("Mon 1504"), "Tue 1000 Thu 2200")
	}
}

func TestTheExerciseLastsFifteenMinutes(t *testing.T) {
	in := open(t, "failsoft-exercise", utc("2026-10-06 14:00")).set("started_at=now")
	in.wantDue("fifteen-minutes", utc("2026-10-06 14:15"))
	in.set("ended_at=now").wantDue("fifteen-minutes", notRunning)
}
