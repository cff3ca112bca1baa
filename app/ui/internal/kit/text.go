package kit

import (
	"math"
	"sort"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// mostLines keeps a huge answer from making a huge label. The field itself shows all of it.
const mostLines = 60

// longestLine is more characters than any line can hold.
const longestLine = 400

// Text is text that wraps to its width.
type Text struct {
	widget.BaseWidget
	text   string
	colour Colour
	size   fyne.ThemeSizeName
	style  fyne.TextStyle
	align  fyne.TextAlign
	most   int

	wrapped      []string
	wrappedFor   float32
	wrappedSize  float32
	natural      float32
	naturalKnown bool
}

func newText(text string, size fyne.ThemeSizeName, colour Colour, bold bool) *Text {
	t := &Text{text: text, colour: colour, size: size, style: fyne.TextStyle{Bold: bold}, most: mostLines}
	t.ExtendBaseWidget(t)
	t.Hidden = text == ""
	return t
}

// Body is ordinary text. Like all text here, it is hidden while it is empty.
func Body(text string) *Text { return newText(text, theme.SizeNameText, Ink, false) }

// Strong is ordinary text in bold.
func Strong(text string) *Text { return newText(text, theme.SizeNameText, Ink, true) }

// Small is lesser text.
func Small(text string) *Text { return newText(text, theme.SizeNameCaptionText, Soft, false) }

// Label names a field.
func Label(text string) *Text { return newText(text, theme.SizeNameCaptionText, Ink, true) }

// Heading starts a card.
func Heading(text string) *Text { return newText(text, theme.SizeNameSubHeadingText, Accent, true) }

// Title names a screen or a dialog.
func Title(text string) *Text { return newText(text, theme.SizeNameHeadingText, Ink, true) }

// In sets the colour.
func (t *Text) In(colour Colour) *Text {
	if colour != t.colour {
		if t.colour = colour; t.Size().Width > 0 {
			t.Refresh()
		}
	}
	return t
}

// Fixed sets it in letters of one width, for codes and messages.
func (t *Text) Fixed() *Text {
	t.style.Monospace = true
	return t
}

// AtMost cuts it short after some lines, with an ellipsis.
func (t *Text) AtMost(lines int) *Text {
	t.most = lines
	return t
}

// Set changes the text.
func (t *Text) Set(text string) *Text {
	if text != t.text {
		t.text, t.wrapped, t.naturalKnown, t.Hidden = text, nil, false, text == ""
		t.Refresh()
	}
	return t
}

func (t *Text) String() string { return t.text }

func (t *Text) measure(text string) fyne.Size {
	return fyne.MeasureText(text, theme.Size(t.size), t.style)
}

// NaturalWidth is the width at which it would not wrap.
func (t *Text) NaturalWidth() float32 {
	if t.restyle(); !t.naturalKnown {
		t.natural, t.naturalKnown = 0, true
		for line := range strings.SplitSeq(t.text[:min(len(t.text), longestLine*4)], "\n") {
			t.natural = max(t.natural, float32(math.Ceil(float64(t.measure(line).Width))))
		}
	}
	return t.natural
}

func (t *Text) restyle() {
	if size := theme.Size(t.size); size != t.wrappedSize {
		t.wrapped, t.naturalKnown, t.wrappedSize = nil, false, size
	}
}

func (t *Text) lines() []string {
	width := t.Size().Width
	if t.restyle(); t.wrapped != nil && width == t.wrappedFor {
		return t.wrapped
	}
	t.wrapped, t.wrappedFor = []string{}, width
	for paragraph := range strings.SplitSeq(t.text, "\n") {
		for rest, first := []rune(paragraph), true; first || len(rest) > 0; first = false {
			if len(t.wrapped) == t.most {
				last := []rune(t.wrapped[t.most-1])
				t.wrapped[t.most-1] = string(last[:t.fit(last, width-t.measure("…").Width, false)]) + "…"
				return t.wrapped
			}
			n := t.fit(rest, width, len(t.wrapped) < t.most-1)
			t.wrapped, rest = append(t.wrapped, strings.TrimRight(string(rest[:n]), " ")), rest[n:]
		}
	}
	return t.wrapped
}

// fit counts the characters that go on one line.
func (t *Text) fit(text []rune, width float32, wholeWords bool) int {
	text = text[:min(len(text), longestLine)]
	if width <= 0 || len(text) == 0 || t.measure(string(text)).Width <= width {
		return len(text)
	}
	n := max(sort.Search(len(text), func(n int) bool { return t.measure(string(text[:n+1])).Width > width }), 1)
	for i := min(n, len(text)-1); wholeWords && i > 0; i-- {
		if unicode.IsSpace(text[i]) {
			return i + 1
		}
	}
	return n
}

func (t *Text) lineHeight() float32 { return float32(math.Ceil(float64(t.measure("M").Height))) }

// MinSize is its height at its present width.
func (t *Text) MinSize() fyne.Size { return fyne.NewSize(0, t.lineHeight()*float32(len(t.lines()))) }

// CreateRenderer is for Fyne.
func (t *Text) CreateRenderer() fyne.WidgetRenderer { return &textRenderer{text: t} }

type textRenderer struct {
	text    *Text
	objects []fyne.CanvasObject
}

func (r *textRenderer) Layout(size fyne.Size) {
	t := r.text
	if size.Width <= 0 {
		return
	}
	lines, height, colour := t.lines(), t.lineHeight(), theme.Color(t.colour)
	for len(r.objects) < len(lines) {
		r.objects = append(r.objects, &canvas.Text{})
	}
	r.objects = r.objects[:len(lines)]
	for i, text := range lines {
		line := r.objects[i].(*canvas.Text)
		if line.Text != text || line.Color != colour || line.TextSize != t.wrappedSize || line.TextStyle != t.style {
			line.Text, line.Color, line.TextSize, line.TextStyle, line.Alignment = text, colour, t.wrappedSize, t.style, t.align
			line.Refresh()
		}
		line.Move(fyne.NewPos(0, float32(i)*height))
		line.Resize(fyne.NewSize(size.Width, height))
	}
}

func (r *textRenderer) MinSize() fyne.Size           { return r.text.MinSize() }
func (r *textRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *textRenderer) Destroy()                     {}

func (r *textRenderer) Refresh() {
	r.Layout(r.text.Size())
	canvas.Refresh(r.text)
}
