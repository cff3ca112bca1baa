package ui

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"watchbook/app"
	"watchbook/app/ui/internal/kit"
	"watchbook/forms"
	"watchbook/forms/page"
	"watchbook/forms/procedure"
	"watchbook/forms/radio"
)

var pictures = flag.String("pictures", "", "the `folder` to write pictures of the screens in")

// busyWatch fills a station as a busy hour would, and gives the way to each screen.
func busyWatch(u *user) []stop {
	s, w := u.station, u.window
	set := func(id app.RecordID, pairs ...string) {
		must(u, s.Set(id, func(in *forms.Inputs) (err error) {
			for i := 0; i < len(pairs) && err == nil; i += 2 {
				err = in.Assign(pairs[i], pairs[i+1])
			}
			return err
		}))
	}
	open := func(procedure string, exercise bool) app.RecordID {
		u.ahead.Add(int64(time.Minute))
		id, err := s.OpenIncident(app.Opening{Procedure: procedure, Exercise: exercise, WithForm: true})
		must(u, err)
		return id
	}
	must(u, s.SetPerson(app.Person{Name: "Supervisor A", Post: "ASU"}))
	set(app.SettingsSheet(), "organisation", "Harbour Control Tower", "call_back", "555-0100")
	contacts := "Post,Name,Phone,Fax\nC(OS),Duty chief,555-0101,\nAVSECO,,555-0102,\nSOO(T),,555-0104,\nACS(ANC),,555-0109,\nMRCC,,555-0105,555-0155\nGFS,,555-0106,555-0156\n" +
		"Airport Police,,555-0107,555-0157\nApron Control,,555-0108,555-0158\n"
	plan, err := s.PlanContacts(strings.NewReader(contacts), "")
	must(u, err)
	must(u, s.ApplyImport(plan))

	outage := open("radio-outage", true)
	set(outage, "event", "Earthquake", "channels_lost", "30", "channels_total", "100")
	for site, status := range map[string]string{"Alcantra": radio.Down, "Anchor River": radio.WideArea, "Atwood": radio.SiteTrunking, "Bailey Hill": radio.StatusUnknown} {
		must(u, s.SetSite(outage.Incident(), site, status))
	}
	sitrep, err := s.SharedRecord(outage.Incident(), "sitrep", "")
	must(u, err)
	elt := open("elt", false)
	must(u, s.Set(elt, func(in *forms.Inputs) error {
		return in.ReadJSON(strings.NewReader(`{"reports": [{"callsign": "ZZA501", "first_time": "0530", "first_position": "2200N11430E", "first_altitude": "FL330"},
			{"callsign": "ZZB22", "first_time": "0535", "first_position": "2100N11400E", "first_altitude": "8000 ft"}]}`))
	}))
	sar := open("sar", false)
	set(sar, "flight_plan", samplePlan, "call_due", "0545")
	issued := open("bomb-threat", false)
	set(issued, "message", "There is a bomb on the noon flight. You have one hour.", "where", "In the forward hold", "target", "aircraft", "target_detail", "ZZK100", "medium", "telephone", "voice", "deep",
		"when", "At noon", "caller_line", "mobile", "called_number", "555-0120", "caller_sex", "male", "caller_age", "About 40", "manner", "calm", "noise", "traffic")
	_, err = s.Issue(issued, "Supervisor A", true)
	must(u, err)
	must(u, s.Declare(issued.Incident(), app.Declaration{Stage: "red", By: "Police commander"}))
	for _, stamp := range []app.Stamp{{Post: "avseco", Outcome: procedure.Reached}, {Post: "c-os", Outcome: procedure.Reached}, {Post: "soo-t", Outcome: procedure.NoAnswer}} {
		_, err = s.Stamp(issued.Incident(), stamp)
		must(u, err)
	}
	sending, err := s.PlanSend(issued)
	must(u, err)
	sent, err := s.Send(sending)
	must(u, err)
	alert, err := s.SharedRecord(sar.Incident(), "rcc-alert", "")
	must(u, err)
	set(alert, "distress", "Overdue, with no radio contact", "position", "2230N11545E", "last_contact", "0520")
	_, err = s.Issue(alert, "Supervisor A", false)
	must(u, err)
	must(u, s.SetRoute(app.Route{Name: "Tower fax", Kind: "folder", Values: map[string]string{"folder": u.TempDir()}}))
	draft := open("bomb-threat", false)
	set(draft, "message", "There is a bomb on the noon flight. You have one hour.", "where", "In the forward hold")
	failsoft := open("failsoft-exercise", true)
	failsoftDefinition, err := s.Procedure("failsoft-exercise")
	must(u, err)

	to := func(make func() screen, taps ...string) func() {
		return func() {
			w.open(make())
			u.tap(taps...)
		}
	}
	record := func(id app.RecordID, taps ...string) func() {
		return to(func() screen { return newRecordScreen(w, id, "") }, taps...)
	}
	incident := func(id app.RecordID, taps ...string) func() {
		return to(func() screen { return newIncidentScreen(w, id.Incident()) }, taps...)
	}
	plain := func(make func(*window) screen, taps ...string) func() {
		return to(func() screen { return make(w) }, taps...)
	}
	return []stop{
		{"home", func() {}}, {"menu", w.menu}, {"hand-over", w.handOver},
		{"threat", record(draft)}, {"gaps", record(draft, "issue at the end")}, {"issued", record(issued)},
		{"preview", to(func() screen {
			return newPagesScreen(w, (&recordScreen{sheet: &sheet{w: w, record: &app.Record{Form: &forms.Form{Title: "Bomb threat report"}}}, id: issued}).document(s.Pages))
		})},
		{"history", to(func() screen { return &historyScreen{w: w, id: issued, all: true, most: mostPast} })},
		{"send", to(func() screen { return newSendScreen(w, alert) })}, {"outbox", plain(newOutbox)},
		{"job", to(func() screen { return newJobScreen(w, sent.Jobs[0].ID) })},
		{"incident", incident(issued)}, {"call", incident(issued, "more supervisor soo-t")}, {"log", to(func() screen { return newLogScreen(w, issued.Incident()) })},
		{"sar", record(sar)}, {"declare", incident(sar, "ALERFA")}, {"elt", record(elt)},
		{"board", to(func() screen { return newBoard(w, outage.Incident()) })}, {"outage", incident(outage)}, {"sitrep", record(sitrep)},
		{"site", to(func() screen { return newBoard(w, outage.Incident()) }, "site Alcantra")},
		{"failsoft", record(failsoft)}, {"schedule", to(func() screen { return newSchedule(w, failsoftDefinition.Procedure) })},
		{"find", plain(newFindScreen)}, {"scan", plain(newScanScreen)}, {"team", plain(newTeam)}, {"invite", plain(newInviting)},
		{"set-up", plain(newSetUp)}, {"settings", record(app.SettingsSheet())}, {"contacts", record(app.ContactsSheet())},
		{"import", func() {
			then, err := w.importer(false)("contacts.csv", io.MultiReader(bytes.NewBufferString(contacts), strings.NewReader("Fire station,,555-0110,\n")))
			must(u, err)
			then()
		}},
		{"routes", plain(newRoutes)}, {"route", to(func() screen { return &routeScreen{w: w, kind: app.RouteKinds()[2]} })},
		{"packs", plain(newPacksScreen)}, {"blank-forms", plain(newPaperScreen)}, {"keeping", plain(newKeeping)},
		{"alarm", func() { u.wait(20 * time.Minute) }},
	}
}

