package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	noon     = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	incident = NamedSubject(Subject{}, "incident")
	record   = NamedSubject(incident, "record")
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openIn(t testing.TB, dir string) *Store {
	t.Helper()
	s, err := Open(dir)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func fresh(t testing.TB) *Store { return openIn(t, t.TempDir()) }

func (s *Store) doc() *Document { return Fold(must(s.Subject(incident, record))) }

// edit gives keys new texts, as one who sees all that the store holds.
func (s *Store) edit(t testing.TB, at time.Time, keysAndTexts ...string) *Entry {
	t.Helper()
	var changes []Change
	for pair := range slices.Chunk(keysAndTexts, 2) {
		changes = append(changes, Change{Key: pair[0], Text: pair[1]})
	}
	e := must(s.Sign(Content{Kind: "change", Scope: incident, Subject: record, Time: at, Changes: changes, Supersedes: s.doc().Replaced(changes)}))
	check(t, s.Commit(Batch{Entries: []*Entry{e}}))
	return e
}

// fill adds records of ten short fields, one entry each.
func (s *Store) fill(t testing.TB, records int) {
	t.Helper()
	for start := 0; start < records; start += 1000 {
		var entries []*Entry
		for n := int(s.Last()); len(entries) < min(1000, records-start); n++ {
			content := Content{Kind: "change", Scope: NamedSubject(Subject{}, fmt.Sprint(n/10)), Subject: NamedSubject(incident, fmt.Sprint(n)), Time: noon}
			for field := range 10 {
				content.Changes = append(content.Changes, Change{Key: fmt.Sprint("field", field), Text: fmt.Sprint("answer ", n*field)})
			}
			entries = append(entries, must(s.Sign(content)))
		}
		must(s.Add(entries))
	}
}

// pour passes every entry on by its bytes, as sync does.
func pour(from, to *Store) int {
	var entries []*Entry
	for _, place := range must(from.Places(Range{})) {
		entries = append(entries, must(ParseEntry(must(from.Get(place.ID))[0].Bytes())))
	}
	return must(to.Add(entries))
}

func (s *Store) digest() Digest {
	digests, _ := s.Digests(Range{})
	return digests[0]
}

func (s *Store) faults() string { return strings.Join(must(s.Verify(func(*Entry) {})), "\n") }

func sound(t testing.TB, s *Store, entries int) {
	t.Helper()
	if faults := s.faults(); faults != "" || int(s.Last()) != entries {
		t.Fatalf("%d entries, want %d; faults: %s", s.Last(), entries, faults)
	}
}

// contents has the hash of each file under a folder.
func contents(t testing.TB, dir string) map[string][32]byte {
	files := map[string][32]byte{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, file fs.DirEntry, err error) error {
		if err == nil && !file.IsDir() {
			files[name] = sha256.Sum256(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return err
	}))
	return files
}

// copyOf a folder that is open is what a kill would leave.
func copyOf(t testing.TB, dir string) string {
	to := t.TempDir()
	check(t, os.CopyFS(to, os.DirFS(dir)))
	return to
}

func TestEverythingComesBackAfterReopening(t *testing.T) {
	s := fresh(t)
	const odd = "\xff\x00 \U0001F4A3 not UTF-8"
	long := strings.Repeat("long ", 200_000)
	e := s.edit(t, noon, "odd", odd, "long", long)
	check(t, s.Commit(Batch{Local: map[string][]byte{"a/1": []byte("one"), "a/empty": {}, "a/gone": []byte("x"), "b": []byte("other")}}))
	check(t, s.SetLocal("a/gone", nil))
	station, digest := s.Station(), s.digest()
	check(t, s.Close())
	if _, err := s.Local("b"); !errors.Is(err, ErrClosed) {
		t.Errorf("reading a closed store gave %v", err)
	}

	s = openIn(t, s.dir)
	sound(t, s, 1)
	if s.Station() != station || s.digest() != digest || s.doc().Text("odd") != odd || s.doc().Text("long") != long || s.Lost() != 0 {
		t.Error("the station or its journal changed")
	}
	if got := must(s.Locals("a/")); !maps.EqualFunc(got, map[string][]byte{"a/1": []byte("one"), "a/empty": {}}, bytes.Equal) {
		t.Errorf("local values: %q", got)
	}
	if next := s.edit(t, noon, "odd", ""); next.Order <= e.Order {
		t.Errorf("order went from %d to %d", e.Order, next.Order)
	}
}

func TestIndexesAnswerFromTheJournal(t *testing.T) {
	s, other := fresh(t), fresh(t)
	s.fill(t, 300)
	other.edit(t, noon, "k", "v")
	pour(other, s)
	s.fill(t, 2)
	if own := must(s.OwnSince(299)); own != 3 {
		t.Errorf("%d own entries after arrival 299, want 3", own)
	}
	if since := must(s.Since(300, 2)); len(since) != 2 || since[0].Subject != record {
		t.Errorf("arrivals after 300: %v", since)
	}
	var whole Digest
	for _, part := range (Range{}).Parts() {
		var listed Digest
		for _, place := range must(s.Places(part)) {
			listed = listed.plus(Digest{1, place.ID})
		}
		if digests, _ := s.Digests(part); digests[0] != listed {
			t.Errorf("range %v: its digest is not that of its entries", part)
		}
		whole = whole.plus(listed)
	}
	if whole != s.digest() || whole.Count != 303 {
		t.Errorf("the parts hold %d entries", whole.Count)
	}
	typed := strings.ToLower(strings.NewReplacer("0", "O", "1", "l").Replace(record.String()[:4] + "-" + record.String()[4:8]))
	if found := must(s.Find(typed)); len(found) != 1 || found[0].Subject != record || found[0].Scope != incident {
		t.Errorf("%s found %v", typed, found)
	}
}

func TestABatchIsWrittenWholeOrNotAtAll(t *testing.T) {
	s := fresh(t)
	batch := Batch{Local: map[string][]byte{"with": []byte("it")}}
	for n := range 100 {
		batch.Entries = append(batch.Entries, must(s.Sign(Content{Subject: record, Body: bytes.Repeat([]byte{byte(n)}, 30_000)})))
	}
	if err := s.Commit(batch); err == nil || !strings.Contains(err.Error(), "smaller parts") || must(s.Local("with")) != nil {
		t.Fatalf("a batch of 3 MB gave %v", err)
	}
	sound(t, s, 0)
	if added := must(s.Add(append(batch.Entries, batch.Entries[:3]...))); added != 100 {
		t.Errorf("added %d", added)
	}
	sound(t, s, 100)
}

func TestWritersAndReadersMayOverlapAndMeetClose(t *testing.T) {
	s := fresh(t)
	var all sync.WaitGroup
	var acknowledged [4]int
	for i := range acknowledged {
		all.Go(func() {
			for s.Commit(Batch{Entries: []*Entry{must(s.Sign(Content{Scope: incident}))}}) == nil {
				acknowledged[i]++
				_, _ = s.Since(s.Last()-1, 1)
			}
		})
	}
	for changed := s.Changed(); s.Last() < 200; changed = s.Changed() {
		<-changed
	}
	check(t, s.Close())
	all.Wait()
	sound(t, openIn(t, s.dir), acknowledged[0]+acknowledged[1]+acknowledged[2]+acknowledged[3])
}

func TestASecondOpenIsRefusedUntilTheFirstCloses(t *testing.T) {
	s := fresh(t)
	if _, err := Open(s.dir); !errors.Is(err, ErrInUse) {
		t.Fatalf("got %v", err)
	}
	if _, err := SetAside(s.dir); !errors.Is(err, ErrInUse) {
		t.Fatalf("setting an open journal aside gave %v", err)
	}
	check(t, s.Close())
	openIn(t, s.dir)
}

func TestANewerFolderIsRefusedAndLeftUntouched(t *testing.T) {
	s := fresh(t)
	s.fill(t, 3)
	check(t, s.Close())
	check(t, os.Remove(filepath.Join(s.dir, lockFile)))
	check(t, os.WriteFile(filepath.Join(s.dir, formatFile), []byte("2\n"), 0o600))
	before := contents(t, s.dir)
	_, opening := Open(s.dir)
	_, locked := OpenLocked(s.dir, anything)
	_, aside := SetAside(s.dir)
	for _, err := range []error{opening, locked, aside} {
		if !errors.Is(err, ErrNewerFormat) {
			t.Errorf("got %v", err)
		}
	}
	if !maps.Equal(before, contents(t, s.dir)) {
		t.Error("the folder was changed")
	}
}

func TestFilesAreForTheirOwnerOnly(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no file modes")
	}
	dir := filepath.Join(t.TempDir(), "made by hand")
	check(t, os.Mkdir(dir, 0o755))
	private := func() {
		check(t, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
			if err == nil && info.Mode().Perm()&0o077 != 0 {
				t.Errorf("%s has mode %v", path, info.Mode())
			}
			return err
		}))
	}
	s := openIn(t, dir)
	s.fill(t, 3)
	check(t, s.SetNote(Cover, []byte("x")))
	private()
	check(t, s.Close())
	locked := must(OpenLocked(dir, anything))
	locked.edit(t, noon, "k", "v")
	check(t, locked.Close())
	private()
}

func TestManyShortRunsDoNotPileUpTables(t *testing.T) {
	dir := t.TempDir()
	for range 12 {
		s := openIn(t, dir)
		s.fill(t, 1)
		check(t, s.Close())
	}
	if tables := must(filepath.Glob(filepath.Join(dir, journalDir, "*.sst"))); len(tables) > 8 {
		t.Errorf("%d tables", len(tables))
	}
	sound(t, openIn(t, dir), 12)
}

// Entries just under 32 KiB are the hardest on the table builder, whose allocator is faulty in 32-bit builds.
func TestFullTablesAreWrittenAndMergedSoundly(t *testing.T) {
	dir := t.TempDir()
	total := 0
	for _, entries := range []int{280, 280, 1, 1, 1, 1, 1} {
		s := openIn(t, dir)
		var batch []*Entry
		for n := range entries {
			batch = append(batch, must(s.Sign(Content{Subject: NamedSubject(record, fmt.Sprint(n)), Body: make([]byte, 32_500)})))
		}
		total += must(s.Add(batch))
		check(t, s.Close())
	}
	sound(t, openIn(t, dir), total)
}
