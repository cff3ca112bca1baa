package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

const planKey = "backup/plan"

// BackupPlan is this station's schedule of backups, which runs while a window or a hub is open.
type BackupPlan struct {
	// Folder is an absolute path, outside the data folder and best on another disk.
	Folder string `json:"folder" cbor:"1,keyasint"`
	// Every is the least time between two, a day if zero. None is made while nothing changes.
	Every time.Duration `json:"-" cbor:"2,keyasint"`
	// Keep is how many files stay, 14 if zero.
	Keep int `json:"keep" cbor:"3,keyasint"`
	// Last and File say when the newest was made, and where. SetBackupPlan ignores them.
	Last time.Time `json:"last" cbor:"4,keyasint"`
	File string    `json:"file" cbor:"5,keyasint"`
}

type storedPlan struct {
	BackupPlan
	Passphrase string `cbor:"6,keyasint"`
	// Journal is its digest at the last backup.
	Journal [32]byte `cbor:"7,keyasint"`
}

// BackupPlan is the schedule, or nil if there is none.
func (s *Station) BackupPlan() (*BackupPlan, error) {
	plan, err := s.storedPlan()
	if plan == nil {
		return nil, err
	}
	plan.Last = plan.Last.In(s.Now().Location())
	return &plan.BackupPlan, nil
}

func (s *Station) storedPlan() (*storedPlan, error) {
	encoded, err := s.store.Local(planKey)
	if encoded == nil {
		return nil, err
	}
	plan := &storedPlan{}
	if cborDecoding.Unmarshal(encoded, plan) != nil {
		return nil, errors.New("the schedule of backups cannot be read: set it again")
	}
	return plan, nil
}

// SetBackupPlan makes the first backup at once, and keeps the plan only if that
// works. The passphrase is kept in the store. If a later backup fails, Status.Warnings says so.
func (s *Station) SetBackupPlan(plan BackupPlan, passphrase string) error {
	plan.Every, plan.Keep = cmp.Or(plan.Every, 24*time.Hour), cmp.Or(plan.Keep, 14)
	data, _ := filepath.Abs(s.store.Dir()) // it is open, so it has a path
	within, err := filepath.Rel(data, plan.Folder)
	switch {
	case !filepath.IsAbs(plan.Folder):
		return fmt.Errorf("give the whole path of the folder for backups, not %q", plan.Folder)
	case err == nil && filepath.IsLocal(within):
		return errors.New("a backup inside the data folder would be lost with it: choose a folder on another disk")
	case plan.Every < time.Minute || plan.Keep < 1:
		return errors.New("backups must be at least a minute apart, and at least one must be kept")
	}
	if err := errors.Join(checkPassphrase(passphrase), s.Flush()); err != nil {
		return err
	}
	s.upkeep.backingUp.Lock()
	defer s.upkeep.backingUp.Unlock()
	if err := s.backUpByPlan(context.Background(), storedPlan{BackupPlan: plan, Passphrase: passphrase}); err != nil {
		return err
	}
	s.noteBackup(nil)
	return nil
}

// CancelBackupPlan ends the schedule. The files stay.
func (s *Station) CancelBackupPlan() error {
	s.upkeep.backingUp.Lock()
	defer s.upkeep.backingUp.Unlock()
	s.noteBackup(nil)
	return s.store.SetLocal(planKey, nil)
}

func (s *Station) followPlan(ctx context.Context) {
	s.upkeep.backingUp.Lock()
	defer s.upkeep.backingUp.Unlock()
	plan, err := s.storedPlan()
	if plan != nil {
		// A clock that was put back must not put off the next backup.
		if since := s.options.Now().Sub(plan.Last); since.Abs() < plan.Every || plan.Journal == s.journalSum() {
			return
		}
		if time.Now().Before(s.upkeep.retryAt) {
			return
		}
		err = s.backUpByPlan(ctx, *plan)
	}
	s.noteBackup(err)
}

func (s *Station) journalSum() [32]byte {
	digests, _ := s.store.Digests(store.Range{})
	return digests[0].Sum
}

// noteBackup is called with backingUp held.
func (s *Station) noteBackup(err error) {
	problem := ""
	if s.upkeep.retryAt = (time.Time{}); err != nil {
		const pause = 5 * time.Minute
		s.upkeep.retryAt = time.Now().Add(pause)
		problem = fmt.Sprintf("The scheduled backup failed, and will be tried again: %v.", err)
		s.options.Log.Warn(problem)
	}
	s.upkeep.mu.Lock()
	changed := s.upkeep.backupProblem != problem
	s.upkeep.backupProblem = problem
	s.upkeep.mu.Unlock()
	if changed {
		s.status.raise()
	}
}

// backUpByPlan does not make the folder, which may stand for a disk that is not plugged in.
func (s *Station) backUpByPlan(ctx context.Context, plan storedPlan) error {
	station := s.store.Station().Short()
	part, err := os.OpenFile(filepath.Join(plan.Folder, ".watchbook-"+station+".part"), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", plan.Folder, errors.Unwrap(err))
	}
	defer os.Remove(part.Name())
	plan.Last, plan.Journal = s.options.Now(), s.journalSum()
	entries, err := s.writeBackup(untilDone{ctx, part}, plan.Passphrase)
	if err := errors.Join(err, part.Sync(), part.Close()); err != nil {
		return err
	}
	plan.File = filepath.Join(plan.Folder, fmt.Sprintf("watchbook-%s-%s-%d.age", station, plan.Last.UTC().Format("20060102-150405Z"), entries))
	if err := os.Rename(part.Name(), plan.File); err != nil {
		return err
	}
	if folder, err := os.Open(plan.Folder); err == nil {
		_, _ = folder.Sync(), folder.Close() // Windows cannot sync a folder
	}
	encoded, err := cbor.Marshal(plan)
	if err != nil {
		return err
	}
	return errors.Join(s.store.SetLocal(planKey, encoded), pruneBackups(plan.BackupPlan, station, entries))
}

var backupName = regexp.MustCompile(`^watchbook-(\w{4})-\d{8}-\d{6}Z-(\d+)\.age$`)

// pruneBackups goes by the number of entries and not by the clock. It never
// removes a backup that is fuller than the newest, as they are after damage.
func pruneBackups(plan BackupPlan, station string, newest int) error {
	files, err := os.ReadDir(plan.Folder)
	var older []string
	entries := map[string]int{}
	for _, file := range files {
		if m := backupName.FindStringSubmatch(file.Name()); m != nil && m[1] == station && file.Name() != filepath.Base(plan.File) {
			if entries[m[0]], _ = strconv.Atoi(m[2]); entries[m[0]] <= newest {
				older = append(older, m[0])
			}
		}
	}
	slices.SortStableFunc(older, func(a, b string) int { return entries[a] - entries[b] })
	for _, name := range older[:max(len(older)-(plan.Keep-1), 0)] {
		err = errors.Join(err, os.Remove(filepath.Join(plan.Folder, name)))
	}
	return err
}

type untilDone struct {
	ctx context.Context
	io.Writer
}

func (w untilDone) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
