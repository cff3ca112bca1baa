package wire

import (
	"bufio"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"watchbook/store"
)

const (
	// Heartbeat is the longest that a link stays quiet.
	Heartbeat = 2 * time.Second
	// Patience is how long a link may go without one byte arriving. It is
	// counted below TLS, so a slow frame is not mistaken for a dead link.
	Patience = 3 * Heartbeat
	// connectTime covers three tries of TCP's own, at 0, 1 and 3 s.
	connectTime = 5 * time.Second
)

// watched is a connection whose reads give up after a silence.
type watched struct {
	net.Conn
	patience atomic.Int64
	// ahead was read to see whether the client speaks TLS.
	ahead []byte
}

func watch(conn net.Conn) *watched {
	w := &watched{Conn: conn}
	w.patience.Store(int64(Patience))
	return w
}

func (w *watched) Read(p []byte) (int, error) {
	if len(w.ahead) > 0 {
		n := copy(p, w.ahead)
		w.ahead = w.ahead[n:]
		return n, nil
	}
	if err := w.SetReadDeadline(time.Now().Add(time.Duration(w.patience.Load()))); err != nil {
		return 0, err
	}
	return w.Conn.Read(p)
}

// Conn is a conversation with the holder of a key. One goroutine may receive while others send.
type Conn struct {
	// Purpose is empty for a client that is no station.
	Purpose Purpose
	Peer    store.StationID
	// Session is known to the two ends alone, and differs on each side of anyone in between.
	Session []byte
	Dialled bool

	raw     *watched
	stream  io.ReadWriter
	reader  *bufio.Reader
	trusted bool

	sending sync.Mutex
	sent    time.Time
}

// Dial connects to a station. The context bounds only the connecting.
func Dial(ctx context.Context, id Identity, address string, purpose Purpose) (*Conn, error) {
	raw, err := (&net.Dialer{Timeout: connectTime}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	c := &Conn{raw: watch(raw), Dialled: true}
	err = c.secure(ctx, tls.Client(c.raw, id.client(purpose)))
	if _, other := errors.AsType[tls.RecordHeaderError](err); other || err == nil && c.Purpose != purpose {
		err = ErrNotAStation
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Accept answers a connection. The caller closes it if this fails.
func Accept(ctx context.Context, id Identity, raw net.Conn) (*Conn, error) {
	const handshakeRecord = 0x16
	c := &Conn{raw: watch(raw)}
	first := make([]byte, 1)
	if _, err := io.ReadFull(c.raw, first); err != nil {
		return nil, err
	}
	c.raw.ahead, c.stream = first, c.raw
	if first[0] != handshakeRecord {
		return c, nil
	}
	return c, c.secure(ctx, tls.Server(c.raw, id.server()))
}

func (c *Conn) secure(ctx context.Context, conn *tls.Conn) (err error) {
	if err := conn.HandshakeContext(ctx); err != nil {
		return err
	}
	state := conn.ConnectionState()
	c.stream, c.reader, c.Purpose = conn, bufio.NewReader(conn), Purpose(state.NegotiatedProtocol)
	if c.Purpose == "" {
		return nil
	}
	if c.Peer, err = peerOf(state); err != nil {
		return err
	}
	c.Session, err = state.ExportKeyingMaterial("EXPORTER-watchbook", nil, 32)
	return err
}

// Stream is the bytes themselves, for a client that is no station.
func (c *Conn) Stream() io.ReadWriter { return c.stream }

// Remote is the address of the other end.
func (c *Conn) Remote() string { return c.raw.RemoteAddr().String() }

// Trust lifts the limit on frames from MaxGreeting to MaxFrame.
func (c *Conn) Trust() { c.trusted = true }

// Allow changes how long a silence may last, from Patience.
func (c *Conn) Allow(silence time.Duration) { c.raw.patience.Store(int64(silence)) }

// Close ends every call under way. It sends nothing, since the link may be dead.
func (c *Conn) Close() { _ = c.raw.Close() }

// Send writes one message.
func (c *Conn) Send(m Message) error {
	frame, err := Encode(m)
	if err != nil {
		return err
	}
	c.sending.Lock()
	defer c.sending.Unlock()
	_, err = c.stream.Write(frame)
	c.sent = time.Now()
	return err
}

// Beat sends a heartbeat if one is due, and says when to call it again.
func (c *Conn) Beat() (time.Duration, error) {
	c.sending.Lock()
	defer c.sending.Unlock()
	if wait := Heartbeat - time.Since(c.sent); wait > 0 {
		return wait, nil
	}
	_, err := c.stream.Write([]byte{0})
	c.sent = time.Now()
	return Heartbeat, err
}

// Receive reads one message, and returns a Refusal as the error. After a
// TooLargeError from a trusted peer, the next message can still be read.
func (c *Conn) Receive() (Message, error) {
	if !c.trusted {
		return refused(Decode[Message](c.reader, MaxGreeting))
	}
	m, err := Decode[Message](c.reader, MaxFrame)
	if large, is := errors.AsType[TooLargeError](err); is {
		if _, err := io.CopyN(io.Discard, c.reader, int64(large.Unread)); err != nil {
			return m, err
		}
	}
	return refused(m, err)
}

func refused(m Message, err error) (Message, error) {
	if err == nil && m.Refusal != 0 {
		return m, m.Refusal
	}
	return m, err
}

// Refuse tells the peer why the conversation ends. It waits briefly for the
// peer to hang up, since closing on unread data could lose the reason.
func (c *Conn) Refuse(reason Refusal) {
	defer time.AfterFunc(Heartbeat, c.Close).Stop()
	if c.Send(Message{Refusal: reason}) != nil {
		return
	}
	for {
		if _, err := c.Receive(); err != nil {
			return
		}
	}
}
