package sync

import (
	"bytes"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"watchbook/store"
)

const loopback = "127.0.0.1:0"

// station is a store and its Node, with a clock that can be set wrong and a log that can be read.
type station struct {
	*Node
	t       testing.TB
	dir     string
	st      *store.Store
	options Options
	addr    string
	skew    atomic.Int64
	logged  logBuffer
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) count(text string) int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Count(b.text.String(), text)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newStation(t testing.TB) *station { return openStation(t, t.TempDir(), Options{}) }

func openStation(t testing.TB, dir string, o Options) *station {
	t.Helper()
	s := &station{t: t, dir: dir, options: o}
	s.options.Now = func() time.Time { return time.Now().Add(time.Duration(s.skew.Load())) }
	s.options.Log = slog.New(slog.NewTextHandler(&s.logged, nil))
	s.open()
	t.Cleanup(func() {
		if s.stop(); t.Failed() {
			log := s.logged.text.String()
			t.Logf("log of %s:\n%s", s.id().Short(), log[max(len(log)-2000, 0):])
		}
	})
	return s
}

func (s *station) open() {
	s.t.Helper()
	var err error
	s.st, err = store.Open(s.dir)
	check(s.t, err)
	s.Node, err = New(s.st, s.options)
	check(s.t, err)
	s.addr = ""
}

func (s *station) stop() {
	check(s.t, s.Close())
	check(s.t, s.st.Close())
}

// copy stops the station, copies its folder as a backup would, and opens it again.
func (s *station) copy() string {
	s.stop()
	dir := s.t.TempDir()
	check(s.t, os.CopyFS(dir, os.DirFS(s.dir)))
	s.open()
	return dir
}

func (s *station) restore(dir string) {
	s.stop()
	s.dir = dir
	s.open()
}

func (s *station) id() store.StationID { return s.st.Station() }

// address has the station listen, if it does not yet.
func (s *station) address() string {
	s.t.Helper()
	if s.addr == "" {
		addr, err := s.Listen(loopback)
		check(s.t, err)
		s.addr = addr.String()
	}
	return s.addr
}

func (s *station) code(o InviteOptions) string {
	s.t.Helper()
	invitation, err := s.Invite(o)
	check(s.t, err)
	return invitation.Code
}

// recruit makes a station that has joined this one.
func (s *station) recruit(o InviteOptions) *station {
	s.t.Helper()
	joiner := newStation(s.t)
	check(s.t, joiner.Join(s.t.Context(), s.address(), s.code(o)))
	return joiner
}

// behind makes a station that reaches this one only through a cable.
func (s *station) behind() (*station, *cable) {
	s.t.Helper()
	joiner, c := newStation(s.t), newCable(s.t, s.address())
	check(s.t, joiner.Join(s.t.Context(), c.address(), s.code(InviteOptions{})))
	return joiner, c
}

func (s *station) sync(other *station) Result {
	s.t.Helper()
	result, err := s.Sync(s.t.Context(), other.address())
	check(s.t, err)
	return result
}

func scopeOf(record string) store.Subject {
	incident, _, _ := strings.Cut(record, "/")
	return store.NamedSubject(store.Subject{}, incident)
}

// record folds the entries that stand of a record named "incident/record".
func (s *station) record(name string) *store.Document {
	entries, err := s.st.Subject(scopeOf(name), store.NamedSubject(scopeOf(name), name))
	check(s.t, err)
	var standing []*store.Entry
	for _, e := range entries {
		if s.Stands(e) {
			standing = append(standing, e)
		}
	}
	return store.Fold(standing)
}

func (s *station) sign(name string, supersedes []store.EntryID, changes ...store.Change) *store.Entry {
	e, err := s.st.Sign(store.Content{
		Kind: "set", Scope: scopeOf(name), Subject: store.NamedSubject(scopeOf(name), name),
		Person: "A. Chan", Time: s.now(), Changes: changes, Supersedes: supersedes,
	})
	check(s.t, err)
	return e
}

// set saves one field, as a person who has the record open would.
func (s *station) set(name, key, text string) *store.Entry {
	change := store.Change{Key: key, Text: text}
	e := s.sign(name, s.record(name).Replaced([]store.Change{change}), change)
	check(s.t, s.st.Commit(store.Batch{Entries: []*store.Entry{e}}))
	return e
}

// fill saves records of ten short fields, each in one entry.
func (s *station) fill(incident string, count int) {
	entries := make([]*store.Entry, count)
	for i := range entries {
		var changes []store.Change
		for f, key := range strings.Fields("site status caller number place heard message action remarks initials") {
			changes = append(changes, store.Change{Key: key, Text: fmt.Sprintf("value %d", uint32((i*10+f)*40503*40503)%1000003)})
		}
		entries[i] = s.sign(fmt.Sprintf("%s/%d", incident, i), nil, changes...)
	}
	_, err := s.st.Add(entries)
	check(s.t, err)
}

func (s *station) values(name, key string) (texts []string) {
	for _, v := range s.record(name).Current(key) {
		texts = append(texts, v.Text)
	}
	return texts
}

func (s *station) holds(e *store.Entry) bool {
	found, err := s.st.Get(e.ID)
	check(s.t, err)
	return len(found) == 1
}

func (s *station) member(other *station) Member {
	s.t.Helper()
	for _, m := range s.Team() {
		if m.ID == other.id() {
			return m
		}
	}
	s.t.Fatalf("%s does not know %s", s.id().Short(), other.id().Short())
	return Member{}
}

func alike(stations ...*station) bool {
	first, _ := stations[0].st.Digests(store.Range{})
	for _, s := range stations[1:] {
		if digest, _ := s.st.Digests(store.Range{}); digest[0] != first[0] {
			return false
		}
	}
	return true
}

// eventually waits far longer than anything should take: it is no test of speed.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never came about that %s", what)
		}
	}
}

func wantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got the error %v, want one with %q", err, text)
	}
}

func want[T comparable](t testing.TB, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Fatalf("%s: got %+v, want %+v", what, got, wanted)
	}
}
