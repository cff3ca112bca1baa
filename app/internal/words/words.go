// Package words turns text into the terms that an index keeps, and says whether text has a word that is sought.
//
// Case, accents and width are ignored. Chinese and the other scripts written
// without spaces are indexed by each character and each pair, so they need no
// dictionary. A number is also joined to its neighbours, so that CPA123 finds
// "CPA 123", and 5550100 finds "555-0100".
package words

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	longestTerm   = 48
	shortestStart = 3
)

type class int

const (
	between class = iota
	letters
	digits
	unspaced
)

func classOf(r rune) class {
	switch {
	case r >= 0xE00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar):
		return unspaced
	case unicode.IsDigit(r):
		return digits
	case unicode.IsLetter(r), unicode.IsMark(r):
		return letters
	}
	return between
}

type token struct {
	text  string
	class class
	// start and end are offsets in the text.
	start, end int
}

func tokenise(text string) (tokens []token) {
	var current token
	var folded []byte
	finish := func() {
		if current.class != between {
			current.text = string(folded)
			tokens = append(tokens, current)
		}
		folded = folded[:0]
	}
	take := func(r rune, start, end int) {
		if r >= 0x300 && r <= 0x36F { // an accent
			current.end = end
			return
		}
		if c := classOf(r); c != current.class || c == unspaced {
			finish()
			current = token{class: c, start: start}
		}
		if current.end = end; len(folded) < longestTerm {
			folded = utf8.AppendRune(folded, unicode.ToLower(r))
		}
	}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r < utf8.RuneSelf {
			take(r, at, at+size)
		} else {
			for _, part := range norm.NFKD.String(string(r)) {
				take(part, at, at+size)
			}
		}
		at += size
	}
	finish()
	return tokens
}

// pair is the term of two neighbours, or empty. The plus keeps a search for the start of a word from meeting it.
func pair(a, b token) string {
	switch {
	case a.class == b.class && a.class != letters:
		return a.text + b.text
	case a.class != b.class:
		return "+" + a.text + b.text
	}
	return ""
}

// Terms gives each term of a text with its offset. A term may come more than once.
func Terms(text string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		tokens := tokenise(text)
		for i, t := range tokens {
			if !yield(t.text, t.start) {
				return
			}
			if i+1 == len(tokens) {
				return
			}
			next := tokens[i+1]
			joined := pair(t, next)
			if joined == "" && next.start == t.end+1 && (text[t.end] == '-' || text[t.end] == '\'') {
				joined = t.text + next.text // as B-HNR is also written BHNR
			}
			if joined != "" && !yield(joined, t.start) {
				return
			}
		}
	}
}

// Term is one thing to look up.
type Term struct {
	Text string
	// Start is true if any term that starts with it will do.
	Start bool
}

// Word is one word of a search: the terms that a text must all have.
type Word []Term

// Parse reads a search. Punctuation alone is no word.
func Parse(search string) (sought []Word) {
	for field := range strings.FieldsSeq(search) {
		var word Word
		tokens, paired := tokenise(field), false
		for i, t := range tokens {
			joined := ""
			if i+1 < len(tokens) {
				joined = pair(t, tokens[i+1])
			}
			if joined != "" {
				word = append(word, Term{Text: joined})
			} else if !paired {
				word = append(word, Term{t.text, t.class == letters && utf8.RuneCountInString(t.text) >= shortestStart})
			}
			paired = joined != ""
		}
		if word != nil {
			sought = append(sought, word)
		}
	}
	return sought
}

// Find gives the offset of each word in a text, or -1 for one that is not there.
func Find(text string, sought []Word) []int {
	var terms []string
	var offsets []int
	for term, at := range Terms(text) {
		terms, offsets = append(terms, term), append(offsets, at)
	}
	found := make([]int, len(sought))
	for w, word := range sought {
		for _, want := range slices.Backward(word) {
			i := slices.IndexFunc(terms, func(term string) bool { return term == want.Text || want.Start && strings.HasPrefix(term, want.Text) })
			if found[w] = -1; i < 0 {
				break
			}
			found[w] = offsets[i]
		}
	}
	return found
}

// Excerpt is the part of a text round an offset, on one line.
func Excerpt(text string, at int) string {
	const before, whole = 30, 90
	runes := []rune(text)
	end := min(len(runes), max(0, utf8.RuneCountInString(text[:at])-before)+whole)
	start := max(0, end-whole)
	excerpt := strings.Join(strings.Fields(string(runes[start:end])), " ")
	if start > 0 {
		excerpt = "…" + excerpt
	}
	if end < len(runes) {
		excerpt += "…"
	}
	return excerpt
}
