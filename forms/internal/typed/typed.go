// Package typed undoes what keyboards, input methods and word processors do to
// text, so that each parser need know only the plain spelling.
package typed

import (
	"strconv"
	"strings"
	"unicode"
)

// Fold turns full-width and look-alike characters into their plain forms, drops
// invisible ones and reduces white space to single spaces. Case is kept.
func Fold(text string) string {
	return strings.Join(strings.Fields(strings.Map(plain, text)), " ")
}

// plain is a table rather than NFKC, which would turn º into a letter and leave
// dashes and quotation marks alone.
func plain(r rune) rune {
	switch r {
	case '‐', '‑', '‒', '–', '—', '―', '−', '﹣', 'ー':
		return '-'
	case 'º', '˚', '⁰', '∘':
		return '°'
	case '′', '’', '‘', '´', '`', 'ʹ', 'ʼ':
		return '\''
	case '″', '”', '“', 'ʺ', '〃':
		return '"'
	case '。', '｡':
		return '.'
	case '、':
		return ','
	case '∶':
		return ':'
	case '⁄', '∕':
		return '/'
	}
	switch {
	case r >= '！' && r <= '～':
		return plain(r - '！' + '!')
	case unicode.IsSpace(r), unicode.IsControl(r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// Quote marks off the part at fault in an error, cut to keep the error short.
func Quote(part string) string {
	const most = 30
	if runes := []rune(part); len(runes) > most {
		part = string(runes[:most]) + "…"
	}
	if strings.Contains(part, `"`) {
		return "“" + part + "”"
	}
	return strconv.Quote(part)
}
