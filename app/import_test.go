package app_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"watchbook/app"
	"watchbook/forms/directory"
)

func (s *coreStation) importPlan(text string) *app.ImportPlan {
	s.t.Helper()
	plan, err := s.PlanContacts(strings.NewReader(text), "")
	s.must(err)
	return plan
}

func (s *coreStation) importedContact(post string) string {
	for _, c := range s.Contacts() {
		if c.Post == post {
			return fmt.Sprint(c.Name, c.Numbers(), c.Fax)
		}
	}
	return "none"
}

func TestAnImportIsShownFirstAndChangesNothingTheSecondTime(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	s.must(s.Set(app.ContactsSheet(), coreRow("posts", "MRCC", "phone", "555-0100")))
	s.must(s.Set(app.ContactsSheet(), coreRow("posts", "MRCC", "fax", "555-0109")))
	const file = "Role,Name,Tel. No.,Fax\nmrcc,陳大文,+852 555 0101,\nBird unit,,0555 0102 ext 3,\n"
	plan := s.importPlan(file)
	coreWant(t, "the plan", fmt.Sprint(plan.Rows), "[{2 MRCC false [{name Held by  陳大文} {phone Telephone 555-0100 +852 555 0101}]} {3 Bird unit true [{phone Telephone  0555 0102 ext 3}]}]")
	coreWant(t, "before applying", s.importedContact("Bird unit"), "none")
	s.must(s.ApplyImport(plan))
	coreWant(t, "the contacts", s.importedContact("MRCC")+s.importedContact("Bird unit"), "陳大文[+852 555 0101]555-0109[0555 0102 ext 3]")

	history := len(s.record(app.ContactsSheet()).History(""))
	for _, format := range []app.ExportFormat{app.CSV, app.XLSX} {
		var exported bytes.Buffer
		s.must(s.ExportContacts(&exported, format))
		for _, again := range []*app.ImportPlan{s.importPlan(file), s.importPlan(exported.String())} {
			coreWant(t, "a second plan", fmt.Sprint(again.Summary(), again.Notes), "0 added, 0 changed, 2 unchanged[]")
			s.must(s.ApplyImport(again))
		}
	}
	coreWant(t, "the history", len(s.record(app.ContactsSheet()).History("")), history)
}

func TestNothingIsHalfImportedOrOverwrittenUnseen(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	coreRefused(t, s.ApplyImport(s.importPlan("Post,Phone\nGFS,555-0100\nMRCC,8.5E+10\n")), "line 3: a spreadsheet")
	plan := s.importPlan("Post,Phone\nGFS,555-0100\nMRCC,555-0101\n")
	s.must(s.Set(app.ContactsSheet(), coreRow("posts", "MRCC", "phone", "555-0199")))
	coreRefused(t, s.ApplyImport(plan), "MRCC was changed after the file was read")
	coreWant(t, "the contacts", s.importedContact("GFS")+s.importedContact("MRCC"), "[][555-0199]")
}

func TestTheLongestListIsImported(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	file := bytes.NewBufferString("Post,Name,Phone,Mobile,Fax,Email\n")
	for n := range directory.MaxEntries {
		fmt.Fprintf(file, "Duty officer of unit %d,Ann Lee,555-0100,555-0101,555-0102,unit%[1]d@example.org\n", n)
	}
	s.must(s.ApplyImport(s.importPlan(file.String())))
	coreWant(t, "again", s.importPlan(file.String()).Unchanged, directory.MaxEntries)
}

func TestImportedSitesJoinTheBoardOrReplaceIt(t *testing.T) {
	t.Parallel()
	s := coreOpen(t, "Ann", coreMorning)
	apply := func(text string, retireOthers bool) *app.ImportPlan {
		plan, err := s.PlanSites(strings.NewReader(text), "", retireOthers)
		s.must(err)
		s.must(s.ApplyImport(plan))
		return plan
	}
	const file = "Zone;Site\n1;Alcantra\n3;atwood\n3;大帽山\n"
	plan := apply(file, false)
	coreWant(t, "the plan", plan.Summary(), "1 added, 1 changed, 1 unchanged")
	coreWant(t, "retiring", len(apply(file, true).Rows), plan.Others)
	coreWant(t, "again", len(apply(file, true).Rows), 0)
	apply("Site,Zone\nAuke Lake,1", false)
	coreWant(t, "the sites", fmt.Sprint(s.Sites()), "[{1 [Alcantra Auke Lake]} {3 [Atwood 大帽山]}]")
}

func TestTheSharedListOfSitesIsThePacksOwn(t *testing.T) {
	t.Parallel()
	file, err := os.Open("../../shared/data/sites.tsv")
	if err != nil {
		t.Skip("the outside data is absent")
	}
	defer file.Close()
	s := coreOpen(t, "Ann", coreMorning)
	plan, err := s.PlanSites(file, "", false)
	s.must(err)
	coreWant(t, "changes, faults and other sites", len(plan.Rows)+len(plan.Faults)+plan.Others, 0)
}
