package sync

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// hostVariable marks a copy of the test program that plays one machine, in a network namespace of its own.
const hostVariable = "WATCHBOOK_TEST_HOST"

type host struct {
	t       *testing.T
	pid     int
	orders  io.Writer
	answers *bufio.Scanner
}

func startHost(t *testing.T) *host {
	cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), hostVariable+"=1")
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	orders, err := cmd.StdinPipe()
	check(t, err)
	answers, err := cmd.StdoutPipe()
	check(t, err)
	cmd.Stderr = os.Stderr
	if err := cmd.Start(); err != nil {
		t.Skipf("cannot make a network namespace: %v", err)
	}
	t.Cleanup(func() {
		orders.Close()
		rest, _ := io.ReadAll(answers)
		if err := cmd.Wait(); err != nil {
			t.Errorf("a host failed: %v\n%s", err, rest)
		}
	})
	return &host{t, cmd.Process.Pid, orders, bufio.NewScanner(answers)}
}

func (h *host) do(format string, args ...any) string {
	h.t.Helper()
	fmt.Fprintf(h.orders, format+"\n", args...)
	h.answers.Scan()
	answer, ok := strings.CutPrefix(h.answers.Text(), "> ")
	if !ok {
		h.t.Fatalf("%s: %s", format, h.answers.Text())
	}
	return answer
}

// playHost is a window's station, driven by lines on standard input.
func playHost(t *testing.T) {
	s := newStation(t)
	s.Discover()
	s.ListenWhenNeeded(":0")
	s.Start()
	for orders := bufio.NewScanner(os.Stdin); orders.Scan(); {
		fmt.Println(">", obey(t, s, strings.Fields(orders.Text())))
	}
}

func obey(t *testing.T, s *station, words []string) string {
	switch words[0] {
	case "ip":
		if out, err := exec.Command("ip", words[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	case "sockets":
		var sockets int
		for _, table := range []string{"tcp", "tcp6", "udp", "udp6"} {
			text, _ := os.ReadFile("/proc/self/net/" + table)
			sockets += max(strings.Count(string(text), "\n")-1, 0)
		}
		return fmt.Sprint(sockets)
	case "invite":
		check(t, s.Rename(s.id(), "Tower 塔"))
		return s.code(InviteOptions{})
	case "find":
		found, err := s.Find(t.Context())
		check(t, err)
		for _, neighbour := range found {
			if neighbour.Inviting && !neighbour.Member {
				return neighbour.Address + " " + neighbour.Name
			}
		}
	case "join":
		check(t, s.Join(t.Context(), words[1], words[2]))
	case "set":
		s.set("fire/1", words[1], words[2])
	case "get":
		return s.record("fire/1").Text(words[1])
	}
	return ""
}

func TestStationsOnOneNetworkFindEachOtherAndHealAPartition(t *testing.T) {
	if os.Getenv(hostVariable) != "" {
		playHost(t)
		return
	}
	if _, err := exec.LookPath("ip"); err != nil || os.Geteuid() != 0 {
		t.Skip("discovery is tested only in network namespaces, which take root and iproute2")
	}
	t.Parallel()
	// The network has no router and no way out.
	lan, a, b, c := startHost(t), startHost(t), startHost(t), startHost(t)
	lan.do("ip link add name lan up type bridge mcast_snooping 0")
	for i, h := range []*host{a, b, c} {
		lan.do("ip link add name port%d up master lan type veth peer name eth0 netns %d", i, h.pid)
		h.do("ip address add 192.0.2.%d/24 dev eth0", i+1)
		h.do("ip link set eth0 up")
		h.do("ip link set lo up")
		want(t, "sockets of an unpaired station", h.do("sockets"), "0")
	}
	for _, joiner := range []*host{b, c} {
		code := a.do("invite")
		var found string
		eventually(t, "the inviter is offered", func() bool { found = joiner.do("find"); return found != "" })
		address, name, _ := strings.Cut(found, " ")
		want(t, "name", name, "Tower 塔")
		joiner.do("join %s %s", address, code)
	}

	// The two that are left were never told each other's addresses.
	lan.do("ip link set port0 nomaster")
	a.do("set alone yes")
	b.do("set together yes")
	eventually(t, "they find each other", func() bool { return c.do("get together") == "yes" })
	want(t, "across the partition", a.do("get together")+c.do("get alone"), "")

	// The first comes back at an address that nobody knows.
	a.do("ip address flush dev eth0")
	a.do("ip address add 192.0.2.9/24 dev eth0")
	lan.do("ip link set port0 master lan")
	eventually(t, "the partition heals", func() bool { return a.do("get together")+b.do("get alone")+c.do("get alone") == "yesyesyes" })
}
