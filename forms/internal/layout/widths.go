package layout

import (
	"cmp"
	"slices"
)

// divide shares a width out. A share of 0 counts as 1.
func divide(width float64, shares []float64) []float64 {
	var sum float64
	for _, share := range shares {
		sum += max(share, 1)
	}
	widths := make([]float64, len(shares))
	for i, share := range shares {
		widths[i] = width * max(share, 1) / sum
	}
	return widths
}

// lend moves width from columns that have more than they need to those that
// have less. The smallest wants are met first, so that one long remark does not
// make every time and position wrap.
func lend(widths, needs []float64) []float64 {
	var spare float64
	var short []int
	for i := range widths {
		if needs[i] > widths[i] {
			short = append(short, i)
		} else {
			spare += widths[i] - needs[i]
		}
	}
	if spare == 0 {
		return widths
	}
	slices.SortStableFunc(short, func(a, b int) int { return cmp.Compare(needs[a]-widths[a], needs[b]-widths[b]) })
	out, left := slices.Clone(widths), spare
	for n, i := range short {
		loan := needs[i] - widths[i]
		if loan > left {
			loan = left / float64(len(short)-n)
		}
		out[i] += loan
		left -= loan
	}
	for i := range widths {
		out[i] -= max(0, widths[i]-needs[i]) * (spare - left) / spare
	}
	return out
}
