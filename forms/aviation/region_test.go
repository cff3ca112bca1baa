package aviation_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"watchbook/forms/aviation"
	"watchbook/forms/internal/testdatadir"
	"watchbook/forms/value"
)

const rad = math.Pi / 180

func at(lat, lon float64) value.Position { return value.Position{Lat: lat, Lon: lon} }

// trueNM shares no method with the product: it takes the straight chord through
// the WGS84 ellipsoid and bends it to the surface. It is good to about 20 m at
// 500 NM.
func trueNM(p, q value.Position) float64 {
	const a, e2 = 6378137.0 / 1852, 0.00669437999014
	point := func(p value.Position) (x, y, z float64) {
		sin, cos := math.Sincos(p.Lat * rad)
		n := a / math.Sqrt(1-e2*sin*sin)
		return n * cos * math.Cos(p.Lon*rad), n * cos * math.Sin(p.Lon*rad), n * (1 - e2) * sin
	}
	x1, y1, z1 := point(p)
	x2, y2, z2 := point(q)
	chord := math.Hypot(math.Hypot(x2-x1, y2-y1), z2-z1)
	radius := a * math.Sqrt(1-e2) / (1 - e2*math.Pow(math.Sin((p.Lat+q.Lat)/2*rad), 2))
	return 2 * radius * math.Asin(chord/2/radius)
}

// roughly goes about nm from p, on a sphere.
func roughly(p value.Position, nm, bearing float64) value.Position {
	sinLat, cosLat := math.Sincos(p.Lat * rad)
	sin, cos := math.Sincos(nm / 60 * rad)
	x, y, z := cosLat*cos-sinLat*sin*math.Cos(bearing*rad), sin*math.Sin(bearing*rad), sinLat*cos+cosLat*sin*math.Cos(bearing*rad)
	return at(math.Atan2(z, math.Hypot(x, y))/rad, math.Remainder(p.Lon+math.Atan2(y, x)/rad, 360))
}

func inside(ring []aviation.Point, p aviation.Point) bool {
	in := false
	for i, b := range ring[1:] {
		if a := ring[i]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			in = !in
		}
	}
	return in
}

func project(plane aviation.Plane, line []value.Position) (points []aviation.Point) {
	for _, p := range line {
		points = append(points, plane.Point(p))
	}
	return points
}

func locate(t rapid.TB, marginNM, beaconFeet float64, reports ...aviation.Report) aviation.Region {
	t.Helper()
	r, err := aviation.Locate(reports, marginNM, beaconFeet)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func heard(callsign string, lat, lon float64) aviation.Report {
	return aviation.Report{Callsign: callsign, Position: at(lat, lon), Feet: 10000}
}

func lost(callsign string, lat, lon float64) aviation.Report {
	r := heard(callsign, lat, lon)
	r.Last = true
	return r
}

func wantNote(t *testing.T, r aviation.Region, mention string) {
	t.Helper()
	if notes := strings.Join(r.Notes(), " "); !strings.Contains(notes, mention) {
		t.Errorf("the notes lack %q: %s", mention, notes)
	}
}

// With no margin and reports from the very horizon, the beacon is on the
// region's edge, where any shortcut in the geometry would lose it.
func TestTheRegionAlwaysHoldsTheBeacon(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(low, high float64) float64 {
			return low + (high-low)*float64(rapid.IntRange(1, 99999).Draw(t, "share"))/100000
		}
		side := rapid.SampledFrom([]float64{-1, 1}).Draw(t, "side")
		beacon := at(side*between(rapid.SampledFrom([]float64{0, 0, 70, 88}).Draw(t, "band"), 90),
			side*between(rapid.SampledFrom([]float64{-180, 178}).Draw(t, "strip"), 180))
		height := rapid.SampledFrom([]float64{0, 0, 3000}).Draw(t, "height")
		var reports []aviation.Report
		for i := range rapid.IntRange(1, 6).Draw(t, "reports") {
			p := roughly(beacon, between(1, 280), between(0, 360))
			horizon := trueNM(beacon, p)*rapid.SampledFrom([]float64{1.00002, 1.00002, 1.3}).Draw(t, "reach") + 0.001
			feet := math.Pow(max(horizon/1.23-math.Sqrt(height), 0), 2)
			reports = append(reports, aviation.Report{Callsign: strconv.Itoa(i / 2), Last: i%2 == 1, Position: p, Feet: feet})
		}
		r := locate(t, rapid.SampledFrom([]float64{0, aviation.DefaultMarginNM}).Draw(t, "margin"), height, reports...)
		if !r.Contains(beacon) || r.AreaSqNM <= 0 {
			t.Fatalf("the region misses %v", beacon)
		}
		if plane, _ := r.Chart(); !inside(project(plane, r.Outline), plane.Point(beacon)) {
			t.Fatalf("the drawn outline misses %v", beacon)
		}
		if !covers(export(t, r).rings(t), beacon) {
			t.Fatalf("the exported outline misses %v", beacon)
		}
		for _, p := range r.Outline {
			for _, d := range r.Discs {
				if over := trueNM(d.Position, p) - d.RadiusNM; over > 0.2 {
					t.Fatalf("the outline is %.2f NM too generous at %v", over, p)
				}
			}
		}
	})
}

