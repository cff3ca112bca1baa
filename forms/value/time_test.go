package value_test

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"pgregory.net/rapid"

	"watchbook/forms/value"
)

func zone(t testing.TB, name string) *time.Location {
	t.Helper()
	z, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

func utc(t testing.TB, text string) time.Time {
	t.Helper()
	at, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

// hongKong is 15:00 local on 21 December 2026.
func hongKong(t testing.TB) value.TimeContext {
	return value.TimeContext{Now: utc(t, "2026-12-21 07:00"), Local: zone(t, "Asia/Hong_Kong")}
}

func wantTime(t *testing.T, text string, c value.TimeContext, want string) {
	t.Helper()
	if got, err := value.ParseTime(text, c); err != nil || !got.Equal(utc(t, want)) {
		t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
	}
}

func TestEverySpellingOfATime(t *testing.T) {
	c := hongKong(t)
	for want, spellings := range map[string][]string{
		"2026-12-21 06:30": {
			"1430", "14:30", "14.30", "14h30", "1430 hrs", "2:30 pm", "2:30PM", "2.30 p.m.", "1430L", "1430 local", "14:30:00", "１４：３０",
			"0630Z", "630z", "06:30 UTC", "0630 GMT", "14:30 UTC+8", "1430+0800", "12:15 UTC+5:45", "12:15+545",
			"2026-12-21 14:30", "2026-12-21T06:30:00Z", "2026-12-21t06:30:00.000z", "2026-12-21T14:30+08:00", "2026-12-20T22:30:00-08",
			"20261221T0630Z", "20261221T063000Z", "2026/12/21 1430", "21/12/2026 14:30", "12/21/2026 2:30 pm", "21.12.26 1430", "21/12 1430",
			"21 Dec 2026 14:30", "21 Dec 1430", "21 Dec 1430L", "21 Dec 26 1430", "21-DEC-2026 1430", "21st December 2026 at 14:30",
			"Dec 21, 2026, 2:30 pm", "1430 21 Dec", "14:30 on 21 Dec 2026", "21 Dec 2026 14:30 UTC+8", "21 Dec 2026 14:30 local (UTC+8)", "today 1430",
			"210630Z", "210630Z DEC 26", "210630zdec26", "21 0630 Z Dec 2026", "211430H", "211730L", "211430", "211430 DEC 26", "211430 local",
			"-30", "−30", "- 30 min", "30 min ago", "now-30",
		},
		"2026-12-21 07:00": {"now", " NOW ", "3 pm", "-0"},
		"2026-12-21 08:30": {"+90", "+1h30", "in 90 min"},
		"2026-12-21 16:00": {"2400", "12 am", "21 Dec 2026 24:00"},
		"2026-12-21 04:00": {"12:00 pm"},
		"2026-12-20 15:55": {"yesterday 2355"},
		"2011-07-09 23:30": {"091630Tjul11"},
		"2011-03-09 04:30": {"091630MMAR11"},
		"2011-03-09 08:30": {"091630MAR11"},
		"2027-01-01 00:00": {"312400Z DEC 26", "1 Jan 0000Z"},
		"2026-03-03 02:00": {"03/03/2026 1000"},
	} {
		for _, text := range spellings {
			wantTime(t, text, c, want)
		}
	}
}

func TestZoneLettersOfADateTimeGroup(t *testing.T) {
	for letter, hours := range map[string]int{"A": 1, "I": 9, "K": 10, "L": 11, "M": 12, "N": -1, "Y": -12, "Z": 0} {
		want := utc(t, "2026-06-15 12:00").Add(time.Duration(-hours) * time.Hour)
		wantTime(t, "151200"+letter+" JUN 26", hongKong(t), want.Format("2006-01-02 15:04"))
	}
}

func TestAFieldInUTCStillTakesLocalTimes(t *testing.T) {
	c := hongKong(t)
	c.UTC = true
	wantTime(t, "0630", c, "2026-12-21 06:30")
	wantTime(t, "1430L", c, "2026-12-21 06:30")
}

func TestLookChoosesTheDay(t *testing.T) {
	for _, c := range []struct {
		now, text string
		look      value.Look
		want      string
	}{
		{"2027-01-01 00:05", "2355", value.Back, "2026-12-31 23:55"},
		{"2026-12-21 23:58", "0003", value.Back, "2026-12-22 00:03"},
		{"2026-12-21 12:00", "1210", value.Back, "2026-12-21 12:10"},
		{"2026-12-21 12:00", "1211", value.Back, "2026-12-20 12:11"},
		{"2026-12-21 12:00", "0200", value.Ahead, "2026-12-22 02:00"},
		{"2026-12-21 12:00", "0400", value.Ahead, "2026-12-21 04:00"},
		{"2026-12-21 12:00", "0359", value.Ahead, "2026-12-22 03:59"},
		{"2026-12-21 02:00", "2300", value.Ahead, "2026-12-20 23:00"},
		{"2026-12-21 12:00", "0200", value.Nearest, "2026-12-21 02:00"},
		{"2026-12-21 23:00", "0100", value.Nearest, "2026-12-22 01:00"},
		{"2026-12-21 00:05", "2400", value.Back, "2026-12-21 00:00"},
		{"2026-03-01 12:00", "311200Z", value.Back, "2026-01-31 12:00"},
		{"2026-12-21 12:00", "211300Z", value.Back, "2026-12-21 13:00"},
		{"2026-12-31 12:00", "010200Z", value.Ahead, "2027-01-01 02:00"},
		{"2027-01-01 00:05", "31 Dec 2355", value.Back, "2026-12-31 23:55"},
	} {
		wantTime(t, c.text, value.TimeContext{Now: utc(t, c.now), Look: c.look}, c.want)
	}
}

func TestTimesThatAreRefused(t *testing.T) {
	for text, mention := range map[string]string{
		"": "nothing", "soon": "not a time", "14": "not a time", "2530": "hour 25", "1460": "minute 60", "14:30:61": "second 61",
		"2401": "0001", "14:30 pm": "am or pm", "1430H": "Z for UTC", "211430J": "letter J", "14:30 UTC+15": "+15",
		"03/04/2026 1430": "3 Apr or 4 Mar", "13/13/2026 1430": "month 13", "321200Z": "day 32", "31 Nov 1200": "November",
		"29 Feb 2026 1200": "February 2026", "21 Dec 2026": "no time of day", "2026-12-21": "no time of day",
		"21 Dec 0026 1430": "year 0026", strings.Repeat("1", 1<<20): "too long",
	} {
		_, err := value.ParseTime(text, hongKong(t))
		wantRefusal(t, text, err, mention)
	}
}

func TestHoursThatDaylightSavingRepeatsOrSkips(t *testing.T) {
	c := value.TimeContext{Now: utc(t, "2026-11-01 12:00"), Local: zone(t, "America/Los_Angeles"), Look: value.Back}
	_, err := value.ParseTime("0130", c)
	wantRefusal(t, "0130", err, "type 1 Nov 2026 01:30 UTC-7 for the first or UTC-8")
	wantTime(t, "1 Nov 2026 01:30 UTC-7", c, "2026-11-01 08:30")
	wantTime(t, "0059", c, "2026-11-01 07:59")
	wantTime(t, "0200", c, "2026-11-01 10:00")
	c.Now = c.Now.Add(24 * time.Hour)
	wantTime(t, "0130", c, "2026-11-02 09:30")

	_, err = value.ParseTime("8 Mar 2026 0230", c)
	wantRefusal(t, "0230", err, "type 8 Mar 03:30")
	c.Local = zone(t, "Australia/Lord_Howe") // its clocks move by half an hour
	_, err = value.ParseTime("5 Apr 2026 0145", c)
	wantRefusal(t, "0145", err, "UTC+10:30")
}

func TestAUTCTimeIsNeverPairedWithTheLocalDate(t *testing.T) {
	at := time.Date(2025, 12, 31, 17, 30, 0, 0, zone(t, "America/Los_Angeles"))
	if got := value.DTG(at); got != "010130Z JAN 26" {
		t.Errorf("DTG = %q", got)
	}
	if got := value.Local(at); got != "31 Dec 2025 17:30 local (UTC-8)" {
		t.Errorf("Local = %q", got)
	}
}

func TestReopeningNeverMovesATime(t *testing.T) {
	for name, want := range map[string]string{
		"America/Los_Angeles": "28 Oct 2026 06:00 local (UTC-7)",
		"Asia/Kathmandu":      "28 Oct 2026 06:00 local (UTC+5:45)",
	} {
		c := value.TimeContext{Now: utc(t, "2026-10-28 08:00"), Local: zone(t, name)}
		text := "06:00"
		for range 10 {
			at, err := value.ParseTime(text, c)
			if text = value.Local(at.In(c.Local)); err != nil || text != want {
				t.Fatalf("%s on %v: got %q, %v", name, c.Now, text, err)
			}
			c.Now = c.Now.AddDate(0, 0, 1)
		}
	}
}

func TestIsRelative(t *testing.T) {
	for text, want := range map[string]bool{"now": true, "-5": true, "＋３０": true, "5 min ago": true, "": false, "-": false, "1430": false, "1430-0800": false} {
		if value.IsRelative(text) != want {
			t.Errorf("IsRelative(%q) = %t", text, !want)
		}
	}
}

func TestWrittenTimesReadBackOnAnyStation(t *testing.T) {
	var zones []*time.Location
	for _, name := range []string{"UTC", "America/St_Johns", "Asia/Kathmandu", "Europe/London", "Pacific/Kiritimati", "Australia/Lord_Howe"} {
		zones = append(zones, zone(t, name))
	}
	minutes := rapid.Int64Range(0, 99*365*24*60)
	rapid.Check(t, func(t *rapid.T) {
		at := time.Unix(60*minutes.Draw(t, "at"), 0).In(rapid.SampledFrom(zones).Draw(t, "writer"))
		if _, offset := at.Zone(); offset%60 != 0 {
			t.Skip("an offset with seconds")
		}
		c := value.TimeContext{
			Now: time.Unix(60*minutes.Draw(t, "now"), 0), Local: rapid.SampledFrom(zones).Draw(t, "reader"),
			UTC: rapid.Bool().Draw(t, "utc"), Look: value.Look(rapid.IntRange(0, 2).Draw(t, "look")),
		}
		for _, text := range []string{value.DTG(at), value.Local(at), at.Format(time.RFC3339)} {
			if got, err := value.ParseTime(text, c); err != nil || !got.Equal(at) {
				t.Fatalf("%q: got %v, %v", text, got, err)
			}
		}
	})
}

func FuzzParseTime(f *testing.F) {
	for _, seed := range []string{"1430", "091630Tjul11", "2026-12-21T06:30:00+08:00", "21 Dec 2026 2:30 pm local (UTC+8)", "-1h30", "21/12/26 1430"} {
		f.Add(seed)
	}
	c := hongKong(f)
	f.Fuzz(func(t *testing.T, text string) {
		at, err := value.ParseTime(text, c)
		if err != nil {
			wantRefusal(t, text, err, ": ")
			return
		}
		if again, err := value.ParseTime(value.Local(at), c); err != nil || !again.Equal(at.Truncate(time.Minute)) {
			t.Errorf("%q is %v, which reads back as %v, %v", text, at, again, err)
		}
	})
}
