package procedure_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	_ "time/tzdata"

	"watchbook/assets"
	"watchbook/forms"
	"watchbook/forms/procedure"
)

var builtIn = sync.OnceValue(func() map[string]*forms.Procedure {
	all := map[string]*forms.Procedure{}
	for _, folder := range assets.Packs() {
		pack, err := forms.LoadPack(folder)
		if err != nil {
			panic(err)
		}
		for _, p := range pack.Procedures {
			all[p.ID] = p
		}
	}
	return all
})

// incident is a book kept by hand under a built-in procedure, with a clock that the test moves.
type incident struct {
	procedure.Book
	t         *testing.T
	procedure *forms.Procedure
	team      procedure.Team
	now       time.Time
}

func at(zone, text string) time.Time {
	location, err := time.LoadLocation(zone)
	if err != nil {
		panic(err)
	}
	t, err := time.ParseInLocation("2006-01-02 15:04", text, location)
	if err != nil {
		panic(err)
	}
	return t
}

func utc(text string) time.Time { return at("UTC", text) }

func open(t *testing.T, id string, now time.Time) *incident {
	return &incident{
		t: t, procedure: builtIn()[id], now: now, team: procedure.Team{Calendar: procedure.DefaultCalendar(now.Location())},
		Book: procedure.Book{Opened: now, Details: forms.Answers{}, Issued: map[string][]time.Time{}},
	}
}

// set takes "field=text", or "field=one|other" for a dispute.
func (in *incident) set(pairs ...string) *incident {
	for _, pair := range pairs {
		id, texts, _ := strings.Cut(pair, "=")
		in.Details[forms.Key(id)] = nil
		for text := range strings.SplitSeq(texts, "|") {
			answer := in.procedure.DetailsForm().Field(id).Interpret(text, in.now)
			answer.At = in.now
			in.Details[forms.Key(id)] = append(in.Details[forms.Key(id)], answer)
		}
	}
	return in
}

// declare takes several stages for declarations that did not see each other.
func (in *incident) declare(stages ...string) *incident {
	for i := range in.Declarations {
		in.Declarations[i].Current = false
	}
	for _, stage := range stages {
		in.Declarations = append(in.Declarations, procedure.Declaration{Stage: stage, At: in.now, Current: true})
	}
	return in
}

func (in *incident) stamp(list string, outcome procedure.Outcome, posts ...string) *incident {
	for _, post := range posts {
		in.Attempts = append(in.Attempts, procedure.Attempt{List: list, Post: post, Outcome: outcome, Stage: in.state().Stage.ID, At: in.now})
	}
	return in
}

func (in *incident) issue(form string) { in.Issued[form] = append(in.Issued[form], in.now) }

func (in *incident) state() *procedure.State { return procedure.Run(in.procedure, in.Book, in.team) }

// deadline has a zero Due if it is not running.
func (in *incident) deadline(id string) (found procedure.Deadline) {
	for _, d := range in.state().Deadlines {
		if d.ID == id {
			found = d
		}
	}
	return found
}

func (in *incident) wantDue(id string, due time.Time) {
	in.t.Helper()
	d := in.deadline(id)
	if !d.Due.Equal(due) {
		in.t.Fatalf("%s is due at %v, want %v", id, d.Due, due)
	}
	if !due.IsZero() && (d.Passed(due.Add(-time.Second)) || !d.Passed(due)) {
		in.t.Errorf("%s does not fall due at the very second", id)
	}
}

// steps lists those in view, with a + before each that is done.
func (in *incident) steps() (ids []string) {
	for _, list := range in.state().Checklists {
		for _, step := range list.Steps {
			ids = append(ids, map[bool]string{true: "+"}[step.Done != nil]+step.ID)
		}
	}
	return ids
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s:\n got %v\nwant %v", what, got, wanted)
	}
}

func TestADisputeIsActedOnAtItsGravestStage(t *testing.T) {
	for stages, gravest := range map[string]string{"incerfa detresfa": "detresfa", "stood-down incerfa": "incerfa", "alerfa stood-down": "alerfa"} {
		state := open(t, "sar", utc("2026-03-02 10:00")).declare(strings.Fields(stages)...).state()
		want(t, stages, state.Stage.ID, gravest)
		want(t, "disputed", state.Disputed(), true)
	}
	want(t, "the same stage twice is disputed", open(t, "sar", utc("2026-03-02 10:00")).declare("alerfa", "alerfa").state().Disputed(), false)
}

