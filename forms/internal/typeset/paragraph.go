package typeset

import (
	"cmp"
	"fmt"
	"slices"
	"unicode"

	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/segmenter"
)

// longestGrapheme is more than any script or emoji needs. It stops a heap of
// accents from climbing out of its box.
const longestGrapheme = 12

// cluster is the smallest piece of a paragraph: a line never breaks inside one.
type cluster struct {
	start, end int // in the paragraph's text
	width      float64
	level      level
	shaped     bool
	glyphs     []Glyph // relative to the cluster; only if shaped
}

// paragraph is measured text with no line ends, its clusters in the order typed.
type paragraph struct {
	style    Style
	text     []rune
	faces    []*face // for each character; nil where it needs no shaping
	base     level
	clusters []cluster
}

func (s *Setter) paragraph(text string, style Style) *paragraph {
	p := &paragraph{style: style, text: []rune(text)}
	if p.plain(p.text) {
		p.clusters = make([]cluster, 0, len(p.text))
		p.addPlain(0, len(p.text), 0)
		return p
	}
	var graphemes segmenter.Segmenter
	graphemes.Init(p.text)
	p.text = nil
	for each := graphemes.GraphemeIterator(); each.Next(); {
		s.chooseFace(p, each.Grapheme().Text)
	}
	p.shape()
	return p
}

func (p *paragraph) plain(text []rune) bool {
	font := builtIn(p.style.Bold)
	return !slices.ContainsFunc(text, func(r rune) bool { return !font.metric(r).plain })
}

// chooseFace adds a grapheme to p, in one face if possible, or else character by character.
func (s *Setter) chooseFace(p *paragraph, grapheme []rune) {
	if p.plain(grapheme) {
		p.add(grapheme, nil)
		return
	}
	tooLong := len(grapheme) > longestGrapheme
	if !tooLong && !slices.ContainsFunc(grapheme, unprintable) {
		if f := faceFor(grapheme, p.style.Bold); f != nil {
			p.add(grapheme, f)
			return
		}
	}
	for i, r := range grapheme {
		if len(grapheme) > 1 && i < longestGrapheme {
			s.chooseFace(p, grapheme[i:i+1])
			continue
		}
		if s.spelt == nil {
			s.spelt = map[rune]bool{}
		}
		s.spelt[r] = true
		p.add([]rune(fmt.Sprintf("[%U]", r)), nil)
	}
}

func (p *paragraph) add(text []rune, f *face) {
	p.text = append(p.text, text...)
	for range text {
		p.faces = append(p.faces, f)
	}
}

// shape measures each stretch that has one face, script and direction.
func (p *paragraph) shape() {
	var levels []level
	p.base, levels = resolveLevels(p.text)
	for start := 0; start < len(p.text); {
		end, script := p.stretch(start, levels)
		f, at := p.faces[start], levels[start]
		if f == nil && at.rightToLeft() { // brackets have to be mirrored
			f = builtIn(p.style.Bold).face()
		}
		if f == nil {
			p.addPlain(start, end, at)
		} else {
			p.addShaped(f.shape(p.text, start, end, script, at.rightToLeft(), p.style.Em()), start, end, at)
		}
		start = end
	}
}

func (p *paragraph) stretch(start int, levels []level) (end int, script language.Script) {
	script = language.Common
	for end = start; end < len(p.text) && p.faces[end] == p.faces[start] && levels[end] == levels[start]; end++ {
		next := language.LookupScript(p.text[end])
		if next == language.Common || next == language.Inherited {
			continue
		}
		if script != language.Common && next != script {
			break
		}
		script = next
	}
	return end, script
}

func (p *paragraph) addPlain(start, end int, at level) {
	font := builtIn(p.style.Bold)
	for i := start; i < end; i++ {
		p.clusters = append(p.clusters, cluster{start: i, end: i + 1, level: at, width: font.metric(p.text[i]).advance * p.style.Em()})
	}
}

func (p *paragraph) addShaped(clusters []cluster, start, end int, at level) {
	if len(clusters) == 0 {
		clusters = []cluster{{}}
	}
	slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(a.start, b.start) })
	clusters[0].start = start // the shaper may have swallowed invisible characters
	for i, c := range clusters {
		c.end, c.level, c.shaped = end, at, true
		if i+1 < len(clusters) {
			c.end = clusters[i+1].start
		}
		p.clusters = append(p.clusters, c)
	}
}

// invisible characters steer joining, direction or breaking, and need no glyph.
func invisible(r rune) bool {
	return r >= 0xAD && unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) &&
		!unicode.Is(unicode.Prepended_Concatenation_Mark, r)
}

// unprintable characters have no agreed shape, whatever a font offers for them.
func unprintable(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Co, unicode.Noncharacter_Code_Point)
}

func isSpace(r rune) bool { return unicode.Is(unicode.Zs, r) }
