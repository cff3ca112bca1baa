package value

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"watchbook/forms/internal/typed"
)

// Look says which day is meant by a time with no date.
type Look int

const (
	// Nearest takes the occurrence closest to now.
	Nearest Look = iota
	// Back is for what has happened. It allows ten minutes into the future,
	// because clocks differ.
	Back
	// Ahead is for what is expected. It allows eight hours into the past, so
	// that a missed ETA stays missed, which leaves sixteen hours ahead.
	Ahead
)

const (
	day        = 24 * time.Hour
	backGrace  = 10 * time.Minute
	aheadGrace = 8 * time.Hour
	// Someone who names a day of the month close to today means that day,
	// whichever way the field looks.
	namedDayGrace = 7 * day
)

// TimeContext supplies what a typed time leaves out.
type TimeContext struct {
	Now   time.Time
	Local *time.Location // nil means the location of Now
	UTC   bool           // a time with no letter is UTC, not local
	Look  Look
}

// ParseTime reads a clock time, a date and time, a date-time group or a time
// relative to now. The result is in UTC.
func ParseTime(text string, c TimeContext) (time.Time, error) {
	s, err := tidy(text, "a time", "1430 or 21 Dec 14:30")
	if err != nil {
		return time.Time{}, err
	}
	s = strings.ToUpper(s)
	if d, ok := relative(s); ok {
		return c.Now.Add(d).UTC(), nil
	}
	if c.Local == nil {
		c.Local = c.Now.Location()
	}
	date, clock, err := readTime(s, c.Now.Year())
	if err != nil {
		return time.Time{}, err
	}
	return c.resolve(date, clock)
}

// IsRelative reports whether text counts from now ("now", "-5", "+30"), and so
// must be turned into a fixed time before it is stored.
func IsRelative(text string) bool {
	s, err := tidy(text, "", "")
	if err != nil {
		return false
	}
	_, ok := relative(strings.ToUpper(s))
	return ok
}

// DTG writes t as a date-time group in UTC: "010130Z JAN 26".
func DTG(t time.Time) string {
	return strings.ToUpper(t.UTC().Format("021504Z Jan 06"))
}

// Local writes t in its own location: "31 Dec 2025 17:30 local (UTC-8)". The
// offset lets ParseTime read it back the same on any station in any season.
func Local(t time.Time) string {
	_, offset := t.Zone()
	return t.Format("2 Jan 2006 15:04") + " local (" + offsetName(offset) + ")"
}

func offsetName(seconds int) string {
	sign := "+"
	if seconds < 0 {
		sign, seconds = "-", -seconds
	}
	if minutes := seconds / 60 % 60; minutes != 0 {
		return fmt.Sprintf("UTC%s%d:%02d", sign, seconds/3600, minutes)
	}
	return fmt.Sprintf("UTC%s%d", sign, seconds/3600)
}

var (
	relativePattern = typed.Pattern(`^(?:(?:NOW ?)?([+-]) ?(.+)|IN (.+)|(.+) AGO)$`)
	// Four digits are left to ParseDuration, which reads -0130 as 1 h 30 min.
	bareMinutes = typed.Pattern(`^\d{1,3}$`)
)

func relative(s string) (time.Duration, bool) {
	if s == "NOW" {
		return 0, true
	}
	m := relativePattern().FindStringSubmatch(s)
	if m == nil {
		return 0, false
	}
	amount := m[2] + m[3] + m[4]
	if bareMinutes().MatchString(amount) {
		amount += " MIN"
	}
	d, err := ParseDuration(amount)
	if m[1] == "-" || m[4] != "" {
		d = -d
	}
	return d, err == nil
}

// resolve picks the day first and only then asks whether the hour is in doubt,
// so that a clock change troubles no time but one that falls in it.
func (c TimeContext) resolve(d date, k clock) (time.Time, error) {
	zone := k.zone
	switch {
	case zone != nil:
	case k.local || !c.UTC:
		zone = c.Local
	default:
		zone = time.UTC
	}
	days := d.candidates(c.Now.In(zone))
	if len(days) == 0 {
		return time.Time{}, d.missing()
	}
	var wall time.Time
	var best time.Duration
	for i, midnight := range days {
		w := midnight.Add(k.sinceMidnight)
		for j, t := range readings(w, zone) {
			if cost := c.cost(d, t); i+j == 0 || cost < best {
				wall, best = w, cost
			}
		}
	}
	return onlyReading(wall, zone)
}

// cost ranks the instants that a partial date could mean; the least wins.
func (c TimeContext) cost(d date, t time.Time) time.Duration {
	const wrongWay = 1000 * day
	ahead := t.Sub(c.Now)
	if d.month != 0 || d.fromToday {
		return ahead.Abs()
	}
	future, past := backGrace, aheadGrace
	if d.day != 0 {
		future, past = namedDayGrace, namedDayGrace
	}
	if c.Look == Back && ahead > future || c.Look == Ahead && -ahead > past {
		return ahead.Abs() + wrongWay
	}
	return ahead.Abs()
}

// readings gives the instants at which clocks in zone show wall (whose own zone
// is ignored): one as a rule, two in a repeated hour. For a skipped hour it
// gives the instant that the old offset implies.
func readings(wall time.Time, zone *time.Location) []time.Time {
	var found []time.Time
	_, before := wall.Add(-day).In(zone).Zone()
	_, after := wall.Add(day).In(zone).Zone()
	for _, offset := range []int{before, after} {
		t := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if _, actual := t.Zone(); actual == offset && (found == nil || before != after) {
			found = append(found, t)
		}
	}
	if found == nil {
		found = append(found, wall.Add(-time.Duration(before)*time.Second).In(zone))
	}
	return found
}

func onlyReading(wall time.Time, zone *time.Location) (time.Time, error) {
	const layout = "2 Jan 15:04"
	found := readings(wall, zone)
	if len(found) == 2 {
		_, first := found[0].Zone()
		_, second := found[1].Zone()
		at := wall.Format("2 Jan 2006 15:04")
		return time.Time{}, fmt.Errorf("%s local comes twice as the clocks go back: type %s %s for the first or %s for the second",
			wall.Format("15:04"), at, offsetName(first), offsetName(second))
	}
	t := found[0]
	if t.Format(layout) != wall.Format(layout) {
		return time.Time{}, fmt.Errorf("%s local is skipped as the clocks go forward: type %s, or the time in UTC",
			wall.Format(layout), t.Format(layout))
	}
	if t.UTC().Year() < firstYear || t.UTC().Year() > lastYear {
		return time.Time{}, errors.New("the year is out of range: type the full date, like 21 Dec 2026 14:30")
	}
	return t.UTC(), nil
}
