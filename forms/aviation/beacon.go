package aviation

import (
	"errors"
	"fmt"
	"strings"

	"watchbook/forms/internal/typed"
)

// A Beacon is what a 406 MHz beacon's ID says about it. Only the identity
// fields that its protocol carries are set.
type Beacon struct {
	// HexID is the 15 Hex ID with any position reset, as registers hold it, or
	// the 23 Hex ID of a second-generation beacon.
	HexID string `json:"hex_id"`
	// Country is where the beacon is registered, not where it is.
	Country     int    `json:"country"`
	CountryName string `json:"country_name,omitempty"`
	Kind        string `json:"kind"` // "ELT", "EPIRB", "PLB", or other plain words
	Protocol    string `json:"protocol"`
	Test        bool   `json:"test"`

	Registration string `json:"registration,omitempty"`
	Address24    string `json:"address24,omitempty"`
	Operator     string `json:"operator,omitempty"`
	Callsign     string `json:"callsign,omitempty"`
	MMSI         string `json:"mmsi,omitempty"`
	Serial       *int   `json:"serial,omitempty"`
	TAC          *int   `json:"tac,omitempty"` // type-approval certificate

	// Details are lesser facts in plain words, such as "121.5 MHz homer".
	Details []string `json:"details,omitempty"`
	// Warnings are reasons to doubt the reading.
	Warnings []string `json:"warnings,omitempty"`
}

const (
	kindELT     = "ELT"
	kindEPIRB   = "EPIRB"
	kindPLB     = "PLB"
	kindTest    = "test beacon"
	kindUnknown = "beacon"

	// The generators of the two BCH codes.
	firstCheck  = 0b1001101101100111100011
	secondCheck = 0b1010100111001
)

// DecodeBeacon reads a 15 or 23 Hex ID, or a first-generation message of 22,
// 30 or 36 hex digits. An unallocated country or a failed error check is a
// warning, never an error: a damaged ID is still a lead.
func DecodeBeacon(text string) (Beacon, error) {
	hex, err := beaconDigits(text)
	if err != nil {
		return Beacon{}, err
	}
	var b Beacon
	switch len(hex) {
	case 15, 23:
		id := newBits(hex, 1)
		switch {
		case id[1] == 1 && id.number(12, 14) == 0b101:
			b.readSecondGeneration(id)
		case len(hex) == 15:
			b.readFirstGeneration(newBits(hex, 26))
		default:
			return b, errors.New("the first four digits do not start a 23-digit beacon ID: check them, and the number of digits")
		}
	case 22, 30:
		b.readMessage(newBits(hex, 25))
	case 36:
		if !strings.HasPrefix(hex, "FFFE") {
			b.warn("a 36-digit message should start with FFFE")
		}
		b.readMessage(newBits(hex, 1))
	default:
		return b, fmt.Errorf("the beacon ID has %d digits: type 15 or 23, or a whole message of 22, 30 or 36", len(hex))
	}
	if b.CountryName = countryName(b.Country); b.CountryName == "" {
		b.warn("country code %03d is not allocated, so check the first three digits", b.Country)
	}
	if strings.Contains(b.Registration+b.Operator+b.Callsign, "?") {
		b.warn("each ? stands for a code that is no character, so check the digits")
	}
	return b, nil
}

func beaconDigits(text string) (string, error) {
	if len(text) > 400 {
		return "", errors.New("that is too long for a beacon ID: type its 15 or 23 digits alone")
	}
	hex := strings.ToUpper(typed.Fold(text))
	hex = strings.NewReplacer(" ", "", "-", "", ":", "").Replace(strings.TrimPrefix(hex, "0X"))
	for i, r := range []rune(hex) {
		switch {
		case r == 'O':
			return "", fmt.Errorf("digit %d of the beacon ID is the letter O: type 0 if it is a zero", i+1)
		case !strings.ContainsRune(hexDigits, r):
			return "", fmt.Errorf("digit %d of the beacon ID is %s: type only 0 to 9 and A to F", i+1, typed.Quote(string(r)))
		}
	}
	return hex, nil
}

// readMessage checks the codes first, while the position bits are as sent.
func (b *Beacon) readMessage(m bits) {
	if !m.divisibleBy(firstCheck, 21, 25, 106) {
		b.warn("the error check fails, so a digit is wrong and this may be another beacon")
	}
	long := m[25] == 1 && len(m) > 144
	if long && !m.divisibleBy(secondCheck, 12, 107, 144) {
		b.warn("the error check on the last ten digits fails, though they are no part of the ID")
	}
	b.readFirstGeneration(m)
}

func (b *Beacon) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

func (b *Beacon) detail(format string, args ...any) {
	b.Details = append(b.Details, fmt.Sprintf(format, args...))
}

func (b *Beacon) setMMSI(lastSix int) {
	if lastSix > 999999 || b.Country > 999 {
		b.warn("%03d %06d is too long for an MMSI, so check the digits", b.Country, lastSix)
		return
	}
	b.MMSI = fmt.Sprintf("%03d%06d", b.Country, lastSix)
}

// String reads b back on one line, with a test coding first and warnings last.
func (b Beacon) String() string {
	parts := []string{b.Kind}
	if b.Test {
		parts[0] = "TEST CODING: " + b.Kind
	}
	for _, id := range [][2]string{
		{"registration", b.Registration}, {"aircraft address", b.Address24}, {"operator", b.Operator},
		{"call sign", b.Callsign}, {"MMSI", b.MMSI},
	} {
		if id[1] != "" {
			parts = append(parts, id[0]+" "+id[1])
		}
	}
	if b.Serial != nil {
		parts = append(parts, fmt.Sprintf("serial %d", *b.Serial))
	}
	if b.TAC != nil {
		parts = append(parts, fmt.Sprintf("TAC %d", *b.TAC))
	}
	parts = append(parts, strings.TrimSpace(fmt.Sprintf("country %03d %s", b.Country, b.CountryName)), "ID "+b.HexID)
	line := strings.Join(parts, ", ")
	if len(b.Warnings) > 0 {
		line += ". Warning: " + strings.Join(b.Warnings, "; ")
	}
	return line
}
