package store

import (
	"cmp"
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/fxamacker/cbor/v2"
)

// entryFormat is the first byte of every entry.
const entryFormat = 1

// MaxEntrySize is the largest entry that is made or accepted, in bytes.
const MaxEntrySize = 4 << 20

// signingContext keeps a signature on an entry from standing for anything else that the key signs.
const signingContext = "watchbook entry\x00"

// ErrNewerFormat reports data written by a later Watchbook. It is left untouched.
var ErrNewerFormat = errors.New("it was written by a newer Watchbook: update this one")

// Kind says what an entry's Body holds. The store keeps every kind alike.
type Kind string

// Change gives one key of a subject a new value.
type Change struct {
	Key  string `cbor:"1,keyasint"`
	Text string `cbor:"2,keyasint,omitempty"`
	// Meant pins down a Text whose sense depends on when it was typed.
	Meant string `cbor:"3,keyasint,omitempty"`
	// By and At credit the value to another person or time than the entry's
	// own, as when a conflict is settled. Source says what it rests on.
	By     string    `cbor:"4,keyasint,omitempty"`
	At     time.Time `cbor:"5,keyasint,omitzero"`
	Source string    `cbor:"6,keyasint,omitempty"`
}

// Content is what a person's action puts in an entry.
type Content struct {
	Kind    Kind      `cbor:"1,keyasint"`
	Scope   Subject   `cbor:"2,keyasint"`
	Subject Subject   `cbor:"3,keyasint"`
	Person  string    `cbor:"4,keyasint,omitempty"`
	Time    time.Time `cbor:"5,keyasint"`
	// Supersedes lists the entries whose values for the keys in Changes were seen and replaced.
	Supersedes []EntryID `cbor:"6,keyasint,omitempty"`
	Changes    []Change  `cbor:"7,keyasint,omitempty"`
	Body       []byte    `cbor:"8,keyasint,omitempty"`
}

// Entry is one signed, unchangeable fact. It comes only from Store.Sign,
// ParseEntry or a store, and must not be modified.
type Entry struct {
	Content
	Station StationID `cbor:"9,keyasint"`
	// Order is above that of every entry that the station held, so it sorts
	// cause before effect whatever the clocks said.
	Order uint64 `cbor:"10,keyasint"`

	ID EntryID `cbor:"-"`
	// Arrival is the entry's place in this store alone, and 0 if it was not read from one.
	Arrival Arrival `cbor:"-"`
	signed  []byte
}

var (
	encoding, _ = cbor.EncOptions{Sort: cbor.SortCoreDeterministic, Time: cbor.TimeUnix}.EncMode()
	// Text is kept byte for byte, even where it is not valid UTF-8.
	decoding, _ = cbor.DecOptions{DupMapKey: cbor.DupMapKeyEnforcedAPF, UTF8: cbor.UTF8DecodeInvalid, MaxArrayElements: MaxEntrySize / 4}.DecMode()
)

// Bytes is the entry as it is stored and sent.
func (e *Entry) Bytes() []byte { return e.signed }

// Compare puts cause before effect, and is the same on every station.
func (e *Entry) Compare(other *Entry) int {
	return cmp.Or(cmp.Compare(e.Order, other.Order), e.Time.Compare(other.Time), e.ID.Compare(other.ID))
}

func sign(station StationID, key ed25519.PrivateKey, content Content, order uint64) (*Entry, error) {
	body, err := encoding.Marshal(Entry{Content: content, Station: station, Order: order})
	if err != nil {
		return nil, err
	}
	message := append([]byte{entryFormat}, body...)
	// Decoding gives this station the very values that every other will read.
	return decodeEntry(append(message, ed25519.Sign(key, signable(sha256.Sum256(message)))...))
}

func stationOf(key ed25519.PrivateKey) StationID { return StationID(key[ed25519.SeedSize:]) }

func signable(id EntryID) []byte { return append([]byte(signingContext), id[:]...) }

// ParseEntry reads an entry from outside and checks its signature. It keeps data.
// Whether the signer may be trusted is for the caller to say.
func ParseEntry(data []byte) (*Entry, error) {
	e, err := decodeEntry(data)
	if err != nil {
		return nil, err
	}
	if !ed25519.Verify(e.Station[:], signable(e.ID), data[len(data)-ed25519.SignatureSize:]) {
		return nil, errors.New("its signature does not match: it was altered or forged")
	}
	return e, nil
}

func decodeEntry(data []byte) (*Entry, error) {
	switch {
	case len(data) > MaxEntrySize:
		return nil, fmt.Errorf("it is larger than the limit of %d MiB for one change", MaxEntrySize>>20)
	case len(data) <= 1+ed25519.SignatureSize || data[0] == 0:
		return nil, errors.New("it is not an entry")
	case data[0] > entryFormat:
		return nil, ErrNewerFormat
	}
	message := data[:len(data)-ed25519.SignatureSize]
	e := &Entry{ID: sha256.Sum256(message), signed: data}
	if err := decoding.Unmarshal(message[1:], e); err != nil {
		return nil, fmt.Errorf("it is not a whole entry: %w", err)
	}
	return e, nil
}
