package app

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"watchbook/forms"
	"watchbook/store"
)

// Keys that the app keeps beside a record's fields.
const (
	formKey = "_form"
	voidKey = "_void"
)

// State is where a record stands.
type State string

// The states. A record changed since its last revision is a Draft again, of the next one.
const (
	Draft  State = "draft"
	Issued State = "issued"
	Void   State = "void"
)

// Record is a filled-in form, as it stood when it was read.
type Record struct {
	ID        RecordID
	Reference string
	Form      *forms.Form
	Answers   forms.Answers
	State     State
	Started   time.Time
	// Voided has the reason, who and when, for a void record.
	Voided forms.Answer
	// Revisions are in order of number.
	Revisions []*Revision
	// Shared is true if another station is known to hold all of it.
	Shared bool
	// Exercise and IncidentTitle are its incident's.
	Exercise      bool
	IncidentTitle string
	// Copy is set for a record that came on paper. See PaperCopies.
	Copy *PaperCopy

	definition *forms.Definition
	hash       definitionHash
	doc        *store.Document
	zone       *time.Location
	// inherited marks the answers that come from elsewhere in the incident.
	inherited map[forms.Key]bool
	// drafted marks the keys that are being typed in.
	drafted   map[forms.Key]bool
	siteState string
	typing    *typing
	typedAsOf uint64
}

// Record reads a record or a team sheet, with whatever is being typed in it.
func (s *Station) Record(id RecordID) (*Record, error) {
	if id.scope == teamScope {
		return s.teamRecord(id)
	}
	incident, err := s.Incident(id.Incident())
	if err == nil {
		var r *Record
		if r, err = incident.Record(id); err == nil {
			return r, nil
		}
	}
	if r := s.paperCopy(id); r != nil {
		return nil, fmt.Errorf("record %s: %w", r.Reference, ErrPaperCopy)
	}
	return nil, err
}

func (s *Station) teamRecord(id RecordID) (*Record, error) {
	form := s.sheet(id)
	if form == nil {
		return nil, fmt.Errorf("there is no record %s on this station", id)
	}
	typed := s.typing.snapshot(id.scope)
	doc, err := s.document(id.scope, id.subject)
	if err != nil {
		return nil, err
	}
	return s.newSnapshot(id, &forms.Definition{Form: form}, doc, typed), nil
}

func (s *Station) readRecord(id RecordID, doc *store.Document, typed typedSnapshot) (*Record, error) {
	hash := definitionHash(doc.Text(formKey))
	definition, err := s.definition(hash)
	if err == nil && definition.Form == nil {
		err = errors.New("it names no form")
	}
	if err != nil {
		return nil, err
	}
	r := s.newSnapshot(id, definition, doc, typed)
	r.hash = hash
	if r.Revisions, err = readRevisions(doc); err != nil {
		return nil, err
	}
	if r.Current() != nil {
		r.State = Issued
	}
	for _, v := range doc.Current(voidKey) {
		r.State, r.Voided = Void, r.answer(v)
	}
	return r, nil
}

func (s *Station) newSnapshot(id RecordID, definition *forms.Definition, doc *store.Document, typed typedSnapshot) *Record {
	r := &Record{
		ID: id, Reference: reference(definition.Form.Code, id.subject), Form: definition.Form,
		Answers: forms.Answers{}, drafted: map[forms.Key]bool{}, State: Draft, Shared: len(doc.Entries) > 0,
		definition: definition, doc: doc, zone: s.Now().Location(), typing: s.typing, typedAsOf: typed.asOf,
	}
	for _, e := range doc.Entries {
		r.Shared = r.Shared && s.node.Shared(e)
	}
	if len(doc.Entries) > 0 {
		r.Started = doc.Entries[0].Time.In(r.zone)
	}
	for _, key := range doc.Keys() {
		r.show(forms.Key(key), doc.Current(key), nil)
	}
	for _, d := range typed.drafts {
		if d.Subject == id.subject {
			unseen := slices.DeleteFunc(slices.Clone(doc.Current(d.Change.Key)), func(v store.Value) bool { return d.replaces(v) })
			r.show(forms.Key(d.Change.Key), unseen, []forms.Answer{{Text: d.Change.Text, Meant: d.Change.Meant, By: d.Person, At: d.Time.In(r.zone)}})
			r.Shared, r.drafted[forms.Key(d.Change.Key)] = false, true
		}
	}
	return r
}

// show lists a key's values after those given. Values that say the same are no conflict.
func (r *Record) show(key forms.Key, values []store.Value, answers []forms.Answer) {
	field := r.Form.FieldAt(key)
	if field == nil {
		return
	}
	for _, v := range values {
		answer := r.answer(v)
		if !slices.ContainsFunc(answers, func(a forms.Answer) bool { return field.Same(a, answer) }) {
			answers = append(answers, answer)
		}
	}
	if len(answers) == 1 && answers[0].Text == "" {
		delete(r.Answers, key)
		return
	}
	r.Answers[key] = answers
}

func (r *Record) answer(v store.Value) forms.Answer {
	return forms.Answer{Text: v.Text, Meant: v.Meant, By: v.Who(), At: v.When().In(r.zone), Source: v.Source}
}

// Stale reports that something was typed on this station after the record was
// read. A screen must not show it over newer text: another notice is on its way.
func (r *Record) Stale() bool { return r.typing.count() != r.typedAsOf }

// Conflicts lists the keys that have more than one answer, sorted.
func (r *Record) Conflicts() []forms.Key {
	var keys []forms.Key
	for key, answers := range r.Answers {
		if len(answers) > 1 {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// Title is the form's title, with the zone or the like where it has one sheet for each.
func (r *Record) Title() string {
	if field := r.Form.Field(r.Form.SheetFor); field != nil && r.Answers.Has(forms.Key(field.ID)) {
		return r.Form.Title + ", " + field.Read(r.Answers.First(forms.Key(field.ID))).Shown
	}
	return r.Form.Title
}

// Past is one value that a key has had.
type Past struct {
	Key forms.Key
	// Answer's By and At say who saved the value and when.
	forms.Answer
	// Station is the short id of the station where that was done.
	Station string
	Current bool
}

// History lists every value saved at or under a key, oldest first, in an order
// that no wrong clock upsets. The empty key gives the whole record's.
func (r *Record) History(under forms.Key) []Past {
	var history []Past
	for _, e := range r.doc.Entries {
		for i := range e.Changes {
			change := &e.Changes[i]
			key := forms.Key(change.Key)
			if r.Form.FieldAt(key) == nil || under != "" && key != under && !strings.HasPrefix(change.Key, string(under)+".") {
				continue
			}
			history = append(history, Past{
				Key:     key,
				Answer:  forms.Answer{Text: change.Text, Meant: change.Meant, By: e.Person, At: e.Time.In(r.zone), Source: change.Source},
				Station: e.Station.Short(),
				Current: slices.ContainsFunc(r.doc.Current(change.Key), func(v store.Value) bool { return v.Entry == e }),
			})
		}
	}
	return history
}
