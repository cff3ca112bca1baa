// Package bundle writes and reads the file that carries entries between
// stations with no link. After one line that gives its version, it is an age
// file for every station of the team, and inside that a series of signed frames.
package bundle

import (
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"slices"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/internal/wire"
)

const (
	magic   = "watchbook bundle "
	version = 1
	// batchBytes is no more than age seals at a time, so damage costs little beyond its own place.
	batchBytes = 64 << 10
	// maxReaders is the most that age will read in a header.
	maxReaders = 1024
	// holdingsPerFrame is well within wire.MaxFrame.
	holdingsPerFrame = 1 << 16
)

// holding is as much of an entry's id as a bundle needs to say that its writer has it.
type holding [8]byte

// part is one frame's content: the head, then entries, then holdings, then the end.
type part struct {
	Head     *head    `cbor:"1,keyasint,omitempty"`
	Entries  [][]byte `cbor:"2,keyasint,omitempty"`
	Holdings []byte   `cbor:"3,keyasint,omitempty"`
	End      bool     `cbor:"4,keyasint,omitempty"`
}

type head struct {
	Team   store.StationID `cbor:"1,keyasint"`
	Writer store.StationID `cbor:"2,keyasint"`
	// Chain shows the writer to be a member.
	Chain [][]byte `cbor:"3,keyasint,omitempty"`
	// Written is in nanoseconds since 1970, by the writer's clock.
	Written int64 `cbor:"4,keyasint"`
	// Contents comes first so that what damage takes can be named. It is in the order of the entries.
	Contents []Run `cbor:"5,keyasint,omitempty"`
}

// Run is a number of consecutive entries of one scope.
type Run struct {
	_       struct{} `cbor:",toarray"`
	Scope   store.Subject
	Entries uint32
}

// sealed is a part with its writer's signature. age says nothing of who wrote a
// file, and anyone who knows the stations' public keys can make one.
type sealed struct {
	_         struct{} `cbor:",toarray"`
	Part      []byte
	Signature []byte
}

// chain is the hash of the parts so far. Signing it ties each part to its place in one bundle.
type chain [sha256.Size]byte

func (c *chain) extend(part []byte) (signable []byte) {
	sum := sha256.Sum256(part)
	*c = sha256.Sum256(slices.Concat(c[:], sum[:]))
	return append([]byte("watchbook bundle\x00"), c[:]...)
}

func (c *chain) seal(key ed25519.PrivateKey, p part) ([]byte, error) {
	body, err := cbor.Marshal(p)
	if err != nil {
		return nil, err
	}
	return wire.Encode(sealed{Part: body, Signature: ed25519.Sign(key, c.extend(body))})
}

var errSeal = errors.New("a part of it was not signed by its writer")

// open reads the next part. The first names its own writer; pass nil for that one.
func (c *chain) open(r wire.Reader, writer *store.StationID) (p part, err error) {
	s, err := wire.Decode[sealed](r, wire.MaxFrame)
	if err == nil {
		err = cbor.Unmarshal(s.Part, &p)
	}
	if err != nil {
		return part{}, err
	}
	if writer == nil && p.Head != nil {
		writer = &p.Head.Writer
	}
	if writer == nil || !ed25519.Verify(writer[:], c.extend(s.Part), s.Signature) {
		return part{}, errSeal
	}
	return p, nil
}
