package aviation

import (
	"fmt"
	"math"

	"watchbook/forms/value"
)

// A GridLine is one unbroken stretch of a parallel or a meridian.
type GridLine struct {
	Label    string // "22°N", "113°30'E"
	Meridian bool
	// Points run south to north or west to east. The first is on the edge of
	// the box, where the label belongs, unless the line starts at or circles a pole.
	Points []Point
}

// Graticule gives parallels and meridians at round intervals, cut to box.
func (p Plane) Graticule(box Box) []GridLine {
	if size := box.Min.distance(box.Max); box.Max.X <= box.Min.X || box.Max.Y <= box.Min.Y || math.IsNaN(size) || math.IsInf(size, 0) {
		return nil
	}
	span := p.degreesCovered(box)
	var lines []GridLine
	add := func(label string, meridian bool, from, to Point) {
		for _, run := range p.gridRuns(from, to, box) {
			lines = append(lines, GridLine{label, meridian, run})
		}
	}
	for _, minutes := range roundMinutes(span.Min.Y, span.Max.Y) {
		if lat := float64(minutes) / 60; math.Abs(lat) < 90 {
			add(gridLabel(minutes, "N", "S"), false, Point{span.Min.X, lat}, Point{span.Max.X, lat})
		}
	}
	meridians := roundMinutes(span.Min.X, span.Max.X)
	for i, minutes := range meridians {
		if i > 0 && minutes-meridians[0] == 360*60 {
			break
		}
		lon := float64(minutes) / 60
		label := gridLabel(int(math.Remainder(float64(minutes), 360*60)), "E", "W")
		add(label, true, Point{lon, span.Min.Y}, Point{lon, span.Max.Y})
	}
	return lines
}

// degreesCovered bounds box in longitude (X, which may pass 180) and latitude
// (Y), with a little to spare so that lines reach its edges.
func (p Plane) degreesCovered(box Box) Box {
	const steps = 16
	middle := p.Position(box.Min.towards(box.Max, 0.5))
	var seen []Point
	for i := range (steps + 1) * (steps + 1) {
		at := p.Position(Point{
			box.Min.towards(box.Max, float64(i%(steps+1))/steps).X,
			box.Min.towards(box.Max, float64(i/(steps+1))/steps).Y,
		})
		seen = append(seen, Point{middle.Lon + math.Remainder(at.Lon-middle.Lon, 360), at.Lat})
	}
	b := bounds(seen)
	b = Box{b.Min.towards(b.Max, -0.05), b.Min.towards(b.Max, 1.05)}
	b.Min.Y, b.Max.Y = max(b.Min.Y, -90), min(b.Max.Y, 90)
	for _, pole := range []float64{-90, 90} {
		if box.holds(p.Point(value.Position{Lat: pole})) {
			b = Box{Point{-180, min(b.Min.Y, pole)}, Point{180, max(b.Max.Y, pole)}}
		}
	}
	b.Max.X = min(b.Max.X, b.Min.X+360)
	return b
}

// gridRuns projects a line that is straight in degrees, and cuts it to box.
func (p Plane) gridRuns(from, to Point, box Box) [][]Point {
	const steps = 72
	// The chart tears at the antipode, which a badly mistyped report brings in view.
	const tornBeyondNM = 9000
	var runs [][]Point
	var line []Point
	for i := range steps + 1 {
		at := from.towards(to, float64(i)/steps)
		if point := p.Point(value.Position{Lat: at.Y, Lon: at.X}); point.distance(Point{}) < tornBeyondNM {
			line = append(line, point)
		} else {
			runs, line = append(runs, clipLine(line, box)...), nil
		}
	}
	return append(runs, clipLine(line, box)...)
}

// roundMinutes lists, in minutes of arc, up to nine round values in a range of degrees.
func roundMinutes(from, to float64) []int {
	var step int
	for _, step = range []int{1, 2, 5, 10, 15, 30, 60, 2 * 60, 5 * 60, 10 * 60, 15 * 60, 30 * 60, 45 * 60} {
		if (to-from)*60 <= 8*float64(step) {
			break
		}
	}
	var values []int
	for n := int(math.Ceil(from*60/float64(step))) * step; float64(n) <= to*60; n += step {
		values = append(values, n)
	}
	return values
}

func gridLabel(minutes int, letter, negative string) string {
	if minutes < 0 {
		minutes, letter = -minutes, negative
	}
	if minutes%(180*60) == 0 {
		letter = ""
	}
	if minutes%60 == 0 {
		return fmt.Sprintf("%d°%s", minutes/60, letter)
	}
	return fmt.Sprintf("%d°%02d'%s", minutes/60, minutes%60, letter)
}
