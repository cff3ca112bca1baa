package forms_test

import (
	"os"
	"slices"
	"testing"

	"watchbook/forms"
	"watchbook/forms/value"
)

// twoAircraft is the ELT analysis with two true reports of a beacon at 21.5 N 114.5 E, and then changes to it.
func twoAircraft(t *testing.T, changes map[forms.Key][]string) (*forms.Form, forms.Answers) {
	t.Helper()
	pack, err := forms.LoadPack(os.DirFS("../assets/packs/airport"))
	if err != nil {
		t.Fatal(err)
	}
	answers := forms.Answers{}
	for row, cells := range map[forms.RowID][5]string{
		"+a": {"TEST1", "22.5165 112.5845", "10000ft", "22.5165 116.4155", "10000ft"},
		"+b": {"TEST2", "18.7651 113.4564", "FL200", "24.2273 113.4167", "FL200"},
	} {
		for i, column := range []string{"callsign", "first_position", "first_altitude", "last_position", "last_altitude"} {
			answers[forms.CellKey("reports", row, column)] = []forms.Answer{{Text: cells[i]}}
		}
	}
	for key, texts := range changes {
		answers[key] = nil
		for _, text := range texts {
			answers[key] = append(answers[key], forms.Answer{Text: text})
		}
	}
	return pack.Forms[slices.IndexFunc(pack.Forms, func(f *forms.Form) bool { return f.Aid == forms.RegionAid })], answers
}

func TestRegionSaysWhatItLeftOutOrAssumed(t *testing.T) {
	t.Parallel()
	type changes = map[forms.Key][]string
	for _, c := range []struct {
		changes      changes
		points       int
		feet, margin float64
		says         string
	}{
		{nil, 4, 3000, 5, ""},
		{changes{"beacon_site": {"sea"}, "beacon_height": {"high"}, "margin": {"8"}}, 4, 0, 8, ""},
		{changes{"beacon_site": {"sea", "unknown"}, "beacon_height": {"4500ft"}}, 4, 4500, 5, ""},
		{changes{"beacon_height": {"high"}}, 4, 3000, 5, "The highest ground cannot be used as typed: 3,000 ft is assumed."},
		{changes{"margin": {"900"}}, 4, 3000, 5, "The margin cannot be used as typed: 5 NM is assumed."},
		{changes{"margin": {"2", "9"}}, 4, 3000, 9, "The margin is in conflict: the larger, 9 NM, is assumed."},
		{changes{"reports.+a.last_position": nil, "reports.+a.last_altitude": nil}, 3, 3000, 5, ""},
		{changes{"reports.+a.last_altitude": nil}, 4, 3000, 5, "TEST1 last heard has no level: the first level, 10,000 ft, is assumed."},
		{changes{"reports.+a.first_altitude": nil}, 3, 3000, 5, "TEST1 first heard is left out: it has no level."},
		{changes{"reports.+a.last_altitude": {"not known"}}, 3, 3000, 5, "TEST1 last heard is left out: its level is not known."},
		{changes{"reports.+b.first_altitude": {"FL200", "20000ft"}}, 4, 3000, 5, ""},
		{changes{"reports.+b.first_altitude": {"FL200", "FL210"}}, 3, 3000, 5, "TEST2 first heard is left out: its level is in conflict."},
		{changes{"reports.+b.last_position": {"SIKOU"}}, 3, 3000, 5, "TEST2 last heard is left out: SIKOU is a named point, with no latitude and longitude."},
		{changes{"reports.+b.last_position": {"9918N11355E"}, "reports.+b.callsign": nil}, 3, 3000, 5, "Row 2 last heard is left out: its position cannot be read."},
	} {
		form, answers := twoAircraft(t, c.changes)
		region, leftOut, err := form.Region(answers)
		if err != nil || !region.Contains(value.Position{Lat: 21.5, Lon: 114.5}) {
			t.Fatalf("%v: the region does not hold the beacon: %v", c.changes, err)
		}
		if len(region.Discs) != c.points || region.BeaconFeet != c.feet || region.MarginNM != c.margin {
			t.Errorf("%v: %d points, %v ft, %v NM", c.changes, len(region.Discs), region.BeaconFeet, region.MarginNM)
		}
		if !slices.Equal(leftOut, slices.DeleteFunc([]string{c.says}, func(s string) bool { return s == "" })) {
			t.Errorf("%v: left out %q, want %q", c.changes, leftOut, c.says)
		}
	}
}

func TestRegionFailsWithNothingToPlotAndStillSaysWhy(t *testing.T) {
	t.Parallel()
	form, _ := twoAircraft(t, nil)
	if _, leftOut, err := form.Region(nil); err == nil || leftOut != nil {
		t.Errorf("with no answers: %q, %v", leftOut, err)
	}
	if _, leftOut, err := form.Region(forms.Answers{"reports.+a.callsign": {{Text: "TEST1"}}}); err == nil || len(leftOut) != 1 {
		t.Errorf("with only a call sign: %q, %v", leftOut, err)
	}
}
