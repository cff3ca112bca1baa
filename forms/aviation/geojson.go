package aviation

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"watchbook/forms/value"
)

type feature struct {
	Type       string     `json:"type"`
	Geometry   *geometry  `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
}

type properties struct {
	Kind string `json:"kind"`
	Name string `json:"name"`

	AreaSqNM    *float64 `json:"area_sq_nm,omitempty"`
	MarginNM    *float64 `json:"margin_nm,omitempty"`
	BeaconFeet  *float64 `json:"beacon_height_ft,omitempty"`
	OneAircraft *bool    `json:"one_aircraft,omitempty"`
	Notes       []string `json:"notes,omitempty"`

	Callsign  string   `json:"callsign,omitempty"`
	Feet      *float64 `json:"altitude_ft,omitempty"`
	RadiusNM  *float64 `json:"range_nm,omitempty"`
	FitsLeast bool     `json:"fits_least,omitempty"`
}

// GeoJSON exports r as an RFC 7946 feature collection. Each feature has a
// "kind". The first is the "region", with the assumptions as properties and a
// null geometry if there is no overlap. Then come each "report", "track" and "hint".
func (r Region) GeoJSON() ([]byte, error) {
	features := []feature{{"Feature", polygons(r.Outline), properties{
		Kind: "region", Name: "Where the beacon can be", Notes: r.Notes(),
		MarginNM: &r.MarginNM, BeaconFeet: &r.BeaconFeet, OneAircraft: &r.OneAircraft,
	}}}
	if r.Outline != nil {
		features[0].Properties.AreaSqNM = new(math.Ceil(r.AreaSqNM))
	}
	for i, d := range r.Discs {
		features = append(features, feature{"Feature", &geometry{"Point", coordinate(Point{d.Position.Lon, d.Position.Lat})}, properties{
			Kind: "report", Name: d.String(), Callsign: d.Callsign, Feet: new(math.Round(d.Feet)),
			RadiusNM: new(math.Round(d.RadiusNM*10) / 10), FitsLeast: slices.Index(r.Misfits, i) == 0,
		}})
	}
	for _, t := range r.Tracks {
		if g := lineStrings(t.Line); g != nil {
			features = append(features, feature{"Feature", g, properties{Kind: "track", Name: spaced(t.Callsign, "track"), Callsign: t.Callsign}})
		}
		if g := lineStrings(t.Perpendicular); g != nil {
			features = append(features, feature{"Feature", g, properties{Kind: "hint", Name: spaced(t.Callsign, "hint"), Callsign: t.Callsign}})
		}
	}
	return json.Marshal(struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", features})
}

// unwound gives degrees as points, with longitude running on past 180 rather
// than jumping.
func unwound(line []value.Position) []Point {
	points := make([]Point, len(line))
	for i, p := range line {
		points[i] = Point{p.Lon, p.Lat}
		if i > 0 {
			points[i].X += 360 * math.Round((points[i-1].X-p.Lon)/360)
		}
	}
	return points
}

func shifted(line []Point, degrees float64) []Point {
	moved := make([]Point, len(line))
	for i, p := range line {
		moved[i] = Point{p.X + degrees, p.Y}
	}
	return moved
}

var (
	wholeMap = Box{Point{-180, -90}, Point{180, 90}}
	laps     = []float64{-360, 0, 360}
)

// polygons cuts a closed ring at the antimeridian. The region is convex, so
// that leaves at most one piece a side.
func polygons(outline []value.Position) *geometry {
	if outline == nil {
		return nil
	}
	ring := unwound(outline)
	lap := 360 * math.Round((ring[len(ring)-1].X-ring[0].X)/360)
	ring = ring[:len(ring)-1]
	var copies [][]Point
	if lap == 0 {
		for _, degrees := range laps {
			copies = append(copies, shifted(ring, degrees))
		}
	} else {
		// Round a pole, the ring is a wavy line across the whole map, closed
		// along the map's edge. Anticlockwise is eastward in the north.
		band := slices.Concat(shifted(ring, -lap), ring, shifted(ring, lap), shifted(ring[:1], 2*lap))
		pole := math.Copysign(90, lap)
		copies = append(copies, append(band, Point{band[len(band)-1].X, pole}, Point{band[0].X, pole}))
	}
	var parts []json.RawMessage
	for _, c := range copies {
		if piece := clipRing(c, wholeMap.corners()); area(piece) > 1e-12 {
			parts = append(parts, array([]json.RawMessage{array(coordinates(append(piece, piece[0])))}))
		}
	}
	return oneOrMany("Polygon", parts)
}

func lineStrings(line []value.Position) *geometry {
	var parts []json.RawMessage
	for _, degrees := range laps {
		for _, run := range clipLine(shifted(unwound(line), degrees), wholeMap) {
			if points := coordinates(run); len(points) > 1 {
				parts = append(parts, array(points))
			}
		}
	}
	return oneOrMany("LineString", parts)
}

func oneOrMany(kind string, parts []json.RawMessage) *geometry {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return &geometry{kind, parts[0]}
	}
	return &geometry{"Multi" + kind, array(parts)}
}

// coordinate keeps six decimals, about 10 cm, as RFC 7946 suggests.
func coordinate(p Point) json.RawMessage {
	return fmt.Appendf(nil, "[%.6f,%.6f]", p.X, p.Y)
}

// coordinates drops the repeats that rounding makes.
func coordinates(line []Point) []json.RawMessage {
	var list []json.RawMessage
	for _, p := range line {
		list = append(list, coordinate(p))
	}
	return slices.CompactFunc(list, slices.Equal)
}

func array(elements []json.RawMessage) json.RawMessage {
	text := []byte{'['}
	for i, element := range elements {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, element...)
	}
	return append(text, ']')
}
