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

	"watchbook/forms"
	"watchbook/store"
)

// Revision is a record as it was issued. It never changes.
type Revision struct {
	Number int
	// Name includes the station, since two stations may each issue the same number.
	Name string
	// Digest is the start of the hash of the signed revision.
	Digest     string
	By         string
	At         time.Time
	Incomplete bool
	Answers    forms.Answers

	frozen frozen
	entry  *store.Entry
}

// frozen is the body of a revision's entry: all that its pages need beside the definition.
type frozen struct {
	Number       int                          `cbor:"1,keyasint"`
	Form         definitionHash               `cbor:"2,keyasint"`
	Answers      map[forms.Key][]frozenAnswer `cbor:"3,keyasint"`
	Organisation string                       `cbor:"4,keyasint,omitempty"`
	CallBack     string                       `cbor:"5,keyasint,omitempty"`
	Incident     string                       `cbor:"6,keyasint,omitempty"`
	Exercise     bool                         `cbor:"7,keyasint,omitempty"`
	Incomplete   bool                         `cbor:"8,keyasint,omitempty"`
	// Offset is the local zone's, in seconds east of UTC.
	Offset   int    `cbor:"9,keyasint,omitempty"`
	Handling string `cbor:"10,keyasint,omitempty"`
	// SiteState is what the board said of a COMSPOT's site, however the report then worded it.
	SiteState string `cbor:"11,keyasint,omitempty"`
	// Logo names the team's logo of the time.
	Logo definitionHash `cbor:"12,keyasint,omitempty"`
}

type frozenAnswer struct {
	Text   string    `cbor:"1,keyasint,omitempty"`
	Meant  string    `cbor:"2,keyasint,omitempty"`
	By     string    `cbor:"3,keyasint,omitempty"`
	At     time.Time `cbor:"4,keyasint,omitzero"`
	Source string    `cbor:"5,keyasint,omitempty"`
}

// Text is kept byte for byte, even where it is not valid UTF-8.
var cborDecoding, _ = cbor.DecOptions{UTF8: cbor.UTF8DecodeInvalid}.DecMode()

func readRevisions(doc *store.Document) ([]*Revision, error) {
	var revisions []*Revision
	for _, e := range doc.Entries {
		if e.Kind != kindRevision {
			continue
		}
		v := &Revision{Digest: e.ID.Short(), By: e.Person, entry: e, Answers: forms.Answers{}}
		if err := cborDecoding.Unmarshal(e.Body, &v.frozen); err != nil {
			return nil, fmt.Errorf("revision %s cannot be read: %w", v.Digest, err)
		}
		zone := time.FixedZone("", v.frozen.Offset)
		v.Number, v.Incomplete, v.At = v.frozen.Number, v.frozen.Incomplete, e.Time.In(zone)
		v.Name = fmt.Sprintf("%d-%s", v.Number, e.Station.Short())
		for key, answers := range v.frozen.Answers {
			for _, a := range answers {
				a.At = a.At.In(zone)
				v.Answers[key] = append(v.Answers[key], forms.Answer(a))
			}
		}
		revisions = append(revisions, v)
	}
	slices.SortStableFunc(revisions, func(a, b *Revision) int { return cmp.Compare(a.Number, b.Number) })
	return revisions, nil
}

// Latest is the last revision issued, or nil.
func (r *Record) Latest() *Revision {
	if len(r.Revisions) == 0 {
		return nil
	}
	return r.Revisions[len(r.Revisions)-1]
}

// Current is the revision that says what the record says now, or nil.
func (r *Record) Current() *Revision {
	for _, v := range slices.Backward(r.Revisions) {
		if v.Number == r.Latest().Number && r.says(v.Answers) {
			return v
		}
	}
	return nil
}

func (r *Record) says(answers forms.Answers) bool {
	if len(answers) != len(r.Answers) {
		return false
	}
	for key, mine := range r.Answers {
		field, witnessed := r.Form.FieldAt(key), r.Form.Witnessed(key)
		if !slices.EqualFunc(mine, answers[key], func(a, b forms.Answer) bool { return field.Same(a, b) && (!witnessed || a.At.Equal(b.At)) }) {
			return false
		}
	}
	return true
}

// Revision finds a revision by its name, or by its number where only one has it.
func (r *Record) Revision(name string) (*Revision, error) {
	var found []*Revision
	var names []string
	for _, v := range r.Revisions {
		if strings.EqualFold(v.Name, name) || strings.EqualFold(v.Digest, name) || fmt.Sprint(v.Number) == name {
			found = append(found, v)
		}
		names = append(names, fmt.Sprintf("%s (digest %s)", v.Name, v.Digest))
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("%q does not name one revision of %s, which has: %s", name, r.Reference, cmp.Or(strings.Join(names, ", "), "none"))
	}
	return found[0], nil
}

