package radio_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"watchbook/assets"
	"watchbook/forms"
	"watchbook/forms/radio"
)

func radioPack(t testing.TB) *forms.Pack {
	for _, folder := range assets.Packs() {
		if pack, err := forms.LoadPack(folder); err != nil {
			t.Fatal(err)
		} else if pack.ID == "radio" {
			return pack
		}
	}
	t.Fatal("there is no radio pack")
	return nil
}

// board lays sheets over three sites. A sheet is "row.column=text" parted by ";", with "|" between disputed answers.
func board(pack *forms.Pack, sheets ...string) radio.Board {
	zones := []forms.SiteZone{{Zone: "1", Names: []string{"Atwood", "Hope"}}, {Zone: "2", Names: []string{"Tok"}}}
	var all []radio.Sheet
	for _, cells := range sheets {
		answers := forms.Answers{}
		for cell := range strings.SplitSeq(cells, ";") {
			key, texts, _ := strings.Cut(cell, "=")
			for text := range strings.SplitSeq(texts, "|") {
				answers[forms.Key("sites."+key)] = append(answers[forms.Key("sites."+key)], forms.Answer{Text: text})
			}
		}
		all = append(all, radio.Sheet{Form: pack.Form("site-status").WithSites(zones), Answers: answers, Zone: "2"})
	}
	return radio.NewBoard(zones, all)
}

func TestASiteIsGreenOnlyOnSomeonesUndisputedWord(t *testing.T) {
	pack := radioPack(t)
	for cells, wanted := range map[string]string{
		"hope.status=wide-area":                           "NOT CHECKED",
		"tok.comments=looks fine;tok.channels=8":          "NOT CHECKED",
		"tok.checked_by=Ann":                              "NOT CHECKED",
		"tok.status= ":                                    "NOT CHECKED",
		"tok.status=wide area trunking":                   "GREEN: Wide Area Trunking",
		"tok.status=wide-area;tok.channels_down=none":     "GREEN: Wide Area Trunking",
		"tok.status=wide-area;tok.channels_down=2, 5":     "YELLOW: Wide Area Trunking; channels down: 2, 5",
		"tok.status=wide-area;tok.channels_unknown=3":     "YELLOW: Wide Area Trunking; channels unknown: 3",
		"tok.status=wide-area;tok.channels_down=|4":       "YELLOW: Wide Area Trunking; channels down: 4",
		"tok.channels_down=1":                             "YELLOW: status not checked; channels down: 1",
		"tok.status=site-trunking":                        "YELLOW: Site Trunking",
		"tok.status=down;tok.channels_down=all":           "RED: Down; channels down: all",
		"tok.status=unknown":                              "UNKNOWN",
		"tok.status=up":                                   "UNKNOWN: up",
		"tok.status=wide-area|down":                       "RED: Down; reports differ",
		"tok.status=unknown|site-trunking":                "UNKNOWN: Unknown; reports differ",
		"tok.status=wide-area|dwon":                       "UNKNOWN: dwon; reports differ",
		"tok.status=wide-area|not known":                  "UNKNOWN: not known; reports differ",
		"+1.site=TOK;+1.status=down;tok.status=wide-area": "RED: Down",
	} {
		if site, _ := board(pack, cells).Find("tok"); site.State != wanted || !strings.HasPrefix(wanted, site.Condition.String()) {
			t.Errorf("%s: got %v, %q; want %q", cells, site.Condition, site.State, wanted)
		}
	}
}

