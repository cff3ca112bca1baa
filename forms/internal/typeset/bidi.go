package typeset

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/bidi"
)

// This file applies the implicit rules of Unicode's bidirectional algorithm
// (UAX #9), whose numbers the comments give. The bidi package supplies the
// classes but does not export levels, without which a number inside Arabic
// lands on the wrong side. Embeddings, isolates and overrides are ignored, so
// pasted text cannot turn an answer round.

// level is a depth of nesting; odd levels run from right to left.
type level uint8

func (l level) rightToLeft() bool { return l%2 == 1 }

func classOf(r rune) bidi.Class {
	properties, _ := bidi.LookupRune(r)
	if class := properties.Class(); class != bidi.BN && class < bidi.Control {
		return class
	}
	return bidi.NSM // takes after the character before it, as if it were not there
}

func forcesRightToLeft(r rune) bool {
	class := classOf(r)
	return class == bidi.R || class == bidi.AL
}

func resolveLevels(text []rune) (base level, levels []level) {
	levels = make([]level, len(text))
	first := slices.IndexFunc(text, forcesRightToLeft)
	if first < 0 {
		return 0, levels
	}
	classes := make([]bidi.Class, len(text))
	for i, r := range text {
		classes[i] = classOf(r)
	}
	outer := bidi.L
	if !slices.Contains(classes[:first], bidi.L) { // P2
		base, outer = 1, bidi.R
	}
	resolveWeak(classes, outer)
	resolveBrackets(text, classes, outer)
	resolveNeutral(classes, outer)
	for i, class := range classes { // I1, I2
		switch {
		case class == bidi.R:
			levels[i] = 1
		case class != bidi.L || base == 1:
			levels[i] = 2
		}
	}
	return base, levels
}

func resolveWeak(classes []bidi.Class, outer bidi.Class) {
	previous, strong := outer, outer
	for i, class := range classes { // W1 to W3
		if class == bidi.NSM {
			classes[i] = previous
			continue
		}
		switch {
		case class == bidi.L || class == bidi.R:
			strong = class
		case class == bidi.AL:
			strong, class = bidi.AL, bidi.R
		case class == bidi.EN && strong == bidi.AL:
			class = bidi.AN
		}
		classes[i], previous = class, class
	}
	joinNumbers(classes)
	strong = outer
	for i, class := range classes { // W7
		if class == bidi.L || class == bidi.R {
			strong = class
		} else if class == bidi.EN && strong == bidi.L {
			classes[i] = bidi.L
		}
	}
}

// joinNumbers makes separators and signs part of the number that they touch (W4, W5).
func joinNumbers(classes []bidi.Class) {
	for i := 1; i+1 < len(classes); i++ {
		side, class := classes[i-1], classes[i]
		if side == classes[i+1] && (side == bidi.EN && class == bidi.ES || (side == bidi.EN || side == bidi.AN) && class == bidi.CS) {
			classes[i] = side
		}
	}
	for i := 1; i < len(classes); i++ {
		if classes[i] == bidi.ET && classes[i-1] == bidi.EN {
			classes[i] = bidi.EN
		}
	}
	for i := len(classes) - 2; i >= 0; i-- {
		if classes[i] == bidi.ET && classes[i+1] == bidi.EN {
			classes[i] = bidi.EN
		}
	}
}

// pull is the direction in which a class draws the neutrals beside it: L, R, or ON for neither.
func pull(class bidi.Class) bidi.Class {
	switch class {
	case bidi.L:
		return bidi.L
	case bidi.R, bidi.EN, bidi.AN:
		return bidi.R
	}
	return bidi.ON
}

// resolveBrackets gives both brackets of a pair one direction (N0).
func resolveBrackets(text []rune, classes []bidi.Class, outer bidi.Class) {
	before := outer
	for open, closing := range closingBrackets(text) {
		if closing > 0 {
			inside := classes[open+1 : closing]
			switch {
			case slices.ContainsFunc(inside, func(c bidi.Class) bool { return pull(c) == outer }):
				classes[open], classes[closing] = outer, outer
			case slices.ContainsFunc(inside, func(c bidi.Class) bool { return pull(c) != bidi.ON }):
				classes[open], classes[closing] = before, before
			}
		}
		if direction := pull(classes[open]); direction != bidi.ON {
			before = direction
		}
	}
}

// closingBrackets holds, at each opening bracket, the index of its partner.
func closingBrackets(text []rune) []int {
	const opening, closing, deepest = "([{", ")]}", 63
	partners := make([]int, len(text))
	var open []int
	for i, r := range text {
		if strings.ContainsRune(opening, r) && len(open) < deepest {
			open = append(open, i)
		}
		kind := strings.IndexRune(closing, r)
		for depth := len(open) - 1; kind >= 0 && depth >= 0; depth-- {
			if text[open[depth]] == rune(opening[kind]) {
				partners[open[depth]], open = i, open[:depth]
				break
			}
		}
	}
	return partners
}

// resolveNeutral gives spaces and punctuation the direction of both neighbours, or else the paragraph's (N1, N2).
func resolveNeutral(classes []bidi.Class, outer bidi.Class) {
	before, start := outer, 0
	for i := 0; i <= len(classes); i++ {
		after := outer
		if i < len(classes) {
			after = pull(classes[i])
		}
		if after == bidi.ON {
			continue
		}
		between := outer
		if before == after {
			between = after
		}
		for ; start < i; start++ {
			classes[start] = between
		}
		before, start = after, i+1
	}
}

// visualOrder puts the clusters of one line in order from left to right (L2).
func visualOrder(clusters []cluster) []cluster {
	if !slices.ContainsFunc(clusters, func(c cluster) bool { return c.level > 0 }) {
		return clusters
	}
	clusters = slices.Clone(clusters)
	for depth := level(2); depth > 0; depth-- {
		start := 0
		for i := 0; i <= len(clusters); i++ {
			if i == len(clusters) || clusters[i].level < depth {
				slices.Reverse(clusters[start:i])
				start = i + 1
			}
		}
	}
	return clusters
}
