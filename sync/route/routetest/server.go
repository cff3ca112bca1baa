// Package routetest gives tests servers to send to, on loopback: the real
// cupsd and hfaxd, an SMTP server with TLS, and a stand-in for an IPP device.
// Each is behind a relay that can be taken down or cut, and ends with its test.
package routetest

import (
	"io"
	"net"
	"sync"
	"testing"
	"time"

	"watchbook/sync/route"
)

// Delivery is one document that a server took.
type Delivery struct {
	// To is a mail address or a fax number. A printer has none.
	To       string
	Document []byte
	// Message is the whole of a mail.
	Message []byte
}

// Server is a running server.
type Server struct {
	// Settings are those of a route to it.
	Settings route.Settings

	t               testing.TB
	address, behind string
	// read lists what a daemon has in its spool. Other servers fill taken.
	read func() []Delivery

	mu       sync.Mutex
	taken    []Delivery
	listener net.Listener
	fault    *fault
	// relaying is read-locked for each connection. A WaitGroup cannot be added to while it is waited for.
	relaying sync.RWMutex
}

// Fault is a way for a link to break.
type Fault int

const (
	// Drop loses all that one side says at a step, and hangs up.
	Drop Fault = iota
	// Halve lets half of the step's first packet through, and hangs up.
	Halve
	// Stall loses all from a step on, and stays silent until the client hangs up.
	Stall
)

type fault struct {
	how     Fault
	left    int
	reached chan struct{}
}

func relayTo(t testing.TB, behind string) *Server {
	s := &Server{t: t, address: "127.0.0.1:0", behind: behind}
	s.Up()
	t.Cleanup(s.Down)
	return s
}

func listen(t testing.TB, address string) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	return listener
}

// Received lists the documents that the server has accepted, oldest first.
func (s *Server) Received() []Delivery {
	if s.read != nil {
		return s.read()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]Delivery(nil), s.taken...)
}

func (s *Server) take(d Delivery) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.taken = append(s.taken, d)
}

// Down has new connections refused until Up.
func (s *Server) Down() {
	s.mu.Lock()
	listener := s.listener
	s.listener = nil
	s.mu.Unlock()
	if listener == nil {
		return
	}
	_ = listener.Close()
	// A process that another test is just starting holds the socket open for a moment.
	for range 200 {
		if probe, err := net.Listen("tcp", s.address); err == nil {
			_ = probe.Close()
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// Up undoes Down.
func (s *Server) Up() {
	s.Down()
	listener := listen(s.t, s.address)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listener, s.address = listener, listener.Addr().String()
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			s.relaying.RLock()
			go func() {
				defer s.relaying.RUnlock()
				s.relay(client)
			}()
		}
	}()
}

// Cut breaks the link once, at a step counted from 1 over the connections to
// come. A step is all that one side says before the other speaks. The channel
// is closed when the step is reached.
func (s *Server) Cut(step int, how Fault) <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = &fault{how, step, make(chan struct{})}
	return s.fault.reached
}

// Settle waits until the server is done with every connection, and calls off a cut that was not reached.
func (s *Server) Settle() {
	s.mu.Lock()
	s.fault = nil
	s.mu.Unlock()
	s.relaying.Lock()
	defer s.relaying.Unlock()
}

// strikes counts a step if the speaker has changed, and gives the fault that is due.
func (s *Server) strikes(speaker *net.Conn, from net.Conn) *fault {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, same := s.fault, *speaker == from
	if *speaker = from; f == nil || same {
		return nil
	}
	if f.left--; f.left > 0 {
		return nil
	}
	s.fault = nil
	close(f.reached)
	return f
}

// relay ends only when the server has hung up, and so has acted on all that it got.
func (s *Server) relay(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", s.behind)
	if err != nil {
		return
	}
	defer server.Close()
	var speaker net.Conn
	hangUp := func() {
		_ = client.Close()
		_ = server.(*net.TCPConn).CloseWrite()
	}
	pump := func(from, to net.Conn) {
		defer hangUp()
		buffer := make([]byte, 32<<10)
		for {
			n, err := from.Read(buffer)
			if err != nil {
				return
			}
			f := s.strikes(&speaker, from)
			switch {
			case f == nil:
				_, _ = to.Write(buffer[:n])
				continue
			case f.how == Halve:
				_, _ = to.Write(buffer[:n/2])
			case f.how == Stall:
				_, _ = io.Copy(io.Discard, from)
			}
			return
		}
	}
	var both sync.WaitGroup
	both.Go(func() { pump(client, server) })
	pump(server, client)
	_, _ = io.Copy(io.Discard, server)
	both.Wait()
}
