package routetest

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"
	"time"

	"watchbook/sync/route"
)

// cryptedPassword is password as crypt(3) has it.
const cryptedPassword = "wbU31Ey13i.dg"

// caller takes the place of faxsend, whose exit status tells the scheduler how a call ended.
const caller = `#!/bin/sh
for job; do :; done
grep -q '^number:.*99$' "$job" || exit 2
echo 'status:No answer from remote' >>"$job"
exit 1
`

// FaxServer is HylaFAX.
type FaxServer struct {
	*Server
	dir string
}

// HylaFAX starts the real hfaxd and faxq with no modem, so that jobs stay in
// the queue. It skips the test where they are missing, or it is not run by root.
func HylaFAX(t testing.TB) *FaxServer {
	t.Helper()
	hfaxd, faxq := program(t, "hfaxd", "hylafax-server"), program(t, "faxq", "hylafax-server")
	if os.Geteuid() != 0 {
		t.Skip("hfaxd must be started by root")
	}
	dir := spool(t, func(dir string) map[string]string {
		files := map[string]string{
			"etc/config":      "ServerTracing: 0\nSendFaxCmd: bin/call\nUUCPLockDir: " + dir + "/tmp\n",
			"etc/setup.cache": "",
			"etc/hosts.hfaxd": "^" + user + "@:21:" + cryptedPassword + ":\n",
			"bin/call":        caller,
			"bin/notify":      "#!/bin/sh\n",
			"bin/tiff2fax":    "#!/bin/sh\nout=$2\nfor file; do :; done\ncp \"$file\" \"$out\"\n",
		}
		for _, name := range []string{"client", "dev", "docq", "doneq", "info", "log", "recvq", "sendq", "status", "tmp"} {
			files[name+"/"] = ""
		}
		return files
	})
	prepare := exec.Command("sh", "-c", "mkfifo FIFO && chmod 755 bin/* && chown -R uucp: .")
	prepare.Dir = dir
	must(t, prepare.Run())
	daemon(t, func() bool { return reads(filepath.Join(dir, "FIFO")) }, faxq, "-D", "-q", dir)
	address := freeAddress(t)
	host, port, _ := net.SplitHostPort(address)
	daemon(t, answers(address), hfaxd, "-d", "-q", dir, "-l", host, "-i", port)
	f := &FaxServer{relayTo(t, address), dir}
	f.Settings = route.Settings{Name: "Fax", Kind: route.HylaFAX, Server: f.address, User: user, Password: password}
	f.read = f.queue
	return f
}

// reads reports whether a program has a named pipe open.
func reads(pipe string) bool {
	file, err := os.OpenFile(pipe, os.O_WRONLY|syscall.O_NONBLOCK, 0)
	return err == nil && file.Close() == nil
}

// Call gives the scheduler a pretended modem, and returns when its queue is empty.
// A call to a number that ends in 99 fails. Documents must be real TIFF.
func (f *FaxServer) Call() {
	f.t.Helper()
	faxmodem := program(f.t, "faxmodem", "hylafax-server")
	for tries := 0; len(numbered(filepath.Join(f.dir, "sendq", "q*"))) > 0; tries++ {
		// After each call the scheduler waits to hear that the modem is free.
		if output, err := exec.Command(faxmodem, "-q", f.dir, "null").CombinedOutput(); err != nil || tries == 600 {
			f.t.Fatalf("the queue was not emptied: %v: %s", err, output)
		}
		time.Sleep(100 * time.Millisecond)
	}
}

var (
	suspended    = regexp.MustCompile(`(?m)^state:1$`)
	numberLine   = regexp.MustCompile(`(?m)^number:(.*)$`)
	documentLine = regexp.MustCompile(`(?m)^!?(?:tiff|pdf):.*:(docq/.*)$`)
)

// queue lists the jobs that were submitted.
func (f *FaxServer) queue() (found []Delivery) {
	for _, path := range numbered(filepath.Join(f.dir, "sendq", "q*"), filepath.Join(f.dir, "doneq", "q*")) {
		job, _ := os.ReadFile(path) // a job that was never submitted may be removed at any time
		number, name := numberLine.FindSubmatch(job), documentLine.FindSubmatch(job)
		if number == nil || name == nil || suspended.Match(job) {
			continue
		}
		document, err := os.ReadFile(filepath.Join(f.dir, string(name[1])))
		must(f.t, err)
		found = append(found, Delivery{To: string(number[1]), Document: document})
	}
	return found
}
