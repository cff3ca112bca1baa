package page

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"watchbook/forms"
	"watchbook/forms/internal/layout"
)

// reports fills in an ELT analysis from rows of call sign, first position, last position and level.
func reports(t testing.TB, rows ...[4]string) sample {
	s := open(t, "elt-analysis").with("frequency", "121-5").signed("completed_by", "Duty supervisor")
	for i, r := range rows {
		key := fmt.Sprintf("reports.r%02d.", i)
		s.with(key+"callsign", r[0], key+"first_time", "0602", key+"first_position", r[1], key+"first_altitude", r[3],
			key+"last_time", "0611", key+"last_position", r[2], key+"last_altitude", r[3])
	}
	return s
}

func plots(t testing.TB) map[string]sample {
	first := [4]string{"TEST1", "22.5165 112.5845", "22.5165 116.4155", "10000ft"}
	second := [4]string{"TEST2", "18.7651 113.4564", "24.2273 113.4167", "FL200"}
	third := [4]string{"TEST3", "21.0819 116.921", "19.6042 113.1036", "FL350"}
	return map[string]sample{
		"three":     reports(t, first, second, third),
		"at sea":    reports(t, first, second, third).with("beacon_site", "sea", "beacon_id", "ADCD00800440401"),
		"one":       reports(t, first).with("reports.r00.last_altitude", ""),
		"misfit":    reports(t, first, second, [4]string{"TEST3", "21.0819 126.921", "19.6042 113.1036", "FL350"}),
		"antipodes": reports(t, first, second, [4]string{"TEST3", "2105S06505W", "19.6042 113.1036", "FL350"}),
		"date line": reports(t, [4]string{"TEST1", "5130N17730E", "5210N17700W", "FL120"}, [4]string{"TEST2", "4930N17930W", "5400N17850E", "FL180"}),
		"arctic":    reports(t, [4]string{"TEST1", "8100N01000W", "8200N02000E", "FL300"}, [4]string{"TEST2", "7830N01000E", "8400N00000E", "FL340"}),
		"pole":      reports(t, [4]string{"TEST1", "8730N01000W", "8800N15000E", "FL300"}, [4]string{"TEST2", "8700N09000E", "8730N10000W", "FL340"}),
		"faulty": reports(t, [4]string{"TEST1", first[1], "SIKOU", "10000ft"}, [4]string{"TEST2", "somewhere south", second[2], "FL200"},
			[4]string{"TEST3", third[1], third[2], "350"}).with("margin", "wide", "beacon_height", "high").also("reports.r01.last_altitude", "FL210", "Assistant"),
	}
}

// alertingList fills in a list from rows of post, who calls it and when.
func alertingList(t testing.TB, rows ...[3]string) sample {
	pack, err := forms.LoadPack(os.DirFS("../../assets/team"))
	if err != nil {
		t.Fatal(err)
	}
	s := sample{t: t, answers: forms.Answers{}}
	for _, form := range pack.Forms {
		if form.Aid == forms.CascadeAid {
			s.form = form
		}
	}
	s.with("list", "Supervisor's list", "caller", "ASU/WMR").signed("completed_by", "Duty supervisor")
	for i, r := range rows {
		key := fmt.Sprintf("posts.r%02d.", i)
		s.with(key+"post", r[0], key+"via", r[1], key+"alerted", r[2], key+"numbers", "555-0101")
	}
	return s
}

func cascades(t testing.TB) map[string]sample {
	var wide, chain [][3]string
	for i := range 40 {
		name := func(i int) string { return fmt.Sprintf("Deputy Director of Operations and Maintenance %d", i) }
		wide = append(wide, [3]string{name(i), name((i - 1) / 3), "1420"})
		chain = append(chain, [3]string{fmt.Sprint("Post ", i), fmt.Sprint("Post ", i-1), ""})
	}
	wide[0][1], chain[0][1] = "", ""
	return map[string]sample{
		"red": alertingList(t, [3]string{"C(OS)", "", "1418"}, [3]string{"ADG(ATM)", "C(OS)", "1421"}, [3]string{"DGCA", "ADG(ATM)", "1424"},
			[3]string{"DDGCA", "ADG(ATM)"}, [3]string{"PRO", "C(OS)"}, [3]string{"SOO(T)", "", "1419"}, [3]string{"C(TD)", "SOO(T)", "1425"},
			[3]string{"C(TE)", "SOO(T)"}, [3]string{"AVSECO"}),
		"loops": alertingList(t, [3]string{"Tower"}, [3]string{"Fire", "Police"}, [3]string{"Police", "Fire", "1420"}, [3]string{"Clinic", "Clinic"},
			[3]string{"Pilot boat", "Harbour master"}),
		"wide": alertingList(t, wide...), "chain": alertingList(t, chain...),
	}
}

// printed is the words of one page, in reading order.
func printed(page layout.Page) string {
	var words []string
	for _, text := range page.Text {
		for _, run := range text.Line.Runs {
			words = append(words, strings.Fields(run.Text)...)
		}
	}
	return strings.Join(words, " ")
}

