package value_test

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"watchbook/forms/internal/testdatadir"
	"watchbook/forms/value"
)

func within(a, b value.Position, degrees float64) bool {
	return math.Abs(a.Lat-b.Lat) <= degrees && math.Abs(a.Lon-b.Lon) <= degrees
}

func TestOutsidePositionVectors(t *testing.T) {
	for _, row := range testdatadir.Rows(t, "positions.tsv") {
		got, err := value.ParsePosition(row["input"])
		if row["lat"] == "REJECT" {
			if err == nil || errors.Is(err, value.ErrNamedPoint) {
				t.Errorf("%s (%s): got %v, %v", row["input"], row["note"], got, err)
			}
			continue
		}
		lat, latErr := strconv.ParseFloat(row["lat"], 64)
		lon, lonErr := strconv.ParseFloat(row["lon"], 64)
		if err := errors.Join(err, latErr, lonErr); err != nil || !within(got, value.Position{Lat: lat, Lon: lon}, 1e-6) {
			t.Errorf("%s: got %v, %v", row["input"], got, err)
		}
	}
}

func TestEverySpellingOfAPosition(t *testing.T) {
	want := value.Position{Lat: -12.5, Lon: -45.25}
	for _, text := range []string{
		"1230S04515W", "1230s/04515w", "1230S-04515W", "1230S - 04515W", "123000S, 0451500W", "S1230 W04515", "S1230.0W04515.0", "１２３０Ｓ０４５１５Ｗ",
		"12°30'S 45°15'W", "12º30’S 045˚15´W", `12° 30' 00" S, 45° 15' 00" W`, "12°30′00″S 45°15′00''W", "12:30:00S 45:15:00W",
		"12-30S 045-15W", "S 12 30 W 45 15", "12°30,0'S 45°15,0'W", "12.5°S 45.25°W", "12,5S 45,25W", "lat 12 deg 30 south, long 45 deg 15 west",
		"-12.5, -45.25", "−12.5 –45.25", "(-12.5,-45.25)", "-12,5; -45,25", "-12,5 -45,25", "-12.5° -45.25°", "\u200e-12.5\u00a0-45.25",
	} {
		if got, err := value.ParsePosition(text); err != nil || !within(got, want, 1e-9) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestPositionsThatAreRefused(t *testing.T) {
	for text, mention := range map[string]string{
		"": "nothing", "over the harbour": "not a position", "1275S04515W": "latitude has 75 minutes", "123000S0451560W": "longitude has 60 seconds",
		"9001S04515W": "over 90", "1230S18001W": "over 180", "1230S0451W": "4 digits", "123S04515W": "3 digits", "1230S045W": "longitude is short",
		"04515W1230S": "N or S first", "-12.5S 45W": "sign", "12.5S -45W": "sign", "S12.5 W-45": "sign", "1230S": "longitude is missing",
		"W04515": "latitude is missing", "145.2, -12.5": "latitude first", "12.5 30 S 45 W": "latitude", "ABC400040": "bearing 400",
		strings.Repeat("1", 1000): "too long",
	} {
		_, err := value.ParsePosition(text)
		wantRefusal(t, text, err, mention)
	}
}

func TestNamedPointsAreKeptAsText(t *testing.T) {
	for _, text := range []string{"ABC180040", "abc 180 040", "SIKOU", "ch", "HH301"} {
		if _, err := value.ParsePosition(text); !errors.Is(err, value.ErrNamedPoint) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestPositionReadBack(t *testing.T) {
	for text, want := range map[string]string{
		"N2218.5 E11354.9":  "22°18.5'N 113°54.9'E 2218N11355E",
		"22.18N 113.9E":     "22°10.8'N 113°54.0'E 2211N11354E",
		"-9.99999 -7.99999": "10°00.0'S 008°00.0'W 1000S00800W",
		"-0.00001 180":      "00°00.0'N 180°00.0'E 0000N18000E",
	} {
		p, err := value.ParsePosition(text)
		if got := p.String() + " " + p.ICAO(); err != nil || got != want {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestWrittenPositionsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := value.Position{Lat: rapid.Float64Range(-90, 90).Draw(t, "lat"), Lon: rapid.Float64Range(-180, 180).Draw(t, "lon")}
		for text, minutes := range map[string]float64{p.String(): 0.0501, p.ICAO(): 0.501} {
			if got, err := value.ParsePosition(text); err != nil || !within(got, p, minutes/60) {
				t.Fatalf("%q: got %v, %v", text, got, err)
			}
		}
	})
}

func FuzzParsePosition(f *testing.F) {
	for _, seed := range []string{"1230S04515W", `12°30'00"S 45°15'00"W`, "S1230.5 W04515.5", "-12.5, 45.25", "ABC180040"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := value.ParsePosition(text)
		if err != nil {
			wantRefusal(t, text, err, ": ")
			return
		}
		if again, err := value.ParsePosition(p.String()); err != nil || !within(again, p, 0.001) {
			t.Errorf("%q is %v, which reads back as %v, %v", text, p, again, err)
		}
	})
}
