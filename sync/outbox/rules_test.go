package outbox_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"watchbook/store"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

const stoodDown = "The incident was stood down."

func TestOnlyTheAddressedStationSends(t *testing.T) {
	desk, server := mailStation(t)
	other, tablet := newStation(t, server.Settings), newStation(t)
	j := tablet.ask(desk, server.Settings)
	exchange(tablet, other)
	tablet.run()
	other.run()
	expectCopies(t, server, 0)
	exchange(tablet, desk)
	desk.run()
	exchange(tablet, desk, other)
	other.run()
	j = tablet.expect(j, outbox.HandedOver, quiet, "")
	expectCopies(t, server, 1)
	want := "Ada Queued for post 1 post1@example.org (Mail).\nAbout to hand over (revision 1).\nHanded over (2.0.0 OK: queued).\n"
	if found, err := other.Find(strings.ToLower(j.ID.String()[:8])); err != nil || history(found) != want || found.Data["record"] != "R1" {
		t.Fatal(history(j), err)
	}
}

func TestTheTeamLearnsOnlyARoutesNameAndKind(t *testing.T) {
	desk, server := mailStation(t)
	wrong := server.Settings
	wrong.Password = "wrong-secret" // which the server repeats
	check(t, desk.SetRoute(wrong))
	j := desk.queue(request(wrong, 1))
	desk.run()
	desk.expect(j, outbox.Failed, alarm, "login")
	tablet := newStation(t)
	exchange(desk, tablet)
	for _, e := range tablet.entries() {
		for _, secret := range []string{"wrong-secret", string(server.Settings.Password), wrong.Server} {
			if bytes.Contains(e.Bytes(), []byte(secret)) {
				t.Errorf("a %s entry holds %q", e.Kind, secret)
			}
		}
	}
	offers, err := tablet.Offers()
	if err != nil || !slices.Equal(offers, []outbox.Offer{{Station: desk.store.Station(), Route: "Mail", Kind: route.Mail}}) {
		t.Fatal(offers, err)
	}
}

func TestOneBadRequestQueuesNothing(t *testing.T) {
	s, server := mailStation(t)
	good, badAddress, badRoute := request(server.Settings, 1), request(server.Settings, 2), request(server.Settings, 3)
	badAddress.To.Address, badRoute.Route = "555-0100", "Telex"
	for want, bad := range map[string]outbox.Request{"for post 2": badAddress, `no route "Telex"`: badRoute} {
		_, err := s.Queue("Ada", good, bad)
		if jobs, _ := s.Jobs(incident); len(jobs) > 0 || !strings.Contains(fmt.Sprint(err), want) {
			t.Error(len(jobs), err)
		}
	}
}

func TestAnAmendmentGoesEvenIfItComesWhileTheServerIsBeingReached(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	s.revision, s.dialled = "2", func() { set(s, &s.revision, "3") }
	s.run()
	expectCopies(t, server, 1)
	if j = s.expect(j, outbox.HandedOver, quiet, ""); j.Revision != "3" || !bytes.Equal(server.Received()[0].Document, page(j, "3")) {
		t.Fatalf("revision %s: %s", j.Revision, server.Received()[0].Document)
	}
}

func TestAStandDownOrCancellingAtTheLastMomentStopsAJob(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	s.dialled = func() { set(s, &s.hold, stoodDown) }
	s.run()
	check(t, s.Release(s.expect(j, outbox.Held, alarm, stoodDown), "Ben"))
	s.dialled = func() {
		if err := s.Cancel(j, "Ben", "Rang them."); err != nil {
			t.Error(err)
		}
	}
	s.run()
	s.expect(j, outbox.Cancelled, quiet, "Rang them.")
	expectCopies(t, server, 0)
}

func TestAHoldLastsUntilItsOwnRelease(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	s.hold = stoodDown
	s.run()
	s.hold = "" // reopened
	s.run()
	shown := s.expect(j, outbox.Held, alarm, stoodDown)
	s.hold = "The record was voided."
	if err := s.Release(shown, "Ben"); !errors.Is(err, outbox.ErrChanged) {
		t.Fatal("a release covered what the person had not seen:", err)
	}
	check(t, s.Release(s.reread(j), "Ben"))
	expectCopies(t, server, 0)
	s.run()
	s.expect(j, outbox.HandedOver, quiet, "")
	expectCopies(t, server, 1)
}

