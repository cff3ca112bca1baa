package sync

import (
	"crypto/rand"
	"net/http"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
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

func TestAHubSignsInWithACredentialsFile(t *testing.T) {
	options, credentials := operatorMode(t)
	hub := newStation(t)
	a := hub.recruit(InviteOptions{})
	hub.attach(BackboneOptions{URL: startNATS(t, options).ClientURL(), Credentials: credentials})
	e := a.set("fire/1", "place", "Apron")
	a.sync(hub)
	want(t, "shared", a.Shared(e), true)
}
