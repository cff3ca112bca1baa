// Package route hands a document to a printer, a fax server, a mail server or
// a watched folder, and says no more about its fate than the far end did.
//
// Nothing here tries twice or remembers anything: that is the outbox's work.
// No result or error holds a password. docs/sending.md describes the routes.
package route

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync/atomic"
	"time"
)

// Outcome is what is known of a document.
type Outcome int

const (
	// Unknown means that the document may or may not have gone.
	Unknown Outcome = iota
	// Retry means that nothing went, and that trying again is safe and may work.
	Retry
	// Refused means that nothing went, and that nothing will until something is put right.
	Refused
	// HandedOver means that the server has the document, and has not said how it ended.
	HandedOver
	// Delivered and Failed are the server's word on a document that it took.
	Delivered
	Failed
)

// Result is the answer of Send or Poll.
type Result struct {
	Outcome Outcome
	// Reason is for a person: whole sentences on one line.
	Reason string
	// Reference is the server's name for a document that it took.
	Reference string
}

// Sender uses one route. Only Settings is needed.
type Sender struct {
	Settings Settings
	// Dial opens each connection.
	Dial func(ctx context.Context, network, address string) (net.Conn, error)
	// Now dates mail.
	Now func() time.Time
	// Timeout is the longest silence borne from a server. The default is 30 seconds.
	Timeout time.Duration
}

// protocol is one kind of route. An error that is no verdict means that the link broke.
type protocol interface {
	test(ctx context.Context) (found string, err error)
	send(ctx context.Context, to Recipient, doc Document, commit func() error) (reference string, err error)
}

// poller is a protocol whose server says how a job ended.
type poller interface {
	poll(ctx context.Context, id, reference string) (Result, error)
}

func (s Sender) protocol() (protocol, error) {
	if err := s.Settings.Check(); err != nil {
		return nil, refuse("The route's settings need correcting: %v.", err)
	}
	switch s.Settings.Kind {
	case Printer, FaxOut:
		return ipp{s}, nil
	case HylaFAX:
		return hylafax{s}, nil
	case Mail, MailToFax:
		return mailer{s}, nil
	default:
		return folder{s.Settings}, nil
	}
}

// Test goes as far as it can without sending anything, and says what it found.
func (s Sender) Test(ctx context.Context) (found string, err error) {
	p, err := s.protocol()
	if err == nil {
		found, err = p.test(ctx)
	}
	if err != nil {
		return "", errors.New(s.result(err, false).Reason)
	}
	return s.Settings.printable(found), nil
}

// finishing is how long a hand-over may outlast its context, so that closing
// the program in good order seldom leaves a job unknown.
const finishing = 5 * time.Second

// Send hands a document over. Its outcome is Retry, Refused, HandedOver or Unknown.
//
// It calls commit at most once, just before the point of no return. Until
// commit returns nil nothing can reach the recipient, whatever becomes of this
// process; if it fails, the outcome is Retry. commit may be nil.
func (s Sender) Send(ctx context.Context, to Recipient, doc Document, commit func() error) Result {
	p, err := s.protocol()
	if err != nil {
		return s.result(err, false)
	}
	if to.Address, err = s.Settings.Kind.Address(to.Address); err != nil {
		return s.result(refuse("It cannot be sent: %v.", err), false)
	}
	if !plainID.MatchString(doc.ID) {
		return s.result(refuse("It cannot be sent: a document's id is 1 to 32 letters and digits."), false)
	}
	var committed atomic.Bool
	inner, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() {
		if committed.Load() {
			time.AfterFunc(finishing, cancel)
		} else {
			cancel()
		}
	})()
	reference, err := p.send(inner, to, doc, func() error {
		if committed.Load() {
			return nil
		}
		err := ctx.Err()
		if err == nil && commit != nil {
			err = commit()
		}
		if err != nil {
			return later("It was kept back: %v.", err)
		}
		committed.Store(true)
		return nil
	})
	if err != nil {
		return s.result(err, committed.Load())
	}
	return Result{Outcome: HandedOver, Reference: s.Settings.printable(reference)}
}

// Poll asks what became of the document with an id, which Send handed over
// under a reference. The outcome is Delivered or Failed on the server's word,
// Unknown if the server has forgotten the job, and otherwise still HandedOver.
// An error means that the server could not be asked, and says nothing of the job.
func (s Sender) Poll(ctx context.Context, id, reference string) (Result, error) {
	p, err := s.protocol()
	result := Result{Outcome: HandedOver}
	if asked, ok := p.(poller); ok {
		result, err = asked.poll(ctx, id, reference)
	}
	if err != nil {
		return Result{Outcome: HandedOver, Reference: reference}, errors.New(s.result(err, false).Reason)
	}
	result.Reason, result.Reference = s.Settings.printable(result.Reason), reference
	return result, nil
}

// forgotten is Poll's answer when a reference names nothing, or someone else's
// job: servers start their numbers again.
func forgotten(reference string) Result {
	return Result{Outcome: Unknown, Reason: fmt.Sprintf("The server no longer has job %s, and never said how it ended. Ask the recipient.", reference)}
}
