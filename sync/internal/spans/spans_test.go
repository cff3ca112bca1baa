package spans

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"watchbook/store"
)

func TestSetsAgreeWithBitmaps(t *testing.T) {
	setOf := func(bitmap uint32) (s Set) {
		for i := range store.Arrival(32) {
			if bitmap>>i&1 == 1 {
				s = s.Append(i + 1)
			}
		}
		return s
	}
	same := func(what string, s Set, bitmap uint32) {
		for a := range store.Arrival(34) {
			if s.Has(a) != (uint64(bitmap)<<1>>a&1 == 1) || s.Count() != bits.OnesCount32(bitmap) || len(s) != len(setOf(bitmap)) {
				t.Fatalf("%s is %v, want %b", what, s, bitmap)
			}
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		x, y, edge := random.Uint32(), random.Uint32()&random.Uint32(), store.Arrival(random.IntN(32))
		mask := uint32(1)<<edge - 1
		same("the union", Union(setOf(x), setOf(y), UpTo(edge)), x|y|mask)
		same("the part below", setOf(x).Below(edge+1), x&mask)
		same("the gaps", setOf(x).Gaps(edge), ^x&mask)
	}
}
