package sync

import (
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"watchbook/sync/internal/code"
	"watchbook/sync/internal/wire"
)

func wantRefusal(t *testing.T, err error, reason wire.Refusal, empty *station) {
	t.Helper()
	if !errors.Is(err, reason) {
		t.Fatalf("got %v, want %v", err, reason)
	}
	want(t, "entries given away", empty.st.Last(), 0)
}

func TestOnlyALiveCodeLetsAStationIn(t *testing.T) {
	a, outsider := newStation(t), newStation(t)
	a.set("fire/1", "place", "Apron")
	join := func(code string) error { return outsider.Join(t.Context(), a.address(), code) }

	used := a.code(InviteOptions{})
	check(t, newStation(t).Join(t.Context(), a.address(), strings.ToLower(strings.ReplaceAll(used, "-", " "))))
	wantRefusal(t, join(used), wire.UsedCode, outsider)
	wantRefusal(t, join(code.New().String()), wire.WrongCode, outsider)

	for _, skew := range []time.Duration{invitationLife, -time.Hour} {
		expired := a.code(InviteOptions{})
		a.skew.Store(int64(skew))
		wantRefusal(t, join(expired), wire.ExpiredCode, outsider)
		a.skew.Store(0)
	}

	cancelled := a.code(InviteOptions{})
	check(t, a.CancelInvitations())
	wantRefusal(t, join(cancelled), wire.WrongCode, outsider)

	_, err := outsider.Sync(t.Context(), a.address())
	wantError(t, err, "not in the same team")
	want(t, "entries given away", outsider.st.Last(), 0)
	want(t, "team", len(a.Team()), 2)
}

func TestAnInvitationOutlastsARestart(t *testing.T) {
	a, b := newStation(t), newStation(t)
	invitation, err := a.Invite(InviteOptions{})
	check(t, err)
	want(t, "addresses with no port open", len(invitation.Addresses), 0)
	want(t, "entries written by inviting", a.st.Last(), 0)
	a.restore(a.dir)
	check(t, b.Join(t.Context(), a.address(), invitation.Code))
	want(t, "administrator", b.member(b).Administrator, false)
	_, err = b.Invite(InviteOptions{})
	want(t, "inviting from there", err, ErrNotAdministrator)
}

func TestOneCodeAdmitsOneOfManyThatRace(t *testing.T) {
	a := newStation(t)
	address, shared := a.address(), a.code(InviteOptions{})
	var admitted atomic.Int32
	var joins sync.WaitGroup
	for range 4 {
		s := newStation(t)
		joins.Go(func() {
			if s.Join(t.Context(), address, shared) == nil {
				admitted.Add(1)
			}
		})
	}
	joins.Wait()
	want(t, "admitted", admitted.Load(), 1)
	want(t, "team", len(a.Team()), 2)
}

func TestGuessingIsRateLimited(t *testing.T) {
	a, b := newStation(t), newStation(t)
	right := a.code(InviteOptions{})
	for range guessesPerAddress {
		wantRefusal(t, b.Join(t.Context(), a.address(), code.New().String()), wire.WrongCode, b)
	}
	wantRefusal(t, b.Join(t.Context(), a.address(), right), wire.TooManyGuesses, b)
	a.skew.Store(int64(guessPeriod))
	check(t, b.Join(t.Context(), a.address(), right))
}

// pretend answers one connection on loopback with a key of its own.
func pretend(t *testing.T, as *station, answer func(*wire.Conn)) string {
	listener, err := net.Listen("tcp", loopback)
	check(t, err)
	identity, err := as.identity()
	check(t, err)
	var serving sync.WaitGroup
	t.Cleanup(func() { listener.Close(); serving.Wait() })
	serving.Go(func() {
		raw, err := listener.Accept()
		if err != nil {
			return
		}
		defer raw.Close()
		if conn, err := wire.Accept(t.Context(), identity, raw); err == nil {
			answer(conn)
		}
	})
	return listener.Addr().String()
}

func TestAProofIsWorthlessToAnyoneInBetween(t *testing.T) {
	a, b, between := newStation(t), newStation(t), newStation(t)
	secret, address := a.code(InviteOptions{}), a.address()
	passedOn := make(chan error, 1)
	relay := pretend(t, between, func(near *wire.Conn) {
		knock, _ := near.Receive()
		far, hangUp, err := between.dial(t.Context(), address, wire.Pairing)
		if err == nil {
			defer hangUp()
			_, err = ask(far, knock)
		}
		passedOn <- err
		_, _ = ask(near, wire.Message{Offer: &wire.Offer{Proof: knock.Knock.Proof, Founder: between.id()}})
	})
	wantError(t, b.Join(t.Context(), relay, secret), "could not show that it made this code")
	wantRefusal(t, <-passedOn, wire.WrongCode, b)
	check(t, b.Join(t.Context(), address, secret))
}

