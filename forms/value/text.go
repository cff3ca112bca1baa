// Package value reads times, positions, levels, numbers, durations and
// telephone numbers as people type them, and writes them back for checking.
//
// Nothing here touches a disk, a network or a clock. Text that could mean two
// things is refused rather than guessed at, and every error is one sentence
// that can be shown beside the field as it is.
package value

import (
	"fmt"
	"strconv"
	"strings"

	"watchbook/forms/internal/typed"
)

// maxBytes leaves room for any honest value in full-width characters, and
// keeps a page pasted into the wrong field from costing anything.
const maxBytes = 300

// tidy folds text for reading. The noun and example word its refusals.
func tidy(text, noun, example string) (string, error) {
	if len(text) > maxBytes {
		return "", fmt.Errorf("that is too long for %s: type it like %s", noun, example)
	}
	s := typed.Fold(text)
	if s == "" {
		return "", fmt.Errorf("nothing was typed: type %s, like %s", noun, example)
	}
	return s, nil
}

// whole reads digits that a pattern has already vouched for. An optional part
// that was left out is zero.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// decimal is whole for a number that may have a fraction.
func decimal(digits string) float64 {
	f, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	return f
}
