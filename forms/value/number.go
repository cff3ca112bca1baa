package value

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"watchbook/forms/internal/typed"
)

var (
	thousands   = typed.Pattern(`^[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?: \d{3})+(?:[.,]\d+)?)$`)
	plainNumber = typed.Pattern(`^(?:\d+(?:[.,]\d+|\.)?|\.\d+)$`)
)

// ParseNumber reads a decimal number. A comma groups thousands where it can
// (4,500) and is a decimal comma where it cannot (4,5).
func ParseNumber(text string) (float64, error) {
	s, err := tidy(text, "a number", "12 or 4.5")
	if err != nil {
		return 0, err
	}
	digits := s
	if s[0] == '-' || s[0] == '+' {
		digits = strings.TrimSpace(s[1:])
	}
	if thousands().MatchString(digits) {
		separator := ","
		if strings.Contains(digits, " ") {
			separator = " "
		}
		digits = strings.ReplaceAll(digits, separator, "")
	}
	if !plainNumber().MatchString(digits) {
		return 0, fmt.Errorf("%s is not a number: type digits, like 12 or 4.5", typed.Quote(s))
	}
	n := decimal(digits)
	if n >= 1e15 {
		return 0, fmt.Errorf("%s is too large to keep exactly: type at most 15 digits", typed.Quote(s))
	}
	return negated(n, s[0] == '-'), nil
}

// grouped writes the nearest whole number, with commas between thousands.
func grouped(v float64) string {
	s := strconv.FormatFloat(math.Abs(math.Round(v)), 'f', 0, 64)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	if math.Round(v) < 0 {
		return "-" + s
	}
	return s
}