type stop struct {
	name  string
	reach func()
}

func (u *user) visit(s stop) {
	u.window.backTo(1)
	u.settle()
	s.reach()
	u.settle()
}

func (u *user) photograph(name string) { u.keep(name, u.canvas().Capture()) }

func (u *user) keep(name string, of image.Image) {
	var picture bytes.Buffer
	must(u, png.Encode(&picture, of))
	must(u, os.MkdirAll(*pictures, 0o755))
	must(u, os.WriteFile(filepath.Join(*pictures, name+".png"), picture.Bytes(), 0o644))
}

// faults lists the controls that are too small, or that lie outside the window or what holds them.
func faults(o object, at fyne.Position, within fyne.Size) (found []string) {
	if !o.Visible() {
		return nil
	}
	at, size := at.Add(o.Position()), o.Size()
	_, tappable := o.(fyne.Tappable)
	text, isText := o.(*kit.Text)
	name := fmt.Sprintf("%T", o)
	if labelled, ok := o.(interface{ Label() string }); ok {
		name = labelled.Label()
	} else if isText {
		name = text.String()
	}
	if tappable && min(size.Width, size.Height) < kit.Target {
		found = append(found, fmt.Sprintf("%q is only %v", name, size))
	}
	if (tappable || isText) && (at.X < 0 || at.Y < 0 || at.X+size.Width > within.Width+1 || at.Y+size.Height > within.Height+1) {
		found = append(found, fmt.Sprintf("%q, %v at %v, lies outside %v", name, size, at, within))
	}
	if (tappable || isText) && size.Height+1 < o.MinSize().Height {
		found = append(found, fmt.Sprintf("%q is cut to %v, of %v", name, size.Height, o.MinSize().Height))
	}
	for _, child := range kit.Parts(o) {
		if _, scrolls := o.(*kit.Page); scrolls {
			found = append(found, faults(child, fyne.NewPos(at.X, -child.Position().Y), fyne.NewSize(within.Width, child.Size().Height))...)
		} else {
			found = append(found, faults(child, at, within)...)
		}
	}
	return found
}

