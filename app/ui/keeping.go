package ui

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// keeping is backup, the passphrase, and the check of the journal.
type keeping struct {
	w         *window
	plan      *app.BackupPlan
	protected bool
}

func newKeeping(w *window) screen { return &keeping{w: w} }

func (s *keeping) read() (func(), error) {
	plan, err := s.w.station.BackupPlan()
	protected := s.w.station.HasPassphrase()
	return func() { s.plan, s.protected = plan, protected }, err
}

func (s *keeping) draw(now time.Time) view {
	w, k := s.w, s.w.kit
	buttons := []object{k.Button(tr("Back up now"), s.backUp).Icon(theme.UploadIcon()).Primary(), k.Button(tr("Restore"), s.restore).Icon(theme.DownloadIcon())}
	state := note(kit.Warning, tr("No backup is scheduled."))
	if s.plan != nil {
		state = note(kit.Good, tr("Scheduled, into %s. The last was made %s.", s.plan.Folder, said(app.Age(s.plan.Last, now))))
		buttons = append(buttons, k.Button(tr("Stop the schedule"), func() { w.do(w.station.CancelBackupPlan, nil) }))
	} else if !fyne.CurrentDevice().IsMobile() {
		buttons = append(buttons, k.Button(tr("Schedule backups"), s.schedule).Icon(theme.CalendarIcon()))
	}
	lock := []object{
		note(kit.Warning, tr("No passphrase is set. The store is encrypted, but its key lies beside it: anyone who can read this device's files can read every record.")),
		kit.Flow(k.Button(tr("Set a passphrase"), s.askPassphrase)),
	}
	if s.protected {
		lock = []object{
			note(kit.Good, tr("A passphrase protects the store. While it is locked, a new report can be taken at once, and nothing older is shown.")),
			kit.Flow(k.Button(tr("Lock now"), w.host.lock), k.Button(tr("Change the passphrase"), s.askPassphrase)),
		}
	}
	return view{title: tr("Backup and lock"), body: []object{
		kit.Named("backup", kit.Card(tr("Backup"), state, kit.Small(tr("One encrypted file with every record and its history. Restoring only adds, and never destroys newer work.")), kit.Flow(buttons...))),
		kit.Named("lock", kit.Card(tr("If this device is lost"), lock...)),
		kit.Named("check", kit.Card(tr("The journal"), kit.Row(200, nil, kit.Body(tr("Check every signature, and that nothing is missing.")), k.Button(tr("Check"), s.verify)))),
	}}
}

// twice adds two boxes for a new passphrase, since one mistyped is a backup or a store lost.
func (q *question) twice(label string) func() (string, error) {
	first, second := q.take(label, q.w.kit.Secret("")), q.take(tr("The same again"), q.w.kit.Secret(""))
	q.add(kit.Small(tr("At least %d characters. Nobody can recover one that is forgotten.", app.MinPassphrase)))
	q.inTurn = true
	differ := errors.New(tr("the two passphrases differ"))
	return func() (string, error) {
		if first.Text != second.Text {
			return "", differ
		}
		return first.Text, nil
	}
}

func (s *keeping) backUp() {
	w, q := s.w, s.w.question()
	given := q.twice(tr("A passphrase for the file"))
	var passphrase string
	q.ask(tr("Back up now"), answer{label: tr("Next"), prepare: func() func() error {
		var err error
		passphrase, err = given()
		return func() error { return err }
	}, then: func() {
		w.saveFile(tr("Back up now"), "watchbook-"+w.station.Now().Format("20060102-1504")+".age", func(to io.Writer) error {
			_, err := w.station.Backup(to, passphrase)
			return err
		})
	}})
}

func (s *keeping) schedule() {
	const offered = "Watchbook backups"
	w, q := s.w, s.w.question()
	folder := q.field(tr("Folder, best on another disk"), "", filepath.Join(w.host.prefs.Folder, offered))
	given := q.twice(tr("A passphrase for the files"))
	gaps := []time.Duration{time.Hour, 24 * time.Hour, 7 * 24 * time.Hour}
	chosen := q.choice(tr("How often"), []string{tr("Hourly"), tr("Daily"), tr("Weekly")}, 1)
	q.ask(tr("Schedule backups"), answer{label: tr("Save"), slow: true, prepare: func() func() error {
		plan := app.BackupPlan{Folder: typedPath(folder), Every: gaps[*chosen]}
		passphrase, err := given()
		return func() error {
			if err != nil {
				return err
			}
			// Any other folder that is missing may stand for a disk that is not plugged in.
			if filepath.Base(plan.Folder) == offered {
				_ = os.Mkdir(plan.Folder, 0o700) // the first backup names any fault
			}
			return w.station.SetBackupPlan(plan, passphrase)
		}
	}})
}

// largestBackup bounds what the window holds in memory.
const largestBackup = 1 << 30

func (s *keeping) restore() {
	w := s.w
	w.openFile(tr("Restore"), tr("A backup of this station, or of another in its team."), func(_ string, from io.Reader) (func(), error) {
		file, err := held(from, largestBackup)
		return func() { s.askToRestore(file) }, err
	})
}

func (s *keeping) askToRestore(file func() io.Reader) {
	w, q := s.w, s.w.question()
	field := q.take(tr("The file's passphrase"), w.kit.Secret(""))
	var passphrase string
	var restored app.Restored
	var ofAnother bool
	q.ask(tr("Restore"), answer{label: tr("Restore"), slow: true, prepare: func() func() error {
		passphrase = field.Text
		return func() (err error) {
			if restored, err = w.station.Restore(file(), passphrase); errors.Is(err, app.ErrOtherStation) {
				ofAnother, err = true, nil
			}
			return err
		}
	}, then: func() {
		if !ofAnother {
			w.restored(restored)
			return
		}
		w.confirm(tr("Take the place of the station that made it?"), tr("This device becomes that station, with its place in its team. Do this only if that station is no longer in use."),
			tr("Restore"), func() error { return nil }, func() { w.host.becomeRestored(file(), passphrase) })
	}})
}

func (w *window) restored(r app.Restored) {
	lines := []string{tr("Entries in the backup: %d. New here: %d. Refused: %d.", r.Entries, r.Added, r.Refused)}
	if len(r.Routes) > 0 {
		lines = append(lines, tr("Routes are not backed up. Set these up again: %s", joined(r.Routes...)))
	}
	w.inform(tr("Restored"), lines...)
}

func (s *keeping) askPassphrase() {
	w, q := s.w, s.w.question()
	current, label := w.kit.Secret(""), tr("New passphrase")
	if s.protected {
		q.take(tr("Present passphrase"), current)
		label = tr("New passphrase, or blank for none")
	}
	given := q.twice(label)
	var next string
	q.ask(tr("Passphrase"), answer{label: tr("Save"), slow: true, then: func() { w.host.remember(next) }, prepare: func() func() error {
		var err error
		was := current.Text
		next, err = given()
		return func() error {
			if err != nil {
				return err
			}
			return w.station.SetPassphrase(was, next)
		}
	}})
}

func (s *keeping) verify() {
	w := s.w
	var verdict app.Verdict
	w.tell(tr("Working…"), nil)
	w.slowly(func() (err error) {
		verdict, err = w.station.Verify()
		return err
	}, func() {
		w.toast = toast{}
		lines := append([]string{tr("Entries checked: %d. Faults: %d.", verdict.Entries, len(verdict.Faults))}, verdict.Faults[:min(len(verdict.Faults), 40)]...)
		w.inform(tr("The journal"), append(lines, verdict.Mended...)...)
	})
}
