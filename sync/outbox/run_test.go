package outbox_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"watchbook/store"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// until waits for the incident's jobs to look a certain way, while the outbox runs.
func (s *station) until(done func([]*outbox.Job) bool) []*outbox.Job {
	s.t.Helper()
	for giveUp := time.After(2 * time.Minute); ; {
		changed, journal := s.Changed(), s.store.Changed()
		jobs, err := s.Jobs(incident)
		if check(s.t, err); done(jobs) {
			return jobs
		}
		select {
		case <-changed:
		case <-journal:
		case <-giveUp:
			s.t.Fatalf("it never happened:\n%s", history(jobs[0]))
		}
	}
}

// running starts Run on a clock that moves only by the function returned.
func (s *station) running() (advance func(time.Duration)) {
	ticks := make(chan time.Time, 1)
	s.with(func(o *outbox.Options) { o.After = func(time.Duration) <-chan time.Time { return ticks } })
	ctx, stop := context.WithCancel(s.t.Context())
	var run sync.WaitGroup
	run.Go(func() { s.Run(ctx) })
	s.t.Cleanup(func() { stop(); run.Wait() })
	return func(d time.Duration) {
		s.wait(d)
		ticks <- time.Time{}
	}
}

func TestTriesBackOffAndMakeOneLineOfHistory(t *testing.T) {
	s, server := mailStation(t)
	advance := s.running()
	server.Down()
	s.queue(request(server.Settings, 1))
	for i, pause := range []time.Duration{5, 10, 20, 40, 60, 60} {
		due := get(s, &s.now).Add(pause * time.Second)
		if j := s.until(func(jobs []*outbox.Job) bool { return jobs[0].NextTry.Equal(due) })[0]; len(j.History) != 2 {
			t.Fatal(history(j))
		}
		if i == 5 {
			server.Up()
		}
		advance(pause * time.Second)
	}
	s.until(func(jobs []*outbox.Job) bool { return jobs[0].State == outbox.HandedOver })
	expectCopies(t, server, 1)
}

func TestASilentServerDelaysNoOtherRoute(t *testing.T) {
	s, server := mailStation(t)
	folder := route.Settings{Name: "Folder", Kind: route.Folder, Folder: t.TempDir()}
	check(t, s.SetRoute(folder))
	s.running()
	reached := server.Cut(1, routetest.Stall)
	stuck := s.queue(request(server.Settings, 1))
	<-reached
	s.queue(request(folder, 2))
	s.until(func(jobs []*outbox.Job) bool { return jobs[1].State == outbox.HandedOver })
	if j := s.reread(stuck); len(j.History) != 1 {
		t.Fatal(history(j))
	}
}

func TestTimeAloneRaisesTheAlarmOnAnotherStation(t *testing.T) {
	desk, server := mailStation(t)
	tablet := newStation(t)
	advance := tablet.running()
	changed := tablet.Changed()
	j := tablet.ask(desk, server.Settings)
	<-changed
	changed = tablet.Changed()
	advance(time.Hour)
	<-changed
	tablet.expect(j, outbox.Held, alarm, "waited")
}

func TestAnIdleOutboxReadsNoSettledJobAndSetsNoTimer(t *testing.T) {
	desk, server := mailStation(t)
	tablet := newStation(t)
	for range 10 {
		tablet.ask(desk, server.Settings)
	}
	exchange(desk, tablet)
	desk.run()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	read := map[store.EntryID]bool{}
	desk.with(func(o *outbox.Options) {
		o.Stands = func(e *store.Entry) bool { read[e.ID] = true; return true }
		o.After = func(time.Duration) <-chan time.Time { t.Error("a timer was set"); return nil }
		o.Now = func() time.Time { stop(); return start } // so that Run makes one round
	})
	if desk.Run(ctx); len(read) > 1 {
		t.Errorf("%d of the tablet's entries were read", len(read))
	}
}

func BenchmarkOpenBesideALongJournal(b *testing.B) {
	s := newStation(b, route.Settings{Name: "Folder", Kind: route.Folder, Folder: b.TempDir()})
	for i := range 100 {
		requests := make([]outbox.Request, 7)
		for n := range requests {
			requests[n] = request(route.Settings{Name: "Folder"}, n)
			requests[n].Scope[1] = byte(i)
		}
		_, err := s.Queue("Ada", requests...)
		check(b, err)
		entries := make([]*store.Entry, 1000)
		for n := range entries {
			entries[n], err = s.store.Sign(store.Content{Kind: "change", Scope: requests[0].Scope, Time: start})
			check(b, err)
		}
		_, err = s.store.Add(entries)
		check(b, err)
		s.run()
	}
	for b.Loop() {
		o, err := outbox.Open(s.store, outbox.Options{Folder: s.dir, Witness: s.witness, Compose: func(*outbox.Job) (route.Document, string, error) { panic("no job waits") }})
		check(b, err)
		check(b, o.RunOnce(b.Context()))
	}
}
