package sync

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"watchbook/store"
	"watchbook/sync/internal/wire"
)

func TestRecordsMadeBeforePairingAreShared(t *testing.T) {
	a, b := newStation(t), newStation(t)
	check(t, b.Rename(b.id(), "Tower"))
	ours, theirs := a.set("fire/1", "place", "Apron"), b.set("flood/1", "place", "Gate")
	want(t, "shared before pairing", a.Shared(ours), false)
	want(t, "waiting before pairing", a.Status().Waiting, 1)
	check(t, b.Join(t.Context(), a.address(), a.code(InviteOptions{})))

	want(t, "alike", alike(a, b), true)
	want(t, "name", a.member(b).Name, "Tower")
	for _, s := range []*station{a, b} {
		status := s.Status()
		if !status.Paired || status.Waiting != 0 || status.LastSynced.IsZero() || status.Problem != "" || !s.Shared(ours) || !s.Shared(theirs) {
			t.Errorf("after pairing: %+v", status)
		}
	}
	want(t, "a lacks", b.member(a).Lacks, 0)
	want(t, "b lacks", a.member(b).Lacks, 0)
}

func TestSyncCountsWhatCrossesAndRemembersWhatIsWaiting(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	a.fill("fire", 300)
	b.fill("flood", 7)
	result, err := b.Sync(t.Context(), "")
	check(t, err)
	want(t, "result", result, Result{Sent: 7, Received: 300})
	want(t, "again", b.sync(a), Result{})

	late := b.set("flood/1", "place", "Gate")
	b.restore(b.dir)
	want(t, "waiting after a restart", b.Status().Waiting, 1)
	want(t, "shared", b.Shared(late), false)
	want(t, "lacks", b.member(a).Lacks, 1)
}

func TestLinkedStationsPassOnEachChangeWithoutEcho(t *testing.T) {
	hub := newStation(t)
	a, line := hub.behind()
	b := hub.recruit(InviteOptions{})
	a.Start()
	b.Start()
	eventually(t, "all agree", func() bool { return hub.Status().Linked == 2 && alike(a, b, hub) && hub.member(a).Lacks == 0 })

	changed, before := a.Changed(), line.down.Load()
	a.fill("fire", 200)
	<-changed
	eventually(t, "the changes cross the hub", func() bool { return alike(a, b) && a.Status().Waiting == 0 && hub.member(a).Lacks == 0 })
	if back := line.down.Load() - before; back > 200*64/4 {
		t.Errorf("%d bytes came back to the station that made the changes", back)
	}
}

func TestOfflineEditsMergeWhenTheLinkComesBack(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	a.set("outage/sheet", "peak", "up")
	b, line := a.behind()
	b.Start()
	eventually(t, "they link", func() bool { return b.Status().Linked == 1 })
	line.setCut(true)
	eventually(t, "the loss is shown", func() bool { return strings.Contains(b.Status().Problem, "Your work is saved") })

	a.set("outage/sheet", "peak", "down")
	b.set("outage/sheet", "peak", "degraded")
	a.set("outage/sheet", "harbour", "up")
	b.set("outage/sheet", "island", "down")
	a.set("outage/note", "void", "made twice")
	b.set("outage/note", "text", "still wanted")
	want(t, "waiting", b.Status().Waiting, 3)
	line.setCut(false)
	eventually(t, "they agree", func() bool { return alike(a, b) && b.Status().Waiting == 0 })

	for _, s := range []*station{a, b} {
		want(t, "one cell", strings.Join(slices.Sorted(slices.Values(s.values("outage/sheet", "peak"))), " "), "degraded down")
		want(t, "other cells", s.record("outage/sheet").Text("harbour")+s.record("outage/sheet").Text("island"), "updown")
		want(t, "a void against an edit", len(s.record("outage/note").Keys()), 2)
	}
	want(t, "problem", b.Status().Problem, "")
}

func TestASilentlyDeadLinkIsNoticedAndReplaced(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	b, line := a.behind()
	b.Start()
	eventually(t, "they link", func() bool { return b.Status().Linked == 1 && a.Status().Linked == 1 })
	line.silent.Store(true)
	e := b.set("fire/1", "place", "Apron")
	eventually(t, "both notice", func() bool { return b.Status().Linked == 0 && a.Status().Linked == 0 })
	want(t, "shared", b.Shared(e), false)
	line.silent.Store(false)
	eventually(t, "the change crosses", func() bool { return a.holds(e) && b.Shared(e) })
}

func TestStationsThatDialEachOtherKeepOneLink(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	check(t, a.AddAddress(b.address()))
	a.Start()
	b.Start()
	count := func(s *station) int {
		s.mu.Lock()
		defer s.mu.Unlock()
		return len(s.links)
	}
	eventually(t, "both have dialled", func() bool { return a.logged.count("link up") >= 3 })
	eventually(t, "one link is left", func() bool { return count(a) == 1 && count(b) == 1 })
	e := a.set("fire/1", "place", "Apron")
	eventually(t, "it carries changes", func() bool { return b.holds(e) })
}

