package app

import (
	"bytes"
	"context"
	"errors"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
	"watchbook/store"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// sendStation has an issued alert, a route to a folder, and a clock that a test can put forward.
type sendStation struct {
	*Station
	t     *testing.T
	out   string
	alert RecordID
	ahead atomic.Int64
}

func sendMust[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (s *sendStation) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func newSendStation(t *testing.T) *sendStation {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	s := &sendStation{t: t, out: t.TempDir()}
	s.Station = sendMust(Open(t.TempDir(), Options{Now: func() time.Time { return time.Now().Add(time.Duration(s.ahead.Load())) }}))
	t.Cleanup(func() { s.check(s.Close()) })
	s.check(s.SetPerson(Person{Name: "Ana"}))
	s.check(s.SetRoute(Route{Name: "Fax", Kind: "folder", Values: map[string]string{"folder": s.out}}))
	s.check(s.Set(ContactsSheet(), func(in *forms.Inputs) error { return in.AssignIn("posts", "MRCC", "fax", "5550101") }))
	incident := sendMust(s.OpenIncident(Opening{Procedure: "sar"})).Incident()
	s.check(s.Declare(incident, Declaration{Stage: "alerfa"}))
	s.alert = s.issue(incident, "rcc-alert")
	return s
}

func (s *sendStation) issue(incident IncidentID, form string) RecordID {
	id := sendMust(s.NewRecord(incident, form))
	sendMust(s.Issue(id, "Ana", true))
	return id
}

func (s *sendStation) amend(field, text string) {
	s.check(s.Set(s.alert, func(in *forms.Inputs) error { return in.Assign(field, text) }))
	sendMust(s.Issue(s.alert, "Ana", true))
}

func (s *sendStation) send(id RecordID) *Job {
	return sendMust(s.Send(sendMust(s.PlanSend(id)))).Jobs[0]
}

// tried is a job after the outbox has had its turn.
func (s *sendStation) tried(j *Job) *Job {
	s.check(s.TryJobs(context.Background()))
	return sendMust(s.FindJob(j.ID))
}

func (s *sendStation) files() int { return len(sendMust(filepath.Glob(filepath.Join(s.out, "*.pdf")))) }

func TestSendingAnOldJobIsAnAlarmEvenInAClosedIncident(t *testing.T) {
	s := newSendStation(t)
	j := s.send(s.alert)
	if overview := sendMust(s.Overview()); len(overview.JobAlarms()) != 0 || len(overview[0].Jobs) != 1 {
		t.Fatalf("a fresh job shows as %+v", overview)
	}
	s.ahead.Store(int64(DefaultMaxAge + time.Second))
	if alarms := sendMust(s.Overview()).JobAlarms(); len(alarms) != 1 || alarms[0].State != JobHeld {
		t.Fatalf("with nothing written since, the alarms are %+v", alarms)
	}
	if next := sendMust(s.Incident(j.Incident)).Next(s.Now()); !slices.ContainsFunc(next, func(a Action) bool { return a.Job == j.ID }) {
		t.Errorf("what to do next is %+v", next)
	}
	s.check(s.CloseIncident(j.Incident, true))
	overview := sendMust(s.Overview())
	if len(overview.JobAlarms()) != 1 || len(overview.Alarms(s.Now().Add(time.Hour))) != 0 || s.tried(j).State != JobHeld || s.files() != 0 {
		t.Fatalf("once closed, the overview is %+v", overview)
	}
	if _, err := s.Decide(j, Decision{Act: CancelJob}); !errors.Is(err, ErrJobChanged) {
		t.Errorf("a decision on the job as it first was gave %v", err)
	}
	sendMust(s.Decide(sendMust(s.FindJob(j.ID)), Decision{Act: CancelJob}))
	if overview := sendMust(s.Overview()); len(overview) != 0 {
		t.Errorf("once dealt with, the overview is %+v", overview)
	}
}

func TestSendingOnePlanTwiceMakesOneJob(t *testing.T) {
	s := newSendStation(t)
	plan := sendMust(s.PlanSend(s.alert))
	first, second := sendMust(s.Send(plan)), sendMust(s.Send(plan))
	if s.tried(first.Jobs[0]); len(second.Jobs) != 0 || len(second.Left) != 1 || s.files() != 1 {
		t.Errorf("the second Send gave %+v, and %d went", second, s.files())
	}
}

func TestSendingAnAmendmentIsOfferedToAllWhoHadTheFirst(t *testing.T) {
	s := newSendStation(t)
	plan := sendMust(s.PlanSend(s.alert))
	sendMust(plan.Add("555 0150"))
	s.tried(sendMust(s.Send(plan)).Jobs[0])
	s.amend("flight", "CPA102")
	var ticked []string
	for _, to := range sendMust(s.PlanSend(s.alert)).Recipients {
		if to.Ticked {
			ticked = append(ticked, to.Way.Address)
		}
	}
	if !slices.Equal(ticked, []string{"5550101", "5550150"}) {
		t.Errorf("the amendment is ticked for %v", ticked)
	}
}

func TestSendingIsHeldByWhatChangedAfterThePlan(t *testing.T) {
	s := newSendStation(t)
	incident, plan := s.alert.Incident(), sendMust(s.PlanSend(s.alert))
	s.check(s.Declare(incident, Declaration{Stage: "stood-down"}))
	if j := s.tried(sendMust(s.Send(plan)).Jobs[0]); j.State != JobHeld {
		t.Errorf("an alert planned before the stand-down is %s", j.State)
	}
	notice := s.send(s.issue(incident, "stand-down"))
	s.check(s.Declare(incident, Declaration{Stage: "detresfa"}))
	if notice = s.tried(notice); notice.State != JobHeld || !strings.Contains(notice.Reason, "started again") || s.files() != 0 {
		t.Errorf("the notice of a stand-down that was called off is %s: %s", notice.State, notice.Reason)
	}
}

func TestSendingAnAlertAfterTheStandDownCallPutsThePostBackOnTheList(t *testing.T) {
	s := newSendStation(t)
	incident, j := s.alert.Incident(), s.send(s.alert)
	due := func() int { return len(sendMust(s.Incident(incident)).StandDown.Due()) }
	if due() != 0 {
		t.Error("a post that has heard nothing is on the stand-down list")
	}
	sendMust(s.Stamp(incident, Stamp{Post: "mrcc", Outcome: procedure.Reached}))
	s.check(s.Declare(incident, Declaration{Stage: "stood-down"}))
	sendMust(s.Stamp(incident, Stamp{List: procedure.StandDownList, Post: "mrcc", Outcome: procedure.Reached}))
	told := due()
	s.tried(sendMust(s.Decide(s.tried(j), Decision{Act: ReleaseJob})))
	if told != 0 || due() != 1 {
		t.Errorf("%d were due before the late alert, and %d after", told, due())
	}
}

func TestSendingPutsNoPasswordInTheJournal(t *testing.T) {
	s, server := newSendStation(t), routetest.Mail(t, route.TLS)
	at := server.Settings
	values := map[string]string{"server": at.Server, "security": "tls", "ca": at.CA, "from": at.From, "user": at.User, "password": "wrong-heron", "template": "{digits}@fax.example.org"}
	s.check(s.SetRoute(Route{Name: "Gateway", Kind: "mail-to-fax", Values: values}))
	s.check(s.SetBureauPassword("RCC", "bureau-heron"))
	s.check(s.Set(SettingsSheet(), func(in *forms.Inputs) error { return in.Assign("bureau_fax", "5550190") }))
	failed := s.tried(s.send(s.alert))
	if failed.State != JobFailed || !failed.Bureau || failed.Ways[0].Route != "Fax" {
		t.Fatalf("with a wrong password, the job is %+v", failed)
	}
	if again := s.tried(sendMust(s.Decide(failed, Decision{Act: ResendJob}))); again.State != JobHandedOver {
		t.Fatalf("by the next route, the job is %+v", again)
	}
	sendMust(s.store.Verify(func(e *store.Entry) {
		if bytes.Contains(e.Bytes(), []byte("heron")) {
			t.Errorf("an entry of kind %s holds a password", e.Kind)
		}
	}))
}

func (s *sendStation) sheetPictures() (files []io.Reader) {
	r := sendMust(s.Record(s.alert))
	own, all := sendMust(s.Pages(r, nil, page.A4)), sendMust(s.PagesWithDataSheet(r, nil, page.A4))
	for i := own.Count(); i < all.Count(); i++ {
		var file bytes.Buffer
		s.check((&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, all.Preview(i)))
		files = append(files, &file)
	}
	return files
}

func TestScanNamesAMissingPage(t *testing.T) {
	s, random := newSendStation(t), rand.New(rand.NewPCG(1, 2))
	text := make([]rune, 1500)
	for i := range text {
		text[i] = 'a' + random.Int32N(26) + ('а'-'a')*random.Int32N(2)
	}
	s.amend("distress", string(text)+strings.ToUpper(string(text)))
	pictures := s.sheetPictures()
	found := sendMust(s.Scan(pictures[1:]...))
	if len(found.Records) != 0 || len(found.Missing) != 1 || !strings.Contains(strings.ToLower(found.Missing[0]), "page 1") {
		t.Errorf("without the first of %d pages, scan found %+v", len(pictures), found)
	}
}

func TestScanOpensADataSheetOfFormat1(t *testing.T) {
	s := newSendStation(t)
	r := sendMust(s.Scan(bytes.NewReader(sendMust(os.ReadFile("testdata/data-sheet-1.tif"))))).Records[0].Record
	if r.Answers.First("flight").Text != "CPA101" || r.Answers.First("distress").Text != "引擎起火" || r.Latest().By != "Ana" || !r.Copy.Unverified {
		t.Errorf("it reads %v, with the standing %+v", r.Answers, r.Copy)
	}
	if _, err := s.PlanSend(r.ID); !errors.Is(err, ErrPaperCopy) {
		t.Errorf("sending it on gave %v", err)
	}
}

func TestScanRefusesContentThatWasChanged(t *testing.T) {
	s := newSendStation(t)
	s.amend("flight", "CPA101")
	r := sendMust(s.Record(s.alert))
	content := sendMust(s.paperContent(r, r.Current()))
	sendMust(readPaper(content))
	for want, changed := range map[string][]byte{
		"signature does not match":    bytes.ReplaceAll(content, []byte("CPA101"), []byte("CPA999")),
		"not the one that was signed": bytes.ReplaceAll(content, []byte(`"label":"A`), []byte(`"label":"B`)),
		"newer Watchbook":             append([]byte{paperFormat + 1}, content[1:]...),
		"does not hold a record":      content[:len(content)/2],
	} {
		if _, err := readPaper(changed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSendingAJobThatWaitedInABackupIsUnknownOnceRestored(t *testing.T) {
	const passphrase = "not a real one"
	s, dir := newSendStation(t), t.TempDir()
	j := s.send(s.alert)
	var backup bytes.Buffer
	sendMust(s.Backup(&backup, passphrase))
	sendMust(RestoreStation(dir, Options{}, &backup, passphrase))
	restored := &sendStation{Station: sendMust(Open(dir, Options{})), t: t}
	defer restored.Close()
	s.check(restored.SetRoute(sendMust(s.Route("Fax"))))
	if j = restored.tried(j); j.State != JobUnknown || !j.Alarm || s.files() != 0 {
		t.Errorf("the job is %s, and %d went", j.State, s.files())
	}
}

func TestSendingIsRefusedWhileLockedAndLeavesWaitingJobsAlone(t *testing.T) {
	s := newSendStation(t)
	j, dir := s.send(s.alert), s.store.Dir()
	s.check(s.Close())
	s.Station = sendMust(OpenLocked(dir, Options{}))
	plan := sendMust(s.PlanSend(s.issue(sendMust(s.OpenIncident(Opening{Procedure: "sar"})).Incident(), "rcc-alert")))
	sendMust(plan.Add("5550150"))
	if _, err := s.Send(plan); !errors.Is(err, ErrLocked) {
		t.Errorf("Send gave %v", err)
	}
	s.check(errors.Join(s.TryJobs(context.Background()), s.Close()))
	s.Station = sendMust(Open(dir, Options{}))
	if j = s.tried(j); j.State != JobHandedOver {
		t.Errorf("the job that waited is %s: %s", j.State, j.Reason)
	}
}

func TestSendingGoesOnInTheBackgroundOfAHub(t *testing.T) {
	s := newSendStation(t)
	sendMust(s.Serve("127.0.0.1:0"))
	j := s.send(s.alert)
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	s.Watch(ctx, func(bool) {
		sendMust(s.Overview())
		if j = sendMust(s.Incident(j.Incident)).Jobs[0]; j.State == JobHandedOver {
			stop()
		}
	})
	if j.State != JobHandedOver || s.files() != 1 {
		t.Errorf("the job is %s, and %d went", j.State, s.files())
	}
}
