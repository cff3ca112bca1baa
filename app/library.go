package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"watchbook/forms"
	"watchbook/store"
)

// kindPack holds a whole pack. The list of packs names it by its hash.
const kindPack store.Kind = "pack"

// putAway stands in the list of packs for a built-in one that the team does not use.
const putAway = "off"

// packList has a key for each pack's id, in lower case.
func packList() RecordID { return teamSheet("packs") }

// library is what the team has added to the built-in packs, and the index for finding.
type library struct {
	// decoded belongs to refreshSettings, whose calls take turns.
	decoded map[definitionHash]*forms.Pack
	listed  atomic.Pointer[[]PackInfo]
	finder  finder
}

// PackInfo is one line of the team's list of packs.
type PackInfo struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Both BuiltIn and Installed are set where the team's own takes the place of a built-in pack.
	BuiltIn   bool `json:"built_in"`
	Installed bool `json:"installed"`
	InUse     bool `json:"in_use"`
	// By and At say who installed it or put it away.
	By string    `json:"by,omitempty"`
	At time.Time `json:"at,omitzero"`
	// Problem is something that a person should put right, with how.
	Problem string `json:"problem,omitempty"`

	pack *forms.Pack
}

// Library lists the built-in packs, in use or put away, and then the team's own. It never waits for the disk.
func (s *Station) Library() []PackInfo { return slices.Clone(*s.library.listed.Load()) }

// refreshLibrary takes in the packs that the team has installed.
func (s *Station) refreshLibrary() error {
	shipped, err := builtIn()
	if err != nil {
		return err
	}
	doc, err := s.document(teamScope, packList().subject)
	if err != nil {
		return err
	}
	var listed []PackInfo
	for _, pack := range shipped.packs {
		listed = append(listed, PackInfo{ID: pack.ID, Title: pack.Title, BuiltIn: true, InUse: true, pack: pack})
	}
	for _, id := range doc.Keys() {
		i := slices.IndexFunc(listed, func(p PackInfo) bool { return p.ID == id })
		if i < 0 {
			i, listed = len(listed), append(listed, PackInfo{ID: id, Title: id})
		}
		s.readPack(&listed[i], doc.Current(id))
	}
	listed = slices.DeleteFunc(listed, func(p PackInfo) bool { return !p.BuiltIn && !p.Installed })
	var packs []*forms.Pack
	for i, info := range listed {
		if info.InUse {
			listed[i].Problem = cmp.Or(info.Problem, clash(info.pack, packs))
			packs = append(packs, info.pack)
		}
	}
	if !slices.Equal(packs, s.Packs()) {
		s.shelf.Store(shipped.shelve(packs))
	}
	s.library.listed.Store(&listed)
	return nil
}

// readPack settles a dispute the same way on every station, and towards having the forms.
func (s *Station) readPack(info *PackInfo, current []store.Value) {
	chosen := current[len(current)-1]
	for _, v := range current {
		if v.Text != "" && v.Text != putAway {
			chosen = v
		}
	}
	if chosen.Text == "" {
		return
	}
	info.By, info.At = chosen.Who(), chosen.When()
	if chosen.Text == putAway {
		info.InUse = false
		return
	}
	info.Installed = true
	pack, err := s.storedPack(definitionHash(chosen.Text))
	if err != nil {
		info.Problem = "The team's version cannot be used here: " + err.Error()
		return
	}
	info.Title, info.InUse, info.pack = pack.Title, true, pack
	if slices.ContainsFunc(current, func(v store.Value) bool { return v.Text != chosen.Text }) {
		info.Problem = fmt.Sprintf("It was changed on %d stations that had not synced, and the version from %s is in use: install the right one again to settle it",
			len(current), cmp.Or(chosen.Who(), "station "+chosen.Entry.Station.Short()))
	}
}

// clash finds what only installing on two stations at once can bring about.
func clash(pack *forms.Pack, earlier []*forms.Pack) string {
	for _, other := range earlier {
		shared := slices.ContainsFunc(pack.Forms, func(f *forms.Form) bool { return other.Form(f.ID) != nil })
		for _, p := range pack.Procedures {
			shared = shared || slices.ContainsFunc(other.Procedures, func(o *forms.Procedure) bool { return o.ID == p.ID })
		}
		if shared {
			return fmt.Sprintf("It shares the id of a form or procedure with the pack %q, whose own is used: rename it, or remove one pack", other.ID)
		}
	}
	return ""
}

var errNotArrived = errors.New("it has not reached this station yet: sync again")

// content finds bytes in the journal by their hash, which vouches for them whoever's entry holds them.
func (s *Station) content(kind store.Kind, hash definitionHash) ([]byte, error) {
	entries, err := s.store.Subject(teamScope, store.NamedSubject(teamScope, string(kind)+" "+string(hash)))
	if i := slices.IndexFunc(entries, func(e *store.Entry) bool { return hashOf(e.Body) == hash }); i >= 0 {
		return entries[i].Body, nil
	}
	return nil, cmp.Or(err, errNotArrived)
}

// keep puts bytes in the journal for content to find, unless they are there.
func (w *write) keep(kind store.Kind, body []byte) definitionHash {
	hash := hashOf(body)
	if _, err := w.station.content(kind, hash); err != nil {
		w.add(store.Content{Kind: kind, Subject: store.NamedSubject(teamScope, string(kind)+" "+string(hash)), Body: body})
	}
	return hash
}

// setTeamKey replaces a key of one of the team's subjects, unless it already holds just that.
func (w *write) setTeamKey(id RecordID, key, text string) error {
	doc, err := w.station.document(id.scope, id.subject)
	if doc.Text(key) != text || len(doc.Current(key)) > 1 {
		w.change(id, doc, store.Change{Key: key, Text: text})
	}
	return err
}

func (s *Station) storedPack(hash definitionHash) (*forms.Pack, error) {
	if pack := s.library.decoded[hash]; pack != nil {
		return pack, nil
	}
	body, err := s.content(kindPack, hash)
	if err != nil {
		return nil, err
	}
	pack, err := forms.DecodePack(body)
	if err != nil {
		return nil, err
	}
	if s.library.decoded == nil {
		s.library.decoded = map[definitionHash]*forms.Pack{}
	}
	maps.DeleteFunc(s.library.decoded, func(_ definitionHash, older *forms.Pack) bool { return older.ID == pack.ID })
	s.library.decoded[hash] = pack
	return pack, nil
}

func (s *Station) listedPack(id string) (PackInfo, error) {
	var known []string
	for _, info := range s.Library() {
		if strings.EqualFold(info.ID, id) {
			return info, nil
		}
		known = append(known, info.ID)
	}
	return PackInfo{}, fmt.Errorf("there is no pack %q: the packs are %s", id, strings.Join(known, ", "))
}
