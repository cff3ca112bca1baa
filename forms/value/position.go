package value

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"watchbook/forms/internal/typed"
)

// A Position is a latitude and longitude in degrees, north and east positive.
type Position struct{ Lat, Lon float64 }

// ErrNamedPoint is what ParsePosition returns for a waypoint, alone or with a
// bearing and distance (ABC180040). The text is a valid position to keep, but
// there is no chart here from which to plot it.
var ErrNamedPoint = errors.New("a named point is kept as text: type a latitude and longitude to have it plotted")

const positionExample = "2218N 11355E or 22.3, 113.9"

var (
	namedPoint    = typed.Pattern(`^(?:[A-Z]{2,5}(?:[ /]?(\d{3})[ /]?\d{3})?|[A-Z]{2}\d{3})$`)
	positionWords = typed.Pattern(`LATITUDE:?|LONGITUDE:?|LAT:?|LONG?:?|DEG(?:REES)?|[()]`)
	compassWords  = strings.NewReplacer("NORTH", "N", "SOUTH", "S", "EAST", "E", "WEST", "W")
	lettersAfter  = typed.Pattern(`^([^A-Z]+)([NSEW])[ ,;/-]*([^A-Z]+)([NSEW])$`)
	lettersBefore = typed.Pattern(`^([NSEW])([^A-Z]+?)[ ,;/-]*([NSEW])([^A-Z]+)$`)
	onlyOneHalf   = typed.Pattern(`^(?:([NSEW])[^A-Z]+|[\d.]*\d[\d°'" .,:-]*([NSEW]))$`)
	signedPair    = typed.Pattern(`^([+-]?)(\d+(?:\.\d+)?) ?°?[ ,;/]+([+-]?)(\d+(?:\.\d+)?) ?°?$`)
	signedCommas  = typed.Pattern(`^([+-]?)(\d+,\d+) ?°?(?:,? | ?[;/] ?)([+-]?)(\d+,\d+) ?°?$`)
	signedHalf    = typed.Pattern(`(?:^[NSEW]?|[ ,;/EW])[+-]\d`)
	angleParts    = typed.Pattern(`^(\d+(?:[.,]\d+)?)(?:[°* :-]+(\d+(?:[.,]\d+)?)(?:[' :-]+(\d+(?:[.,]\d+)?) ?(?:"|'')?| ?')?| ?°)?$`)
)

// ParsePosition reads a latitude and then a longitude: packed as in a flight
// plan, in degrees, minutes and seconds, or in decimal degrees.
func ParsePosition(text string) (Position, error) {
	s, err := tidy(text, "a position", positionExample)
	if err != nil {
		return Position{}, err
	}
	s = strings.ToUpper(s)
	if m := namedPoint().FindStringSubmatch(s); m != nil {
		if whole(m[1]) > 360 {
			return Position{}, fmt.Errorf("the bearing %s is over 360: type the point, bearing and distance like ABC180040", m[1])
		}
		return Position{}, ErrNamedPoint
	}
	bare := typed.Fold(compassWords.Replace(positionWords().ReplaceAllString(s, " ")))
	for _, pattern := range []*regexp.Regexp{signedPair(), signedCommas()} {
		if m := pattern.FindStringSubmatch(bare); m != nil {
			return signedPosition(m[1], m[2], m[3], m[4])
		}
	}
	var lat, ns, lon, ew string
	if m := lettersAfter().FindStringSubmatch(bare); m != nil {
		lat, ns, lon, ew = m[1], m[2], m[3], m[4]
	} else if m := lettersBefore().FindStringSubmatch(bare); m != nil {
		ns, lat, ew, lon = m[1], m[2], m[3], m[4]
	} else {
		return Position{}, unreadPosition(s, bare)
	}
	if signedHalf().MatchString(bare) {
		return Position{}, errors.New("it has both a sign and a letter: type either -22.3 or 22.3S")
	}
	return letteredPosition(lat, ns, lon, ew)
}

func unreadPosition(s, bare string) error {
	m := onlyOneHalf().FindStringSubmatch(bare)
	switch {
	case m == nil:
		return fmt.Errorf("%s is not a position: type it like %s", typed.Quote(s), positionExample)
	case strings.ContainsAny(m[1]+m[2], "NS"):
		return errors.New("the longitude is missing: add it with E or W, like 2218N 11355E")
	}
	return errors.New("the latitude is missing: put it first with N or S, like 2218N 11355E")
}

func signedPosition(latSign, lat, lonSign, lon string) (Position, error) {
	if decimal(lat) > 90 {
		return Position{}, fmt.Errorf("the latitude %s is over 90°: type the latitude first, like %s", lat, positionExample)
	}
	if decimal(lon) > 180 {
		return Position{}, fmt.Errorf("the longitude %s is over 180°: type it like %s", lon, positionExample)
	}
	return Position{negated(decimal(lat), latSign == "-"), negated(decimal(lon), lonSign == "-")}, nil
}

