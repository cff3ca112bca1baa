package ui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/mobile"
	"fyne.io/fyne/v2/test"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
)

func TestOneKeyFromLaunchPutsTheFirstWordInTheThreat(t *testing.T) {
	u := launch(t)
	u.canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.types("Typed before") // the form is not up yet
	u.settle()
	u.types(" and after")
	if got := u.incident().Records[0].Answers.First("message").Text; got != "Typed before and after" {
		t.Errorf("the message is %q", got)
	}
	u.sees("Where is the bomb?", "<10 Mar 2026 14:02 local (UTC+8)>", "14:02 local", "06:02 UTC")
}

func TestAFormIsFilledByKeyboardAloneWithTheFocusAlwaysInView(t *testing.T) {
	for _, size := range []fyne.Size{{Width: 1280, Height: 800}, {Width: 600, Height: 960}} {
		u := launch(t)
		u.resize(size.Width, size.Height)
		u.takesTheWatch("Supervisor A")
		u.control(fyne.KeyB)
		page, visited := u.window.here().page, 0
		for ; u.canvas().Focused() != u.find("issue at the end").(fyne.Focusable); visited++ {
			focused := u.canvas().Focused().(object)
			top, y := positionOf(page).Y, positionOf(focused).Y
			if y < top || y+focused.Size().Height > top+page.Size().Height+1 || visited > 100 {
				t.Fatalf("at %v, stop %d is at %v, and the page at %v to %v", size, visited, y, top, top+page.Size().Height)
			}
			switch f := focused.(type) {
			case *kit.Chips:
				u.types(" ")
			case *kit.Entry:
				if visited == 0 {
					f.TypedRune('x')
				}
			}
			u.press(fyne.KeyTab)
		}
		u.press(fyne.KeyReturn)
		u.sees("Issued, revision 1-")
		r := u.incident().Records[0]
		if r.Latest().Incomplete || r.Answers.First("noise").Text != "quiet" || visited < 30 {
			t.Errorf("after %d stops the record is %+v", visited, r.Latest())
		}
		u.control(fyne.KeyS)
		u.press(fyne.KeyReturn)
		pdf, err := os.ReadFile(filepath.Join(u.prefs.Folder, fileName(r)+".pdf"))
		if err != nil || !strings.HasPrefix(string(pdf), "%PDF") {
			t.Errorf("no PDF: %v", err)
		}
	}
}

func TestTheFieldStaysInViewWhenAKeyboardTakesHalfTheScreen(t *testing.T) {
	u := launch(t)
	u.resize(600, 960)
	u.control(fyne.KeyB)
	field := u.field("Who placed it?")
	u.canvas().Focus(field)
	u.resize(600, 480)
	page := u.window.here().page
	if bottom, edge := positionOf(field).Y+field.Size().Height, positionOf(page).Y+page.Size().Height; bottom > edge {
		t.Errorf("the field ends at %v, and the page at %v", bottom, edge)
	}
}

func TestThePageScrollsWithThePointerOverAField(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	test.Scroll(u.canvas(), positionOf(u.field("Exact words of the threat")).AddXY(20, 20), 0, -25)
	if u.window.here().page.Offset() == 0 {
		t.Error("the field swallowed the wheel")
	}
}

func TestAFingerOnAFieldScrollsThePageAndOnlyATapTakesTheCursor(t *testing.T) {
	u := launch(t)
	u.resize(600, 960)
	u.control(fyne.KeyB)
	field := u.field("Exact words of the threat")
	u.canvas().Unfocus()
	field.TouchDown(&mobile.TouchEvent{})
	test.Drag(u.canvas(), positionOf(field).AddXY(20, 20), 0, -120)
	if offset := u.window.here().page.Offset(); offset != 120 || field.Focused() {
		t.Errorf("a drag of 120 scrolled by %v, and the field has the cursor: %v", offset, field.Focused())
	}
	field.TouchDown(&mobile.TouchEvent{})
	if field.TouchUp(&mobile.TouchEvent{}); !field.Focused() {
		t.Error("a tap did not give the field the cursor")
	}
}

func TestEnterAfterATimeGoesOnAndDoesNotStampOverIt(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	u.fill("Received", "1355")
	u.sees("10 Mar 2026 13:55 local (UTC+8) = 100555Z MAR 26")
	u.press(fyne.KeyReturn, fyne.KeyReturn)
	if got := u.incident().Records[0].Answers.First("received_at").Text; got != "1355" {
		t.Errorf("the time became %q", got)
	}
}

func TestATimeInUTCHasItsOwnDateOnScreen(t *testing.T) {
	u := launch(t)
	must(t, u.station.Set(app.SettingsSheet(), func(in *forms.Inputs) error { return in.Assign("time_zone", "America/Los_Angeles") }))
	u.wait(time.Date(2026, 1, 1, 1, 30, 0, 0, time.UTC).Sub(testDay))
	u.control(fyne.KeyB)
	u.sees("<31 Dec 2025 17:30 local (UTC-8)>", "010130Z JAN 26")
}

func TestAnUnreadableAnswerIsKeptAndFlagged(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	u.fill("Number displayed", "555-01x")
	u.press(fyne.KeyTab)
	u.sees("Kept as typed.", "<555-01x>")
}