func checkNoTextCollides(t reporter, name string, pages *Pages) {
	t.Helper()
	const slack = 0.05
	for n, page := range pages.pages {
		for i, a := range page.Text {
			for _, b := range page.Text[:i] {
				if a.At.X+slack < b.At.X+b.Line.Width && b.At.X+slack < a.At.X+a.Line.Width &&
					a.At.Y-a.Line.Ascent+slack < b.At.Y+b.Line.Descent && b.At.Y-b.Line.Ascent+slack < a.At.Y+a.Line.Descent {
					t.Fatalf("%s, page %d: %q runs into %q", name, n+1, a.Line.Runs[0].Text, b.Line.Runs[0].Text)
				}
			}
		}
	}
}

func TestThePlotIsTheSecondPageAndCarriesEveryNote(t *testing.T) {
	t.Parallel()
	for name, s := range plots(t) {
		for _, paper := range []Paper{A4, Letter} {
			pages := s.record(issued(), paper)
			if pages.Count() != 2 {
				t.Fatalf("%s on paper %d: %d pages", name, paper, pages.Count())
			}
			checkFaxReady(t, pages)
			checkNoTextCollides(t, name, pages)
			region, leftOut, _ := s.form.Region(s.answers)
			for _, want := range append(append(region.Notes(), leftOut...), "TEST1", " NM ", "°", "First heard") {
				if !strings.Contains(printed(pages.pages[1]), want) {
					t.Errorf("%s: the plot lacks %q", name, want)
				}
			}
		}
	}
}

func TestReportsThatDisagreeShowTheMisfitAndNoRegion(t *testing.T) {
	t.Parallel()
	text := printed(plots(t)["misfit"].record(issued(), A4).pages[1])
	if !strings.Contains(text, "TEST3 fits least") || strings.Contains(text, "square NM") || strings.Contains(text, "Hint") {
		t.Errorf("the plot says: %s", text)
	}
}

func TestLabelsNeverCollideWhereverTheReportsAre(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for range 25 {
		lat, lon := 180*random.Float64()-90, 360*random.Float64()
		near := func() string {
			return fmt.Sprintf("%.4f %.4f", min(90, lat+4*random.Float64()), math.Remainder(lon+6*random.Float64(), 360))
		}
		var rows [][4]string
		for i := range 1 + random.IntN(6) {
			rows = append(rows, [4]string{fmt.Sprint("TEST", i), near(), near(), "FL100"})
		}
		pages := reports(t, rows...).record(issued(), Letter)
		checkFaxReady(t, pages)
		checkNoTextCollides(t, fmt.Sprint(rows), pages)
	}
}

func TestTheCascadeChartsEveryPost(t *testing.T) {
	t.Parallel()
	for name, s := range cascades(t) {
		pages := s.record(issued(), Letter)
		checkFaxReady(t, pages)
		checkNoTextCollides(t, name, pages)
		chart, _ := cascade(s.form, s.answers)
		text := printed(layout.Alone(chart, 180, 100)) + " "
		for _, row := range s.form.TableRows(s.form.Field("posts"), s.answers) {
			if post := row.Cells["post"][0].Text; name != "wide" && !strings.Contains(text, post+" ") {
				t.Errorf("%s: the chart lacks %s", name, post)
			}
		}
		want := map[string]string{
			"red":   "Initial Primary Secondary Further ASU/WMR C(OS) Alerted 14:18 local ADG(ATM) Alerted 14:21 local DGCA Alerted 14:24 local DDGCA PRO SOO(T)",
			"loops": "Fire In a loop: called by Police Police Alerted 14:20 local Clinic In a loop: called by Clinic Pilot boat Caller not on this list: Harbour master",
			"wide":  "39 Alerted", "chain": "Post 2 Calls continue below",
		}[name]
		if !strings.Contains(text, want) {
			t.Errorf("%s: want %q in %q", name, want, text)
		}
	}
}

func TestAnAidHasAPictureOnlyWhenThereIsSomethingToDraw(t *testing.T) {
	t.Parallel()
	for name, s := range map[string]sample{
		"no aid": standDown(t), "no report": reports(t), "no onward call": alertingList(t, [3]string{"Tower"}),
	} {
		if AidImage(s.form, s.answers) != nil || s.record(issued(), A4).Count() != 1 {
			t.Errorf("%s: there is a figure", name)
		}
	}
	for _, s := range []sample{plots(t)["one"], cascades(t)["red"]} {
		if picture := AidImage(s.form, s.answers); picture == nil || picture.Bounds().Dx() != 1800 {
			t.Errorf("%s has no picture 1,800 pixels wide", s.form.ID)
		}
	}
}

func TestEachZoneHasABlankSheetOfItsOwn(t *testing.T) {
	t.Parallel()
	s := open(t, "site-status")
	rows := s.form.Field("sites").Rows.Names
	pages := s.blank(A4).pages
	text := printed(pages[len(pages)-1])
	if !strings.Contains(text, "Page 1 of 1") || !strings.Contains(text, rows[len(rows)-1].Name) || strings.Contains(text, rows[0].Name) {
		t.Errorf("the last sheet is not zone 2 alone: %s", text)
	}
}
