package backbone

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
)

const (
	format    = 1
	formatKey = "watchbook.format"
	// idKey tells a stream from an earlier one of the same name.
	idKey = "watchbook.id"
	// stallProbes is how many probes may find the reader stuck before it is replaced.
	stallProbes = 3
)

// session is one spell of being attached to the stream.
type session struct {
	*Backbone
	founder store.StationID
	subject string
	stream  jetstream.Stream
	id      string
	queue   *ledger.Queue
	// taking is true while the reader is busy with the journal, and so not stuck.
	taking atomic.Bool
}

// attend runs one session until something goes wrong.
func (b *Backbone) attend(ctx context.Context) error {
	s := &session{Backbone: b, founder: b.hub.Ledger.Roster().Founder()}
	if err := s.attach(ctx); err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	var tasks sync.WaitGroup
	caughtUp := make(chan struct{})
	tasks.Go(func() { stop(s.consume(ctx, sync.OnceFunc(func() { close(caughtUp) }))) })
	tasks.Go(func() {
		// Reading first shows what the stream has already, so a new hub does not send it all again.
		select {
		case <-caughtUp:
			stop(s.publish(ctx))
		case <-ctx.Done():
		}
	})
	stop(s.probe(ctx))
	tasks.Wait()
	return context.Cause(ctx)
}

func (s *session) attach(ctx context.Context) (err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTime)
	defer cancel()
	team := sha256.Sum256(append([]byte("watchbook stream\x00"), s.founder[:]...))
	name := fmt.Sprintf("WATCHBOOK_%X", team[:8])
	s.subject = fmt.Sprintf("watchbook.%x", team[:8])
	if s.stream, err = s.js.Stream(ctx, name); errors.Is(err, jetstream.ErrStreamNotFound) {
		s.stream, err = s.js.CreateStream(ctx, s.config(name))
	}
	if err != nil {
		return err
	}
	info := s.stream.CachedInfo()
	if number, _ := strconv.Atoi(info.Config.Metadata[formatKey]); number > format {
		return fmt.Errorf("the stream %s: %w", name, store.ErrNewerFormat)
	}
	if s.id = info.Config.Metadata[idKey]; s.id == "" {
		return fmt.Errorf("the stream %s was not made by a hub: delete it, and it will be made again", name)
	}
	if cursor := s.position(); cursor.Stream != s.id || cursor.Consumed > info.State.LastSeq {
		s.hub.Ledger.Log.Info("backbone is new to this hub, or has lost entries: starting from its beginning", "stream", name)
		s.move(func(c *Cursor) { *c = Cursor{Stream: s.id} })
	}
	s.queue, err = s.hub.Ledger.NewQueue(nil, s.position().Published)
	return err
}

func (s *session) config(name string) jetstream.StreamConfig {
	replicas := s.replicas
	if replicas == 0 {
		if replicas = 1; s.conn.ConnectedClusterName() != "" {
			replicas = 3
		}
	}
	return jetstream.StreamConfig{
		Name: name, Subjects: []string{s.subject}, Storage: jetstream.FileStorage, Replicas: replicas,
		DenyDelete: true, DenyPurge: true, Discard: jetstream.DiscardNew,
		Metadata: map[string]string{formatKey: strconv.Itoa(format), idKey: rand.Text()},
	}
}

// probe ends the session if the stream is out of reach, was replaced, or has messages that do not come.
func (s *session) probe(ctx context.Context) error {
	var before uint64
	for stalls := 0; stalls < stallProbes; {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(probeTime):
		}
		s.save()
		consumed := s.position().Consumed
		stream, err := s.js.Stream(ctx, s.stream.CachedInfo().Config.Name)
		if err != nil {
			return err
		}
		info, team := stream.CachedInfo(), s.hub.Ledger.Roster()
		if info.Config.Metadata[idKey] != s.id || info.State.LastSeq < consumed {
			return errors.New("the stream has lost entries")
		}
		if team.Founder() != s.founder || !team.Active(s.hub.Ledger.Store.Station()) {
			return errors.New("this hub has left the team")
		}
		if stalls++; consumed != before || consumed == info.State.LastSeq || s.taking.Load() {
			stalls = 0
		}
		before = consumed
	}
	return errors.New("the stream's messages do not come")
}