func TestTypingGoesOnInItsFieldAfterATapOrACancelledQuestion(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	u.types("one")
	u.tap("Reached")
	u.types(" two")
	u.control(fyne.KeyReturn)
	u.sees("Issue it incomplete?")
	u.press(fyne.KeyEscape)
	u.types(" three")
	if got := u.incident().Records[0].Answers.First("message").Text; got != "one two three" {
		t.Errorf("the message is %q", got)
	}
}

// colleague is another station of the team, with no window.
func (u *user) colleague(name string) (*app.Station, func()) {
	other, err := app.Open(u.TempDir(), app.Options{Now: u.now})
	must(u, err)
	u.Cleanup(func() { must(u, other.Close()) })
	must(u, other.SetPerson(app.Person{Name: name}))
	invitation, err := u.station.Invite(false)
	must(u, err)
	u.until("a port", func() bool { return u.station.Status().Sync.Listening != "" })
	must(u, other.Join(context.Background(), u.station.Status().Sync.Listening, invitation.Code))
	return other, func() {
		_, err := other.Sync(context.Background(), "")
		must(u, err)
	}
}

func TestNeitherSavingNorSyncWritesIntoTheFieldWithTheCursor(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	u.control(fyne.KeyB)
	other, sync := u.colleague("Supervisor B")
	u.types("炸弹 in ")
	id, field := u.incident().Records[0].ID, u.field("Exact words of the threat")
	field.CursorColumn = 1
	sync()
	must(t, other.Set(id, func(in *forms.Inputs) error {
		return errors.Join(in.Assign("message", "from afar"), in.Assign("where", "the hold"))
	}))
	sync()
	u.sees("<the hold>", "Changed meanwhile by Supervisor B to: from afar")
	if field.Text != "炸弹 in " || field.CursorColumn != 1 {
		t.Fatalf("the field has %q, with the cursor at %d", field.Text, field.CursorColumn)
	}

	u.types("X")
	u.press(fyne.KeyTab)
	u.sees("These answers differ", "from afar", "炸X弹 in")
	u.tap("keep from afar")
	u.seesNo("These answers differ")
	u.sees("<from afar>")
	u.canvas().Focus(field)
	u.control(fyne.KeyH)
	u.sees("炸X弹 in", "Replaced", "Supervisor B")
}

func longText() string { return strings.Repeat("The caller went on at some length. ", 80<<10/35) }

// The cost of a keystroke grows with the text in the box, so that is what is held down. BenchmarkKeystroke has the time.
func TestALongTextIsKeptWholeWhileOnlyAPartIsInTheBox(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	u.paste(longText())
	u.types("end")
	if inBox := len(u.field("Exact words of the threat").Text); inBox > 3000 {
		t.Errorf("the box holds %d bytes", inBox)
	}
	u.tap("Earlier text", "Later text")
	if got := u.incident().Records[0].Answers.First("message").Text; got != longText()+"end" {
		t.Errorf("%d bytes were saved, of %d", len(got), len(longText())+3)
	}
}

func BenchmarkKeystroke(b *testing.B) {
	for name, text := range map[string]string{"empty": "", "80KB": longText()} {
		b.Run(name, func(b *testing.B) {
			u := launch(b)
			u.control(fyne.KeyB)
			u.paste(text)
			field := u.field("Exact words of the threat")
			for n := 0; b.Loop(); n++ {
				if n%2 == 0 {
					field.TypedRune('x')
				} else {
					field.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
				}
				u.pump()
			}
		})
	}
}

func TestAnIssuedRecordIsLockedUntilAmendedAndCanBeVoided(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	u.types("first")
	u.control(fyne.KeyReturn)
	u.types("Supervisor A")
	u.press(fyne.KeyReturn)
	u.sees("Issued, revision 1-")
	kit.Walk(u.front(), func(o object) {
		if entry, ok := o.(*kit.Entry); ok && entry.PlaceHolder != "" {
			t.Errorf("the hint %q could be taken for an issued answer", entry.PlaceHolder)
		}
	})
	u.types("stray")
	u.tap("Amend")
	u.types(", second")
	u.control(fyne.KeyReturn)
	u.tap("Issue incomplete")
	u.sees("Issued, revision 2-")
	u.tap("menu", "Void")
	u.types("a hoax")
	u.press(fyne.KeyReturn)
	u.sees("Void: a hoax")
	r := u.incident().Records[0]
	if a, b := r.Revisions[0].Answers.First("message").Text, r.Revisions[1].Answers.First("message").Text; a != "first" || b != "first, second" {
		t.Errorf("the revisions say %q and %q", a, b)
	}
	if got := r.Answers.First("received_by").Text; got != "Supervisor A" {
		t.Errorf("the name given at issue did not fill in who received it: %q", got)
	}
}

func TestQuittingDuringTypingSyncAndTimersLosesNothing(t *testing.T) {
	dir := t.TempDir()
	u := launchIn(t, dir)
	u.tap("Try a sample exercise")
	id := u.incident().ID
	other, _ := u.colleague("Supervisor B")
	other.StayInTouch("127.0.0.1:0")
	ctx, stop := context.WithCancel(t.Context())
	done := make(chan struct{})
	go func() {
		defer close(done)
		for ctx.Err() == nil && other.Note(id, "from afar", "") == nil {
			time.Sleep(20 * time.Millisecond)
		}
	}()
	u.sees("from afar")
	u.tap("Log")
	u.types("a note never added")
	u.window.tick()
	u.quit()
	stop()
	<-done

	again := launchIn(t, dir)
	for _, line := range again.incident().Log() {
		if line.Text == "a note never added" {
			return
		}
	}
	t.Error("the note was lost")
}
