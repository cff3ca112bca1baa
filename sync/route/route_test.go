package route_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// page is a file with every byte value, and the lines that end a mail or a command.
func page(id string) []byte {
	file := []byte("%PDF-1.4\n" + id + "\r\n.\r\nQUIT\r\n")
	for i := range 3000 {
		file = append(file, byte(i*7))
	}
	return file
}

func document(id string) route.Document {
	file := func() ([]byte, error) { return page(id), nil }
	return route.Document{ID: id, Title: "Bomb threat report", Text: "Caller: 陳大文\n.\nEnd", PDF: file, TIFF: file}
}

func recipient(kind route.Kind) route.Recipient {
	if kind == route.Mail {
		return route.Recipient{Name: "MRCC", Address: "mrcc@example.org"}
	}
	return route.Recipient{Name: "MRCC", Address: "+1 (555) 0100"}
}

func copies(s *routetest.Server, id string) (n int) {
	for _, d := range s.Received() {
		if bytes.Equal(d.Document, page(id)) {
			n++
		}
	}
	return n
}

func expect(t *testing.T, got route.Result, outcome route.Outcome, reason string) {
	t.Helper()
	if got.Outcome != outcome || !strings.Contains(got.Reason, reason) {
		t.Fatalf("got %+v, want outcome %d with %q", got, outcome, reason)
	}
}

// fate polls until the server has a last word.
func fate(t *testing.T, sender route.Sender, id, reference string) route.Result {
	t.Helper()
	for range 3000 {
		result, err := sender.Poll(t.Context(), id, reference)
		if err != nil {
			t.Fatal(err)
		}
		if result.Outcome != route.HandedOver {
			return result
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("the server never finished the job")
	return route.Result{}
}

func eachServer(t *testing.T, test func(*testing.T, *routetest.Server, route.Sender)) {
	for name, start := range map[string]func(testing.TB) *routetest.Server{
		"cupsd":    func(t testing.TB) *routetest.Server { return routetest.CUPS(t) },
		"hfaxd":    func(t testing.TB) *routetest.Server { return routetest.HylaFAX(t).Server },
		"faxout":   func(t testing.TB) *routetest.Server { return routetest.Device(t, route.FaxOut, "application/pdf") },
		"starttls": func(t testing.TB) *routetest.Server { return routetest.Mail(t, route.StartTLS) },
		"tls":      func(t testing.TB) *routetest.Server { return routetest.Mail(t, route.TLS) },
		"clear":    func(t testing.TB) *routetest.Server { return routetest.Mail(t, route.Clear) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := start(t)
			test(t, server, route.Sender{Settings: server.Settings})
		})
	}
}

func TestTheBytesThatArriveAreThePage(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server, sender route.Sender) {
		found, err := sender.Test(t.Context())
		if err != nil || found == "" || len(server.Received()) > 0 {
			t.Fatalf("the test found %q, %v, and sent %d", found, err, len(server.Received()))
		}
		t.Log(found)
		to := recipient(sender.Settings.Kind)
		result := sender.Send(t.Context(), to, document("A1"), nil)
		expect(t, result, route.HandedOver, "")
		address, _ := sender.Settings.Kind.Address(to.Address)
		if got := server.Received(); len(got) != 1 || copies(server, "A1") != 1 || got[0].To != address || result.Reference == "" {
			t.Fatalf("under the reference %q the server has %q", result.Reference, got)
		}
	})
}

func TestNothingGoesWithoutTheCommit(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server, sender route.Sender) {
		result := sender.Send(t.Context(), recipient(sender.Settings.Kind), document("A1"), func() error { return errors.New("the disk is full") })
		expect(t, result, route.Retry, "the disk is full")
		if server.Settle(); len(server.Received()) > 0 {
			t.Fatal("it went all the same")
		}
	})
}

func TestAServerThatIsDownMeansTryAgain(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server, sender route.Sender) {
		server.Down()
		expect(t, sender.Send(t.Context(), recipient(sender.Settings.Kind), document("A1"), nil), route.Retry, "did not answer")
		if _, err := sender.Test(t.Context()); err == nil {
			t.Fatal("the test passed")
		}
	})
}

