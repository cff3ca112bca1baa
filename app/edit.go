package app

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms"
	"watchbook/store"
)

// MaxAnswerSize is the longest answer that is saved, in bytes.
const MaxAnswerSize = 256 << 10

var errVoid = errors.New("the record is void, and cannot be changed: start a new one")

// NewRecord starts a record in an incident, with the answers that the station knows by itself.
func (s *Station) NewRecord(incident IncidentID, form string) (RecordID, error) {
	definition, err := s.formToStart(form)
	if err != nil {
		return RecordID{}, err
	}
	subject, err := store.NewSubject(s.options.Random)
	if err != nil {
		return RecordID{}, err
	}
	id := RecordID{incident.scope, subject}
	return id, s.change(func(w *write) error {
		w.startRecord(id, definition)
		return nil
	})
}

// formToStart is a form as a new record gets it: with the team's own sites and lists.
func (s *Station) formToStart(id string) (*forms.Definition, error) {
	definition, err := s.Form(id)
	if err != nil {
		return nil, err
	}
	team := s.settings.get()
	definition.Form = definition.Form.WithSites(team.Sites)
	for _, field := range definition.Form.Fields() {
		if field.Rows == nil {
			continue
		}
		var names []forms.NamedRow
		for _, line := range team.lines(field.Rows.From) {
			names = append(names, forms.NamedRow{Name: line})
		}
		if len(names) > 0 {
			definition.Form = definition.Form.WithRows(field.Rows.From, names, nil)
		}
	}
	return definition, nil
}

// Sheets lists what a form has one sheet for, such as the zones. It is empty for other forms.
func (s *Station) Sheets(form string) []forms.Choice {
	if definition, err := s.formToStart(form); err == nil && definition.Form.SheetFor != "" {
		return definition.Form.Field(definition.Form.SheetFor).Choices
	}
	return nil
}

// SharedRecord finds or starts the record of a form that is being worked on:
// for a single form the incident's one, or its one for a zone or the like, and
// for any other the one not yet issued. Stations that start a single form while
// apart get the same record, and their answers merge.
func (s *Station) SharedRecord(incident IncidentID, form, sheet string) (id RecordID, err error) {
	definition, err := s.formToStart(form)
	if err != nil {
		return id, err
	}
	var first []store.Change
	if field := definition.Form.Field(definition.Form.SheetFor); field != nil {
		if choice := field.Choice(sheet); choice != nil {
			sheet = choice.ID
		} else if len(field.Choices) > 0 || sheet == "" {
			return id, fmt.Errorf("%s has one sheet for each %s, and there is no %s %q", form, field.ID, field.ID, sheet)
		}
		first = []store.Change{{Key: field.ID, Text: sheet}}
	}
	err = s.act(incident, func(w *write, in *Incident) ([]store.Change, error) {
		for _, r := range in.live(definition.Form.ID) {
			if r.sheetName() == sheet && (definition.Form.Single || len(r.Revisions) == 0) {
				id = r.ID
				return nil, nil
			}
		}
		var err error
		if id = in.unusedID(definition.Form.ID, sheet); !definition.Form.Single {
			id.subject, err = store.NewSubject(s.options.Random)
		}
		w.startRecord(id, definition, first...)
		return nil, err
	})
	return id, err
}

func sharedID(incident IncidentID, form, sheet string, n int) RecordID {
	return RecordID{incident.scope, store.NamedSubject(incident.scope, fmt.Sprintf("%s/%s/%d", form, sheet, n))}
}

func (in *Incident) unusedID(form, sheet string) RecordID {
	for n := 1; ; n++ {
		id := sharedID(in.ID, form, sheet, n)
		if in.Unreadable[id] == nil && !slices.ContainsFunc(in.Records, func(r *Record) bool { return r.ID == id }) {
			return id
		}
	}
}

func (w *write) startRecord(id RecordID, definition *forms.Definition, first ...store.Change) {
	form := store.Change{Key: formKey, Text: string(w.define(definition))}
	w.change(id, store.Fold(nil), slices.Concat([]store.Change{form}, first, w.station.defaults(definition.Form))...)
}

func changeOf(key forms.Key, answer forms.Answer) store.Change {
	return store.Change{Key: string(key), Text: answer.Text, Meant: answer.Meant, Source: answer.Source}
}

// change runs one step in the journal, after everything typed before it.
func (s *Station) change(step func(*write) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := errors.Join(s.typing.flush(true), s.refreshSettings()); err != nil {
		return err
	}
	w := s.begin()
	if err := step(w); err != nil {
		return err
	}
	if err := w.commit(); err != nil {
		return err
	}
	return s.refreshSettings()
}

