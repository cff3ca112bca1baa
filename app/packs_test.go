package app_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"watchbook/app"
	"watchbook/forms"
	"watchbook/forms/page"
)

func packsOwn(label string) forms.PackFiles {
	return forms.PackFiles{
		"pack.yaml":         "{format: 1, id: Own, title: Our own, posts: [{id: vet, name: Bird unit}], sites: [{zone: 9, names: [Far Hill]}]}",
		"forms/f.yaml":      "{id: strike, title: Strike, code: BS, sections: [{fields: [{id: what, label: " + label + "}]}]}",
		"procedures/p.yaml": "{id: birds, title: Birds, forms: [strike], lists: [{id: l, title: List, caller: Tower, rows: [{post: vet}]}]}",
	}
}

func (s *coreStation) packsInstall(files forms.PackFiles) error {
	pack, err := s.CheckPack(files)
	if err != nil {
		return err
	}
	return s.InstallPack(pack)
}

func (s *coreStation) packsLabel() string {
	s.t.Helper()
	s.must(s.Flush())
	definition, err := s.Form("strike")
	if err != nil {
		return "none"
	}
	return definition.Form.Field("what").Label
}

func TestAnInstalledPackReachesTheTeamAndOldRecordsKeepTheirForm(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	ann.must(ann.packsInstall(packsOwn("Species")))
	ben.meet(ann)
	coreWant(t, "the label at Ben's", ben.packsLabel(), "Species")
	coreHas(t, "the sites", fmt.Sprint(ben.Sites()), "{9 [Far Hill]}")
	coreHas(t, "readiness", fmt.Sprint(ben.Readiness()), "Bird unit has no telephone number")
	if files, err := ben.PackFiles("own"); !maps.Equal(files, packsOwn("Species")) {
		t.Errorf("copied out as %v, %v", files, err)
	}
	incident := ben.open("birds")
	old := ben.form(incident, "strike", "what=Kite")

	next, err := ben.CheckPack(packsOwn("Bird"))
	ben.must(err)
	coreWant(t, "what would change", fmt.Sprint(next.Replaces, next.Changes), "true [Changes the form strike]")
	ben.must(ben.InstallPack(next))
	coreRefused(t, ben.RemovePack("own"), "close the incident first")
	ben.must(ben.CloseIncident(incident, true))
	ben.restart()
	coreWant(t, "the label after a restart", ben.packsLabel(), "Bird")
	ben.must(ben.RemovePack("own"))
	ben.meet(ann)
	coreWant(t, "the label once removed", ann.packsLabel(), "none")
	coreHas(t, "the old record", ann.Text(ann.record(old)), "Species: Kite")
	coreWant(t, "found by its old kind", ann.findTitles(app.Query{Procedure: "birds", Form: "strike"}), "Birds")

	builtIn, err := app.BuiltIn()
	ann.must(err)
	coreWant(t, "the built-in catalogue's packs", len(builtIn.Packs()), 3)
}

func TestPacksInstalledApartAreADisputeThatInstallingSettles(t *testing.T) {
	t.Parallel()
	team := coreTeam(t, "Ann", "Ben")
	ann, ben := team[0], team[1]
	ann.must(ann.packsInstall(packsOwn("Ann's")))
	ben.must(ben.packsInstall(packsOwn("Ben's")))
	ben.meet(ann)
	coreWant(t, "the version in use", ann.packsLabel(), ben.packsLabel())
	coreHas(t, "readiness", fmt.Sprint(ann.Readiness()), "changed on 2 stations")
	ann.must(ann.packsInstall(packsOwn("Ann's")))
	ben.meet(ann)
	coreWant(t, "the version and the problem", ben.packsLabel()+ben.Library()[3].Problem, "Ann's")
}

func TestABuiltInPackIsReplacedPutAwayAndRestored(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	shipped, err := s.PackFiles("ics")
	s.must(err)
	title := func() string {
		if d, err := s.Form("ics-213"); err == nil {
			return d.Form.Title
		}
		return "none"
	}
	files := maps.Clone(shipped)
	files["pack.yaml"] = strings.Replace(files["pack.yaml"], "id: ics", "id: mine", 1)
	coreRefused(t, s.packsInstall(files), `forms/ics-205a.yaml:1: the pack "ics" already has a "ics-205a"`)
	files["pack.yaml"], files["forms/ics-213.yaml"] = shipped["pack.yaml"], strings.Replace(files["forms/ics-213.yaml"], "General", "Our", 1)
	s.must(s.packsInstall(files))
	coreWant(t, "replaced", title(), "Our message (ICS 213)")
	s.must(s.RemovePack("ICS"))
	coreWant(t, "put away", title(), "none")
	s.must(s.RestorePack("ics"))
	coreWant(t, "restored", title(), "General message (ICS 213)")
}

func TestTheCatalogueIsReadWhilePacksChange(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	s.must(s.packsInstall(packsOwn("A")))
	var readers sync.WaitGroup
	defer readers.Wait()
	for i := range 5 {
		readers.Go(func() {
			if _, err := s.Form("strike"); err != nil || len(s.Library()) != 4 || !slices.ContainsFunc(s.Contacts(), func(c app.Contact) bool { return c.Post == "Bird unit" }) {
				t.Error("the pack was missing for a moment", err)
			}
		})
		s.must(s.packsInstall(packsOwn(fmt.Sprint("A", i))))
	}
}

func TestTheICSFormsFillThemselvesAndStayOnOnePage(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	incident := s.open("ics", "period_to=1800")
	s.must(s.Retitle(incident, "River flood"))
	message := s.form(incident, "ics-213", "to=Ops", "from=Comms", "subject=Batteries", "message=Send ten")
	coreWant(t, "the message", s.shows(message, "incident", "date", "time"), "River flood | 2 Mar 2026 | 10:00")
	log := s.form(incident, "ics-214", "position=Operator", "activities.1.activity=Net opened")
	coreHas(t, "the log", s.Text(s.record(log)), "period to: 2 Mar 2026 18:00", "  2 Mar 2026 10:00 local (UTC+0). ", "Net opened")
	list := s.form(incident, "ics-205a", "contacts.1.position=IC", "contacts.1.methods=555-0100")
	for _, id := range []app.RecordID{message, log, list} {
		_, err := s.Issue(id, "Ann", false)
		s.must(err)
		filled, err := s.Pages(s.record(id), nil, page.Letter)
		s.must(err)
		blank, err := s.BlankPages(s.record(id).Form.ID, page.Letter)
		s.must(err)
		coreWant(t, "pages, filled and blank", filled.Count()+blank.Count(), 2)
	}
}
