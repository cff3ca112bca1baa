package ui

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
)

// user works a window on a real station. The test's goroutine is the window's thread.
type user struct {
	testing.TB
	*host
	// ahead is how far the station's clock has been put on from the start of the test's day.
	ahead atomic.Int64

	mu     sync.Mutex
	posted []func()
}

var testDay = time.Date(2026, time.March, 10, 14, 2, 0, 0, time.FixedZone("", 8*3600))

func launch(t testing.TB) *user { return launchIn(t, t.TempDir()) }

func launchIn(t testing.TB, dir string) *user {
	t.Helper()
	u := &user{TB: t}
	u.host = newHost(test.NewApp(), Options{Dir: dir, Listen: "127.0.0.1:0", Share: func(*app.Station, func()) (func(), error) { return func() {}, nil }}, func(f func()) {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.posted = append(u.posted, f)
	})
	u.now = func() time.Time { return testDay.Add(time.Duration(u.ahead.Load())) }
	u.dress()
	u.prefs.Folder = t.TempDir()
	u.show(u.open(""))
	t.Cleanup(u.quit)
	u.settle()
	return u
}

func (u *user) quit() {
	if err := u.stop(); err != nil {
		u.Error(err)
	}
}

func (u *user) pump() (idle bool) {
	u.mu.Lock()
	posted := u.posted
	u.posted = nil
	u.mu.Unlock()
	for _, f := range posted {
		f()
	}
	if w := u.window; w != nil {
		w.kit.Bounce = 0
		return len(posted) == 0 && w.work.unfinished.Load() == 0 && u.outer.unfinished.Load() == 0
	}
	return len(posted) == 0 && u.outer.unfinished.Load() == 0
}

func (u *user) until(what string, holds func() bool) {
	u.Helper()
	for giveUp := time.Now().Add(2 * time.Minute); !u.pump() || !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(giveUp) {
			u.Fatalf("waited in vain for %s. The screen says:\n%s", what, u.reads())
		}
	}
}

func (u *user) settle() {
	u.Helper()
	u.until("the window's work", func() bool { return true })
}

func (u *user) canvas() fyne.Canvas { return u.frame.Canvas() }

func (u *user) front() object {
	if top := u.canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.canvas().Content()
}

// reads is all the words in front, with a field's text in angle brackets.
func (u *user) reads() string {
	var lines []string
	kit.Walk(u.front(), func(o object) {
		switch o := o.(type) {
		case *kit.Text:
			lines = append(lines, o.String())
		case *kit.Button:
			lines = append(lines, o.Label(), o.Under())
		case *kit.Entry:
			lines = append(lines, "<"+o.Text+">")
		}
	})
	return strings.Join(lines, "\n")
}

func (u *user) sees(texts ...string) {
	u.Helper()
	for _, text := range texts {
		u.until(text, func() bool { return strings.Contains(u.reads(), text) })
	}
}

func (u *user) seesNo(text string) {
	u.Helper()
	u.until("the end of "+text, func() bool { return !strings.Contains(u.reads(), text) })
}

func (u *user) find(label string) (found fyne.Tappable) {
	kit.Walk(u.front(), func(o object) {
		if b, ok := o.(*kit.Button); ok && found == nil && (b.Label() == label || b.Name == label) {
			found = b
		}
		if chips, ok := o.(*kit.Chips); ok && found == nil {
			found = chips.Face(label)
		}
	})
	return found
}

// tap taps the first button or choice with each label in turn.
func (u *user) tap(labels ...string) {
	u.Helper()
	for _, label := range labels {
		u.until("something to tap called "+label, func() bool { return u.find(label) != nil })
		u.canvas().Unfocus()
		u.find(label).Tapped(&fyne.PointEvent{})
		u.settle()
	}
}

// field is the first box after a label.
func (u *user) field(label string) (found *kit.Entry) {
	u.Helper()
	u.until("the field "+label, func() bool {
		passed := false
		kit.Walk(u.front(), func(o object) {
			if text, ok := o.(*kit.Text); ok && strings.TrimSuffix(text.String(), " *") == label {
				passed = true
			}
			if entry, ok := o.(*kit.Entry); ok && found == nil && (passed || entry.PlaceHolder == label) {
				found = entry
			}
		})
		return found != nil
	})
	return found
}

func (u *user) fill(label, text string) {
	u.Helper()
	entry := u.field(label)
	u.canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	u.paste(text)
}

func (u *user) paste(text string) {
	u.program.Clipboard().SetContent(text)
	u.canvas().Focused().(*kit.Entry).TypedShortcut(&fyne.ShortcutPaste{Clipboard: u.program.Clipboard()})
	u.settle()
}

func (u *user) types(text string) {
	for _, r := range text {
		if focused := u.canvas().Focused(); focused != nil {
			focused.TypedRune(r)
		} else {
			u.canvas().OnTypedRune()(r)
		}
	}
}

func (u *user) press(keys ...fyne.KeyName) {
	for _, key := range keys {
		switch focused := u.canvas().Focused(); {
		case key == fyne.KeyTab:
			u.canvas().FocusNext()
		case focused != nil:
			focused.TypedKey(&fyne.KeyEvent{Name: key})
		default:
			u.canvas().OnTypedKey()(&fyne.KeyEvent{Name: key})
		}
		u.settle()
	}
}

// control presses Ctrl and a key, which goes to a field first, as in Fyne's own driver.
func (u *user) control(key fyne.KeyName) {
	shortcut := &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	if field, ok := u.canvas().Focused().(fyne.Shortcutable); ok {
		field.TypedShortcut(shortcut)
	} else {
		u.canvas().(fyne.Shortcutable).TypedShortcut(shortcut)
	}
	u.settle()
}

func (u *user) resize(width, height float32) {
	u.frame.Resize(fyne.NewSize(width, height))
	u.settle()
}

func (u *user) wait(d time.Duration) {
	u.ahead.Add(int64(d))
	u.window.tick()
	u.settle()
}

func (u *user) takesTheWatch(name string) {
	u.control(fyne.KeyD)
	u.types(name)
	u.press(fyne.KeyReturn)
}

// incident reads the newest incident from the store, and not from the screen.
func (u *user) incident() *app.Incident {
	u.Helper()
	must(u, u.station.Flush())
	all, err := u.station.Incidents(true)
	must(u, err)
	if len(all) > 1 && all[0].Opened.Equal(all[1].Opened) {
		u.Fatal("two incidents are the newest: let the clock run between them")
	}
	in, err := u.station.Incident(all[0].ID)
	must(u, err)
	return in
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func positionOf(o object) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(o)
}