// edit is change for a step on one record that is not void.
func (s *Station) edit(id RecordID, step func(*write, *Record) error) error {
	return s.change(func(w *write) error {
		r, err := s.Record(id)
		if err != nil {
			return err
		}
		if r.State == Void {
			return errVoid
		}
		return step(w, r)
	})
}

// Set saves the values that gather collects, all or none, as one entry. A key
// in conflict is settled by it. A value that cannot be read is kept as typed.
func (s *Station) Set(id RecordID, gather func(*forms.Inputs) error) error {
	return s.edit(id, func(w *write, r *Record) error {
		inputs := r.Form.NewInputs(r.Answers, s.NewRow)
		if err := gather(inputs); err != nil {
			return err
		}
		return w.set(r, inputs.List)
	})
}

func (w *write) set(r *Record, inputs []forms.Input) error {
	var changes []store.Change
	for _, input := range inputs {
		if err := checkSize(input); err != nil {
			return err
		}
		if r.Form.FieldAt(input.Key).Kind == forms.Secret {
			return fmt.Errorf("%s is a secret of the station, and is never saved in a record", input.Key)
		}
		answer := r.Form.FieldAt(input.Key).Interpret(input.Text, w.station.Now())
		if !r.holdsOnly(input.Key, answer) {
			changes = append(changes, changeOf(input.Key, answer))
		}
	}
	w.change(r.ID, r.doc, changes...)
	return nil
}

func checkSize(input forms.Input) error {
	if len(input.Text) > MaxAnswerSize {
		return fmt.Errorf("%s is longer than the limit of %d KiB: shorten it, or split it between fields", input.Key, MaxAnswerSize>>10)
	}
	return nil
}

// holdsOnly reports that saving an answer would change nothing. Giving a
// witnessed cell the same answer again is a new check, and so a change.
func (r *Record) holdsOnly(key forms.Key, answer forms.Answer) bool {
	current := r.Answers[key]
	if len(current) == 0 {
		return answer.Text == ""
	}
	return len(current) == 1 && !r.inherited[key] && !r.Form.Witnessed(key) && current[0].Text == answer.Text && current[0].Meant == answer.Meant
}

// Settle keeps one of the answers that a person was shown for a key in
// conflict, with its credit. An answer that has arrived since stays in conflict with it.
func (s *Station) Settle(shown *Record, key forms.Key, keep forms.Answer) error {
	return s.edit(shown.ID, func(w *write, _ *Record) error {
		change := changeOf(key, keep)
		change.By, change.At = keep.By, keep.At
		changes := []store.Change{change}
		seen := append(shown.doc.Replaced(changes), s.typing.lastSaved(shown.ID, key)...)
		w.add(store.Content{Kind: kindChange, Scope: shown.ID.scope, Subject: shown.ID.subject, Changes: changes, Supersedes: seen})
		return nil
	})
}

// Sign fills in a sign-off from the person on duty, with the time now.
func (s *Station) Sign(id RecordID, signOff string) error {
	return s.edit(id, func(w *write, r *Record) error {
		field := r.Form.Field(signOff)
		if field == nil || field.Kind != forms.SignOff {
			return fmt.Errorf("the form %s has no sign-off %q", r.Form.ID, signOff)
		}
		if s.Person().Name == "" {
			return errors.New("nobody is on duty: give your name first")
		}
		w.change(id, r.doc, s.signOff(field, s.Person(), nil)...)
		return nil
	})
}

// signOff gives the parts of a sign-off that the station knows and that are not among those kept.
func (s *Station) signOff(field *forms.Field, person Person, kept forms.Answers) (changes []store.Change) {
	for i := range field.Columns {
		key := forms.PartKey(field.ID, field.Columns[i].ID)
		if answer := s.defaultAnswer(&field.Columns[i], person); answer.Text != "" && !kept.Has(key) {
			changes = append(changes, changeOf(key, answer))
		}
	}
	return changes
}

// Void withdraws a record. Nothing is deleted, and its pages say VOID from then on.
func (s *Station) Void(id RecordID, reason string) error {
	if reason = strings.TrimSpace(reason); reason == "" {
		return errors.New("give a reason for voiding the record")
	}
	return s.edit(id, func(w *write, r *Record) error {
		w.change(id, r.doc, store.Change{Key: voidKey, Text: reason})
		return nil
	})
}
