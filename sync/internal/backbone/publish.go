package backbone

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/wire"
)

const batchBytes = 256 << 10

// A frame too large for NATS goes in pieces. All but the last are marked with
// pieceHeader, and the last lists their sequence numbers in followsHeader, so
// a reader keeps nothing between messages and a hub that dies leaves no muddle.
const (
	pieceHeader   = "Watchbook-Piece"
	followsHeader = "Watchbook-Follows"
)

func (s *session) publish(ctx context.Context) error {
	if s.position().Published == 0 {
		// This hub's earliest entries can be older than its own admission.
		for some := range slices.Chunk(s.hub.Ledger.Roster().Admissions(), 256) {
			if err := s.append(ctx, some); err != nil {
				return err
			}
		}
	}
	for {
		changed := s.hub.Ledger.Store.Changed()
		entries, through, err := s.queue.Next(batchBytes)
		if err == nil && len(entries) > 0 {
			err = s.append(ctx, entries)
		}
		if err != nil {
			return err
		}
		s.move(func(c *Cursor) { c.Published = max(c.Published, through) })
		s.set(s.id, nil)
		if len(entries) > 0 {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-changed:
		}
	}
}

// append returns once the stream's replicas have acknowledged the entries.
func (s *session) append(ctx context.Context, entries []*store.Entry) error {
	frame, err := wire.Encode(wire.Batch{Entries: ledger.Bytes(entries)})
	if err != nil {
		return err
	}
	size := max(int(s.conn.MaxPayload()/2), 1<<10)
	follows := nats.Header{}
	for ; len(frame) > size; frame = frame[size:] {
		sequence, err := s.send(ctx, frame[:size], nats.Header{pieceHeader: {"1"}})
		if err != nil {
			return err
		}
		follows.Add(followsHeader, strconv.FormatUint(sequence, 10))
	}
	_, err = s.send(ctx, frame, follows)
	return err
}

func (s *session) send(ctx context.Context, data []byte, header nats.Header) (uint64, error) {
	// A large message may be crossing a slow link.
	ctx, cancel := context.WithTimeout(ctx, requestTime+time.Duration(len(data))*time.Second/(64<<10))
	defer cancel()
	ack, err := s.js.PublishMsg(ctx, &nats.Msg{Subject: s.subject, Header: header, Data: data})
	if err != nil {
		return 0, err
	}
	return ack.Sequence, nil
}
