package reconcile

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"testing"

	"watchbook/store"
)

// journal is places in the order of their ids.
type journal []store.Place

func journalOf(name string, size int, more ...journal) (j journal) {
	for i := range size {
		j = append(j, store.Place{ID: sha256.Sum256(fmt.Append(nil, name, i))})
	}
	return sorted(append(j, slices.Concat(more...)...))
}

func sorted(j journal) journal {
	slices.SortFunc(j, func(a, b store.Place) int { return a.ID.Compare(b.ID) })
	return j
}

func (j journal) Places(r store.Range) ([]store.Place, error) {
	find := func(digits int) int {
		i, _ := slices.BinarySearchFunc(j, digits, func(p store.Place, digits int) int {
			return int(binary.BigEndian.Uint16(p.ID[:]))>>(16-4*r.Depth) - digits
		})
		return i
	}
	return j[find(int(r.Digits)):find(int(r.Digits)+1)], nil
}

func (j journal) Digests(ranges ...store.Range) ([]store.Digest, store.Arrival) {
	digests := make([]store.Digest, len(ranges))
	for i, r := range ranges {
		places, _ := j.Places(r)
		digests[i].Count = uint64(len(places))
		for _, place := range places {
			for k, b := range place.ID {
				digests[i].Sum[k] ^= b
			}
		}
	}
	return digests, 0
}

func TestEachSideFindsExactlyWhatTheOtherLacks(t *testing.T) {
	for _, c := range []struct{ common, left, right, atMost int }{
		{0, 0, 0, 16}, {100_000, 0, 0, 16}, {100_000, 1, 0, 1000}, {100_000, 50, 50, 50_000},
		{0, 5000, 0, 100}, {0, 0, 5000, 100}, {3, 5000, 2, 200}, {5000, 5000, 0, 100_000}, {20, 7, 9, 400},
	} {
		common, left, right := journalOf("common", c.common), journalOf("left", c.left), journalOf("right", c.right)
		sides := [2]*Survey{New(journalOf("", 0, common, left), []byte("salt")), New(journalOf("", 0, common, right), []byte("salt"))}
		cost := 0
		for turn, items := 1, sides[0].Open(); len(items) > 0; turn++ {
			var reply []Item
			for _, item := range items {
				answer, err := sides[turn%2].Answer(item)
				if err != nil {
					t.Fatal(err)
				}
				reply, cost = append(reply, answer...), cost+len(item.Data)+8
			}
			items = reply
		}
		t.Logf("%+v: %d bytes", c, cost)
		if !slices.Equal(sorted(sides[0].Lacking()), left) || !slices.Equal(sorted(sides[1].Lacking()), right) || cost > c.atMost {
			t.Errorf("%+v: found %d and %d with %d bytes", c, len(sides[0].Lacking()), len(sides[1].Lacking()), cost)
		}
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add(uint8(whole), uint8(0), uint16(0), []byte("12345678"))
	f.Add(uint8(parts), uint8(3), uint16(7), bytes.Repeat([]byte{1}, 128))
	f.Add(uint8(listed), uint8(1), uint16(16), []byte{})
	f.Add(uint8(wanted), uint8(1), uint16(2), []byte{255})
	j := journalOf("entry", 300)
	f.Fuzz(func(t *testing.T, form8, depth uint8, digits uint16, data []byte) {
		s, item := New(j, nil), Item{Form: form(form8), Depth: depth, Digits: digits, Data: data}
		if reply, _ := s.Answer(item); len(reply) > 16 {
			t.Errorf("one item drew %d", len(reply))
		}
		if _, err := s.Answer(item); !errors.Is(err, ErrMalformed) {
			t.Errorf("asking twice gives %v", err)
		}
	})
}
