package app

import (
	"fmt"
	"testing"
	"time"

	"watchbook/forms"
	"watchbook/store"
)

func findMust(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

func TestTheIndexWaitsForADefinitionAndMendsItself(t *testing.T) {
	t.Parallel()
	s, err := Open(t.TempDir(), Options{})
	findMust(t, err)
	defer s.Close()
	hits := func() string {
		found, err := s.Find(t.Context(), Query{Words: "kite"})
		findMust(t, err)
		return fmt.Sprint(len(found.Hits), found.Unreadable)
	}
	first, err := s.OpenIncident(Opening{Procedure: "ics"})
	findMust(t, err)
	late, w := s.begin(), s.begin()
	hash := late.define(&forms.Definition{Form: &forms.Form{ID: "f", Sections: []forms.Section{{Fields: []forms.Field{{ID: "what"}}}}}})
	w.change(sharedID(first.Incident(), "f", "", 1), store.Fold(nil), store.Change{Key: formKey, Text: string(hash)}, store.Change{Key: "what", Text: "kite"})
	findMust(t, w.commit())
	if got := hits(); got != "0 1" {
		t.Errorf("with no definition, hits and unreadable are %s", got)
	}
	findMust(t, late.commit())
	if got := hits(); got != "1 0" {
		t.Errorf("once it has arrived, they are %s", got)
	}
	findMust(t, s.store.SetLocal(findPrefix+"t/kite\x00\x00\x00", []byte{0xFF}))
	if got := hits(); got != "1 0" {
		t.Errorf("with a damaged index, they are %s", got)
	}
}

// findYears has an incident each hour, with one record: the most incidents that so many records can make.
func findYears(b *testing.B, records int) (dir string) {
	dir = b.TempDir()
	s, err := Open(dir, Options{})
	findMust(b, err)
	procedure, err := s.Procedure("bomb-threat")
	findMust(b, err)
	form, err := s.Form("bomb-threat")
	findMust(b, err)
	w := s.begin()
	procedureHash, formHash := string(w.define(procedure)), string(w.define(form))
	for n := range records {
		id, at := IncidentID{store.NamedSubject(teamScope, fmt.Sprint(n))}, time.Date(2010, 1, 1, n, 0, 0, 0, time.UTC)
		w.add(store.Content{Kind: kindChange, Scope: id.scope, Subject: id.scope, Time: at, Changes: []store.Change{
			{Key: procedureKey, Text: procedureHash}, {Key: kindKey, Text: "bomb-threat"}, {Key: titleKey, Text: fmt.Sprint("Threat ", n)}, {Key: closedKey, Text: yesIf(n < records-5)},
		}})
		w.add(store.Content{Kind: kindChange, Scope: id.scope, Subject: sharedID(id, "", "", 1).subject, Time: at, Changes: []store.Change{
			{Key: formKey, Text: formHash}, {Key: "where", Text: []string{"Under a seat", "In the hold"}[n%2]},
			{Key: "message", Text: fmt.Sprintf("There is a bomb on CPA%d at gate %d 飛機上有炸彈", n, n%80)},
		}})
		if n%1000 == 999 {
			_, err := s.store.Add(w.batch.Entries)
			findMust(b, err)
			w = s.begin()
		}
	}
	start := time.Now()
	_, err = s.Find(b.Context(), Query{})
	findMust(b, err)
	b.Logf("indexing %d records took %.1f s", records, time.Since(start).Seconds())
	findMust(b, s.Close())
	return dir
}

func BenchmarkFindInTenTimesTheRecords(b *testing.B) {
	dirs, stations := map[bool]string{false: findYears(b, 10_000), true: findYears(b, 100_000)}, map[bool]*Station{}
	// As a command does it: nothing of the index is in memory.
	b.Run("OpenAndFind", func(b *testing.B) {
		keepingPair(b, "100k", "10k", func(large bool) time.Duration {
			start := time.Now()
			s, err := Open(dirs[large], Options{})
			findMust(b, err)
			defer s.Close()
			_, err = s.Find(b.Context(), Query{Words: "bomb"})
			findMust(b, err)
			return time.Since(start)
		})
	})
	for large, dir := range dirs {
		s, err := Open(dir, Options{})
		findMust(b, err)
		defer s.Close()
		stations[large] = s
	}
	for _, c := range []struct {
		name string
		q    Query
		hits int
	}{
		{"Rare", Query{Words: "CPA4321"}, 1}, {"Common", Query{Words: "bomb"}, 50}, {"CommonAndRare", Query{Words: "there bomb 4321"}, 1},
		{"Chinese", Query{Words: "有炸彈"}, 50}, {"Day", Query{From: "2010-06-01", To: "2010-06-01"}, 24}, {"Open", Query{Procedure: "bomb-threat", State: "open"}, 5},
		{"Absent", Query{Words: "zebra"}, 0}, {"NeverTogether", Query{Words: "seat hold"}, 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			keepingPair(b, "100k", "10k", func(large bool) time.Duration {
				start := time.Now()
				if found, err := stations[large].Find(b.Context(), c.q); err != nil || len(found.Hits) != c.hits {
					b.Fatal(len(found.Hits), err)
				}
				return time.Since(start)
			})
		})
	}
}
