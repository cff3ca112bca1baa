package cli

import (
	"bytes"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"watchbook/app"
	"watchbook/app/internal/xlsform"
	"watchbook/forms"
	"watchbook/forms/tabular"
	"watchbook/forms/value"
)

func (c *call) packCommand() *cobra.Command {
	command := group("pack", "Your own forms and procedures",
		c.packList(), c.packCopy(), c.packCheck(), c.packPreview(), c.packInstall(), c.packFromXLSForm(),
		c.stored("remove ID", "Take a pack out of use for the whole team; its records stay", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
			return s.RemovePack(args[0])
		}),
		c.stored("restore ID", "Bring back a built-in pack as it came", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
			return s.RestorePack(args[0])
		}),
	)
	command.Long = command.Short + ".\n\nCopy a pack out, edit its YAML, and check, preview and install it. PACK is a folder or a zip of one."
	return command
}

func (c *call) packList() *cobra.Command {
	return c.stored("list", "List the packs", cobra.NoArgs, func(_ context.Context, s *app.Station, _ []string) error {
		packs := s.Library()
		return report(c, packs, func(line lineFunc) {
			for _, p := range packs {
				standing := "built in"
				switch {
				case p.Installed && p.BuiltIn:
					standing = "installed over the built-in pack"
				case p.Installed:
					standing = "installed"
				case !p.InUse:
					standing = "put away"
				}
				if !p.At.IsZero() {
					standing += " by " + who(p.By) + ", " + value.Local(p.At)
				}
				line("%s\t%s\t%s\t%s", p.ID, p.Title, standing, p.Problem)
			}
		})
	})
}

func (c *call) packOutput(to *string, command *cobra.Command) *cobra.Command {
	command.Flags().StringVarP(to, "output", "o", "", "a new `folder`, or a file that ends in .zip")
	return c.withPackFolders(required(command, "output"))
}

func (c *call) packCopy() *cobra.Command {
	var to string
	return c.packOutput(&to, c.stored("copy ID -o FOLDER", "Copy a pack's files out, to edit", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		files, err := s.PackFiles(args[0])
		if err != nil {
			return err
		}
		return c.writePack(to, files)
	}))
}

func (c *call) checkedPack(catalogue *app.Catalogue, path string) (*app.CheckedPack, error) {
	files, err := c.readPack(path)
	if err != nil {
		return nil, err
	}
	pack, err := catalogue.CheckPack(files)
	if err != nil {
		return nil, packError(path, err)
	}
	return pack, nil
}

func (c *call) packCheck() *cobra.Command {
	return c.withPackFolders(c.catalogued("check PACK", "Check a pack, and say what installing it would change", cobra.ExactArgs(1), func(catalogue *app.Catalogue, args []string) error {
		pack, err := c.checkedPack(catalogue, args[0])
		if err != nil {
			return err
		}
		result := struct {
			formJSON
			Replaces bool     `json:"replaces"`
			Changes  []string `json:"changes"`
		}{formJSON{pack.ID, pack.Title}, pack.Replaces, list(pack.Changes)}
		return report(c, result, func(line lineFunc) {
			line("The pack %s has no faults: %s, %s.", pack.ID, app.Count(len(pack.Procedures), "procedure"), app.Count(len(pack.Forms), "form"))
			if pack.Replaces {
				line("It would take the place of the pack %s that is in use.", pack.ID)
			}
			for _, change := range pack.Changes {
				line("  %s", change)
			}
		})
	}))
}

func (c *call) packPreview() *cobra.Command {
	var out output
	const use, about = "preview PACK [FORM [VALUES.json]] -o FILE", "Draw a pack's procedures and blank forms, or one form, without installing it"
	return c.withPackFolders(out.flags(c.stored(use, about, cobra.RangeArgs(1, 3), func(_ context.Context, s *app.Station, args []string) error {
		pack, err := c.checkedPack(s.Catalogue, args[0])
		if err != nil {
			return err
		}
		if len(args) == 1 {
			pages, err := s.PreviewPack(pack, out.paperOr(s.Paper()))
			return c.writePages(&out, pages, err)
		}
		var values io.Reader
		if len(args) == 3 {
			data, err := c.read(args[2], forms.MaxValuesSize)
			if err != nil {
				return err
			}
			values = bytes.NewReader(data)
		}
		pages, unreadable, err := pack.Catalogue().Render(args[1], values, s.Now(), out.paperOr(s.Paper()))
		c.warnUnreadable(unreadable)
		return c.writePages(&out, pages, err)
	})))
}

func (c *call) packInstall() *cobra.Command {
	return c.withPackFolders(c.stored("install PACK", "Check a pack and install it for the whole team, and print its id", cobra.ExactArgs(1), func(_ context.Context, s *app.Station, args []string) error {
		pack, err := c.checkedPack(s.Catalogue, args[0])
		if err != nil {
			return err
		}
		if err := s.InstallPack(pack); err != nil {
			return err
		}
		for _, change := range pack.Changes {
			c.say("%s", change)
		}
		return c.println(pack.ID)
	}))
}

func (c *call) packFromXLSForm() *cobra.Command {
	var to, language string
	command := plain("xlsform FILE.xlsx -o FOLDER", "Make a pack of an ODK or KoboToolbox form, and list what is not carried over", cobra.ExactArgs(1), func(_ context.Context, args []string) error {
		data, err := c.read(args[0], tabular.MaxFileSize)
		if err != nil {
			return err
		}
		result, err := xlsform.Convert(bytes.NewReader(data), args[0], language)
		if err != nil {
			return fileError("convert", args[0], err)
		}
		if err := c.writePack(to, result.Files); err != nil {
			return err
		}
		if len(result.Languages) > 1 {
			c.say("The labels are in %s. For --language, the form has: %s.", result.Language, strings.Join(result.Languages, ", "))
		}
		c.say("Made the pack, with %s not carried over. Next: pack preview, and pack install.", app.Count(len(result.Unsupported), "thing"))
		if to == "-" {
			for _, note := range result.Unsupported {
				c.say("%s", note)
			}
			return nil
		}
		return report(c, result, func(line lineFunc) {
			for _, note := range result.Unsupported {
				line("%s", note)
			}
		})
	})
	command.Flags().StringVar(&language, "language", "", "the labels' language, by `name` or code (default: the form's own)")
	return c.packOutput(&to, command)
}

func (c *call) binderCommand() *cobra.Command {
	var out output
	return out.flags(c.stored("binder [PACK-ID...] -o FILE", "Draw the paper fallback: the contacts, each procedure with its numbers, and every form blank", cobra.ArbitraryArgs,
		func(_ context.Context, s *app.Station, args []string) error {
			pages, err := s.Binder(out.paperOr(s.Paper()), args...)
			return c.writePages(&out, pages, err)
		}))
}