func TestAWrongPasswordIsRefusedAndNeverShown(t *testing.T) {
	eachServer(t, func(t *testing.T, _ *routetest.Server, sender route.Sender) {
		if sender.Settings.Password == "" {
			t.Skip("this server has no login")
		}
		sender.Settings.Password = "wrong-secret"
		result := sender.Send(t.Context(), recipient(sender.Settings.Kind), document("A1"), nil)
		expect(t, result, route.Refused, "login")
		if _, err := sender.Test(t.Context()); err == nil || strings.Contains(fmt.Sprint(result, err), "wrong-secret") {
			t.Fatal(result, err)
		}
	})
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func TestALinkCutAtAnyStepGivesAnHonestResult(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server, sender route.Sender) {
		seen := map[route.Outcome]int{}
		for _, how := range []routetest.Fault{routetest.Drop, routetest.Halve} {
			for step, cut := 1, true; cut; step++ {
				id, committed := fmt.Sprintf("F%dS%d", how, step), false
				reached := server.Cut(step, how)
				result := sender.Send(t.Context(), recipient(sender.Settings.Kind), document(id), func() error { committed = true; return nil })
				server.Settle()
				cut = isClosed(reached)
				n := copies(server, id)
				honest := map[route.Outcome]bool{route.Retry: n == 0, route.HandedOver: n == 1, route.Unknown: n <= 1 && committed}
				if !honest[result.Outcome] || n > 0 && !committed || !cut && result.Outcome != route.HandedOver {
					t.Errorf("%s: %+v with %d copies, committed: %v", id, result, n, committed)
				}
				if cut {
					seen[result.Outcome]++
				}
			}
		}
		t.Logf("cuts: %d not sent, %d unknown, %d handed over", seen[route.Retry], seen[route.Unknown], seen[route.HandedOver])
		if seen[route.Retry] == 0 || seen[route.Unknown] == 0 {
			t.Error("the cuts missed one side of the point of no return")
		}
	})
}

func TestALinkCutWhilePollingSaysNothingOfTheJob(t *testing.T) {
	eachServer(t, func(t *testing.T, server *routetest.Server, sender route.Sender) {
		reference := sender.Send(t.Context(), recipient(sender.Settings.Kind), document("A1"), nil).Reference
		truth := route.HandedOver // of mail, and of a fax server with no modem
		if kind := sender.Settings.Kind; kind == route.Printer || kind == route.FaxOut {
			truth = route.Delivered
			expect(t, fate(t, sender, "A1", reference), truth, "complete")
		}
		for step, cut := 1, true; cut; step++ {
			server.Settle()
			reached := server.Cut(step, routetest.Halve)
			result, err := sender.Poll(t.Context(), "A1", reference)
			if cut = isClosed(reached); err == nil && result.Outcome != truth || err != nil && (!cut || result.Outcome != route.HandedOver) {
				t.Errorf("step %d: %+v, %v", step, result, err)
			}
		}
	})
}

func TestAnotherJobUnderTheSameNumberIsNotTakenForOurs(t *testing.T) {
	eachServer(t, func(t *testing.T, _ *routetest.Server, sender route.Sender) {
		if !sender.Settings.Kind.Confirms() {
			t.Skip("this server is never polled")
		}
		reference := sender.Send(t.Context(), recipient(sender.Settings.Kind), document("A1"), nil).Reference
		for _, reference := range []string{reference, "4242", "1\r\nJKILL 1"} {
			expect(t, fate(t, sender, "B2", reference), route.Unknown, "no longer has")
		}
	})
}

func TestASilentServerIsGivenUpOn(t *testing.T) {
	server := routetest.Mail(t, route.Clear)
	server.Cut(1, routetest.Stall)
	sender := route.Sender{Settings: server.Settings, Timeout: 50 * time.Millisecond}
	if got := sender.Send(t.Context(), recipient(route.Mail), document("A1"), nil); got.Outcome != route.Retry {
		t.Fatal(got)
	}
}

func TestClosingDownLetsAHandOverFinish(t *testing.T) {
	server := routetest.Mail(t, route.Clear)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	sender := route.Sender{Settings: server.Settings}
	sender.Dial = dialing(func(written []byte) {
		if bytes.HasSuffix(written, []byte(".\r\n")) && len(written) <= 5 {
			stop()
		}
	})
	expect(t, sender.Send(ctx, recipient(route.Mail), document("A1"), nil), route.HandedOver, "")
	if ctx.Err() == nil {
		t.Fatal("it was never stopped")
	}
}
