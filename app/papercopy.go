package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

// A revision from paper is kept beside the journal's records and never merged
// into them: it lacks the history that merging needs, and its signer may be
// anyone. It drops out of sight when the same signed entry arrives by sync.
const (
	// paperPrefix starts the local values of the sheets that only this station has.
	paperPrefix            = "paper/"
	kindPaper   store.Kind = "paper"
)

// paperSubject holds the sheets that the team shares.
var paperSubject = store.NamedSubject(teamScope, "paper copies")

// keptPaper is a local value, and the body of an entry of kindPaper.
type keptPaper struct {
	Content []byte    `cbor:"1,keyasint"`
	Scanned time.Time `cbor:"2,keyasint"`
	// Adopted is false where it was shared because its signer is of the team.
	Adopted bool `cbor:"3,keyasint,omitempty"`
}

// PaperCopy says where a record that came on paper stands. Such a record can be read and printed, but not changed.
type PaperCopy struct {
	// Signer is the name of a station of the team, or else a short id.
	Signer string `json:"signer"`
	// Known is true if the signer is of the team now.
	Known   bool      `json:"known"`
	Scanned time.Time `json:"scanned"`
	// Unverified is true while the signer is not known and nobody has adopted it. It is then on this station alone.
	Unverified bool   `json:"unverified"`
	AdoptedBy  string `json:"adopted_by,omitempty"`

	// alias names the copy for good, even if the journal gets other revisions of its record.
	alias, original RecordID
	sheets          []paperSheet
	definitions     map[definitionHash][]byte
}

// Says is the copy's standing in a sentence.
func (c *PaperCopy) Says() string {
	switch {
	case c.Known:
		return fmt.Sprintf("From paper, signed by %s of this team.", c.Signer)
	case c.Unverified:
		return fmt.Sprintf("UNVERIFIED: from paper, signed by %s, which is not of this team. Ring the sender before acting on it.", c.Signer)
	}
	return fmt.Sprintf("From paper, signed by %s, which is not of this team. Adopted by %s.", c.Signer, c.AdoptedBy)
}

type paperSheet struct {
	paperRevision
	kept keptPaper
	// shared is the entry that gave it to the team, or nil.
	shared *store.Entry
}

// paperSheets lists each kept revision once, in the order of scanning. One that cannot be read stays stored.
func (s *Station) paperSheets() ([]paperSheet, error) {
	entries, err := s.store.Subject(teamScope, paperSubject)
	if err != nil {
		return nil, err
	}
	locals, err := s.store.Locals(paperPrefix)
	sheets := map[store.EntryID]paperSheet{}
	add := func(body []byte, shared *store.Entry) {
		sheet, err := paperSheet{shared: shared}, error(nil)
		if cborDecoding.Unmarshal(body, &sheet.kept) != nil {
			return
		}
		if sheet.paperRevision, err = readPaper(sheet.kept.Content); err == nil && !sheets[sheet.entry.ID].kept.Adopted {
			sheets[sheet.entry.ID] = sheet
		}
	}
	for _, body := range locals {
		add(body, nil)
	}
	for _, e := range store.Fold(s.standing(entries)).Entries {
		add(e.Body, e)
	}
	return slices.SortedFunc(maps.Values(sheets), func(a, b paperSheet) int {
		return cmp.Or(a.kept.Scanned.Compare(b.kept.Scanned), a.entry.Compare(b.entry))
	}), err
}

func paperAlias(e *store.Entry) RecordID {
	return RecordID{e.Scope, store.NamedSubject(e.Subject, "paper "+e.Station.String())}
}

// synced gives the journal's record of a revision, if it has one, and says whether that has the revision itself.
func (s *Station) synced(e *store.Entry) (r *Record, whole bool) {
	in, err := s.cachedIncident(IncidentID{e.Scope})
	if err != nil {
		return nil, false
	}
	if r, err = in.Record(RecordID{e.Scope, e.Subject}); err != nil {
		return nil, false
	}
	return r, slices.ContainsFunc(r.Revisions, func(v *Revision) bool { return v.entry.ID == e.ID })
}

