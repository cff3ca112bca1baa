package ui

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/radio"
)

func TestADeadlineRaisesABannerAndANotificationAndDeclaresNothing(t *testing.T) {
	dir := t.TempDir()
	u := launchIn(t, dir)
	u.tap("Try a sample exercise")
	u.sees("EXERCISE: this is not a real incident", "in 2 min 00 s")
	test.AssertNotificationSent(t, nil, func() { u.wait(119 * time.Second) })
	u.seesNo("Acknowledge")
	test.AssertNotificationSent(t, fyne.NewNotification("EXERCISE Sample: an overdue flight: 30 minutes past the ETA",
		"A ground for INCERFA is met, unless there is no doubt that it is safe."), func() { u.wait(time.Second) })
	u.quit()

	u = launchIn(t, dir)
	u.wait(time.Hour)
	u.tap("Acknowledge")
	u.seesNo("Acknowledge")
	if stage := u.incident().Stage.ID; stage != "watching" {
		t.Errorf("the stage became %s by itself", stage)
	}
}

func TestAnExerciseNeverCrowdsARealAlarmOffTheScreen(t *testing.T) {
	u := launch(t)
	for range mostBanners {
		_, err := u.station.OpenSample()
		must(t, err)
	}
	u.tap("Search and rescue")
	u.fill("A call was due at", "now")
	u.press(fyne.KeyTab)
	u.wait(time.Hour)
	u.sees("Search and rescue: 30 minutes with no contact")
}

func TestADoubleTapStampsOnePostAndCanBeUndone(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	for range 2 {
		u.window.kit.Bounce = time.Hour
		u.find("Reached").Tapped(&fyne.PointEvent{AbsolutePosition: fyne.NewPos(1150, 300)})
		u.settle()
	}
	if due := u.incident().Lists[0].Due(); len(due) != 1 {
		t.Fatalf("%d of two calls are left", len(due))
	}
	u.tap("Undo")
	if due := u.incident().Lists[0].Due(); len(due) != 2 {
		t.Errorf("%d calls are due after undoing", len(due))
	}
}

func TestAHeldEnterStampsOnePost(t *testing.T) {
	u := launch(t)
	u.control(fyne.KeyB)
	first := u.find("Reached").(*kit.Button)
	u.canvas().Focus(first)
	first.KeyDown(&fyne.KeyEvent{Name: fyne.KeyReturn})
	for range 3 {
		u.window.kit.Bounce = time.Hour
		u.press(fyne.KeyReturn)
	}
	if due := u.incident().Lists[0].Due(); len(due) != 1 {
		t.Errorf("%d of two calls are left", len(due))
	}
}

func TestAListIsSignedAndIssuedWithItsStamps(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	u.tap("Bomb threat", "Reached", "back", "page supervisor", "Sign and issue", "Issue")
	u.sees("Issued, revision 1-", "<AVSECO>", "<10 Mar 2026 14:02 local (UTC+8)>", "<Supervisor A>")
}

const samplePlan = "(FPL-ZZK123-IS\n-A320/M-SDFGW/S\n-VHHH0430\n-N0450F330 DCT OCEAN\n-RCTP0105\n-REG/BZZZ OPR/EXAMPLE AIR\n-E/0300 P/142 R/VE S/M J/LF A/WHITE WITH GREEN TAIL)"

func TestAPastedPlanFillsTheAlertAndSaysWhatIsMissing(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	u.tap("Search and rescue")
	u.paste(samplePlan)
	u.press(fyne.KeyTab)
	u.sees("Still missing", "Nature of the emergency")
	u.tap("RCC alert notification")
	u.sees("<ZZK123>", "<142>")
	u.tap("Issue", "Issue incomplete")
	if v := u.incident().Records[0].Latest(); v == nil || v.Answers.First("operator").Text != "EXAMPLE AIR" {
		t.Errorf("the alert is %+v", v)
	}
}

func TestHandingOverShowsWhatIsDueAndIsLogged(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	u.tap("Try a sample exercise")
	u.control(fyne.KeyD)
	u.sees("Open and due", "30 minutes past the ETA")
	u.types("Supervisor B")
	u.press(fyne.KeyReturn)
	u.sees("The watch passed from Supervisor A to Supervisor B.")
}

func TestTheBoardNeverShowsAnUncheckedSiteAsUpAndUndoKeepsTheEarlierWord(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Desk A")
	u.tap("Radio outage", "Zone 1", "Down")
	u.sees("1 RED", "0 GREEN", "61 NOT CHECKED")
	u.tap("mark the rest", "Network monitor", "Mark them")
	u.sees("1 RED", "61 GREEN")
	u.tap("Zone 2")
	u.sees("0 GREEN", "26 NOT CHECKED")

	u.tap("Zone 1")
	u.takesTheWatch("Desk B")
	u.wait(time.Hour)
	u.tap("Wide area", "Undo")
	if site := u.incident().Board[0]; site.Condition != radio.Red || site.By != "Desk A" || !site.At.Equal(testDay) {
		t.Errorf("after undoing, the site is %+v", site)
	}
}

