package app

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/forms/page"
)

// PackFiles gives the source of a pack in the Library, to copy out and edit.
func (s *Station) PackFiles(id string) (forms.PackFiles, error) {
	info, err := s.listedPack(id)
	if err != nil {
		return nil, err
	}
	if info.pack == nil {
		return nil, errors.New(info.Problem)
	}
	return info.pack.Files, nil
}

// CheckedPack is a pack that has passed its checks, and is not yet installed.
type CheckedPack struct {
	*forms.Pack
	// Replaces is true where a pack in use has the same id, and would give way to it.
	Replaces bool
	// Changes says, a line each, which forms and procedures installing it would add, change or drop.
	Changes []string
}

// CheckPack checks a pack by itself and against the catalogue. If the pack is
// at fault, the error is a forms.Faults, each with its file, line and remedy.
func (c *Catalogue) CheckPack(files forms.PackFiles) (*CheckedPack, error) {
	beside := c.withCommon()
	pack, err := files.Load(beside...)
	if err != nil {
		return nil, err
	}
	if common := beside[len(beside)-1]; strings.EqualFold(pack.ID, common.ID) {
		return nil, forms.Faults{{File: "pack.yaml", Line: 1, Text: fmt.Sprintf("the id %q is the program's own: choose another", pack.ID)}}
	}
	checked, old := &CheckedPack{Pack: pack}, &forms.Pack{}
	if i := slices.IndexFunc(beside, func(p *forms.Pack) bool { return strings.EqualFold(p.ID, pack.ID) }); i >= 0 {
		checked.Replaces, old = true, beside[i]
	}
	before, after := contentsOf(old), contentsOf(pack)
	for _, item := range after {
		if i := slices.IndexFunc(before, item.sameName); i < 0 {
			checked.Changes = append(checked.Changes, "Adds "+item.name)
		} else if before[i].encoded != item.encoded {
			checked.Changes = append(checked.Changes, "Changes "+item.name)
		}
	}
	for _, item := range before {
		if !slices.ContainsFunc(after, item.sameName) {
			checked.Changes = append(checked.Changes, "Drops "+item.name)
		}
	}
	return checked, nil
}

type packItem struct{ name, encoded string }

func (item packItem) sameName(other packItem) bool { return item.name == other.name }

func contentsOf(pack *forms.Pack) (items []packItem) {
	add := func(name string, d forms.Definition) {
		encoded, _ := d.Encode() // a checked definition always encodes
		items = append(items, packItem{name, string(encoded)})
	}
	for _, procedure := range pack.Procedures {
		add("the procedure "+procedure.ID, forms.Definition{Procedure: procedure})
	}
	for _, form := range pack.Forms {
		add("the form "+form.ID, forms.Definition{Form: form})
	}
	for _, post := range pack.Posts {
		items = append(items, packItem{"the post " + post.Name, post.ID + "\n" + post.About})
	}
	for _, zone := range pack.Sites {
		items = append(items, packItem{"the sites of zone " + zone.Zone, strings.Join(zone.Names, "\n")})
	}
	return items
}

// Catalogue holds this pack alone, so that its forms can be shown and rendered before it is installed.
func (p *CheckedPack) Catalogue() *Catalogue {
	shipped, _ := builtIn() // it had loaded before this pack could be checked
	return shipped.catalogue([]*forms.Pack{p.Pack})
}

// PreviewPack lays out a pack as the binder would have it: each procedure with
// the team's numbers, and then each form blank.
func (s *Station) PreviewPack(pack *CheckedPack, paper page.Paper) (*page.Pages, error) {
	parts, err := s.packPages(pack.Pack, paper)
	if err == nil && len(parts) == 0 {
		err = errors.New("the pack has no form or procedure to show")
	}
	return page.Join(parts...), err
}

// InstallPack puts a pack in the journal, so that it reaches the team by sync. It takes the
// place of any pack with its id. Records and incidents already started keep their definitions.
func (s *Station) InstallPack(pack *CheckedPack) error {
	return s.change(func(w *write) error {
		// Another pack may have arrived since the check.
		fresh, err := s.CheckPack(pack.Files)
		if err != nil {
			return err
		}
		if old, err := s.listedPack(fresh.ID); err == nil && old.InUse {
			if err := s.needless(old.pack, fresh.Pack); err != nil {
				return err
			}
		}
		body, err := fresh.Encode()
		if err != nil {
			return err
		}
		return w.setTeamKey(packList(), strings.ToLower(fresh.ID), string(w.keep(kindPack, body)))
	})
}

// RemovePack takes a pack out of use for the whole team: a built-in one is only
// put away. Records keep their definitions, and contacts their numbers.
func (s *Station) RemovePack(id string) error {
	return s.change(func(w *write) error {
		info, err := s.listedPack(id)
		if err == nil && info.InUse {
			err = s.needless(info.pack, &forms.Pack{})
		}
		if err != nil {
			return err
		}
		return w.setTeamKey(packList(), info.ID, putAway)
	})
}

// RestorePack brings back a built-in pack as it came, whether it was put away or replaced.
func (s *Station) RestorePack(id string) error {
	return s.change(func(w *write) error {
		shipped, _ := builtIn() // the station has loaded it
		i := slices.IndexFunc(shipped.packs, func(p *forms.Pack) bool { return strings.EqualFold(p.ID, id) })
		if i < 0 {
			return fmt.Errorf("%q is not a built-in pack: install it from its files", id)
		}
		pack := shipped.packs[i]
		if _, err := s.CheckPack(pack.Files); err != nil {
			return fmt.Errorf("it cannot be used beside the team's own packs:\n%w", err)
		}
		if old, err := s.listedPack(id); err == nil && old.InUse {
			if err := s.needless(old.pack, pack); err != nil {
				return err
			}
		}
		return w.setTeamKey(packList(), pack.ID, "")
	})
}

// needless refuses to take away a form that an open incident may yet have to start.
func (s *Station) needless(old, next *forms.Pack) error {
	gone := func(id string) bool { return old.Form(id) != nil && next.Form(id) == nil }
	if !slices.ContainsFunc(old.Forms, func(f *forms.Form) bool { return gone(f.ID) }) {
		return nil
	}
	open, err := s.Incidents(false)
	for _, summary := range open {
		in, err := s.Incident(summary.ID)
		if err != nil || in.Definition.Daily && in.Opened.Format("20060102") != s.Now().Format("20060102") {
			continue
		}
		if i := slices.IndexFunc(in.Definition.Forms, gone); i >= 0 {
			return fmt.Errorf("the open incident %s (%s) uses the form %s, so nothing was changed: close the incident first", in.Reference, in.Title, in.Definition.Forms[i])
		}
	}
	return err
}
