package tabular

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// longestFormat is Excel's own limit.
const longestFormat = 255

// showNumber gives a number as its cell shows it, where that matters: a
// format is often all that holds a telephone number's leading zero or plus.
func showNumber(text, format string, from1904 bool) string {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(n) || math.Abs(n) >= 1e15 {
		return strconv.FormatFloat(n, 'E', 5, 64) // a spreadsheet keeps only 15 digits
	}
	n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'g', 15, 64), 64)
	plain := strconv.FormatFloat(n, 'f', -1, 64)
	pattern, literal := parseFormat(format, n)
	symbols := ""
	for i, r := range pattern {
		if !literal[i] {
			symbols += strings.ToLower(string(r))
		}
	}
	switch {
	case strings.Contains(symbols, "general"), n < 0:
		return plain
	case strings.ContainsAny(symbols, "ydhms") && n < 3e6:
		return showDate(n, from1904)
	case n != math.Trunc(n), strings.ContainsAny(symbols, ".,%e/@"), !strings.ContainsAny(symbols, "0#"):
		return plain
	}
	var shown []rune
	digits, places := []rune(plain), strings.Count(symbols, "0")+strings.Count(symbols, "#")
	for i, r := range slices.Backward(pattern) {
		if literal[i] || r != '0' && r != '#' {
			shown = append(shown, r)
			continue
		}
		if len(digits) == 0 && r == '0' {
			shown = append(shown, '0')
		}
		// The leftmost place takes all the digits that are left.
		for places--; len(digits) > 0; {
			shown, digits = append(shown, digits[len(digits)-1]), digits[:len(digits)-1]
			if places > 0 {
				break
			}
		}
	}
	slices.Reverse(shown)
	return string(shown)
}

// parseFormat gives the section of a format that applies to n, marking what is quoted.
func parseFormat(format string, n float64) (pattern []rune, literal []bool) {
	sections := strings.Split(format, ";")
	format = sections[0]
	if _, rest, ok := strings.Cut(format, "[<="); ok && len(sections) > 1 {
		bound, _, _ := strings.Cut(rest, "]")
		if most, _ := strconv.ParseFloat(bound, 64); n > most {
			format = sections[1]
		}
	}
	quoted, bracketed, previous := false, false, rune(0)
	for _, r := range format {
		switch {
		case previous == '_', previous == '*':
			r = 0
		case previous == '\\', quoted && r != '"':
			pattern, literal, r = append(pattern, r), append(literal, true), 0
		case r == '"':
			quoted = !quoted
		case r == '[', r == ']':
			bracketed = r == '['
		case !bracketed && !strings.ContainsRune(`\_*`, r):
			pattern, literal = append(pattern, r), append(literal, false)
		}
		previous = r
	}
	return pattern, literal
}

// showDate writes the month as a word, so that a date is never taken for a telephone number.
func showDate(days float64, from1904 bool) string {
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	whole, part := math.Modf(days)
	at := start.AddDate(0, 0, int(whole)).Add(time.Duration(math.Round(part*24*60*60)) * time.Second)
	switch {
	case whole == 0:
		return at.Format("15:04")
	case part == 0:
		return at.Format("2 Jan 2006")
	}
	return at.Format("2 Jan 2006 15:04")
}
