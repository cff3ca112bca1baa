package kit

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
)

// Language is that of the screen.
type Language int32

// The languages. English is what the source is written in.
const (
	English Language = iota
	TraditionalChinese
)

//go:embed translations/zh-Hant.json
var chineseFile []byte

var speaking atomic.Int32

// SystemLanguage is the one that the device is set to, or else English.
func SystemLanguage() Language {
	locale := lang.SystemLocale().String()
	if strings.HasPrefix(locale, "zh") && slices.ContainsFunc([]string{"Hant", "HK", "TW", "MO"}, func(part string) bool { return strings.Contains(locale, part) }) {
		return TraditionalChinese
	}
	return English
}

// Speak sets the language of all that is drawn from now on.
func Speak(language Language) { speaking.Store(int32(language)) }

// pattern matches a sentence that was put together from a format.
type pattern struct {
	match  *regexp.Regexp
	format string
}

type phrasebook struct {
	known    map[string]string
	patterns []pattern
}

var verb = regexp.MustCompile(`%(\[\d\])?[sd]`)

// chinese gives the file to Fyne under the device's own locale, since Fyne follows no other.
var chinese = sync.OnceValue(func() (book phrasebook) {
	err := json.Unmarshal(chineseFile, &book.known)
	if err == nil {
		err = lang.AddTranslationsForLocale(chineseFile, lang.SystemLocale())
	}
	if err != nil {
		fyne.LogError("The translation cannot be read", err)
	}
	for key := range book.known {
		if format, ok := strings.CutPrefix(key, saidPrefix); ok {
			expression := strings.NewReplacer("%s", "(.+?)", "%d", `(\d+)`).Replace(regexp.QuoteMeta(format))
			book.patterns = append(book.patterns, pattern{regexp.MustCompile("^" + expression + "$"), key})
		}
	}
	// The longest says the most, and so is tried first.
	slices.SortFunc(book.patterns, func(a, b pattern) int {
		return cmp.Or(len(b.format)-len(a.format), strings.Compare(a.format, b.format))
	})
	return book
})

// saidPrefix marks the keys of the translation file that Said matches sentences against.
const saidPrefix = "said: "

func translate(key string) (string, bool) {
	if Language(speaking.Load()) == English || chinese().known[key] == "" {
		return key, false
	}
	return lang.X(key, key), true
}

// Tr translates the window's own words, and fills them in as fmt.Sprintf does.
func Tr(format string, args ...any) string {
	format, _ = translate(format)
	return fmt.Sprintf(format, args...)
}

// Word translates a text of a built-in pack. Any other pack's stays as it was written.
func Word(text string) string {
	text, _ = translate(text)
	return text
}

// Said translates a sentence that was put together elsewhere, if it is of a known shape, and its parts likewise.
func Said(text string) string {
	if whole, ok := translate(text); ok || Language(speaking.Load()) == English || len(text) > 200 {
		return whole
	}
	if parts := strings.Split(text, "; "); len(parts) > 1 {
		for i := range parts {
			parts[i] = Said(parts[i])
		}
		return strings.Join(parts, "；")
	}
	for _, p := range chinese().patterns {
		if found := p.match.FindStringSubmatch(text); found != nil {
			format, _ := translate(p.format)
			args := make([]any, len(found)-1)
			for i, part := range found[1:] {
				args[i] = Said(part)
			}
			return fmt.Sprintf(verb.ReplaceAllString(format, "%${1}s"), args...)
		}
	}
	return text
}
