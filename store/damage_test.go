package store

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// threeTables is a closed store with 200 entries in each.
func threeTables(t *testing.T) string {
	dir := t.TempDir()
	for range 3 {
		s := openIn(t, dir)
		s.fill(t, 200)
		check(t, s.Close())
	}
	return dir
}

func cut(path string, keep float64) error {
	return os.Truncate(path, int64(float64(must(os.Stat(path)).Size())*keep))
}

func flip(path string, at int) error {
	data := must(os.ReadFile(path))
	data[at] ^= 0x55
	return os.WriteFile(path, data, 0o600)
}

func salvage(t *testing.T, dir string) (*Store, Salvaged) {
	kept := must(SetAside(dir))
	before := contents(t, kept)
	s := openIn(t, dir)
	sound(t, s, 0)
	found := must(s.Salvage(kept, func(entries []*Entry) error { _, err := s.Add(entries); return err }))
	if !maps.Equal(before, contents(t, kept)) {
		t.Error("salvaging changed the journal that was kept")
	}
	return s, found
}

func TestDamageIsNamedNothingIsDeletedAndTheRestIsSalvaged(t *testing.T) {
	whole := threeTables(t)
	const second = "000002.sst"
	for name, c := range map[string]struct {
		file        string
		harm        func(path string) error
		least, most int
	}{
		"a cut table":        {second, func(path string) error { return cut(path, 0.5) }, 400, 400},
		"an empty table":     {second, func(path string) error { return cut(path, 0) }, 400, 400},
		"a missing table":    {second, os.Remove, 400, 400},
		"a bad block":        {second, func(path string) error { return flip(path, 30_000) }, 580, 599},
		"a cut manifest":     {"MANIFEST", func(path string) error { return cut(path, 0.6) }, 600, 600},
		"an empty manifest":  {"MANIFEST", func(path string) error { return cut(path, 0) }, 600, 600},
		"a missing manifest": {"MANIFEST", os.Remove, 600, 600},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyOf(t, whole)
			check(t, c.harm(filepath.Join(dir, journalDir, c.file)))
			before := contents(t, dir)
			for range 2 {
				var damaged *DamagedError
				if _, err := Open(dir); !errors.As(err, &damaged) || !strings.Contains(damaged.What, c.file) {
					t.Fatalf("got %v", err)
				}
			}
			after := slices.Collect(maps.Values(contents(t, dir)))
			for name, sum := range before {
				if filepath.Ext(name) == ".sst" && !slices.Contains(after, sum) {
					t.Errorf("%s is gone", name)
				}
			}
			s, found := salvage(t, dir)
			if found.Held != 600 || found.Read < c.least || found.Read > c.most {
				t.Errorf("read %d of %d", found.Read, found.Held)
			}
			sound(t, s, found.Read)
		})
	}
}

func TestDamageThatHidesEverythingStillLetsTheStationStartAgain(t *testing.T) {
	whole := threeTables(t)
	for want, harm := range map[string]func(dir string) error{
		"KEYREGISTRY is missing": func(dir string) error { return os.Remove(filepath.Join(dir, journalDir, "KEYREGISTRY")) },
		"KEYREGISTRY is damaged": func(dir string) error { return cut(filepath.Join(dir, journalDir, "KEYREGISTRY"), 0.1) },
		"folder is missing":      func(dir string) error { return os.RemoveAll(filepath.Join(dir, journalDir)) },
		"and the spare": func(dir string) error {
			return errors.Join(cut(filepath.Join(dir, "station.key"), 0), flip(filepath.Join(dir, "station.key.spare"), 9))
		},
	} {
		dir := copyOf(t, whole)
		check(t, harm(dir))
		if _, err := Open(dir); !errors.As(err, new(*DamagedError)) || !strings.Contains(err.Error(), want) {
			t.Fatalf("got %v, want %s", err, want)
		}
		must(SetAside(dir))
		openIn(t, dir).fill(t, 1)
	}
}

func TestWhatAPowerCutLeavesHealsUnaided(t *testing.T) {
	whole := threeTables(t)
	for file, content := range map[string][]byte{
		"journal/00007.mem": nil, "journal/00008.mem": make([]byte, 1<<20), "journal/000099.vlog": nil, "journal/DISCARD": {0},
		"journal/000099.sst": make([]byte, 5000), "journal/CHECKED": {1}, "tally": nil, "format": nil, "station.key": nil,
	} {
		dir := copyOf(t, whole)
		check(t, os.WriteFile(filepath.Join(dir, file), content, 0o600))
		s, err := Open(dir)
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		s.fill(t, 1)
		if s.Last() != 601 || s.Lost() != 0 {
			t.Errorf("%s: %d entries, %d lost", file, s.Last(), s.Lost())
		}
		check(t, s.Close())
	}
}

func TestALogThatLostItsEndIsNotTakenForAShortOne(t *testing.T) {
	s := fresh(t)
	for range 20 {
		s.fill(t, 1)
	}
	dir := copyOf(t, s.dir)
	check(t, flip(must(filepath.Glob(filepath.Join(dir, journalDir, "*.mem")))[0], 8000))
	after := openIn(t, dir)
	if after.Lost() == 0 || int(after.Last())+after.Lost() != 20 {
		t.Errorf("%d entries, and %d said to be lost", after.Last(), after.Lost())
	}
	sound(t, after, 20-after.Lost())
}

func TestRotInATableThatWasCheckedIsFoundByVerify(t *testing.T) {
	dir := threeTables(t)
	check(t, openIn(t, dir).Close())
	path := filepath.Join(dir, journalDir, "000002.sst")
	written := must(os.Stat(path)).ModTime()
	check(t, errors.Join(flip(path, 30_000), os.Chtimes(path, time.Time{}, written)))
	s := openIn(t, dir)
	if faults := s.faults(); !strings.Contains(faults, "000002.sst") {
		t.Errorf("faults: %q", faults)
	}
	check(t, s.Close())
	if _, err := Open(dir); !errors.As(err, new(*DamagedError)) {
		t.Errorf("the next Open gave %v", err)
	}
}

func TestSalvageReadsTheLogsToo(t *testing.T) {
	s := openIn(t, threeTables(t))
	long := strings.Repeat("long ", 20_000)
	s.edit(t, noon, "k", long)
	check(t, s.SetLocal("draft", []byte("words")))
	dir := copyOf(t, s.dir)
	check(t, cut(filepath.Join(dir, journalDir, "000001.sst"), 0.9))
	again, found := salvage(t, dir)
	if found.Read != 401 || again.doc().Text("k") != long || string(found.Local["draft"]) != "words" || again.Station() != s.Station() {
		t.Errorf("read %d entries, and %q", found.Read, found.Local)
	}
}

// Values over 32 KiB are in files of their own, which Open does not read through.
func TestALongEntryThatIsCutIsReportedWhenRead(t *testing.T) {
	for _, harm := range []func(string) error{os.Remove, func(path string) error { return cut(path, 0.5) }, func(path string) error { return flip(path, 999) }} {
		s := fresh(t)
		s.fill(t, 5)
		s.edit(t, noon, "k", strings.Repeat("long ", 20_000))
		check(t, errors.Join(s.Close(), harm(filepath.Join(s.dir, journalDir, "000001.vlog"))))
		s = openIn(t, s.dir)
		if _, err := s.Subject(incident, record); !errors.As(err, new(*DamagedError)) || s.faults() == "" {
			t.Errorf("reading gave %v", err)
		}
		check(t, s.Close())
		if _, found := salvage(t, s.dir); found.Read != 5 {
			t.Errorf("salvaged %d entries", found.Read)
		}
	}
}
