package app_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"watchbook/app"
	"watchbook/forms/tabular"
)

func (s *coreStation) findTitles(q app.Query) string {
	s.t.Helper()
	found, err := s.Find(s.t.Context(), q)
	s.must(err)
	var titles []string
	for _, hit := range found.Hits {
		titles = append(titles, hit.Title)
	}
	if found.More {
		titles = append(titles, "more")
	}
	return strings.Join(titles, " ")
}

func (s *coreStation) findOpen(procedure, title string) app.IncidentID {
	s.t.Helper()
	first, err := s.OpenIncident(app.Opening{Procedure: procedure, Title: title, Exercise: title == "Drill"})
	s.must(err)
	return first.Incident()
}

func TestIncidentsAreFoundByWordsDateKindAndState(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreTime("Asia/Hong_Kong", "2026-03-02 23:30"))
	gate := s.findOpen("bomb-threat", "Gate")
	report := s.form(gate, "bomb-threat", "message=三號閘口有炸彈, said José", "where=Suitcase by CPA 123")
	s.issue(report)
	s.must(s.CloseIncident(gate, true))
	s.wait(time.Hour)
	drill := s.findOpen("bomb-threat", "Drill")
	s.form(drill, "bomb-threat", "message=A suitcase")
	s.must(s.Void(s.form(drill, "stand-down"), "Wrong incident"))
	s.wait(24 * time.Hour)
	outage := s.findOpen("radio-outage", "Outage")
	s.form(outage, "site-status/1", "sites.Anchor River.status=down")
	s.must(s.Note(outage, "Generator refuelled", ""))

	for q, want := range map[app.Query]string{
		{}:                                    "Outage Drill Gate",
		{Limit: 2}:                            "Outage Drill more",
		{Words: "suit"}:                       "Drill Gate",
		{Words: "炸彈 jose cpa123"}:             "Gate",
		{Words: "suitcase generator"}:         "",
		{Words: "anchor refuelled"}:           "Outage",
		{Words: "alcantra"}:                   "",
		{Words: s.record(report).Reference}:   "Gate",
		{Words: drill.String()}:               "Drill",
		{To: "2026-03-02"}:                    "Gate",
		{From: "yesterday", To: "3 Mar 2026"}: "Drill",
		{Procedure: "Bomb-Threat"}:            "Drill Gate",
		{Procedure: "sar"}:                    "",
		{State: "open"}:                       "Outage Drill",
		{State: "real", Words: "suitcase"}:    "Gate",
		{State: "issued"}:                     "Gate",
		{State: "void", Form: "stand-down"}:   "Drill",
		{State: "void", Form: "bomb-threat"}:  "",
	} {
		coreWant(t, fmt.Sprintf("%+v", q), s.findTitles(q), want)
	}
	for q, cause := range map[app.Query]string{
		{State: "done"}: "the states are", {Form: "bom"}: "there is no form", {From: "3/4/2026"}: "not a date", {From: "today", To: "yesterday"}: "swap", {Words: "?"}: "no letter",
	} {
		_, err := s.Find(t.Context(), q)
		coreRefused(t, err, cause)
	}
	found, err := s.Find(t.Context(), app.Query{Words: "炸彈"})
	s.must(err)
	match := found.Hits[0].Matches[0]
	coreWant(t, "the match", fmt.Sprintln(match.Record == report, match.Key, match.Excerpt), "true message 三號閘口有炸彈, said José\n")
}

