package app

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"watchbook/forms/procedure"
	"watchbook/store"
)

// storedAttempt and storedTick are the JSON in a change's text. Its At has their time.
type storedAttempt struct {
	List    string            `json:"list"`
	Post    string            `json:"post"`
	Outcome procedure.Outcome `json:"outcome"`
	Stage   string            `json:"stage,omitempty"`
	TakenBy string            `json:"taken_by,omitempty"`
	Note    string            `json:"note,omitempty"`
}

type storedTick struct {
	NotNeeded bool   `json:"not_needed,omitempty"`
	Note      string `json:"note,omitempty"`
}

func jsonText[T storedAttempt | storedTick](v T) string {
	text, _ := json.Marshal(v) // strings and booleans always encode
	return string(text)
}

func (in *Incident) attempt(v store.Value) (procedure.Attempt, bool) {
	var a storedAttempt
	err := json.Unmarshal([]byte(v.Text), &a)
	return procedure.Attempt{
		ID: strings.TrimPrefix(v.Key, attemptPrefix), List: a.List, Post: a.Post, Outcome: a.Outcome, Stage: a.Stage,
		TakenBy: a.TakenBy, Note: a.Note, By: v.Who(), At: v.When().In(in.zone),
	}, err == nil
}

func (in *Incident) tick(v store.Value) (procedure.Tick, bool) {
	var t storedTick
	err := json.Unmarshal([]byte(v.Text), &t)
	return procedure.Tick{Step: strings.TrimPrefix(v.Key, tickPrefix), NotNeeded: t.NotNeeded, Note: t.Note, By: v.Who(), At: v.When().In(in.zone)}, err == nil
}

// current lists the values in force under a prefix, in the order in which their keys were first set.
func (in *Incident) current(prefix string) (values []store.Value) {
	for _, e := range in.doc.Entries {
		for _, change := range e.Changes {
			if strings.HasPrefix(change.Key, prefix) && in.doc.History(change.Key)[0].Entry == e {
				values = append(values, in.doc.Current(change.Key)...)
			}
		}
	}
	return values
}

func (in *Incident) readBook() procedure.Book {
	book := procedure.Book{Opened: in.Opened, Details: in.Sheet.Answers, Issued: map[string][]time.Time{}}
	standing := in.doc.Current(stageKey)
	for _, v := range in.doc.History(stageKey) {
		book.Declarations = append(book.Declarations, procedure.Declaration{
			Stage: v.Text, By: v.Who(), Why: v.Source, At: v.When().In(in.zone), Current: slices.Contains(standing, v),
		})
	}
	for _, v := range in.current(attemptPrefix) {
		if attempt, ok := in.attempt(v); ok {
			book.Attempts = append(book.Attempts, attempt)
		}
	}
	for _, v := range in.current(tickPrefix) {
		if tick, ok := in.tick(v); ok {
			book.Ticks = append(book.Ticks, tick)
		}
	}
	for _, r := range in.Records {
		if r.State != Void && len(r.Revisions) > 0 {
			book.Issued[r.Form.ID] = append(book.Issued[r.Form.ID], r.Revisions[0].At)
		}
	}
	return book
}
