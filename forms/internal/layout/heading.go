package layout

import (
	"fmt"
	"slices"
	"strings"

	"watchbook/forms/internal/typeset"
)

const (
	// mostModules keeps the code, and so the head of the page, under 45 mm.
	mostModules = 57
	// A heading's value that is wider than longestValue is cut short on each
	// page and given whole on the first, or it could leave no room for the form.
	longestValue = 170.0
	numberWidth  = 34.0
	footGap      = 2.0
)

// Heading is what every page says about itself. An empty Organisation,
// CallBack or Fact is left to be filled in by pen.
type Heading struct {
	Organisation, Title, Incident, CallBack string
	// Stamps each stand in a box.
	Stamps []string
	Facts  []Fact
	// Code is the payload of the QR code, if there is one.
	Code string
}

// Fact is a labelled value in the head of the page.
type Fact struct {
	Label, Value string
	Share        float64
}

// overflow gives in full the values that the head and foot cut short.
func (h Heading) overflow(c *composer) []Block {
	values := slices.Concat([]Fact{
		{Label: "Organisation", Value: h.Organisation}, {Label: "Form", Value: h.Title},
		{Label: "Incident", Value: h.Incident}, {Label: "Number to ring", Value: h.CallBack},
	}, h.Facts)
	for _, stamp := range h.Stamps {
		values = append(values, Fact{Label: "Marking", Value: stamp})
	}
	var blocks []Block
	for _, v := range values {
		if _, cut := c.abridge(v.Value); cut {
			blocks = append(blocks, Row{{Label: v.Label + ", in full", Items: []Item{Text(v.Value)}}})
		}
	}
	return blocks
}

func (c *composer) abridge(value string) (short string, cut bool) {
	short = strings.Join(strings.Fields(value), " ")
	if c.Width(short, answerStyle) <= longestValue {
		return short, false
	}
	characters := []rune(short)
	n := min(len(characters), 40)
	for n > 1 && c.Width(string(characters[:n]), answerStyle) > longestValue/3 {
		n--
	}
	return string(characters[:n]) + "… (in full on page 1)", true
}

func (c *composer) short(value string) string {
	short, _ := c.abridge(value)
	return short
}

func (h Heading) head(c *composer) (strip, error) {
	code, side, err := qrCode(h.Code)
	if err != nil {
		return strip{}, err
	}
	width := c.width
	if side > 0 {
		width -= side + quietZone
	}
	parts := []strip{c.named("", "Organisation:", h.Organisation, strongStyle, width), h.titleAndStamps(c, width)}
	if h.Incident != "" {
		parts = append(parts, c.named("Incident: ", "", h.Incident, answerStyle, width))
	}
	above, facts := stack(parts...), h.facts(c, width)
	head := stack(above, strip{height: max(0.8, side-above.height-facts.height)}, facts, strip{height: 1.5 * blockGap})
	if side > 0 {
		head.beside(strip{side + quietZone, code}, c.width-side)
	}
	return head, nil
}

// named sets a value after its lead-in or, if there is none, a prompt and a line to write it on.
func (c *composer) named(lead, prompt, value string, style typeset.Style, width float64) strip {
	if value = c.short(value); value != "" {
		var lines []strip
		for _, line := range c.Wrap(lead+value, style, width) {
			s := strip{height: line.Height()}
			s.marks.write(line, 0, 0)
			lines = append(lines, s)
		}
		return stack(lines...)
	}
	s := stack(c.text(prompt, answerStyle, width)...)
	x := c.Width(prompt, answerStyle) + 1.5
	s.marks.across(x, s.height-0.4, max(0, min(80, width-x)), Thin)
	return s
}

// titleAndStamps puts the stamps to the right of the title while they fit, and the rest below.
func (h Heading) titleAndStamps(c *composer, width float64) strip {
	const gap, padding = 2.0, 2.0
	title := c.short(h.Title)
	lines := []strip{stack(strip{height: 0.3}, c.named("", "", title, titleStyle, width))}
	used := c.Width(title, titleStyle) + gap
	var pending strip // the stamps of the last line, set flush right once it is full
	var pendingWidth float64
	flush := func() {
		lines[len(lines)-1].beside(pending, width-pendingWidth+gap)
		pending, pendingWidth = strip{}, 0
	}
	for _, text := range h.Stamps {
		text = c.short(text)
		inner := min(c.Width(text, stampStyle), width-2*padding-Thick)
		if used+pendingWidth+inner+2*padding > width {
			flush()
			lines, used = append(lines, strip{}), 0
		}
		words := stack(c.text(text, stampStyle, inner)...)
		stamp := strip{height: words.height + 2.5}
		stamp.marks.place(words.marks, padding, 1.25)
		stamp.marks.frame(Rect{0, 0.7, inner + 2*padding, words.height + 1.1}, Thick)
		pending.beside(stamp, pendingWidth)
		pendingWidth += inner + 2*padding + gap
	}
	flush()
	return stack(lines...)
}

func (h Heading) facts(c *composer, width float64) (s strip) {
	if len(h.Facts) == 0 {
		return s
	}
	row := make(Row, len(h.Facts))
	for i, fact := range h.Facts {
		row[i] = Box{Label: fact.Label, Share: fact.Share}
		if value := c.short(fact.Value); value != "" {
			row[i].Items = []Item{Text(value)}
		}
	}
	var only sheet
	only.add(c.boxes(row, row.fitted(c, width, []Row{row})))
	only.draw(&s.marks, 0, 0, width, 0)
	s.height = only.used
	return s
}

func (h Heading) foot(c *composer) strip {
	const ring = "If this message is incomplete or unclear, ring"
	return stack(strip{height: footGap}, c.named(ring+" ", ring, h.CallBack, answerStyle, c.width-numberWidth))
}

func pageNumber(c *composer, n, of int) (m Marks) {
	line := c.Line(fmt.Sprintf("Page %d of %d", n, of), strongStyle)
	m.write(line, c.width-line.Width, footGap)
	return m
}

func qrCode(payload string) (m Marks, side float64, err error) {
	if payload == "" {
		return m, 0, nil
	}
	code, err := NewCode(payload, 1)
	if err == nil && code.side > (mostModules+1)*Module {
		err = fmt.Errorf("%d bytes are too many for the small QR code on each page", len(payload))
	}
	return code.marks, code.side, err
}
