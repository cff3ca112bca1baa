package forms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"watchbook/forms/aviation"
	"watchbook/forms/value"
)

// assumedGroundFeet stands in for the area's highest ground when nobody has given it.
const assumedGroundFeet = 3000

// Region bounds where a beacon can be, from a form with the RegionAid.
//
// leftOut has a sentence for each point that was not used, and for each value
// that had to be assumed in place of one typed. It is set even when there is an
// error, which means that there is nothing to plot.
func (f *Form) Region(answers Answers) (region aviation.Region, leftOut []string, err error) {
	table := f.Field("reports")
	if f.Aid != RegionAid || table == nil || table.Kind != Table || len(table.Columns) == 0 {
		return region, nil, fmt.Errorf("the form %s has no table of aircraft reports", f.ID)
	}
	var s survey
	for i, row := range f.TableRows(table, answers) {
		callsign := cmp.Or(strings.Join(typedAs(row.Cells["callsign"]), " or "), fmt.Sprintf("Row %d", i+1))
		s.addPoint(row, aviation.Report{Callsign: callsign})
		s.addPoint(row, aviation.Report{Callsign: callsign, Last: true})
	}
	if len(s.reports) == 0 && len(s.leftOut) > 0 {
		return region, s.leftOut, errors.New("no report can be plotted yet: each needs a latitude and longitude, and a level")
	}
	feet := 0.0
	if !f.atSea(answers) {
		feet = s.widest("highest ground", "ft", answers["beacon_height"], assumedGroundFeet, readGround)
	}
	margin := s.widest("margin", "NM", answers["margin"], aviation.DefaultMarginNM, readMargin)
	region, err = aviation.Locate(s.reports, margin, feet)
	if region.Outline == nil { // among reports that disagree, crossing hints would look like a fix
		for i := range region.Tracks {
			region.Tracks[i].Perpendicular = nil
		}
	}
	return region, s.leftOut, err
}

// survey gathers the points that can be plotted, and what is wrong with the rest.
type survey struct {
	reports []aviation.Report
	leftOut []string
}

func (s *survey) say(format string, args ...any) {
	s.leftOut = append(s.leftOut, fmt.Sprintf(format, args...))
}

func (s *survey) addPoint(row Row, report aviation.Report) {
	end := "first"
	if report.Last {
		end = "last"
	}
	place, level := row.Cells[end+"_position"], row.Cells[end+"_altitude"]
	if report.Last && len(typedAs(slices.Concat(place, level, row.Cells["last_time"]))) == 0 {
		return // it is still being heard
	}
	borrowed := report.Last && len(typedAs(level)) == 0 && len(typedAs(row.Cells["first_altitude"])) > 0
	position, fault := agreed("position", place, value.ParsePosition)
	if fault != "" {
		s.say("%s is left out: %s.", report, fault)
		return
	}
	if borrowed {
		level = row.Cells["first_altitude"]
	}
	feet, fault := agreed("level", level, readFeet)
	switch {
	case fault != "" && borrowed:
		s.say("%s is left out: it has no level.", report)
	case fault != "":
		s.say("%s is left out: %s.", report, fault)
	default:
		if borrowed {
			s.say("%s has no level: the first level, %s, is assumed.", report, value.Altitude{Feet: feet})
		}
		report.Position, report.Feet = position, feet
		s.reports = append(s.reports, report)
	}
}

// agreed reads a cell, or says why it cannot be used. Answers in conflict are used only if they mean the same.
func agreed[T comparable](what string, answers []Answer, read func(string) (T, error)) (meant T, fault string) {
	texts := typedAs(answers)
	if len(texts) == 0 {
		return meant, "it has no " + what
	}
	meant, err := read(texts[0])
	for _, answer := range answers {
		if other, otherErr := read(answer.Text); len(answers) > 1 && (otherErr != nil || other != meant) {
			return meant, "its " + what + " is in conflict"
		}
	}
	switch {
	case isNotKnown(texts[0]):
		return meant, "its " + what + " is not known"
	case errors.Is(err, value.ErrNamedPoint):
		return meant, texts[0] + " is a named point, with no latitude and longitude"
	case err != nil:
		return meant, "its " + what + " cannot be read"
	}
	return meant, ""
}

// widest settles an assumption. Of answers in conflict it takes the largest, whose region holds the others.
func (s *survey) widest(what, unit string, answers []Answer, fallback float64, read func(string) (float64, error)) float64 {
	var values []float64
	unread := false
	for _, answer := range answers {
		n, err := read(answer.Text)
		if err != nil {
			n, unread = fallback, strings.TrimSpace(answer.Text) != "" && !isNotKnown(answer.Text)
		}
		values = append(values, n)
	}
	if len(values) == 0 {
		return fallback
	}
	widest := slices.Max(values)
	shown := fmt.Sprintf("%g %s", widest, unit)
	if unit == "ft" {
		shown = value.Altitude{Feet: widest}.String()
	}
	if widest != slices.Min(values) {
		s.say("The %s is in conflict: the larger, %s, is assumed.", what, shown)
	} else if unread {
		s.say("The %s cannot be used as typed: %s is assumed.", what, shown)
	}
	return widest
}

// atSea is true only when nobody has said otherwise.
func (f *Form) atSea(answers Answers) bool {
	site := f.Field("beacon_site")
	return site != nil && answers.Has("beacon_site") && !slices.ContainsFunc(answers["beacon_site"], func(a Answer) bool {
		return !slices.Equal(site.Read(a).Chosen, []string{"sea"})
	})
}

func readFeet(text string) (float64, error) {
	level, err := value.ParseAltitude(text)
	return level.Feet, err
}

var errOutOfRange = errors.New("out of range")

func readGround(text string) (float64, error) {
	feet, err := readFeet(text)
	if err == nil && feet > 30000 {
		return 0, errOutOfRange
	}
	return feet, err
}

func readMargin(text string) (float64, error) {
	nm, err := value.ParseNumber(text)
	if err == nil && (nm < 0 || nm > 200) {
		return 0, errOutOfRange
	}
	return nm, err
}

// typedAs lists the answers that are not blank, each on one line.
func typedAs(answers []Answer) []string {
	var texts []string
	for _, answer := range answers {
		if text := strings.Join(strings.Fields(answer.Text), " "); text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}
