package value

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"watchbook/forms/internal/typed"
)

// ClockTime is a time of day with no date, in minutes after midnight.
type ClockTime int

// On is that time on the day of t, by the wall clock of t's location.
func (c ClockTime) On(t time.Time) time.Time {
	year, month, day := t.Date()
	return time.Date(year, month, day, 0, int(c), 0, 0, t.Location())
}

func (c ClockTime) String() string { return fmt.Sprintf("%02d:%02d", c/60, c%60) }

var clockTimePattern = typed.Pattern(`^(\d{1,2}):?([0-5]\d)$`)

func listItems(text, separators string) []string {
	return strings.FieldsFunc(width.Fold.String(text), func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// ParseClockTimes reads times of day, as in "0700, 15:00" or "0800-1600", in the order given.
func ParseClockTimes(text string) ([]ClockTime, error) {
	var times []ClockTime
	for _, item := range listItems(strings.ReplaceAll(text, " to ", " "), " ,;-–\t\n") {
		m := clockTimePattern().FindStringSubmatch(item)
		if m == nil {
			return nil, fmt.Errorf("%.20q is not a time of day: type it as 0700 or 15:00", item)
		}
		hours, _ := strconv.Atoi(m[1])
		minutes, _ := strconv.Atoi(m[2])
		if hours*60+minutes > 24*60 {
			return nil, fmt.Errorf("%s is past the end of the day: type 0000 to 2400", item)
		}
		times = append(times, ClockTime(hours*60+minutes))
	}
	if len(times) == 0 {
		return nil, errors.New("type a time of day, such as 0700")
	}
	return times, nil
}

// ParseDates reads whole dates, one to a line or separated by commas, as midnight UTC.
func ParseDates(text string) ([]time.Time, error) {
	var dates []time.Time
items:
	for _, item := range listItems(text, ",;\n") {
		if item = strings.Join(strings.Fields(item), " "); item == "" {
			continue
		}
		for _, layout := range []string{"2006-1-2", "2006/1/2", "2 Jan 2006", "2 January 2006"} {
			if date, err := time.Parse(layout, item); err == nil {
				dates = append(dates, date)
				continue items
			}
		}
		return nil, fmt.Errorf("%.30q is not a date: type it as 2026-12-25 or 25 Dec 2026", item)
	}
	return dates, nil
}

// ParseWeekday reads a weekday's English name, or its first three letters.
func ParseWeekday(text string) (time.Weekday, error) {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if strings.EqualFold(text, day.String()) || strings.EqualFold(text, day.String()[:3]) {
			return day, nil
		}
	}
	return 0, fmt.Errorf("%.20q is not a weekday", text)
}
