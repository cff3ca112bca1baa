package sync

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"watchbook/store"
)

func (s *station) attach(o BackboneOptions) {
	s.t.Helper()
	check(s.t, s.UseBackbone(o))
	eventually(s.t, "the hub is in touch with its backbone", func() bool { return s.safety().Cluster != "" && s.Health() == nil })
}

func TestANewHubFillsItselfFromTheStream(t *testing.T) {
	t.Parallel()
	config, cert, key := loopbackCertificate(t)
	nats := startNATS(t, &server.Options{TLSConfig: config, TLSVerify: true, TLSTimeout: 30, Username: "hub", Password: "sesame", MaxPayload: 64 << 10})
	o := BackboneOptions{URL: "tls://hub:sesame@" + nats.Addr().String(), CA: cert, Certificate: cert, Key: key}
	first, second, wrong := newStation(t), newStation(t), o
	second.set("flood/1", "place", "from before pairing")
	check(t, second.Join(t.Context(), first.address(), first.code(InviteOptions{})))
	first.attach(o)

	a := first.recruit(InviteOptions{})
	a.fill("fire", 200)
	large := make([]byte, 300<<10) // several of this server's messages
	rand.Read(large)
	a.set("fire/1", "scan", string(large))
	a.sync(first)
	want(t, "waiting", a.Status().Waiting, 0)
	first.stop()

	second.attach(o)
	want(t, "alike", alike(a, second), true)
	want(t, "refused", second.logged.count("entry refused"), 0)

	wrong.URL = strings.Replace(o.URL, "sesame", "barley", 1)
	check(t, a.UseBackbone(wrong))
	eventually(t, "a wrong password is reported", func() bool { return strings.Contains(strings.ToLower(a.Status().Problem), "authorization") })
	want(t, "passwords in the log", a.logged.count("barley")+second.logged.count("sesame"), 0)
}

func TestBackboneSettingsThatCannotWorkAreRefused(t *testing.T) {
	hub, url := newStation(t), startNATS(t, &server.Options{}).ClientURL()
	absent := t.TempDir() + "/absent"
	for _, o := range []BackboneOptions{{}, {URL: url, Credentials: absent}, {URL: url, CA: absent}, {URL: url, Key: absent}, {URL: url, Replicas: 9}} {
		wantError(t, hub.UseBackbone(o), "cannot use NATS")
	}
}

func TestAHubConfirmsNothingWhileItsBackboneIsDown(t *testing.T) {
	t.Parallel()
	nats := startNATS(t, &server.Options{})
	line := newCable(t, nats.Addr().String())
	o := BackboneOptions{URL: "nats://" + line.address()}
	hub := newStation(t)
	check(t, hub.UseBackbone(o))
	a, b, spare := hub.recruit(InviteOptions{}), hub.recruit(InviteOptions{}), hub.recruit(InviteOptions{})
	a.Start()
	b.Start()
	old := a.set("fire/1", "place", "Apron")
	eventually(t, "it is confirmed", func() bool { return a.Shared(old) })

	stopNATS(nats)
	e := a.set("fire/2", "place", "Gate")
	eventually(t, "the hub still passes it on", func() bool { return b.holds(e) })
	eventually(t, "the health check fails", func() bool { return healthOf(t, "http://"+hub.address()+"/healthz") != http.StatusOK })
	want(t, "shared", a.Shared(e), false)

	// The new server has lost the stream, so the hub must give it everything again.
	line.lead(startNATS(t, &server.Options{}).Addr().String())
	eventually(t, "it is confirmed", func() bool { return a.Shared(e) && hub.Health() == nil })
	check(t, spare.RemoveAddress(hub.address()))
	spare.attach(o)
	want(t, "alike", alike(spare, hub), true)
}

// trial is stations writing through two hubs, with a note of how long each confirmation took.
type trial struct {
	mu      sync.Mutex
	entries []*store.Entry
	delays  []time.Duration
}