// PaperCopies lists the records that came on paper and have not come by sync, in the order of scanning.
// Each has its Copy set, and shows the highest revision scanned.
func (s *Station) PaperCopies() (records []*Record, err error) {
	sheets, err := s.paperSheets()
	var copies []*PaperCopy
	taken := map[RecordID]bool{}
	for _, sheet := range sheets {
		original := RecordID{sheet.entry.Scope, sheet.entry.Subject}
		r, whole := s.synced(sheet.entry)
		if taken[original] = taken[original] || r != nil; whole {
			continue
		}
		i := slices.IndexFunc(copies, func(c *PaperCopy) bool { return c.alias == paperAlias(sheet.entry) })
		if i < 0 {
			i, copies = len(copies), append(copies, &PaperCopy{alias: paperAlias(sheet.entry), original: original})
		}
		copies[i].sheets = append(copies[i].sheets, sheet)
	}
	for _, c := range copies {
		r := s.paperRecord(c)
		if !taken[c.original] {
			r.ID, taken[c.original] = c.original, true
		}
		records = append(records, r)
	}
	return records, err
}

func (s *Station) signer(id store.StationID) (name string, known bool) {
	for _, m := range s.node.Team() {
		if m.ID == id {
			return cmp.Or(m.Name, id.Short()), !m.Removed
		}
	}
	return id.Short(), id == s.store.Station()
}

func (s *Station) paperRecord(c *PaperCopy) *Record {
	slices.SortStableFunc(c.sheets, func(a, b paperSheet) int { return cmp.Compare(a.Number, b.Number) })
	last := c.sheets[len(c.sheets)-1]
	c.Signer, c.Known = s.signer(last.entry.Station)
	c.Scanned, c.definitions = last.kept.Scanned.In(s.Now().Location()), map[definitionHash][]byte{}
	if last.shared != nil && last.kept.Adopted {
		c.AdoptedBy = last.shared.Person
	}
	c.Unverified = !c.Known && c.AdoptedBy == ""
	r := s.newSnapshot(c.alias, last.definition, store.Fold(nil), s.typing.snapshot(c.alias.scope))
	r.Copy, r.Reference, r.State, r.Answers, r.Started = c, reference(r.Form.Code, c.original.subject), Issued, last.Answers, last.At
	r.Exercise, r.IncidentTitle, r.Shared = last.frozen.Exercise, last.frozen.Incident, last.shared != nil && s.node.Shared(last.shared)
	for _, sheet := range c.sheets {
		r.Revisions, c.definitions[sheet.frozen.Form] = append(r.Revisions, sheet.Revision), sheet.encoded
	}
	return r
}

// ErrPaperCopy is wrapped by Record's answer for a record that came on paper. Lookup reads those too.
var ErrPaperCopy = errors.New("it came on paper, so it can be read and printed, but not changed or sent on")

func (s *Station) paperCopy(id RecordID) *Record {
	copies, _ := s.PaperCopies() // the caller has an error of its own to give
	if i := slices.IndexFunc(copies, func(r *Record) bool { return r.ID == id || r.Copy.alias == id }); i >= 0 {
		return copies[i]
	}
	return nil
}

// Lookup reads a record by its id or the reference on its page, whether it is in the journal or came on paper.
func (s *Station) Lookup(text string) (*Record, error) {
	id, missing := s.FindRecord(text)
	if missing == nil {
		var r *Record
		if r, missing = s.Record(id); missing == nil {
			return r, nil
		}
	}
	sheets, err := s.paperSheets()
	if err != nil {
		return nil, err
	}
	start := strings.NewReplacer("O", "0", "I", "1", "L", "1", "-", "", " ", "").Replace(strings.ToUpper(referencePattern.ReplaceAllString(text, "$1")))
	// A copy's id leads to the journal's record only once all of its revisions have come by sync.
	var found *Record
	for _, sheet := range sheets {
		if len(start) < 8 || !strings.HasPrefix(sheet.entry.Subject.String(), start) && !strings.HasPrefix(paperAlias(sheet.entry).String(), start) {
			continue
		}
		if found, missing = s.recordOfPaper(sheet.entry); missing == nil && found.Copy != nil {
			break
		}
	}
	return found, missing
}

