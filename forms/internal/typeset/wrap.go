package typeset

import (
	"slices"

	"github.com/go-text/typesetting/segmenter"
)

// slack lets text fit a width that was worked out from that same text.
const slack = 1e-6

func (p *paragraph) wrap(width float64) []Line {
	var total float64
	for _, c := range p.clusters {
		total += c.width
	}
	if total <= width+slack {
		return []Line{p.line(p.clusters)}
	}
	mayStart := p.breaks()
	var lines []Line
	for rest := p.clusters; len(rest) > 0; {
		n := p.fitting(rest, width, mayStart)
		lines = append(lines, p.line(rest[:n]))
		rest = rest[n:]
	}
	return lines
}

// breaks marks the characters that Unicode allows at the start of a line.
func (p *paragraph) breaks() []bool {
	mayStart := make([]bool, len(p.text))
	var s segmenter.Segmenter
	s.Init(p.text)
	for each := s.LineIterator(); each.Next(); {
		mayStart[each.Line().Offset] = true
	}
	return mayStart
}

// fitting counts the clusters of the next line. A word wider than the line is
// cut with no hyphen, which a reader could take for something typed.
func (p *paragraph) fitting(clusters []cluster, width float64, mayStart []bool) int {
	var used float64
	lastBreak := 0
	for i, c := range clusters {
		if mayStart[c.start] {
			lastBreak = i
		}
		used += c.width
		if i == 0 || used <= width+slack || p.blank(c) {
			continue
		}
		if lastBreak > 0 {
			return lastBreak
		}
		return i
	}
	return len(clusters)
}

func (p *paragraph) blank(c cluster) bool { return c.end == c.start+1 && isSpace(p.text[c.start]) }

func (p *paragraph) line(clusters []cluster) Line {
	for len(clusters) > 0 && p.blank(clusters[len(clusters)-1]) {
		clusters = clusters[:len(clusters)-1]
	}
	em := p.style.Em()
	line := Line{Style: p.style, Ascent: ascent * em, Descent: descent * em, RightToLeft: p.base.rightToLeft()}
	for rest := visualOrder(clusters); len(rest) > 0; {
		first := rest[0]
		n := slices.IndexFunc(rest, func(c cluster) bool { return c.level != first.level || c.shaped != first.shaped })
		if n < 0 {
			n = len(rest)
		}
		p.addRun(&line, rest[:n])
		rest = rest[n:]
	}
	return line
}

func (p *paragraph) addRun(line *Line, clusters []cluster) {
	first, last, em := clusters[0], clusters[len(clusters)-1], p.style.Em()
	run := Run{
		X: line.Width, Shaped: first.shaped, RightToLeft: first.level.rightToLeft(),
		Text: string(p.text[min(first.start, last.start):max(first.end, last.end)]),
	}
	for _, c := range clusters {
		for _, g := range c.glyphs {
			g.X += line.Width
			line.Ascent = max(line.Ascent, -g.Y-float64(g.Outline.Min.Y)*em)
			line.Descent = max(line.Descent, g.Y+float64(g.Outline.Max.Y)*em)
			run.glyphs = append(run.glyphs, g)
		}
		line.Width += c.width
	}
	run.Width = line.Width - run.X
	line.Runs = append(line.Runs, run)
}