func TestEveryStationSeesAHoldWithoutTheSender(t *testing.T) {
	desk, server := mailStation(t)
	tablet := newStation(t)
	j := tablet.ask(desk, server.Settings)
	tablet.hold = stoodDown
	tablet.expect(j, outbox.Held, alarm, stoodDown)
	tablet.hold = ""
	tablet.wait(outbox.DefaultMaxAge)
	desk.wait(outbox.DefaultMaxAge)
	shown := tablet.expect(j, outbox.Held, alarm, "more than 1 h")
	exchange(tablet, desk)
	check(t, tablet.Release(shown, "Ben"))
	desk.run()
	expectCopies(t, server, 0)
	exchange(tablet, desk)
	desk.run()
	expectCopies(t, server, 1)
}

func TestCancellingAcrossAPartitionIsHonest(t *testing.T) {
	desk, server := mailStation(t)
	tablet := newStation(t)
	late := tablet.ask(desk, server.Settings)
	exchange(tablet, desk)
	inTime := tablet.ask(desk, server.Settings)
	for _, j := range []*outbox.Job{late, inTime} {
		check(t, tablet.Cancel(j, "Ben", ""))
		tablet.expect(j, outbox.Cancelled, quiet, "may still send it")
	}
	desk.run()
	exchange(tablet, desk)
	desk.run()
	exchange(tablet, desk)
	if j := tablet.expect(inTime, outbox.Cancelled, quiet, ""); j.Reason != "Cancelled." {
		t.Error(j.Reason)
	}
	check(t, desk.Acknowledge(tablet.expect(late, outbox.HandedOver, alarm, "before it learnt"), "Ada", "Rang them."))
	desk.expect(late, outbox.HandedOver, quiet, "")
	expectCopies(t, server, 1)
}

func TestTwoPeopleWhoResendOneFailureMakeOneJob(t *testing.T) {
	desk, server := mailStation(t)
	tablet, r := newStation(t), request(server.Settings, 1)
	r.To.Address = "nobody@example.org"
	j := desk.queue(r)
	desk.run()
	desk.restart()
	exchange(desk, tablet)
	var next *outbox.Job
	for _, s := range []*station{desk, tablet} {
		shown := s.expect(j, outbox.Failed, alarm, "no such mailbox")
		again := shown.Request
		again.To.Address = "post1@example.org"
		var err error
		next, err = s.Resend(shown, "Ben", again)
		check(t, err)
		if _, err := s.Resend(s.expect(j, outbox.Failed, quiet, ""), "Ben", again); err == nil {
			t.Fatal("it was resent twice")
		}
		desk.run()
	}
	exchange(desk, tablet)
	desk.run()
	expectCopies(t, server, 1)
	if next = tablet.expect(next, outbox.HandedOver, quiet, ""); next.Replaces != j.ID || tablet.reread(j).ReplacedBy != next.ID {
		t.Fatal("the jobs are not linked")
	}
}

func TestAJobCanBeTakenOverByHand(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	r := j.Request
	r.Route = outbox.ByHand
	manual, err := s.Resend(j, "Ben", r)
	check(t, err)
	s.run()
	s.expect(j, outbox.Cancelled, quiet, "Queued again")
	check(t, s.Confirm(s.expect(manual, outbox.Waiting, quiet, ""), "Ben", start.Add(-time.Minute), "REF 42"))
	if c := s.expect(manual, outbox.Delivered, quiet, "by hand by Ben (REF 42)").Confirmation; !c.At.Equal(start.Add(-time.Minute)) {
		t.Error(c)
	}
	expectCopies(t, server, 0)
}

func TestADecisionOnAStaleScreenIsRefused(t *testing.T) {
	s, server := mailStation(t)
	shown := s.queue(request(server.Settings, 1))
	s.run()
	if _, err := s.Resend(shown, "Ben", shown.Request); !errors.Is(err, outbox.ErrChanged) {
		t.Error(err)
	}
	if err := s.Cancel(s.reread(shown), "Ben", ""); !strings.Contains(fmt.Sprint(err), "cannot cancel a job that is handed over") {
		t.Error(err)
	}
}