// recordOfPaper gives the record in which a kept revision now shows.
func (s *Station) recordOfPaper(e *store.Entry) (*Record, error) {
	if _, whole := s.synced(e); whole {
		return s.Record(RecordID{e.Scope, e.Subject})
	}
	if r := s.paperCopy(paperAlias(e)); r != nil {
		return r, nil
	}
	return nil, errors.New("the copy from paper is no longer on this station")
}

// keepPaper stores a revision, unless it is here already.
func (s *Station) keepPaper(p paperRevision, content []byte) (fresh bool, err error) {
	defer s.status.raise()
	err = s.change(func(w *write) error {
		sheets, err := s.paperSheets()
		if _, whole := s.synced(p.entry); err != nil || whole || slices.ContainsFunc(sheets, func(kept paperSheet) bool { return kept.entry.ID == p.entry.ID }) {
			return err
		}
		body, err := cbor.Marshal(keptPaper{Content: content, Scanned: s.options.Now()})
		if _, known := s.signer(p.entry.Station); known {
			w.add(store.Content{Kind: kindPaper, Subject: paperSubject, Body: body})
		} else {
			w.batch.Local = map[string][]byte{paperPrefix + p.entry.ID.String(): body}
		}
		fresh = true
		return err
	})
	return fresh, err
}

// Adopt gives the team a stranger's copy as it was shown, on the word of a person: by, or else whoever is on duty.
// If an incident is given, its log says so.
func (s *Station) Adopt(shown *Record, by string, incident IncidentID) error {
	switch by = cmp.Or(strings.TrimSpace(by), s.Person().Name); {
	case shown.Copy == nil || !shown.Copy.Unverified:
		return fmt.Errorf("%s is not an unverified copy from paper, so there is nothing to adopt", shown.Reference)
	case by == "":
		return errors.New("give the name of the person who adopts it")
	}
	return s.change(func(w *write) error {
		w.batch.Local = map[string][]byte{}
		for _, sheet := range shown.Copy.sheets {
			sheet.kept.Adopted = true
			body, err := cbor.Marshal(sheet.kept)
			if err != nil {
				return err
			}
			w.add(store.Content{Kind: kindPaper, Subject: paperSubject, Person: by, Body: body})
			w.batch.Local[paperPrefix+sheet.entry.ID.String()] = nil
		}
		if incident == (IncidentID{}) {
			return nil
		}
		in, err := s.Incident(incident)
		if err == nil {
			text := fmt.Sprintf("%s %s, revision %s, came on paper from outside the team and was adopted by %s", shown.Title(), shown.Reference, shown.Latest().Name, by)
			w.change(incident.sheet(), in.doc, store.Change{Key: notePrefix + string(s.NewRow()), Text: text})
		}
		return err
	})
}

// Discard forgets an unverified copy, which was never part of the journal.
func (s *Station) Discard(shown *Record) error {
	if shown.Copy == nil || !shown.Copy.Unverified {
		return fmt.Errorf("%s is not an unverified copy from paper, so it is kept", shown.Reference)
	}
	batch := store.Batch{Local: map[string][]byte{}}
	for _, sheet := range shown.Copy.sheets {
		if sheet.shared != nil {
			return fmt.Errorf("the team already has %s, so it is kept", shown.Reference)
		}
		batch.Local[paperPrefix+sheet.entry.ID.String()] = nil
	}
	defer s.status.raise()
	return s.store.Commit(batch)
}
