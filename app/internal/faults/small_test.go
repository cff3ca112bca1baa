package faults

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"watchbook/app"
)

// It runs in a 32-bit build, which WATCHBOOK_386=1 has a 64-bit one make and start.
func TestA32BitBuildSaves10000RecordsAndReopens(t *testing.T) {
	if strconv.IntSize > 32 {
		if os.Getenv("WATCHBOOK_386") == "" {
			t.Skip("set WATCHBOOK_386=1 to compile everything again for 386")
		}
		// Some kernels cannot run a 32-bit program by themselves. QEMU mishandles the signals by which Go preempts.
		emulator, _ := exec.LookPath("qemu-i386")
		build := exec.CommandContext(t.Context(), "go", "test", "-exec="+emulator, "-count=1", "-timeout=0", "-v", "-run=^"+t.Name()+"$", ".")
		build.Env = append(os.Environ(), "GOARCH=386", "CGO_ENABLED=0", "GODEBUG=asyncpreemptoff=1")
		if out, err := build.CombinedOutput(); err != nil || !says([]string{string(out)}, "--- PASS") {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	dir := t.TempDir()
	s := open(t, dir)
	ok(s.SetPassphrase("", words))
	var ids []app.RecordID
	for n := range 10_000 {
		if n%10 == 0 {
			ids = append(ids, newReport(s, "0"))
		} else {
			ids = append(ids, must(s.NewRecord(ids[n-1].Incident(), "bomb-threat")))
		}
		ok(set(s, ids[n], fmt.Sprint("message=", n)))
	}
	ok(s.Close())
	s = open(t, dir)
	verify(t, s)
	for n, id := range ids {
		if got := message(s, id); got != fmt.Sprint(n) {
			t.Fatalf("record %d says %q", n, got)
		}
	}
}
