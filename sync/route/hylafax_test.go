package route_test

import (
	"bytes"
	"context"
	"image"
	"net"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

func TestAFaxIsDeliveredOrFailedOnlyWhenTheSchedulerSaysSo(t *testing.T) {
	server := routetest.HylaFAX(t)
	sender, doc := route.Sender{Settings: server.Settings}, document("A1")
	doc.TIFF = func() ([]byte, error) {
		var file bytes.Buffer
		err := tiff.Encode(&file, image.NewGray(image.Rect(0, 0, 1728, 20)), nil)
		return file.Bytes(), err
	}
	good := sender.Send(t.Context(), route.Recipient{Address: "555-0100"}, doc, nil)
	bad := sender.Send(t.Context(), route.Recipient{Address: "555-0199"}, doc, nil)
	queued, err := sender.Poll(t.Context(), "A1", good.Reference)
	if expect(t, queued, route.HandedOver, ""); err != nil {
		t.Fatal(err)
	}
	server.Call()
	expect(t, fate(t, sender, "A1", good.Reference), route.Delivered, "went through")
	expect(t, fate(t, sender, "A1", bad.Reference), route.Failed, "No answer from remote")
}

// meddling is a connection that changes what passes.
type meddling struct {
	net.Conn
	read, write func([]byte) []byte
}

func (c meddling) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	return copy(p, c.read(p[:n])), err
}

func (c meddling) Write(p []byte) (int, error) {
	_, err := c.Conn.Write(c.write(p))
	return len(p), err
}

func unchanged(p []byte) []byte { return p }

func TestThePassiveAddressIsNotTrusted(t *testing.T) {
	server := routetest.HylaFAX(t)
	lied := false
	sender := route.Sender{Settings: server.Settings, Dial: func(_ context.Context, network, address string) (net.Conn, error) {
		if !strings.HasPrefix(address, "127.0.0.1:") {
			t.Errorf("it would dial %s", address)
			return nil, net.ErrClosed
		}
		conn, err := net.Dial(network, address)
		return meddling{conn, func(p []byte) []byte {
			lied = lied || bytes.Contains(p, []byte("(127,0,0,1,"))
			return bytes.Replace(p, []byte("(127,0,0,1,"), []byte("(127,0,0,9,"), 1)
		}, unchanged}, err
	}}
	expect(t, sender.Send(t.Context(), recipient(route.HylaFAX), document("A1"), nil), route.HandedOver, "")
	if !lied || copies(server.Server, "A1") != 1 {
		t.Fatalf("lied: %v, copies: %d", lied, copies(server.Server, "A1"))
	}
}

func TestHalfADocumentIsNeverFaxed(t *testing.T) {
	server := routetest.HylaFAX(t)
	sender := route.Sender{Settings: server.Settings, Dial: func(_ context.Context, network, address string) (net.Conn, error) {
		conn, err := net.Dial(network, address)
		if address == server.Settings.Server {
			return conn, err
		}
		return meddling{conn, unchanged, func(p []byte) []byte { return p[:len(p)/2] }}, err
	}}
	expect(t, sender.Send(t.Context(), recipient(route.HylaFAX), document("A1"), nil), route.Retry, "Only part")
	if server.Settle(); len(server.Received()) > 0 {
		t.Fatal("it was queued")
	}
}
