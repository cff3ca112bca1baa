package outbox_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"testing"

	"watchbook/sync/outbox"
	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// orders tell a second process, which is this test binary again, what to do before it is killed.
type orders struct {
	Dir, Witness string
	// DieAt counts reads and writes on the network. With 0 it queues seven jobs, and dies once each was tried.
	DieAt int
}

const ordersVariable = "WATCHBOOK_TEST_ORDERS"

// doomed runs the calling test in a second process, and reports whether that was killed.
func (s *station) doomed(test string, dieAt int) (killed bool) {
	s.close()
	defer s.open()
	encoded, _ := json.Marshal(orders{s.dir, s.witness, dieAt})
	child := exec.Command(os.Args[0], "-test.run=^"+test+"$")
	child.Env = append(os.Environ(), ordersVariable+"="+string(encoded), "GORACE=atexit_sleep_ms=0")
	output, err := child.CombinedOutput()
	if killed = bytes.Contains(output, []byte("dying")); err != nil && !killed {
		s.t.Fatalf("%v: %s", err, output)
	}
	return killed
}

func die() {
	fmt.Println("dying")
	self, _ := os.FindProcess(os.Getpid())
	_ = self.Kill()
	select {}
}

type fatalConn struct {
	net.Conn
	left *int
}

func (c fatalConn) step() {
	if *c.left--; *c.left == 0 {
		die()
	}
}

func (c fatalConn) Read(p []byte) (int, error)  { c.step(); return c.Conn.Read(p) }
func (c fatalConn) Write(p []byte) (int, error) { c.step(); return c.Conn.Write(p) }

// obey reports whether this is the second process, having done its part.
func obey(t *testing.T) bool {
	var o orders
	if json.Unmarshal([]byte(os.Getenv(ordersVariable)), &o) != nil {
		return false
	}
	s := &station{t: t, dir: o.Dir, witness: o.Witness, now: start, revision: "1"}
	if o.DieAt > 0 {
		s.with(func(options *outbox.Options) {
			options.Dial = func(_ context.Context, network, address string) (net.Conn, error) {
				conn, err := net.Dial(network, address)
				return fatalConn{conn, &o.DieAt}, err
			}
		}).run()
		s.close()
		return true
	}
	s.open()
	routes, err := s.Routes()
	check(t, err)
	for n := range 7 {
		s.queue(request(routes[0], n))
	}
	go s.Run(t.Context())
	s.until(func(jobs []*outbox.Job) bool {
		return !slices.ContainsFunc(jobs, func(j *outbox.Job) bool { return j.Reason == "" })
	})
	die()
	return true
}

func TestSevenJobsOutliveAKillAndArriveOnceEach(t *testing.T) {
	if test := t.Name(); !obey(t) {
		eachServer(t, func(t *testing.T, server *routetest.Server) {
			s := newStation(t, server.Settings)
			server.Down()
			if !s.doomed(test, 0) {
				t.Fatal("it was not killed")
			}
			s.run()
			jobs, err := s.Jobs(incident)
			check(t, err)
			for _, j := range jobs {
				s.expect(j, outbox.Waiting, quiet, "did not answer")
			}
			server.Up()
			s.run()
			s.restart()
			s.run()
			expectCopies(t, server, 7)
			for i, d := range server.Received() {
				j := s.reread(jobs[i])
				if !bytes.Equal(d.Document, page(j, "1")) || d.To != j.To.Address || j.State != outbox.HandedOver && j.State != outbox.Delivered {
					t.Errorf("%s got %q, and its job is %s", d.To, d.Document, j.State)
				}
			}
		})
	}
}

// honest checks a job that had a mishap and then a clear run.
func honest(t *testing.T, s *station, server *routetest.Server, j *outbox.Job) outbox.State {
	t.Helper()
	server.Settle()
	s.run()
	s.run()
	server.Settle()
	copies := len(slices.DeleteFunc(server.Received(), func(d routetest.Delivery) bool { return !bytes.Equal(d.Document, page(j, "1")) }))
	switch j = s.reread(j); {
	case j.State == outbox.Unknown && j.Alarm && copies <= 1:
	case j.State == outbox.HandedOver && copies == 1:
	case j.State == outbox.Delivered && copies == 1 && (j.Kind == route.Printer || j.Kind == route.FaxOut):
	default:
		t.Errorf("%s is %s with %d copies:\n%s", j.To.Name, j.State, copies, history(j))
	}
	if j.State != outbox.Delivered {
		check(t, s.Confirm(j, "Ada", start, ""))
	}
	return j.State
}

func TestAKillAtAnyStepNeverMakesASecondCopy(t *testing.T) {
	if obey(t) {
		return
	}
	s, server := mailStation(t)
	var states []outbox.State
	for step, killed := 1, true; killed; step++ {
		j := s.queue(request(server.Settings, step))
		killed = s.doomed(t.Name(), step)
		states = append(states, honest(t, s, server, j))
	}
	t.Log(len(states)-1, "kills:", states)
	if want := []outbox.State{outbox.HandedOver, outbox.Unknown, outbox.HandedOver}; !slices.Equal(slices.Compact(states), want) {
		t.Error("only a kill past the point of no return should leave a job unknown")
	}
}

func TestALinkCutAtAnyStepNeverMakesASecondCopy(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server) {
		s, states := newStation(t, server.Settings), map[outbox.State]int{}
		for step, cut := 1, true; cut; step++ {
			r := request(server.Settings, step)
			r.Scope[1] = byte(step)
			j, reached := s.queue(r), server.Cut(step, routetest.Drop)
			s.run()
			select {
			case <-reached:
			default:
				cut = false
			}
			states[honest(t, s, server, j)]++
		}
		if t.Log(states); states[outbox.Unknown] != 2 {
			t.Error("only the loss of the hand-over, or of its answer, should leave a job unknown")
		}
	})
}