func TestTheIndexFollowsEditsTypingSyncAndRestarts(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	incident := ann.findOpen("bomb-threat", "Gate")
	report := ann.form(incident, "bomb-threat", "where=locker", "why=money")
	coreWant(t, "before sync", ben.findTitles(app.Query{Words: "locker"}), "")
	ben.meet(ann)
	coreWant(t, "after sync", ben.findTitles(app.Query{Words: "locker", State: "draft"}), "Gate")
	ben.set(report, "where=trolley")
	coreWant(t, "a word edited away", ben.findTitles(app.Query{Words: "locker"}), "")
	ben.issue(report)
	coreWant(t, "a state left behind", ben.findTitles(app.Query{State: "draft"}), "")
	ben.restart()
	ben.Type(ben.record(report), "why", "revenge")
	coreWant(t, "what is being typed, and what was issued", ben.findTitles(app.Query{Words: "revenge money"}), "Gate")

	ended, end := context.WithCancel(t.Context())
	end()
	ben.meet(ann)
	_, err := ann.Find(ended, app.Query{})
	coreRefused(t, err, "canceled")
	coreWant(t, "after a search was ended", ann.findTitles(app.Query{Words: "trolley"}), "Gate")
}

func TestAnExportHasISOTimesBothSidesOfAConflictAndNoFormula(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	ann.set(app.SettingsSheet(), "time_zone=Asia/Hong_Kong")
	log := ann.form(ann.findOpen("ics", "=Flood"), "ics-214", "activities.1.activity=@net", "activities.1.time=1730", "activities.2.activity=陳")
	ann.issue(log)
	ann.findOpen("sar", "Other")
	ben.meet(ann)
	ann.set(log, "position=Chief")
	ben.set(log, "position=Deputy")
	ben.meet(ann)
	export := func(q app.Query, format app.ExportFormat) []byte {
		var file bytes.Buffer
		_, err := ann.Export(t.Context(), &file, q, format)
		ann.must(err)
		return file.Bytes()
	}
	coreHas(t, "the long CSV", string(export(app.Query{}, app.CSV)),
		",'=Flood,ics,real,2026-03-02T18:00:00+08:00,", `activities.1.time,"7. Activity log, Date and time",2026-03-02T17:30:00+08:00`, ",'@net\r\n", "DISPUTED: ", ",Other,sar,")

	sheets := map[string]map[string]string{}
	for _, file := range [][]byte{export(app.Query{Form: "ics-214"}, app.CSV), export(app.Query{Words: "flood"}, app.XLSX)} {
		book, err := tabular.Read(file, "")
		ann.must(err)
		for _, sheet := range book.Sheets {
			sheets[sheet.Name] = map[string]string{"rows": fmt.Sprint(len(sheet.Rows) - 1)}
			for i, name := range sheet.Rows[0].Cells {
				sheets[sheet.Name][name] = sheet.Rows[1].Cell(i)
			}
		}
	}
	coreWant(t, "the wide CSV", sheets[""]["rows"]+sheets[""]["activities.2.activity"]+sheets[""]["Record state"], "1陳draft")
	coreWant(t, "the incidents", sheets["Incidents"]["rows"]+sheets["Incidents"]["Incident title"], "1=Flood")
	coreWant(t, "the table's sheet", sheets["ics-214.activities"]["rows"]+" "+sheets["ics-214.activities"]["time"], "2 2026-03-02T17:30:00+08:00")
	coreHas(t, "the conflict", sheets["ics-214"]["position"], "DISPUTED", "Chief", "Deputy")

	var whole struct {
		Format    int
		Incidents []struct {
			Records []struct {
				Conflicts map[string][]string
				Revisions []struct {
					Values struct{ Activities []struct{ Time string } }
				}
			}
		}
	}
	ann.must(json.Unmarshal(export(app.Query{Procedure: "ics"}, app.JSON), &whole))
	record := whole.Incidents[0].Records[0]
	coreWant(t, "the JSON", fmt.Sprintln(whole.Format, len(record.Conflicts["position"]), record.Revisions[0].Values.Activities[0].Time), "1 2 2026-03-02T17:30:00+08:00\n")
	ann.must(json.Unmarshal(export(app.Query{Words: "nothing"}, app.JSON), &whole))
	coreWant(t, "an empty export", len(whole.Incidents), 0)
}