// IncompleteError is why Issue asks for a confirmation.
type IncompleteError struct{ Gaps []forms.Gap }

func (e *IncompleteError) Error() string {
	lines := make([]string, len(e.Gaps))
	for i, gap := range e.Gaps {
		lines[i] = "\n  " + gap.String()
	}
	return "the form is incomplete:" + strings.Join(lines, "")
}

// Issue freezes a record as its next revision, and signs it off in the name of
// by where nobody has. Unless incomplete is set, a form with gaps gives an
// *IncompleteError. A record unchanged since its last revision gives that one.
func (s *Station) Issue(id RecordID, by string, incomplete bool) (*Revision, error) {
	if by = strings.TrimSpace(by); by == "" {
		return nil, errors.New("give the name of the person who issues the record")
	}
	var digest string
	err := s.edit(id, func(w *write, r *Record) error {
		if r.hash == "" {
			return fmt.Errorf("%s cannot be issued", r.Form.Title)
		}
		if current := r.Current(); current != nil {
			digest = current.Digest
			return nil
		}
		changes, answers := s.asIssued(r, by)
		gaps := r.Form.Gaps(answers)
		if len(gaps) > 0 && !incomplete {
			return &IncompleteError{gaps}
		}
		f := s.freeze(r, answers)
		f.Incomplete = len(gaps) > 0
		body, err := cbor.Marshal(f)
		// One entry holds it all, so a crash leaves the whole draft or the whole revision.
		digest = w.add(store.Content{Kind: kindRevision, Scope: id.scope, Subject: id.subject, Person: by, Changes: changes, Supersedes: r.doc.Replaced(changes), Body: body}).ID.Short()
		return err
	})
	if err != nil {
		return nil, err
	}
	r, err := s.Record(id)
	if err != nil {
		return nil, err
	}
	return r.Revision(digest)
}

// Gaps lists what would be missing if by issued the record now.
func (s *Station) Gaps(r *Record, by string) []forms.Gap {
	_, answers := s.asIssued(r, by)
	return r.Form.Gaps(answers)
}

// asIssued adds the sign-offs, and makes inherited answers the record's own, so
// that a later change elsewhere in the incident leaves it alone.
func (s *Station) asIssued(r *Record, by string) (changes []store.Change, answers forms.Answers) {
	answers = maps.Clone(r.Answers)
	for _, key := range slices.Sorted(maps.Keys(r.inherited)) {
		for _, answer := range answers[key] {
			changes = append(changes, changeOf(key, answer))
		}
	}
	person := s.Person()
	if person.Name != by {
		person = Person{Name: by}
	}
	for _, field := range r.Form.Fields() {
		// Nobody was on duty when the record opened, so the first name that it gets is the issuer's.
		key := forms.Key(field.ID)
		if field.Kind != forms.SignOff && field.Default == forms.DefaultPerson && len(r.doc.History(field.ID)) == 0 && !answers.Has(key) {
			changes, answers[key] = append(changes, store.Change{Key: field.ID, Text: by}), []forms.Answer{{Text: by}}
		}
		if field.Kind != forms.SignOff || field.Default != forms.DefaultPerson {
			continue
		}
		if name := answers.First(forms.PartKey(field.ID, field.Columns[0].ID)).Text; name != "" && name != by {
			continue
		}
		for _, change := range s.signOff(field, person, answers) {
			changes = append(changes, change)
			answers[forms.Key(change.Key)] = []forms.Answer{{Text: change.Text, Meant: change.Meant}}
		}
	}
	return changes, answers
}

func (s *Station) freeze(r *Record, answers forms.Answers) frozen {
	h := s.heading(r.Form)
	f := frozen{
		Number: 1, Form: r.hash, Answers: map[forms.Key][]frozenAnswer{},
		Organisation: h.Organisation, CallBack: h.CallBack, Handling: h.Handling, Incident: r.IncidentTitle, Exercise: r.Exercise, SiteState: r.siteState,
	}
	_, f.Offset = s.Now().Zone()
	f.Logo = s.settings.get().logoHash
	if latest := r.Latest(); latest != nil {
		f.Number = latest.Number + 1
	}
	for key, given := range answers {
		for _, a := range given {
			if len(given) == 1 && !r.Form.Witnessed(key) {
				a = forms.Answer{Text: a.Text, Meant: a.Meant} // the page shows no more, and paper codes are small
			}
			f.Answers[key] = append(f.Answers[key], frozenAnswer(a))
		}
	}
	return f
}
