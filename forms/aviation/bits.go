package aviation

import (
	"fmt"
	"strings"
)

const hexDigits = "0123456789ABCDEF"

// bits holds one bit a byte, indexed by the number that the beacon
// specifications give it, so that the code reads like their tables. Ranges
// include both ends.
type bits []byte

// newBits numbers the most significant bit of upper-case hex as first.
func newBits(hex string, first int) bits {
	b := make(bits, first, first+4*len(hex))
	for _, digit := range hex {
		n := byte(strings.IndexRune(hexDigits, digit))
		b = append(b, n>>3, n>>2&1, n>>1&1, n&1)
	}
	return b
}

func (b bits) number(from, to int) int {
	n := 0
	for _, bit := range b[from : to+1] {
		n = n<<1 | int(bit)
	}
	return n
}

func (b bits) hex(from, to int) string {
	var s strings.Builder
	for i := from; i < to; i += 4 {
		fmt.Fprintf(&s, "%X", b.number(i, i+3))
	}
	return s.String()
}

func (b bits) set(from int, pattern string) {
	for i, digit := range strings.ReplaceAll(pattern, " ", "") {
		b[from+i] = byte(digit - '0')
	}
}

// divisibleBy checks a BCH code word: data followed by its remainder leaves
// none.
func (b bits) divisibleBy(generator uint32, degree, from, to int) bool {
	var rest uint32
	for _, bit := range b[from : to+1] {
		rest = rest<<1 | uint32(bit)
		if rest>>degree != 0 {
			rest ^= generator
		}
	}
	return rest == 0
}

// baudot is the modified Baudot alphabet in code order; ? marks unused codes.
const baudot = "?5?9??????4?80??3????6?/-2??71??" + "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?"

// text reads characters of 6 bits, or of 5 with the leading 1 left off.
func (b bits) text(from, to, width int) string {
	var s []byte
	for i := from; i < to; i += width {
		code := b.number(i, i+width-1)
		if width == 5 {
			code |= 0b100000
		}
		s = append(s, baudot[code])
	}
	return string(s)
}

// decimalText reads binary-coded decimal digits, in which 1010 is a space.
func (b bits) decimalText(from, to int) string {
	var s []byte
	for i := from; i < to; i += 4 {
		s = append(s, "0123456789 ?????"[b.number(i, i+3)])
	}
	return string(s)
}
