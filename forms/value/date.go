package value

import (
	"fmt"
	"strings"
	"time"

	"watchbook/forms/internal/typed"
)

const firstYear, lastYear = 1900, 2199

// A date is as much of one as was typed; what was left out is zero.
type date struct {
	year  int
	month time.Month
	day   int

	fromToday bool // "yesterday", "today" or "tomorrow"
	shift     int  // days from today
}

const monthText = `JAN(?:UARY)?|FEB(?:RUARY)?|MAR(?:CH)?|APR(?:IL)?|MAY|JUNE?|JULY?|AUG(?:UST)?|` +
	`SEP(?:T|TEMBER)?|OCT(?:OBER)?|NOV(?:EMBER)?|DEC(?:EMBER)?`

var (
	yearFirst  = typed.Pattern(`^(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2})|(\d\d)(\d\d))$`)
	dayFirst   = typed.Pattern(`^(\d{1,2})(?:ST|ND|RD|TH)?[-/ ]?(` + monthText + `)\.?(?:,?[-/ ]?(\d\d|\d{4}))?$`)
	monthFirst = typed.Pattern(`^(` + monthText + `)\.? ?(\d{1,2})(?:ST|ND|RD|TH)?(?:,? (\d{4}))?$`)
	slashed    = typed.Pattern(`^(\d{1,2})(?:/(\d{1,2})|[-/.](\d{1,2})[-/.](\d\d|\d{4}))$`)
)

func readDate(s string) (date, error) {
	for i, word := range []string{"YESTERDAY", "TODAY", "TOMORROW"} {
		if s == word {
			return date{fromToday: true, shift: i - 1}, nil
		}
	}
	if m := yearFirst().FindStringSubmatch(s); m != nil {
		return numberedDate(m[1], whole(m[2]+m[4]), whole(m[3]+m[5]))
	}
	if m := dayFirst().FindStringSubmatch(s); m != nil {
		return newDate(m[3], monthNamed(m[2]), whole(m[1]))
	}
	if m := monthFirst().FindStringSubmatch(s); m != nil {
		return newDate(m[3], monthNamed(m[1]), whole(m[2]))
	}
	m := slashed().FindStringSubmatch(s)
	if m == nil {
		return date{}, errShape
	}
	a, b := whole(m[1]), whole(m[2]+m[3])
	switch {
	case a != b && min(a, b) >= 1 && max(a, b) <= 12:
		return date{}, fmt.Errorf("%s could be either of two dates: type %d %.3s or %d %.3s", s, a, time.Month(b), b, time.Month(a))
	case a <= 12 && b > 12:
		a, b = b, a
	}
	return numberedDate(m[4], b, a)
}

func numberedDate(year string, month, dayOfMonth int) (date, error) {
	if month < 1 || month > 12 {
		return date{}, fmt.Errorf("there is no month %d: type the date like 21 Dec 2026", month)
	}
	return newDate(year, time.Month(month), dayOfMonth)
}

func newDate(year string, month time.Month, dayOfMonth int) (date, error) {
	d := date{year: whole(year), month: month, day: dayOfMonth}
	// The century is fixed, not the nearest, so that a stored group reads the
	// same on a station whose clock has been reset.
	if len(year) == 2 {
		d.year = 1970 + (d.year+30)%100
	}
	if year != "" && (d.year < firstYear || d.year > lastYear) {
		return d, fmt.Errorf("the year %s is out of range: type the date like 21 Dec 2026 14:30", year)
	}
	if d.day < 1 || d.day > 31 {
		return d, fmt.Errorf("there is no day %d: type a day of the month from 01 to 31", d.day)
	}
	return d, nil
}

func monthNamed(name string) time.Month {
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(name, strings.ToUpper(m.String()[:3])) {
			return m
		}
	}
	return 0
}

// candidates lists the real days around now that d could be, as UTC midnights.
func (d date) candidates(now time.Time) []time.Time {
	year, month, today := now.Date()
	midnight := func(y int, m time.Month, n int) time.Time { return time.Date(y, m, n, 0, 0, 0, 0, time.UTC) }
	if d.fromToday {
		return []time.Time{midnight(year, month, today+d.shift)}
	}
	var days []time.Time
	for step := -2; step <= 2; step++ {
		var t time.Time
		switch {
		case d.day == 0:
			t = midnight(year, month, today+step)
		case d.month == 0:
			t = midnight(year, month+time.Month(step), d.day)
		case d.year == 0:
			t = midnight(year+step/2, d.month, d.day)
		default:
			t = midnight(d.year, d.month, d.day)
		}
		if d.day == 0 || t.Day() == d.day {
			days = append(days, t)
		}
	}
	return days
}

// missing explains why there are no candidates.
func (d date) missing() error {
	if d.year != 0 {
		return fmt.Errorf("%s %d has no day %d: check the day and the month", d.month, d.year, d.day)
	}
	return fmt.Errorf("%s has no day %d this year: check the day and the month, or add the year", d.month, d.day)
}
