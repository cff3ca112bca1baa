package outbox

import (
	"time"

	"watchbook/store"
	"watchbook/sync/route"
)

// State is what is known of a job.
type State string

const (
	// Waiting is not sent yet, and will be tried.
	Waiting State = "waiting"
	// Held is not sent, and will not be until a person releases it.
	Held State = "held"
	// HandedOver is with a server. For mail and folders nothing more will be heard.
	HandedOver State = "handed over"
	// Delivered rests on the server's word, or on a Confirmation.
	Delivered State = "delivered"
	// Failed did not arrive, or not whole.
	Failed State = "failed"
	// Unknown may or may not have gone.
	Unknown State = "unknown"
	// Cancelled was stopped by a person before it went.
	Cancelled State = "cancelled"
)

// ByHand is the route of a job that a person sends, and then confirms. Every station has it.
const ByHand = "by hand"

// DefaultMaxAge is the MaxAge of a Request that gives none.
const DefaultMaxAge = time.Hour

// JobID names a job throughout the team.
type JobID = store.Subject

// Request says what is to be sent, how and to whom. The whole team sees it, so it must hold no secret.
type Request struct {
	// Scope is the incident's.
	Scope store.Subject
	// Station is the one that sends. Zero means this one.
	Station store.StationID
	// Route is the name of one of that station's routes, or ByHand.
	Route string
	To    route.Recipient
	// MaxAge is how long the job may wait before it is held.
	MaxAge time.Duration
	// Data is the caller's own.
	Data map[string]string
}

// Confirmation is a person's word that a job arrived.
type Confirmation struct {
	At time.Time
	// Text is what the fax machine printed, or a bureau's reference.
	Text string
	By   string
}

// Event is a line of a job's history.
type Event struct {
	// Text is whole sentences, fit for a log.
	Text string
	// Person is empty for what a station did by itself.
	Person  string
	Station store.StationID
	Time    time.Time
	Entry   *store.Entry
	// Passing marks a line that says nothing once another follows it.
	Passing bool
}

// Job is one document for one recipient, as it stood when it was read.
type Job struct {
	ID JobID
	Request
	// Kind is the route's, and empty for ByHand.
	Kind route.Kind

	State State
	// Reason explains the state to a person. It may be empty.
	Reason string
	// Since is when the job came to this state.
	Since time.Time
	// Alarm is set until a person deals with the job.
	Alarm bool
	// NextTry is known only on the station that sends, after a try.
	NextTry time.Time

	// Revision is the one that was handed over, and Reference is the server's name for the job.
	Revision, Reference string
	Confirmation        *Confirmation
	// Replaces and ReplacedBy link a job with its resending, or are zero.
	Replaces, ReplacedBy JobID
	// Went is the entry that places a job which may have reached its recipient
	// among the journal's other entries. It is nil for any other job.
	Went *store.Entry
	// History starts with the queuing.
	History []Event

	facts facts
}
