// Package spans says compactly which of this station's entries another holds.
package spans

import (
	"cmp"
	"slices"

	"watchbook/store"
)

// Span is the arrivals above After, up to and including Through.
type Span struct {
	_              struct{} `cbor:",toarray"`
	After, Through store.Arrival
}

// Set is sorted spans that do not touch. Only Append changes one in place.
type Set []Span

// UpTo is every arrival through a given one.
func UpTo(through store.Arrival) Set {
	if through == 0 {
		return nil
	}
	return Set{{Through: through}}
}

// Append adds an arrival above all that the set has.
func (s Set) Append(a store.Arrival) Set {
	if n := len(s); n > 0 && s[n-1].Through == a-1 {
		s[n-1].Through = a
		return s
	}
	return append(s, Span{After: a - 1, Through: a})
}

// Has reports whether an arrival is in the set.
func (s Set) Has(a store.Arrival) bool {
	i, _ := slices.BinarySearchFunc(s, a, func(span Span, a store.Arrival) int { return cmp.Compare(span.Through, a) })
	return i < len(s) && s[i].After < a
}

// Union is the arrivals in any of the sets.
func Union(sets ...Set) Set {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a.After, b.After) })
	var merged Set
	for _, span := range all {
		if n := len(merged); n > 0 && span.After <= merged[n-1].Through {
			merged[n-1].Through = max(merged[n-1].Through, span.Through)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}

// Below is the part of the set under an arrival.
func (s Set) Below(a store.Arrival) Set {
	var below Set
	for _, span := range s {
		if span.After+1 < a {
			below = append(below, Span{After: span.After, Through: min(span.Through, a-1)})
		}
	}
	return below
}

// Gaps is the arrivals through last that are not in the set.
func (s Set) Gaps(last store.Arrival) Set {
	var gaps Set
	var after store.Arrival
	for _, span := range append(s.Below(last+1), Span{After: last, Through: last}) {
		if span.After > after {
			gaps = append(gaps, Span{After: after, Through: span.After})
		}
		after = span.Through
	}
	return gaps
}

// Count is the number of arrivals in the set.
func (s Set) Count() (count int) {
	for _, span := range s {
		count += int(span.Through - span.After)
	}
	return count
}
