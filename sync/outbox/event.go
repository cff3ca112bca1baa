package outbox

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/route"
)

const (
	kindJob    store.Kind = "job"
	kindRoutes store.Kind = "routes"
)

var (
	// jobsSubject is the same in every scope, so the store's indexes find jobs without reading entries.
	jobsSubject   = store.NamedSubject(store.Subject{}, "outbox jobs")
	routesSubject = store.NamedSubject(store.Subject{}, "outbox routes")
)

type act string

// What a person does, on any station.
const (
	actQueue       act = "queue"
	actRelease     act = "release"
	actCancel      act = "cancel"
	actReplace     act = "replace"
	actConfirm     act = "confirm"
	actAcknowledge act = "acknowledge"
)

// What the job's station reports. From any other it counts for nothing.
const (
	actPutOff    act = "put off"
	actHold      act = "hold"
	actHanding   act = "handing"
	actHanded    act = "handed"
	actProgress  act = "progress"
	actDelivered act = "delivered"
	actFailed    act = "failed"
	actUnknown   act = "unknown"
	// actDoubt is written by one who was not there, and so yields to any real outcome.
	actDoubt act = "doubt"
	// actStopped says that a person's cancelling came in time.
	actStopped act = "stopped"
)

// event is the body of a job's entry.
type event struct {
	Job JobID `cbor:"1,keyasint"`
	Act act   `cbor:"2,keyasint"`
	// Writer and Count let a data folder notice what another wrote in its name.
	Writer tenureID `cbor:"3,keyasint"`
	Count  uint64   `cbor:"4,keyasint"`

	Order     *order `cbor:"5,keyasint,omitempty"`
	Reason    string `cbor:"6,keyasint,omitempty"`
	Revision  string `cbor:"7,keyasint,omitempty"`
	Reference string `cbor:"8,keyasint,omitempty"`
	// Causes are the sentences from Hold that a hold rests on, or that a release covers.
	Causes []string `cbor:"9,keyasint,omitempty"`
	// Seen is what a person knew when they acted. It silences those alarms and no later one.
	Seen []store.EntryID `cbor:"10,keyasint,omitempty"`
	At   time.Time       `cbor:"11,keyasint,omitzero"`
	Next JobID           `cbor:"12,keyasint,omitzero"`

	scope  store.Subject
	person string
	entry  *store.Entry
}

// order is a Request as the journal has it.
type order struct {
	Station  store.StationID   `cbor:"1,keyasint"`
	Tenure   tenureID          `cbor:"2,keyasint"`
	Route    string            `cbor:"3,keyasint"`
	Kind     route.Kind        `cbor:"4,keyasint,omitempty"`
	Name     string            `cbor:"5,keyasint,omitempty"`
	Address  string            `cbor:"6,keyasint,omitempty"`
	MaxAge   time.Duration     `cbor:"8,keyasint"`
	Data     map[string]string `cbor:"9,keyasint,omitempty"`
	Replaces JobID             `cbor:"10,keyasint,omitzero"`
}

// Text is kept byte for byte, even where it is not valid UTF-8.
var decoding, _ = cbor.DecOptions{UTF8: cbor.UTF8DecodeInvalid}.DecMode()

// eventIn gives nil for an entry that is not about a job.
func eventIn(e *store.Entry) *event {
	v := &event{scope: e.Scope, person: e.Person, entry: e}
	if e.Kind != kindJob || decoding.Unmarshal(e.Body, v) != nil {
		return nil
	}
	return v
}

func (v *event) id() store.EntryID { return v.entry.ID }

// text is the event as a line of the log.
func (v *event) text() string {
	var lead string
	switch v.Act {
	case actQueue:
		lead = fmt.Sprintf("Queued for %s (%s).", cmp.Or(strings.TrimSpace(v.Order.Name+" "+v.Order.Address), "printing"), v.Order.Route)
	case actRelease:
		lead = "Released."
	case actCancel:
		lead = "Cancelled."
	case actReplace:
		lead = fmt.Sprintf("Queued again as job %s.", v.Next)
	case actConfirm:
		lead = fmt.Sprintf("Confirmed by hand as sent at %s", v.At.UTC().Format("15:04 UTC on 2 Jan 2006")) + bracketed("", v.Reference)
	case actAcknowledge:
		lead = "Dealt with."
	case actPutOff:
		lead = "Not sent yet."
	case actHold:
		lead = "Held."
	case actHanding:
		lead = "About to hand over" + bracketed("revision ", v.Revision)
	case actHanded:
		lead = "Handed over" + bracketed("", v.Reference)
	case actDelivered:
		lead = "Delivered."
	case actFailed:
		lead = "Failed."
	case actUnknown, actDoubt:
		lead = "Unknown."
	case actStopped:
		lead = "Its station confirms that it will not send it."
	}
	return strings.TrimSpace(lead + " " + v.Reason)
}

// bracketed ends a sentence, with a detail if there is one.
func bracketed(label, detail string) string {
	if detail == "" {
		return "."
	}
	return " (" + label + detail + ")."
}

// write commits events whole or not at all. The caller holds mu.
func (o *Outbox) write(events ...*event) error {
	if err := o.claimTenure(); err != nil {
		return err
	}
	next := o.tenure
	next.Count++
	var batch store.Batch
	for _, v := range events {
		v.Writer, v.Count = next.ID, next.Count
		body, err := cbor.Marshal(v)
		if err != nil {
			return err
		}
		e, err := o.store.Sign(store.Content{Kind: kindJob, Scope: v.scope, Subject: jobsSubject, Person: v.person, Time: o.options.Now(), Body: body})
		if err != nil {
			return err
		}
		batch.Entries = append(batch.Entries, e)
	}
	return o.commitTenure(next, batch)
}

// report is an event of the job's station.
func (j *Job) report(a act, reason string) *event {
	return &event{Job: j.ID, Act: a, Reason: reason, scope: j.Scope}
}
