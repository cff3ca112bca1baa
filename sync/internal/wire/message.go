package wire

import (
	"watchbook/store"
	"watchbook/sync/internal/reconcile"
)

// Version is the version of the protocol. Fields can be added within a
// version, since those that are not known are passed over.
const Version = 1

// Message is what one frame holds. The empty message is a heartbeat.
type Message struct {
	Refusal Refusal `cbor:"1,keyasint,omitempty"`

	// Pairing.
	Knock *Knock `cbor:"2,keyasint,omitempty"`
	Offer *Offer `cbor:"3,keyasint,omitempty"`
	Agree bool   `cbor:"4,keyasint,omitempty"`
	// Chain leads from the founder to the joiner, or answers Prove.
	Chain *Chain `cbor:"5,keyasint,omitempty"`

	// Greeting.
	Hello *Hello `cbor:"6,keyasint,omitempty"`
	Prove bool   `cbor:"7,keyasint,omitempty"`
	// State welcomes the peer, and is sent again from time to time.
	State *State `cbor:"8,keyasint,omitempty"`

	// Exchange.
	Turn     *Turn     `cbor:"9,keyasint,omitempty"`
	Batch    *Batch    `cbor:"10,keyasint,omitempty"`
	Receipts []Receipt `cbor:"11,keyasint,omitempty"`
	// Confirm repeats a Batch's Through once all of it is safe.
	Confirm store.Arrival `cbor:"12,keyasint,omitempty"`
	Bye     bool          `cbor:"13,keyasint,omitempty"`
}

// Knock opens a pairing with the joiner's proof of the code.
type Knock struct {
	Version int    `cbor:"1,keyasint"`
	Proof   []byte `cbor:"2,keyasint"`
}

// Offer is the inviter's proof of the code, and the team on offer.
type Offer struct {
	Proof   []byte          `cbor:"1,keyasint"`
	Founder store.StationID `cbor:"2,keyasint"`
}

// Chain is a series of admissions.
type Chain struct {
	Entries [][]byte `cbor:"1,keyasint"`
}

// Instance tells running copies of a station apart, since a data folder can be copied.
type Instance [8]byte

// Hello opens an exchange. It tells a stranger nothing that lasts beyond this run.
type Hello struct {
	Version int `cbor:"1,keyasint"`
	// Team is a hash of the founder's key and the TLS session.
	Team     [16]byte `cbor:"2,keyasint"`
	Instance Instance `cbor:"3,keyasint"`
	// Once announces a single exchange, and not a link to be kept.
	Once bool `cbor:"4,keyasint,omitempty"`
}

// State is what a station says of itself to a member.
type State struct {
	// Clock is in milliseconds since 1970.
	Clock int64 `cbor:"1,keyasint"`
	// Cluster names the backbone that a hub is in touch with. A link to one hub of a cluster is enough.
	Cluster string `cbor:"2,keyasint,omitempty"`
}

// Turn is one side's turn in comparing the journals, or a part of it.
type Turn struct {
	Items []reconcile.Item `cbor:"1,keyasint,omitempty"`
	More  bool             `cbor:"2,keyasint,omitempty"`
}

// Batch carries entries.
type Batch struct {
	Entries [][]byte `cbor:"1,keyasint,omitempty"`
	// Through, unless 0, says that the receiver now has all the sender's arrivals up to it.
	Through store.Arrival `cbor:"2,keyasint,omitempty"`
	// Remaining is about how many entries are to follow.
	Remaining uint32 `cbor:"3,keyasint,omitempty"`
}

// Receipt answers one Batch, after the durable write.
type Receipt struct {
	// Refused lists positions in the batch.
	Refused []int `cbor:"1,keyasint,omitempty"`
	// Unread says that the whole batch was too large to look at.
	Unread bool `cbor:"2,keyasint,omitempty"`
}

// Refusal is why a station ends a conversation. As an error it is worded for
// the person at the station that was refused.
type Refusal uint8

// The refusals. Their numbers are part of the protocol.
const (
	OtherVersion Refusal = iota + 1
	WrongCode
	ExpiredCode
	UsedCode
	TooManyGuesses
	CannotInvite
	OtherTeam
	Removed
	NotAMember
	CannotStore
)

var refusals = map[Refusal]string{
	OtherVersion:   "the two stations run versions of Watchbook that cannot talk to each other: update the older one",
	WrongCode:      "the other station has no invitation with that code: check the address, or ask for a new code",
	ExpiredCode:    "that code has expired: ask for a new one",
	UsedCode:       "that code has already been used: ask for a new one",
	TooManyGuesses: "the other station has had too many wrong codes: wait a minute and try again",
	CannotInvite:   "the other station can no longer admit anyone: ask an administrator for a code",
	OtherTeam:      "the two stations are not in the same team: check the address, or pair them with an invitation",
	Removed:        "this station has been removed from the team: speak to an administrator",
	NotAMember:     "the other station does not count this one in its team: ask an administrator for a new invitation",
	CannotStore:    "the other station cannot save what it is sent: have its disk checked",
}

func (r Refusal) Error() string {
	if text, known := refusals[r]; known {
		return text
	}
	return "the other station refused, for a reason that this version does not know: update this one"
}
