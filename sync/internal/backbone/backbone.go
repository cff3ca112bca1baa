// Package backbone shares a journal between hubs through a NATS JetStream
// stream. Each hub appends what it has and reads what the others append. The
// journal is a set, so repeats do no harm and the hubs need agree on nothing.
package backbone

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
)

const (
	// requestTime bounds one request to NATS, and probeTime is how often the stream is looked at.
	requestTime = 3 * time.Second
	probeTime   = time.Second
	retryTime   = 250 * time.Millisecond
	// grace outlasts an election, so that stations are not sent to other hubs for one.
	grace = 6 * time.Second
)

// Options say how to reach NATS. Credentials and the three after it name files.
type Options struct {
	URL                               string
	Credentials, CA, Certificate, Key string
	Replicas                          int
}

// Cursor is how far a hub has come in one stream. An older one only causes repeats.
type Cursor struct {
	Stream    string        `cbor:"1,keyasint"`
	Consumed  uint64        `cbor:"2,keyasint"`
	Published store.Arrival `cbor:"3,keyasint"`
}

// Hub is the station that uses the backbone.
type Hub struct {
	Ledger *ledger.Ledger
	Cursor Cursor
	Save   func(Cursor) error
	// Changed is told when the State changes, with what is wrong, if anything.
	Changed func(problem error)
}

// State is how the backbone stands.
type State struct {
	// Published is the arrival through which the stream has acknowledged the journal.
	Published store.Arrival
	// Cluster names the stream while the hub is in touch with it.
	Cluster string
	// Changed is closed when either changes.
	Changed <-chan struct{}
}

// Backbone is one hub's connection.
type Backbone struct {
	hub      Hub
	conn     *nats.Conn
	js       jetstream.JetStream
	replicas int
	// saved belongs to Run.
	saved Cursor

	mu     sync.Mutex
	cursor Cursor
	state  State
	// failing is since when nothing has been known to work, or zero.
	failing time.Time
	changed chan struct{}
}

// Connect fails only for options that can never work. It goes on trying a server that is down.
func Connect(o Options, hub Hub) (*Backbone, error) {
	options, err := o.forNATS()
	if err != nil {
		return nil, err
	}
	b := &Backbone{hub: hub, replicas: o.Replicas, cursor: hub.Cursor, saved: hub.Cursor, changed: make(chan struct{})}
	b.state.Changed = b.changed
	logError := func(_ *nats.Conn, _ *nats.Subscription, err error) { hub.Ledger.Log.Warn("NATS error", "error", err) }
	if b.conn, err = nats.Connect(o.URL, append(options, nats.ErrorHandler(logError))...); err != nil {
		return nil, err
	}
	if b.js, err = jetstream.New(b.conn, jetstream.WithDefaultTimeout(requestTime)); err != nil {
		b.conn.Close()
		return nil, err
	}
	return b, nil
}

func (o Options) forNATS() ([]nats.Option, error) {
	switch {
	case strings.Trim(o.URL, " ,") == "":
		return nil, errors.New("no server is named")
	case (o.Certificate == "") != (o.Key == ""):
		return nil, errors.New("a certificate and its key must be given together")
	case o.Replicas < 0 || o.Replicas > 5:
		return nil, errors.New("a stream has 1 to 5 replicas")
	}
	options := []nats.Option{
		nats.Name("watchbook hub"), nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectWait(time.Second), nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(2),
		// Nothing waits in memory for a server: the journal is the buffer.
		nats.ReconnectBufSize(-1),
	}
	if o.Credentials != "" {
		if _, err := os.Stat(o.Credentials); err != nil {
			return nil, err
		}
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.CA != "" {
		options = append(options, nats.RootCAs(o.CA))
	}
	if o.Certificate != "" {
		options = append(options, nats.ClientCert(o.Certificate, o.Key))
	}
	return options, nil
}

// Close drops the connection, after Run has returned.
func (b *Backbone) Close() { b.conn.Close() }

// State is safe to call at any time.
func (b *Backbone) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.state
}

// Run keeps the journal and the stream alike until the context ends. Whatever
// goes wrong, it starts again from the cursor.
func (b *Backbone) Run(ctx context.Context) {
	defer b.save()
	for ctx.Err() == nil {
		changed := b.hub.Ledger.Store.Changed()
		if team := b.hub.Ledger.Roster(); !team.Paired() || !team.Active(b.hub.Ledger.Store.Station()) {
			// A stream is a team's, so there is none to use yet.
			b.set("", nil)
			select {
			case <-ctx.Done():
			case <-changed:
			}
			continue
		}
		err := b.attend(ctx)
		if ctx.Err() != nil {
			return
		}
		b.hub.Ledger.Log.Debug("backbone interrupted", "error", err)
		if b.givenUp() {
			b.set("", b.describe(err))
		}
		select {
		case <-ctx.Done():
		case <-time.After(retryTime):
		}
	}
}

// givenUp notes a failure, and reports whether it is time to tell the stations.
func (b *Backbone) givenUp() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.failing.IsZero() {
		b.failing = time.Now()
	}
	return b.state.Cluster == "" || time.Since(b.failing) > grace
}

func (b *Backbone) describe(err error) error {
	if !b.conn.IsConnected() {
		if err = b.conn.LastError(); err == nil {
			err = errors.New("no NATS server answers")
		}
	}
	return fmt.Errorf("this hub cannot use its backbone (%w). It still keeps and passes on what it is sent, but confirms none of it: check the NATS servers", err)
}

// set publishes the cursor, and whether the hub is in touch.
func (b *Backbone) set(cluster string, problem error) {
	b.mu.Lock()
	next := State{b.state.Published, cluster, b.changed}
	if cluster != "" {
		next.Published, b.failing = b.cursor.Published, time.Time{}
	}
	if next != b.state {
		close(b.changed)
		b.changed = make(chan struct{})
		next.Changed = b.changed
		b.state = next
	}
	b.mu.Unlock()
	b.hub.Changed(problem)
}

func (b *Backbone) position() Cursor {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.cursor
}

func (b *Backbone) move(change func(*Cursor)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change(&b.cursor)
}

func (b *Backbone) save() {
	if cursor := b.position(); cursor != b.saved {
		if err := b.hub.Save(cursor); err != nil {
			b.hub.Ledger.Log.Warn("cannot note the place in the backbone", "error", err)
			return
		}
		b.saved = cursor
	}
}
