package faults

import (
	"bytes"
	"crypto/rand"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"watchbook/app"
)

// onSmallDisk runs a test again in a process that has a small file system of its own. It gives "" in the first process.
func onSmallDisk(t *testing.T, size string) (dir string) {
	const variable = "WATCHBOOK_TEST_DISK"
	if dir = os.Getenv(variable); dir != "" {
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size="+size); err != nil {
			t.Skip("cannot mount a small file system:", err)
		}
		return dir
	}
	again := exec.CommandContext(t.Context(), must(os.Executable()), "-test.run=^"+t.Name()+"$", "-test.v")
	again.Env = append(os.Environ(), variable+"="+t.TempDir())
	again.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWUSER, Unshareflags: syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	switch out, err := again.CombinedOutput(); {
	case again.Process == nil || bytes.Contains(out, []byte("--- SKIP")):
		t.Skipf("this system gives no namespace to mount a small file system in: %v %s", err, out)
	case err != nil:
		t.Fatalf("%v\n%s", err, out)
	}
	return ""
}

// fillUp is another program, which takes the last byte.
func fillUp(disk string) (makeRoom func()) {
	f := must(os.Create(filepath.Join(disk, "film")))
	for err := error(nil); err == nil; {
		_, err = f.Write(make([]byte, 64<<10))
	}
	ok(f.Close())
	return func() { ok(os.Remove(f.Name())) }
}

func TestOnAFullDiskTheTextStaysAndCanGoElsewhere(t *testing.T) {
	disk := onSmallDisk(t, "48m")
	if disk == "" {
		return
	}
	dir := filepath.Join(disk, "data")
	s := open(t, dir)
	id := newReport(s, "saved")
	if status := s.Status(); !says(status.Warnings, "nearly full") || status.SaveProblem != "" {
		t.Fatalf("before it is full: %+v", status)
	}

	makeRoom := fillUp(disk)
	s.Type(must(s.Record(id)), "message", typed)
	eventually(t, "the problem was shown", func() bool { return strings.Contains(s.Status().SaveProblem, "disk is full") })
	if err := set(s, id, "where=gate 9"); !errors.Is(err, app.ErrDiskFull) || !s.Status().Saving || !says(s.Status().Warnings, "is full") {
		t.Errorf("saving gave %v, with %+v", err, s.Status())
	}
	r := must(s.Record(id))
	if message(s, id) != typed || !strings.Contains(s.Text(r), typed) || len(must(s.Incidents(false))) != 1 || len(must(s.Overview())) != 1 {
		t.Errorf("it shows %q", s.Text(r))
	}
	var pdf, backup bytes.Buffer
	ok(must(s.Pages(r, nil, s.Paper())).WritePDF(&pdf))
	reader := exec.Command("pdftotext", "-", "-")
	reader.Stdin = &pdf
	if text, err := reader.Output(); !errors.Is(err, exec.ErrNotFound) && !bytes.Contains(text, []byte(typed)) {
		t.Errorf("the page says %q: %v", text, err)
	}
	if must(s.Backup(&backup, words)); !says(s.Status().Notices, "lacks the text") {
		t.Errorf("notices %q", s.Status().Notices)
	}

	makeRoom()
	eventually(t, "it was saved unasked", func() bool { status := s.Status(); return !status.Saving && status.SaveProblem == "" })
	ok(s.Flush())
	makeRoom = fillUp(disk)
	ok(s.Close())
	makeRoom()
	eventually(t, "the folder was let go", func() bool { s, _ = app.Open(dir, app.Options{}); return s != nil })
	if verify(t, s); message(s, id) != typed || len(must(s.Incidents(false))) != 1 {
		t.Errorf("after it all: %q", message(s, id))
	}
	ok(s.Close())

	fillUp(disk)
	if _, err := app.Open(dir, app.Options{}); !errors.Is(err, app.ErrDiskFull) {
		t.Errorf("opening gave %v", err)
	}
	locked := must(app.OpenLocked(dir, app.Options{}))
	defer locked.Close()
	if _, err := locked.OpenIncident(app.Opening{Procedure: "bomb-threat"}); !errors.Is(err, app.ErrDiskFull) {
		t.Errorf("a locked station gave %v", err)
	}
}

func TestAStationThatFillsItsOwnDiskStopsInTime(t *testing.T) {
	disk := onSmallDisk(t, "100m")
	if disk == "" {
		return
	}
	s := open(t, disk)
	var last app.RecordID
	var saved string
	for err := error(nil); !errors.Is(err, app.ErrDiskFull); {
		ok(err)
		var noise strings.Builder
		for range 1100 {
			noise.WriteString(rand.Text())
		}
		var id app.RecordID
		if id, err = s.OpenIncident(app.Opening{Procedure: "bomb-threat", WithForm: true}); err == nil {
			if err = set(s, id, "message="+noise.String()); err == nil {
				last, saved = id, noise.String()
			}
		}
	}
	ok(s.Close())
	eventually(t, "the folder was let go", func() bool { s, _ = app.Open(disk, app.Options{}); return s != nil })
	defer s.Close()
	if verify(t, s); message(s, last) != saved {
		t.Error("the last save is lost")
	}
}
