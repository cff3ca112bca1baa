package cli

import (
	"bytes"
	"context"
	"errors"
	"image/png"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/logo"
)

func (c *call) dutyCommand() *cobra.Command {
	var post string
	command := c.stored("duty [NAME]", "Show or set who is on duty at this station", cobra.MaximumNArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		if len(args) == 1 {
			return s.HandOver(app.Person{Name: args[0], Post: post})
		}
		p := s.Person()
		return report(c, p, func(line lineFunc) { line("%s\t%s", who(p.Name), p.Post) })
	})
	command.Flags().StringVar(&post, "post", "", "their post")
	return command
}

func (c *call) settingsCommand() *cobra.Command {
	var a assignments
	return group("settings", "The settings that the team shares",
		c.stored("show", "Show the settings", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
			r, err := s.Record(app.SettingsSheet())
			if err != nil {
				return err
			}
			return report(c, valuesOf(r.Form, r.Answers), func(line lineFunc) {
				for _, field := range r.Form.Fields() {
					line("%s\t%s\t%s", field.ID, field.Label, strings.ReplaceAll(field.Show(r.Answers[forms.Key(field.ID)]), "\n", " / "))
				}
			})
		}),
		a.flags(c.stored("set [FIELD=VALUE...] [--from VALUES.json]", "Change settings", cobra.ArbitraryArgs, func(_ context.Context, s *app.Station, args []string) error {
			return c.set(s, app.SettingsSheet(), a, args)
		})),
		c.logoCommand(),
	)
}

func (c *call) logoCommand() *cobra.Command {
	var remove bool
	var to string
	const about = "Set the logo on pages from a PNG, JPEG or TIFF, which is reduced to black and white"
	command := c.stored("logo [PICTURE | --remove] [-o FILE.png]", about, cobra.MaximumNArgs(1), func(_ context.Context, s *app.Station, args []string) (err error) {
		switch {
		case remove && (len(args) > 0 || to != ""), !remove && len(args) == 0 && to == "":
			return usagef("give a picture, or --remove, or -o to see the logo")
		case remove:
			return s.SetLogo(nil)
		case len(args) == 1:
			var data []byte
			if data, err = c.read(args[0], logo.MaxFileSize); err == nil {
				err = s.SetLogo(bytes.NewReader(data))
			}
		}
		if err != nil || to == "" {
			return err
		}
		picture := s.Logo()
		if picture == nil {
			return errors.New("the team has no logo")
		}
		var file bytes.Buffer
		if err := png.Encode(&file, picture); err != nil {
			return err
		}
		return c.write(to, file.Bytes())
	})
	command.Flags().BoolVar(&remove, "remove", false, "print no logo from now on")
	command.Flags().StringVarP(&to, "output", "o", "", "write the logo as pages have it to this PNG `file`")
	return command
}

// rowSetter makes a command that changes one named row of a team sheet, adding it if need be.
func (c *call) rowSetter(use, about, columns string, sheet app.RecordID, table string) *cobra.Command {
	command := c.stored(use, about, cobra.MinimumNArgs(2), func(_ context.Context, s *app.Station, args []string) error {
		return c.set(s, sheet, assignments{table: table, row: args[0]}, args[1:])
	})
	command.Long = about + ".\n\nThe columns are " + columns + "."
	return command
}

func (c *call) contactsCommand() *cobra.Command {
	return group("contacts", "The posts, with their holders and numbers",
		c.stored("list", "List the contacts", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
			contacts := s.Contacts()
			return report(c, contacts, func(line lineFunc) {
				line("POST\tHELD BY\tTELEPHONE\tFAX\tE-MAIL")
				for _, k := range contacts {
					line("%s\t%s\t%s\t%s\t%s", k.Post, k.Name, strings.Join(k.Numbers(), ", "), k.Fax, k.Email)
				}
			})
		}),
		c.rowSetter("set POST COLUMN=VALUE...", "Change a post's contact, or add a post",
			"name, direct, phone, holder_phone, fax, email, release (outside or media) and skips (green)", app.ContactsSheet(), "posts"),
		c.importCommand("Add and change contacts from a CSV, TSV, xlsx or vCard file", (*app.Station).PlanContacts),
		c.contactsExport(),
	)
}

func (c *call) sitesCommand() *cobra.Command {
	return group("sites", "The radio sites and their zones",
		c.stored("list", "List the sites", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
			type siteJSON struct {
				Zone string `json:"zone"`
				Site string `json:"site"`
			}
			sites := []siteJSON{}
			for _, zone := range s.Sites() {
				for _, name := range zone.Names {
					sites = append(sites, siteJSON{zone.Zone, name})
				}
			}
			return report(c, sites, func(line lineFunc) {
				for _, site := range sites {
					line("%s\t%s", site.Zone, site.Site)
				}
			})
		}),
		c.rowSetter("set SITE COLUMN=VALUE...", "Add a site, move it to another zone, or retire it", `zone, and retired ("retired", or "" to bring it back)`, app.SitesSheet(), "sites"),
		c.sitesImport(),
	)
}

func (c *call) readinessCommand() *cobra.Command {
	return c.stored("readiness", "List what is not set up, such as posts with no number", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		missing := list(s.Readiness())
		return report(c, missing, func(line lineFunc) {
			for _, m := range missing {
				line("%s\t%s", m.Pack, m.Text)
			}
		})
	})
}

func (c *call) setUpCommands() []*cobra.Command {
	return []*cobra.Command{
		c.dutyCommand(), c.settingsCommand(), c.contactsCommand(), c.sitesCommand(), c.readinessCommand(),
		c.packCommand(), c.binderCommand(), c.findCommand(), c.exportCommand(),
	}
}
