package route

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"time"
)

const (
	// maxAnswer and maxTalk bound a server that never stops, or that drips.
	maxAnswer = 4 << 20
	maxTalk   = 10 * time.Minute
	// writeStep keeps the timeout a measure of silence, and not of a document's size.
	writeStep = 16 << 10
)

// link is a connection that gives up on a silent server, and ends with its context.
type link struct {
	net.Conn
	timeout time.Duration
	release func()
	read    int
	// broken is the first failure to read. Line readers pass off half a line as
	// a whole one, so an answer counts only while this is nil.
	broken error
}

func (s Sender) dial(ctx context.Context, address string) (*link, error) {
	dial, timeout := s.Dial, cmp.Or(s.Timeout, 30*time.Second)
	if dial == nil {
		dial = new(net.Dialer).DialContext
	}
	dialling, stop := context.WithTimeout(ctx, timeout)
	defer stop()
	conn, err := dial(dialling, "tcp", address)
	if err != nil {
		return nil, err
	}
	talking, release := context.WithTimeout(ctx, maxTalk)
	context.AfterFunc(talking, func() { _ = conn.Close() })
	return &link{Conn: conn, timeout: timeout, release: release}, nil
}

func (l *link) Read(p []byte) (n int, err error) {
	if l.read > maxAnswer {
		err = errors.New("the answer is too long")
	} else {
		_ = l.SetReadDeadline(time.Now().Add(l.timeout))
		n, err = l.Conn.Read(p)
	}
	if l.read += n; l.broken == nil {
		l.broken = err
	}
	return n, err
}

func (l *link) Write(p []byte) (written int, err error) {
	for written < len(p) && err == nil {
		var n int
		_ = l.SetWriteDeadline(time.Now().Add(l.timeout))
		n, err = l.Conn.Write(p[written:min(len(p), written+writeStep)])
		written += n
	}
	return written, err
}

func (l *link) Close() error {
	defer l.release()
	return l.Conn.Close()
}

// peer is the host that the link really reached.
func (l *link) peer() string {
	host, _, _ := net.SplitHostPort(l.RemoteAddr().String())
	return host
}

// connect opens a link to the route's server, and gives what to talk on: the link itself, or TLS over it.
func (s Sender) connect(ctx context.Context, at endpoint) (*link, net.Conn, error) {
	l, err := s.dial(ctx, at.address())
	if err != nil {
		return nil, nil, err
	}
	// Check went by the name, and "localhost" can be made to mean anywhere.
	if at.security == Clear && s.Settings.Password != "" && !net.ParseIP(l.peer()).IsLoopback() {
		_ = l.Close()
		return nil, nil, refuse("The password would cross the network in clear. Turn on TLS in the route's settings.")
	}
	if at.security != TLS {
		return l, l, nil
	}
	secure := tls.Client(l, s.tlsConfig(at))
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = l.Close()
		return nil, nil, err
	}
	return l, secure, nil
}

func (s Sender) tlsConfig(at endpoint) *tls.Config {
	config := &tls.Config{ServerName: at.host, MinVersion: tls.VersionTLS12}
	if s.Settings.CA != "" {
		config.RootCAs = x509.NewCertPool()
		config.RootCAs.AppendCertsFromPEM([]byte(s.Settings.CA))
	}
	return config
}
