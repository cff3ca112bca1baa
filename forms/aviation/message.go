package aviation

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"watchbook/forms/internal/typed"
	"watchbook/forms/value"
)

// A Message is an ICAO flight plan (FPL), supplementary plan (SPL) or alerting
// message (ALR), field by field and in the message's own codes. What is not
// known is empty. Times are HHMM in UTC.
type Message struct {
	Type string `json:"type"` // field 3

	// Field 5.
	Phase      string `json:"phase,omitempty"` // INCERFA, ALERFA or DETRESFA
	Originator string `json:"originator,omitempty"`
	Nature     string `json:"nature,omitempty"`

	// Fields 7 to 10.
	Flight       string `json:"flight"`
	Squawk       string `json:"squawk,omitempty"` // four octal digits
	Rules        string `json:"rules,omitempty"`
	FlightType   string `json:"flight_type,omitempty"`
	Count        int    `json:"count,omitempty"` // aircraft in a formation
	AircraftType string `json:"aircraft_type"`
	Wake         string `json:"wake,omitempty"`
	Equipment    string `json:"equipment,omitempty"` // both halves, as in "SDFG/C"

	// Fields 13 to 16.
	Departure string `json:"departure"`
	// DepartureTime is the estimated off-block time in an FPL, and the actual
	// time of departure in an ALR.
	DepartureTime string   `json:"departure_time,omitempty"`
	Speed         string   `json:"speed,omitempty"`
	Level         string   `json:"level,omitempty"`
	Route         string   `json:"route,omitempty"`
	Destination   string   `json:"destination"`
	Elapsed       string   `json:"elapsed,omitempty"` // HHMM, a duration
	Alternates    []string `json:"alternates,omitempty"`

	// Field 18. Items holds all but REG/ and OPR/, in the order given.
	Registration string `json:"registration,omitempty"`
	Operator     string `json:"operator,omitempty"`
	Items        []Item `json:"items,omitempty"`

	// Field 19.
	Endurance string `json:"endurance,omitempty"` // HHMM, a duration
	Persons   *int   `json:"persons,omitempty"`
	Radio     string `json:"radio,omitempty"`
	Survival  string `json:"survival,omitempty"`
	Jackets   string `json:"jackets,omitempty"`
	Dinghies  string `json:"dinghies,omitempty"`
	Markings  string `json:"markings,omitempty"` // colour and markings, in plain words
	Remarks   string `json:"remarks,omitempty"`  // other survival equipment
	Pilot     string `json:"pilot,omitempty"`

	Search Search `json:"search,omitzero"` // field 20
}

// An Item is one KEY/value of field 18.
type Item struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Search is field 20 of an ALR: the last contact, and what has been done.
type Search struct {
	Operator     string `json:"operator,omitempty"` // if it differs from Message.Operator
	Unit         string `json:"unit,omitempty"`
	Time         string `json:"time,omitempty"`
	Frequency    string `json:"frequency,omitempty"`
	Position     string `json:"position,omitempty"`
	PositionTime string `json:"position_time,omitempty"`

	// These three are for composing. Once sent they cannot be told apart, so
	// ParseMessage returns them together in Unsplit.
	Method  string `json:"method,omitempty"` // how the position was determined
	Action  string `json:"action,omitempty"`
	Other   string `json:"other,omitempty"`
	Unsplit string `json:"unsplit,omitempty"`
}

// Item returns the value of a key of field 18, such as "RMK". The values of a
// repeated key are joined.
func (m Message) Item(key string) string {
	switch key {
	case "REG":
		return m.Registration
	case "OPR":
		return m.Operator
	}
	var text string
	for _, item := range m.Items {
		if item.Key == key {
			text = spaced(text, item.Value)
		}
	}
	return text
}

// Aircraft is the aircraft type, taken from TYP/ where field 9 has ZZZZ.
func (m Message) Aircraft() string { return m.spelt(m.AircraftType, "TYP") }

// From is the place of departure, taken from DEP/ where field 13 has ZZZZ. For
// a plan filed in the air it is AFIL, since DEP/ then names an ATS unit.
func (m Message) From() string { return m.spelt(m.Departure, "DEP") }

// To is the destination, taken from DEST/ where field 16 has ZZZZ.
func (m Message) To() string { return m.spelt(m.Destination, "DEST") }