func TestOutsideExample(t *testing.T) {
	var reports []aviation.Report
	beacon := at(21.5, 114.5)
	for _, row := range testdatadir.Rows(t, "elt-example.tsv") {
		n := func(column string) float64 {
			v, err := value.ParseNumber(row[column])
			if err != nil {
				t.Fatal(err)
			}
			return v
		}
		report := aviation.Report{Callsign: row["callsign"], Last: row["event"] == "last", Position: at(n("lat"), n("lon")), Feet: n("altitude_ft")}
		reports = append(reports, report)
		p := aviation.Plane{Centre: beacon}.Point(report.Position)
		radius := locate(t, 0, 0, report).Discs[0].RadiusNM
		if math.Abs(math.Hypot(p.X, p.Y)-n("true_distance_nm")) > 0.15 || math.Abs(radius-n("horizon_nm")) > 0.06 {
			t.Errorf("%v: %.2f NM away with a horizon of %.2f", report, math.Hypot(p.X, p.Y), radius)
		}
	}
	all, one := locate(t, aviation.DefaultMarginNM, 0, reports...), locate(t, aviation.DefaultMarginNM, 0, reports[:2]...)
	if !all.Contains(beacon) || !one.Contains(beacon) || !locate(t, 0, 0, reports...).Contains(beacon) || all.AreaSqNM > one.AreaSqNM/4 {
		t.Errorf("areas %.0f and %.0f", all.AreaSqNM, one.AreaSqNM)
	}
	if mirror := at(23.55, 114.5); all.OneAircraft || all.Contains(mirror) || !one.OneAircraft || !one.Contains(mirror) {
		t.Error("one aircraft, and only one, should leave both sides of its track open")
	}
}

func TestAreaIsThatOfTheOverlapAnywhere(t *testing.T) {
	for _, p := range []value.Position{at(0, 0), at(-40, 180), at(80, -179.9), at(90, 0), at(-89.5, 10)} {
		q := roughly(p, 150, 70)
		const radius = 128
		half := trueNM(p, q) / 2
		want := 2 * (radius*radius*math.Acos(half/radius) - half*math.Sqrt(radius*radius-half*half))
		if got := locate(t, 5, 0, heard("A", p.Lat, p.Lon), heard("B", q.Lat, q.Lon)).AreaSqNM; math.Abs(got/want-1) > 0.003 {
			t.Errorf("at %v: got %.0f, want %.0f", p, got, want)
		}
	}
}

func TestAHighBeaconWidensTheRegionAndIsStated(t *testing.T) {
	low, high := locate(t, 5, 0, heard("A", 0, 0)), locate(t, 5, 3000, heard("A", 0, 0))
	if p := at(0, 3.2); low.Contains(p) || !high.Contains(p) || high.Contains(at(0, 3.3)) {
		t.Errorf("radii %v and %v", low.Discs, high.Discs)
	}
	wantNote(t, low, "at sea level, heard no further than the radio horizon plus 5 NM")
	wantNote(t, high, "no higher than 3,000 ft")
	wantNote(t, high, "cannot tell left from right")
}

