package sync

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
)

const (
	healthPath = "/healthz"
	maxRequest = 8 << 10
)

// Health is nil while this station can make safe what it is sent. A port opened
// by Listen gives the same answer to GET /healthz, with or without TLS.
func (n *Node) Health() error {
	if n.life.Err() != nil {
		return ErrClosed
	}
	if _, err := n.store.Local(addressesName); err != nil {
		return fmt.Errorf("cannot read the journal: %w", err)
	}
	if !n.ledger.Roster().Active(n.store.Station()) {
		return errOutOfTeam
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.problems[diskProblem]; err != nil {
		return err
	}
	return n.problems[backboneProblem]
}

// answerHealth serves one request. Anyone may ask, so the answer gives no reason.
func (n *Node) answerHealth(stream io.ReadWriter) {
	request, err := http.ReadRequest(bufio.NewReader(io.LimitReader(stream, maxRequest)))
	if err != nil {
		return
	}
	status, body := http.StatusOK, "ok\n"
	switch {
	case request.URL.Path != healthPath:
		status, body = http.StatusNotFound, "not found\n"
	case n.Health() != nil:
		status, body = http.StatusServiceUnavailable, "not ready\n"
	}
	response := http.Response{
		StatusCode: status, ProtoMajor: 1, ProtoMinor: 1, Request: request, Close: true,
		Header: http.Header{"Content-Type": {"text/plain"}},
		Body:   io.NopCloser(strings.NewReader(body)), ContentLength: int64(len(body)),
	}
	_ = response.Write(stream) // a client that has gone needs no answer
}
