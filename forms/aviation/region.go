package aviation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"watchbook/forms/value"
)

// DefaultMarginNM is the margin to use unless a person changes it.
const DefaultMarginNM = 5.0

// A Report is one point at which an aircraft heard the signal.
type Report struct {
	Callsign string
	Last     bool // last heard, not first heard
	Position value.Position
	Feet     float64
}

// String names the report: "TEST1 first heard".
func (r Report) String() string {
	if r.Last {
		return spaced(r.Callsign, "last heard")
	}
	return spaced(r.Callsign, "first heard")
}

// A Disc is the ground within radio range of a report, margin included.
type Disc struct {
	Report
	RadiusNM float64
}

// A Region is where a beacon can be if every report is true. It is an aid to
// judgement and has no centre on purpose: the middle is no likelier than the edge.
type Region struct {
	MarginNM, BeaconFeet float64

	Discs []Disc // one for each report, in order
	// Outline is a closed, anticlockwise ring that lies just outside the
	// overlap of the discs. It is nil if they have none.
	Outline  []value.Position
	AreaSqNM float64
	Tracks   []Track
	// OneAircraft warns that nothing tells one side of its track from the other.
	OneAircraft bool
	// Misfits is set only when there is no overlap. It indexes Discs: first the
	// report that fits least, then any other without which the rest would agree.
	Misfits []int
}

// Locate overlaps the radio horizons of the reports. Not hearing a signal
// excludes nothing, so only points where it was heard belong here. A beacon
// lower than beaconFeet is also inside the region.
//
// Reports that contradict each other are a finding, not an error: see Misfits.
func Locate(reports []Report, marginNM, beaconFeet float64) (Region, error) {
	if err := checkReports(reports, marginNM, beaconFeet); err != nil {
		return Region{}, err
	}
	r := Region{MarginNM: marginNM, BeaconFeet: beaconFeet, OneAircraft: true}
	for _, report := range reports {
		horizon := 1.23 * (math.Sqrt(max(report.Feet, 0)) + math.Sqrt(max(beaconFeet, 0)))
		r.Discs = append(r.Discs, Disc{report, horizon + marginNM})
		r.OneAircraft = r.OneAircraft && report.aircraft() == reports[0].aircraft()
	}
	r.Tracks = tracks(r.Discs)
	plane, ring := overlap(r.Discs)
	if ring == nil {
		r.Misfits = misfits(r.Discs)
		return r, nil
	}
	r.Outline, r.AreaSqNM = plane.trace(append(ring, ring[0])), area(ring)
	return r, nil
}

// aircraft lets "cpa 123" in one row and "CPA123" in another be the same.
func (r Report) aircraft() string {
	return strings.NewReplacer(" ", "", "-", "").Replace(strings.ToUpper(r.Callsign))
}

func checkReports(reports []Report, marginNM, beaconFeet float64) error {
	within := func(v, low, high float64) bool { return v >= low && v <= high } // false for NaN
	switch {
	case len(reports) == 0:
		return errors.New("there is no report yet: add a position and level at which the signal was heard")
	case len(reports) > 200:
		return errors.New("there are over 200 reports: keep the lowest and the most widely spread")
	case !within(marginNM, 0, 200):
		return errors.New("the margin is out of range: type 0 to 200 NM")
	case !within(beaconFeet, -2000, 30000):
		return errors.New("the beacon's height is out of range: type 0 to 30,000 ft")
	}
	for _, r := range reports {
		if !within(r.Position.Lat, -90, 90) || !within(r.Position.Lon, -180, 180) {
			return fmt.Errorf("the position of %s is out of range: check its degrees", r)
		}
		if !within(r.Feet, -2000, 100000) {
			return fmt.Errorf("the level of %s is out of range: type 0 to 100,000 ft", r)
		}
	}
	return nil
}

// Contains reports whether p is within range of every report.
func (r Region) Contains(p value.Position) bool {
	for _, d := range r.Discs {
		if !(distance(d.Position, p) <= d.RadiusNM) {
			return false
		}
	}
	return r.Outline != nil
}

// Outline is a closed ring just outside the disc.
func (d Disc) Outline() []value.Position {
	ring := d.polygon()
	return append(ring, ring[0])
}

// polygon encloses the disc: its sides, not its corners, clear the circle, and
// by enough to cover their bending from one projection to another.
func (d Disc) polygon() []value.Position {
	const sides, slackNM = 180, 0.02
	reach := d.RadiusNM*1.0001/math.Cos(math.Pi/sides) + slackNM
	ring := make([]value.Position, sides)
	for i := range ring {
		ring[i] = travel(d.Position, reach, -2*math.Pi*float64(i)/sides)
	}
	return ring
}

