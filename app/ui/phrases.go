package ui

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// sentence gives an error's text a capital and a full stop.
func sentence(text string) string {
	runes := []rune(strings.TrimSpace(text))
	if len(runes) == 0 {
		return ""
	}
	if !slices.Contains([]rune(".?!。"), runes[len(runes)-1]) {
		runes = append(runes, '.')
	}
	return capital(string(runes))
}

func capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

// joined puts the parts that are not empty on one line.
func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), " · ")
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