func TestAStationStaysInOneTeam(t *testing.T) {
	a, other := newStation(t), newStation(t)
	b := a.recruit(InviteOptions{})
	secret := other.code(InviteOptions{})
	for _, s := range []*station{a, b} {
		wantError(t, s.Join(t.Context(), other.address(), secret), "already in another team")
	}
	want(t, "entries given away", other.st.Last(), 0)
	c := newStation(t)
	check(t, c.Join(t.Context(), other.address(), secret))
	_, err := c.Sync(t.Context(), a.address())
	wantError(t, err, "not in the same team")
	_, err = a.Sync(t.Context(), a.address())
	wantError(t, err, "this station's own")
}

func TestTheWindowListensOnlyWhileItHasReasonTo(t *testing.T) {
	t.Parallel()
	a := newStation(t)
	a.ListenWhenNeeded(loopback)
	a.Start()
	want(t, "port of an unpaired station", a.Status().Listening, "")

	invitation, err := a.Invite(InviteOptions{})
	check(t, err)
	want(t, "addresses", strings.Join(invitation.Addresses, " "), a.Status().Listening)
	check(t, a.CancelInvitations())
	want(t, "port after cancelling", a.Status().Listening, "")

	a.code(InviteOptions{})
	a.skew.Store(int64(invitationLife))
	eventually(t, "the port closes when the code expires", func() bool { return a.Status().Listening == "" })

	invitation, err = a.Invite(InviteOptions{})
	check(t, err)
	check(t, newStation(t).Join(t.Context(), invitation.Addresses[0], invitation.Code))
	want(t, "port once paired", a.Status().Listening, invitation.Addresses[0])
}

func TestATakenPortIsReplacedByOneThatIsRemembered(t *testing.T) {
	a := newStation(t)
	b, taken := a.recruit(InviteOptions{}), a.address()
	b.ListenWhenNeeded(taken)
	instead := b.Status().Listening
	if instead == "" || instead == taken {
		t.Fatalf("listening on %q beside %s", instead, taken)
	}
	b.restore(b.dir)
	b.ListenWhenNeeded(taken)
	want(t, "port after a restart", b.Status().Listening, instead)
}

func healthOf(t *testing.T, url string) int {
	t.Helper()
	client := http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{InsecureSkipVerify: true}, ForceAttemptHTTP2: true}}
	response, err := client.Get(url)
	check(t, err)
	defer response.Body.Close()
	return response.StatusCode
}

func TestAHubAnswersAHealthCheckOnItsOnePort(t *testing.T) {
	hub := newStation(t)
	want(t, "plain", healthOf(t, "http://"+hub.address()+"/healthz"), http.StatusOK)
	want(t, "over TLS", healthOf(t, "https://"+hub.address()+"/healthz"), http.StatusOK)
	want(t, "another path", healthOf(t, "http://"+hub.address()+"/"), http.StatusNotFound)
	check(t, hub.st.Close())
	want(t, "with no store", healthOf(t, "http://"+hub.address()+"/healthz"), http.StatusServiceUnavailable)
}

func TestAddressesAreReadAsTyped(t *testing.T) {
	for typed, wanted := range map[string]string{
		" Tower:80 ": "tower:80", "tower": "tower:7419", "::1": "[::1]:7419", "[::1]:9": "[::1]:9", "[FE80::1%Eth0]:9": "[fe80::1%Eth0]:9",
		"": "", ":80": "", "tower:": "", "tower:0": "", "tower:99999": "", "https://tower:80": "", "the tower": "",
	} {
		got, err := parseAddress(typed)
		if got != wanted || (err != nil) != (wanted == "") {
			t.Errorf("%q gives %q, %v; want %q", typed, got, err, wanted)
		}
	}
}

func TestSyncSucceedsWhileAnyAddressAnswersAndPassesOnBetweenThem(t *testing.T) {
	a := newStation(t)
	_, err := a.Sync(t.Context(), "")
	want(t, "unpaired", err, errNotPaired)
	b, dead := a.behind()
	c := a.recruit(InviteOptions{})
	dead.setCut(true)
	_, err = b.Sync(t.Context(), "")
	wantError(t, err, "Your work is saved")

	check(t, errors.Join(b.AddAddress(a.address()), b.AddAddress(c.address())))
	a.set("fire/1", "place", "Apron")
	c.set("flood/1", "place", "Gate")
	result, err := b.Sync(t.Context(), "")
	check(t, err)
	want(t, "unreached", result.Unreached, 1)
	want(t, "alike", alike(a, b, c), true)
	want(t, "problem shown", b.Status().Problem, "")

	check(t, b.RemoveAddress(dead.address()))
	wantError(t, b.RemoveAddress(dead.address()), "not among")
	want(t, "addresses", len(b.Addresses()), 2)
}
