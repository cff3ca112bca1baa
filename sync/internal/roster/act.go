package roster

import (
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
)

// Kind marks the entries that hold an Act.
const Kind store.Kind = "team"

// Subject is where the team's acts are filed, in the zero scope.
var Subject = store.NamedSubject(store.Subject{}, "sync/team")

// Verb says what an Act does. One that this version does not know does nothing.
type Verb uint8

const (
	// Admit makes Station a member, or an administrator.
	Admit Verb = iota + 1
	// Join records which team its signer belongs to.
	Join
	// Name gives Station a name.
	Name
	// Remove puts Station out for good, and lists the entries of it that stand.
	Remove
	// Accept lets more entries stand, after review.
	Accept
)

// Act is one change to the team.
type Act struct {
	Verb Verb `cbor:"1,keyasint"`
	// Team is the founder's key, so that an act means nothing in another team.
	Team          store.StationID `cbor:"2,keyasint"`
	Station       store.StationID `cbor:"3,keyasint,omitzero"`
	Administrator bool            `cbor:"4,keyasint,omitempty"`
	Name          string          `cbor:"5,keyasint,omitempty"`
	// Stand is the starts of entries' ids, end to end. List makes it.
	Stand []byte `cbor:"6,keyasint,omitempty"`
}

// mark is as much of an entry's id as an act lists.
type mark [16]byte

// MaxListed is the most entries that one act can list within store.MaxEntrySize.
const MaxListed = 200_000

// List makes an Act's Stand.
func List(ids []store.EntryID) []byte {
	var list []byte
	for _, id := range ids {
		list = append(list, id[:len(mark{})]...)
	}
	return list
}

// Content is the act as an entry's content.
func (a Act) Content(now time.Time) (store.Content, error) {
	body, err := cbor.Marshal(a)
	return store.Content{Kind: Kind, Subject: Subject, Time: now, Body: body}, err
}

// Holds reports whether a subject is the team's.
func Holds(scope, subject store.Subject) bool { return scope == store.Subject{} && subject == Subject }

// signed is an act with the entry that carries it.
type signed struct {
	Act
	entry *store.Entry
	stand map[mark]bool
}

// read gives an act with no verb for an entry that holds none.
func read(e *store.Entry) *signed {
	s := &signed{entry: e}
	if e.Kind != Kind || !Holds(e.Scope, e.Subject) || cbor.Unmarshal(e.Body, &s.Act) != nil {
		return &signed{entry: e}
	}
	if len(s.Stand) > 0 {
		s.stand = make(map[mark]bool, len(s.Stand)/len(mark{}))
	}
	for list := s.Stand; len(list) >= len(mark{}); list = list[len(mark{}):] {
		s.stand[mark(list)] = true
	}
	return s
}

func (s *signed) lists(e *store.Entry) bool { return s.stand[mark(e.ID[:])] }

// Admits reports whether an entry admits a station to this team.
func (r *Roster) Admits(e *store.Entry) bool {
	s := read(e)
	return s.Verb == Admit && s.Team == r.founder
}
