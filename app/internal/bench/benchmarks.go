//go:build linux

package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// paired is one line from a benchmark of package app. Those take turns by themselves, and report both medians.
type paired struct {
	name         string
	ours, theirs float64
}

func (b *bench) benchmark(name, ours, theirs string, times int) ([]paired, error) {
	out, err := b.output("go", "test", "-run", "^$", "-bench", "^Benchmark"+name+"$", "-benchtime", fmt.Sprint(times, "x"), "-timeout", "30m", "watchbook/app")
	if err != nil {
		return nil, err
	}
	return readBenchmarks(out, ours, theirs)
}

var benchmarkName = regexp.MustCompile(`^Benchmark\w+/(\w+)`)

func readBenchmarks(out, ours, theirs string) (lines []paired, err error) {
	for line := range strings.Lines(out) {
		name, fields, metrics := benchmarkName.FindStringSubmatch(line), strings.Fields(line), map[string]float64{}
		for i := 1; i < len(fields); i++ {
			metrics[fields[i]], _ = strconv.ParseFloat(fields[i-1], 64)
		}
		if name != nil && metrics[ours] > 0 && metrics[theirs] > 0 {
			lines = append(lines, paired{name[1], metrics[ours], metrics[theirs]})
		}
	}
	if lines == nil {
		return nil, fmt.Errorf("no benchmark reported %s and %s:\n%s", ours, theirs, out)
	}
	return lines, nil
}

func (b *bench) save() (results []result, err error) {
	lines, err := b.benchmark("DurableSave", "save-ms", "fsync-ms", 300*b.turns)
	for _, line := range lines {
		results = append(results, result{"One durable save: " + line.name, "A bare write and fsync", "ms", line.ours, line.theirs, target{within: 4}})
	}
	return results, err
}

func atScale(work string, large, usual float64) result {
	return result{work + ", with 100,000 records", "With 10,000", "ms", large, usual, target{within: 1.5}}
}

func (b *bench) scaled(work, name string) (results []result, err error) {
	lines, err := b.benchmark(name, "100k-ms", "10k-ms", 10*b.turns)
	for _, line := range lines {
		results = append(results, atScale(work+": "+line.name, line.ours, line.theirs))
	}
	return results, err
}

func (b *bench) openAtScale() ([]result, error) { return b.scaled("Opening", "TenTimesTheRecords") }

func (b *bench) searchAtScale() ([]result, error) {
	return b.scaled("Searching", "FindInTenTimesTheRecords")
}
