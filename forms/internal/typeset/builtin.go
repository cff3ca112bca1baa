package typeset

import (
	"bytes"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"github.com/go-text/typesetting/font"
	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// FontFile is the TrueType file of the built-in font. It must not be changed.
func FontFile(bold bool) []byte {
	if bold {
		return dejavusanscondensedbold.TTF
	}
	return dejavusanscondensed.TTF
}

// GlyphIndex is a character's place in that file, or 0.
func GlyphIndex(r rune, bold bool) uint16 { return uint16(builtIn(bold).metric(r).index) }

// builtInFont reads single glyphs on demand, so that a page in Latin letters
// never pays for parsing a whole font.
type builtInFont struct {
	file *sfnt.Font
	face func() *face // the fully parsed font, for text that needs shaping

	mu       sync.Mutex
	buffer   sfnt.Buffer
	metrics  map[rune]metric
	outlines map[rune]*Outline
}

type metric struct {
	index   sfnt.GlyphIndex
	advance float64 // in ems
	plain   bool    // can be drawn with no regard for its neighbours
}

var regularFont, boldFont = lazyFont(false), lazyFont(true)

func builtIn(bold bool) *builtInFont {
	if bold {
		return boldFont()
	}
	return regularFont()
}

func lazyFont(bold bool) func() *builtInFont {
	return sync.OnceValue(func() *builtInFont {
		return &builtInFont{
			file:     compiledIn(sfnt.Parse(FontFile(bold))),
			metrics:  map[rune]metric{},
			outlines: map[rune]*Outline{},
			face: sync.OnceValue(func() *face {
				return newFace(compiledIn(font.ParseTTF(bytes.NewReader(FontFile(bold)))))
			}),
		}
	})
}

// compiledIn unwraps a read of the embedded fonts, which no input can make fail.
func compiledIn[T any](value T, err error) T {
	if err != nil {
		panic("typeset: the built-in font is damaged: " + err.Error())
	}
	return value
}

// unitsPerEm as a size makes sfnt answer in unrounded font units.
func (f *builtInFont) unitsPerEm() fixed.Int26_6 { return fixed.Int26_6(f.file.UnitsPerEm()) }

func (f *builtInFont) metric(r rune) metric {
	f.mu.Lock()
	defer f.mu.Unlock()
	m, known := f.metrics[r]
	if known {
		return m
	}
	if m.index = compiledIn(f.file.GlyphIndex(&f.buffer, r)); m.index != 0 {
		advance := compiledIn(f.file.GlyphAdvance(&f.buffer, m.index, f.unitsPerEm(), imagefont.HintingNone))
		m.advance = float64(advance) / float64(f.unitsPerEm())
		m.plain = standsAlone(r)
	}
	f.metrics[r] = m
	return m
}

// standsAlone leaves out everything above U+FFFF, which the PDF library cannot hold as text.
func standsAlone(r rune) bool {
	return r <= 0xFFFF && unicode.IsGraphic(r) && !unicode.IsMark(r) && !invisible(r) &&
		unicode.In(r, unicode.Latin, unicode.Common, unicode.Greek, unicode.Cyrillic, unicode.Armenian, unicode.Georgian) &&
		!forcesRightToLeft(r)
}

func (f *builtInFont) outline(r rune) *Outline {
	index := f.metric(r).index
	f.mu.Lock()
	defer f.mu.Unlock()
	if outline, known := f.outlines[r]; known {
		return outline
	}
	outline, em := &Outline{}, float32(f.unitsPerEm())
	for _, segment := range compiledIn(f.file.LoadGlyph(&f.buffer, index, f.unitsPerEm(), nil)) {
		var p [3]Vector
		for i, arg := range segment.Args {
			p[i] = Vector{float32(arg.X) / em, float32(arg.Y) / em}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			outline.add(Move, p)
		case sfnt.SegmentOpLineTo:
			outline.add(Straight, p)
		case sfnt.SegmentOpQuadTo:
			outline.addQuadratic(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			outline.add(Curve, p)
		}
	}
	f.outlines[r] = outline
	return outline
}
