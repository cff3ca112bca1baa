package value

import (
	"fmt"
	"strings"

	"watchbook/forms/internal/typed"
)

const telephoneExample = "555-0100 or +1 202 555 0100 ext 12"

var (
	betweenNumbers = typed.Pattern(`(?i)or|[/;]`)
	telephone      = typed.Pattern(`(?i)^(\(?\+?[\d(][\d() .-]*)?(?:,? ?(?:extension|extn?\.?|x|#) ?(\d{1,8}))?$`)
)

// ParseTelephone reads one telephone number, or several with "or", "/" or ";"
// between them. They stay text, spaced as typed, so that leading zeros, a plus
// and an extension all survive.
func ParseTelephone(text string) ([]string, error) {
	s, err := tidy(text, "a telephone number", telephoneExample)
	if err != nil {
		return nil, err
	}
	var numbers []string
	for _, part := range betweenNumbers().Split(s, -1) {
		part = strings.Trim(part, " ,")
		if part == "" {
			continue
		}
		m := telephone().FindStringSubmatch(part)
		if m == nil {
			return nil, notTelephone(s)
		}
		switch n := countDigits(m[1]); {
		case n < 3 && (m[1] != "" || m[2] == ""):
			return nil, fmt.Errorf("%s is too short to dial: type each number in full", typed.Quote(part))
		case n > 20:
			return nil, fmt.Errorf("%s is too long for one number: put / between two", typed.Quote(part))
		}
		numbers = append(numbers, part)
	}
	if numbers == nil {
		return nil, notTelephone(s)
	}
	return numbers, nil
}

func notTelephone(s string) error {
	return fmt.Errorf("%s is not a telephone number: type it like %s", typed.Quote(s), telephoneExample)
}

func countDigits(s string) (n int) {
	for _, r := range s {
		if r >= '0' && r <= '9' {
			n++
		}
	}
	return n
}
