package aviation

import (
	"strconv"
	"strings"
)

// The layouts of C/S T.001. Bit numbers are those of the whole message.

func (b *Beacon) readFirstGeneration(m bits) {
	b.Country, b.Kind = m.number(27, 36), kindUnknown
	if m[26] == 1 {
		b.readUser(m)
	} else {
		b.readLocation(m)
	}
	b.HexID = m.hex(26, 85)
}

func (b *Beacon) readUser(m bits) {
	switch m.number(37, 39) {
	case 0b001:
		b.Kind, b.Protocol = kindELT, "aviation user"
		b.Registration = strings.TrimSpace(m.text(40, 81, 6))
		b.detail("beacon number %d", m.number(82, 83))
	case 0b010:
		b.Kind, b.Protocol = kindEPIRB, "maritime user"
		ship := m.text(40, 75, 6)
		if n, err := strconv.ParseUint(ship, 10, 31); err == nil {
			b.setMMSI(int(n))
		} else {
			b.Callsign = strings.TrimSpace(ship)
		}
		b.detail("beacon number %s", m.text(76, 81, 6))
	case 0b110:
		b.Kind, b.Protocol = kindEPIRB, "radio call sign user"
		b.Callsign = strings.TrimSpace(m.text(40, 63, 6) + m.decimalText(64, 75))
		b.detail("beacon number %s", m.text(76, 81, 6))
	case 0b011:
		b.readSerialUser(m)
	case 0b111:
		b.Kind, b.Protocol, b.Test = kindTest, "test user", true
		return
	case 0b100:
		b.Protocol = "national user"
		return
	case 0b000:
		b.Kind, b.Protocol = "calibration transmitter", "orbitography"
		return
	default:
		// 101 marks a second-generation ID, and no message of this length has one.
		b.spare()
		return
	}
	b.detail("%s homer", [...]string{"no", "121.5 MHz", "9 GHz SART", "other"}[m.number(84, 85)])
}

func (b *Beacon) spare() {
	b.Protocol = "spare"
	b.warn("its protocol code is not in use, so check the digits")
}

func (b *Beacon) readSerialUser(m bits) {
	b.Protocol = "serial user"
	if m[43] == 1 {
		b.TAC = new(m.number(74, 83))
	}
	switch m.number(40, 42) {
	case 0b011:
		b.Kind, b.Address24 = kindELT, m.hex(44, 67)
		b.detail("beacon number %d", m.number(68, 73))
		return
	case 0b001:
		b.Kind, b.Operator, b.Serial = kindELT, strings.TrimSpace(m.text(44, 61, 6)), new(m.number(62, 73))
		return
	case 0b000:
		b.Kind = kindELT
	case 0b010:
		b.Kind = kindEPIRB
		b.detail("float-free")
	case 0b100:
		b.Kind = kindEPIRB
		b.detail("not float-free")
	case 0b110:
		b.Kind = kindPLB
	default:
		b.warn("its beacon type is not in use, so check the digits")
	}
	b.Serial = new(m.number(44, 63))
}

// readLocation also resets the position bits of m: one beacon must have one
// ID wherever it drifts.
func (b *Beacon) readLocation(m bits) {
	const halfDegrees = "0 11111111 0 111111111"
	switch code := m.number(37, 40); code {
	case 0b0000, 0b0001:
		b.spare()
	case 0b1101:
		b.readReturnLink(m)
		m.set(67, halfDegrees)
	case 0b1001:
		b.readDistressTracking(m)
		m.set(67, halfDegrees)
	case 0b1000, 0b1010, 0b1011, 0b1111:
		b.Kind = map[int]string{0b1000: kindELT, 0b1010: kindEPIRB, 0b1011: kindPLB, 0b1111: kindTest}[code]
		b.Protocol, b.Serial, b.Test = "national location", new(m.number(41, 58)), code == 0b1111
		m.set(59, "0 1111111 00000 0 11111111 00000")
	default:
		b.readStandardLocation(m, code)
		m.set(65, "0 111111111 0 1111111111")
	}
}

func (b *Beacon) readStandardLocation(m bits, code int) {
	b.Protocol = "standard location"
	switch code {
	case 0b0010:
		b.Kind = kindEPIRB
		b.setMMSI(m.number(41, 60))
		b.detail("beacon number %d", m.number(61, 64))
	case 0b0011:
		b.Kind, b.Address24 = kindELT, m.hex(41, 64)
	case 0b0100, 0b0110, 0b0111:
		b.Kind = map[int]string{0b0100: kindELT, 0b0110: kindEPIRB, 0b0111: kindPLB}[code]
		b.TAC, b.Serial = new(m.number(41, 50)), new(m.number(51, 64))
	case 0b0101:
		b.Kind, b.Operator, b.Serial = kindELT, strings.TrimSpace(m.text(41, 55, 5)), new(m.number(56, 64))
	case 0b1100:
		b.Kind = "ship security beacon"
		b.setMMSI(m.number(41, 60))
	case 0b1110:
		b.Kind, b.Test = kindTest, true
	}
}

func (b *Beacon) readReturnLink(m bits) {
	kind := m.number(41, 42)
	b.Protocol, b.Test = "return link", kind == 0b11
	if m.number(43, 46) == 0b1111 {
		b.Kind = [...]string{kindEPIRB, kindEPIRB, kindPLB, kindTest}[kind]
		b.setMMSI(m.number(47, 66))
		if b.Kind == kindEPIRB {
			b.detail("beacon number %d", kind)
		}
		return
	}
	b.Kind = [...]string{kindELT, kindEPIRB, kindPLB, kindTest}[kind]
	b.TAC = new([...]int{2000, 1000, 3000, 0}[kind] + m.number(43, 52))
	b.Serial = new(m.number(53, 66))
}

func (b *Beacon) readDistressTracking(m bits) {
	b.Kind, b.Protocol = "ELT(DT)", "distress tracking"
	if id := m.number(43, 66); id == 0 || id == 1<<24-1 {
		b.Test = true
		return
	}
	switch m.number(41, 42) {
	case 0b00:
		b.Address24 = m.hex(43, 66)
	case 0b01:
		b.Operator, b.Serial = strings.TrimSpace(m.text(43, 57, 5)), new(m.number(58, 66))
	case 0b10:
		b.TAC, b.Serial = new(m.number(43, 52)), new(m.number(53, 66))
	default:
		b.warn("its identity type is not in use, so check the digits")
	}
}
