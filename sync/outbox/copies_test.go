package outbox_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"watchbook/sync/outbox"
)

// backUp copies a station's data folder while it is closed.
func (s *station) backUp() string {
	s.close()
	defer s.open()
	dir := s.t.TempDir()
	check(s.t, os.CopyFS(dir, os.DirFS(s.dir)))
	return dir
}

// restoreInPlace writes a backup into the folder's own files, which so keep their identity.
func (s *station) restoreInPlace(backup string) {
	s.close()
	defer s.open()
	check(s.t, os.RemoveAll(filepath.Join(s.dir, "journal")))
	check(s.t, fs.WalkDir(os.DirFS(backup), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return os.MkdirAll(filepath.Join(s.dir, name), 0o700)
		}
		data, err := os.ReadFile(filepath.Join(backup, name))
		check(s.t, err)
		return os.WriteFile(filepath.Join(s.dir, name), data, 0o600)
	}))
}

const copied = "copied or restored"

func TestJobsWaitingInACopyBecomeUnknown(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	for _, witness := range []string{s.witness, t.TempDir(), ""} {
		twin := openAt(t, s.backUp(), witness)
		twin.expect(j, outbox.Unknown, alarm, copied)
		twin.run()
		twin.restart()
		twin.run()
		twin.expect(j, outbox.Unknown, alarm, copied)
		exchange(s, twin)
	}
	expectCopies(t, server, 0)
	s.run()
	s.expect(j, outbox.HandedOver, quiet, "")
	expectCopies(t, server, 1)
}

func TestACopyNeverSendsWhatItLaterReceivesFromItsOriginal(t *testing.T) {
	s, server := mailStation(t)
	twin := openAt(t, s.backUp(), t.TempDir())
	j, own := s.queue(request(server.Settings, 1)), twin.queue(request(server.Settings, 2))
	for range 6 {
		exchange(s, twin)
		twin.run()
		s.run()
	}
	exchange(s, twin)
	twin.expect(j, outbox.HandedOver, quiet, "")
	s.expect(own, outbox.HandedOver, quiet, "")
	expectCopies(t, server, 2)
	settled := s.store.Last()
	if s.run(); s.store.Last() != settled {
		t.Error("the two go on answering each other")
	}
}

func TestABackupRestoredInPlaceSendsNothingAgain(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	backup := s.backUp()
	s.run()
	for range 2 {
		s.restoreInPlace(backup)
		s.run()
		s.expect(j, outbox.Unknown, alarm, copied)
	}
	expectCopies(t, server, 1)
	next, err := s.Resend(s.reread(j), "Ben", j.Request)
	check(t, err)
	s.run()
	s.expect(next, outbox.HandedOver, quiet, "")
}

func TestAMachinePutBackInTimeLearnsItFromTheTeam(t *testing.T) {
	s, server := mailStation(t)
	s.witness = "" // as if it were put back too
	tablet, j := newStation(t), s.queue(request(server.Settings, 1))
	backup := s.backUp()
	s.queue(request(server.Settings, 2))
	exchange(s, tablet)
	s.run()
	s.restoreInPlace(backup)
	exchange(s, tablet)
	s.run()
	exchange(s, tablet)
	tablet.expect(j, outbox.Unknown, alarm, copied)
	expectCopies(t, server, 2)

	j = tablet.ask(s, server.Settings)
	exchange(s, tablet)
	s.run()
	s.expect(j, outbox.HandedOver, quiet, "")
}

func TestOrdinaryLifeIsNotTakenForCopying(t *testing.T) {
	s, server := mailStation(t)
	j := s.queue(request(server.Settings, 1))
	for _, change := range []func() error{
		func() error { return nil },
		func() error { return os.Chmod(filepath.Join(s.dir, "outbox.mark"), 0o640) },
		func() error {
			return os.Chtimes(filepath.Join(s.dir, "outbox.mark"), time.Now(), time.Now().Add(time.Hour))
		},
		func() error { return os.RemoveAll(s.witness) },
		func() error {
			old := s.dir
			s.dir = filepath.Join(t.TempDir(), "moved")
			t.Cleanup(s.close)
			return os.Rename(old, s.dir)
		},
	} {
		s.close()
		check(t, change())
		s.open()
		s.expect(j, outbox.Waiting, quiet, "")
	}
	s.run()
	expectCopies(t, server, 1)
}