func TestTheWorstWordOfSeveralSheetsStands(t *testing.T) {
	b := board(radioPack(t), "tok.status=down;hope.status=wide-area;hope.comments=seen", "tok.status=wide-area;hope.channels=8;+1.site=Eagle;+1.status=unknown")
	const wanted = "Zone 1, 2 sites: 1 GREEN, 0 YELLOW, 0 RED, 0 UNKNOWN, 1 not checked.\nZone 2, 2 sites: 0 GREEN, 0 YELLOW, 1 RED, 1 UNKNOWN, 0 not checked."
	if got := b.Summary(); got != wanted {
		t.Errorf("got %s", got)
	}
	if got := fmt.Sprint(len(b.Matching("", true)), len(b.Matching(" SEEN", false)), len(b.Matching("hope", true))); got != "2 1 0" {
		t.Errorf("matches: %s", got)
	}
}

func TestTheCOMSPOTThatIsOwedFollowsTheLastOne(t *testing.T) {
	pack := radioPack(t)
	initial := radio.Reported{Site: "TOK", State: "RED: Down", Type: radio.Initial}
	final := radio.Reported{Site: "Tok", Type: radio.Final}
	for _, c := range []struct {
		status string
		issued []radio.Reported
		owed   string
	}{
		{"", nil, ""}, {"wide-area", nil, ""}, {"down", nil, "initial 1"}, {"unknown", nil, "initial 1"}, {"site-trunking", nil, "initial 1"},
		{"down", []radio.Reported{initial}, ""},
		{"site-trunking", []radio.Reported{initial}, "update 2"},
		{"", []radio.Reported{initial}, "update 2"}, // not checked is not restored
		{"wide-area", []radio.Reported{initial}, "final 2"},
		{"wide-area", []radio.Reported{initial, final}, ""},
		{"down", []radio.Reported{initial, final}, "initial 3"},
	} {
		got := ""
		for _, offer := range board(pack, "tok.status="+c.status).Offers(c.issued) {
			got += fmt.Sprint(offer.Type, " ", offer.Number)
		}
		if got != c.owed {
			t.Errorf("%q after %v: got %q, want %q", c.status, c.issued, got, c.owed)
		}
	}
}

func TestChangesNeverCallAnUncheckedSiteRestored(t *testing.T) {
	b := board(radioPack(t), "atwood.status=wide-area;hope.status=down")
	got := b.Changes([]radio.Reported{{Site: "Atwood", State: "RED: Down"}, {Site: "Tok", State: "UNKNOWN"}, {Site: "Eagle", State: "UNKNOWN"}})
	const wanted = "Atwood is restored (was RED: Down).\nHope is newly affected (RED: Down).\nTok is now NOT CHECKED (was UNKNOWN).\nEagle is not on the board (was UNKNOWN)."
	if got != wanted {
		t.Errorf("got %s", got)
	}
}

func TestThePackHasEverySiteOfThePublishedList(t *testing.T) {
	list, err := os.ReadFile("../../../shared/data/sites.tsv")
	if err != nil {
		t.Skip("the outside list of sites is absent")
	}
	b := radio.NewBoard(radioPack(t).Sites, nil)
	for line := range strings.Lines(string(list)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		b = b.Where(func(s radio.Site) bool { return !slices.Contains(cells, s.Name) || !slices.Contains(cells, s.Zone) })
	}
	if all := radio.NewBoard(radioPack(t).Sites, nil); len(b) > 0 || all.Count(radio.NotChecked) != 62+26 {
		t.Errorf("%d sites, of which these are not on the list: %v", len(all), b)
	}
}

func BenchmarkBoardOfAThousandSites(b *testing.B) {
	zone, answers := forms.SiteZone{Zone: "1"}, forms.Answers{}
	for i := range 1000 {
		zone.Names = append(zone.Names, fmt.Sprint("Site ", i))
		answers[forms.CellKey(radio.SitesTable, forms.NamedRowID(zone.Names[i]), radio.StatusColumn)] = []forms.Answer{{Text: radio.WideArea, By: "Ann"}}
	}
	zones := []forms.SiteZone{zone}
	sheets := []radio.Sheet{{Form: radioPack(b).Form("site-status").WithSites(zones), Answers: answers}}
	for b.Loop() {
		radio.NewBoard(zones, sheets)
	}
}
