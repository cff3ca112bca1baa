package app

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/scan"
)

// A growth prepares work of a size, and returns the part to measure.
type growth func(b *testing.B, size int) (work func() error)

func growthStation(b *testing.B) *Station {
	s := fuzzMust(Open(b.TempDir(), Options{}))
	b.Cleanup(func() { s.Close() })
	return s
}

func growthText(format string, count int) string {
	var text strings.Builder
	for n := range count {
		fmt.Fprintf(&text, format, n)
	}
	return text.String()
}

func growthRows(rows int) string {
	return `{"activities": [` + growthText(`{"time": "2026-03-14 14:21", "activity": "Rang site %d, and was told that all is well"},`, rows) + `{}]}`
}

func growthRender(form string, values func(size int) string) growth {
	return func(_ *testing.B, size int) func() error {
		file := values(size)
		return func() error {
			pages, _, err := fuzzMust(BuiltIn()).Render(form, strings.NewReader(file), time.Now(), page.A4)
			if err != nil {
				return err
			}
			if err := pages.WritePDF(io.Discard); err != nil {
				return err
			}
			return pages.WriteTIFF(io.Discard, page.Fine)
		}
	}
}

func growthSave(b *testing.B, rows int) func() error {
	s, file := growthStation(b), growthRows(rows)
	return func() error {
		id := fuzzMust(s.NewRecord(fuzzMust(s.OpenIncident(Opening{Procedure: "ics"})).Incident(), "ics-214"))
		if err := s.Set(id, func(in *forms.Inputs) error { return in.ReadJSON(strings.NewReader(file)) }); err != nil {
			return err
		}
		_, err := s.Issue(id, "Duty supervisor", true)
		return err
	}
}

func growthContacts(b *testing.B, rows int) func() error {
	s, file := growthStation(b), "Post,Name,Phone\n"+growthText("Post %d,Duty officer,555-0100\n", rows)
	return func() error { _, err := s.PlanContacts(strings.NewReader(file), ""); return err }
}

func growthPack(_ *testing.B, fields int) func() error {
	files := forms.PackFiles{
		"pack.yaml":    "format: 1\nid: p\ntitle: P\n",
		"forms/f.yaml": "id: f\ntitle: F\ncode: F\nsections:\n- fields:\n" + growthText("  - {id: f%d, label: A question}\n", fields),
	}
	return func() error { _, err := files.Load(); return err }
}

func growthScan(b *testing.B, count int) func() error {
	sheet := fuzzMust(page.DataSheet([]byte(growthText("%d", 1000)), page.Heading{}, page.A4))
	var file bytes.Buffer
	if err := page.Join(slices.Repeat([]*page.Pages{sheet}, count)...).WriteTIFF(&file, page.Fine); err != nil {
		b.Fatal(err)
	}
	return func() error { _, err := scan.Read(bytes.NewReader(file.Bytes())); return err }
}

// growthJournal writes a file of a journal and reads it back, which checks every entry.
func growthJournal(carry func(*Station, *bytes.Buffer) error) growth {
	return func(b *testing.B, records int) func() error {
		dir, _ := keepingYears(b, records)
		s := fuzzMust(Open(dir, Options{}))
		b.Cleanup(func() { s.Close() })
		address := fuzzMust(s.Serve("127.0.0.1:0"))
		if err := growthStation(b).Join(b.Context(), address.String(), fuzzMust(s.Invite(false)).Code); err != nil {
			b.Fatal(err)
		}
		return func() error { return carry(s, &bytes.Buffer{}) }
	}
}

// BenchmarkGrowth takes turns at a usual size and at ten times that, and reports the time and the bytes allocated.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		name  string
		usual int
		growth
	}{
		{"PrintWords", 2000, growthRender("bomb-threat", func(words int) string { return `{"message": "` + growthText("word%d ", words) + `"}` })},
		{"PrintRows", 200, growthRender("ics-214", growthRows)}, {"SaveRows", 200, growthSave},
		{"Contacts", 200, growthContacts}, {"PackFields", 100, growthPack}, {"ScanPages", 2, growthScan},
		{"BundleRecords", 1000, growthJournal(func(s *Station, file *bytes.Buffer) error {
			fuzzMust(s.WriteBundle(b.Context(), file, StationID{}))
			_, err := s.ReadBundle(b.Context(), file)
			return err
		})},
		{"BackupRecords", 1000, growthJournal(func(s *Station, file *bytes.Buffer) error {
			fuzzMust(s.Backup(file, "heron anvil quiet ferry"))
			_, err := s.Restore(file, "heron anvil quiet ferry")
			return err
		})},
	} {
		b.Run(c.name, func(b *testing.B) {
			work, allocated := map[bool]func() error{false: c.growth(b, c.usual), true: c.growth(b, 10*c.usual)}, map[bool]uint64{}
			keepingPair(b, "tenfold", "usual", func(large bool) time.Duration {
				var before, after runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&before)
				took := keepingTimed(b, work[large])
				runtime.ReadMemStats(&after)
				allocated[large] = after.TotalAlloc - before.TotalAlloc
				return took
			})
			b.ReportMetric(float64(allocated[true])/float64(allocated[false]), "memory-ratio")
		})
	}
}
