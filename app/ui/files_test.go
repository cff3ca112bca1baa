package ui

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"watchbook/app"
)

// stream is what a tablet's picker gives: an address that is no path.
type stream struct {
	bytes.Buffer
	closed bool
}

func (s *stream) Close() error {
	s.closed = true
	return nil
}

func (s *stream) URI() fyne.URI {
	uri, _ := storage.ParseURI("content://org.example.documents/document/42")
	return uri
}

func TestImportAndExportWorkOnStreams(t *testing.T) {
	u := launch(t)
	in := &stream{}
	in.WriteString("Role;Tel. No.\nMRCC;0555-0105\n")
	u.window.readStream(in, u.window.importer(false))
	u.tap("Apply")

	out := &stream{}
	u.window.writeStream(out, func(to io.Writer) error { return u.station.ExportContacts(to, app.CSV) })
	u.sees("Saved as 42")
	if !strings.Contains(out.String(), "0555-0105") || !in.closed || !out.closed {
		t.Errorf("closed: %t and %t. The export is:\n%s", in.closed, out.closed, out)
	}
}

func TestSavingNeverReplacesAFileAndKeepsTheQuestionOpenOnAMistake(t *testing.T) {
	u := launch(t)
	path := filepath.Join(u.prefs.Folder, "report.pdf")
	must(t, os.WriteFile(path, []byte("older"), 0o600))
	u.control(fyne.KeyB)
	u.control(fyne.KeyS)
	u.fill("File", filepath.Join(u.prefs.Folder, "nowhere", "report.pdf"))
	u.press(fyne.KeyReturn)
	u.sees("There is no folder")
	u.fill("File", path)
	u.press(fyne.KeyReturn)
	u.sees("report (2).pdf")
	if older, _ := os.ReadFile(path); string(older) != "older" {
		t.Error("the older file was replaced")
	}
}

func TestAPackIsCopiedOutCheckedAndInstalledFromTheWindow(t *testing.T) {
	u := launch(t)
	folder := filepath.Join(u.prefs.Folder, "airport")
	u.tap("set-up", "Forms and procedures", "copy airport", "Save")
	file := filepath.Join(folder, "procedures", "elt.yaml")
	original, err := os.ReadFile(file)
	must(t, err)
	must(t, os.WriteFile(file, bytes.Replace(original, []byte("title: ELT signal"), []byte("titel: Beacon heard"), 1), 0o600))
	u.tap("Check and install a pack")
	u.fill("File", filepath.Join(folder, "pack.yaml"))
	u.press(fyne.KeyReturn)
	u.sees("procedures/elt.yaml:2")
	must(t, os.WriteFile(file, bytes.Replace(original, []byte("title: ELT signal"), []byte("title: Beacon heard"), 1), 0o600))
	u.tap("Check again", "Install")
	u.control(fyne.Key0)
	u.sees("Beacon heard")
}

func TestALockedWindowTakesAReportAndShowsNothingOlderUntilUnlocked(t *testing.T) {
	u := launch(t)
	u.tap("Try a sample exercise", "back", "set-up", "Backup and lock", "Set a passphrase")
	u.fill("New passphrase", "a long enough phrase")
	u.fill("The same again", "a long enough phrase")
	u.tap("Save", "Lock now")
	u.sees("Locked", "before it was locked are not shown")
	u.seesNo("Nothing is open")
	u.seesNo("Sample: an overdue flight")
	u.control(fyne.KeyB)
	u.types("taken while locked")
	u.tap("Unlock")
	u.types("not the phrase")
	u.press(fyne.KeyReturn)
	u.sees("not its passphrase")
	u.fill("Passphrase", "a long enough phrase")
	u.press(fyne.KeyReturn)
	u.sees("Sample: an overdue flight")
	u.tap("Go on with: Bomb threat report")
	u.sees("<taken while locked>")
}

func TestABackupFromTheWindowRestoresOntoAWipedDevice(t *testing.T) {
	u := launch(t)
	file := filepath.Join(u.prefs.Folder, "backup.age")
	u.tap("Try a sample exercise", "back", "set-up", "Backup and lock", "Back up now")
	u.fill("A passphrase for the file", "a long enough phrase")
	u.fill("The same again", "a long enough phrase")
	u.tap("Next")
	u.fill("File", file)
	u.tap("Save")
	u.quit()

	u = launch(t)
	u.tap("set-up", "Backup and lock", "Restore")
	u.fill("File", file)
	u.tap("Open")
	u.types("a long enough phrase")
	u.tap("Restore", "Restore")
	u.sees("Entries in the backup")
	u.tap("Close")
	u.sees("Sample: an overdue flight")
}

func TestBackupsCanBeScheduledInTheFolderThatIsOffered(t *testing.T) {
	u := launch(t)
	u.tap("set-up", "Backup and lock", "Schedule backups")
	u.fill("A passphrase for the files", "a long enough phrase")
	u.fill("The same again", "a long enough phrase")
	u.tap("Save")
	u.seesNo("No backup is scheduled")
	if made, _ := filepath.Glob(filepath.Join(u.prefs.Folder, "*", "*.age")); len(made) != 1 {
		t.Errorf("the backups are %v. The screen says:\n%s", made, u.reads())
	}
}

func TestTheListOfSitesSaysWhichZoneEachIsIn(t *testing.T) {
	u := launch(t)
	u.tap("set-up", "Sites and zones")
	u.sees("Alcantra\nZone 1")
	u.tap("Alcantra")
	u.fill("Zone", "3")
	u.tap("Done")
	u.sees("Alcantra\nZone 3")
}

func TestADamagedStoreIsKeptAsideAndAReportCanStartAtOnce(t *testing.T) {
	dir := t.TempDir()
	u := launchIn(t, dir)
	u.tap("Try a sample exercise")
	u.quit()
	tables, _ := filepath.Glob(filepath.Join(dir, "journal", "*.sst"))
	must(t, os.Truncate(tables[0], 100))

	u = launchIn(t, dir)
	u.sees("The records are damaged")
	u.tap("Keep it aside, and go on")
	u.sees("The damaged journal is kept in")
	u.control(fyne.KeyB)
	u.types("new")
	if got := u.incident().Records[0].Answers.First("message").Text; got != "new" {
		t.Errorf("the message is %q", got)
	}
}
