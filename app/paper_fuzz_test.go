package app

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/store"
)

func fuzzMust[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fuzzIssued is a station with one issued report.
func fuzzIssued(f *testing.F) (*Station, *Record) {
	s := fuzzMust(Open(f.TempDir(), Options{}))
	f.Cleanup(func() { s.Close() })
	id := fuzzMust(s.OpenIncident(Opening{Procedure: "bomb-threat", WithForm: true}))
	fuzzMust(s.Issue(id, "Duty supervisor", true))
	return s, fuzzMust(s.Record(id))
}

func FuzzPageCode(f *testing.F) {
	s, r := fuzzIssued(f)
	printed := r.code(r.Current())
	for _, seed := range []string{printed, strings.ToLower(printed), "WB1:BT-7K3M-9QXA:2-K7QF:MFRG", "WB1:0:1-A:A", "WB2:"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		code, err := s.CheckCode(text)
		if current := err == nil && code.State == CodeCurrent; current != strings.EqualFold(strings.ToUpper(strings.TrimSpace(text)), printed) {
			t.Fatalf("%q is %+v, %v", text, code, err)
		}
	})
}

func FuzzDataSheetContent(f *testing.F) {
	s, r := fuzzIssued(f)
	f.Add(fuzzMust(s.paperContent(r, r.Current())))
	f.Add([]byte{paperFormat + 1})
	f.Fuzz(func(t *testing.T, content []byte) {
		if p, err := readPaper(content); err == nil && (p.definition.Form.ID != r.Form.ID || p.Number != 1) {
			t.Fatalf("made up %+v", p)
		}
	})
}

// Anyone can sign a data sheet, so its form need not have passed a pack's checks.
func FuzzAStrangersFormIsRefusedOrPrints(f *testing.F) {
	for _, form := range fuzzMust(BuiltIn()).Forms() {
		f.Add(fuzzMust(forms.Definition{Form: form}.Encode()), "14:30")
	}
	f.Fuzz(func(t *testing.T, encoded []byte, text string) {
		d, err := forms.DecodeDefinition(encoded)
		if err != nil || (paperRevision{Revision: &Revision{}, definition: d}).check() != nil {
			return
		}
		answers := forms.Answers{}
		for _, field := range d.Form.Fields() {
			keys := []forms.Key{forms.Key(field.ID)}
			for _, column := range field.Columns {
				keys = append(keys, forms.PartKey(field.ID, column.ID), forms.CellKey(field.ID, forms.AddedRowPrefix+"1", column.ID))
			}
			for _, key := range keys {
				if asked := d.Form.FieldAt(key); asked != nil {
					answers[key] = []forms.Answer{asked.Interpret(text, time.Unix(1e9, 0).UTC())}
				}
			}
		}
		d.Form.Unreadable(answers)
		if pages, err := page.Record(d.Form, answers, page.Heading{Zone: time.UTC}, page.A4); err == nil {
			if err := pages.WritePDF(io.Discard); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// A station of the team can sign anything, and one bad entry must not close an incident to the others.
func FuzzAnyEntryLeavesAnIncidentReadable(f *testing.F) {
	s, r := fuzzIssued(f)
	f.Add(true, "revision", "", "", r.Current().entry.Body)
	f.Add(true, "change", "received_at", "2026-03-14T14:21:00Z", []byte{})
	f.Add(true, "change", formKey, "no such form", []byte{})
	f.Add(false, "change", stageKey, "no such stage", []byte{})
	incident := fuzzMust(s.OpenIncident(Opening{Procedure: "bomb-threat"})).Incident()
	fuzzMust(s.Stamp(incident, Stamp{Post: "aocc", Outcome: "reached"}))
	for _, e := range fuzzMust(s.store.Scope(incident.scope)) {
		for _, change := range e.Changes {
			f.Add(false, string(e.Kind), change.Key, change.Text, e.Body)
		}
	}
	f.Fuzz(func(t *testing.T, inRecord bool, kind, key, text string, body []byte) {
		id := fuzzMust(s.OpenIncident(Opening{Procedure: "bomb-threat", WithForm: true}))
		content := store.Content{Kind: store.Kind(kind), Scope: id.scope, Subject: id.scope, Body: body}
		if inRecord {
			content.Subject = id.subject
		}
		if key != "" {
			content.Changes = []store.Change{{Key: key, Text: text, Meant: text}}
		}
		w := s.begin()
		if w.add(content); w.commit() != nil || key == procedureKey {
			return // without its procedure, an incident rightly waits for it
		}
		in, err := s.Incident(id.Incident())
		if err != nil {
			t.Fatal(err)
		}
		in.Next(s.Now())
		if _, err := s.IncidentFile(in, page.A4); err != nil && len(in.Unreadable) == 0 && !errors.Is(err, errNoDefinition) {
			t.Fatal(err)
		}
	})
}

func TestAPageCodeOfFormat1StillNamesItsRevision(t *testing.T) {
	s := fuzzMust(Open(t.TempDir(), Options{}))
	defer s.Close()
	found := fuzzMust(s.Scan(bytes.NewReader(fuzzMust(os.ReadFile("testdata/data-sheet-1.tif")))))
	code, err := s.CheckCode("WB1:RA-CWC5-323V:1-VXWQ:FNEZ9G47MDNXBRXN")
	if err != nil || code.Record != found.Records[0].Record.ID || code.Revision != "1-VXWQ" {
		t.Errorf("it gives %+v, %v", code, err)
	}
}
