package sync

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"watchbook/store"
)

// world is a team that is put through a random history. Stations meet only in
// the steps, so between them every station is cut off from every other.
type world struct {
	t        *testing.T
	random   *rand.Rand
	nats     BackboneOptions
	stations []*station
	backups  map[*station]string
	bundles  [][]byte
	saved    []savedValue
}

type savedValue struct{ record, key, text string }

// WATCHBOOK_SEEDS sets how many histories are tried.
func TestEveryHistoryConvergesAndKeepsEveryValue(t *testing.T) {
	t.Parallel()
	seeds, _ := strconv.Atoi(os.Getenv("WATCHBOOK_SEEDS"))
	nats := BackboneOptions{URL: startNATS(t, &server.Options{}).ClientURL()}
	for seed := range cmp.Or(seeds, 3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			w := &world{t: t, random: rand.New(rand.NewPCG(uint64(seed), 1)), nats: nats, backups: map[*station]string{}}
			w.found(2 + seed*5%6) // with the copy, 3 to 8 stations
			steps := slices.Concat(
				slices.Repeat([]func(a, b *station){w.edit}, 16),
				slices.Repeat([]func(a, b *station){w.meet, w.meetBriefly, w.writeBundle, w.readBundle, w.readBundle}, 3),
				slices.Repeat([]func(a, b *station){w.link, w.shareBackbone, w.restore}, 2),
				[]func(a, b *station){w.backUp, w.copyFolder},
			)
			w.random.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
			for _, step := range steps {
				order := w.random.Perm(len(w.stations))
				step(w.stations[order[0]], w.stations[order[1]])
			}
			w.heal()
			w.audit()
		})
	}
}

func (w *world) found(size int) {
	for range size {
		s := newStation(w.t)
		s.skew.Store(w.random.Int64N(int64(800*24*time.Hour)) - int64(400*24*time.Hour))
		w.edit(s, nil)
		if len(w.stations) > 0 {
			inviter := w.stations[w.random.IntN(len(w.stations))]
			check(w.t, s.Join(w.t.Context(), inviter.address(), inviter.code(administrator)))
		}
		w.stations = append(w.stations, s)
		w.backUp(s, nil)
	}
}

// edit is mostly a few changes, and now and then a great many.
func (w *world) edit(s, _ *station) {
	for range 1 << w.random.IntN(1+w.random.IntN(7)) {
		v := savedValue{fmt.Sprintf("i%d/r%d", w.random.IntN(3), w.random.IntN(3)), fmt.Sprint("k", w.random.IntN(3)), fmt.Sprint("v", len(w.saved))}
		s.set(v.record, v.key, v.text)
		w.saved = append(w.saved, v)
	}
}

// forget keeps a station from dialling a port that some other test may since have taken.
func (w *world) forget(s *station) {
	for _, a := range s.Addresses() {
		check(w.t, s.RemoveAddress(a.Address))
	}
}

func (w *world) meet(a, b *station) {
	want(w.t, "refused", a.sync(b).Refused, 0)
	want(w.t, "alike after one exchange", alike(a, b), true)
}

func (w *world) meetBriefly(a, b *station) {
	line := newCable(w.t, b.address())
	line.cutAfter(3500 + w.random.Int64N(6000))
	if _, err := a.Sync(w.t.Context(), line.address()); err != nil {
		wantError(w.t, err, "was lost")
	}
	b.restore(b.dir) // its end of the link must not run on into the next step
}

func (w *world) link(a, b *station) {
	w.forget(a)
	check(w.t, a.AddAddress(b.address()))
	a.Start()
	w.editTogether(a, b)
}

func (w *world) shareBackbone(a, b *station) {
	if !a.Status().Paired || !b.Status().Paired {
		w.meet(a, b) // the founder has been restored to before it had a team
	}
	check(w.t, errors.Join(a.UseBackbone(w.nats), b.UseBackbone(w.nats)))
	w.editTogether(a, b)
}

func (w *world) editTogether(a, b *station) {
	w.edit(a, nil)
	w.edit(b, nil)
	eventually(w.t, "the two agree", func() bool { return alike(a, b) })
	if a.id() != b.id() { // a copy of the same data folder is not another station, and confirms nothing
		eventually(w.t, "nothing waits", func() bool { return a.Status().Waiting+b.Status().Waiting == 0 })
	}
	a.restore(a.dir)
	b.restore(b.dir)
}

func (w *world) writeBundle(a, b *station) {
	var o BundleOptions
	if w.random.IntN(2) == 0 && a.ledger.Roster().Knows(b.id()) {
		o.For = b.id()
	}
	file := a.bundle(o)
	w.bundles = append(w.bundles, file, file[:w.random.IntN(len(file))])
}

// readBundle takes any bundle so far, however old, cut short or often read.
func (w *world) readBundle(s, _ *station) {
	if len(w.bundles) > 0 {
		report, _ := s.ReadBundle(w.t.Context(), bytes.NewReader(w.bundles[w.random.IntN(len(w.bundles))]))
		want(w.t, "refused", report.Refused, 0)
	}
}

func (w *world) backUp(s, _ *station) { w.backups[s] = s.copy() }

// restore loses a disk. Its work has reached one other station, or no sync could bring it back.
func (w *world) restore(s, other *station) {
	w.meet(s, other)
	s.restore(w.backups[s])
	w.backUp(s, nil)
}

func (w *world) copyFolder(s, _ *station) {
	twin := openStation(w.t, s.copy(), Options{})
	w.stations = append(w.stations, twin)
	w.backUp(twin, nil)
	w.edit(s, nil)
	w.edit(twin, nil)
}

// heal passes along a line of the stations and back.
func (w *world) heal() {
	for range 2 {
		for i := range len(w.stations) - 1 {
			w.meet(w.stations[i], w.stations[i+1])
		}
		slices.Reverse(w.stations)
	}
}

func (w *world) audit() {
	want(w.t, "all alike", alike(w.stations...), true)
	for _, s := range w.stations {
		faults, err := s.st.Verify(func(*store.Entry) {})
		check(w.t, err)
		want(w.t, "faults", fmt.Sprint(faults), "[]")
		want(w.t, "team", len(s.Team()), len(w.stations)-1)
		records := map[string]*store.Document{}
		for _, v := range w.saved {
			if records[v.record] == nil {
				records[v.record] = s.record(v.record)
				want(w.t, "current values", fmt.Sprint(s.values(v.record, v.key)), fmt.Sprint(w.stations[0].values(v.record, v.key)))
			}
			if !slices.ContainsFunc(records[v.record].History(v.key), func(kept store.Value) bool { return kept.Text == v.text }) {
				w.t.Fatalf("%s has lost %+v", s.id().Short(), v)
			}
		}
	}
}
