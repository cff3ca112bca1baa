//go:build linux

package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

const tableHead = "| Work | Watchbook | Beside | Its figure | Ratio | Target | Holds |\n|---|---|---|---|---|---|---|"

// result is one line of the table. Less is better in each unit.
type result struct {
	work, beside, unit string
	ours, theirs       float64
	target             target
}

// target bounds our figure by theirs. The zero value is none.
type target struct{ timesLess, within float64 }

func (r result) String() string {
	ratio, goal, holds := figure(r.ours/r.theirs)+" times", "", true
	switch {
	case r.target.within > 0:
		goal, holds = fmt.Sprintf("within %g times", r.target.within), r.ours <= r.theirs*r.target.within
	case r.target.timesLess > 0:
		goal, holds = fmt.Sprintf("%g times less", r.target.timesLess), r.ours*r.target.timesLess <= r.theirs
	}
	if r.target.within == 0 && r.ours < r.theirs {
		ratio = figure(r.theirs/r.ours) + " times less"
	}
	verdict := map[bool]string{true: "yes", false: "**no**"}[holds]
	if goal == "" {
		verdict = ""
	}
	return fmt.Sprintf("| %s | %s %s | %s | %s %s | %s | %s | %s |", r.work, figure(r.ours), r.unit, r.beside, figure(r.theirs), r.unit, ratio, goal, verdict)
}

// figure keeps three digits, or all those before the point.
func figure(n float64) string {
	if n <= 0 {
		return "0"
	}
	return strconv.FormatFloat(n, 'f', min(3, max(0, 2-int(math.Floor(math.Log10(n))))), 64)
}

func hardware() string {
	memory, _ := strconv.ParseFloat(systemValue("/proc/meminfo", "MemTotal"), 64)
	load, _ := os.ReadFile("/proc/loadavg")
	busy, _, _ := strings.Cut(string(load), " ")
	return fmt.Sprintf("%s, %d cores, %.0f GiB, %s/%s, %s. Load at the start: %s.",
		systemValue("/proc/cpuinfo", "model name"), runtime.NumCPU(), memory/(1<<20), runtime.GOOS, runtime.GOARCH, runtime.Version(), busy)
}

// systemValue reads a "name: value" line of one of the kernel's files, without its unit.
func systemValue(file, name string) string {
	text, _ := os.ReadFile(file)
	if found := regexp.MustCompile(`(?m)^` + name + `\s*:\s*(.*?)( kB)?$`).FindSubmatch(text); found != nil {
		return string(found[1])
	}
	return "unknown " + name
}
