package outbox_test

import (
	"context"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"watchbook/store"
	"watchbook/sync/outbox"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

var (
	incident = store.Subject{1}
	start    = time.Date(2030, 3, 4, 14, 0, 0, 0, time.UTC)
)

// station is a store and its outbox, with what the app would supply.
type station struct {
	*outbox.Outbox
	t            testing.TB
	store        *store.Store
	dir, witness string
	options      func(*outbox.Options)

	mu             sync.Mutex
	now            time.Time
	revision, hold string
	// dialled is called as a connection is opened.
	dialled func()
}

func newStation(t testing.TB, routes ...route.Settings) *station {
	s := openAt(t, t.TempDir(), t.TempDir())
	for _, settings := range routes {
		check(t, s.SetRoute(settings))
	}
	return s
}

func openAt(t testing.TB, dir, witness string) *station {
	s := &station{t: t, dir: dir, witness: witness, now: start, revision: "1"}
	s.open()
	t.Cleanup(s.close)
	return s
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func page(j *outbox.Job, revision string) []byte {
	return fmt.Appendf(nil, "%%PDF-1.4 for %s, revision %s", j.To.Name, revision)
}

func get[T any](s *station, field *T) T {
	s.mu.Lock()
	defer s.mu.Unlock()
	return *field
}

func set[T any](s *station, field *T, value T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	*field = value
}

func (s *station) open() {
	var err error
	s.store, err = store.Open(s.dir)
	check(s.t, err)
	options := outbox.Options{
		Folder: s.dir, Witness: s.witness,
		Now:  func() time.Time { return get(s, &s.now) },
		Hold: func(*outbox.Job) string { return get(s, &s.hold) },
		Compose: func(j *outbox.Job) (route.Document, string, error) {
			revision := get(s, &s.revision)
			file := func() ([]byte, error) { return page(j, revision), nil }
			return route.Document{Title: "Report", PDF: file, TIFF: file}, revision, nil
		},
		Dial: func(ctx context.Context, network, address string) (net.Conn, error) {
			if dialled := get(s, &s.dialled); dialled != nil {
				dialled()
			}
			return new(net.Dialer).DialContext(ctx, network, address)
		},
	}
	if s.options != nil {
		s.options(&options)
	}
	s.Outbox, err = outbox.Open(s.store, options)
	check(s.t, err)
}

func (s *station) close() {
	if s.store != nil {
		check(s.t, s.store.Close())
		s.store = nil
	}
}

func (s *station) restart() { s.close(); s.open() }

func (s *station) with(options func(*outbox.Options)) *station {
	s.options = options
	s.restart()
	return s
}

func (s *station) wait(d time.Duration) { set(s, &s.now, get(s, &s.now).Add(d)) }

func (s *station) run() { s.t.Helper(); check(s.t, s.RunOnce(s.t.Context())) }

func request(settings route.Settings, n int) outbox.Request {
	to := route.Recipient{Name: fmt.Sprint("post ", n), Address: fmt.Sprintf("555-01%02d", n)}
	if settings.Kind == route.Mail {
		to.Address = fmt.Sprintf("post%d@example.org", n)
	}
	return outbox.Request{Scope: incident, Route: settings.Name, To: to, Data: map[string]string{"record": "R1"}}
}

func (s *station) queue(r outbox.Request) *outbox.Job {
	s.t.Helper()
	jobs, err := s.Queue("Ada", r)
	check(s.t, err)
	return jobs[0]
}

// ask queues a job for another station's route.
func (s *station) ask(sender *station, settings route.Settings) *outbox.Job {
	exchange(s, sender)
	r := request(settings, 1)
	r.Station = sender.store.Station()
	return s.queue(r)
}

func (s *station) reread(j *outbox.Job) *outbox.Job {
	s.t.Helper()
	j, err := s.Job(j.Scope, j.ID)
	check(s.t, err)
	return j
}

const alarm, quiet = true, false

func (s *station) expect(j *outbox.Job, state outbox.State, alarm bool, reason string) *outbox.Job {
	s.t.Helper()
	if j = s.reread(j); j.State != state || j.Alarm != alarm || !strings.Contains(j.Reason, reason) {
		s.t.Fatalf("the job is %s (%q, alarm: %v), want %s (%q, alarm: %v)\n%s", j.State, j.Reason, j.Alarm, state, reason, alarm, history(j))
	}
	pending, err := s.Pending()
	check(s.t, err)
	listed := false
	for _, p := range pending {
		listed = listed || p.ID == j.ID
	}
	if want := alarm || state == outbox.Waiting || state == outbox.HandedOver && j.Kind.Confirms(); listed != want {
		s.t.Fatalf("the %s job is listed as pending: %v", state, listed)
	}
	return j
}

func history(j *outbox.Job) (text string) {
	for _, event := range j.History {
		text += strings.TrimSpace(event.Person+" "+event.Text) + "\n"
	}
	return text
}

func (s *station) entries() (entries []*store.Entry) {
	places, err := s.store.Since(0, 1<<20)
	check(s.t, err)
	for _, place := range places {
		found, err := s.store.Get(place.ID)
		check(s.t, err)
		entries = append(entries, found...)
	}
	return entries
}

func exchange(stations ...*station) {
	for _, from := range stations {
		for _, to := range stations {
			_, err := to.store.Add(from.entries())
			check(to.t, err)
		}
	}
}

func expectCopies(t testing.TB, server *routetest.Server, want int) {
	t.Helper()
	if server.Settle(); len(server.Received()) != want {
		t.Fatalf("%d documents arrived, want %d", len(server.Received()), want)
	}
}

func mailStation(t *testing.T) (*station, *routetest.Server) {
	t.Parallel()
	server := routetest.Mail(t, route.Clear)
	return newStation(t, server.Settings), server
}

func eachServer(t *testing.T, test func(*testing.T, *routetest.Server)) {
	t.Parallel()
	for name, start := range map[string]func(testing.TB) *routetest.Server{
		"cupsd":  func(t testing.TB) *routetest.Server { return routetest.CUPS(t) },
		"hfaxd":  func(t testing.TB) *routetest.Server { return routetest.HylaFAX(t).Server },
		"faxout": func(t testing.TB) *routetest.Server { return routetest.Device(t, route.FaxOut, "application/pdf") },
		"smtp":   func(t testing.TB) *routetest.Server { return routetest.Mail(t, route.StartTLS) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, start(t))
		})
	}
}
