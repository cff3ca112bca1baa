package backbone

import (
	"bytes"
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"watchbook/sync/internal/wire"
)

const (
	// readAhead bounds the messages held in memory.
	readAhead = 128
	// maxGathered is how many entries are gathered for one write.
	maxGathered = 2000
)

// consume takes the stream's entries into the journal. It calls caughtUp once it
// has all that were there when the session began.
func (s *session) consume(ctx context.Context, caughtUp func()) error {
	from, end := s.position().Consumed, s.stream.CachedInfo().State.LastSeq
	consumer, err := s.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: from + 1,
		// The cursor is the hub's own, so the server need keep nothing safe.
		AckPolicy: jetstream.AckNonePolicy, MemoryStorage: true, Replicas: 1, InactiveThreshold: time.Minute,
	})
	if err != nil {
		return err
	}
	messages := make(chan jetstream.Msg, readAhead)
	reading, err := consumer.Consume(func(m jetstream.Msg) {
		select {
		case messages <- m:
		case <-ctx.Done():
		}
	}, jetstream.PullMaxMessages(readAhead))
	if err != nil {
		return err
	}
	defer reading.Stop()
	for delivered := uint64(0); ; {
		if s.position().Consumed >= end {
			caughtUp()
		}
		select {
		case <-ctx.Done():
			return nil
		case m := <-messages:
			if err := s.take(ctx, m, messages, &delivered); err != nil {
				return err
			}
		}
	}
}

// take stores a message, together with those already waiting behind it.
func (s *session) take(ctx context.Context, m jetstream.Msg, waiting <-chan jetstream.Msg, delivered *uint64) error {
	s.taking.Store(true)
	defer s.taking.Store(false)
	var raw [][]byte
	var last uint64
	for m != nil {
		meta, err := m.Metadata()
		if err != nil {
			return err
		}
		if *delivered++; meta.Sequence.Consumer != *delivered {
			return errors.New("a message was lost on its way from the stream")
		}
		entries, err := s.entriesOf(ctx, m)
		if err != nil {
			return err
		}
		raw, last, m = append(raw, entries...), meta.Sequence.Stream, nil
		if len(raw) < maxGathered && len(waiting) > 0 {
			m = <-waiting
		}
	}
	if _, err := s.hub.Ledger.Take(raw, "backbone", s.queue); err != nil {
		return err
	}
	s.move(func(c *Cursor) { c.Consumed = last })
	return nil
}

// entriesOf fails only if trying again may help. A message that makes no sense is logged and passed over.
func (s *session) entriesOf(ctx context.Context, m jetstream.Msg) ([][]byte, error) {
	if m.Headers().Get(pieceHeader) != "" {
		return nil, nil
	}
	var frame []byte
	for _, text := range m.Headers().Values(followsHeader) {
		sequence, err := strconv.ParseUint(text, 10, 64)
		if err != nil || sequence == 0 || len(frame) > wire.MaxFrame {
			break
		}
		piece, err := s.stream.GetMsg(ctx, sequence)
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			break
		} else if err != nil {
			return nil, err
		}
		frame = append(frame, piece.Data...)
	}
	batch, err := wire.Decode[wire.Batch](bytes.NewReader(append(frame, m.Data()...)), wire.MaxFrame)
	if err != nil {
		s.hub.Ledger.Log.Warn("entry refused", "from", "backbone", "reason", err)
		return nil, nil
	}
	return batch.Entries, nil
}
