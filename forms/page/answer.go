package page

import (
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

const disputedMark = "DISPUTED"

func disputed(answers []forms.Answer) bool {
	return len(answers) > 1 && slices.ContainsFunc(answers, func(a forms.Answer) bool { return strings.TrimSpace(a.Text) != "" })
}

// plain prints one answer as text, and as typed if it cannot be read.
func (p printer) plain(field *forms.Field, answer forms.Answer) []layout.Item {
	shown := field.Read(answer).Shown
	switch {
	case shown != "" && grave(field, answer):
		return []layout.Item{layout.Strong(shown)}
	case shown != "":
		return []layout.Item{layout.Text(shown)}
	case field.Empty != "" && !p.blank:
		return []layout.Item{layout.Text(field.Empty)}
	}
	return nil
}

// grave answers are set in bold, so that three sites down stand out from sixty that are up.
func grave(field *forms.Field, answer forms.Answer) bool {
	if field.Kind != forms.OneChoice {
		return false
	}
	choice := field.Choice(strings.TrimSpace(answer.Text))
	return choice != nil && choice.Gravity > 0
}

func ticks(field *forms.Field, reading forms.Reading) []layout.Item {
	var group layout.Ticks
	for _, choice := range field.Choices {
		group.Options = append(group.Options, layout.Tick{Label: choice.Label, On: slices.Contains(reading.Chosen, choice.ID)})
	}
	if field.Other {
		group.Options = append(group.Options, layout.Tick{Label: "Other:", On: slices.Contains(reading.Chosen, forms.OtherChoice)})
		group.WriteIn, group.Written = true, reading.Other
	}
	switch {
	case reading.NotKnown:
		return []layout.Item{group, layout.Text(reading.Shown)}
	case reading.Other != "" && !field.Other:
		return []layout.Item{group, layout.Text(reading.Other)}
	}
	return []layout.Item{group}
}

// dispute prints every answer, each followed by who gave it and when.
func (p printer) dispute(field *forms.Field, answers []forms.Answer) []layout.Item {
	items := []layout.Item{layout.Strong(fmt.Sprintf("%s: %d answers", disputedMark, len(answers)))}
	for i, answer := range answers {
		items = append(items, layout.Text(fmt.Sprintf("(%d) %s", i+1, disputedValue(field, answer))))
		if origin := p.origin(answer); origin != "" {
			items = append(items, layout.Remark(origin))
		}
	}
	return items
}

func disputedValue(field *forms.Field, answer forms.Answer) string {
	if shown := field.Read(answer).Shown; shown != "" {
		return shown
	}
	return "[cleared]"
}

func (p printer) origin(answer forms.Answer) string {
	var parts []string
	if answer.By != "" {
		parts = append(parts, "by "+answer.By)
	}
	if !answer.At.IsZero() {
		parts = append(parts, "at "+p.time(answer.At))
	}
	if answer.Source != "" {
		parts = append(parts, "from "+answer.Source)
	}
	return strings.Join(parts, ", ")
}
