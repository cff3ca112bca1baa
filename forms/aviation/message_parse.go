package aviation

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"watchbook/forms/internal/typed"
)

const (
	hhmmText     = `(?:[01]\d|2[0-3])[0-5]\d|2400`
	durationText = `\d\d[0-5]\d`
	speedText    = `[NK]\d{4}|M\d{3}`
	levelText    = `[FA]\d{3}|[SM]\d{4}|VFR`
	phaseText    = `INCERFA|ALERFA|DETRESFA`
	typeText     = `[A-Z][A-Z0-9]{1,3}`
)

func exactly(pattern string) func() *regexp.Regexp { return typed.Pattern(`^(?:` + pattern + `)$`) }

var clockTime = exactly(hhmmText)

// A field is one of those with a fixed shape, which is all before field 18.
type field struct {
	number  int
	name    string
	example string
	pattern func() *regexp.Regexp
	store   func(m *Message, part []string)
}

// Each pattern also takes NOT KNOWN where ComposeALR may have to write it.
var (
	field5 = field{5, "phase, originator and nature", "ALERFA/EINNZQZX/OVERDUE",
		exactly(`(` + phaseText + `|NOT KNOWN) ?/ ?([A-Z]{8}|NOT KNOWN) ?/ ?(.*)`),
		func(m *Message, p []string) { m.Phase, m.Originator, m.Nature = p[1], p[2], p[3] }}
	field7 = field{7, "aircraft identification", "FOX236 or FOX236/A3624",
		exactly(`([A-Z0-9]{1,7}|NOT KNOWN)(?: ?/ ?A([0-7]{4}))?`),
		func(m *Message, p []string) { m.Flight, m.Squawk = p[1], p[2] }}
	field8 = field{8, "flight rules and type", "IS",
		exactly(`([IVYZ]) ?([SNGMX]?)|NOT KNOWN`),
		func(m *Message, p []string) { m.Rules, m.FlightType = p[1], p[2] }}
	field9 = field{9, "aircraft type and wake", "B738/M",
		exactly(`(\d{0,2})(` + typeText + `) ?/ ?([LMHJ]|NOT KNOWN)`),
		func(m *Message, p []string) {
			m.Count, _ = strconv.Atoi(p[1])
			m.AircraftType, m.Wake = p[2], p[3]
		}}
	field10 = field{10, "equipment", "SDFG/C",
		exactly(`([A-Z][A-Z0-9 ]*/ ?[A-Z][A-Z0-9 ]*)|NOT KNOWN`),
		func(m *Message, p []string) { m.Equipment = strings.ReplaceAll(p[1], " ", "") }}
	field13 = field{13, "departure aerodrome and time", "LGAT1020",
		exactly(`([A-Z]{4}) ?(` + hhmmText + `|NOT KNOWN)`),
		func(m *Message, p []string) { m.Departure, m.DepartureTime = p[1], p[2] }}
	field15 = field{15, "speed, level and route", "N0430F220 DCT",
		exactly(`(?:(` + speedText + `) ?(` + levelText + `)|NOT KNOWN)(?: (.*))?`),
		func(m *Message, p []string) { m.Speed, m.Level, m.Route = p[1], p[2], p[3] }}
	field16 = field{16, "destination, elapsed time and alternates", "EDDM0227 EDDF",
		exactly(`([A-Z]{4}) ?(` + durationText + `|NOT KNOWN)((?: [A-Z]{4}){0,2})`),
		func(m *Message, p []string) {
			m.Destination, m.Elapsed = p[1], p[2]
			m.Alternates = append(m.Alternates, strings.Fields(p[3])...)
		}}

	fixedFields = map[string][]field{
		"FPL": {field7, field8, field9, field10, field13, field15, field16},
		"ALR": {field5, field7, field8, field9, field10, field13, field15, field16},
		"SPL": {field7, field13, field16},
	}
)

// Field 3 may carry a message number and a reference after the type.
const field3Text = `(?:[A-Z]{1,4}/[A-Z]{1,4}\d{3}){0,2} ?-`

