//go:build linux

// Command bench measures Watchbook beside its alternatives, and prints a Markdown table.
// The two of each pair take turns, so that both meet the same machine.
// Run it from the top of the source tree: docs/performance.md says what each row does.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// bench is one run of the harness.
type bench struct {
	ctx         context.Context
	window, cli string
	// scratch is removed at the end, and cache is kept.
	scratch, cache string
	turns          int
}

type row struct {
	name    string
	measure func(*bench) ([]result, error)
}

var rows = []row{
	{"pdf", (*bench).pdf}, {"fax", (*bench).fax}, {"sync", (*bench).firstSync}, {"save", (*bench).save},
	{"launch", (*bench).launch}, {"idle", (*bench).idle},
	{"open", (*bench).openAtScale}, {"search", (*bench).searchAtScale}, {"change", (*bench).changeAtScale},
}

func main() {
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	cache, _ := os.UserCacheDir() // with none, the flag must name one
	b := &bench{}
	flag.StringVar(&b.window, "watchbook", "", "the `path` of the built window")
	flag.StringVar(&b.cli, "watchbook-cli", "", "the `path` of the built command")
	flag.StringVar(&b.cache, "cache", filepath.Join(cache, "watchbook-bench"), "the `folder` that PouchDB is installed in")
	flag.IntVar(&b.turns, "turns", 7, "how many `times` each program is run")
	list := flag.String("rows", strings.Join(names, ","), "the `rows` to measure")
	flag.Parse()
	chosen := strings.Split(*list, ",")
	if flag.NArg() > 0 || b.turns < 1 || slices.ContainsFunc(chosen, func(name string) bool { return !slices.Contains(names, name) }) {
		flag.Usage()
		os.Exit(2)
	}
	if err := b.run(chosen); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// run fails if a row could not be measured. A missed target is a result, and no failure.
func (b *bench) run(chosen []string) (failed error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	scratch, err := os.MkdirTemp("", "watchbook-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b.ctx, b.scratch = ctx, scratch
	table := []string{hardware(), "", tableHead}
	for _, r := range rows {
		if !slices.Contains(chosen, r.name) || ctx.Err() != nil {
			continue
		}
		fmt.Fprintln(os.Stderr, "Measuring", r.name)
		results, err := r.measure(b)
		if err != nil {
			table = append(table, "| "+r.name+" | | | | | | not measured |")
			failed = errors.Join(failed, fmt.Errorf("%s: %w", r.name, err))
			continue
		}
		for _, result := range results {
			table = append(table, result.String())
		}
	}
	fmt.Println(strings.Join(table, "\n"))
	return errors.Join(failed, ctx.Err())
}

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }
