package main

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// host is a machine in a network namespace of its own, which has no router and no way out.
type host struct {
	machine
	pid int
}

func newHost(t *testing.T) host {
	holder := exec.Command("cat")
	holder.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	_, err := holder.StdinPipe()
	check(t, err)
	if err := background(t, holder); err != nil {
		t.Skipf("cannot make a network namespace: %v", err)
	}
	return host{machine{t, t.TempDir(), []string{"nsenter", "--net", "--target", strconv.Itoa(holder.Process.Pid)}}, holder.Process.Pid}
}

func (h host) ip(format string, args ...any) {
	h.t.Helper()
	if out, err := h.command("", strings.Fields("ip "+fmt.Sprintf(format, args...))...).CombinedOutput(); err != nil {
		h.t.Fatalf("ip %s: %v: %s", format, err, out)
	}
}

func TestProcessesFindEachOtherAndHealAPartition(t *testing.T) {
	for _, tool := range []string{"ip", "nsenter"} {
		if _, err := exec.LookPath(tool); err != nil || os.Geteuid() != 0 {
			t.Skip("discovery is tested only in network namespaces, which take root, iproute2 and util-linux")
		}
	}
	t.Parallel()
	lan, tower, desk, van := newHost(t), newHost(t), newHost(t), newHost(t)
	lan.ip("link add name lan up type bridge mcast_snooping 0")
	for i, h := range []host{tower, desk, van} {
		lan.ip("link add name port%d up master lan type veth peer name eth0 netns %d", i, h.pid)
		h.ip("address add 192.0.2.%d/24 dev eth0", i+1)
		h.ip("link set eth0 up")
	}

	// No address is ever typed.
	tower.run("team", "name", "Tower")
	tower.serve("--listen", ":7419", "--discover")
	for _, joiner := range []host{desk, van} {
		code := tower.run("invite")
		eventually(t, "the inviter is offered", func() bool { return strings.Contains(joiner.run("team", "nearby"), "inviting: Tower") })
		joiner.run("join", "--discover", code)
	}
	incident := tower.run("incident", "open", "radio-outage")
	desk.run("sync", "--discover")
	van.run("sync", "--discover")
	shows := func(h host, texts ...string) bool {
		board := h.run("board", "show", incident, "--problems")
		for _, text := range texts {
			if !strings.Contains(board, text) {
				return false
			}
		}
		return true
	}

	lan.ip("link set port0 nomaster")
	desk.serve("--listen", ":7419", "--discover")
	van.serve("--listen", ":7419", "--discover")
	tower.run("board", "set", incident, "Tok", "down")
	tower.run("board", "set", incident, "Hope", "down")
	desk.run("board", "set", incident, "Tok", "site-trunking")
	t.Log("two that had never met agreed in", eventually(t, "they find each other", func() bool { return shows(van, "YELLOW: Site Trunking") }))
	if shows(van, "Hope") || shows(tower, "reports differ") || !strings.Contains(tower.run("status"), "changes waiting") {
		t.Fatal("something crossed the partition")
	}

	// The tower comes back at an address that nobody knows.
	tower.ip("address flush dev eth0")
	tower.ip("address add 192.0.2.9/24 dev eth0")
	lan.ip("link set port0 master lan")
	t.Log("the partition healed in", eventually(t, "the partition heals", func() bool {
		return shows(tower, "Hope", "reports differ") && shows(desk, "Hope", "reports differ") && shows(van, "Hope", "reports differ")
	}))
}
