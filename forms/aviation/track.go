package aviation

import (
	"math"

	"watchbook/forms/value"
)

// A Track joins an aircraft's first-heard report to its next last-heard one.
type Track struct {
	Callsign string
	Line     []value.Position
	// Perpendicular crosses Line at its midpoint and runs to radio range on
	// both sides. It is nil if the level changed by more than 1,000 ft or the
	// track is under a mile long, since the hint then means nothing.
	Perpendicular []value.Position
}

func tracks(discs []Disc) []Track {
	var found []Track
	waiting := map[string]Disc{}
	for _, d := range discs {
		if !d.Last {
			waiting[d.aircraft()] = d
		} else if first, ok := waiting[d.aircraft()]; ok {
			found = append(found, newTrack(first, d))
			delete(waiting, d.aircraft())
		}
	}
	return found
}

func newTrack(first, last Disc) Track {
	nm, bearing := course(first.Position, last.Position)
	// Seen from the midpoint, both the track and the line across it are straight.
	plane := Plane{travel(first.Position, nm/2, bearing)}
	from, to := plane.Point(first.Position), plane.Point(last.Position)
	t := Track{Callsign: first.Callsign, Line: plane.trace([]Point{from, to})}
	if nm < 1 || math.Abs(first.Feet-last.Feet) > 1000 || gap(first, last) > 0 {
		return t
	}
	radius := max(first.RadiusNM, last.RadiusNM)
	reach := math.Sqrt(max(radius*radius-nm*nm/4, 1)) / (nm / 2)
	t.Perpendicular = plane.trace([]Point{{-to.Y * reach, to.X * reach}, {to.Y * reach, -to.X * reach}})
	return t
}
