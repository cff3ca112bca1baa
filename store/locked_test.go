package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

var anything = Gate{Entry: func(*Entry) bool { return true }, Local: func(string, []byte) bool { return true }}

func findWord(t *testing.T, dir, word string) {
	t.Helper()
	for name := range contents(t, dir) {
		if bytes.Contains(must(os.ReadFile(filepath.Join(dir, name))), []byte(word)) {
			t.Errorf("%s holds %q", name, word)
		}
	}
}

func TestNoWordIsOnTheDiskInTheClear(t *testing.T) {
	const word = "Zanzibar"
	s := fresh(t)
	s.edit(t, noon, word, word)
	s.edit(t, noon, "long", string(bytes.Repeat([]byte(word), 10_000)))
	check(t, errors.Join(s.SetLocal(word, []byte(word)), s.SetNote(Lifeline, []byte(word))))
	findWord(t, s.dir, word)
	check(t, s.Close())
	locked := must(OpenLocked(s.dir, anything))
	locked.edit(t, noon, word, word)
	check(t, locked.Close())
	findWord(t, s.dir, word)
}

func TestAPassphraseGuardsTheKeys(t *testing.T) {
	s := fresh(t)
	s.fill(t, 2)
	check(t, s.SetPassphrase("", "caf\u00e9 au lait"))
	if err := s.SetPassphrase("guess", ""); err == nil || !s.Protected() {
		t.Error("it was removed without the present one")
	}
	check(t, s.Close())
	for _, secret := range [][]byte{s.keys.Signing, s.keys.Journal, []byte(s.keys.Unsealing)} {
		findWord(t, s.dir, string(secret))
	}
	for _, wrong := range []string{"", "cafe au lait"} {
		if _, err := Unlock(s.dir, wrong); !errors.Is(err, ErrLocked) {
			t.Errorf("%q gave %v", wrong, err)
		}
	}
	if err := CheckPassphrase(s.dir, ""); !errors.Is(err, ErrLocked) {
		t.Errorf("checking gave %v", err)
	}
	again := must(Unlock(s.dir, "cafe\u0301\u00a0au lait "))
	sound(t, again, 2)
	check(t, again.Close())
}

func TestWhatIsSealedComesInUnderTheSameIDs(t *testing.T) {
	s := fresh(t)
	older := s.edit(t, noon, "older", "secret")
	check(t, errors.Join(s.SetNote(Cover, []byte("open")), s.SetNote(Lifeline, []byte("closed")), s.Close()))

	locked := must(OpenLocked(s.dir, anything))
	if locked.Last() != 0 || locked.Key().Equal(s.key) || string(locked.Note(Cover)) != "open" || locked.Note(Lifeline) != nil {
		t.Error("a locked store has the wrong things")
	}
	check(t, locked.Lend(Content{Subject: record}))
	first, second := locked.edit(t, noon, "k", "one"), locked.edit(t, noon, "k", "two")
	check(t, errors.Join(locked.SetLocal("kept", []byte("1")), locked.SetLocal("gone", []byte("2")), locked.SetLocal("gone", nil)))
	killed := copyOf(t, s.dir)
	check(t, locked.Close())

	s = openIn(t, killed)
	for _, want := range []int{2, 0} {
		added, kept, err := s.Unseal(anything)
		if len(added) != want || kept != nil || err != nil {
			t.Fatalf("took %d and kept %v: %v", len(added), kept, err)
		}
	}
	sound(t, s, 3)
	if len(must(s.Get(first.ID, second.ID))) != 2 || first.Order <= older.Order || string(must(s.Local("kept"))) != "1" || must(s.Local("gone")) != nil {
		t.Error("what was sealed has changed")
	}
}

func TestASealedLogGivesAllThatIsSound(t *testing.T) {
	dir := t.TempDir()
	locked := must(OpenLocked(dir, anything))
	for _, key := range []string{"a", "b", "c"} {
		locked.edit(t, noon, key, "text")
	}
	check(t, locked.Close())
	log := must(filepath.Rel(dir, must(filepath.Glob(filepath.Join(dir, sealedDir, "*")))[0]))
	size := int(must(os.Stat(filepath.Join(dir, log))).Size())
	picky := Gate{Entry: func(e *Entry) bool { return e.Changes[0].Key != "b" }, Local: anything.Local}
	for name, c := range map[string]struct {
		harm        func(path string) error
		gate        Gate
		added, kept int
	}{
		"cut by a crash":     {func(path string) error { return os.Truncate(path, int64(size-9)) }, anything, 2, 0},
		"grown by a crash":   {func(path string) error { return os.Truncate(path, int64(size+99)) }, anything, 3, 0},
		"altered":            {func(path string) error { return flip(path, size-300) }, anything, 2, 1},
		"without its key":    {func(path string) error { return flip(path, 60) }, anything, 0, 1},
		"refused by the app": {func(string) error { return nil }, picky, 2, 1},
	} {
		s := openIn(t, copyOf(t, dir))
		check(t, c.harm(filepath.Join(s.dir, log)))
		if added, kept, err := s.Unseal(c.gate); len(added) != c.added || len(kept) != c.kept || err != nil {
			t.Errorf("%s: took %d and kept %v: %v", name, len(added), kept, err)
		}
	}
}
