package faults

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"watchbook/app"
	"watchbook/forms/page"
	"watchbook/store"
)

func backUp(s *app.Station) []byte {
	var file bytes.Buffer
	must(s.Backup(&file, words))
	return file.Bytes()
}

func restoreStation(dir string, file []byte) (app.Restored, error) {
	return app.RestoreStation(dir, app.Options{Passphrase: words}, bytes.NewReader(file), words)
}

func TestAWipedMemberComesBackInItsTeamWithoutItsPasswords(t *testing.T) {
	t.Parallel()
	founder, address := hub(t)
	newReport(founder, "at the hub")
	s := open(t, t.TempDir())
	join(t, s, founder, address)
	must(s.Issue(newReport(s, "on the tablet"), "Ada", true))
	ok(s.SetRoute(app.Route{Name: "Mail", Kind: "mail", Values: map[string]string{"server": "127.0.0.1:1", "from": "tower@example.org", "user": "desk", "password": "Zanzibar"}}))
	file, before := backUp(s), everything(s)
	later := newReport(s, "after the backup")
	must(s.Sync(t.Context(), ""))
	ok(s.Close())

	b := must(store.ReadBackup(bytes.NewReader(file), words))
	ok(b.Read(func(entries []*store.Entry) error {
		for _, e := range entries {
			b.Extra = append(b.Extra, e.Bytes()...)
		}
		return nil
	}))
	if bytes.Contains(b.Extra, []byte("Zanzibar")) || !bytes.Contains(b.Extra, []byte("on the tablet")) {
		t.Error("the backup has the route's password, or lacks the record")
	}

	dir := t.TempDir()
	restored := must(restoreStation(dir, file))
	s = open(t, dir)
	if verify(t, s); everything(s) != before || !slices.Equal(restored.Routes, []string{"Mail"}) || restored.Refused > 0 || len(must(s.Routes())) > 0 {
		t.Fatalf("restored %+v:\n%s\nwant:\n%s", restored, everything(s), before)
	}
	must(s.Sync(t.Context(), ""))
	if message(s, later) != "after the backup" || len(founder.Team()) != 2 {
		t.Error("it did not take its old place in the team")
	}

	// A member's backup gives another member what it lacks, and gives another team nothing.
	if restored := must(founder.Restore(bytes.NewReader(file), words)); restored.Added > 1 || restored.Refused > 0 {
		t.Errorf("the founder restored %+v", restored)
	}
	stranger := t.TempDir()
	s = open(t, stranger)
	newReport(s, "its own")
	ok(s.Close())
	if _, err := restoreStation(stranger, file); err == nil || !strings.Contains(err.Error(), "Join the team first") {
		t.Errorf("a station with records of its own gave %v", err)
	}
	other, address := hub(t)
	join(t, open(t, t.TempDir()), other, address)
	if _, err := other.Restore(bytes.NewReader(file), words); err == nil || len(must(other.Incidents(true))) > 0 {
		t.Errorf("another team gave %v", err)
	}
}

func TestAReportTakenBeforeTheRestoreStaysAsIssued(t *testing.T) {
	t.Parallel()
	old := open(t, t.TempDir())
	older := newReport(old, "older")
	file := backUp(old)

	dir := t.TempDir()
	s := open(t, dir)
	newer := newReport(s, "newer")
	issued := must(s.Issue(newer, "Ada", true))
	ok(s.SetPassphrase("", words))
	ok(s.Close())
	must(restoreStation(dir, file))
	s = open(t, dir)
	verify(t, s)
	if now := must(s.Record(newer)).Current(); message(s, older) != "older" || now == nil || now.Name != issued.Name || now.Digest != issued.Digest || !s.HasPassphrase() {
		t.Errorf("revision %+v", now)
	}
}

