package app

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"watchbook/forms"
	"watchbook/store"
)

func keepingCheck(b *testing.B, err error) {
	if err != nil {
		b.Helper()
		b.Fatal(err)
	}
}

// keepingPair takes turns at two kinds of work, so that both meet the same machine, and reports their medians.
func keepingPair(b *testing.B, ours, beside string, work func(ours bool) time.Duration) {
	var took [2][]time.Duration
	for b.Loop() {
		took[0], took[1] = append(took[0], work(true)), append(took[1], work(false))
	}
	median := func(times []time.Duration) float64 { slices.Sort(times); return times[len(times)/2].Seconds() * 1000 }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(took[0]), ours+"-ms")
	b.ReportMetric(median(took[1]), beside+"-ms")
	b.ReportMetric(median(took[0])/median(took[1]), "ratio")
}

func keepingTimed(b *testing.B, work func() error) time.Duration {
	start := time.Now()
	keepingCheck(b, work())
	return time.Since(start)
}

func BenchmarkDurableSave(b *testing.B) {
	s, err := Open(b.TempDir(), Options{})
	keepingCheck(b, err)
	defer s.Close()
	bare, err := os.Create(filepath.Join(b.TempDir(), "bare"))
	keepingCheck(b, err)
	defer bare.Close()
	var r *Record
	for _, c := range []struct {
		name string
		save func(text string) error
	}{
		{"Typed", func(text string) error { s.Type(r, "where", text); return s.Flush() }},
		{"Set", func(text string) error {
			return s.Set(r.ID, func(inputs *forms.Inputs) error { return inputs.Assign("where", text) })
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			n := 0
			keepingPair(b, "save", "fsync", func(ours bool) time.Duration {
				if !ours {
					return keepingTimed(b, func() error {
						_, err := bare.Write(make([]byte, 256))
						keepingCheck(b, err)
						return bare.Sync()
					})
				}
				// A report has some tens of answers.
				if n++; n%30 == 1 {
					id, err := s.OpenIncident(Opening{Procedure: "bomb-threat", WithForm: true})
					keepingCheck(b, err)
					r, err = s.Record(id)
					keepingCheck(b, err)
				}
				return keepingTimed(b, func() error { return c.save(fmt.Sprint("gate ", n)) })
			})
		})
	}
}

// keepingYears is a folder of records with ten answers, ten to an incident. All but five incidents are closed.
func keepingYears(b *testing.B, records int) (dir string, incidents []IncidentID) {
	dir = b.TempDir()
	s, err := Open(dir, Options{})
	keepingCheck(b, err)
	procedure, err := s.Procedure("bomb-threat")
	keepingCheck(b, err)
	form, err := s.Form("bomb-threat")
	keepingCheck(b, err)
	w := s.begin()
	procedureHash, formHash := string(w.define(procedure)), string(w.define(form))
	for n := range records / 10 {
		id := IncidentID{store.NamedSubject(teamScope, fmt.Sprint(n))}
		incidents = append(incidents, id)
		w.change(id.sheet(), store.Fold(nil), store.Change{Key: procedureKey, Text: procedureHash}, store.Change{Key: kindKey, Text: "bomb-threat"},
			store.Change{Key: titleKey, Text: fmt.Sprint("Threat ", n)}, store.Change{Key: closedKey, Text: yesIf(n >= 5)})
		for i := range 10 {
			changes := []store.Change{{Key: formKey, Text: formHash}}
			for _, key := range []string{"message", "where", "when", "looks_like", "why", "who", "kind", "trigger", "placed_by", "received_by"} {
				changes = append(changes, store.Change{Key: key, Text: fmt.Sprint(key, " ", n, i)})
			}
			w.change(sharedID(id, "bomb-threat", "", i), store.Fold(nil), changes...)
		}
		if n%100 == 99 {
			_, err := s.store.Add(w.batch.Entries)
			keepingCheck(b, err)
			w = s.begin()
		}
	}
	// The first runs after so much has come at once build the index and check the new tables.
	for range 2 {
		_, err = s.Overview()
		keepingCheck(b, err)
		keepingCheck(b, s.Close())
		s, err = Open(dir, Options{})
		keepingCheck(b, err)
	}
	keepingCheck(b, s.Close())
	return dir, incidents
}

func BenchmarkTenTimesTheRecords(b *testing.B) {
	dirs, incidents := map[bool]string{}, map[bool][]IncidentID{}
	dirs[false], incidents[false] = keepingYears(b, 10_000)
	dirs[true], incidents[true] = keepingYears(b, 100_000)
	b.Run("Open", func(b *testing.B) {
		keepingPair(b, "100k", "10k", func(large bool) time.Duration {
			var s *Station
			defer func() { keepingCheck(b, s.Close()) }()
			return keepingTimed(b, func() (err error) {
				if s, err = Open(dirs[large], Options{}); err == nil {
					_, err = s.Overview()
				}
				return err
			})
		})
	})
	b.Run("Incident", func(b *testing.B) {
		stations, n := map[bool]*Station{}, 0
		for large, dir := range dirs {
			s, err := Open(dir, Options{})
			keepingCheck(b, err)
			defer s.Close()
			stations[large] = s
		}
		keepingPair(b, "100k", "10k", func(large bool) time.Duration {
			n += 7
			return keepingTimed(b, func() error {
				_, err := stations[large].Incident(incidents[large][n%len(incidents[large])])
				return err
			})
		})
	})
}
