package value

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"watchbook/forms/internal/typed"
)

// A clock is a time of day and whatever was said about its zone.
type clock struct {
	sinceMidnight time.Duration
	zone          *time.Location // set when the text fixes the offset
	local         bool
}

// errShape means "not written this way", so that another way may be tried.
var errShape = errors.New("not of this shape")

const zoneText = `(|[A-Z]|UTC|GMT|ZULU|LT|LOCAL(?: TIME)?|(?:LOCAL ?|L ?)?\(?(?:UTC|GMT)? ?[+-] ?\d{1,2}(?::?\d\d)?\)?|\(UTC\))`

var (
	clockPattern = typed.Pattern(
		`^(?:(\d{1,2})[:.H](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(\d{1,2})(\d\d)|(\d\d)(\d\d)(\d\d)(?:[.,]\d+)?|(\d{1,2}))` +
			` ?(?:([AP])\.?M\.?|HRS?|HOURS)? ?` + zoneText + `$`)
	groupPattern = typed.Pattern(
		`^(\d\d) ?(\d\d):?(\d\d) ?` + zoneText + ` ?(?:(` + monthText + `) ?(\d\d|\d{4})?)?$`)
	offsetPattern = typed.Pattern(`([+-]) ?(\d{1,2}?)(?::?(\d\d))?\)?$`)
)

// readTime splits folded, upper-case text into its date and its clock.
func readTime(s string, thisYear int) (date, clock, error) {
	if m := groupPattern().FindStringSubmatch(s); m != nil {
		return readGroup(m)
	}
	if k, err := readClock(s); !errors.Is(err, errShape) {
		return date{}, k, err
	}
	// 21 Dec 2026 could be 20:26, but around that year it is a forgotten time.
	if d, err := readDate(s); err == nil && (d.year == 0 || d.year >= thisYear-2 && d.year <= thisYear+1) {
		return date{}, clock{}, noTimeOfDay(s)
	}
	for i := len(s) - 1; i > 0; i-- {
		isoT := s[i] == 'T' && s[i-1] >= '0' && s[i-1] <= '9'
		if s[i] != ' ' && !isoT {
			continue
		}
		left, right := strings.TrimSuffix(strings.TrimSuffix(s[:i], ","), " AT"), strings.TrimPrefix(s[i+1:], "ON ")
		for _, parts := range [][2]string{{left, right}, {right, left}} {
			d, dateErr := readDate(parts[0])
			k, clockErr := readClock(parts[1])
			if !errors.Is(dateErr, errShape) && !errors.Is(clockErr, errShape) {
				if dateErr != nil {
					return d, k, dateErr
				}
				return d, k, clockErr
			}
		}
	}
	if _, err := readDate(s); !errors.Is(err, errShape) {
		return date{}, clock{}, noTimeOfDay(s)
	}
	return date{}, clock{}, fmt.Errorf("%s is not a time: type it like 1430, 1430Z, 21 Dec 14:30 or -5", typed.Quote(s))
}

func noTimeOfDay(s string) error {
	return fmt.Errorf("%s has no time of day: add one with a colon, like 14:30", typed.Quote(s))
}

func readClock(s string) (clock, error) {
	m := clockPattern().FindStringSubmatch(s)
	if m == nil || m[9] != "" && m[10] == "" {
		return clock{}, errShape
	}
	hour := whole(m[1] + m[4] + m[6] + m[9])
	if m[10] != "" {
		if hour < 1 || hour > 12 {
			return clock{}, fmt.Errorf("hour %d does not go with am or pm: type it like 2:30 pm or 14:30", hour)
		}
		hour %= 12
		if m[10] == "P" {
			hour += 12
		}
	}
	k, err := newClock(hour, whole(m[2]+m[5]+m[7]), whole(m[3]+m[8]))
	if err != nil {
		return k, err
	}
	return k.inZone(m[11])
}

func newClock(hour, minute, second int) (clock, error) {
	switch {
	case hour > 24:
		return clock{}, fmt.Errorf("there is no hour %d: type a time from 0000 to 2400", hour)
	case minute > 59:
		return clock{}, fmt.Errorf("there is no minute %d: type minutes from 00 to 59", minute)
	case second > 59:
		return clock{}, fmt.Errorf("there is no second %d: type seconds from 00 to 59", second)
	case hour == 24 && minute+second > 0:
		return clock{}, fmt.Errorf("a day ends at 2400: type 00%02d for just after midnight", minute)
	}
	return clock{sinceMidnight: time.Duration(hour*3600+minute*60+second) * time.Second}, nil
}

func (k clock) inZone(name string) (clock, error) {
	switch name {
	case "":
	case "Z", "UTC", "(UTC)", "GMT", "ZULU":
		k.zone = time.UTC
	case "L", "LT", "LOCAL", "LOCAL TIME":
		k.local = true
	default:
		m := offsetPattern().FindStringSubmatch(name)
		if m == nil {
			return k, fmt.Errorf("the letter %s is no zone here: type Z for UTC or L for local", name)
		}
		minutes := whole(m[2])*60 + whole(m[3])
		if minutes > 14*60 || whole(m[3]) > 59 {
			return k, fmt.Errorf("no zone has the offset %s: type it like UTC+8 or UTC-3:30", strings.TrimSuffix(m[0], ")"))
		}
		if m[1] == "-" {
			minutes = -minutes
		}
		k.zone = time.FixedZone("", minutes*60)
	}
	return k, nil
}

// readGroup reads a date-time group, in which every letter is a zone: L is
// UTC+11 and not local.
func readGroup(m []string) (date, clock, error) {
	d, err := newDate(m[6], monthNamed(m[5]), whole(m[1]))
	if err != nil {
		return d, clock{}, err
	}
	k, err := newClock(whole(m[2]), whole(m[3]), 0)
	if err != nil {
		return d, k, err
	}
	const westToEast = "YXWVUTSRQPONZABCDEFGHIKLM"
	if i := strings.Index(westToEast, m[4]); len(m[4]) == 1 && i >= 0 {
		k.zone = time.FixedZone("", (i-12)*3600)
		return d, k, nil
	}
	if m[4] == "J" {
		return d, k, errors.New("the letter J is no zone: type Z for UTC, or the word local")
	}
	k, err = k.inZone(m[4])
	return d, k, err
}
