package route_test

import (
	"bytes"
	"context"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/mail"
	"strings"
	"testing"

	"watchbook/sync/route"
	"watchbook/sync/route/routetest"
)

// tapped is a connection that shows what is written to it, and may claim another far end.
type tapped struct {
	net.Conn
	tap    func([]byte)
	claims net.Addr
}

func (c *tapped) Write(p []byte) (int, error) {
	c.tap(p)
	return c.Conn.Write(p)
}

func (c *tapped) RemoteAddr() net.Addr { return c.claims }

func dialing(tap func([]byte)) func(context.Context, string, string) (net.Conn, error) {
	return func(_ context.Context, network, address string) (net.Conn, error) {
		conn, err := net.Dial(network, address)
		if err != nil {
			return nil, err
		}
		return &tapped{conn, tap, conn.RemoteAddr()}, nil
	}
}

func readMail(t *testing.T, d routetest.Delivery) (header mail.Header, subject, body string) {
	t.Helper()
	message, err := mail.ReadMessage(bytes.NewReader(d.Message))
	if err != nil {
		t.Fatal(err)
	}
	_, parameters, _ := mime.ParseMediaType(message.Header.Get("Content-Type"))
	part, err := multipart.NewReader(message.Body, parameters["boundary"]).NextPart()
	if err != nil {
		t.Fatal(err)
	}
	text, _ := io.ReadAll(part)
	subject, _ = new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	return message.Header, subject, strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestTypedTextStaysTextInAMail(t *testing.T) {
	server := routetest.Mail(t, route.StartTLS)
	doc := document("A1")
	doc.Title = "炸彈\r\nBcc: other@example.org"
	to := route.Recipient{Name: "MRCC\r\nCc: other@example.org", Address: "mrcc@example.org"}
	expect(t, route.Sender{Settings: server.Settings}.Send(t.Context(), to, doc, nil), route.HandedOver, "")
	header, subject, body := readMail(t, server.Received()[0])
	if len(server.Received()) != 1 || header.Get("Bcc")+header.Get("Cc") != "" || subject != "炸彈 Bcc: other@example.org" || body != doc.Text {
		t.Fatalf("%v\n%q\n%q", header, subject, body)
	}
}

func TestMailToFaxFillsItsTemplateAndAddsNoPage(t *testing.T) {
	server := routetest.Mail(t, route.TLS)
	for template, want := range map[string]string{"{digits}@fax.example.org": "15550100@fax.example.org", "FAX={number}@example.org": "FAX=+15550100@example.org"} {
		settings := server.Settings
		settings.Kind, settings.Template = route.MailToFax, template
		expect(t, route.Sender{Settings: settings}.Send(t.Context(), recipient(route.MailToFax), document("A1"), nil), route.HandedOver, "")
		got := server.Received()[len(server.Received())-1]
		if _, subject, body := readMail(t, got); got.To != want || subject != "Watchbook A1" || body != "" || !bytes.Equal(got.Document, page("A1")) {
			t.Errorf("to %s: %q, %q", got.To, subject, body)
		}
	}
}

func TestAMailServersRefusalIsPassedOn(t *testing.T) {
	sender := route.Sender{Settings: routetest.Mail(t, route.StartTLS).Settings}
	expect(t, sender.Send(t.Context(), route.Recipient{Address: "nobody@example.org"}, document("A1"), nil), route.Refused, "no such mailbox")
	expect(t, sender.Send(t.Context(), route.Recipient{Address: "busy@example.org"}, document("A1"), nil), route.Retry, "try again later")
}

func TestAPasswordThatGetsIntoAReasonIsHidden(t *testing.T) {
	settings := route.Settings{Name: "Fax"}
	settings.Password = "open-sesame"
	doc := document("A1")
	doc.PDF = func() ([]byte, error) { return nil, &net.AddrError{Err: "open-sesame b3Blbi1zZXNhbWU="} }
	settings.Kind, settings.Folder = route.Folder, t.TempDir()
	expect(t, route.Sender{Settings: settings}.Send(t.Context(), recipient(route.Folder), doc, nil), route.Refused, "(hidden) (hidden)")
}

func TestAPasswordGoesOnlyOverATrustedLink(t *testing.T) {
	for reason, spoil := range map[string]func(*route.Sender){
		"does not offer STARTTLS": func(s *route.Sender) { s.Settings.Security = route.StartTLS },
		"does not speak TLS":      func(s *route.Sender) { s.Settings.Security = route.TLS },
		"not trusted": func(s *route.Sender) {
			other := s.Settings.CA
			s.Settings = routetest.Mail(t, route.StartTLS).Settings
			s.Settings.CA = other
		},
		"in clear": func(s *route.Sender) {
			dial := s.Dial
			s.Dial = func(ctx context.Context, network, address string) (net.Conn, error) {
				conn, err := dial(ctx, network, address)
				if err == nil {
					conn.(*tapped).claims = &net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)} // only a label: the link is on loopback
				}
				return conn, err
			}
		},
	} {
		var written []byte
		sender := route.Sender{Settings: routetest.Mail(t, route.Clear).Settings, Dial: dialing(func(p []byte) { written = append(written, p...) })}
		spoil(&sender)
		expect(t, sender.Send(t.Context(), recipient(route.Mail), document("A1"), nil), route.Refused, reason)
		if bytes.Contains(written, []byte("AUTH")) {
			t.Errorf("%s: it logged in", reason)
		}
	}
}