func withSites(u *user, count int) {
	var file strings.Builder
	file.WriteString("Site,Zone\n")
	for i := range count {
		fmt.Fprintf(&file, "Mast %04d,%d\n", i, i/100+1)
	}
	plan, err := u.station.PlanSites(strings.NewReader(file.String()), "", true)
	must(u, err)
	must(u, u.station.ApplyImport(plan))
}

func TestABoardOfAThousandSitesDrawsOnlyThoseInView(t *testing.T) {
	u := launch(t)
	withSites(u, 1000)
	u.tap("Daily site check")
	u.sees("1000 NOT CHECKED")
	u.window.here().page.ScrollBy(1e9)
	u.sees("Mast 0999")
	if rows := strings.Count(u.reads(), "Mast "); rows > 25 {
		t.Errorf("%d rows exist", rows)
	}
	u.fill("Search", "0517")
	u.tap("Down")
	if site, _ := u.incident().Board.Find("Mast 0517"); site.Condition != radio.Red {
		t.Errorf("the site is %+v", site)
	}
}

func BenchmarkBoard(b *testing.B) {
	for _, sites := range []int{100, 1000} {
		u := launch(b)
		withSites(u, sites)
		u.tap("Daily site check")
		b.Run(fmt.Sprint("scroll/", sites), func(b *testing.B) {
			for n := 0; b.Loop(); n++ {
				u.window.here().page.ScrollBy(float32(75 - 150*(n/50%2)))
			}
		})
		b.Run(fmt.Sprint("tap/", sites), func(b *testing.B) {
			for n := 0; b.Loop(); n++ {
				u.tap(statusLabels()[n%4])
			}
		})
	}
}

func TestTheWorkedOutPriorityAndFallbackShowWhereTheChannelsAreTyped(t *testing.T) {
	u := launch(t)
	u.tap("Radio outage", "Details")
	u.fill("Channels lost", "26")
	u.fill("Out of", "100")
	u.press(fyne.KeyTab)
	u.sees("In force, as worked out: Priority 0", "critical traffic only", "Respond within 1 hour")
}

func TestGoingBackFromAConflictInARowDoesNotLeadToItAgain(t *testing.T) {
	u := launch(t)
	u.tap("Radio outage", "Down")
	id := u.incident().ID
	other, sync := u.colleague("Tech B")
	u.tap("Site trunking")
	must(t, other.SetSite(id, u.incident().Board[0].Name, radio.WideArea))
	sync()
	u.tap("Choose")
	u.sees("These answers differ")
	u.press(fyne.KeyEscape)
	u.sees("Answers differ")
	u.press(fyne.KeyEscape)
	u.sees("COMSPOTs owed")
}

func TestASavedRouteIsTestedAndNeverReplacedByANewOne(t *testing.T) {
	u := launch(t)
	missing := filepath.Join(t.TempDir(), "missing")
	u.tap("set-up", "Routes", "Watched folder")
	u.fill("Folder", missing)
	u.tap("Save")
	u.sees("Watched folder is saved, but its test failed")
	u.tap("add folder")
	u.fill("Folder", t.TempDir())
	u.tap("Save")
	u.sees(`route called "Watched folder" already`)
	if r, err := u.station.Route("Watched folder"); err != nil || r.Values["folder"] != missing {
		t.Errorf("the first route is now %v, %v", r, err)
	}
}

func TestSendingOnlyToThoseWhoNeedApprovalAsksForIt(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	u.tap("Contacts", "Airport Police", "Outside organisation")
	u.fill("Fax", "555-0157")
	u.control(fyne.KeyB)
	u.types("A bag at gate 9")
	u.tap("Issue", "Issue incomplete", "Send", "Send to 1")
	u.fill("Who approved, and where that is written", "Duty chief, in the log")
	u.tap("Record it", "Send to 1")
	u.sees("In the outbox: 1")
}

func TestAnExerciseIsSentOnlyAfterASeparateConfirmation(t *testing.T) {
	u := launch(t)
	u.takesTheWatch("Supervisor A")
	must(t, u.station.Set(app.ContactsSheet(), func(in *forms.Inputs) error { return in.AssignIn("posts", "Airport Police", "fax", "555-0157") }))
	u.tap("Start an exercise", "Bomb threat", "Issue", "Issue incomplete", "Send")
	u.control(fyne.KeyReturn)
	u.sees("Send an exercise?")
	u.press(fyne.KeyReturn)
	if jobs := u.incident().Jobs; len(jobs) != 0 {
		t.Fatalf("Enter alone queued %d", len(jobs))
	}
	u.tap("Send to 1", "Send the exercise")
	u.sees("Airport Police: waiting")

	u.tap("Stood down", "Declare Stood down", "Deal with it", "It arrived")
	u.types("OK 1 page")
	u.press(fyne.KeyReturn)
	u.sees("Delivered")
	u.seesNo("Deal with it")
}