var (
	messageStart = typed.Pattern(`(\( ?|^| )(FPL|ALR|SPL)` + field3Text)
	bracketed    = typed.Pattern(`(\( ?)(FPL|ALR|SPL)` + field3Text)
	otherMessage = typed.Pattern(`\( ?([A-Z]{3})` + field3Text)
)

// ParseMessage reads one FPL, ALR or SPL as pasted: in any case, wrapped or
// not, with or without its AFTN envelope. An error names the field at fault.
func ParseMessage(text string) (Message, error) {
	if len(text) > 20000 {
		return Message{}, errors.New("that is too long for an ATS message: paste one message alone")
	}
	kind, body, err := unwrap(strings.ToUpper(typed.Fold(text)))
	if err != nil {
		return Message{}, err
	}
	m := Message{Type: kind}
	pieces := strings.Split(body, "-")
	if kind == "ALR" {
		pieces = rejoinNature(pieces)
	}
	for _, f := range fixedFields[kind] {
		if len(pieces) == 0 {
			return Message{}, f.missing()
		}
		if err := f.read(&m, strings.TrimSpace(pieces[0])); err != nil {
			return Message{}, err
		}
		pieces = pieces[1:]
	}
	if err := m.readFreeFields(pieces); err != nil {
		return Message{}, err
	}
	return m, nil
}

func (f field) read(m *Message, text string) error {
	parts := f.pattern().FindStringSubmatch(text)
	if parts == nil {
		return f.unread(text)
	}
	for i, part := range parts {
		if part == notKnown {
			parts[i] = ""
		}
	}
	f.store(m, parts)
	return nil
}

func (f field) unread(text string) error {
	if text == "" {
		return f.missing()
	}
	return fmt.Errorf("field %d (%s) reads %s: write it like %s", f.number, f.name, typed.Quote(text), f.example)
}

func (f field) missing() error {
	return fmt.Errorf("field %d (%s) is missing: add it after a hyphen, like -%s", f.number, f.name, f.example)
}

// unwrap finds the message in whatever surrounds it, and returns its type and
// the text after field 3.
func unwrap(s string) (kind, body string, err error) {
	at := bracketed().FindStringSubmatchIndex(s)
	if at == nil {
		if other := otherMessage().FindStringSubmatch(s); other != nil {
			return "", "", fmt.Errorf("field 3 (message type) reads %s: paste an FPL, ALR or SPL", other[1])
		}
		if at = messageStart().FindStringSubmatchIndex(s); at == nil {
			return "", "", errors.New("field 3 (message type) is missing: paste a message that starts (FPL- or (ALR-")
		}
	}
	kind, body = s[at[4]:at[5]], s[at[1]:]
	if bracketed().MatchString(body) {
		return "", "", errors.New("there is more than one message here: paste one alone")
	}
	if end := closingBracket(body); end >= 0 {
		return kind, body[:end], nil
	}
	if s[at[2]] == '(' {
		return "", "", errors.New("the closing bracket is missing, so the message may be cut short: paste all of it, or add )")
	}
	return kind, strings.TrimSuffix(body, " NNNN"), nil
}

// closingBracket is the last one that nothing opened, so that neither brackets
// in a remark nor those in a covering note mislead it.
func closingBracket(body string) int {
	end, depth := -1, 0
	for i, r := range body {
		switch {
		case r == '(':
			depth++
		case r == ')' && depth > 0:
			depth--
		case r == ')':
			end = i
		}
	}
	return end
}

// rejoinNature mends a hyphen in the plain text of field 5 (MID-AIR). It acts
// only if field 7 starts after a space or a line break; otherwise the hyphen
// could as well be in a registration, and the wrong flight would be read.
func rejoinNature(pieces []string) []string {
	for i := 1; i+2 < len(pieces); i++ {
		if field8.pattern().MatchString(strings.TrimSpace(pieces[i+1])) && field9.pattern().MatchString(strings.TrimSpace(pieces[i+2])) {
			if strings.HasSuffix(pieces[i-1], " ") {
				return append([]string{strings.Join(pieces[:i], "-")}, pieces[i:]...)
			}
			break
		}
	}
	return pieces
}
