package typeset

import (
	"cmp"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
)

// systemFont is an installed font, parsed when it is first wanted.
type systemFont struct {
	runes fontscan.RuneSet
	face  func() *face // nil if the file cannot be read
}

// systemFonts lists the installed fonts, best first. The scan is slow, so it
// waits for a character that the built-in fonts lack.
var systemFonts = sync.OnceValue(func() []systemFont {
	// Without system fonts a page still prints, with a warning for each character spelt out.
	found, _ := fontscan.SystemFonts(log.New(io.Discard, "", 0), indexFolder())
	slices.SortFunc(found, func(a, b fontscan.Footprint) int {
		return cmp.Or(cmp.Compare(unsuitability(a), unsuitability(b)), cmp.Compare(a.Family, b.Family),
			cmp.Compare(a.Location.File, b.Location.File))
	})
	fonts := make([]systemFont, len(found))
	for i, f := range found {
		fonts[i] = systemFont{f.Runes, sync.OnceValue(func() *face { return load(f.Location) })}
	}
	return fonts
})

// ListFonts makes the scan now. The library makes only one in a process, in the folder of whoever asks first.
func ListFonts() { _, _ = fontscan.SystemFonts(log.New(io.Discard, "", 0), indexFolder()) }

// indexFolder must be writable, or the scan throws away what it found.
func indexFolder() string {
	if cache, err := os.UserCacheDir(); err == nil {
		folder := filepath.Join(cache, "watchbook")
		if os.MkdirAll(folder, 0o700) == nil {
			return folder
		}
	}
	return filepath.Join(os.TempDir(), "watchbook-fonts")
}

// unsuitability ranks upright sans-serif faces of ordinary weight first: their even strokes survive a fax.
func unsuitability(f fontscan.Footprint) float64 {
	named := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(f.Family, word) })
	}
	score := math.Abs(float64(f.Aspect.Weight-font.WeightNormal)) / 100
	if f.Aspect.Style != font.StyleNormal {
		score += 10
	}
	if !named("sans", "gothic", "hei", "segoe", "arial", "pingfang", "nirmala") {
		score += 2
	}
	if named("mono") {
		score++
	}
	if named("lastresort", "unifont", "adobeblank") { // these claim every character
		score += 100
	}
	return score
}

func load(at fontscan.Location) *face {
	file, err := os.Open(at.File)
	if err != nil {
		return nil
	}
	defer file.Close()
	loaders, err := opentype.NewLoaders(file)
	if err != nil || int(at.Index) >= len(loaders) {
		return nil
	}
	parsed, err := font.NewFont(loaders[at.Index])
	if err != nil {
		return nil
	}
	return newFace(font.NewFace(parsed))
}

// faceFor finds one face that draws all of a grapheme, or nil.
func faceFor(grapheme []rune, bold bool) *face {
	for _, f := range []*builtInFont{builtIn(bold), builtIn(false)} {
		if coveredBy(grapheme, func(r rune) bool { return f.metric(r).index != 0 }) {
			return f.face()
		}
	}
	for _, candidate := range systemFonts() {
		if !coveredBy(grapheme, candidate.runes.Contains) {
			continue
		}
		if f := candidate.face(); f != nil && f.draws(grapheme) {
			return f
		}
	}
	return nil
}

func coveredBy(text []rune, has func(rune) bool) bool {
	return !slices.ContainsFunc(text, func(r rune) bool { return !invisible(r) && !has(r) })
}
