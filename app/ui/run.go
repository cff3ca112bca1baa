package ui

import (
	"cmp"
	"errors"
	"io"
	"sync"
	"time"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/assets"
	"watchbook/forms/page"
)

// Options say what the window works on.
type Options struct {
	// Dir is the data folder, and Listen where the station listens once it invites or is paired.
	Dir, Listen string
	// Share lets other processes use the open station, and raise the window, until stop is called.
	Share func(station *app.Station, raise func()) (stop func(), err error)
	// Raise asks a window that holds the folder to come to the front, and reports whether one did.
	Raise func() bool
}

// host is the program round a window. It outlives a station, which is closed to lock, unlock or restore it.
type host struct {
	program fyne.App
	frame   fyne.Window
	options Options
	// outer carries the opening and closing of stations. post makes each window's worker.
	outer *worker
	now   func() time.Time

	window *window
	prefs  preferences
	// passphrase is the one that the open station was unlocked with.
	passphrase string
	crash      *crashLog

	// mu guards what follows, which the outer worker's jobs use.
	mu      sync.Mutex
	station *app.Station
	unshare func()
}

// Run shows the window until it is closed. If another window has the folder, that one is raised instead.
func Run(program fyne.App, options Options) error {
	h := newHost(program, options, poster(program))
	opened, mobile := make(chan error, 1), fyne.CurrentDevice().IsMobile()
	go func() {
		opened <- h.open("")
		// Fyne shares the list, and would make it only after the window. On a tablet it knows a better folder for it.
		if !mobile {
			page.ListFonts()
		}
	}()
	h.dress()
	err := <-opened
	if errors.Is(err, app.ErrInUse) && options.Raise() {
		return nil
	}
	h.crash = keepCrashLog(options.Dir)
	h.show(err)
	h.frame.ShowAndRun()
	return h.stop()
}

// poster is fyne.Do. The mobile driver runs that on the caller's thread until it has started, so there it waits.
func poster(program fyne.App) func(func()) {
	if !fyne.CurrentDevice().IsMobile() {
		return fyne.Do
	}
	started := make(chan struct{})
	program.Lifecycle().SetOnStarted(sync.OnceFunc(func() { close(started) }))
	return func(f func()) {
		<-started
		fyne.Do(f)
	}
}

func newHost(program fyne.App, options Options, post func(func())) *host {
	return &host{program: program, options: options, outer: newWorker(post)}
}

// dress makes the system's window.
func (h *host) dress() {
	h.prefs = loadPreferences(h.options.Dir)
	h.prefs.apply(h.program)
	h.program.SetIcon(fyne.NewStaticResource("icon.png", assets.Icon))
	h.frame = h.program.NewWindow("Watchbook")
	h.frame.SetPadded(false)
	h.frame.Resize(fyne.NewSize(1280, 800))
	h.frame.SetCloseIntercept(h.askToQuit)
	h.frame.SetOnClosed(h.quitting)
	if fyne.CurrentDevice().IsMobile() {
		h.program.Lifecycle().SetOnExitedForeground(h.background)
		h.program.Lifecycle().SetOnEnteredForeground(h.foreground)
	}
}

// background saves at once, since a tablet may end the program without another word.
func (h *host) background() {
	if w := h.window; w != nil {
		w.do(w.station.Flush, nil)
	}
}

// foreground does not wait for the links to find out that they have died.
func (h *host) foreground() {
	if w := h.window; w != nil && w.status.Sync.Paired {
		w.work.aside(func() func() {
			_, _ = w.station.Sync(w.work.ctx, "") // the bar shows how it went
			return w.reload
		})
	}
}

func (h *host) askToQuit() {
	w := h.window
	if w == nil || w.status.SaveProblem == "" {
		h.frame.Close()
		return
	}
	w.confirm(tr("Quit, and lose what is not saved?"), sentence(w.status.SaveProblem), tr("Quit"), func() error { return nil }, h.frame.Close)
	w.kit.Press(tr("Cancel"))
}

func (h *host) quitting() {
	h.outer.cancel()
	if h.window != nil {
		h.window.end()
	}
}

// stop runs once the window's thread has ended.
func (h *host) stop() error {
	h.quitting()
	h.outer.stop()
	return h.close(h.window)
}

// open runs off the window's thread. Without the right passphrase, the station is a locked one.
func (h *host) open(passphrase string) error {
	options := app.Options{Passphrase: passphrase, Now: h.now}
	station, err := app.Open(h.options.Dir, options)
	if errors.Is(err, app.ErrLocked) {
		station, err = app.OpenLocked(h.options.Dir, options)
	}
	if err != nil {
		return err
	}
	unshare, err := h.options.Share(station, func() { h.outer.onThread(h.raise) })
	if err != nil {
		unshare = func() {} // the window works without commands beside it
		fyne.LogError("Commands cannot reach this window", err)
	}
	if !station.Locked() {
		station.StayInTouch(h.options.Listen)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.station, h.unshare = station, unshare
	return nil
}

func (h *host) raise() {
	h.frame.Show()
	h.frame.RequestFocus()
}

func (h *host) close(w *window) error {
	if w != nil {
		w.work.stop()
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	station := h.station
	if h.station = nil; station == nil {
		return nil
	}
	h.unshare()
	return station.Close()
}

// show puts the open station on the screen, or else why there is none.
func (h *host) show(problem error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.window = nil; h.station == nil {
		h.refuse(problem)
		return
	}
	h.window = newWindow(h, h.station)
}

// reopen closes the station, does something to its folder, and opens it again. then gets that step's error.
func (h *host) reopen(passphrase string, step func() error, then func(*window, error)) {
	old := h.window
	if old != nil {
		old.end()
	}
	h.window, h.passphrase = nil, passphrase
	h.notice(tr("Working…"), "")
	h.outer.inOrder(func() func() {
		stepErr := h.close(old)
		if stepErr == nil && step != nil {
			stepErr = step()
		}
		err := h.open(passphrase)
		return func() {
			if h.show(cmp.Or(stepErr, err)); h.window != nil && then != nil {
				h.window.whenReady(func() { then(h.window, stepErr) })
			}
		}
	})
}

func (h *host) remember(passphrase string) { h.passphrase = passphrase }

func (h *host) lock() { h.reopen("", nil, nil) }

func (h *host) becomeRestored(file io.Reader, passphrase string) {
	var restored app.Restored
	options := app.Options{Passphrase: h.passphrase}
	h.reopen(h.passphrase, func() (err error) {
		restored, err = app.RestoreStation(h.options.Dir, options, file, passphrase)
		return err
	}, func(w *window, err error) {
		if err != nil {
			w.fail(err)
		} else {
			w.restored(restored)
		}
	})
}

// askToUnlock tries the passphrase first, since closing a locked station puts its new reports out of sight.
func (w *window) askToUnlock() {
	q := w.question()
	field := q.take(tr("Passphrase"), w.kit.Secret(""))
	var passphrase string
	q.ask(tr("Unlock"), answer{label: tr("Unlock"), slow: true, then: func() { w.host.reopen(passphrase, nil, nil) }, prepare: func() func() error {
		passphrase = field.Text
		return func() error { return app.CheckPassphrase(w.host.options.Dir, passphrase) }
	}})
}
