package value

import (
	"fmt"
	"math"
	"strings"
	"time"

	"watchbook/forms/internal/typed"
)

const (
	durationExample = "0430, 4h30 or 90 min"
	hoursText       = ` ?(?:H|HRS?|HOURS?)`
	minutesText     = ` ?(?:M|MINS?|MINUTES?)`
)

var (
	hoursAndMinutes = typed.Pattern(`^(?:(\d\d)(\d\d)|(\d{1,3})[:+](\d\d)(?:` + hoursText + `)?|` +
		`(\d{1,4})` + hoursText + `,? ?(\d{1,2})(?:` + minutesText + `)?)$`)
	hoursOnly   = typed.Pattern(`^([1-9]\d{0,3}(?:[.,]\d{1,2})?|0\d?(?:[.,]\d{1,2})?)` + hoursText + `$`)
	minutesOnly = typed.Pattern(`^(\d{1,5})` + minutesText + `$`)
	noUnit      = typed.Pattern(`^\d{1,3}(?:[.,]\d+)?$`)
)

// ParseDuration reads a length of time such as a fuel endurance: 0430, 4:30,
// 4h30, 4h, 4.5 h or 90 min. The result is a whole number of minutes.
func ParseDuration(text string) (time.Duration, error) {
	s, err := tidy(text, "a duration", durationExample)
	if err != nil {
		return 0, err
	}
	s = strings.ToUpper(s)
	if m := hoursAndMinutes().FindStringSubmatch(s); m != nil {
		hours, minutes := whole(m[1]+m[3]+m[5]), whole(m[2]+m[4]+m[6])
		if minutes > 59 {
			return 0, fmt.Errorf("%d minutes is over 59: type hours and minutes, like 0130, or minutes alone, like 90 min", minutes)
		}
		return time.Duration(hours*60+minutes) * time.Minute, nil
	}
	if m := hoursOnly().FindStringSubmatch(s); m != nil {
		return time.Duration(math.Round(decimal(m[1])*60)) * time.Minute, nil
	}
	if m := minutesOnly().FindStringSubmatch(s); m != nil {
		return time.Duration(whole(m[1])) * time.Minute, nil
	}
	if noUnit().MatchString(s) {
		return 0, fmt.Errorf("%s needs a unit: type it like %s", s, durationExample)
	}
	return 0, fmt.Errorf("%s is not a duration: type it like %s", typed.Quote(s), durationExample)
}

// Duration writes d to the nearest minute: "4 h 30 min", "4 h", "25 min".
func Duration(d time.Duration) string {
	total := int64(d.Abs().Round(time.Minute) / time.Minute)
	sign := ""
	if d < 0 && total > 0 {
		sign = "-"
	}
	switch hours, minutes := total/60, total%60; {
	case hours == 0:
		return fmt.Sprintf("%s%d min", sign, minutes)
	case minutes == 0:
		return fmt.Sprintf("%s%d h", sign, hours)
	default:
		return fmt.Sprintf("%s%d h %d min", sign, hours, minutes)
	}
}
