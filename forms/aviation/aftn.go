package aviation

import (
	"fmt"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"watchbook/forms/internal/typed"
)

// An Envelope addresses a message for the AFTN.
type Envelope struct {
	// Heading is three circuit letters and three digits. Most terminals add
	// their own, so it may be left empty.
	Heading string
	// Priority is SS, DD or FF; empty means SS for DETRESFA, and otherwise DD.
	Priority   string
	Addressees []string // eight letters each
	Filed      time.Time
	Originator string // eight letters; empty means that of field 5
}

// defaultPriority is SS for DETRESFA and DD for the other phases. That pairing
// is not confirmed by a primary source, so let the sender change it.
func defaultPriority(phase string) string {
	if plainText(phase) == "DETRESFA" {
		return "SS"
	}
	return "DD"
}

const (
	lineLimit    = 69
	textLimit    = 1800
	messageLimit = 2100
)

var (
	address  = exactly(`[A-Z]{8}`)
	heading  = exactly(`[A-Z]{3}\d{3}`)
	priority = exactly(`SS|DD|FF`)
	// A switch would take any of these for the start or end of a message.
	signals = typed.Pattern(`ZCZC|NNNN|\+:\+:|,,,,`)
	// A hyphen between letters is dropped (B-HNR is BHNR). Between digits that
	// would make 10-20 into 1020, so there it becomes a space.
	digitsApart = typed.Pattern(`(\d)-+(\d)`)
	respelt     = strings.NewReplacer("-", "", "(", " ", ")", " ", "[", " ", "]", " ", "&", " AND ", "°", " DEG ", "%", " PCT ", "@", " AT ",
		";", ",", "!", ".", `"`, "'", "_", " ", "#", " NO ", "ß", "SS", "Æ", "AE", "Œ", "OE", "Ø", "O", "Ł", "L", "Đ", "D")
)

// plainText makes free text fit to send. A character with no equivalent becomes
// a question mark, so that the reader sees that something was there.
func plainText(text string) string {
	s := norm.NFD.String(strings.ToUpper(typed.Fold(text)))
	for range 2 { // matches cannot overlap, and in 1-2-3 they do
		s = digitsApart().ReplaceAllString(s, "$1 $2")
	}
	s = strings.Map(func(r rune) rune {
		switch {
		case r >= 'A' && r <= 'Z', r >= '0' && r <= '9', strings.ContainsRune(" ?:.,'=/+", r):
			return r
		case unicode.Is(unicode.Mn, r):
			return -1
		}
		return '?'
	}, respelt.Replace(s))
	for signals().MatchString(s) {
		s = signals().ReplaceAllStringFunc(s, func(signal string) string { return signal[:3] + " " + signal[3:] })
	}
	return spaced(s)
}

// wrap breaks at spaces, and inside a word only if it is longer than a line.
func wrap(text string) []string {
	var lines []string
	for len(text) > lineLimit {
		at := strings.LastIndexByte(text[:lineLimit+1], ' ')
		if at <= 0 {
			at = lineLimit
		}
		lines, text = append(lines, text[:at]), strings.TrimPrefix(text[at:], " ")
	}
	return append(lines, text)
}

// enclose puts the envelope round the text and checks the whole. A part that is
// missing is left out, never made up: an invented address would be routed.
func (c *composer) enclose(text []string, e Envelope) []string {
	const part = 0
	start := "ZCZC"
	if h := plainText(e.Heading); heading().MatchString(h) {
		start += " " + h
	} else if h != "" {
		c.problem(part, "the heading %s is left out: write three letters and three digits", typed.Quote(h))
	}
	rank := plainText(e.Priority)
	if !priority().MatchString(rank) {
		if rank != "" {
			c.problem(part, "the priority %s is not SS, DD or FF, so the phase's own is used", typed.Quote(rank))
		}
		rank = defaultPriority(c.m.Phase)
	}
	to := c.addressees(e.Addressees)
	var filed string
	if e.Filed.IsZero() {
		c.missing(part, "the filing time")
	} else {
		filed = e.Filed.UTC().Format("021504")
	}
	from := plainText(e.Originator)
	if !address().MatchString(from) {
		c.problem(part, "the envelope has no originator: give this unit's address of eight letters")
		from = ""
	}
	lines := append([]string{start}, wrap(spaced(rank, to))...)
	lines = append(append(lines, spaced(filed, from)), text...)
	lines = append(lines, "NNNN")
	c.checkLength("text", text, textLimit)
	c.checkLength("whole message", lines, messageLimit)
	if signal := signals().FindString(strings.Join(text, " ")); signal != "" {
		c.problem(part, "the text holds %s, which would cut the message short: change it", signal)
	}
	return lines
}

func (c *composer) addressees(given []string) string {
	var to string
	for _, a := range strings.FieldsFunc(plainText(strings.Join(given, " ")), func(r rune) bool { return r == ' ' || r == ',' }) {
		if address().MatchString(a) {
			to = spaced(to, a)
		} else {
			c.problem(0, "the addressee %s is left out: write eight letters", typed.Quote(a))
		}
	}
	if to == "" {
		c.missing(0, "the addressee")
	}
	return to
}

// checkLength counts a line break as the two characters that go on the wire.
func (c *composer) checkLength(what string, lines []string, limit int) {
	if n := len(strings.Join(lines, "\r\n")); n > limit {
		c.problems = append(c.problems, Problem{Text: fmt.Sprintf(
			"the %s has %d characters and the limit is %d: shorten the route or the remarks by %d", what, n, limit, n-limit)})
	}
}