func TestTheCheckOfControlsFindsOneTooSmallAndOneOutside(t *testing.T) {
	u := launch(t)
	small, outside := u.find("menu").(object), u.find("bomb-threat").(object)
	small.Resize(fyne.NewSquareSize(47))
	outside.Move(fyne.NewPos(1200, 0))
	found := strings.Join(faults(u.front(), fyne.Position{}, u.canvas().Size()), "\n")
	if !strings.Contains(found, "is only") || !strings.Contains(found, `"Bomb threat"`) {
		t.Errorf("found only:\n%s", found)
	}
}

var sizes = []fyne.Size{{Width: 1920, Height: 1080}, {Width: 1280, Height: 800}, {Width: 800, Height: 1280}, {Width: 600, Height: 960}}

func TestEveryScreenFitsAtEachSize(t *testing.T) {
	styles := map[string]preferences{"day": {}, "large": {TextSize: 3}}
	if *pictures != "" {
		styles["night"], styles["sunlight"], styles["chinese"] = preferences{Look: kit.Night}, preferences{Look: kit.Sunlight}, preferences{Language: kit.TraditionalChinese}
	}
	defer kit.Speak(kit.English)
	for style, prefs := range styles {
		t.Run(style, func(t *testing.T) {
			u := launch(t)
			stops := busyWatch(u)
			u.window.prefer(func(p *preferences) { *p = prefs })
			for _, s := range stops {
				u.visit(s)
				for _, size := range sizes {
					if style == "large" && size.Width != 600 && *pictures == "" {
						continue
					}
					u.resize(size.Width, size.Height)
					for _, fault := range faults(u.front(), fyne.Position{}, size) {
						t.Errorf("%s at %v: %s", s.name, size, fault)
					}
					if *pictures != "" {
						u.photograph(fmt.Sprintf("%s-%.0f-%s", style, size.Width, s.name))
					}
				}
			}
		})
	}
}

func TestPicturesOfTheManual(t *testing.T) {
	if *pictures == "" {
		t.Skip("it only draws, given -pictures")
	}
	u := launch(t)
	wanted := map[string]fyne.Size{"threat": sizes[1], "incident": sizes[1], "send": sizes[1], "set-up": sizes[1], "board": {Width: 800, Height: 900}}
	for _, s := range busyWatch(u) {
		if size, ok := wanted[s.name]; ok {
			u.window.prefer(func(p *preferences) { p.Look = map[string]kit.Look{"incident": kit.Night}[s.name] })
			u.resize(size.Width, size.Height)
			u.visit(s)
			u.photograph(s.name)
		}
	}
	found, err := u.station.Find(t.Context(), app.Query{State: "issued"})
	must(t, err)
	r, err := u.station.Record(found.Hits[0].Matches[0].Record)
	must(t, err)
	pages, err := u.station.Pages(r, nil, page.A4)
	must(t, err)
	u.keep("page", kit.Shrink(pages.Preview(0), 760))
}

func TestTheLogOfACrashIsOfferedOnceAtTheNextStart(t *testing.T) {
	u := launch(t)
	must(t, os.WriteFile(filepath.Join(u.options.Dir, "crash.log"), []byte("panic: a test\n"), 0o600))
	u.crash = keepCrashLog(u.options.Dir)
	t.Cleanup(func() { must(t, debug.SetCrashOutput(nil, debug.CrashOptions{})) })
	u.window.redraw()
	u.tap("Save the log", "Save", "dismiss the crash")
	saved, _ := os.ReadFile(filepath.Join(u.prefs.Folder, "watchbook-crash.txt"))
	if !strings.Contains(string(saved), "panic: a test") || keepCrashLog(u.options.Dir) != nil {
		t.Errorf("the saved log is %q, or it is offered again", saved)
	}
}
