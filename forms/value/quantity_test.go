package value_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"watchbook/forms/value"
)

func TestLevels(t *testing.T) {
	for want, spellings := range map[string][]string{
		"FL330 (33,000 ft)":    {"F330", "fl 330", "ＦＬ３３０"},
		"FL050 (5,000 ft)":     {"FL50"},
		"4,500 ft":             {"A045", "4500FT", "4,500 ft", "4 500 feet", "4500′", "4500 ft AMSL"},
		"8,400 m (27,559 ft)":  {"M0840", "8400M", "8,400 metres"},
		"11,300 m (37,073 ft)": {"S1130"},
		"35,000 ft":            {"35000"},
		"0 ft":                 {"0"},
		"-1,200 ft":            {"-1200 ft"},
	} {
		for _, text := range append(spellings, want) {
			if got, err := value.ParseAltitude(text); err != nil || got.String() != want {
				t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
			}
		}
	}
	for text, mention := range map[string]string{
		"350": "FL350, 350 ft or 350 m", "8400": "8400 ft or 8400 m", "M082": "Mach", "S113": "four digits", "FL3300": "three digits",
		"A45": "three digits", "high": "not a level", "350000 ft": "outside", "": "nothing", "8.400 m": "8400", "35.000 ft": "35000",
	} {
		_, err := value.ParseAltitude(text)
		wantRefusal(t, text, err, mention)
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "007": 7, "+4.5": 4.5, "−4,5": -4.5, ".5": 0.5, "4,500": 4500, "0,500": 0.5, "1,234,567.5": 1234567.5, "1 234,5": 1234.5, "１２": 12,
	} {
		if got, err := value.ParseNumber(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-", "NaN", "Inf", "1e3", "0x10", "1_000", "1,2,3", "12 3", "twelve", "12345678901234567"} {
		_, err := value.ParseNumber(text)
		wantRefusal(t, text, err, "type")
	}
}

func TestDurations(t *testing.T) {
	for want, spellings := range map[string][]string{
		"4 h 30 min": {"0430", "4:30", "04+30", "4h30", "4H30M", "4 hours 30 minutes", "4.5 h", "4,5 hrs", "270 min"},
		"4 h":        {"4h", "0400"},
		"25 min":     {"0025", "25m"},
		"26 h 5 min": {"2605"},
	} {
		for _, text := range append(spellings, want) {
			if got, err := value.ParseDuration(text); err != nil || value.Duration(got) != want {
				t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
			}
		}
	}
	for text, mention := range map[string]string{"90": "unit", "4.5": "unit", "0475": "75 minutes", "-4h": "not a duration", "0430h": "not a duration"} {
		_, err := value.ParseDuration(text)
		wantRefusal(t, text, err, mention)
	}
	for d, want := range map[time.Duration]string{-90 * time.Minute: "-1 h 30 min", -time.Second: "0 min", time.Hour - time.Second: "1 h"} {
		if got := value.Duration(d); got != want {
			t.Errorf("%v: got %q", d, got)
		}
	}
}

func TestTelephoneNumbers(t *testing.T) {
	for text, want := range map[string][]string{
		"0555 0100":                        {"0555 0100"},
		"+1 (202) 555‑0100 ext. 12":        {"+1 (202) 555-0100 ext. 12"},
		"(+1) 555.0100 x3":                 {"(+1) 555.0100 x3"},
		"ext 4012":                         {"ext 4012"},
		"５５５－０１００":                         {"555-0100"},
		"555-0100 OR 555-0101/555-0102;":   {"555-0100", "555-0101", "555-0102"},
		"555-0100, ext 7; +1 202 555 0101": {"555-0100, ext 7", "+1 202 555 0101"},
	} {
		if got, err := value.ParseTelephone(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	for text, mention := range map[string]string{
		"": "nothing", "/": "not a telephone", "ask the operator": "not a telephone", "5.5501E+06": "not a telephone",
		"555-0100/01": "in full", "202 555 0100 202 555 0101 555 0102": "between two", strings.Repeat("5", 999): "too long",
	} {
		_, err := value.ParseTelephone(text)
		wantRefusal(t, text, err, mention)
	}
}

func TestWrittenQuantitiesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := time.Duration(rapid.IntRange(0, 100000).Draw(t, "minutes")) * time.Minute
		if got, err := value.ParseDuration(value.Duration(d)); err != nil || got != d {
			t.Fatalf("%v: got %v, %v", d, got, err)
		}
		text := fmt.Sprintf(rapid.SampledFrom([]string{"FL%d", "A%03d", "S%04d", "%d0 m", "%d00 ft"}).Draw(t, "form"), rapid.IntRange(0, 999).Draw(t, "n"))
		a, err := value.ParseAltitude(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := value.ParseAltitude(a.String()); err != nil || got != a {
			t.Fatalf("%v: got %v, %v", a, got, err)
		}
	})
}

func FuzzQuantities(f *testing.F) {
	for _, seed := range []string{"FL330", "8,400 m", "1 234,5", "4h30", "+1 555-0100 x2 or 555-0101"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := value.ParseAltitude(text); err == nil {
			if again, err := value.ParseAltitude(a.String()); err != nil || math.Abs(again.Feet-a.Feet) > 2 {
				t.Errorf("level %q reads back as %v, %v", text, again, err)
			}
		}
		if d, err := value.ParseDuration(text); err == nil {
			if again, err := value.ParseDuration(value.Duration(d)); err != nil || again != d {
				t.Errorf("duration %q reads back as %v, %v", text, again, err)
			}
		}
		if n, err := value.ParseNumber(text); err == nil && (math.IsNaN(n) || math.IsInf(n, 0)) {
			t.Errorf("number %q is %v", text, n)
		}
		numbers, _ := value.ParseTelephone(text)
		for _, number := range numbers {
			if again, err := value.ParseTelephone(number); err != nil || !slices.Equal(again, []string{number}) {
				t.Errorf("telephone %q reads back as %q, %v", number, again, err)
			}
		}
	})
}
