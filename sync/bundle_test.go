package sync

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"testing"

	"watchbook/store"
)

func (s *station) bundle(o BundleOptions) []byte {
	s.t.Helper()
	var file bytes.Buffer
	_, err := s.WriteBundle(s.t.Context(), &file, o)
	check(s.t, err)
	return file.Bytes()
}

func (s *station) read(file []byte) BundleReport {
	s.t.Helper()
	report, err := s.ReadBundle(s.t.Context(), bytes.NewReader(file))
	check(s.t, err)
	want(s.t, "entries refused from a bundle", report.Refused, 0)
	return report
}

func TestBundlesCanBeReadTwiceAndOutOfOrder(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	a.set("fire/1", "place", "Apron")
	first := a.bundle(BundleOptions{For: b.id()})
	a.set("fire/1", "place", "Gate")
	second := a.bundle(BundleOptions{For: b.id()})

	report := b.read(second)
	want(t, "writer", report.Writer, a.id())
	want(t, "received", report.Received, 2)
	want(t, "the older one", b.read(first).Received, 0)
	want(t, "again", b.read(second).Received, 0)
	want(t, "alike", alike(a, b), true)
	want(t, "what the writer lacks", b.member(a).Lacks, 0)
}

func TestABundleInReturnConfirmsAndShrinksTheNext(t *testing.T) {
	a := newStation(t)
	b := a.recruit(InviteOptions{})
	backup := b.copy()
	a.fill("fire", 100)
	there := a.bundle(BundleOptions{For: b.id()})
	want(t, "waiting once only written", a.Status().Waiting, 100)
	b.read(there)
	b.fill("flood", 100)
	late := a.set("fire/1", "place", "Apron")
	a.read(b.bundle(BundleOptions{For: a.id()}))
	want(t, "waiting", a.Status().Waiting, 1)
	want(t, "shared", a.Shared(late), false)
	want(t, "lacks", a.member(b).Lacks, 1)
	count, err := a.WriteBundle(t.Context(), new(bytes.Buffer), BundleOptions{For: b.id()})
	check(t, err)
	want(t, "entries, with the one admission", count, 2)

	b.restore(backup)
	a.read(b.bundle(BundleOptions{}))
	want(t, "what a restored station gets back", b.read(a.bundle(BundleOptions{For: b.id()})).Received, 201)
}

func TestABundleIsForTheTeamAlone(t *testing.T) {
	a, stranger := newStation(t), newStation(t)
	b := a.recruit(InviteOptions{})
	newcomer := a.recruit(InviteOptions{})
	newcomer.set("fire/1", "place", "Apron")
	file := newcomer.bundle(BundleOptions{})
	_, err := stranger.ReadBundle(t.Context(), bytes.NewReader(file))
	wantError(t, err, "not written for this station")
	want(t, "in the clear", bytes.Contains(file, []byte("Apron")), false)
	b.read(file) // it has never heard of the writer
	want(t, "value", b.record("fire/1").Text("place"), "Apron")

	_, err = b.ReadBundle(t.Context(), bytes.NewReader(bytes.Replace(file, []byte("bundle 1"), []byte("bundle 2"), 1)))
	want(t, "a newer bundle", errors.Is(err, store.ErrNewerFormat), true)
	for _, other := range []string{"", "%PDF-1.4\n", string(make([]byte, 9000))} {
		_, err = b.ReadBundle(t.Context(), bytes.NewReader([]byte(other)))
		wantError(t, err, "not a Watchbook bundle")
	}
}

func TestADamagedBundleGivesItsGoodPartAndNamesTheRest(t *testing.T) {
	a := openStation(t, t.TempDir(), Options{Urgent: func(scope store.Subject) bool { return scope == scopeOf("open") }})
	b, c := a.recruit(InviteOptions{}), a.recruit(InviteOptions{})
	a.fill("closed", 1200)
	a.fill("open", 20)
	file := a.bundle(BundleOptions{})
	flipped := slices.Clone(file)
	flipped[len(file)*2/3] ^= 1
	for s, damaged := range map[*station][]byte{b: file[:len(file)*2/3], c: flipped} {
		report, err := s.ReadBundle(t.Context(), bytes.NewReader(damaged))
		want(t, "damage is reported", errors.Is(err, ErrDamagedBundle), true)
		lacking := int(a.st.Last() - s.st.Last())
		if report.Received < 20 || !slices.Equal(report.Missing, []Loss{{scopeOf("closed"), lacking}}) {
			t.Fatalf("lacking %d, and the report is %+v", lacking, report)
		}
		want(t, "the rest", s.read(file).Received, lacking)
	}
	_, err := b.ReadBundle(t.Context(), bytes.NewReader(file[:1000]))
	wantError(t, err, "nothing could be taken")

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = b.ReadBundle(stopped, bytes.NewReader(file))
	want(t, "stopping is no damage", errors.Is(err, context.Canceled), true)
}