func letteredPosition(latText, ns, lonText, ew string) (Position, error) {
	if !strings.Contains(latitude.letters, ns) || !strings.Contains(longitude.letters, ew) {
		return Position{}, fmt.Errorf("the letters %s and %s are out of place: type N or S first and then E or W, like 2218N 11355E", ns, ew)
	}
	lat, latDigits, err := latitude.read(latText)
	if err != nil {
		return Position{}, err
	}
	lon, lonDigits, err := longitude.read(lonText)
	if err != nil {
		return Position{}, err
	}
	// Two dropped digits leave a half that is well formed but far away.
	if latDigits >= 0 && lonDigits >= 0 && latDigits != lonDigits {
		short := longitude
		if latDigits < lonDigits {
			short = latitude
		}
		return Position{}, fmt.Errorf("the %s is short of digits: type both halves alike, like 2218N 11355E", short.name)
	}
	return Position{negated(lat, ns == "S"), negated(lon, ew == "W")}, nil
}

// negated never returns minus zero, which JSON would show as -0.
func negated(v float64, negative bool) float64 {
	if negative && v != 0 {
		return -v
	}
	return v
}

type axis struct {
	name    string
	width   int // digits of degrees when packed
	limit   float64
	letters string // positive, then negative
	example string
}

var (
	latitude  = axis{"latitude", 2, 90, "NS", "2218N"}
	longitude = axis{"longitude", 3, 180, "EW", "11355E"}
)

// read gives the size of one half in degrees. For a half that is one run of
// digits it also counts those after the degrees; otherwise the count is -1.
func (a axis) read(text string) (degrees float64, packed int, err error) {
	text = strings.Trim(text, " ,")
	m := angleParts().FindStringSubmatch(text)
	if m == nil || m[2] != "" && strings.ContainsAny(m[1], ".,") || m[3] != "" && strings.ContainsAny(m[2], ".,") {
		return 0, 0, fmt.Errorf("the %s %s cannot be read: type it like %s", a.name, typed.Quote(text), a.example)
	}
	d, minutes, seconds, packed := m[1], m[2], m[3], -1
	if minutes == "" {
		run := strings.IndexAny(d+".", ".,")
		switch extra := run - a.width; {
		case extra <= 0 && text == d[:run]:
			packed = 0
		case extra <= 0:
		case extra == 2:
			d, minutes, packed = d[:a.width], d[a.width:], extra
		case extra == 4:
			d, minutes, seconds, packed = d[:a.width], d[a.width:a.width+2], d[a.width+2:], extra
		default:
			return 0, 0, fmt.Errorf("the %s %s has %d digits: type %d, %d or %d, like %s",
				a.name, typed.Quote(text), run, a.width, a.width+2, a.width+4, a.example)
		}
	}
	degrees = decimal(d) + decimal(minutes)/60 + decimal(seconds)/3600
	switch {
	case decimal(minutes) >= 60:
		err = fmt.Errorf("the %s has %s minutes: type minutes from 00 to 59", a.name, minutes)
	case decimal(seconds) >= 60:
		err = fmt.Errorf("the %s has %s seconds: type seconds from 00 to 59", a.name, seconds)
	case degrees > a.limit:
		err = fmt.Errorf("the %s %s is over %.0f°: check its degrees", a.name, typed.Quote(text), a.limit)
	}
	return degrees, packed, err
}

// split rounds before it divides, so that 59.97' carries into the degrees.
func (a axis) split(v float64, perDegree int) (degrees, rest int, letter byte) {
	n := int(math.RoundToEven(math.Round(math.Abs(v)*float64(perDegree)*1e6) / 1e6))
	letter = a.letters[0]
	if v < 0 && n > 0 {
		letter = a.letters[1]
	}
	return n / perDegree, n % perDegree, letter
}

// String reads p back in degrees and decimal minutes: 22°18.5'N 113°54.9'E.
func (p Position) String() string {
	half := func(a axis, v float64) string {
		degrees, tenths, letter := a.split(v, 600)
		return fmt.Sprintf("%0*d°%02d.%d'%c", a.width, degrees, tenths/10, tenths%10, letter)
	}
	return half(latitude, p.Lat) + " " + half(longitude, p.Lon)
}

// ICAO writes p to the nearest minute, as ATS messages do: 2218N11355E.
func (p Position) ICAO() string {
	half := func(a axis, v float64) string {
		degrees, minutes, letter := a.split(v, 60)
		return fmt.Sprintf("%0*d%02d%c", a.width, degrees, minutes, letter)
	}
	return half(latitude, p.Lat) + half(longitude, p.Lon)
}