// overlap works on a plane centred on the smallest disc. Any disc that touches
// that one is near enough to stay convex there, as clipping needs.
func overlap(discs []Disc) (Plane, []Point) {
	smallest := slices.MinFunc(discs, func(a, b Disc) int { return cmp.Compare(a.RadiusNM, b.RadiusNM) })
	plane := Plane{smallest.Position}
	if slices.ContainsFunc(discs, func(d Disc) bool { return gap(smallest, d) > 0 }) {
		return plane, nil
	}
	ring := plane.points(smallest.polygon())
	for _, d := range discs {
		if d == smallest {
			continue
		}
		if ring = clipRing(ring, plane.points(d.polygon())); ring == nil {
			break
		}
	}
	return plane, ring
}

// gap is the open ground between two discs, negative if they overlap.
func gap(a, b Disc) float64 {
	return distance(a.Position, b.Position) - a.RadiusNM - b.RadiusNM
}

// misfits prefers a report without which the rest agree. Among several of
// those, or if there is none, the worst is the one furthest from the others.
func misfits(discs []Disc) []int {
	strain := make([]float64, len(discs))
	clashes := make([]int, len(discs))
	total := 0
	for i, a := range discs {
		for j, b := range discs[:i] {
			g := gap(a, b)
			if g > 0 {
				clashes[i], clashes[j], total = clashes[i]+1, clashes[j]+1, total+1
			} else {
				g /= 1000 // overlaps only break ties
			}
			strain[i], strain[j] = strain[i]+g, strain[j]+g
		}
	}
	var culprits []int
	for i := range discs {
		if clashes[i] < total {
			continue // two of the rest are still apart
		}
		if _, ring := overlap(slices.Delete(slices.Clone(discs), i, i+1)); ring != nil {
			culprits = append(culprits, i)
		}
	}
	if culprits == nil {
		return []int{slices.Index(strain, slices.Max(strain))}
	}
	slices.SortStableFunc(culprits, func(i, j int) int { return cmp.Compare(strain[j], strain[i]) })
	return culprits
}

// Chart gives a plane for plotting r, and the box on it that holds the outline,
// the reports and the hints. Widen the box to the shape of the page.
func (r Region) Chart() (Plane, Box) {
	if len(r.Discs) == 0 {
		return Plane{}, Box{}
	}
	shown := slices.Clone(r.Outline)
	for _, d := range r.Discs {
		shown = append(shown, d.Position)
		if r.Outline == nil {
			shown = append(shown, d.polygon()...)
		}
	}
	for _, t := range r.Tracks {
		shown = append(shown, t.Perpendicular...)
	}
	plane := Plane{shown[0]}
	if r.Outline != nil {
		box := bounds(plane.points(r.Outline))
		plane = Plane{plane.Position(box.Min.towards(box.Max, 0.5))}
	} else if r.Misfits[0] == 0 {
		plane = Plane{r.Discs[1].Position}
	}
	box := bounds(plane.points(shown))
	pad := max(box.Min.distance(box.Max)*0.03, 1)
	return plane, Box{Point{box.Min.X - pad, box.Min.Y - pad}, Point{box.Max.X + pad, box.Max.Y + pad}}
}

// Notes are the sentences that must go wherever r is shown: the finding first,
// then what was assumed and what it does not claim.
func (r Region) Notes() []string {
	notes := r.finding()
	height := "at sea level"
	if r.BeaconFeet > 0 {
		height = "no higher than " + value.Altitude{Feet: r.BeaconFeet}.String()
	}
	notes = append(notes, fmt.Sprintf("Assumed: one beacon, not moving, %s, heard no further than the radio horizon plus %g NM.", height, r.MarginNM))
	if r.Outline != nil && r.OneAircraft {
		notes = append(notes, "Only one aircraft reported, and it cannot tell left from right: ask another, on a crossing track, to listen out.")
	}
	if slices.ContainsFunc(r.Tracks, func(t Track) bool { return t.Perpendicular != nil }) {
		notes = append(notes, "A line across a track is only a hint: if that flight was straight and level, the beacon is near the line, on either side.")
	}
	return append(notes, "This is an aid to judgement, not a fix. Not hearing the signal excludes nothing.")
}

func (r Region) finding() []string {
	if r.Outline != nil {
		return []string{fmt.Sprintf("The beacon can be anywhere in a region of %.0f square NM.", math.Ceil(r.AreaSqNM))}
	}
	notes := []string{"No place is within range of every report, so there is no region: suspect a mistyped report, two beacons, a high or moving beacon, or ducting."}
	var names []string
	for _, i := range r.Misfits {
		names = append(names, r.Discs[i].String())
	}
	switch {
	case len(names) == 0:
		return notes
	case len(r.Discs) == 2:
		return append(notes, "With only two reports either may be wrong: check "+strings.Join(names, " and ")+".")
	case len(names) > 1:
		return append(notes, "The report that fits least is "+names[0]+". The rest would also agree without "+strings.Join(names[1:], " or ")+".")
	}
	return append(notes, "The report that fits least is "+names[0]+".")
}
