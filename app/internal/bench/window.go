//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

const (
	// settling is how long a screen must stand still to count as the finished one.
	settling = 3 * time.Second
	// lingering lets the work that follows the first frame count in the memory.
	lingering = 2 * time.Second
	idling    = time.Minute
)

// await polls, since nothing tells an onlooker that a frame has been drawn.
func (b *bench) await(what string, every time.Duration, done func() bool) error {
	for giveUp := time.Now().Add(time.Minute); !done(); time.Sleep(every) {
		if b.ctx.Err() != nil || time.Now().After(giveUp) {
			return errors.Join(b.ctx.Err(), fmt.Errorf("gave up waiting for %s", what))
		}
	}
	return nil
}

func (b *bench) rest(d time.Duration) {
	select {
	case <-b.ctx.Done():
	case <-time.After(d):
	}
}

// show starts a window on an empty screen, away from the user's own preferences.
func (b *bench) show(on *screen, program []string) (*exec.Cmd, time.Time, error) {
	if err := b.await("an empty screen", 20*time.Millisecond, func() bool { return on.likeness() == nil }); err != nil {
		return nil, time.Time{}, err
	}
	command := b.command(program[0], program[1:]...)
	command.Env = append(os.Environ(), "DISPLAY="+on.display, "HOME="+b.path("home"), "LC_ALL=en_US.UTF-8",
		"XDG_CONFIG_HOME="+b.path("config"), "XDG_CACHE_HOME="+b.path("cache"), "DBUS_SESSION_BUS_ADDRESS=disabled:")
	command.Stderr = os.Stderr
	start := time.Now()
	return command, start, command.Start()
}

func (b *bench) settled(on *screen) (frame likeness, err error) {
	err = b.await("the window to stand still", settling, func() bool {
		still := on.shows(frame)
		frame = on.likeness()
		return still
	})
	return frame, err
}

// launching learns in its first run what the finished screen looks like, and times the others to the first frame like it.
func (b *bench) launching(on *screen, program ...string) func() (cost, error) {
	var finished likeness
	return func() (c cost, err error) {
		command, start, err := b.show(on, program)
		if err != nil {
			return c, err
		}
		defer halt(command)
		if finished == nil {
			finished, err = b.settled(on)
			return c, err
		}
		if err := b.await("the first full frame of "+program[0], 4*time.Millisecond, func() bool { return on.shows(finished) }); err != nil {
			return c, err
		}
		c.ms = since(start)
		b.rest(lingering)
		peak, err := strconv.ParseFloat(systemValue(fmt.Sprintf("/proc/%d/status", command.Process.Pid), "VmHWM"), 64)
		return cost{c.ms, peak / 1024}, err
	}
}

// windows gives the command lines of the window, on 10,000 records, and of a bare one.
func (b *bench) windows() (ours, bare []string, err error) {
	dir, err := b.folder(usualRecords)
	if err != nil {
		return nil, nil, err
	}
	_, err = b.output("go", "build", "-o", b.path("bare"), "watchbook/app/ui/internal/bare")
	return []string{b.window, "--data", dir, "--listen", "127.0.0.1:0"}, []string{b.path("bare")}, err
}

// besideBare measures both windows in the same way, on one screen.
func (b *bench) besideBare(turns int, work func(on *screen, program ...string) func() (cost, error)) ([]cost, error) {
	ours, bare, err := b.windows()
	if err != nil {
		return nil, err
	}
	on, err := b.newScreen()
	if err != nil {
		return nil, err
	}
	defer on.close()
	return inTurns(turns, work(on, ours...), work(on, bare...))
}

func (b *bench) launch() ([]result, error) {
	c, err := b.besideBare(b.turns, b.launching)
	if err != nil {
		return nil, err
	}
	return []result{
		{"Launch to the first full frame, with 10,000 records", "A bare Fyne window", "ms", c[0].ms, c[1].ms, target{within: 1.3}},
		{"Its peak memory", "A bare Fyne window", "MiB", c[0].size, c[1].size, target{within: 1.5}},
	}, nil
}

// resting gives the processor time that a window uses in a minute of being left alone.
func (b *bench) resting(on *screen, program ...string) func() (cost, error) {
	warm := false
	return func() (c cost, err error) {
		command, _, err := b.show(on, program)
		if err != nil {
			return c, err
		}
		defer halt(command)
		if _, err := b.settled(on); err != nil || !warm {
			warm = true
			return c, err
		}
		before, err := processorTime(command.Process.Pid)
		b.rest(idling)
		after, afterErr := processorTime(command.Process.Pid)
		return cost{ms: after - before}, errors.Join(err, afterErr, b.ctx.Err())
	}
}

func (b *bench) idle() ([]result, error) {
	c, err := b.besideBare(1, b.resting)
	if err != nil {
		return nil, err
	}
	percent := 100 / (idling.Seconds() * 1000)
	return []result{
		{"An idle window, with its clock", "A bare Fyne window", "% of a core", c[0].ms * percent, c[1].ms * percent, target{}},
		{"What it uses beyond the bare one", "The allowance", "% of a core", (c[0].ms - c[1].ms) * percent, 1, target{within: 1}},
	}, nil
}

// processorTime is the milliseconds that a process has run, in all its threads.
func processorTime(pid int) (float64, error) {
	const msInATick, userField = 10, 11
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return 0, err
	}
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if fields[0] == "Z" {
		return 0, errors.New("the window ended by itself")
	}
	var user, system float64
	_, err = fmt.Sscan(strings.Join(fields[userField:], " "), &user, &system)
	return (user + system) * msInATick, err
}
