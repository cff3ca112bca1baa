package app_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"watchbook/app"
	"watchbook/forms"
)

// These are faults that users of similar products have reported.

func TestATimeIsUnchangedByTenReopenings(t *testing.T) {
	t.Parallel()
	for zone, wanted := range map[string]string{
		"America/Anchorage": "7 Mar 2026 06:00 local (UTC-9)", "Asia/Kathmandu": "7 Mar 2026 06:00 local (UTC+5:45)",
	} {
		s := coreOpen(t, "Ann", coreTime(zone, "2026-03-07 06:30"))
		id := s.form(s.open("bomb-threat"), "bomb-threat", "received_at=06:00")
		for i := range 10 {
			s.wait(7 * time.Hour) // Alaska's clocks go forward on the 8th
			s.restart()
			s.set(id, fmt.Sprint("message=edit ", i))
			coreWant(t, zone, s.shows(id, "received_at"), wanted)
		}
		coreWant(t, "values that it has had since the stamp", len(s.record(id).History("received_at")), 2)
		coreHas(t, "the page", s.printed(id), wanted)
	}
}

func TestAUTCTimeHasTheUTCDate(t *testing.T) {
	t.Parallel()
	const group = "010130Z JAN 26"
	s := coreOpen(t, "Ann", coreTime("America/Los_Angeles", "2025-12-31 17:30"))
	in := s.open("radio-outage", "began_at=now")
	id := s.form(in, "comspot", "etro=1730L", "stop_time=now")
	coreWant(t, "on screen", s.shows(id, "start_time", "etro", "stop_time"), strings.Repeat(group+" | ", 2)+group)
	s.issue(id)
	r := s.record(id)
	for _, field := range []string{"start_time", "stop_time"} {
		coreWant(t, "exported", string(r.Form.Values(r.Answers)[field]), `"`+group+`"`)
	}
	for what, text := range map[string]string{"the text": s.Text(r), "the page": s.printed(id)} {
		coreWant(t, what+" has the three times, the sign-off and the issue", strings.Count(text, group) >= 5, true)
		coreWant(t, what+" has the local date", strings.Contains(text, "DEC 25"), false)
	}
}

func TestAWrongClockWarnsAndKeepsTheOrderOfEdits(t *testing.T) {
	t.Parallel()
	for warning, now := range map[string]time.Time{"56 years behind": time.Unix(600, 0).UTC(), "365 days ahead": coreMorning.AddDate(1, 0, 0)} {
		right, wrong := coreOpen(t, "Ann", coreMorning), coreOpen(t, "Ben", now)
		id := right.form(right.open("elt"), "elt-analysis", "margin=1", "reports.1.callsign=A")
		wrong.join(right)
		wrong.set(id, "margin=2", "reports.2.callsign=B")
		wrong.meet(right)
		right.set(id, "margin=3", "reports.3.callsign=C")
		wrong.meet(right)
		for _, s := range []*coreStation{right, wrong} {
			r, got := s.record(id), ""
			for _, past := range r.History("margin") {
				got += past.Text
			}
			for _, row := range r.Form.TableRows(r.Form.Field("reports"), r.Answers) {
				got += row.Cells["callsign"][0].Text
			}
			coreWant(t, "history, rows and value", got+s.shows(id, "margin"), "123ABC3")
			coreWant(t, "warnings", len(s.Status().Sync.Warnings), 1)
		}
		coreHas(t, "the warning", right.Status().Sync.Warnings[0], warning)
	}
	alone := coreOpen(t, "Ann", time.Unix(600, 0).UTC())
	coreHas(t, "a lone station's warning", fmt.Sprint(alone.Status().Sync.Warnings), "1970")
}

func (s *coreStation) bundle(only app.StationID) []byte {
	s.t.Helper()
	var file bytes.Buffer
	_, err := s.WriteBundle(s.t.Context(), &file, only)
	s.must(err)
	return file.Bytes()
}

func TestTenResendsAndAFileGiveOneRecord(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Hub", "Ann")
	hub, ann := team[0], team[1]
	in := ann.open("bomb-threat")
	ann.issue(ann.form(in, "bomb-threat", "message=Gate 4"))
	file := ann.bundle(app.StationID{})
	var all sync.WaitGroup
	for range 10 {
		all.Go(func() {
			if _, err := ann.Sync(t.Context(), hub.address); err != nil {
				t.Error(err)
			}
		})
	}
	_, err := hub.ReadBundle(t.Context(), bytes.NewReader(file))
	all.Wait()
	hub.must(err)
	records := hub.incident(in).Records
	coreWant(t, "records, revisions and conflicts", fmt.Sprint(len(records), len(records[0].Revisions), records[0].Conflicts()), "1 1 []")
}

