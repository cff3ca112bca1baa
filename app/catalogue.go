package app

import (
	"fmt"
	"slices"
	"strings"
	gosync "sync"
	"sync/atomic"

	"watchbook/assets"
	"watchbook/forms"
)

// Catalogue is the packs in use. Its methods never touch the disk, and may be
// called from any goroutine. A Station's also holds the team's installed packs,
// and is up to date by the time that Watch reports a change.
type Catalogue struct {
	packs atomic.Pointer[[]*forms.Pack]
	// common holds the forms of every procedure, such as the log; sheets those that the team shares.
	common *forms.Pack
	sheets map[RecordID]*forms.Form
}

// BuiltIn is a catalogue of the packs that come with the program. It needs no data folder.
func BuiltIn() (*Catalogue, error) {
	shared, err := builtIn()
	if err != nil {
		return nil, err
	}
	return shared.with(shared.Packs()), nil
}

var builtIn = gosync.OnceValues(func() (c *Catalogue, err error) {
	var packs []*forms.Pack
	for _, folder := range assets.Packs() {
		pack, err := forms.LoadPack(folder)
		if err != nil {
			return nil, err
		}
		packs = append(packs, pack)
	}
	c = &Catalogue{}
	c.packs.Store(&packs)
	if c.common, err = forms.LoadPack(assets.Team()); err != nil {
		return nil, err
	}
	c.takeSheets()
	return c, nil
})

// with is a catalogue of other packs.
func (c *Catalogue) with(packs []*forms.Pack) *Catalogue {
	other := &Catalogue{common: c.common, sheets: c.sheets}
	other.packs.Store(&packs)
	return other
}

// Packs lists the packs in use. They must not be modified.
func (c *Catalogue) Packs() []*forms.Pack { return slices.Clone(*c.packs.Load()) }

// takeSheets sets apart the forms with no code, and gives them the packs' posts, sites and optional stages.
func (c *Catalogue) takeSheets() {
	var sites []forms.SiteZone
	for _, pack := range c.Packs() {
		sites = append(sites, pack.Sites...)
	}
	c.sheets = map[RecordID]*forms.Form{}
	c.common.Forms = slices.DeleteFunc(c.common.Forms, func(form *forms.Form) bool {
		if form.Code == "" {
			c.sheets[teamSheet(form.ID)] = form.WithPosts(c.posts()).WithSites(sites)
		}
		return form.Code == ""
	})
	skips := c.sheets[ContactsSheet()].Field("posts").Column("skips")
	skips.Choices = nil
	for _, procedure := range c.Procedures() {
		for _, stage := range procedure.Stages {
			if stage.Optional && skips.Choice(stage.ID) == nil {
				skips.Choices = append(skips.Choices, forms.Choice{ID: stage.ID, Label: stage.Title})
			}
		}
	}
}

// posts lists each post once, though several packs may name it.
func (c *Catalogue) posts() (all []forms.Post) {
	for _, pack := range c.Packs() {
		for _, post := range pack.Posts {
			if !slices.ContainsFunc(all, func(p forms.Post) bool { return strings.EqualFold(p.Name, post.Name) }) {
				all = append(all, post)
			}
		}
	}
	return all
}

func (c *Catalogue) withCommon() []*forms.Pack { return append(c.Packs(), c.common) }

// Forms lists every form.
func (c *Catalogue) Forms() (all []*forms.Form) {
	for _, pack := range c.withCommon() {
		all = append(all, pack.Forms...)
	}
	return all
}

// Procedures lists every kind of incident.
func (c *Catalogue) Procedures() (all []*forms.Procedure) {
	for _, pack := range c.Packs() {
		all = append(all, pack.Procedures...)
	}
	return all
}

// Form finds a form, with the posts that it is sent to.
func (c *Catalogue) Form(id string) (*forms.Definition, error) {
	var known []string
	for _, pack := range c.withCommon() {
		for _, form := range pack.Forms {
			if strings.EqualFold(form.ID, id) {
				posts := slices.DeleteFunc(slices.Clone(pack.Posts), func(p forms.Post) bool { return !slices.Contains(form.SendTo, p.ID) })
				return &forms.Definition{Form: form, Posts: posts}, nil
			}
			known = append(known, form.ID)
		}
	}
	return nil, fmt.Errorf("there is no form %q: the forms are %s", id, strings.Join(known, ", "))
}

// Procedure finds a procedure, with the posts of its pack.
func (c *Catalogue) Procedure(id string) (*forms.Definition, error) {
	var known []string
	for _, pack := range c.Packs() {
		for _, procedure := range pack.Procedures {
			if strings.EqualFold(procedure.ID, id) {
				return &forms.Definition{Procedure: procedure, Posts: pack.Posts}, nil
			}
			known = append(known, procedure.ID)
		}
	}
	return nil, fmt.Errorf("there is no procedure %q: the procedures are %s", id, strings.Join(known, ", "))
}
