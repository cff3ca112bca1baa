package aviation

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"watchbook/forms/internal/typed"
	"watchbook/forms/value"
)

// A Problem is something the sender should see before sending an ALR.
type Problem struct {
	Field int `json:"field,omitempty"` // 0 for the envelope or the message as a whole
	// Missing marks a value that is merely not known. Other problems are a
	// value that does not fit its place, or a limit exceeded.
	Missing bool   `json:"missing,omitempty"`
	Text    string `json:"text"`
}

// ComposeALR writes m as an alerting message in its AFTN envelope, with lines
// ending in "\n". It always gives a message, however little of m is known, and
// invents nothing: a missing value is written ZZZZ or NOT KNOWN, and one that
// does not fit its coded field moves to field 18. Both are among the problems.
//
// Field 13 of an ALR is the actual time of departure. If m is still of type
// FPL, its off-block estimate is used and a remark says so; set Type to "ALR"
// along with the actual time.
func ComposeALR(m Message, e Envelope) (string, []Problem) {
	m.Originator, e.Originator = cmp.Or(m.Originator, e.Originator), cmp.Or(e.Originator, m.Originator)
	c := composer{m: m}
	fields := []string{
		"(ALR-" + c.emergency(),
		"-" + c.identification() + "-" + c.rules(),
		"-" + c.aircraft() + "-" + c.equipment(),
		"-" + c.departure(),
		"-" + c.route(),
		"-" + c.destination(),
	}
	// Field 18 is written last, since every other field may add to it.
	supplement, search := c.supplement(), c.search()
	fields = append(fields, "-"+c.otherInformation(), "-"+supplement, "-"+search+")")
	var text []string
	for _, f := range fields {
		text = append(text, wrap(f)...)
	}
	lines := c.enclose(text, e)
	return strings.Join(lines, "\n") + "\n", c.problems
}

type composer struct {
	m        Message
	added    []Item // for field 18
	problems []Problem
}

func (c *composer) problem(field int, format string, args ...any) {
	c.problems = append(c.problems, Problem{Field: field, Text: fmt.Sprintf(format, args...)})
}

func (c *composer) missing(field int, what string) {
	c.problems = append(c.problems, Problem{field, true, what + " is not known"})
}

func (c *composer) remark(words ...string) {
	c.added = append(c.added, Item{"RMK", spaced(words...)})
}

// free cleans free text, and reports any of it that cannot be sent.
func (c *composer) free(field int, name, given string) string {
	text := plainText(given)
	if strings.Count(text, "?") > strings.Count(typed.Fold(given), "?") {
		c.problem(field, "the %s has characters that cannot be sent, shown as ?: write it in Latin letters", name)
	}
	return text
}

// optional gives a coded value if it fits its pattern, and otherwise nothing.
func (c *composer) optional(field int, name, given string, pattern func() *regexp.Regexp) string {
	text := known(c.free(field, name, given))
	if packed := strings.ReplaceAll(text, " ", ""); text == "" || pattern().MatchString(packed) && !signals().MatchString(packed) {
		return packed
	}
	c.problem(field, "the %s %s does not fit field %d, so it is in the remarks", name, typed.Quote(text), field)
	c.remark(strings.ToUpper(name), text)
	return ""
}

func (c *composer) required(field int, name, given string, pattern func() *regexp.Regexp) string {
	if known(plainText(given)) == "" {
		c.missing(field, "the "+name)
	}
	return cmp.Or(c.optional(field, name, given, pattern), notKnown)
}

func (c *composer) requiredText(field int, name, given string) string {
	text := c.free(field, name, given)
	if text == "" || text == notKnown {
		c.missing(field, "the "+name)
	}
	return cmp.Or(text, notKnown)
}

// designator gives a code, or ZZZZ with the plain words under a key of field 18.
func (c *composer) designator(field int, name, given, key string, pattern func() *regexp.Regexp) string {
	text := known(c.free(field, name, given))
	switch {
	case text == "" || text == noCode:
		if known(c.m.Item(key)) == "" {
			c.missing(field, "the "+name)
		}
		if c.m.Item(key) == "" {
			c.added = append(c.added, Item{key, notKnown})
		}
	case pattern().MatchString(text):
		return text
	default:
		c.added = append(c.added, Item{key, text})
	}
	return noCode
}

