//go:build linux

package main

import (
	"slices"
	"strings"
	"testing"
)

func TestAMissedTargetIsSaid(t *testing.T) {
	for want, r := range map[string]result{
		"| 25.0 times less | 25 times less | yes |":    {ours: 40, theirs: 1000, target: target{timesLess: 25}},
		"| 24.4 times less | 25 times less | **no** |": {ours: 41, theirs: 1000, target: target{timesLess: 25}},
		"| 2.00 times | 3 times less | **no** |":       {ours: 2, theirs: 1, target: target{timesLess: 3}},
		"| 0.500 times | within 4 times | yes |":       {ours: 1, theirs: 2, target: target{within: 4}},
		"| 4.10 times | within 4 times | **no** |":     {ours: 4.1, theirs: 1, target: target{within: 4}},
		"| 4.10 times |  |  |":                         {ours: 4.1, theirs: 1},
	} {
		if !strings.HasSuffix(r.String(), want) {
			t.Errorf("%s does not end in %s", r, want)
		}
	}
}

func TestTurnsAlternateAndTheFirstIsNotCounted(t *testing.T) {
	times := []float64{900, 900, 3, 30, 1, 10, 8, 80}
	next := func() (c cost, _ error) { c.ms, times = times[0], times[1:]; return c, nil }
	if got, err := inTurns(3, next, next); err != nil || !slices.Equal(got, []cost{{ms: 3}, {ms: 30}}) {
		t.Error(got, err)
	}
}

func TestBothMediansAreReadFromABenchmark(t *testing.T) {
	const out = "cpu: any\nBenchmarkDurableSave/Typed-2 \t 300\t 0.18 fsync-ms\t 2.0 ratio\t 0.36 save-ms\nPASS\n"
	if got, err := readBenchmarks(out, "save-ms", "fsync-ms"); err != nil || !slices.Equal(got, []paired{{"Typed", 0.36, 0.18}}) {
		t.Error(got, err)
	}
	if _, err := readBenchmarks(out, "100k-ms", "10k-ms"); err == nil {
		t.Error("a benchmark without the figures passed")
	}
}
