package aviation_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"watchbook/forms/aviation"
	"watchbook/forms/value"
)

type collection struct {
	Type     string
	Features []struct {
		Geometry *struct {
			Type        string
			Coordinates json.RawMessage
		}
		Properties struct {
			Kind     string
			Notes    []string
			MarginNM float64 `json:"margin_nm"`
			Height   float64 `json:"beacon_height_ft"`
		}
	}
}

func export(t rapid.TB, r aviation.Region) (c collection) {
	t.Helper()
	data, err := r.GeoJSON()
	if err == nil {
		err = json.Unmarshal(data, &c)
	}
	if err != nil || c.Type != "FeatureCollection" {
		t.Fatalf("%v, in %s", err, data)
	}
	return c
}

// rings returns the region's polygons, having checked that each is closed,
// anticlockwise and on the map.
func (c collection) rings(t rapid.TB) (rings [][]aviation.Point) {
	t.Helper()
	g := c.Features[0].Geometry
	text := string(g.Coordinates)
	if g.Type == "Polygon" {
		text = "[" + text + "]"
	}
	var polygons [][][][2]float64
	if err := json.Unmarshal([]byte(text), &polygons); err != nil {
		t.Fatal(err)
	}
	for _, polygon := range polygons {
		var ring []aviation.Point
		var twiceArea float64
		origin := polygon[0][0]
		for i, p := range polygon[0] {
			if math.Abs(p[0]) > 180 || math.Abs(p[1]) > 90 {
				t.Fatalf("%v is off the map", p)
			}
			if ring = append(ring, aviation.Point{X: p[0], Y: p[1]}); i > 0 {
				twiceArea += (ring[i-1].X-origin[0])*(p[1]-origin[1]) - (p[0]-origin[0])*(ring[i-1].Y-origin[1])
			}
		}
		if len(polygon) != 1 || len(ring) < 4 || ring[0] != ring[len(ring)-1] || twiceArea <= 0 {
			t.Fatalf("not one closed anticlockwise ring: %v", polygon)
		}
		rings = append(rings, ring)
	}
	return rings
}

func covers(rings [][]aviation.Point, p value.Position) bool {
	return slices.ContainsFunc(rings, func(ring []aviation.Point) bool { return inside(ring, aviation.Point{X: p.Lon, Y: p.Lat}) })
}

func TestTheExportCoversTheRegionAndNoMore(t *testing.T) {
	for p, parts := range map[value.Position]int{
		at(22, 114): 1, at(-17, 179.5): 2, at(60, -180): 2, at(87.8, 170): 2, at(89, 40): 1, at(-88.5, -179): 1, at(90, 0): 1,
	} {
		r := locate(t, 5, 0, heard("A", p.Lat, p.Lon))
		rings := export(t, r).rings(t)
		if len(rings) != parts {
			t.Errorf("about %v: %d parts, want %d", p, len(rings), parts)
		}
		for bearing := 3.0; bearing < 360; bearing += 10 {
			for nm, want := range map[float64]bool{30: true, 126: true, 130: false, 5000: false} {
				if q := roughly(p, nm, bearing); covers(rings, q) != want || r.Contains(q) != want {
					t.Errorf("about %v: wrong about %v, %.0f NM away", p, q, nm)
				}
			}
		}
	}
}

func TestTheExportStatesItsAssumptionsAndSplitsTracks(t *testing.T) {
	r := locate(t, 7, 3000, heard("A", -17, 179), lost("A", -17, -178))
	c := export(t, r)
	if p := c.Features[0].Properties; p.MarginNM != 7 || p.Height != 3000 || !slices.Equal(p.Notes, r.Notes()) {
		t.Errorf("got %+v", p)
	}
	var got []string
	for _, f := range c.Features {
		got = append(got, f.Properties.Kind+" "+f.Geometry.Type)
	}
	if want := []string{"region MultiPolygon", "report Point", "report Point", "track MultiLineString", "hint LineString"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
