package layout

import "slices"

const (
	// mostTiers is as many columns as leave a box wide enough for a name and a time.
	mostTiers = 4
	tierGap   = 7.0
	boxGap    = 1.8
	// longestName keeps a box well short of a page. The form's own table has the name in full.
	longestName = 80
)

// Cascade is a chart of who calls whom, with the first caller on the left.
type Cascade struct {
	// Tiers heads the columns. The last heads any further ones too.
	Tiers  []string
	Caller Call
}

// Call is one box of a Cascade, and the calls that it makes.
type Call struct {
	Name, Detail, Remark string
	// Done gives it a thick frame.
	Done bool
	// Loose leaves out the line that joins it to its caller.
	Loose  bool
	Onward []Call
}

func (call Call) depth() int {
	deepest := 0
	for _, next := range call.Onward {
		deepest = max(deepest, next.depth())
	}
	return deepest + 1
}

// chart sets one tree as rows, so that it can break across pages. A box shares its row with its first call.
type chart struct {
	*composer
	tiers []string
	width float64 // of a box
	rows  []band
	// deeper holds the boxes of the last column that have calls of their own to make.
	deeper []Call
}

func (k Cascade) bands(c *composer) []band {
	var all []band
	columns := min(max(k.Caller.depth(), 3), mostTiers)
	tiers, pending := k.Tiers, []Call{k.Caller}
	for ; len(pending) > 0; pending = pending[1:] {
		ch := chart{composer: c, width: (c.width - Thick - tierGap*float64(columns-1)) / float64(columns)}
		for i := range min(columns, pending[0].depth()) {
			ch.tiers = append(ch.tiers, tiers[min(i, len(tiers)-1)])
		}
		ch.add(pending[0], nil, nil)
		heading := ch.heading(nil)
		if len(all) > 0 {
			heading.gap = 2 * blockGap
		}
		all = append(append(all, heading), ch.rows...)
		tiers, pending = tiers[len(tiers)-1:], append(pending, ch.deeper...)
	}
	return all
}

func (ch *chart) left(tier int) float64 { return Thick/2 + float64(tier)*(ch.width+tierGap) }

// trunk is where the line runs down that feeds the boxes of a tier.
func (ch *chart) trunk(tier int) float64 { return ch.left(tier) - tierGap*0.6 }

// heading names the columns and, at the top of a later page, the callers whose lines run on.
func (ch *chart) heading(callers []Call) band {
	var titles, names strip
	for i, tier := range ch.tiers {
		titles.beside(stack(ch.text(tier, labelStyle, ch.width)...), ch.left(i))
	}
	for i := range ch.tiers {
		titles.marks.across(ch.left(i), titles.height+0.5, ch.width, Thin)
	}
	for i, caller := range callers {
		names.beside(stack(ch.text(shortened(caller.Name)+" (continued)", remarkStyle, ch.width)...), ch.left(i))
	}
	strips := []strip{{height: 1}, titles, {height: 2}, names}
	return band{keepWithNext: true, cells: []cell{{width: ch.composer.width, strips: strips}}}
}

// add sets a box that begins a row, and all that follows from it. For each of
// its callers, open says whether that one's line must run on below this branch.
func (ch *chart) add(first Call, callers []Call, open []bool) {
	start := len(ch.rows)
	line := []Call{first}
	for last := first; len(last.Onward) > 0 && len(callers)+len(line) < len(ch.tiers); last = last.Onward[0] {
		line = append(line, last.Onward[0])
	}
	callers, open = slices.Concat(callers, line), slices.Clone(open)
	for _, call := range line[:len(line)-1] {
		open = append(open, joinsAny(call.Onward[1:]))
	}
	tier := len(callers) - len(line)
	ch.row(callers, tier, open)
	for t := len(callers) - 2; t >= tier; t-- {
		rest := callers[t].Onward[1:]
		for i, next := range rest {
			ch.add(next, callers[:t+1], append(slices.Clone(open[:t]), joinsAny(rest[i+1:])))
		}
	}
	branch, height := ch.rows[start:], 0.0
	for _, row := range branch {
		height += row.height()
	}
	for i := range branch[:len(branch)-1] { // a short branch stays on one page
		branch[i].keepWithNext = branch[i].keepWithNext || height < ch.height/3
	}
}

func joinsAny(calls []Call) bool {
	return slices.ContainsFunc(calls, func(c Call) bool { return !c.Loose })
}

// row draws the boxes of path from tier on, and the lines that reach or pass them.
func (ch *chart) row(path []Call, tier int, open []bool) {
	var s strip
	boxes := make([]strip, len(path))
	for t := tier; t < len(path); t++ {
		call := path[t]
		if t == len(ch.tiers)-1 && len(call.Onward) > 0 {
			ch.deeper = append(ch.deeper, Call{Name: call.Name, Remark: "Continued from above", Done: call.Done, Onward: call.Onward})
			call.Remark = "Calls continue below"
		}
		boxes[t] = ch.box(call)
		s.height = max(s.height, boxes[t].height)
	}
	level := boxGap/2 + 1 + strongStyle.Height()/2 // the middle of a name's first line
	for t := tier; t < len(path); t++ {
		weight := Thin
		if path[t].Done {
			weight = Thick
		}
		s.marks.place(boxes[t].marks, ch.left(t)+padX, boxGap/2)
		s.marks.frame(Rect{ch.left(t), boxGap / 2, ch.width, s.height}, weight)
	}
	s.height += boxGap
	for t := 1; t < len(path); t++ {
		x, joined := ch.trunk(t), !path[t].Loose
		if t < tier && open[t-1] || t == tier && (joined || open[t-1]) {
			s.marks.down(x, 0, level, Thin)
		}
		if open[t-1] {
			s.marks.down(x, level, s.height-level, Thin)
		}
		if t > tier && (joined || open[t-1]) {
			s.marks.across(ch.left(t)-tierGap, level, x-ch.left(t)+tierGap, Thin)
		}
		if tip := ch.left(t); t >= tier && joined {
			s.marks.across(x, level, tip-x-1, Thin)
			s.marks.Solids = append(s.marks.Solids, []Point{{tip, level}, {tip - 2, level - 0.9}, {tip - 2, level + 0.9}})
		}
	}
	heading := ch.heading(path[:tier])
	ch.rows = append(ch.rows, band{heading: &heading, cells: []cell{{width: ch.composer.width, strips: []strip{s}}}})
}

func (ch *chart) box(call Call) strip {
	inner, air := ch.width-2*padX, strip{height: 1}
	strips := append([]strip{air}, ch.text(shortened(call.Name), strongStyle, inner)...)
	if call.Detail != "" {
		strips = append(strips, ch.text(shortened(call.Detail), answerStyle, inner)...)
	}
	if call.Remark != "" {
		strips = append(strips, ch.text(shortened(call.Remark), remarkStyle, inner)...)
	}
	return stack(append(strips, air)...)
}

func shortened(text string) string {
	if characters := []rune(text); len(characters) > longestName {
		return string(characters[:longestName]) + "…"
	}
	return text
}
