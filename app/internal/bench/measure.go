//go:build linux

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// cost is what one run took: its time, and its memory or its traffic.
type cost struct{ ms, size float64 }

func since(start time.Time) float64 { return time.Since(start).Seconds() * 1000 }

// inTurns gives the medians of each kind of work, after one turn that warms the caches.
func inTurns(turns int, works ...func() (cost, error)) ([]cost, error) {
	times, sizes := make([][]float64, len(works)), make([][]float64, len(works))
	for range 1 + turns {
		for i, work := range works {
			c, err := work()
			if err != nil {
				return nil, err
			}
			times[i], sizes[i] = append(times[i], c.ms), append(sizes[i], c.size)
		}
	}
	medians := make([]cost, len(works))
	for i := range medians {
		medians[i] = cost{median(times[i][1:]), median(sizes[i][1:])}
	}
	return medians, nil
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}

func (b *bench) command(program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(b.ctx, program, args...)
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 10 * time.Second
	if program == "" {
		command.Err = errors.New("name the built programs with -watchbook and -watchbook-cli")
	}
	return command
}

// output runs a program to its end.
func (b *bench) output(program string, args ...string) (string, error) {
	var said bytes.Buffer
	command := b.command(program, args...)
	command.Stderr = &said
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", command, err, out, &said)
	}
	return strings.TrimSpace(string(out)), nil
}

// writing times a whole process that must write a file, with the MiB of its largest process.
// GNU time starts it, since a child of this program would count this program's memory as its own.
func (b *bench) writing(file, program string, args ...string) func() (cost, error) {
	return func() (c cost, err error) {
		if err := errors.Join(b.command(program).Err, os.RemoveAll(file)); err != nil {
			return c, err
		}
		start := time.Now()
		if _, err := b.output("time", append([]string{"-f", "%M", "-o", b.path("peak"), program}, args...)...); err != nil {
			return c, err
		}
		c.ms = since(start)
		if written, err := os.Stat(file); err != nil || written.Size() == 0 {
			return c, fmt.Errorf("%s wrote nothing", program)
		}
		peak, err := os.ReadFile(b.path("peak"))
		if err == nil {
			c.size, err = strconv.ParseFloat(strings.TrimSpace(string(peak)), 64)
		}
		return cost{c.ms, c.size / 1024}, err
	}
}

func halt(command *exec.Cmd) {
	defer time.AfterFunc(command.WaitDelay, func() { _ = command.Process.Kill() }).Stop()
	_ = command.Cancel() // it may have ended by itself
	_ = command.Wait()
}

// server starts a program, and waits for it to say where it is: the first group of a pattern.
func (b *bench) server(pattern, program string, args ...string) (where string, stop func(), err error) {
	command := b.command(program, args...)
	out, err := command.StdoutPipe()
	if command.Stderr = command.Stdout; err == nil {
		err = command.Start()
	}
	if err != nil {
		return "", nil, err
	}
	defer time.AfterFunc(2*time.Minute, func() { _ = command.Cancel() }).Stop()
	var said bytes.Buffer
	announcement := regexp.MustCompile(pattern)
	for lines := bufio.NewScanner(io.TeeReader(out, &said)); lines.Scan(); {
		if found := announcement.FindStringSubmatch(lines.Text()); found != nil {
			go io.Copy(io.Discard, out) //nolint:errcheck // only keeps the pipe from filling
			return found[1], func() { halt(command) }, nil
		}
	}
	halt(command)
	return "", nil, fmt.Errorf("%s did not start:\n%s", command, &said)
}
