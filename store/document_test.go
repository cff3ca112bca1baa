package store

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func texts(values []Value) (list []string) {
	for _, v := range values {
		list = append(list, v.Text)
	}
	return list
}

func TestDifferentKeysMergeAndTheSameKeyKeepsBoth(t *testing.T) {
	a, b := fresh(t), fresh(t)
	a.edit(t, noon, "where", "gate 1", "when", "now", "who", "caller")
	pour(a, b)
	a.edit(t, noon.AddDate(1, 0, 0), "where", "gate 2", "when", "1400")
	b.edit(t, time.Unix(0, 0), "where", "gate 3", "who", "a man")
	pour(a, b)
	pour(b, a)
	for _, s := range []*Store{a, b} {
		doc := s.doc()
		if got := fmt.Sprint(texts(doc.Current("where")), texts(doc.Current("when")), texts(doc.Current("who"))); got != "[gate 3 gate 2] [1400] [a man]" {
			t.Errorf("got %s", got)
		}
	}
	// A clock at 1970 settles it all the same, and leaves the other keys of those entries alone.
	b.edit(t, time.Unix(0, 0), "where", "gate 4")
	pour(b, a)
	doc := a.doc()
	if got := fmt.Sprint(texts(doc.Current("where")), texts(doc.History("where")), doc.Text("when"), doc.Keys()); got != "[gate 4] [gate 1 gate 3 gate 2 gate 4]1400[when where who]" {
		t.Errorf("got %s", got)
	}
}

// randomHistory has three stations edit and meet. Its model knows nothing of Supersedes:
// a text stands, under its key, unless a later edit of that key was made with it in view.
func randomHistory(random *rand.Rand) (all []*Entry, standing map[string]string) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	var views [3][]*Entry
	standing = map[string]string{}
	for step := range 60 {
		view := &views[random.IntN(3)]
		if random.IntN(3) == 0 {
			*view = slices.Compact(Fold(slices.Concat(*view, views[random.IntN(3)])).Entries)
			continue
		}
		doc, order := Fold(*view), uint64(0)
		for _, e := range *view {
			order = max(order, e.Order)
		}
		var changes []Change
		for _, k := range random.Perm(4)[:1+random.IntN(2)] {
			change := Change{Key: fmt.Sprint(k), Text: fmt.Sprint(step, "/", k)}
			for _, seen := range doc.History(change.Key) {
				delete(standing, seen.Text)
			}
			changes, standing[change.Text] = append(changes, change), change.Key
		}
		e := must(sign(stationOf(key), key, Content{Time: time.Unix(random.Int64N(1<<32), 0), Changes: changes, Supersedes: doc.Replaced(changes)}, order+1))
		*view, all = append(*view, e), append(all, e)
	}
	return all, standing
}

func TestFoldAgreesWithAModelInAnyOrder(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		all, standing := randomHistory(random)
		first := Fold(slices.Clone(all))
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		second := Fold(all)
		for _, k := range first.Keys() {
			current := texts(first.Current(k))
			if !slices.Equal(current, texts(second.Current(k))) {
				t.Fatalf("seed %d: the order of arrival changed key %s", seed, k)
			}
			for _, text := range current {
				if standing[text] != k {
					t.Fatalf("seed %d: %s came back", seed, text)
				}
				delete(standing, text)
			}
		}
		if len(standing) > 0 {
			t.Fatalf("seed %d: lost %v", seed, standing)
		}
	}
}

func signRaw(key ed25519.PrivateKey, format byte, fields map[int]any) []byte {
	fields[9] = stationOf(key)
	message := append([]byte{format}, must(encoding.Marshal(fields))...)
	return append(message, ed25519.Sign(key, signable(sha256.Sum256(message)))...)
}

func TestAnUnknownKindWithUnknownFieldsIsKeptAndPassedOn(t *testing.T) {
	a, b := fresh(t), fresh(t)
	data := signRaw(a.key, entryFormat, map[int]any{1: "hologram", 2: incident, 3: record, 8: []byte("body"), 99: "a later field"})
	must(a.Add([]*Entry{must(ParseEntry(data))}))
	a.edit(t, noon, "k", "v")
	pour(a, b)
	sound(t, b, 2)
	if doc := b.doc(); !bytes.Equal(doc.Entries[0].Bytes(), data) || doc.Entries[0].Kind != "hologram" || doc.Text("k") != "v" {
		t.Errorf("got %+v", doc.Entries[0])
	}
}

func TestEntriesThatAreNewerAlteredOrTooLargeAreRefused(t *testing.T) {
	s := fresh(t)
	if _, err := ParseEntry(signRaw(s.key, entryFormat+1, map[int]any{})); !errors.Is(err, ErrNewerFormat) {
		t.Errorf("a newer entry gave %v", err)
	}
	if _, err := s.Sign(Content{Body: make([]byte, MaxEntrySize)}); err == nil {
		t.Error("an entry over the limit was made")
	}
	data := s.edit(t, noon, "k", "v").Bytes()
	for i := range data {
		altered := bytes.Clone(data)
		altered[i] ^= 0x10
		_, changed := ParseEntry(altered)
		if _, cut := ParseEntry(data[:i]); changed == nil || cut == nil {
			t.Errorf("byte %d: changed gave %v, and cut gave %v", i, changed, cut)
		}
	}
}

func TestAPeerCannotMakeTheOrderOverflow(t *testing.T) {
	s := fresh(t)
	must(s.Add([]*Entry{must(ParseEntry(signRaw(s.key, entryFormat, map[int]any{10: uint64(math.MaxUint64)})))}))
	if first, second := s.edit(t, noon, "k", "1"), s.edit(t, noon, "k", "2"); first.Order == 0 || second.Order <= first.Order {
		t.Errorf("orders %d, %d", first.Order, second.Order)
	}
}

func FuzzParseEntry(f *testing.F) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	sample := must(sign(stationOf(key), key, Content{Kind: "change", Time: noon, Changes: []Change{{Key: "k", At: noon}}, Supersedes: []EntryID{{1}}}, 1))
	f.Add(sample.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if e, err := ParseEntry(data); err == nil && e.Station == sample.Station && e.ID != sample.ID {
			t.Errorf("%x passed for signed", data)
		}
	})
}
