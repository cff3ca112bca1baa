package value

import (
	"fmt"
	"math"
	"strings"

	"watchbook/forms/internal/typed"
)

// An Altitude is a height in feet that remembers how it was given, so that it
// reads back in the same terms. A flight level counts as hundreds of feet.
type Altitude struct {
	Feet float64
	unit altitudeUnit
}

type altitudeUnit int

const (
	inFeet altitudeUnit = iota
	inMetres
	flightLevel
)

const (
	metresPerFoot   = 0.3048
	altitudeExample = "FL330, 4500 ft or 8400 m"
	// Above this a bare number can only be feet: nothing is flown at 20 km.
	surelyFeet = 20000
)

var (
	codedLevel   = typed.Pattern(`^(FL|F|A|S|M)[ -]?(\d{1,5})$`)
	heightInUnit = typed.Pattern(`^(-?\d[\d,. ]*?) ?(FT|FEET|FOOT|'|M|METRES?|METERS?|)\.?(?: ?A?MSL)?$`)
	inFeetToo    = typed.Pattern(` \(-?[\d,]+ FT\)$`)
	// Much of the world writes 8,400 as 8.400.
	dottedThousands = typed.Pattern(`^[1-9]\d?\.\d{3}$`)
)

// ParseAltitude reads a flight level, a flight-plan level or a height with its
// unit. A bare number that could be more than one of those is refused.
func ParseAltitude(text string) (Altitude, error) {
	s, err := tidy(text, "a level", altitudeExample)
	if err != nil {
		return Altitude{}, err
	}
	s = inFeetToo().ReplaceAllString(strings.ToUpper(s), "")
	if m := codedLevel().FindStringSubmatch(s); m != nil {
		return codedAltitude(m[1], m[2])
	}
	m := heightInUnit().FindStringSubmatch(s)
	if m == nil {
		return Altitude{}, fmt.Errorf("%s is not a level: type it like %s", typed.Quote(s), altitudeExample)
	}
	if dottedThousands().MatchString(m[1]) {
		return Altitude{}, fmt.Errorf("the full stop in %s could mark thousands: type %s, or round it", m[1], strings.ReplaceAll(m[1], ".", ""))
	}
	n, err := ParseNumber(m[1])
	if err != nil {
		return Altitude{}, err
	}
	a := Altitude{Feet: n}
	switch {
	case strings.HasPrefix(m[2], "M"):
		a = Altitude{n / metresPerFoot, inMetres}
	case m[2] != "" || n == 0 || n > surelyFeet:
	case n > 0 && n < 1000:
		return Altitude{}, fmt.Errorf("%[1]s could be a flight level or a height: type FL%[1]s, %[1]s ft or %[1]s m", m[1])
	default:
		return Altitude{}, fmt.Errorf("%[1]s needs a unit: type %[1]s ft or %[1]s m", m[1])
	}
	return a.flyable()
}

func codedAltitude(code, digits string) (Altitude, error) {
	n := float64(whole(digits))
	switch {
	case code == "M" && len(digits) == 3:
		return Altitude{}, fmt.Errorf("%s is a Mach number: type the level, like FL330 or M0840", code+digits)
	case code == "M" || code == "S":
		if len(digits) != 4 {
			return Altitude{}, fmt.Errorf("%s takes four digits, in tens of metres: type it like %[1]s0840 or 8400 m", code)
		}
		return Altitude{n * 10 / metresPerFoot, inMetres}.flyable()
	case len(digits) > 3 || code == "A" && len(digits) != 3:
		return Altitude{}, fmt.Errorf("%s takes three digits, in hundreds of feet: type it like %[1]s045 or 4500 ft", code)
	case code == "A":
		return Altitude{Feet: n * 100}, nil
	}
	return Altitude{n * 100, flightLevel}, nil
}

func (a Altitude) flyable() (Altitude, error) {
	if a.Feet < -2000 || a.Feet > 100000 {
		return Altitude{}, fmt.Errorf("%s is outside -2,000 to 100,000 ft: check the digits and the unit", a)
	}
	return a, nil
}

// String reads a back as it was given, and in feet: "FL330 (33,000 ft)",
// "8,400 m (27,559 ft)", "4,500 ft".
func (a Altitude) String() string {
	feet := grouped(a.Feet) + " ft"
	switch a.unit {
	case flightLevel:
		return fmt.Sprintf("FL%03.0f (%s)", math.Round(a.Feet/100), feet)
	case inMetres:
		return fmt.Sprintf("%s m (%s)", grouped(a.Feet*metresPerFoot), feet)
	}
	return feet
}
