package qr

import (
	"bytes"
	"cmp"
	"math"
	"slices"
)

// finder is what may be one of the three square marks at the corners of a code.
type finder struct {
	centre vector
	// module is a seventh of its width and of its height. The two differ on a fax.
	module vector
	// votes is the number of lines on which it was seen.
	votes float64
	used  bool
}

const (
	// mostFinders bounds the search for threes. A full data sheet has 30 real ones.
	mostFinders = 120
	// mostOpen bounds the work on a page that is all marks.
	mostOpen = 400
)

// finders looks along each line for dark, light, dark, light and dark in the ratio 1:1:3:1:1, and then for the same downwards.
func (k *ink) finders() []*finder {
	var found, open []*finder
	for y := range k.height {
		row := k.row(y)
		var runs [5]int
		for x, colour := 0, byte(0); x < len(row); colour ^= 1 {
			length := bytes.IndexByte(row[x:], colour^1)
			if length < 0 {
				length = len(row) - x
			}
			x, runs = x+length, [5]int{runs[1], runs[2], runs[3], runs[4], length}
			if colour == 0 {
				continue
			}
			if middle, module, is := ratio(runs); is {
				if seen, is := k.confirm(vector{float64(x) - middle, float64(y)}, module); is && !merge(open, seen) && len(open) < mostOpen {
					found, open = append(found, &seen), append(open, &seen)
				}
			}
		}
		open = slices.DeleteFunc(open, func(f *finder) bool { return float64(y) > f.centre.y+2*f.module.y })
	}
	// A true one is seen on all the lines through its middle square, whatever its size.
	found = slices.DeleteFunc(found, func(f *finder) bool { return f.votes < 2 })
	slices.SortStableFunc(found, func(a, b *finder) int { return cmp.Compare(b.votes/b.module.y, a.votes/a.module.y) })
	return found[:min(len(found), mostFinders)]
}

// ratio measures from each edge to the next of the same kind, since spreading ink moves those alike.
// middle is counted back from the end of the runs.
func ratio(runs [5]int) (middle, module float64, is bool) {
	module = float64(runs[0]+2*(runs[1]+runs[2]+runs[3])+runs[4]) / 12
	if runs[0] == 0 || runs[4] == 0 || module < 1.5 || runs[2] <= max(runs[0], runs[4]) {
		return 0, 0, false
	}
	for i, modules := range [...]float64{2, 4, 4, 2} {
		if math.Abs(float64(runs[i]+runs[i+1])-modules*module) > 0.4*module+0.7 {
			return 0, 0, false
		}
	}
	for i, edge := 4, 0; i >= 0; i-- {
		edge += runs[i]
		middle += float64(edge) / 6
	}
	return middle, module, true
}

func (k *ink) confirm(at vector, width float64) (finder, bool) {
	const mostStretch = 2.8 // a standard fax has 2.1 dots to a line
	x, y, reach := int(at.x), int(at.y), int(6*mostStretch*width)
	up, down := k.runsFrom(x, y, -1, reach), k.runsFrom(x, y+1, 1, reach)
	middle, height, is := ratio([5]int{up[2], up[1], up[0] + down[0], down[1], down[2]})
	centre := vector{at.x, float64(y+1+down[0]+down[1]+down[2]) - middle}
	return finder{centre: centre, module: vector{width, height}, votes: 1}, is && height < mostStretch*width && width < mostStretch*height
}

// runsFrom measures a dark, a light and a dark run up or down a column.
func (k *ink) runsFrom(x, y, step, reach int) (runs [3]int) {
	for i := range runs {
		for ; y >= 0 && y < k.height && reach > 0 && int(k.dots[y*k.width+x]) != i%2; y += step {
			runs[i]++
			reach--
		}
	}
	return runs
}

// merge adds a sighting to the finder that it is of, if there is one.
func merge(known []*finder, seen finder) bool {
	for _, f := range known {
		if apart := seen.centre.minus(f.centre).over(f.module); math.Abs(apart.x) < 1 && math.Abs(apart.y) < 1 {
			f.votes += seen.votes
			f.centre = f.centre.plus(seen.centre.minus(f.centre).times(seen.votes / f.votes))
			f.module = f.module.plus(seen.module.minus(f.module).times(seen.votes / f.votes))
			return true
		}
	}
	return false
}