func TestAVoidAndAnEditThatCrossedAreBothShown(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	id := ann.form(ann.open("bomb-threat"), "bomb-threat", "message=Gate 4")
	ben.meet(ann)
	ann.must(ann.Void(id, "Taken twice"))
	ben.wait(time.Hour)
	ben.set(id, "message=Gate 14")
	ben.meet(ann)
	for _, s := range team {
		coreWant(t, "state", s.record(id).State, app.Void)
		coreHas(t, "the page", s.printed(id), "VOID", "Taken twice", "Gate 14")
	}
}

func TestOfflineEditsMergeByCellAndADisputeWaitsForAPerson(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	in := ann.open("radio-outage")
	ben.meet(ann)
	id := ann.form(in, "site-status/2", "sites.Tok.status=down", "sites.Paxson.status=wide-area", "sites.Trims.status=down")
	ben.wait(time.Hour)
	coreWant(t, "the sheet that each started", ben.form(in, "site-status/2", "sites.Tok.status=site-trunking", "sites.Paxson.comments=Icy", "sites.Trims.status=Down"), id)
	ben.meet(ann)
	keys := []forms.Key{"sites.tok.status", "sites.paxson.status", "sites.paxson.comments", "sites.trims.status"}
	coreWant(t, "the two stations", ann.shows(id, keys...), ben.shows(id, keys...))
	coreHas(t, "the cells", ann.shows(id, keys...), "DISPUTED", "Down", "Site Trunking", "| Wide Area Trunking | Icy | Down")
	coreWant(t, "conflicts", fmt.Sprint(ann.record(id).Conflicts()), "[sites.tok.status]")

	ben.set(id, "sites.Tok.status=site-trunking")
	ben.meet(ann)
	coreWant(t, "settled", ann.shows(id, keys[0]), "Site Trunking")
	coreWant(t, "history", len(ann.record(id).History(keys[0])), 3)
}

func TestAHubRestoredFromAnOldCopyGetsEverythingBack(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Hub", "Ann", "Ben")
	hub, ann, ben := team[0], team[1], team[2]
	old := t.TempDir()
	hub.must(hub.Close())
	hub.must(os.CopyFS(old, os.DirFS(hub.dir)))
	hub.start()
	fromAnn := ann.form(ann.open("bomb-threat"), "bomb-threat", "message=From Ann")
	fromHub := hub.form(hub.open("bomb-threat"), "bomb-threat", "message=From the hub")
	ann.meet(hub)
	coreWant(t, "waiting", ann.Status().Sync.Waiting, 0)

	hub.dir = old
	hub.restart()
	ann.meet(hub)
	ben.meet(hub)
	coreWant(t, "what came back", ben.shows(fromAnn, "message")+", "+ben.shows(fromHub, "message"), "From Ann, From the hub")
}

func TestAnIssuedRecordPrintsAsIssuedWhateverChangesLater(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	ann.set(app.SettingsSheet(), "organisation=Old name", "failsoft_channels=Harbour police\nHarbour fire")
	id := ann.form(ann.open("failsoft-exercise"), "failsoft-exercise", "roll_call.Harbour police.result=answered")
	ann.issue(id)
	issued := ann.printed(id)
	coreHas(t, "the page", issued, "Old name", "Harbour fire")

	// The form that Ben would start now has other rows.
	ann.set(app.SettingsSheet(), "organisation=New name", "failsoft_channels=", "time_zone=Asia/Tokyo")
	ben.meet(ann)
	coreWant(t, "the page on another station", ben.printed(id), issued)
}

func TestARecordOpensAsIssuedWhenItsFormIsNewerOrGone(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	install := func(field string) {
		files, err := forms.ReadPackFolder(fstest.MapFS{
			"pack.yaml":             {Data: []byte("format: 1\nid: harbour\ntitle: Harbour\n")},
			"forms/spill.yaml":      {Data: []byte("id: spill\ntitle: Spill report\ncode: SP\nsections: [{fields: [" + field + "]}]\n")},
			"procedures/spill.yaml": {Data: []byte("id: spill\ntitle: Oil spill\nforms: [spill]\n")},
		})
		ann.must(err)
		pack, err := ann.CheckPack(files)
		ann.must(err)
		ann.must(ann.InstallPack(pack))
	}
	install("{id: litres, label: Litres spilt, kind: number}")
	id := ann.form(ann.open("spill"), "spill", "litres=40")
	ann.issue(id)
	issued := ann.printed(id)
	coreHas(t, "the page", issued, "Litres spilt 40")

	install("{id: tonnes, label: Tonnes spilt}")
	coreWant(t, "under a newer form", ann.printed(id), issued)
	ann.must(ann.CloseIncident(id.Incident(), false))
	ann.must(ann.RemovePack("harbour"))
	ben.meet(ann)
	_, err := ben.Form("spill")
	coreRefused(t, err, "no form")
	coreWant(t, "on a station that never used the pack", ben.printed(id), issued)
}
