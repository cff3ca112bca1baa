package routetest

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"mime"
	"mime/multipart"
	"net"
	"net/mail"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"watchbook/sync/route"
)

// The login of every server here. The password has what protocols must quote.
const (
	user     = "desk"
	password = `not a "real" pass\word`
)

// Mail starts an SMTP server that wants a login. It refuses a recipient whose
// address starts with "nobody" for good, and one with "busy" for now. Like a
// careless server, it repeats a wrong password in its refusal.
func Mail(t testing.TB, security route.Security) *Server {
	t.Helper()
	listener := listen(t, "127.0.0.1:0")
	s := relayTo(t, listener.Addr().String())
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{server: s}, nil }))
	server.Domain, server.ErrorLog, server.AllowInsecureAuth = "example.org", log.New(io.Discard, "", 0), security == route.Clear
	config, ca := certificate(t)
	if security != route.Clear {
		server.TLSConfig = config
	}
	if security == route.TLS {
		listener = tls.NewListener(listener, config)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = listener.Close() })
	s.Settings = route.Settings{Name: "Mail", Kind: route.Mail, Server: s.address, User: user, Password: password, Security: security, CA: ca, From: "tower@example.org"}
	return s
}

func certificate(t testing.TB) (*tls.Config, string) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(24 * time.Hour),
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		t.Fatal(err)
	}
	config := &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}}}
	return config, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
}

type mailSession struct {
	server   *Server
	loggedIn bool
	to       []string
}

func (m *mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (m *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, name, given string) error {
		if m.loggedIn = name == user && given == password; !m.loggedIn {
			return &smtp.SMTPError{Code: 535, Message: "wrong password " + given}
		}
		return nil
	}), nil
}

func (m *mailSession) Mail(string, *smtp.MailOptions) error {
	if !m.loggedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (m *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	switch {
	case strings.HasPrefix(to, "nobody"):
		return &smtp.SMTPError{Code: 550, Message: "no such mailbox"}
	case strings.HasPrefix(to, "busy"):
		return &smtp.SMTPError{Code: 451, Message: "try again later"}
	}
	m.to = append(m.to, to)
	return nil
}

func (m *mailSession) Data(r io.Reader) error {
	message, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	document, err := attachment(message)
	if err != nil {
		return fmt.Errorf("no attachment: %w", err)
	}
	for _, to := range m.to {
		m.server.take(Delivery{To: to, Document: document, Message: message})
	}
	return nil
}

func (m *mailSession) Reset() { m.to = nil }

func (m *mailSession) Logout() error { return nil }

func attachment(message []byte) ([]byte, error) {
	parsed, err := mail.ReadMessage(bytes.NewReader(message))
	if err != nil {
		return nil, err
	}
	_, parameters, err := mime.ParseMediaType(parsed.Header.Get("Content-Type"))
	if err != nil {
		return nil, err
	}
	for parts := multipart.NewReader(parsed.Body, parameters["boundary"]); ; {
		part, err := parts.NextPart()
		if err != nil {
			return nil, err
		}
		if part.FileName() != "" {
			return io.ReadAll(base64.NewDecoder(base64.StdEncoding, part))
		}
	}
}
