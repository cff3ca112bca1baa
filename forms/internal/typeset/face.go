package typeset

import (
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"
)

// face is a fully parsed font, shared by all documents.
type face struct {
	mu       sync.Mutex // the library's faces keep unguarded caches
	font     *font.Face
	shaper   *harfbuzz.Font
	buffer   *harfbuzz.Buffer
	outlines map[font.GID]*Outline
}

func newFace(f *font.Face) *face {
	return &face{font: f, shaper: harfbuzz.NewFont(f), buffer: harfbuzz.NewBuffer(), outlines: map[font.GID]*Outline{}}
}

// draws reports whether the face has an outline for every visible character.
// A colour emoji font has the characters but no outlines.
func (f *face) draws(text []rune) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, r := range text {
		if invisible(r) {
			continue
		}
		id, has := f.font.NominalGlyph(r)
		if !has || id == 0 || len(f.outline(id).Segments) == 0 && !isSpace(r) {
			return false
		}
	}
	return true
}

// outline needs f.mu held.
func (f *face) outline(id font.GID) *Outline {
	if outline, known := f.outlines[id]; known {
		return outline
	}
	var source font.GlyphOutline
	switch data := f.font.GlyphData(id).(type) {
	case font.GlyphOutline:
		source = data
	case font.GlyphSVG:
		source = data.Outline
	}
	outline, em := &Outline{}, float32(f.font.Upem())
	for _, segment := range source.Segments {
		var p [3]Vector
		for i, arg := range segment.Args {
			p[i] = Vector{arg.X / em, -arg.Y / em}
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			outline.add(Move, p)
		case opentype.SegmentOpLineTo:
			outline.add(Straight, p)
		case opentype.SegmentOpQuadTo:
			outline.addQuadratic(p[0], p[1])
		case opentype.SegmentOpCubeTo:
			outline.add(Curve, p)
		}
	}
	f.outlines[id] = outline
	return outline
}

// shape turns text[start:end] into clusters, in the order they are drawn from left to right.
// Only their start, width and glyphs are set.
func (f *face) shape(text []rune, start, end int, script language.Script, rightToLeft bool, em float64) []cluster {
	f.mu.Lock()
	defer f.mu.Unlock()
	b := f.buffer
	b.Clear()
	b.AddRunes(text, start, end-start)
	b.Props = harfbuzz.SegmentProperties{Script: script, Direction: harfbuzz.LeftToRight}
	if rightToLeft {
		b.Props.Direction = harfbuzz.RightToLeft
	}
	b.Shape(f.shaper, nil)

	scale := em / float64(f.shaper.XScale)
	var clusters []cluster
	for i, info := range b.Info {
		if i == 0 || info.Cluster != b.Info[i-1].Cluster {
			clusters = append(clusters, cluster{start: info.Cluster})
		}
		c, at := &clusters[len(clusters)-1], b.Pos[i]
		if info.Glyph == 0 { // only an invisible character can be missing from the face
			continue
		}
		c.glyphs = append(c.glyphs, Glyph{f.outline(info.Glyph), c.width + float64(at.XOffset)*scale, -float64(at.YOffset) * scale})
		c.width += float64(at.XAdvance) * scale
	}
	return clusters
}
