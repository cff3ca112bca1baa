package forms

import (
	"fmt"
	"strconv"
	"strings"
)

// Say puts a condition in words, as in: “Threat is against” is Aircraft.
func (f *Form) Say(c *Condition) string {
	var parts []string
	if c.testsField() {
		parts = append(parts, f.sayTest(c))
	}
	for i := range c.All {
		parts = append(parts, f.Say(&c.All[i]))
	}
	var either []string
	for i := range c.Any {
		either = append(either, f.Say(&c.Any[i]))
	}
	if len(either) > 0 {
		parts = append(parts, "("+strings.Join(either, ", or ")+")")
	}
	if c.Not != nil {
		parts = append(parts, "not ("+f.Say(c.Not)+")")
	}
	return strings.Join(parts, " and ")
}

func (f *Form) sayTest(c *Condition) string {
	name := func(id string) string {
		if field := f.Field(id); field != nil {
			return "“" + field.Label + "”"
		}
		return "the answer"
	}
	subject, unit := name(c.Field), ""
	switch {
	case c.Count:
		subject = "the count of ticks or characters in " + subject
	case c.Minus != "":
		subject += " minus " + name(c.Minus)
	case c.PercentOf != "":
		unit = "% of " + name(c.PercentOf)
	}
	var tests, chosen []string
	for _, id := range c.Is {
		if field := f.Field(c.Field); field != nil && field.Choice(id) != nil {
			id = field.Choice(id).Label
		}
		chosen = append(chosen, id)
	}
	if chosen != nil {
		tests = append(tests, strings.Join(chosen, " or "))
	}
	if c.Equals != "" {
		tests = append(tests, c.Equals)
	}
	if c.Matches != "" {
		tests = append(tests, "of the pattern "+c.Matches)
	}
	for i, bound := range []*float64{c.Above, c.AtLeast, c.AtMost, c.Below} {
		if bound != nil {
			tests = append(tests, []string{"above ", "at least ", "at most ", "below "}[i]+strconv.FormatFloat(*bound, 'f', -1, 64)+unit)
		}
	}
	if tests == nil {
		tests = []string{"known"}
	}
	if c.OrBlank {
		return fmt.Sprintf("%s is %s, or not known", subject, strings.Join(tests, " and "))
	}
	return subject + " is " + strings.Join(tests, " and ")
}
