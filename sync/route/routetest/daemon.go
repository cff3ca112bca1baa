package routetest

import (
	"bytes"
	"cmp"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// program finds a program, or skips the test. Daemons are seldom on a user's path.
func program(t testing.TB, name, debian string) string {
	t.Helper()
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	t.Skipf("%s is not installed: it is in Debian's %s", name, debian)
	return ""
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// spool makes a folder with files in it. A name that ends in / is a folder.
func spool(t testing.TB, files func(dir string) map[string]string) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "watchbook-spool") //nolint:usetesting // a daemon that changes its user cannot enter t.TempDir
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	must(t, os.Chmod(dir, 0o755))
	for name, text := range files(dir) {
		folder, file := filepath.Split(name)
		must(t, os.MkdirAll(filepath.Join(dir, folder), 0o755))
		if file != "" {
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		}
	}
	return dir
}

func freeAddress(t testing.TB) string {
	listener := listen(t, "127.0.0.1:0")
	defer listener.Close()
	return listener.Addr().String()
}

func answers(address string) func() bool {
	return func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	}
}

// daemon runs a program until the test ends, and returns once it is ready.
func daemon(t testing.TB, ready func() bool, path string, args ...string) {
	t.Helper()
	var output bytes.Buffer
	cmd := exec.Command(path, args...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &output, &output, time.Second
	must(t, cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		<-ended
	})
	for giveUp := time.After(time.Minute); !ready(); {
		select {
		case <-ended:
			t.Fatalf("%s ended: %s", path, &output)
		case <-giveUp:
			t.Fatalf("%s did not start", path)
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// numbered lists the files that match a pattern, with shorter names first so that 9 comes before 10.
func numbered(patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(pattern)
		paths = append(paths, found...)
	}
	slices.SortFunc(paths, func(a, b string) int {
		a, b = filepath.Base(a), filepath.Base(b)
		return cmp.Or(len(a)-len(b), cmp.Compare(a, b))
	})
	return paths
}
