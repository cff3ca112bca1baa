package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	gosync "sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"watchbook/store"
	"watchbook/sync"
)

// playNATS is one server of a cluster, until its input ends.
func playNATS(name, dir, port, routePort, routes string) {
	number := func(text string) int { n, _ := strconv.Atoi(text); return n }
	s, err := server.NewServer(&server.Options{
		ServerName: name, Host: "127.0.0.1", Port: number(port), JetStream: true, StoreDir: dir, NoLog: true, NoSigs: true,
		Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: number(routePort)}, Routes: server.RoutesFromStr(routes),
	})
	if err != nil {
		log.Fatal(err)
	}
	s.Start()
	_, _ = io.Copy(io.Discard, os.Stdin)
}

// startNATS gives the URLs of three servers, and a way to find the one that leads the stream.
func startNATS(t *testing.T) (urls string, leader func() *os.Process) {
	var ports []string
	var held []net.Listener
	for range 6 {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		_, port, _ := net.SplitHostPort(listener.Addr().String())
		ports, held = append(ports, port), append(held, listener)
	}
	for _, listener := range held {
		check(t, listener.Close())
	}
	list := func(ports []string) string { return "nats://127.0.0.1:" + strings.Join(ports, ",nats://127.0.0.1:") }
	processes := map[string]*os.Process{}
	for i := range 3 {
		name := fmt.Sprint("nats", i)
		cmd := machine{}.command("nats", os.Args[0], name, t.TempDir(), ports[i], ports[3+i], list(ports[3:]))
		_, err := cmd.StdinPipe()
		check(t, err)
		check(t, background(t, cmd))
		processes[name] = cmd.Process
	}
	return list(ports[:3]), func() (leader *os.Process) {
		conn, err := nats.Connect(list(ports[:3]))
		check(t, err)
		defer conn.Close()
		js, err := jetstream.New(conn)
		check(t, err)
		eventually(t, "the stream has three replicas and a leader", func() bool {
			for info := range js.ListStreams(t.Context()).Info() {
				if info.Cluster != nil && len(info.Cluster.Replicas) == 2 {
					leader = processes[info.Cluster.Leader]
				}
			}
			return leader != nil
		})
		return leader
	}
}

