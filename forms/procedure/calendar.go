package procedure

import (
	"slices"
	"time"

	"watchbook/forms"
	"watchbook/forms/value"
)

// Calendar is a team's working time. Start from DefaultCalendar: Days and
// Shifts must not be empty, and Opens must be before Closes.
type Calendar struct {
	Zone          *time.Location
	Shifts        []value.ClockTime
	Days          []time.Weekday
	Opens, Closes value.ClockTime
	// Holidays are dates, as midnight UTC.
	Holidays []time.Time
}

// DefaultCalendar has shifts from 0700, 1500 and 2300, and business from 0800 to 1600 on weekdays.
func DefaultCalendar(zone *time.Location) Calendar {
	return Calendar{
		Zone: zone, Shifts: []value.ClockTime{7 * 60, 15 * 60, 23 * 60}, Opens: 8 * 60, Closes: 16 * 60,
		Days: []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday},
	}
}

// noon stands for a day: unlike midnight, it exists in every zone on every date.
func (c Calendar) noon(t time.Time) time.Time { return value.ClockTime(12 * 60).On(t.In(c.Zone)) }

func (c Calendar) isBusinessDay(day time.Time) bool {
	date := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, time.UTC)
	return slices.Contains(c.Days, day.Weekday()) && !slices.ContainsFunc(c.Holidays, date.Equal)
}

// nextShift is the first change of shift after t.
func (c Calendar) nextShift(t time.Time) time.Time {
	shifts := slices.Sorted(slices.Values(c.Shifts))
	for day := c.noon(t); ; day = day.AddDate(0, 0, 1) {
		for _, shift := range shifts {
			if change := shift.On(day); change.After(t) {
				return change
			}
		}
	}
}

// addBusinessDays is the close of business on the nth business day after the day of t.
func (c Calendar) addBusinessDays(t time.Time, n int) time.Time {
	day := c.noon(t)
	for n > 0 {
		if day = day.AddDate(0, 0, 1); c.isBusinessDay(day) {
			n--
		}
	}
	return c.Closes.On(day)
}

// addBusinessTime counts only the time within business hours.
func (c Calendar) addBusinessTime(t time.Time, left time.Duration) time.Time {
	for day := c.noon(t); ; day = day.AddDate(0, 0, 1) {
		from, closes := c.Opens.On(day), c.Closes.On(day)
		if t.After(from) {
			from = t.In(c.Zone)
		}
		if !c.isBusinessDay(day) || !from.Before(closes) {
			continue
		}
		if left <= closes.Sub(from) {
			return from.Add(left)
		}
		left -= closes.Sub(from)
	}
}

// Scheduled lists a month's slots in order: those of its first week, from
// Monday, in which all of them fall within the month.
func (c Calendar) Scheduled(slots []forms.Slot, year int, month time.Month) []time.Time {
	first := time.Date(year, month, 1, 12, 0, 0, 0, c.Zone)
	sinceMonday := func(day time.Weekday) int { return (int(day) + 6) % 7 }
	for monday := first.AddDate(0, 0, -sinceMonday(first.Weekday())); ; monday = monday.AddDate(0, 0, 7) {
		var times []time.Time
		for _, slot := range slots {
			day, dayErr := value.ParseWeekday(slot.Day)
			at, err := value.ParseClockTimes(slot.At)
			if dayErr == nil && err == nil {
				times = append(times, at[0].On(monday.AddDate(0, 0, sinceMonday(day))))
			}
		}
		slices.SortFunc(times, time.Time.Compare)
		if len(times) == 0 || times[0].Month() == month {
			return times
		}
	}
}
