// Package reconcile finds what each of two journals lacks of the other's, by
// comparing digests over ever narrower ranges of ids. The two sides take turns,
// and the work is done when one has nothing to answer.
package reconcile

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"slices"

	"watchbook/store"
)

// Journal is the part of a store that is compared.
type Journal interface {
	Digests(ranges ...store.Range) ([]store.Digest, store.Arrival)
	Places(r store.Range) ([]store.Place, error)
}

type form uint8

const (
	whole  form = iota + 1 // the range's tag
	parts                  // the tags of its sixteen parts
	listed                 // the tag of each entry in it
	wanted                 // a bit for each entry listed, set if it is lacking
)

// Item says one thing about one range.
type Item struct {
	_      struct{} `cbor:",toarray"`
	Form   form
	Depth  uint8
	Digits uint16
	Data   []byte
}

// tag stands for an entry or a range. It can be short because it is salted
// afresh for each session. An empty range has the zero tag.
type tag [tagSize]byte

const tagSize = 8

// maxListed is where listing a range's entries costs about as much as splitting it.
const maxListed = 32

// ErrMalformed reports an item that no sound peer sends.
var ErrMalformed = errors.New("the other station's comparison of the journals makes no sense")

type question struct {
	form form
	of   store.Range
}

// Survey is one side of one comparison.
type Survey struct {
	journal Journal
	salt    []byte
	lists   map[store.Range][]store.Place
	// answered bounds the work that a peer can ask for.
	answered map[question]bool
	lacking  map[store.EntryID]store.Place
}

// New starts a comparison. Both sides must have the same salt.
func New(journal Journal, salt []byte) *Survey {
	return &Survey{journal, salt, map[store.Range][]store.Place{}, map[question]bool{}, map[store.EntryID]store.Place{}}
}

// Open is the first turn, which one side alone takes.
func (s *Survey) Open() []Item {
	digests, _ := s.journal.Digests(store.Range{})
	t := s.rangeTag(digests[0])
	return []Item{{Form: whole, Data: t[:]}}
}

// Lacking lists the entries that the other side has been found to lack.
func (s *Survey) Lacking() []store.Place {
	places := make([]store.Place, 0, len(s.lacking))
	for _, place := range s.lacking {
		places = append(places, place)
	}
	return places
}

// Answer takes in one item of the other side's turn, and gives its part of the reply.
func (s *Survey) Answer(item Item) ([]Item, error) {
	r := store.Range{Depth: item.Depth, Digits: item.Digits}
	if !r.Valid() || s.answered[question{item.Form, r}] {
		return nil, ErrMalformed
	}
	s.answered[question{item.Form, r}] = true
	switch size := len(item.Data); {
	case item.Form == whole && size == tagSize:
		return s.compare([]store.Range{r}, item.Data)
	case item.Form == parts && size == 16*tagSize && r.Depth < store.MaxDepth:
		ranges := r.Parts()
		return s.compare(ranges[:], item.Data)
	case item.Form == listed && size%tagSize == 0:
		return s.tick(r, item.Data)
	case item.Form == wanted && size == (len(s.lists[r])+7)/8:
		for i, place := range s.lists[r] {
			if item.Data[i/8]&(1<<(i%8)) != 0 {
				s.lacking[place.ID] = place
			}
		}
		return nil, nil
	}
	return nil, ErrMalformed
}

func (s *Survey) compare(ranges []store.Range, tags []byte) (reply []Item, err error) {
	digests, _ := s.journal.Digests(ranges...)
	for i, r := range ranges {
		switch theirs := tag(tags[i*tagSize:]); {
		case theirs == s.rangeTag(digests[i]):
		case theirs == tag{}:
			_, err = s.tick(r, nil)
		case digests[i].Count > maxListed && r.Depth < store.MaxDepth:
			reply = append(reply, s.split(r))
		default:
			var item Item
			item, err = s.list(r)
			reply = append(reply, item)
		}
		if err != nil {
			return nil, err
		}
	}
	return reply, nil
}

func (s *Survey) split(r store.Range) Item {
	item := Item{Form: parts, Depth: r.Depth, Digits: r.Digits}
	ranges := r.Parts()
	digests, _ := s.journal.Digests(ranges[:]...)
	for _, digest := range digests {
		t := s.rangeTag(digest)
		item.Data = append(item.Data, t[:]...)
	}
	return item
}

func (s *Survey) list(r store.Range) (item Item, err error) {
	item = Item{Form: listed, Depth: r.Depth, Digits: r.Digits}
	s.lists[r], err = s.journal.Places(r)
	for _, place := range s.lists[r] {
		t := s.tag(place.ID[:])
		item.Data = append(item.Data, t[:]...)
	}
	return item, err
}

// tick checks the other side's list of a range against this side's entries.
func (s *Survey) tick(r store.Range, list []byte) ([]Item, error) {
	places, err := s.journal.Places(r)
	if err != nil {
		return nil, err
	}
	ours := make(map[tag]store.Place, len(places))
	for _, place := range places {
		ours[s.tag(place.ID[:])] = place
	}
	bits := make([]byte, (len(list)/tagSize+7)/8)
	for i := range len(list) / tagSize {
		t := tag(list[i*tagSize:])
		if _, held := ours[t]; !held {
			bits[i/8] |= 1 << (i % 8)
		}
		delete(ours, t)
	}
	for _, place := range ours {
		s.lacking[place.ID] = place
	}
	if !slices.ContainsFunc(bits, func(b byte) bool { return b != 0 }) {
		return nil, nil
	}
	return []Item{{Form: wanted, Depth: r.Depth, Digits: r.Digits, Data: bits}}, nil
}

func (s *Survey) rangeTag(d store.Digest) tag {
	if d.Count == 0 {
		return tag{}
	}
	return s.tag(binary.BigEndian.AppendUint64(d.Sum[:], d.Count))
}

func (s *Survey) tag(data []byte) tag {
	sum := sha256.Sum256(slices.Concat(s.salt, data))
	return tag(sum[:])
}
