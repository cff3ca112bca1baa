package fax

import (
	"image"
	"sync"
)

// Coding is how the lines of a received page are coded.
type Coding int

// The codings of ITU-T T.4 and T.6.
const (
	OneDimensional Coding = iota
	TwoDimensional
	Group4
)

// Decode draws coded lines, most significant bit first, on rows of a white
// picture. aligned says that a line with no end-of-line code before it starts
// on a whole byte.
//
// Like a fax machine, it repeats the line above in place of a damaged one, and
// stops where it cannot find the next.
func Decode(data []byte, coding Coding, aligned bool, picture *image.Gray) {
	d := decoder{data: data, width: picture.Rect.Dx(), runs: runTable()}
	marked := coding != Group4 && d.peek(endOfLineZeros) == 0
	for y := range picture.Rect.Dy() {
		switch {
		case marked, coding != Group4 && !aligned && d.peek(endOfLineZeros) == 0:
			d.passEndOfLine()
		case aligned:
			d.at = (d.at + 7) &^ 7
		}
		start := d.at
		switch {
		case d.at >= 8*len(data):
			return
		case d.line(coding):
			d.above, d.changes = d.changes, d.above
		case marked:
			d.at = start // the damage may have run on into the next end-of-line code
		default:
			return
		}
		row := picture.Pix[y*picture.Stride:][:d.width]
		for i := 0; i < len(d.above); i += 2 {
			clear(row[d.above[i]:d.change(i+1)])
		}
	}
}

const (
	endOfLineZeros = 11
	longestCode    = 13
)

type decoder struct {
	data  []byte
	at    int // in bits
	width int
	runs  *[2][1 << longestCode]run
	// changes are where this line turns black, white, black and so on, and above those of the line before.
	changes, above []int
}

// run is what a code means. Its zero value is no code.
type run struct{ length, bits uint16 }

var runTable = sync.OnceValue(func() *[2][1 << longestCode]run {
	var table [2][1 << longestCode]run
	add := func(colour int, code string, length int) {
		first := 0
		for _, digit := range code {
			first = first<<1 | int(digit-'0')
		}
		spare := longestCode - len(code)
		for i := range 1 << spare {
			table[colour][first<<spare|i] = run{uint16(length), uint16(len(code))}
		}
	}
	for colour := range table {
		for i, pair := range codes {
			add(colour, pair[colour], max(i, (i-63)*64))
		}
		for i, code := range wideCodes {
			add(colour, code, Width+(i+1)*64)
		}
	}
	return &table
})

// peek gives up to 16 bits, with zeros past the end.
func (d *decoder) peek(bits int) int {
	window := 0
	for i := d.at / 8; i < d.at/8+3; i++ {
		if window <<= 8; i < len(d.data) {
			window |= int(d.data[i])
		}
	}
	return window >> (24 - d.at%8 - bits) & (1<<bits - 1)
}

// take passes a code, if it is next.
func (d *decoder) take(code, bits int) bool {
	if d.peek(bits) != code {
		return false
	}
	d.at += bits
	return true
}

func (d *decoder) passEndOfLine() {
	for zeros := 0; d.at < 8*len(d.data); d.at++ {
		switch {
		case d.data[d.at/8]<<(d.at%8)&0x80 == 0:
			zeros++
		case zeros >= endOfLineZeros:
			d.at++
			return
		default:
			zeros = 0
		}
	}
}

func (d *decoder) line(coding Coding) (whole bool) {
	d.changes = d.changes[:0]
	if coding == TwoDimensional && d.take(0, 1) || coding == Group4 {
		return d.lineFromAbove()
	}
	if coding == TwoDimensional {
		d.at++
	}
	for x := 0; x < d.width; {
		if x = d.run(x); x < 0 {
			return false
		}
	}
	return true
}

// run reads one run from x, and returns where it ends, or -1.
func (d *decoder) run(x int) int {
	for x >= 0 && x <= d.width {
		code := d.runs[len(d.changes)%2][d.peek(longestCode)]
		if code.bits == 0 {
			break
		}
		d.at, x = d.at+int(code.bits), x+int(code.length)
		if code.length < 64 {
			return d.turn(x)
		}
	}
	return -1
}

// turn changes colour at x, and returns x, or -1 if no line can do so.
func (d *decoder) turn(x int) int {
	if n := len(d.changes); x < 0 || x > d.width || n > d.width+1 || n > 0 && x < d.changes[n-1] {
		return -1
	}
	d.changes = append(d.changes, x)
	return x
}

// change is a change of colour in the line above, which has as many as are wanted at its end.
func (d *decoder) change(i int) int {
	if i < len(d.above) {
		return d.above[i]
	}
	return d.width
}

func (d *decoder) lineFromAbove() (whole bool) {
	i := 0
	for x := -1; x < d.width; {
		// Find the first change above that is right of x and to the colour that this line is not.
		for i > 0 && d.change(i-1) > x {
			i--
		}
		for d.change(i) <= x || i%2 != len(d.changes)%2 {
			i++
		}
		switch {
		case d.take(0b0001, 4):
			x = d.change(i + 1)
		case d.take(0b001, 3):
			x = d.run(d.run(max(x, 0)))
		default:
			shift, known := d.shift()
			if !known {
				return false
			}
			x = d.turn(d.change(i) + shift)
		}
		if x < 0 {
			return false
		}
	}
	return true
}

// shift reads how far a change is to the right of the one above it.
func (d *decoder) shift() (dots int, known bool) {
	if d.take(1, 1) {
		return 0, true
	}
	for i, bits := range [...]int{3, 6, 7} {
		if d.take(0b11, bits) {
			return i + 1, true
		}
		if d.take(0b10, bits) {
			return -i - 1, true
		}
	}
	return 0, false
}
