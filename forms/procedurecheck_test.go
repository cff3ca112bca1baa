package forms_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"watchbook/forms"
)

const soundProcedure = `id: fire
title: Fire
forms: [report]
starts_with: report
schedule: [{day: Monday, at: "0900"}]
details:
  - fields:
      - {id: seen, label: Seen, kind: time}
      - {id: out, label: Out, kind: time}
      - {id: size, label: Size, kind: choice, choices: [{id: big, label: Big}]}
rules:
  - {set: size, to: big, if: {field: seen}}
stages:
  - {id: burning, title: Burning, tone: red}
lists:
  - id: calls
    title: Calls
    caller: Desk
    rows:
      - {post: chief, when: {stages: [burning]}}
      - {post: crew, via: chief}
checklists:
  - id: first
    title: First
    steps:
      - {id: tell, text: Tell., detail: size}
deadlines:
  - id: late
    title: Late
    from: {first: [seen], since: out}
    after: {minutes: 5}
    form: report
`

func TestAFaultInAProcedureNamesItsFileAndLine(t *testing.T) {
	load := func(procedure string) error {
		_, err := forms.LoadPack(fstest.MapFS{
			"pack.yaml":            {Data: []byte("format: 1\nid: p\ntitle: P\nposts: [{id: chief, name: Chief}, {id: crew, name: Crew}]\n")},
			"forms/report.yaml":    {Data: []byte("id: report\ntitle: Report\ncode: R\nsections: [{fields: [{id: what, label: What}]}]\n")},
			"procedures/fire.yaml": {Data: []byte(procedure)},
		})
		return err
	}
	if err := load(soundProcedure); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ sound, faulty, line, cause string }{
		{"forms: [report]", "forms: [report, note]", "3", `no form "note"`},
		{"starts_with: report", "starts_with: note", "4", `"note" is not known`},
		{"Monday", "Moonday", "5", "one weekday"},
		{"id: out", "id: seen", "9", "used twice"},
		{"set: size", "set: seen", "12", "kind choice"},
		{"to: big", "to: huge", "12", `"huge"`},
		{"tone: red", "tone: pink", "14", `"pink"`},
		{"id: calls", "id: stand-down", "16", "used twice"},
		{"    caller: Desk\n", "", "16", "caller is missing"},
		{"[burning]", "[smoking]", "20", `no stage "smoking"`},
		{"post: crew", "post: cook", "21", `no post "cook"`},
		{"post: crew", "post: chief", "21", "on this list twice"},
		{"via: chief", "via: crew", "21", "must come earlier"},
		{"detail: size", "detail: sise", "26", `no field "sise"`},
		{"detail: size", "again: true", "26", "again needs"},
		{"first: [seen]", "first: [size]", "30", "kind time"},
		{"first: [seen], ", "", "30", "say when it starts"},
		{"since: out", "since: size", "30", "kind time"},
		{"since: out", "estimate: out", "30", `"out" is not known`},
		{"minutes: 5", "minutes: -5", "31", "no negative span"},
		{"minutes: 5", "minuts: 5", "31", "minuts"},
		{"form: report", "repeat: {every_minutes: 5}", "32", "needs a form"},
	} {
		err := load(strings.Replace(soundProcedure, c.sound, c.faulty, 1))
		if err == nil || !strings.HasPrefix(err.Error(), "procedures/fire.yaml:"+c.line+": ") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want line %s and %q", c.faulty, err, c.line, c.cause)
		}
	}
}