func TestReportsThatDisagreeGiveNoRegion(t *testing.T) {
	for _, c := range []struct {
		reports []aviation.Report
		misfits int
		note    string
	}{
		{[]aviation.Report{heard("A", 22, 113), lost("A", 22, 115), heard("B", 12, 114), lost("B", 23, 114)}, 1, "fits least is B first heard."},
		{[]aviation.Report{heard("B", -22, -67), heard("A", 22, 113), lost("A", 22, 115)}, 1, "fits least is B first heard."},
		{[]aviation.Report{heard("A", 0, 0), lost("A", 0, 1), heard("C", 1, 0), heard("B", 9, 0), lost("B", 10, 0)}, 1, "fits least is B last heard."},
		{[]aviation.Report{heard("A", 0, 0), heard("B", 0, 3.8), heard("C", 3.6, 1.9)}, 3, "fits least is C first heard. The rest would also agree"},
		{[]aviation.Report{heard("A", 0, 0), lost("A", 0, 9)}, 2, "either may be wrong"},
	} {
		r := locate(t, 5, 0, c.reports...)
		if r.Outline != nil || r.AreaSqNM != 0 || r.Contains(c.reports[0].Position) || len(r.Misfits) != c.misfits {
			t.Errorf("%v: area %.0f, misfits %v", c.reports, r.AreaSqNM, r.Misfits)
		}
		wantNote(t, r, c.note)
		if plane, box := r.Chart(); len(plane.Graticule(box)) < 4 || export(t, r).Features[0].Geometry != nil {
			t.Errorf("%v: want a chart, and an export with no region", c.reports)
		}
	}
}

func TestTheHintIsEquallyFarFromBothEnds(t *testing.T) {
	first, last, climbed := heard("wbk 1", 70, 178), lost("WBK1", 71, -177), lost("B", 70, 179)
	climbed.Feet = 20000
	r := locate(t, 5, 0, first, heard("B", 71, 179), heard("C", 70, 180), last, climbed)
	if len(r.Tracks) != 2 || r.Tracks[0].Perpendicular == nil || r.Tracks[1].Perpendicular != nil {
		t.Fatalf("got %v", r.Tracks)
	}
	hint := r.Tracks[0].Perpendicular
	for _, p := range hint {
		if math.Abs(trueNM(p, first.Position)-trueNM(p, last.Position)) > 0.01 {
			t.Errorf("%v is nearer one end", p)
		}
	}
	if end := trueNM(hint[0], first.Position); math.Abs(end-128) > 0.1 || trueNM(hint[0], hint[len(hint)-1]) < 200 {
		t.Errorf("the hint ends %.1f NM away, not at radio range on both sides", end)
	}
}

func TestReportsThatAreRefused(t *testing.T) {
	good := []aviation.Report{heard("A", 0, 0)}
	for mention, c := range map[string]struct {
		reports        []aviation.Report
		margin, height float64
	}{
		"no report": {}, "over 200": {reports: slices.Repeat(good, 201)}, "margin": {good, -1, 0}, "height": {good, 5, math.NaN()},
		"position of A first heard": {reports: []aviation.Report{heard("A", 91, 0)}}, "level": {reports: []aviation.Report{{Feet: math.Inf(1)}}},
	} {
		_, err := aviation.Locate(c.reports, c.margin, c.height)
		wantRefusal(t, mention, err, mention)
	}
}

func TestGraticuleLinesAreWhereTheirLabelsSay(t *testing.T) {
	for _, c := range []struct {
		centre value.Position
		half   float64
		labels string
	}{
		{at(22, 114), 60, "21°30'N 22°N 113°E 114°30'E"},
		{at(0, 180), 150, "1°S 0° 179°E 180° 179°W"},
		{at(-89, 30), 200, "88°S 0° 45°E 180° 135°W"},
	} {
		plane, box := aviation.Plane{Centre: c.centre}, aviation.Box{Min: aviation.Point{X: -c.half, Y: -c.half}, Max: aviation.Point{X: c.half, Y: c.half}}
		var labels []string
		for _, line := range plane.Graticule(box) {
			labels = append(labels, line.Label)
			p := plane.Position(line.Points[len(line.Points)/2])
			got, text := p.Lat, line.Label
			if line.Meridian {
				got = p.Lon
			}
			degrees, minutes, _ := strings.Cut(strings.TrimRight(text, "'NSEW"), "°")
			d, _ := strconv.ParseFloat(degrees, 64)
			m, _ := strconv.ParseFloat(minutes, 64)
			if strings.ContainsAny(text, "SW") {
				d, m = -d, -m
			}
			if math.Abs(math.Remainder(got-d-m/60, 360)) > 0.01 {
				t.Errorf("%s passes through %v", text, p)
			}
			if slices.ContainsFunc(line.Points, func(p aviation.Point) bool { return max(math.Abs(p.X), math.Abs(p.Y)) > c.half+1e-6 }) {
				t.Errorf("%s leaves the box", text)
			}
		}
		for _, want := range strings.Fields(c.labels) {
			if !slices.Contains(labels, want) {
				t.Errorf("about %v: no %s among %v", c.centre, want, labels)
			}
		}
	}
}
