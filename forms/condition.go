package forms

import (
	"slices"

	"watchbook/forms/value"
)

// Condition holds when Field is answered with one of Is, or with anything if Is is empty.
type Condition struct {
	Field string   `json:"field"`
	Is    []string `json:"is,omitempty"`
	// OrBlank makes it hold until the field is answered, too.
	OrBlank bool `json:"or_blank,omitempty"`
	// Above and AtMost bound a number, or its percentage of the field PercentOf.
	Above     *float64 `json:"above,omitempty"`
	AtMost    *float64 `json:"at_most,omitempty"`
	PercentOf string   `json:"percent_of,omitempty"`
}

// Holds reports whether a condition is met. A nil condition always is, and a
// disputed field meets it if any of its answers does.
func (f *Form) Holds(c *Condition, answers Answers) bool {
	if c == nil {
		return true
	}
	field := f.Field(c.Field)
	if field == nil || !answers.Has(Key(c.Field)) {
		return c.OrBlank
	}
	if c.Above != nil || c.AtMost != nil {
		return slices.ContainsFunc(answers[Key(c.Field)], func(a Answer) bool { return c.bounds(a, answers) })
	}
	if len(c.Is) == 0 {
		// Text that cannot be read, or "not known", must not switch an alarm off.
		return slices.ContainsFunc(answers[Key(c.Field)], func(a Answer) bool {
			reading := field.Read(a)
			return reading.Shown != "" && reading.Problem == "" && !reading.NotKnown
		})
	}
	for _, answer := range answers[Key(c.Field)] {
		reading := field.Read(answer)
		if reading.NotKnown && c.OrBlank {
			return true
		}
		if slices.ContainsFunc(reading.Chosen, func(id string) bool { return slices.Contains(c.Is, id) }) {
			return true
		}
	}
	return false
}

func (c *Condition) bounds(answer Answer, answers Answers) bool {
	n, err := value.ParseNumber(answer.Text)
	whole := 1.0
	if err == nil && c.PercentOf != "" {
		// Multiplying both sides keeps exactly 25% from rounding to just over.
		n *= 100
		whole, err = value.ParseNumber(answers.First(Key(c.PercentOf)).Text)
	}
	return err == nil && whole > 0 && (c.Above == nil || n > *c.Above*whole) && (c.AtMost == nil || n <= *c.AtMost*whole)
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
