package postings

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"watchbook/store"
)

func must(t *testing.T, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// The documents span several blocks, come in no order of time, and are put again with terms taken away.
func TestTheIndexAgreesWithReadingEveryDocument(t *testing.T) {
	s, err := store.Open(t.TempDir())
	must(t, err)
	defer s.Close()
	x, err := Open(s, "x/")
	must(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	vocabulary := map[string]int{"all": 1, "half": 2, "halfway": 30, "some": 16, "rare": 3000}
	names := slices.Sorted(maps.Keys(vocabulary))
	times, terms := map[store.Subject]int64{}, map[store.Subject]map[string]bool{}
	for range 8 * blockSize {
		id, put := store.NamedSubject(store.Subject{}, fmt.Sprint(random.IntN(5*blockSize))), map[string]bool{}
		for _, term := range names {
			put[term] = random.IntN(vocabulary[term]) == 0
		}
		times[id], terms[id] = 1+random.Int64N(5000), put
		if must(t, x.Put(id, time.Unix(times[id], 0), put)); x.Full() {
			must(t, x.Commit(nil))
		}
	}
	must(t, x.Commit(nil))
	x, err = Open(s, "x/")
	must(t, err)
	for range 30 {
		set, from := x.All(), 1+random.Int64N(3000)
		want := slices.DeleteFunc(slices.Collect(maps.Keys(times)), func(id store.Subject) bool { return times[id] < from || times[id] >= from+2000 })
		for range random.IntN(4) {
			term, start := names[random.IntN(len(names))], random.IntN(2) == 0
			must(t, set.Having(term, start))
			want = slices.DeleteFunc(want, func(id store.Subject) bool {
				return !slices.ContainsFunc(names, func(n string) bool { return terms[id][n] && (n == term || start && strings.HasPrefix(n, term)) })
			})
		}
		slices.SortFunc(want, func(a, b store.Subject) int {
			return cmp.Or(cmp.Compare(times[b], times[a]), slices.Compare(a[:], b[:]))
		})
		var got []store.Subject
		for id, err := range set.Newest(time.Unix(from, 0), time.Unix(from+2000, 0)) {
			must(t, err)
			got = append(got, id)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %d documents, want %d, or they are in another order", len(got), len(want))
		}
	}
	must(t, Clear(s, "x/"))
	if left, err := s.Locals("x/"); err != nil || len(left) > 0 {
		t.Errorf("%d keys are left: %v", len(left), err)
	}
}
