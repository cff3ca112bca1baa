package cli

import (
	"cmp"
	"context"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
)

type formJSON struct {
	ID    string `json:"id"`
	Title string `json:"title"`
}

type fieldJSON struct {
	ID       string      `json:"id"`
	Label    string      `json:"label"`
	Kind     forms.Kind  `json:"kind"`
	Required bool        `json:"required"`
	Choices  []formJSON  `json:"choices,omitempty"`
	Other    bool        `json:"other,omitempty"`
	Columns  []fieldJSON `json:"columns,omitempty"`
	Rows     []string    `json:"rows,omitempty"`
}

func describeField(f *forms.Field) fieldJSON {
	described := fieldJSON{ID: f.ID, Label: f.Label, Kind: f.Kind, Required: f.Required, Other: f.Other}
	for _, choice := range f.Choices {
		described.Choices = append(described.Choices, formJSON{choice.ID, choice.Label})
	}
	for i := range f.Columns {
		described.Columns = append(described.Columns, describeField(&f.Columns[i]))
	}
	if f.Rows != nil {
		for _, row := range f.Rows.Names {
			described.Rows = append(described.Rows, row.Name)
		}
	}
	return described
}

func (f fieldJSON) lines(line lineFunc, indent string) {
	var notes []string
	for _, choice := range f.Choices {
		notes = append(notes, choice.ID)
	}
	if f.Other {
		notes = append(notes, "or other text")
	}
	line("%s%s\t%s\t%s\t%s\t%s", indent, f.ID, f.Kind, map[bool]string{true: "required"}[f.Required], f.Label, strings.Join(notes, ", "))
	for _, column := range f.Columns {
		column.lines(line, indent+"  .")
	}
}

func (c *call) reportFields(form *forms.Form) error {
	fields := []fieldJSON{}
	for _, field := range form.Fields() {
		fields = append(fields, describeField(field))
	}
	return report(c, fields, func(line lineFunc) {
		for _, field := range fields {
			field.lines(line, "")
		}
	})
}

func (c *call) reportTitles(items []formJSON) error {
	return report(c, items, func(line lineFunc) {
		for _, item := range items {
			line("%s\t%s", item.ID, item.Title)
		}
	})
}

// catalogued makes a command that reads the team's packs, and makes no data folder for that:
// where there is none, or it cannot be opened, the built-in packs will do.
func (c *call) catalogued(use, about string, args cobra.PositionalArgs, run func(*app.Catalogue, []string) error) *cobra.Command {
	return plain(use, about, args, func(ctx context.Context, args []string) error {
		if c.held != nil {
			return run(c.held.Catalogue, args)
		}
		usual, _ := app.DefaultDir() // with no home folder there is no data either
		if there, _ := os.ReadDir(cmp.Or(c.dir, usual)); len(there) > 0 {
			s, err := c.open(ctx, app.Options{}, true)
			switch {
			case err == nil:
				return errors.Join(run(s.Catalogue, args), s.Close())
			case errors.As(err, new(relayed)), ctx.Err() != nil:
				return err
			}
			c.say("warning: the team's own packs are left out: %v", err)
		}
		catalogue, err := app.BuiltIn()
		if err != nil {
			return err
		}
		return run(catalogue, args)
	})
}

func (c *call) formsCommand() *cobra.Command {
	return c.catalogued("forms [FORM]", "List the forms, or one form's fields", cobra.MaximumNArgs(1), func(catalogue *app.Catalogue, args []string) error {
		if len(args) == 1 {
			definition, err := catalogue.Form(args[0])
			if err != nil {
				return err
			}
			return c.reportFields(definition.Form)
		}
		var all []formJSON
		for _, form := range catalogue.Forms() {
			all = append(all, formJSON{form.ID, form.Title})
		}
		return c.reportTitles(all)
	})
}

func (c *call) proceduresCommand() *cobra.Command {
	return c.catalogued("procedures [PROCEDURE]", "List the kinds of incident, or one kind's details", cobra.MaximumNArgs(1), func(catalogue *app.Catalogue, args []string) error {
		if len(args) == 1 {
			definition, err := catalogue.Procedure(args[0])
			if err != nil {
				return err
			}
			return c.reportFields(definition.Procedure.DetailsForm())
		}
		var all []formJSON
		for _, procedure := range catalogue.Procedures() {
			all = append(all, formJSON{procedure.ID, procedure.Title})
		}
		return c.reportTitles(all)
	})
}