func TestAWrongClockWarnsAndStopsNothing(t *testing.T) {
	for name, skew := range map[string]time.Duration{"years behind": time.Until(time.Unix(0, 0)), "365 days ahead": 365 * 24 * time.Hour} {
		right, wrong := newStation(t), newStation(t)
		wrong.skew.Store(int64(skew))
		right.set("fire/1", "place", "first")
		check(t, wrong.Join(t.Context(), right.address(), right.code(InviteOptions{Administrator: true})))
		wrong.set("fire/1", "place", "second")
		third := wrong.recruit(InviteOptions{})
		third.set("fire/1", "place", "third")
		third.sync(right)

		var history []string
		for _, v := range right.record("fire/1").History("place") {
			history = append(history, v.Text)
		}
		want(t, "history", strings.Join(history, " "), "first second third")
		want(t, "current", strings.Join(right.values("fire/1", "place"), " "), "third")
		if warnings := right.Status().Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], name) {
			t.Errorf("warnings of a clock %s: %q", name, warnings)
		}
		wrong.skew.Store(int64(30 * time.Second))
		wrong.sync(right)
		want(t, "warnings once it is put right", len(right.Status().Warnings), 0)
	}
}

func TestAHubRestoredFromAnOldBackupGetsEverythingBack(t *testing.T) {
	hub := newStation(t)
	beforeAnyone := hub.copy()
	a := hub.recruit(InviteOptions{})
	a.fill("fire", 50)
	a.sync(hub)
	beforeB := hub.copy()
	b := hub.recruit(InviteOptions{})
	hub.set("flood/1", "place", "Gate")
	b.fill("flood", 50)
	b.sync(hub)
	a.sync(hub)
	want(t, "waiting", b.Status().Waiting, 0)

	for _, backup := range []string{beforeB, beforeAnyone} {
		hub.restore(backup)
		fresh := hub.set("flood/1", "place", "typed after the restore in "+backup)
		b.sync(hub) // the hub has never heard of b
		a.sync(hub)
		want(t, "alike", alike(a, b, hub), true)
		want(t, "the hub's new work is shared", a.holds(fresh), true)
	}
}

func TestStationsThatHaveNeverHeardOfEachOtherProveThemselves(t *testing.T) {
	founder := newStation(t)
	east, west := founder.recruit(InviteOptions{Administrator: true}), founder.recruit(InviteOptions{Administrator: true})
	a, b := east.recruit(InviteOptions{}), west.recruit(InviteOptions{})
	c := east.recruit(InviteOptions{})
	e := c.set("fire/1", "place", "Apron")
	c.sync(a)
	want(t, "refused", a.sync(b).Refused, 0)
	want(t, "passed on", b.holds(e), true)
	want(t, "team", len(b.Team()), 6)
}

func TestABrokenTransferResumesWithUrgentWorkFirst(t *testing.T) {
	a := openStation(t, t.TempDir(), Options{Urgent: func(scope store.Subject) bool { return scope == scopeOf("open") }})
	b, line := a.behind()
	a.fill("closed", 600)
	for range 40 {
		a.set("open/1", "status", time.Now().String())
	}
	line.cutAfter(40_000)
	first, err := b.Sync(t.Context(), "")
	wantError(t, err, "was lost. Your work is saved")
	line.setCut(false)
	second, err := b.Sync(t.Context(), "")
	check(t, err)
	if first.Received == 0 || second.Received == 0 || first.Received+second.Received != 640 {
		t.Fatalf("received %d and then %d of 640", first.Received, second.Received)
	}
	history := b.record("open/1").Entries
	for i, e := range history {
		want(t, "arrival of the open incident's entries", e.Arrival, b.st.Last()-640+store.Arrival(i)+1)
	}
}

func TestFindingThatNothingChangedIsCheap(t *testing.T) {
	a := newStation(t)
	a.fill("fire", 1000)
	b, line := a.behind()
	before := line.carried()
	conn, hangUp, err := b.dial(t.Context(), line.address(), wire.Exchange)
	check(t, err)
	defer hangUp()
	// The far end's hello shows that the whole handshake has crossed.
	_, err = conn.Receive()
	check(t, err)
	handshake := line.carried() - before

	before = line.carried()
	_, err = b.Sync(t.Context(), "")
	check(t, err)
	beyond := line.carried() - before - handshake
	t.Logf("handshake %d bytes, and %d beyond it", handshake, beyond)
	if beyond > 1000 {
		t.Errorf("%d bytes beyond the handshake", beyond)
	}
}

func TestALinkOf9600BitsASecondWorksAndShowsProgress(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	b, line := a.behind()
	a.fill("fire", 60)
	line.rate.Store(9600 / 8)
	b.Start()
	eventually(t, "progress is shown", func() bool { p := b.Status().Progress; return p.Total == 60 && p.Done > 0 })
	fresh := a.set("flood/1", "place", "Gate")
	eventually(t, "they agree", func() bool { return alike(a, b) && b.Status().Progress == Progress{} })
	if got, _ := b.st.Get(fresh.ID); got[0].Arrival == b.st.Last() {
		t.Error("a fresh change waited behind the whole backlog")
	}
}

func TestLostAcknowledgementsResendsAndAFileGiveOneRecord(t *testing.T) {
	a := newStation(t)
	b, line := a.behind()
	e := b.set("fire/1", "place", "Apron")
	arrived := func() bool { return a.holds(e) }
	line.cutWhen.Store(&arrived)
	_, err := b.Sync(t.Context(), "")
	wantError(t, err, "was lost")
	want(t, "arrived", arrived(), true)
	want(t, "shared without an acknowledgement", b.Shared(e), false)

	var resends sync.WaitGroup
	for range 10 {
		resends.Go(func() {
			if _, err := b.Sync(t.Context(), a.addr); err != nil {
				t.Error(err)
			}
		})
	}
	want(t, "from a file", a.read(b.bundle(BundleOptions{})).Received, 0)
	resends.Wait()
	want(t, "entries of the record", len(a.record("fire/1").Entries), 1)
	want(t, "alike", alike(a, b), true)
	want(t, "waiting", b.Status().Waiting, 0)
}
