package aviation_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"watchbook/forms/aviation"
	"watchbook/forms/internal/testdatadir"
)

func decode(t *testing.T, text string) aviation.Beacon {
	t.Helper()
	b, err := aviation.DecodeBeacon(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return b
}

func number(n *int) string {
	if n == nil {
		return ""
	}
	return strconv.Itoa(*n)
}

func TestOutsideFirstGenerationVectors(t *testing.T) {
	for _, row := range testdatadir.Rows(t, "beacons.tsv") {
		b := decode(t, row["input"])
		row["tac"] = strings.TrimLeft(row["tac"], "T")
		if row["mmsi6"] != "" {
			row["mmsi"] = fmt.Sprintf("%03d%s", b.Country, row["mmsi6"])
		}
		for column, got := range map[string]string{
			"hex_id": b.HexID, "country": strconv.Itoa(b.Country), "registration": b.Registration, "address24": b.Address24,
			"operator": b.Operator, "callsign": b.Callsign, "mmsi": b.MMSI, "serial": number(b.Serial), "tac": number(b.TAC),
		} {
			if got != row[column] {
				t.Errorf("%s: %s is %q, want %q", row["input"], column, got, row[column])
			}
		}
		if want := row["protocol"] == "Test" || row["beacon_type"] == "Test"; b.Test != want {
			t.Errorf("%s: test is %t", row["input"], b.Test)
		}
		if n := row["beacon_no"]; n != "" && !strings.Contains(strings.Join(b.Details, ";")+";", "beacon number "+n+";") {
			t.Errorf("%s: details %q lack beacon number %s", row["input"], b.Details, n)
		}
		if again := decode(t, b.HexID); again.HexID != b.HexID {
			t.Errorf("%s: its ID %s normalises again, to %s", row["input"], b.HexID, again.HexID)
		}
	}
}

func TestOutsideSecondGenerationVectors(t *testing.T) {
	for _, row := range testdatadir.Rows(t, "beacons-23hex.tsv") {
		b := decode(t, row["hex23"])
		identity := map[string]string{"001": b.MMSI, "010": b.Callsign, "011": b.Registration, "100": b.Address24, "101": b.Operator}
		for column, got := range map[string]string{
			"hex23": b.HexID, "country": strconv.Itoa(b.Country), "tac": number(b.TAC), "serial": number(b.Serial),
			"test": map[bool]string{false: "0", true: "1"}[b.Test], "identity": identity[row["id_type"]],
		} {
			if got != row[column] {
				t.Errorf("%s: %s is %q, want %q", row["hex23"], column, got, row[column])
			}
		}
		if extra := row["extra"]; extra != "" && !strings.HasSuffix(strings.Join(b.Details, ""), extra[len(extra)-4:]) {
			t.Errorf("%s: details %q lack %s", row["hex23"], b.Details, extra)
		}
	}
}

// hexOf lays out width and value pairs, padded with zeros to a number of digits.
func hexOf(digits int, fields ...int64) string {
	n, left := new(big.Int), int64(4*digits)
	for i := 0; i < len(fields); i += 2 {
		left -= fields[i]
		n.Or(n, new(big.Int).Lsh(big.NewInt(fields[i+1]), uint(left)))
	}
	return fmt.Sprintf("%0*X", digits, n)
}

func TestBeaconLayouts(t *testing.T) {
	location := func(fields ...int64) string { return hexOf(15, append([]int64{1, 0, 10, 345}, fields...)...) }
	second := func(fields ...int64) string {
		return hexOf(23, append([]int64{1, 1, 10, 345, 3, 0b101, 16, 7, 14, 9}, fields...)...)
	}
	const abc, zga = 0b11000_10011_01110, 0b10001_01011_11000
	for _, c := range []struct{ id, want, ending string }{
		{location(4, 0b1000, 18, 77), "ELT, serial 77", "81FE0"},
		{location(4, 0b1010, 18, 77), "EPIRB, serial 77", "81FE0"},
		{location(4, 0b1111, 18, 77), "TEST CODING: test beacon, serial 77", "81FE0"},
		{location(4, 0b0101, 15, abc, 9, 5), "ELT, operator ABC, serial 5", "FFBFF"},
		{location(4, 0b0010, 20, 42), "EPIRB, MMSI 345000042", "FFBFF"},
		{location(4, 0b0010, 20, 1000000), "EPIRB", "too long for an MMSI, so check the digits"},
		{location(4, 0b1101, 2, 0b01, 4, 0b1111, 20, 42), "EPIRB, MMSI 345000042", "FDFF"},
		{location(4, 0b1101, 2, 0b10, 10, 12, 14, 3), "PLB, serial 3, TAC 3012", "FDFF"},
		{location(4, 0b1001, 2, 0, 24, 0), "TEST CODING: ELT(DT)", "FDFF"},
		{location(4, 0b1001, 2, 0b10, 24, 0xFFFFFF), "TEST CODING: ELT(DT)", "FDFF"},
		{location(4, 0b1001, 2, 0b11, 24, 1), "ELT(DT)", "not in use, so check the digits"},
		{hexOf(15, 1, 1, 10, 345, 3, 0b001), "ELT, registration ???????", "no character, so check the digits"},
		{second(1, 1), "TEST CODING: second-generation beacon, serial 9, TAC 7", "000"},
		{second(1, 0, 3, 0b111), "TEST CODING: second-generation beacon, serial 9, TAC 7", "000"},
		{second(1, 0, 3, 0b001, 30, 111111, 14, 10922), "second-generation beacon, serial 9, TAC 7", "AAA"},
		{second(1, 0, 3, 0b100, 24, 0xABC, 15, abc), "second-generation beacon, aircraft address 000ABC, operator ABC, serial 9, TAC 7", "0"},
		{second(1, 0, 3, 0b100, 24, 0xABC, 15, zga), "second-generation beacon, aircraft address 000ABC, serial 9, TAC 7", "0"},
		{second(1, 0, 3, 0b100, 24, 0xABC)[:15], "second-generation beacon, serial 9, TAC 7", "all 23 digits"},
	} {
		if got := decode(t, c.id).String(); !strings.HasPrefix(got, c.want+", country 345 Mexico") || !strings.HasSuffix(got, c.ending) {
			t.Errorf("%s: got %q, want %q … %q", c.id, got, c.want, c.ending)
		}
	}
}

// withChecks completes a message of 61 and 26 data bits by long division.
func withChecks(first, second uint64) string {
	n := new(big.Int)
	for _, part := range []struct {
		data      uint64
		width     uint
		generator string
	}{{first, 61, "1001101101100111100011"}, {second, 26, "1010100111001"}} {
		g, _ := new(big.Int).SetString(part.generator, 2)
		degree := uint(g.BitLen() - 1)
		word := new(big.Int).Lsh(new(big.Int).SetUint64(part.data), degree)
		rest := new(big.Int).Set(word)
		for rest.BitLen() >= g.BitLen() {
			rest.Xor(rest, new(big.Int).Lsh(g, uint(rest.BitLen()-g.BitLen())))
		}
		n.Lsh(n, part.width+degree).Or(n, word.Or(word, rest))
	}
	return fmt.Sprintf("%030X", n)
}

func TestEveryLengthGivesOneIDAndDamageIsNoticed(t *testing.T) {
	const id = "2B2679BDE0FFBFF"
	message := withChecks(1<<60|0x2B2679BDE0123AB, 0x3456789)
	for _, text := range []string{id, "2b267 9bde0-123ab", "２B2679BDE0FFBFF", message, message[:22], "FFFE2F" + message} {
		if b := decode(t, text); b.HexID != id || b.Address24 != "3CDEF0" || b.Warnings != nil {
			t.Errorf("%s: got %v", text, b)
		}
	}
	for i := 1; i < len(message); i++ {
		digit := "0"
		if message[i] == '0' {
			digit = "1"
		}
		if b := decode(t, message[:i]+digit+message[i+1:]); !strings.Contains(b.String(), "error check") {
			t.Errorf("a slip in digit %d went unnoticed: %v", i+1, b)
		}
	}
}

func TestZeroSerialAndTACAppearInJSON(t *testing.T) {
	got, err := json.Marshal(decode(t, hexOf(15, 1, 0, 10, 5, 4, 0b0100)))
	const want = `{"hex_id":"00A8000000FFBFF","country":5,"kind":"ELT","protocol":"standard location","test":false,"serial":0,"tac":0,` +
		`"warnings":["country code 005 is not allocated, so check the first three digits"]}`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestBeaconIDsThatAreRefused(t *testing.T) {
	for text, mention := range map[string]string{
		"": "0 digits", "2B2679BDE0FFBF": "14 digits", "2B2679BDEOFFBFF": "digit 10 of the beacon ID is the letter O",
		"2B2679BDE0FFBFG": `digit 15 of the beacon ID is "G"`, strings.Repeat("0", 23): "first four", strings.Repeat("A", 999): "too long",
	} {
		_, err := aviation.DecodeBeacon(text)
		wantRefusal(t, text, err, mention)
	}
}

func FuzzDecodeBeacon(f *testing.F) {
	f.Add([]byte("any eighteen bytes"), uint8(0))
	f.Fuzz(func(t *testing.T, raw []byte, length uint8) {
		text := fmt.Sprintf("%X%036d", raw, 0)[:[]int{15, 22, 23, 30, 36}[length%5]]
		b, err := aviation.DecodeBeacon(text)
		if err != nil {
			wantRefusal(t, text, err, "23-digit")
			return
		}
		if again := decode(t, b.HexID); again.HexID != b.HexID || again.Country != b.Country {
			t.Errorf("%s is %v, but its ID is %v", text, b, again)
		}
	})
}