// write saves a change at each beat, and waits for them all to be confirmed.
func (tr *trial) write(s *station, beats int, beat time.Duration) {
	var confirmations sync.WaitGroup
	id := s.id()
	time.Sleep(beat * time.Duration(id[0]) / 256)
	for i := range beats {
		saved := time.Now()
		e := s.set(fmt.Sprintf("%s/%d", s.id(), i), "place", saved.String())
		confirmations.Go(func() {
			deadline := time.After(3 * time.Minute)
			for changed := s.Changed(); !s.Shared(e); changed = s.Changed() {
				select {
				case <-changed:
				case <-deadline:
					s.t.Error("a change was never confirmed")
					return
				}
			}
			tr.mu.Lock()
			defer tr.mu.Unlock()
			tr.entries, tr.delays = append(tr.entries, e), append(tr.delays, time.Since(saved))
		})
		time.Sleep(beat - time.Since(saved))
	}
	confirmations.Wait()
}

func (tr *trial) run(t *testing.T, name string, stations []*station, beats int, beat time.Duration, midway func()) {
	var writers sync.WaitGroup
	for _, s := range stations {
		writers.Go(func() { tr.write(s, beats, beat) })
	}
	time.Sleep(time.Duration(beats) * beat / 3)
	midway()
	writers.Wait()
	confirmed := time.Now()
	eventually(t, "every station has everything", func() bool { return alike(stations...) })
	d := slices.Sorted(slices.Values(tr.delays))
	t.Logf("%s: %d stations, %.0f changes a second; confirmed in %v (median), %v (99%%), %v (worst); all alike %v after the last",
		name, len(stations), float64(len(stations))/beat.Seconds(), d[len(d)/2], d[len(d)*99/100], d[len(d)-1], time.Since(confirmed))
	tr.delays = nil
}

// WATCHBOOK_STATIONS=200 runs this at full size.
func TestLosingAHubAndANATSServerLosesNothingAcknowledged(t *testing.T) {
	if playNATS(t) {
		return
	}
	t.Parallel()
	count, beats, beat := 4, 6, 200*time.Millisecond
	if size, err := strconv.Atoi(os.Getenv("WATCHBOOK_STATIONS")); err == nil {
		count, beats, beat = size, 6, 5*time.Second
	}
	cluster := startNATSCluster(t)
	o := BackboneOptions{URL: cluster.urls}
	doomed := newStation(t)
	survivor, spare := doomed.recruit(InviteOptions{}), doomed.recruit(InviteOptions{})
	doomed.attach(o)
	survivor.attach(o)
	var stations []*station
	for range count {
		stations = append(stations, doomed.recruit(InviteOptions{}))
	}
	for i, s := range stations {
		// Half start on each hub, and hold the other in reserve.
		hubs := []string{doomed.address(), survivor.address()}
		check(t, s.RemoveAddress(hubs[0]))
		check(t, s.AddAddress(hubs[i%2]))
		s.Start()
		eventually(t, "it links", func() bool { return s.Status().Linked == 1 })
		check(t, s.AddAddress(hubs[1-i%2]))
	}
	eventually(t, "each station uses one hub", func() bool {
		return doomed.Status().Linked == (count+1)/2 && survivor.Status().Linked == count/2 && alike(stations...)
	})

	var tr trial
	tr.run(t, "all well", stations, beats, beat, func() {})
	tr.run(t, "with the losses", stations, beats, beat, func() {
		check(t, cluster.leader(t).Kill())
		doomed.stop()
	})
	want(t, "confirmed", len(tr.entries), 2*count*beats)
	want(t, "stations on the hub that is left", survivor.Status().Linked, count)

	// The stream alone must have it all.
	survivor.stop()
	spare.attach(o)
	for _, e := range tr.entries {
		want(t, "an acknowledged entry is in the stream", spare.holds(e), true)
	}
}

func TestAHubSignsInWithACredentialsFile(t *testing.T) {
	options, credentials := operatorMode(t)
	hub := newStation(t)
	a := hub.recruit(InviteOptions{})
	hub.attach(BackboneOptions{URL: startNATS(t, options).ClientURL(), Credentials: credentials})
	e := a.set("fire/1", "place", "Apron")
	a.sync(hub)
	want(t, "shared", a.Shared(e), true)
}
