// Package outbox keeps print, fax and mail jobs in the journal, and sends
// those that are addressed to this station.
//
// A job goes at most once. It is addressed to one data folder of one station,
// which writes "about to hand over" to its disk before the point of no return
// and never tries again unless it knows that nothing went. Every other doubt
// is left to a person. docs/sending.md has the states and the rules.
package outbox

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"

	"watchbook/store"
	"watchbook/sync/route"
)

// Options are an Outbox's surroundings. Only Folder and Compose are needed.
// The functions may be called from several goroutines at once, and must not call the Outbox.
type Options struct {
	// Folder is the store's data folder.
	Folder string
	// Witness is a folder of this machine that is not copied or restored with
	// Folder. Without one, a backup written over Folder's own files can go unnoticed.
	Witness string

	// Compose gives a job's document as it should go now, and the name of its
	// revision. The outbox sets the document's ID. It is called for each try,
	// and again just before handing over, so it should leave drawing the pages
	// to the document's functions. After an error the job goes on waiting,
	// unless the error wraps ErrNever. The error's text goes into the journal.
	Compose func(*Job) (doc route.Document, revision string, err error)
	// Hold gives a sentence that says why a waiting job must not go, or "". It
	// should rest only on the journal and read the same on every station: a
	// release covers that very sentence, and a different one holds the job
	// again.
	Hold func(*Job) (reason string)
	// Stands leaves out entries that were set aside. This station's own always
	// count, or it could forget what it has sent.
	Stands func(*store.Entry) bool

	// Backoff is the pause after a number of tries. By default it doubles from 5 seconds to 1 minute.
	Backoff func(tries int) time.Duration
	Now     func() time.Time
	After   func(time.Duration) <-chan time.Time
	Random  io.Reader
	Dial    func(ctx context.Context, network, address string) (net.Conn, error)
	Log     *slog.Logger
}

// ErrNever, wrapped in Compose's error, fails the job.
var ErrNever = errors.New("it cannot be sent")

// Outbox is one station's view of the team's jobs. It is safe for concurrent
// use. A store has only one at a time.
type Outbox struct {
	store   *store.Store
	options Options
	wake    chan struct{}

	// mu makes writes take turns. Compose and Hold are never called under it.
	mu     sync.Mutex
	tenure tenure
	index  index
	// handing has the jobs that this process is handing over at this moment.
	handing map[JobID]bool
	// answered counts how often this process has published its routes over those of each tenure.
	answered map[tenureID]int
	pauses   map[errand]pause
	busy     map[lane]bool
	changed  chan struct{}
}

// Open reads none of the journal, and sends nothing until Run or RunOnce.
func Open(s *store.Store, options Options) (*Outbox, error) {
	if options.Folder == "" || options.Compose == nil {
		return nil, errors.New("an outbox needs its Folder and Compose")
	}
	o := &Outbox{
		store: s, options: options.withDefaults(), wake: make(chan struct{}, 1), changed: make(chan struct{}),
		handing: map[JobID]bool{}, answered: map[tenureID]int{}, pauses: map[errand]pause{}, busy: map[lane]bool{},
	}
	if err := errors.Join(o.loadTenure(), o.loadIndex()); err != nil {
		return nil, fmt.Errorf("cannot open the outbox: %w", err)
	}
	return o, nil
}

func (o Options) withDefaults() Options {
	if o.Hold == nil {
		o.Hold = func(*Job) string { return "" }
	}
	if o.Stands == nil {
		o.Stands = func(*store.Entry) bool { return true }
	}
	if o.Backoff == nil {
		o.Backoff = func(tries int) time.Duration { return min(5*time.Second<<min(tries-1, 4), time.Minute) }
	}
	if o.Now == nil {
		o.Now = time.Now
	}
	if o.After == nil {
		o.After = time.After
	}
	if o.Random == nil {
		o.Random = rand.Reader
	}
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	return o
}

func (o *Outbox) stands(e *store.Entry) bool {
	return e.Station == o.store.Station() || o.options.Stands(e)
}

// Changed returns a channel that is closed when Run next sees an open job
// change, if only because time has passed. Take it before reading.
func (o *Outbox) Changed() <-chan struct{} {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.changed
}
