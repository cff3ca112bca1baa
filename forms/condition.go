package forms

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"watchbook/forms/value"
)

// Condition holds when all that it states does. With nothing stated but Field,
// that is when the field has an answer that can be read.
type Condition struct {
	// Field may be left out in a field's own Must.
	Field string `json:"field,omitempty"`
	// Is lists choices, of which one must be made.
	Is []string `json:"is,omitempty"`
	// OrBlank makes it hold until the field is answered, too.
	OrBlank bool `json:"or_blank,omitempty"`
	// Equals is the whole text, in any letter case. Matches is a pattern to find in it.
	Equals  string `json:"equals,omitempty"`
	Matches string `json:"matches,omitempty"`
	// The bounds are on a number, on its percentage of the field PercentOf, or on how far it
	// exceeds the field Minus: in minutes for times, and in days for dates.
	Above     *float64 `json:"above,omitempty"`
	AtLeast   *float64 `json:"at_least,omitempty"`
	AtMost    *float64 `json:"at_most,omitempty"`
	Below     *float64 `json:"below,omitempty"`
	PercentOf string   `json:"percent_of,omitempty"`
	Minus     string   `json:"minus,omitempty"`
	// Count puts the bounds on the number of ticks, or of characters.
	Count bool `json:"count,omitempty"`

	All []Condition `json:"all,omitempty"`
	Any []Condition `json:"any,omitempty"`
	Not *Condition  `json:"not,omitempty"`
}

func (c *Condition) bounded() bool {
	return c.Above != nil || c.AtLeast != nil || c.AtMost != nil || c.Below != nil
}

// testsField is false for a condition that only joins others.
func (c *Condition) testsField() bool {
	return c.Field != "" || len(c.Is) > 0 || c.Equals != "" || c.Matches != "" || c.bounded() || len(c.All)+len(c.Any) == 0 && c.Not == nil
}

// named lists the fields that a condition names.
func (c *Condition) named() (ids []string) {
	if c == nil {
		return nil
	}
	ids = append(c.Not.named(), c.Field, c.PercentOf, c.Minus)
	for _, part := range slices.Concat(c.All, c.Any) {
		ids = append(ids, part.named()...)
	}
	return slices.DeleteFunc(ids, func(id string) bool { return id == "" })
}

func (c *Condition) selfContained() bool { return len(c.named()) == 0 }

// Holds reports whether a condition is met. A nil condition always is, and a
// disputed field meets it if any of its answers does.
func (f *Form) Holds(c *Condition, answers Answers) bool {
	return c == nil || trial{form: f, answers: answers}.holds(c)
}

// meets tries a field's own rule. One that compares it with a field not yet answered is not broken.
func (f *Form) meets(field *Field, answer Answer, answers Answers) bool {
	return trial{form: f, answers: answers, own: field, given: []Answer{answer}}.holds(field.Must)
}

// trial is what a condition is tried against.
type trial struct {
	form    *Form
	answers Answers
	// own and given stand in where a condition names no field.
	own   *Field
	given []Answer
}

func (t trial) holds(c *Condition) bool {
	fails := func(part Condition) bool { return !t.holds(&part) }
	passes := func(part Condition) bool { return t.holds(&part) }
	if slices.ContainsFunc(c.All, fails) || len(c.Any) > 0 && !slices.ContainsFunc(c.Any, passes) || c.Not != nil && t.holds(c.Not) {
		return false
	}
	if !c.testsField() {
		return true
	}
	field, given := t.own, t.given
	if c.Field != "" {
		field, given = t.form.Field(c.Field), t.answers[Key(c.Field)]
	}
	if field == nil || !slices.ContainsFunc(given, func(a Answer) bool { return strings.TrimSpace(a.Text) != "" }) {
		return c.OrBlank || c.Count && c.within(0, 1)
	}
	return slices.ContainsFunc(given, func(a Answer) bool { return t.passes(c, field, a) })
}

func (t trial) passes(c *Condition, field *Field, answer Answer) bool {
	reading, text := field.read(answer), strings.TrimSpace(answer.Text)
	if len(c.Is) == 0 && c.Equals == "" && c.Matches == "" && !c.bounded() {
		// Text that cannot be read, or "not known", must not switch an alarm off.
		return reading.usable()
	}
	if len(c.Is) > 0 && (reading.NotKnown || reading.Problem != "") && c.OrBlank {
		return true
	}
	if len(c.Is) > 0 && !slices.ContainsFunc(reading.Chosen, func(id string) bool { return slices.Contains(c.Is, id) }) {
		return false
	}
	if c.Matches != "" {
		if found, _ := regexp.MatchString(c.Matches, text); !found { // the pack's check has read the pattern
			return false
		}
	}
	return (c.Equals == "" || strings.EqualFold(text, c.Equals)) && (!c.bounded() || t.bounds(c, field, answer))
}

func (t trial) bounds(c *Condition, field *Field, answer Answer) bool {
	n, known := field.quantity(answer)
	if c.Count {
		if n, known = float64(utf8.RuneCountInString(strings.TrimSpace(answer.Text))), true; len(field.Choices) > 0 {
			n = float64(len(field.read(answer).Chosen))
		}
	}
	other := func(id string) (float64, bool) {
		if field := t.form.Field(id); field != nil {
			return field.quantity(t.answers.First(Key(id)))
		}
		return 0, false
	}
	switch {
	case !known:
		return false
	case c.Minus != "":
		less, known := other(c.Minus)
		return known && c.within(n-less, 1) || !known && t.own != nil
	case c.PercentOf != "":
		// Multiplying both sides keeps exactly 25% from rounding to just over.
		whole, known := other(c.PercentOf)
		return known && whole > 0 && c.within(100*n, whole) || !known && t.own != nil
	}
	return c.within(n, 1)
}

func (c *Condition) within(n, scale float64) bool {
	return (c.Above == nil || n > *c.Above*scale) && (c.AtLeast == nil || n >= *c.AtLeast*scale) &&
		(c.AtMost == nil || n <= *c.AtMost*scale) && (c.Below == nil || n < *c.Below*scale)
}

// quantity is an answer as a number to compare.
func (f *Field) quantity(answer Answer) (float64, bool) {
	switch f.Kind {
	case Time:
		at := f.read(answer).Time
		return float64(at.Unix() / 60), !at.IsZero()
	case Date:
		date, err := parseDate(answer.Text)
		return float64(date.Unix()) / (24 * 60 * 60), err == nil
	case Clock:
		at, err := parseClock(answer.Text)
		return float64(at), err == nil
	default:
		n, err := value.ParseNumber(answer.Text)
		return n, err == nil
	}
}

// Shows reports whether a section is on screen and on the page. One that holds
// an answer always is, so that nothing typed can drop out of sight.
func (f *Form) Shows(s *Section, answers Answers) bool {
	if f.Holds(s.When, answers) {
		return true
	}
	for key := range answers {
		if id, _, _ := key.Split(); answers.Has(key) && findField(s.Fields, id) != nil {
			return true
		}
	}
	return false
}
