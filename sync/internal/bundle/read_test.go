package bundle

import (
	"bufio"
	"bytes"
	"crypto/ed25519"
	"errors"
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/fxamacker/cbor/v2"

	"watchbook/store"
	"watchbook/sync/internal/ledger"
	"watchbook/sync/internal/wire"
)

func ignoreProgress(int, int) {}

// fixture is an empty journal, and the head of a bundle of one entry that it has signed.
func fixture(t testing.TB) (*ledger.Ledger, part, *store.Entry) {
	st, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { st.Close() })
	l := &ledger.Ledger{Store: st, Log: slog.New(slog.DiscardHandler), Now: time.Now}
	e, err := st.Sign(store.Content{Kind: "note"})
	if err := errors.Join(err, l.Load()); err != nil {
		t.Fatal(err)
	}
	return l, part{Head: &head{Team: st.Station(), Writer: st.Station(), Contents: []Run{{Entries: 1}}}}, e
}

func TestAnotherKeyCannotAddToAMembersBundle(t *testing.T) {
	l, first, e := fixture(t)
	_, other, _ := ed25519.GenerateKey(nil)
	var c chain
	genuine, _ := c.seal(l.Store.Key(), first)
	added, _ := c.seal(other, part{Entries: [][]byte{e.Bytes()}})
	report, err := readParts(bufio.NewReader(bytes.NewReader(slices.Concat(genuine, added))), l, ignoreProgress)
	if !errors.Is(err, ErrDamaged) || l.Store.Last() != 0 || len(report.Missing) != 1 {
		t.Errorf("%+v, %v", report, err)
	}
}

// FuzzRead tries the data as a whole file, and as a part that a member has signed.
func FuzzRead(f *testing.F) {
	l, first, e := fixture(f)
	var file bytes.Buffer
	if _, err := Write(&file, l, nil, ignoreProgress); err != nil {
		f.Fatal(err)
	}
	f.Add(file.Bytes())
	for _, p := range []part{first, {Entries: [][]byte{e.Bytes()}, Holdings: e.ID[:]}, {End: true}} {
		body, _ := cbor.Marshal(p)
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = Read(bytes.NewReader(data), l, ignoreProgress)
		for _, before := range [][]part{nil, {first}} {
			var c chain
			var inner []byte
			for _, p := range before {
				inner, _ = c.seal(l.Store.Key(), p)
			}
			frame, _ := wire.Encode(sealed{Part: data, Signature: ed25519.Sign(l.Store.Key(), c.extend(data))})
			_, _ = readParts(bufio.NewReader(bytes.NewReader(append(inner, frame...))), l, ignoreProgress)
		}
		if held, _ := l.Store.Get(e.ID); int(l.Store.Last()) != len(held) {
			t.Error("an entry that no member signed was stored")
		}
	})
}
