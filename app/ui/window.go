// Package ui is Watchbook's window. It holds no rule of the domain: a value
// goes from a widget to package app, and comes back with a change notice.
//
// A screen reads what it needs off the window's thread, and draws itself afresh
// from that. Package kit then alters only what differs.
package ui

import (
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

type object = fyne.CanvasObject

// tr translates the window's own words, word those of a pack, and said what package app has put together.
var tr, word, said = kit.Tr, kit.Word, kit.Said

// A screen is one place in the window.
type screen interface {
	// read runs off the window's thread, and touches nothing of the screen that
	// changes. It returns what keeps the result, which runs on that thread.
	read() (keep func(), err error)
	draw(now time.Time) view
}

// view is a screen as it is to look now.
type view struct {
	title, about string
	exercise     bool
	commands     []command
	// pinned stays above the body as that scrolls. side is shown on a wide screen only.
	pinned, body, side []object
	// wide lets the body take more than a comfortable line's width.
	wide bool
	// ticking asks to be drawn again each second, and not only each minute.
	ticking bool
	// enter places the cursor when the screen opens.
	enter func()
}

// window shows one station.
type window struct {
	fyne    fyne.Window
	station *app.Station
	kit     *kit.Kit
	work    *worker
	host    *host

	status   app.Status
	overview app.Overview
	stack    []*place
	view     view
	drawnAt  time.Time
	toast    toast
	notified map[string]bool
	// message is shown in a banner until it is dismissed, and ready is run when the first screen is up.
	message string
	ready   func()
	// opening counts the screens on their way. What is typed meanwhile waits in typedAhead.
	opening    int
	typedAhead []rune
	reloading  atomic.Bool

	top, middle, bottom *fyne.Container
}

func newWindow(h *host, station *app.Station) *window {
	frame, work := h.frame, newWorker(h.outer.post)
	w := &window{
		fyne: frame, station: station, work: work, host: h, status: station.Status(), notified: map[string]bool{},
		top: kit.Column(0), middle: kit.Fill(kit.Space(0, 0)), bottom: kit.Column(0),
	}
	w.kit = &kit.Kit{Canvas: frame.Canvas(), Back: w.back, Shortcut: w.shortcut, Bounce: 400 * time.Millisecond}
	frame.SetContent(w.kit.Frame(w.top, w.middle, w.bottom))
	w.listen()
	first := newHome(w)
	w.goTo(0, func() ([]screen, error) { return []screen{first}, nil })
	work.running.Go(func() { station.Watch(work.ctx, w.changed) })
	work.running.Go(w.keepTime)
	return w
}

func (w *window) whenReady(then func()) { w.ready = then }

// end has the screens save what they hold, and takes no more notices. The worker is then to be stopped.
func (w *window) end() {
	if w.work.ctx.Err() == nil {
		w.kit.CloseAll()
		w.kit.Canvas.Unfocus()
		w.cut(0)
		w.work.cancel()
	}
}

// changed runs off the window's thread. Typing changes only the status, and must not read the journal at each key.
func (w *window) changed(journal bool) {
	status := w.station.Status()
	w.work.onThread(func() {
		was := w.status
		if w.status = status; journal || w.follows(was) {
			w.reload()
		} else {
			w.redraw()
		}
	})
}

// follows reports whether the screen may show something that has changed outside the journal.
func (w *window) follows(was app.Status) bool {
	return !was.Saving && !w.status.Saving || was.Sync.Waiting != w.status.Sync.Waiting
}

// reload reads the screen again. Calls that come before it has begun share one reading.
func (w *window) reload() {
	if len(w.stack) == 0 || w.reloading.Swap(true) {
		return
	}
	at := w.stack[len(w.stack)-1]
	w.work.inOrder(func() func() {
		w.reloading.Store(false)
		overview, err := w.station.Overview()
		keep, readErr := at.read()
		return func() {
			if at.problem = readErr; readErr == nil {
				keep()
				at.problem = err
			}
			if err == nil {
				w.overview = overview
			}
			if w.here() != at {
				w.reload()
			}
			w.redraw()
		}
	})
}

func (w *window) keepTime() {
	for {
		select {
		case <-w.work.ctx.Done():
			return
		case <-time.After(time.Until(time.Now().Truncate(time.Second).Add(time.Second))):
			w.work.onThread(w.tick)
		}
	}
}

// tick draws only when something on the screen is due to change, which spares a tablet's battery.
func (w *window) tick() {
	now := w.station.Now()
	newMinute := !now.Truncate(time.Minute).Equal(w.drawnAt.Truncate(time.Minute))
	if w.toast.text != "" && time.Now().After(w.toast.until) {
		w.toast, newMinute = toast{}, true
	}
	if newMinute || w.view.ticking || len(w.overview.Alarms(now)) != len(w.overview.Alarms(w.drawnAt)) {
		w.redraw()
	}
}

func (w *window) redraw() {
	at := w.here()
	if at == nil {
		return
	}
	now := w.station.Now()
	w.kit.Rearrange(func() bool {
		w.view, w.drawnAt = at.draw(now), now
		changed := at.show(w.kit, w.view)
		changed = w.kit.Update(w.top, w.head(now)...) || changed
		return w.kit.Update(w.bottom, w.foot(now)...) || changed
	})
	w.sound(now)
}

// do saves a change, and says so if that fails. then may be nil.
func (w *window) do(change func() error, then func()) { w.work.inOrder(w.reported(change, then)) }

// slowly is do for work that must hold up no save.
func (w *window) slowly(change func() error, then func()) { w.work.aside(w.reported(change, then)) }

func (w *window) reported(change func() error, then func()) job {
	return func() func() {
		err := change()
		return func() {
			if err != nil {
				w.fail(err)
			} else if then != nil {
				then()
			}
			w.reload()
		}
	}
}

// doAndOffer saves a change, and offers to take it back.
func (w *window) doAndOffer(done string, change, undo func() error) {
	w.do(change, func() { w.tell(done, undo) })
}
