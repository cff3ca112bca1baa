package app

import (
	"errors"
	"fmt"
	"io/fs"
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
	shelf atomic.Pointer[shelf]
}

// shelf is one state of a catalogue. It never changes.
type shelf struct {
	packs []*forms.Pack
	// common holds the forms of every procedure, such as the log; sheets those that the team shares.
	common *forms.Pack
	sheets map[RecordID]*forms.Form
}

// BuiltIn is a catalogue of the packs that come with the program. It needs no data folder.
func BuiltIn() (*Catalogue, error) {
	shipped, err := builtIn()
	if err != nil {
		return nil, err
	}
	return shipped.catalogue(shipped.packs), nil
}

// BuiltInFor is a catalogue that has a built-in form, and perhaps nothing else. It is several times quicker to make than BuiltIn.
func BuiltInFor(form string) (*Catalogue, error) {
	for _, folder := range assets.Packs() {
		file := "forms/" + strings.ToLower(form) + ".yaml"
		source, err := fs.ReadFile(folder, file)
		head, headErr := fs.ReadFile(folder, "pack.yaml")
		if err == nil && headErr == nil {
			pack, err := forms.PackFiles{"pack.yaml": string(head), file: string(source)}.Load()
			if err != nil {
				return nil, err
			}
			c := &Catalogue{}
			c.shelf.Store(&shelf{packs: []*forms.Pack{pack}, common: &forms.Pack{}})
			return c, nil
		}
	}
	return BuiltIn()
}

// shipped is what comes with the program.
type shipped struct {
	team  *forms.Pack
	packs []*forms.Pack
}

var builtIn = gosync.OnceValues(func() (shipped, error) {
	folders := append(assets.Packs(), assets.Team())
	packs, errs := make([]*forms.Pack, len(folders)), make([]error, len(folders))
	var loading gosync.WaitGroup // every command waits for this
	for i, folder := range folders {
		loading.Go(func() { packs[i], errs[i] = forms.LoadPack(folder) })
	}
	loading.Wait()
	return shipped{team: packs[len(packs)-1], packs: packs[:len(packs)-1]}, errors.Join(errs...)
})

func (b shipped) catalogue(packs []*forms.Pack) *Catalogue {
	c := &Catalogue{}
	c.shelf.Store(b.shelve(packs))
	return c
}

// shelve sets apart the team's forms with no code, and gives them the packs' posts, sites and optional stages.
func (b shipped) shelve(packs []*forms.Pack) *shelf {
	var sites []forms.SiteZone
	var optional []forms.Choice
	for _, pack := range packs {
		sites = append(sites, pack.Sites...)
		for _, procedure := range pack.Procedures {
			for _, stage := range procedure.Stages {
				if stage.Optional && !slices.ContainsFunc(optional, func(c forms.Choice) bool { return c.ID == stage.ID }) {
					optional = append(optional, forms.Choice{ID: stage.ID, Label: stage.Title})
				}
			}
		}
	}
	s := &shelf{packs: packs, common: &forms.Pack{ID: b.team.ID}, sheets: map[RecordID]*forms.Form{}}
	for _, form := range b.team.Forms {
		if form.Code == "" {
			s.sheets[teamSheet(form.ID)] = form.WithPosts(postsOf(packs)).WithSites(sites)
		} else {
			s.common.Forms = append(s.common.Forms, form)
		}
	}
	if posts := s.sheets[ContactsSheet()].Field("posts"); optional != nil {
		posts.Columns = slices.Clone(posts.Columns)
		posts.Column("skips").Choices = optional
	}
	return s
}

// Packs lists the packs in use. They must not be modified.
func (c *Catalogue) Packs() []*forms.Pack { return slices.Clone(c.shelf.Load().packs) }

// sheet is the form of a team sheet, with the posts and sites of the packs in use, or nil.
func (c *Catalogue) sheet(id RecordID) *forms.Form { return c.shelf.Load().sheets[id] }

func (c *Catalogue) posts() []forms.Post { return postsOf(c.Packs()) }

// postsOf lists each post once, though several packs may name it.
func postsOf(packs []*forms.Pack) (all []forms.Post) {
	listed := map[forms.RowID]bool{}
	for _, pack := range packs {
		for _, post := range pack.Posts {
			if id := forms.NamedRowID(post.Name); !listed[id] {
				all, listed[id] = append(all, post), true
			}
		}
	}
	return all
}

func (c *Catalogue) withCommon() []*forms.Pack { return append(c.Packs(), c.shelf.Load().common) }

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
