package ui

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// notice fills the window with a few words, while no station is open.
func (h *host) notice(title, text string, choices ...command) {
	canvas := h.frame.Canvas()
	k := &kit.Kit{Canvas: canvas}
	var buttons []object
	for i, c := range choices {
		button := k.Button(c.label, c.run)
		if buttons = append(buttons, button); i == 0 {
			button.Primary()
		}
	}
	content := kit.Measure(760, kit.Inset(24, 60, kit.Title(title), kit.Body(text), kit.Flow(buttons...)))
	h.frame.SetContent(kit.Frame(kit.Space(0, 0), kit.NewPage(content), kit.Space(0, 0)))
	kit.Relayout(canvas.Content())
	k.Focus(content)
}

// refuse says why the data folder did not open, and offers the quickest way to a new report.
func (h *host) refuse(err error) {
	again := command{label: tr("Try again"), run: func() { h.reopen(h.passphrase, nil, nil) }}
	var damaged *app.DamagedError
	if !errors.As(err, &damaged) {
		h.notice(tr("The records cannot be opened"), sentence(err.Error()), again)
		return
	}
	h.notice(tr("The records are damaged"), sentence(damaged.What)+"\n\n"+
		tr("Nothing is deleted. Keep the damaged journal aside, and you can start a report at once. What can be read of it comes back by itself, and the rest from another station or a backup."),
		command{label: tr("Keep it aside, and go on"), run: h.setAside}, again)
}

func (h *host) setAside() {
	var kept string
	h.reopen(h.passphrase, func() (err error) {
		kept, err = app.SetAside(h.options.Dir)
		return err
	}, func(w *window, err error) {
		var got app.Salvaged
		w.slowly(func() error {
			if err == nil {
				got, err = w.station.Salvage(kept)
			}
			return err
		}, func() {
			w.message = tr("The damaged journal is kept in %s. Entries got back: %d. Known to be unreadable: %d. Sync or restore a backup for the rest.", kept, got.Added, got.Unreadable)
		})
	})
}

// crashLog is what the last run left as it crashed.
type crashLog struct{ path string }

// keepCrashLog has a crash of this run written to the data folder, and returns the last run's if that has not been dealt with.
func keepCrashLog(dir string) *crashLog {
	live, last := filepath.Join(dir, "crash.log"), filepath.Join(dir, "last-crash.log")
	if info, err := os.Stat(live); err == nil && info.Size() > 0 {
		_ = os.Rename(live, last) // if that fails it is only added to
	}
	if file, err := os.OpenFile(live, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		if err := errors.Join(debug.SetCrashOutput(file, debug.CrashOptions{}), file.Close()); err != nil {
			fyne.LogError("A crash will leave no log", err)
		}
	}
	if _, err := os.Stat(last); err != nil {
		return nil
	}
	return &crashLog{last}
}

func (c *crashLog) write(to io.Writer) error {
	content, err := os.ReadFile(c.path)
	if err == nil {
		_, err = to.Write(append([]byte("Watchbook "+app.Version+"\n"), content...))
	}
	return err
}

// troubles are the banners about the station itself.
func (w *window) troubles() (banners []object) {
	h := w.host
	if w.station.Locked() {
		banners = append(banners, w.banner("locked", kit.Accent, tr("Locked"), tr("New reports can be taken. Older ones, contacts and sync wait for the passphrase."), w.kit.Button(tr("Unlock"), w.askToUnlock)))
	}
	for _, warning := range w.status.Warnings {
		banners = append(banners, w.banner(warning, kit.Warning, warning, ""))
	}
	if w.message != "" {
		banners = append(banners, w.banner("word", kit.Warning, w.message, "", w.kit.Button(tr("Dismiss"), func() {
			w.message = ""
			w.redraw()
		})))
	}
	if crash := h.crash; crash != nil && len(w.stack) == 1 {
		banners = append(banners, w.banner("crash", kit.Warning, tr("Watchbook stopped unexpectedly last time"), tr("What was saved is here. The log can help to find the cause."),
			w.kit.Button(tr("Save the log"), func() { w.saveFile(tr("Save the log"), "watchbook-crash.txt", crash.write) }),
			w.kit.Button(tr("Dismiss"), func() {
				h.crash = nil
				w.do(func() error { return os.Remove(crash.path) }, nil)
			}).Named("dismiss the crash")))
	}
	return banners
}
