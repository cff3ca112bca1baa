package sheet

// interpolate gives the data of any part from the parts that are known. Byte i
// of part n is the value at n of one polynomial over GF(256), so this is a
// Reed-Solomon erasure code, and the same sum makes a spare or mends a loss.
func interpolate(known []Part, number int) []byte {
	data := make([]byte, partSize)
	for _, part := range known {
		above, below := byte(1), byte(1)
		for _, other := range known {
			if other.Number != part.Number {
				above, below = times(above, byte(number^other.Number)), times(below, byte(part.Number^other.Number))
			}
		}
		if above == 0 {
			continue
		}
		weight := times(above, inverse(below))
		for i, b := range part.Data {
			data[i] ^= times(b, weight)
		}
	}
	return data
}

// times multiplies modulo x⁸ + x⁴ + x³ + x² + 1.
func times(a, b byte) (product byte) {
	for ; b > 0; b >>= 1 {
		product ^= a * (b & 1)
		a = a<<1 ^ 0x1D*(a>>7)
	}
	return product
}

// inverse is a to the power of 254.
func inverse(a byte) byte {
	result := byte(1)
	for range 7 {
		a = times(a, a)
		result = times(result, a)
	}
	return result
}