func TestASenderThatFallsSilentWhileHandingOverLeavesTheJobUnknown(t *testing.T) {
	desk, server := mailStation(t)
	tablet, j := newStation(t), desk.queue(request(server.Settings, 1))
	desk.run()
	entries := desk.entries()
	_, err := tablet.store.Add(entries[:len(entries)-1])
	check(t, err)
	if tablet.Cancel(tablet.expect(j, outbox.Waiting, quiet, "being handed over"), "Ben", "") == nil {
		t.Error("it was cancelled past the point of no return")
	}
	tablet.wait(2 * time.Minute)
	tablet.expect(j, outbox.Unknown, alarm, "not been heard from")
	exchange(desk, tablet)
	tablet.expect(j, outbox.HandedOver, quiet, "")
}

func TestTheServersWordSettlesAFax(t *testing.T) {
	t.Parallel()
	fax := routetest.Device(t, route.FaxOut, "application/pdf").Settings
	s := newStation(t, fax)
	good, bad := s.queue(request(fax, 1)), s.queue(request(fax, 99))
	s.run()
	s.expect(good, outbox.Delivered, quiet, "complete")
	check(t, s.Acknowledge(s.expect(bad, outbox.Failed, alarm, "gave up"), "Ben", "Rang them."))
	s.expect(bad, outbox.Failed, quiet, "gave up")
}

func TestAFaxThatStaysInTheServersQueueBecomesAnAlarm(t *testing.T) {
	t.Parallel()
	fax := routetest.HylaFAX(t).Settings
	s := newStation(t, fax)
	j := s.queue(request(fax, 1))
	s.run()
	s.expect(j, outbox.HandedOver, quiet, "")
	s.wait(time.Hour)
	check(t, s.Acknowledge(s.expect(j, outbox.HandedOver, alarm, "not confirmed"), "Ben", ""))
	s.expect(j, outbox.HandedOver, quiet, "")
	s.wait(24 * time.Hour)
	s.run()
	s.expect(j, outbox.Unknown, alarm, "in a day")
}

func TestPagesThatCannotBeMadeWaitOrFail(t *testing.T) {
	s, server := mailStation(t)
	problem := errors.New("the record has not arrived")
	s.with(func(o *outbox.Options) {
		o.Compose = func(*outbox.Job) (route.Document, string, error) { return route.Document{}, "", problem }
	})
	j := s.queue(request(server.Settings, 1))
	s.run()
	s.expect(j, outbox.Waiting, quiet, "has not arrived")
	problem = fmt.Errorf("%w: the exercise was not confirmed", outbox.ErrNever)
	s.run()
	s.expect(j, outbox.Failed, alarm, "not confirmed")
}

func TestAJobWhoseRouteIsRemovedFails(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	check(t, s.RemoveRoute("Mail"))
	s.run()
	s.expect(j, outbox.Failed, alarm, "no longer has the route")
}

func TestEntriesSetAsideCountForNothingButAStationKeepsItsOwn(t *testing.T) {
	desk, server := mailStation(t)
	removed := false
	desk.with(func(o *outbox.Options) { o.Stands = func(*store.Entry) bool { return !removed } })
	tablet, own := newStation(t), desk.queue(request(server.Settings, 2))
	exchange(desk, tablet)
	check(t, tablet.Cancel(tablet.reread(own), "Eve", ""))
	exchange(desk, tablet)
	desk.expect(own, outbox.Cancelled, quiet, "")
	desk.run()
	removed = true
	// The station has told the team that it will not send the job, and keeps its word.
	desk.expect(own, outbox.Held, alarm, "set aside")
	tablet.ask(desk, server.Settings)
	exchange(desk, tablet)
	desk.run()
	expectCopies(t, server, 0)
	check(t, desk.Release(desk.reread(own), "Ada"))
	desk.run()
	desk.run()
	expectCopies(t, server, 1)
}