func (m Message) spelt(code, key string) string {
	if code == noCode {
		return known(m.Item(key))
	}
	return code
}

// dateOfFlight is midnight UTC on the day that DOF/ gives.
func (m Message) dateOfFlight() (time.Time, bool) {
	first, _, _ := strings.Cut(m.Item("DOF"), " ")
	t, err := time.Parse("20060102", "20"+first)
	return t, err == nil
}

// DepartedAt dates DepartureTime: by DOF/ if there is one, and otherwise by
// looking back from now. From an FPL it is only an estimate.
func (m Message) DepartedAt(now time.Time) (time.Time, bool) {
	if midnight, ok := m.dateOfFlight(); ok && clockTime().MatchString(m.DepartureTime) {
		d, err := value.ParseDuration(m.DepartureTime)
		return midnight.Add(d), err == nil
	}
	if m.Type == "FPL" {
		// A flight can leave, and be in trouble, before the time it planned.
		now = now.Add(3 * time.Hour)
	}
	return lookBack(m.DepartureTime, now)
}

// LastContactAt dates the last two-way contact by looking back from now.
func (m Message) LastContactAt(now time.Time) (time.Time, bool) {
	return lookBack(m.Search.Time, now)
}

// LastPositionAt dates the last reported position by looking back from now.
func (m Message) LastPositionAt(now time.Time) (time.Time, bool) {
	return lookBack(m.Search.PositionTime, now)
}

func lookBack(hhmm string, now time.Time) (time.Time, bool) {
	t, err := value.ParseTime(hhmm, value.TimeContext{Now: now, UTC: true, Look: value.Back})
	return t, err == nil
}

// TotalElapsed is the estimated time from take-off to the destination.
func (m Message) TotalElapsed() (time.Duration, bool) {
	d, err := value.ParseDuration(m.Elapsed)
	return d, err == nil
}

var dinghyPattern = typed.Pattern(`^(\d{1,2}) (\d{1,3})( C)?(?: (.+))?$`)

// SurvivalGear spells out the equipment of field 19, or is empty if it lists
// none: "Life jackets: lights; 2 dinghies for 14 people, covered, orange".
func (m Message) SurvivalGear() string {
	var parts []string
	add := func(label, codes string, words map[rune]string) {
		var list []string
		for _, code := range codes {
			list = append(list, cmp.Or(words[code], string(code)))
		}
		if list != nil {
			parts = append(parts, label+": "+strings.Join(list, ", "))
		}
	}
	add("emergency radio", m.Radio, map[rune]string{'U': "UHF 243.0", 'V': "VHF 121.5", 'E': "ELT"})
	add("survival kit", m.Survival, map[rune]string{'P': "polar", 'D': "desert", 'M': "maritime", 'J': "jungle"})
	add("life jackets", m.Jackets, map[rune]string{'L': "lights", 'F': "fluorescein", 'U': "UHF radio", 'V': "VHF radio"})
	if m.Dinghies != "" {
		parts = append(parts, dinghyWords(m.Dinghies))
	}
	if m.Remarks != "" {
		parts = append(parts, "remarks: "+m.Remarks)
	}
	if parts == nil {
		return ""
	}
	text := strings.Join(parts, "; ")
	return strings.ToUpper(text[:1]) + text[1:]
}

func dinghyWords(coded string) string {
	d := dinghyPattern().FindStringSubmatch(coded)
	if d == nil {
		return "dinghies: " + coded
	}
	counted := func(digits, one, many string) string {
		if n, _ := strconv.Atoi(digits); n != 1 {
			return strconv.Itoa(n) + " " + many
		}
		return "1 " + one
	}
	text := counted(d[1], "dinghy", "dinghies") + " for " + counted(d[2], "person", "people")
	if d[3] != "" {
		text += ", covered"
	}
	if d[4] != "" {
		text += ", " + strings.ToLower(d[4])
	}
	return text
}

const (
	noCode   = "ZZZZ"
	notKnown = "NOT KNOWN"
)

// known turns the words that stand for a missing value into no value.
func known(text string) string {
	if text == notKnown || text == "NIL" {
		return ""
	}
	return text
}

// spaced joins the parts that are not empty with single spaces.
func spaced(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}