var (
	phaseCode     = exactly(phaseText)
	flightCode    = exactly(`[A-Z0-9]{1,7}`)
	squawkCode    = exactly(`[0-7]{4}`)
	rulesCode     = exactly(`[IVYZ][SNGMX]?`)
	countCode     = exactly(`\d{1,2}`)
	typeCode      = exactly(typeText)
	wakeCode      = exactly(`[LMHJ]`)
	equipmentCode = exactly(`[A-Z][A-Z0-9]*/[A-Z][A-Z0-9]*`)
	placeCode     = exactly(`[A-Z]{4}`)
	cruiseCode    = exactly(`(?:` + speedText + `)(?:` + levelText + `)`)
	durationCode  = exactly(durationText)
	unitCode      = exactly(`[A-Z]{8}|[A-Z]{6}`)
	frequencyCode = exactly(`\d[\d.,/]*(?:[KM]HZ)?|[A-Z]{2,8}`)
	dateCode      = exactly(`\d{6}`)
	keyCode       = exactly(`[A-Z]{3,4}`)
	// keyLike is a word of free text that a reader would take for a key.
	keyLike = typed.Pattern(`\b([A-Z]{1,4})/+`)
)

func (c *composer) emergency() string {
	return c.required(5, "phase", c.m.Phase, phaseCode) + "/" +
		c.required(5, "originator", c.m.Originator, address) + "/" +
		c.requiredText(5, "nature of the emergency", c.m.Nature)
}

func (c *composer) identification() string {
	text := c.required(7, "aircraft identification", cmp.Or(c.m.Flight, c.m.Registration), flightCode)
	if squawk := c.optional(7, "squawk", c.m.Squawk, squawkCode); squawk != "" {
		text += "/A" + squawk
	}
	return text
}

func (c *composer) rules() string {
	return c.required(8, "code for flight rules", c.m.Rules+c.m.FlightType, rulesCode)
}

func (c *composer) aircraft() string {
	var count string
	if c.m.Count > 1 {
		count = c.optional(9, "number of aircraft", strconv.Itoa(c.m.Count), countCode)
	}
	return count + c.designator(9, "aircraft type", c.m.AircraftType, "TYP", typeCode) + "/" +
		c.required(9, "wake category", c.m.Wake, wakeCode)
}

func (c *composer) equipment() string {
	return c.required(10, "equipment", c.m.Equipment, equipmentCode)
}

func (c *composer) departure() string {
	place := c.designator(13, "departure aerodrome", c.m.Departure, "DEP", placeCode)
	at := c.required(13, "departure time", c.m.DepartureTime, clockTime)
	if c.m.Type == "FPL" && at != notKnown {
		c.problems = append(c.problems, Problem{13, true, "the actual departure time is not known, so the off-block estimate stands in"})
		c.remark("DEP TIME IS EOBT")
	}
	return placeAndTime(place, at)
}

func placeAndTime(place, hhmm string) string {
	if hhmm == notKnown {
		return place + " " + hhmm
	}
	return place + hhmm
}

func (c *composer) route() string {
	cruise := c.required(15, "cruising speed and level", spaced(c.m.Speed, c.m.Level), cruiseCode)
	route := known(c.free(15, "route", c.m.Route))
	if route == "" {
		c.missing(15, "the route")
	}
	return spaced(cruise, route)
}

func (c *composer) destination() string {
	text := placeAndTime(
		c.designator(16, "destination", c.m.Destination, "DEST", placeCode),
		c.required(16, "total elapsed time", asHHMM(c.m.Elapsed), durationCode))
	for i, given := range c.m.Alternates {
		if i < 2 {
			text = spaced(text, c.designator(16, "alternate", given, "ALTN", placeCode))
		} else {
			c.added = append(c.added, Item{"ALTN", given})
		}
	}
	return text
}