func healthy(address string) bool {
	response, err := http.Get("http://" + address + "/healthz")
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// simulated is a station with a real store and real links, but no forms.
type simulated struct {
	*sync.Node
	store *store.Store
}

func simulate(t *testing.T, dir string) simulated {
	st, err := store.Open(dir)
	check(t, err)
	node, err := sync.New(st, sync.Options{})
	check(t, err)
	t.Cleanup(func() { _, _ = node.Close(), st.Close() })
	return simulated{node, st}
}

// trial is stations writing at a steady beat, with how long each change took to be acknowledged.
type trial struct {
	t        *testing.T
	stations []simulated
	beats    int
	beat     time.Duration

	mu           gosync.Mutex
	acknowledged []store.EntryID
	delays       []time.Duration
}

func (tr *trial) write(s simulated) {
	var waiting gosync.WaitGroup
	defer waiting.Wait()
	scope := store.NamedSubject(store.Subject{}, s.store.Station().String())
	for range tr.beats {
		saved := time.Now()
		e, err := s.store.Sign(store.Content{Kind: "trial", Scope: scope, Subject: scope, Time: saved, Changes: []store.Change{{Key: "place", Text: saved.String()}}})
		if err == nil {
			err = s.store.Commit(store.Batch{Entries: []*store.Entry{e}})
		}
		if err != nil {
			tr.t.Error(err)
			return
		}
		waiting.Go(func() { tr.await(s, e, saved) })
		time.Sleep(tr.beat - time.Since(saved))
	}
}

func (tr *trial) await(s simulated, e *store.Entry, saved time.Time) {
	giveUp := time.After(3 * time.Minute)
	for changed := s.Changed(); !s.Shared(e); changed = s.Changed() {
		select {
		case <-changed:
		case <-giveUp:
			tr.t.Error("a change was never acknowledged")
			return
		}
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.acknowledged, tr.delays = append(tr.acknowledged, e.ID), append(tr.delays, time.Since(saved).Round(time.Millisecond))
}

func (tr *trial) alike() bool {
	first, _ := tr.stations[0].store.Digests(store.Range{})
	return !slices.ContainsFunc(tr.stations, func(s simulated) bool {
		digests, _ := s.store.Digests(store.Range{})
		return digests[0] != first[0]
	})
}

func (tr *trial) run(name string, midway func()) {
	var writers gosync.WaitGroup
	for i, s := range tr.stations {
		writers.Go(func() {
			time.Sleep(tr.beat * time.Duration(i) / time.Duration(len(tr.stations)))
			tr.write(s)
		})
	}
	time.Sleep(time.Duration(tr.beats) * tr.beat / 3)
	midway()
	writers.Wait()
	spread, d := eventually(tr.t, "every station has everything", tr.alike), slices.Sorted(slices.Values(tr.delays))
	if tr.t.Failed() {
		tr.t.FailNow()
	}
	tr.t.Logf("%s: %d stations, %.0f changes a second; acknowledged in %v (median), %v (99%%), %v (worst); all alike %v after the last",
		name, len(tr.stations), float64(len(tr.stations))/tr.beat.Seconds(), d[len(d)/2], d[len(d)*99/100], d[len(d)-1], spread)
	tr.delays = nil
}

// WATCHBOOK_STATIONS=200 runs this at full size, with a change from each every WATCHBOOK_BEAT (5s).
func TestKillingAHubAndANATSServerLosesNothingAcknowledged(t *testing.T) {
	t.Parallel()
	count, tr := 4, &trial{t: t, beats: 6, beat: 200 * time.Millisecond}
	if size, err := strconv.Atoi(os.Getenv("WATCHBOOK_STATIONS")); err == nil {
		if count = size; os.Getenv("WATCHBOOK_BEAT") == "" {
			tr.beat = 5 * time.Second
		} else {
			tr.beat, err = time.ParseDuration(os.Getenv("WATCHBOOK_BEAT"))
			check(t, err)
		}
	}
	urls, leader := startNATS(t)
	flags := []string{"--listen", "127.0.0.1:0", "--nats", urls}
	doomed, survivor, spare := machine{t: t, dir: t.TempDir()}, machine{t: t, dir: t.TempDir()}, machine{t: t, dir: t.TempDir()}
	var processes [2]*os.Process
	var hubs [2]string
	processes[0], hubs[0] = doomed.serve(flags...)
	for _, hub := range []machine{survivor, spare} {
		hub.run("join", hubs[0], doomed.run("invite", "--administrator"))
		hub.run("team", "address", "remove", hubs[0]) // they are to meet through the stream alone
	}
	processes[1], hubs[1] = survivor.serve(flags...)
	eventually(t, "both hubs are healthy", func() bool { return healthy(hubs[0]) && healthy(hubs[1]) })
	for i := range count {
		// Half start on each hub, and hold the other in reserve.
		s := simulate(t, t.TempDir())
		check(t, s.Join(t.Context(), hubs[i%2], []machine{doomed, survivor}[i%2].run("invite")))
		tr.stations = append(tr.stations, s)
	}
	for _, s := range tr.stations {
		s.Start()
	}
	for i, s := range tr.stations {
		eventually(t, "it links", func() bool { return s.Status().Linked == 1 })
		check(t, s.AddAddress(hubs[1-i%2]))
	}
	eventually(t, "each station has settled on one hub", func() bool {
		return tr.alike() && !slices.ContainsFunc(tr.stations, func(s simulated) bool { return s.Status().Linked != 1 })
	})

	tr.run("all well", func() {})
	tr.run("with the losses", func() {
		check(t, leader().Kill())
		check(t, processes[0].Kill())
	})
	if len(tr.acknowledged) != 2*count*tr.beats {
		t.Fatalf("%d changes were acknowledged, of %d", len(tr.acknowledged), 2*count*tr.beats)
	}

	// A hub that has none of them fills itself from the stream alone.
	check(t, processes[1].Kill())
	process, address := spare.serve(flags...)
	t.Log("a new hub was ready in", eventually(t, "the new hub is healthy", func() bool { return healthy(address) }))
	check(t, process.Kill())
	_, err := process.Wait()
	check(t, err)
	if held, err := simulate(t, spare.dir).store.Get(tr.acknowledged...); err != nil || len(held) != len(tr.acknowledged) {
		t.Errorf("the stream gave %d of %d acknowledged changes (%v)", len(held), len(tr.acknowledged), err)
	}
}
