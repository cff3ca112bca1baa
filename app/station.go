// Package app holds Watchbook's use cases. The window and the commands both
// call one Station, and hold no rules of their own.
//
// What a Station returns is a snapshot: it never changes, and may be read from
// any goroutine. A method that returns nil has made its change durable, except
// Type and Leave, which return at once and report through Status.
package app

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	gosync "sync"
	"time"
	_ "time/tzdata" // tablets and Windows have no zone files

	"watchbook/store"
	"watchbook/sync"
)

// Version is the release of both programs.
const Version = "0.1.0"

// ErrInUse reports that another process holds the data folder.
var ErrInUse = store.ErrInUse

// Options are what a Station takes from outside. The zero value is the real world.
type Options struct {
	// Now is the clock. Its location is the local zone, unless the team has set one.
	Now    func() time.Time
	Random io.Reader
	Log    *slog.Logger
	// Passphrase unlocks a data folder that has one.
	Passphrase string
}

// Station is one installation: its journal, its drafts and its links to the team.
type Station struct {
	*Catalogue
	options Options
	store   *store.Store
	node    *sync.Node
	typing  *typing

	// writing makes each read-then-write of the journal one step.
	writing gosync.Mutex

	definitions definitions
	index       incidentIndex
	settings    settingsCache
	glances     glanceCache
	sending     sending
	library     library
	upkeep      upkeep

	mu      gosync.Mutex
	person  Person
	notices []string
	lastRow int64
	status  signal
}

// DefaultDir is the data folder to use when none is named.
func DefaultDir() (string, error) {
	if dir := os.Getenv("WATCHBOOK_DATA"); dir != "" {
		return dir, nil
	}
	base, err := userDataDir()
	if err != nil {
		return "", errors.New("there is no home folder to keep the data in: name a folder with --data")
	}
	return filepath.Join(base, "watchbook"), nil
}

// Open opens a data folder, making it on first use. It touches no network.
// Its error may be ErrInUse, ErrLocked, ErrDiskFull or a *DamagedError.
func Open(dir string, options Options) (*Station, error) {
	st, err := store.Unlock(dir, options.Passphrase)
	if err != nil {
		return nil, err
	}
	return start(st, options)
}

// start closes the store if it fails.
func start(st *store.Store, options Options) (*Station, error) {
	options.Passphrase = ""
	if options.Now == nil {
		options.Now = time.Now
	}
	if options.Random == nil {
		options.Random = rand.Reader
	}
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	catalogue, err := BuiltIn()
	if err != nil {
		return nil, errors.Join(err, st.Close())
	}
	s := &Station{Catalogue: catalogue, options: options, store: st}
	s.node, err = sync.New(s.store, sync.Options{Now: options.Now, Log: options.Log, Urgent: s.isOpen})
	if err != nil {
		return nil, errors.Join(err, s.store.Close())
	}
	s.typing = startTyping(s)
	if err := errors.Join(s.loadPerson(), s.recoverJournal(), s.refreshSettings(), s.openSending()); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.startUpkeep()
	return s, nil
}

// Close saves what is being typed, drops the links and releases the folder.
// While Status has a SaveProblem, closing loses the text that is not saved: ask first.
func (s *Station) Close() error { return errors.Join(s.stop(), s.store.Close()) }

// stop ends all that uses the store.
func (s *Station) stop() error {
	err := s.typing.stop()
	s.stopUpkeep()
	return errors.Join(err, s.sending.close(), s.node.Close())
}

// Now is the time in the team's local zone. It never waits for the disk.
func (s *Station) Now() time.Time {
	now := s.options.Now()
	if zone := s.settings.get().Zone; zone != nil {
		return now.In(zone)
	}
	return now
}

// Status is what the bar always shows.
type Status struct {
	Person Person
	// Saving is true while something typed is not yet on the disk, and
	// SaveProblem says why if it cannot be put there.
	Saving      bool
	SaveProblem string
	Sync        sync.Status
	// Notices are things found at start that a person should know.
	Notices []string
	// Warnings last as long as their cause: a disk that is nearly full or failing, or a scheduled backup that failed.
	Warnings []string
}

// Status reports on saving and sync.
func (s *Station) Status() Status {
	status := Status{Sync: s.node.Status(), Warnings: s.warnings()}
	status.Saving, status.SaveProblem = s.typing.state()
	s.mu.Lock()
	defer s.mu.Unlock()
	status.Person, status.Notices = s.person, s.notices
	return status
}

// DismissNotices clears Status.Notices, and a SaveProblem about text that was refused.
func (s *Station) DismissNotices() {
	s.typing.forgetRefusals()
	s.mu.Lock()
	s.notices = nil
	s.mu.Unlock()
	s.status.raise()
}

func (s *Station) notify(notice string) {
	s.options.Log.Warn(notice)
	s.mu.Lock()
	s.notices = append(s.notices[:len(s.notices):len(s.notices)], notice)
	s.mu.Unlock()
	s.status.raise()
}

// Watch calls changed at once, and then after each change until ctx ends. The
// argument is false when only the Status can have changed. Changes that come
// during a call give one more call.
func (s *Station) Watch(ctx context.Context, changed func(journal bool)) {
	seen := ^store.Arrival(0)
	for {
		journal, status, links := s.store.Changed(), s.status.next(), s.node.Changed()
		last := s.store.Last()
		if err := s.refreshSettings(); err != nil {
			s.options.Log.Warn("cannot read the settings", "error", err)
		}
		changed(last != seen)
		seen = last
		select {
		case <-ctx.Done():
			return
		case <-journal:
		case <-status:
		case <-links:
		}
	}
}

// signal wakes everyone who waits on it.
type signal struct {
	mu gosync.Mutex
	ch chan struct{}
}

func (s *signal) next() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ch == nil {
		s.ch = make(chan struct{})
	}
	return s.ch
}

func (s *signal) raise() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ch != nil {
		close(s.ch)
		s.ch = nil
	}
}

func userDataDir() (string, error) {
	config, err := os.UserConfigDir()
	if err != nil || runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return config, err
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}