func TestTheFailureGivesThePriorityAndTheFallback(t *testing.T) {
	for details, wanted := range map[string]string{
		"failure=failsoft":                            "0 Wide-area failsoft",
		"failure=site-trunking":                       "0 Site trunking",
		"failure=over-quarter":                        "0 Channels lost",
		"failure=up-to-quarter":                       "2 Channels lost",
		"failure=reduced":                             "2 Reduced function",
		"failure=position":                            "1 One dispatch position",
		"failure=console-site":                        "0 Console site lost",
		"failure=not-known":                           " Cause not known",
		"failure=not-known priority=1":                "1 Cause not known",
		"failure=reduced priority=0":                  "0 Reduced function",
		"failure=failsoft priority=2":                 "0 Wide-area failsoft",
		"failure=reduced|failsoft":                    "0 Wide-area failsoft Reduced function",
		"channels_lost=3 channels_total=12":           "2 Channels lost",
		"channels_lost=7 channels_total=28":           "2 Channels lost",
		"channels_lost=7 channels_total=27":           "0 Channels lost",
		"channels_lost=2501 channels_total=10000":     "0 Channels lost",
		"channels_lost=2|5 channels_total=12":         "0 Channels lost",
		"channels_lost=0 channels_total=12":           "",
		"channels_lost=3 channels_total=0":            "",
		"channels_lost=3":                             "",
		"channels_lost=1 channels_total=9 priority=1": "1 Channels lost",
	} {
		state := open(t, "radio-outage", utc("2026-03-02 10:00")).set(strings.Fields(details)...).state()
		got := state.Details.First("priority").Text
		for _, guidance := range state.Guidance {
			got += " " + guidance.Title
		}
		want(t, details, got, wanted)
	}
}

func TestChecklistsFollowTheStageAndKeepWhatWasDone(t *testing.T) {
	in := open(t, "tmr-contingency", utc("2026-03-02 10:00"))
	want(t, "at first", fmt.Sprint(in.steps()), "[controllers estimate fault-report]")
	in.set("controllers=one", "recovery_estimate=soon")
	want(t, "with an estimate that cannot be read", fmt.Sprint(in.steps()), "[+controllers estimate fault-report]")
	in.set("controllers=both", "recovery_estimate=1400", "acceptable=no")
	in.Ticks = []procedure.Tick{{Step: "site-2", At: in.now}}
	want(t, "the long way", fmt.Sprint(in.steps()), "[site-1 +site-2 site-3 site-5 +controllers +estimate +judge alternatives tell-users keep-updated fault-report]")
	in.declare("restored").issue("fault-report")
	want(t, "restored", fmt.Sprint(in.steps()), "[+site-2 logs +fault-report]")
}

func TestAgenciesAreToldEachTimeThatMinimizeIsDeclared(t *testing.T) {
	in := open(t, "radio-outage", utc("2026-03-02 10:00")).set("minimize=declared")
	in.Ticks = []procedure.Tick{{Step: "minimize-declared", At: in.now}}
	want(t, "told", slices.Contains(in.steps(), "+minimize-declared"), true)
	in.now = in.now.Add(time.Hour)
	want(t, "lifted", slices.Contains(in.set("minimize=lifted").steps(), "minimize-lifted"), true)
	want(t, "declared again", slices.Contains(in.set("minimize=declared").steps(), "minimize-declared"), true)
}

func TestAnELTGoesOnAsSARWithAllThatItHas(t *testing.T) {
	in := open(t, "elt", utc("2026-03-02 10:00")).set("df_location=Off Lantau").stamp("elt", procedure.Reached, "mrcc", "haeco")
	in.Ticks = []procedure.Tick{{Step: "listen-out", At: in.now}}
	in.procedure = procedure.Continue(in.procedure, builtIn()["sar"])
	want(t, "steps", fmt.Sprint(in.steps()), "[identify +listen-out]")
	want(t, "its own details", in.procedure.DetailsForm().Field("df_location") != nil, true)
	want(t, "its forms", slices.Contains(in.procedure.Forms, "elt-analysis"), true)
	// MRCC has heard of a signal, but not of a phase.
	want(t, "calls", in.declare("incerfa").calls("flight-services"), "gfs mrcc marine-police police-ccc operator acs-anc hko")
	want(t, "the old list asks for no more", in.calls("elt"), "")
	want(t, "stand-down", in.calls(procedure.StandDownList), "mrcc haeco")
	want(t, "the pack's own SAR is untouched", len(builtIn()["sar"].Lists), 2)
}
