package page

import (
	"io"
	"testing"
)

func BenchmarkBombThreat(b *testing.B) {
	s := bombThreat(b)
	pages := s.record(issued(), A4)
	for _, step := range []struct {
		name string
		run  func() error
	}{
		{"layout", func() error { _, err := Record(s.form, s.answers, issued(), A4); return err }},
		{"pdf", func() error { return pages.WritePDF(io.Discard) }},
		{"tiff", func() error { return pages.WriteTIFF(io.Discard, Fine) }},
		{"preview", func() error { pages.Preview(0); return nil }},
	} {
		b.Run(step.name, func(b *testing.B) {
			for b.Loop() {
				if err := step.run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
