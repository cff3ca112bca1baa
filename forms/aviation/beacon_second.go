package aviation

import (
	"fmt"
	"strings"
)

// readSecondGeneration follows C/S T.018. It takes the 23 Hex ID or its first
// 15 digits. Neither says whether the beacon is an ELT, an EPIRB or a PLB.
func (b *Beacon) readSecondGeneration(id bits) {
	last := len(id) - 1
	b.HexID, b.Country = id.hex(1, last), id.number(2, 11)
	b.Kind, b.Protocol = "second-generation beacon", "second generation"
	b.TAC, b.Serial = new(id.number(15, 30)), new(id.number(31, 44))
	identity := id.number(46, 48)
	b.Test = id[45] == 1 || identity == 0b111
	switch {
	case identity == 0b000 || identity == 0b111:
	case identity == 0b110:
		b.warn("its identity type is not in use, so check the digits")
	case last < 92:
		b.warn("the ship or aircraft is named only in the full ID, so ask for all 23 digits")
	case identity == 0b001:
		b.readShip(id)
	case identity == 0b010:
		b.Callsign = strings.TrimSpace(id.text(49, 90, 6))
	case identity == 0b011:
		b.Registration = strings.TrimSpace(id.text(49, 90, 6))
	case identity == 0b100:
		b.Address24 = id.hex(49, 72)
		if operator := id.text(73, 87, 5); id.number(73, 87) != 0 && operator != "ZGA" {
			b.Operator = strings.TrimSpace(operator)
		}
	default:
		b.Operator = strings.TrimSpace(id.text(49, 63, 5))
		b.detail("operator's serial %d", id.number(64, 75))
	}
}

func (b *Beacon) readShip(id bits) {
	const noMMSI, noAIS = 111111, 10922
	switch mmsi := id.number(49, 78); {
	case mmsi > 999999999:
		b.warn("%d is too long for an MMSI, so check the digits", mmsi)
	case mmsi != noMMSI:
		b.MMSI = fmt.Sprintf("%09d", mmsi)
	}
	if ais := id.number(79, 92); ais != noAIS {
		b.detail("AIS identity ends %04d", ais)
	}
}
