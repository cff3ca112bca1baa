package faults

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/store"
)

const typed = "There is a bag at gate nine, Zanzibar"

// typist never leaves the field. It goes on typing the same text, so that the draft never rests.
func typist(args []string) {
	start := map[string]func(string, app.Options) (*app.Station, error){"open": app.Open, "locked": app.OpenLocked}[args[1]]
	s := must(start(args[0], app.Options{}))
	r := must(s.Record(newReport(s, "There")))
	for n := range len(typed) {
		s.Type(r, "message", typed[:n+1])
	}
	for s.Status().Saving {
		time.Sleep(time.Millisecond)
	}
	fmt.Println(r.ID)
	for {
		s.Type(r, "message", typed)
		time.Sleep(100 * time.Millisecond)
	}
}

func TestTextUnderTheCursorOutlivesAKill(t *testing.T) {
	for _, how := range []string{"open", "locked"} {
		dir := t.TempDir()
		c := startChild(t, "typist", dir, how)
		c.lines.Scan()
		id := c.lines.Text()
		c.kill(t)
		if found := filesWith(dir, "Zanzibar"); found != nil {
			t.Errorf("%s: the draft is in the clear in %v", how, found)
		}
		s := open(t, dir)
		r := must(s.Record(must(s.FindRecord(id))))
		if got := r.Answers["message"]; len(got) != 1 || got[0].Text != typed || len(r.History("message")) != 2 {
			t.Errorf("%s: got %+v", how, r.History("message"))
		}
		verify(t, s)
	}
}

func TestADamagedDraftIsSetAsideAndTheRecordOpens(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir)
	id := newReport(s, "saved before")
	ok(s.Close())
	name := fmt.Sprintf("draft/%s/message", id)
	st := must(store.Open(dir))
	ok(st.SetLocal(name, []byte("\xa8\x01torn")))
	ok(st.Close())

	s = open(t, dir)
	if !says(s.Status().Notices, "set aside") || message(s, id) != "saved before" {
		t.Fatalf("notices %q, message %q", s.Status().Notices, message(s, id))
	}
	s.Type(must(s.Record(id)), "message", "typed after")
	ok(s.Close())
	s = open(t, dir)
	if len(s.Status().Notices) > 0 || message(s, id) != "typed after" {
		t.Errorf("notices %q, message %q", s.Status().Notices, message(s, id))
	}
	ok(s.Close())
	st = must(store.Open(dir))
	defer st.Close()
	if kept := must(st.Local("damaged/" + name)); string(kept) != "\xa8\x01torn" {
		t.Errorf("kept %q", kept)
	}
}

func TestTextOverTheLimitIsRefusedAndTheRestIsSaved(t *testing.T) {
	s := open(t, t.TempDir())
	r := must(s.Record(newReport(s, "short")))
	longest := strings.Repeat("x", app.MaxAnswerSize)
	s.Type(r, "message", longest)
	s.Type(r, "message", longest+"x")
	s.Type(r, "where", "gate 9")
	ok(s.Flush())
	now := must(s.Record(r.ID))
	if problem := s.Status().SaveProblem; !strings.Contains(problem, "256 KiB") || now.Answers.First("message").Text != longest || now.Answers.First("where").Text != "gate 9" {
		t.Fatalf("problem %q, where %q", problem, now.Answers.First("where").Text)
	}
	s.Type(now, "message", "short again")
	if ok(s.Flush()); s.Status().SaveProblem != "" || len(must(s.Record(r.ID)).Conflicts()) > 0 {
		t.Errorf("problem %q", s.Status().SaveProblem)
	}
}