func TestALockedStationTakesAReportAndShowsNothingOlder(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := open(t, dir)
	older := newReport(s, "Zanzibar before")
	ok(set(s, app.SettingsSheet(), "organisation=Example Tower", "bureau=Zanzibar Fax"))
	ok(s.SetPassphrase("", words))
	ok(s.Close())
	if _, err := app.Open(dir, app.Options{}); !errors.Is(err, app.ErrLocked) {
		t.Fatalf("opening gave %v", err)
	}

	s = must(app.OpenLocked(dir, app.Options{}))
	settings := must(s.Record(app.SettingsSheet()))
	if _, err := s.Record(older); err == nil || !s.Locked() || len(must(s.Incidents(true))) > 0 || len(settings.Answers) != 1 {
		t.Errorf("it shows something older: %v", settings.Answers)
	}
	s.Type(settings, "organisation", "Another")
	_, backingUp := s.Backup(&bytes.Buffer{}, words)
	for _, err := range []error{set(s, app.SettingsSheet(), "organisation=Another"), s.SetPassphrase(words, ""), backingUp} {
		if !errors.Is(err, app.ErrLocked) {
			t.Errorf("got %v", err)
		}
	}
	id := newReport(s, "Zanzibar meanwhile")
	must(s.Issue(id, "Ada", true))
	draw := func() string {
		var image bytes.Buffer
		ok(must(s.Pages(must(s.Record(id)), nil, s.Paper())).WriteTIFF(&image, page.Standard))
		return image.String()
	}
	printed := draw()
	ok(s.Close())
	if found := filesWith(dir, "Zanzibar"); found != nil {
		t.Errorf("typed words are in %v", found)
	}

	s = open(t, dir)
	if verify(t, s); draw() != printed || len(must(s.Incidents(true))) != 2 || !says(s.Status().Notices, "1 incident") {
		t.Errorf("the page has changed, or the notices are %q", s.Status().Notices)
	}
	if got := must(s.Record(app.SettingsSheet())).History("organisation"); len(got) != 1 || got[0].Text != "Example Tower" {
		t.Errorf("the settings became %v", got)
	}
}

// The founder is the hard case: nobody else could invite it again.
func TestADamagedFounderIsRefilledByItsTeam(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s, peer := open(t, dir), open(t, t.TempDir())
	shared := newReport(s, "shared")
	at := must(s.Serve("127.0.0.1:0")).String()
	join(t, peer, s, at)
	ok(peer.RemoveAddress(at))
	must(s.Sync(t.Context(), must(peer.Serve("127.0.0.1:0")).String()))
	ok(s.Close())
	s = open(t, dir)
	own := newReport(s, "only here")
	ok(s.SetPerson(app.Person{Name: "Ada"}))
	ok(s.Close())
	ok(os.Truncate(filepath.Join(dir, "journal", "000001.sst"), 1000))

	var damaged *app.DamagedError
	if _, err := app.Open(dir, app.Options{}); !errors.As(err, &damaged) || damaged.What != "its file 000001.sst is cut short or altered" {
		t.Fatalf("opening gave %v", err)
	}
	kept := must(app.SetAside(dir))
	s = open(t, dir)
	fresh := newReport(s, "at once")
	must(s.Sync(t.Context(), ""))
	for _, wantNew := range []bool{true, false} {
		if salvaged := must(s.Salvage(kept)); salvaged.Added > 0 != wantNew || salvaged.Unreadable == 0 {
			t.Errorf("salvaged %+v", salvaged)
		}
	}
	verify(t, s)
	if got := message(s, shared) + ", " + message(s, own) + ", " + message(peer, fresh) + ", " + s.Person().Name; got != "shared, only here, at once, Ada" {
		t.Errorf("got %s", got)
	}
}

func TestVerifyFindsAnyEntryTakenFromUnderAnother(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := open(t, dir)
	id := newReport(s, "first")
	ok(set(s, id, "message=second"))
	ok(s.Close())
	whole := must(store.Open(dir))
	defer whole.Close()
	var entries []*store.Entry
	for _, place := range must(whole.Since(0, 100)) {
		entries = append(entries, must(whole.Get(place.ID))...)
	}
	for i, gone := range entries[:len(entries)-1] {
		forged := t.TempDir()
		st := must(store.Open(forged))
		must(st.Add(slices.Concat(entries[:i], entries[i+1:])))
		ok(st.Become(whole.Key(), ""))
		if v := must(open(t, forged).Verify()); len(v.Faults) == 0 || says(v.Faults, "not of this team") {
			t.Errorf("without the %s entry %v: %q", gone.Kind, gone.Changes, v.Faults)
		}
	}
}