// asHHMM lets a duration come straight from a form: "4 h 30 min" is 0430.
func asHHMM(given string) string {
	d, err := value.ParseDuration(given)
	if err != nil || d.Hours() >= 100 {
		return given
	}
	return fmt.Sprintf("%02d%02d", int(d.Hours()), int(d.Minutes())%60)
}

// otherInformation writes each key once, in the standard's order, with keys
// that the standard lacks just before the remarks.
func (c *composer) otherInformation() string {
	values := map[string]string{}
	order := slices.Clone(itemOrder)
	for _, item := range slices.Concat(c.m.Items, []Item{{"REG", c.m.Registration}, {"OPR", c.m.Operator}}, c.added) {
		key, text := plainText(item.Key), keyless(c.free(18, "item "+typed.Quote(item.Key), item.Value))
		_, dated := Message{Items: []Item{{"DOF", text}}}.dateOfFlight()
		if !keyCode().MatchString(key) || key == "DOF" && text != "" && (!dated || !dateCode().MatchString(text)) {
			c.problem(18, "the item %s does not fit field 18, so it is in the remarks", typed.Quote(key+"/"+text))
			key, text = "RMK", keyless(spaced(key, text))
		}
		if !slices.Contains(order, key) {
			order = slices.Insert(order, slices.Index(order, "RIF"), key)
		}
		values[key] = spaced(values[key], text)
	}
	var text string
	for _, key := range order {
		text = spaced(text, keyed(key, values[key]))
	}
	return cmp.Or(text, "0")
}

func keyless(text string) string {
	return spaced(keyLike().ReplaceAllString(text, "$1 "))
}

func keyed(key, text string) string {
	if text == "" {
		return ""
	}
	return key + "/" + text
}

func (c *composer) supplement() string {
	m := c.m
	var persons string
	if m.Persons != nil {
		persons = strconv.Itoa(*m.Persons)
	}
	var text string
	for _, item := range []Item{{"E", asHHMM(m.Endurance)}, {"P", persons}, {"R", m.Radio}, {"S", m.Survival}, {"J", m.Jackets}} {
		coded := codedItems[item.Key]
		text = spaced(text, keyed(item.Key, c.optional(19, coded.name, item.Value, coded.pattern)))
	}
	for _, item := range [][3]string{
		{"D", "note on dinghies", m.Dinghies}, {"A", "colour", m.Markings}, {"N", "note on survival gear", m.Remarks}, {"C", "pilot's name", m.Pilot},
	} {
		text = spaced(text, keyed(item[0], known(keyless(c.free(19, item[1], item[2])))))
	}
	for _, needed := range [][2]string{{"the endurance", m.Endurance}, {"the number of persons on board", persons}, {"the colour", m.Markings}} {
		if known(plainText(needed[1])) == "" {
			c.missing(19, needed[0])
		}
	}
	return cmp.Or(text, keyed("N", notKnown))
}

func (c *composer) search() string {
	s := c.m.Search
	if p, err := value.ParsePosition(s.Position); err == nil {
		s.Position = p.ICAO()
	}
	text := spaced(
		keyless(c.requiredText(20, "operator", cmp.Or(s.Operator, c.m.Operator))),
		c.required(20, "unit of last contact", s.Unit, unitCode),
		c.required(20, "time of last contact", s.Time, clockTime),
		c.required(20, "frequency of last contact", s.Frequency, frequencyCode))
	if len(plainText(s.Unit)) == 6 && unitCode().MatchString(plainText(s.Unit)) {
		c.problem(20, "the unit of last contact has six letters: write all eight")
	}
	if position := c.requiredText(20, "last reported position", s.Position); known(position) == "" {
		text = spaced(text, position, c.optional(20, "time of last position", s.PositionTime, clockTime))
	} else {
		text = spaced(text, position, c.required(20, "time of last position", s.PositionTime, clockTime))
	}
	if unsplit := c.free(20, "closing text", s.Unsplit); unsplit != "" {
		return spaced(text, unsplit, c.free(20, "closing text", spaced(s.Method, s.Action, s.Other)))
	}
	return spaced(text,
		c.requiredText(20, "source of the position", s.Method),
		c.requiredText(20, "action taken", s.Action),
		cmp.Or(c.free(20, "other information", s.Other), "NIL"))
}
