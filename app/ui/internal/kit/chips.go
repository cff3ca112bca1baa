package kit

import (
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Chips is a set of choices that is one stop for Tab. The arrows move within
// it, Space picks, a letter goes to the next choice that starts with it, and Enter goes on.
type Chips struct {
	widget.DisableableWidget
	// OnPick is told which one was tapped. It is for the owner to Mark it.
	OnPick  func(index int)
	OnFocus func(focused bool)
	// Colours gives each its own colour when marked, in place of the accent.
	Colours []Colour

	kit     *Kit
	faces   []*face
	box     *fyne.Container
	marked  []bool
	many    bool
	bare    bool
	cursor  int
	focused bool
}

// Chips makes a set of choices, of which one or many can be marked.
func (k *Kit) Chips(labels []string, many bool) *Chips {
	c := &Chips{kit: k, many: many, box: Flow(), marked: make([]bool, len(labels))}
	for i, label := range labels {
		f := &face{}
		f.init(label, func() {
			if !c.Disabled() {
				k.pointing = true
				k.focusInPlace(c)
				c.cursor, c.focused = i, false
				c.pick()
			}
		})
		f.label.align = fyne.TextAlignLeading
		f.ExtendBaseWidget(f)
		c.faces, c.box.Objects = append(c.faces, f), append(c.box.Objects, f)
	}
	c.ExtendBaseWidget(c)
	c.paint()
	return c
}

// Pick is Chips of which one is marked, for a screen that is drawn afresh.
func (k *Kit) Pick(labels []string, chosen int, picked func(index int)) *Chips {
	c := k.Chips(labels, false).Mark(func(i int) bool { return i == chosen })
	c.OnPick = picked
	return c
}

// Bare leaves out the tick marks, where something else on the line shows the answer.
func (c *Chips) Bare() *Chips {
	c.bare = true
	c.paint()
	return c
}

// Mark shows which are chosen.
func (c *Chips) Mark(chosen func(index int) bool) *Chips {
	for i := range c.marked {
		c.marked[i] = chosen(i)
	}
	c.paint()
	return c
}

// Marked reports whether one is chosen.
func (c *Chips) Marked(index int) bool { return c.marked[index] }

// Face is one of the choices, to tap.
func (c *Chips) Face(label string) fyne.Tappable {
	if i := slices.IndexFunc(c.faces, func(f *face) bool { return f.Label() == label }); i >= 0 {
		return c.faces[i]
	}
	return nil
}

func (c *Chips) paint() {
	icons := map[[2]bool]fyne.Resource{
		{false, false}: theme.RadioButtonIcon(), {false, true}: theme.RadioButtonCheckedIcon(),
		{true, false}: theme.CheckButtonIcon(), {true, true}: theme.CheckButtonCheckedIcon(),
	}
	for i, f := range c.faces {
		fill, edge, ink, icon := Paper, Outline, Ink, icons[[2]bool{c.many, c.marked[i]}]
		if c.marked[i] {
			if fill = Accent; c.Colours != nil {
				fill = c.Colours[i]
			}
			edge, ink = fill, OnSolid
		} else if c.Disabled() {
			edge, ink = Rule, Soft
		}
		if c.bare {
			icon = nil
		}
		if ringed := c.focused && i == c.cursor; fill != f.fill || edge != f.edge || icon != f.icon || ringed != f.ringed {
			f.fill, f.edge, f.ink, f.icon, f.ringed = fill, edge, ink, icon, ringed
			if c.Size().Width > 0 {
				f.Refresh()
			}
		}
	}
}

func (c *Chips) pick() {
	c.paint()
	if c.OnPick != nil {
		c.OnPick(c.cursor)
	}
}

// Refresh is for Fyne.
func (c *Chips) Refresh() {
	c.paint()
	c.DisableableWidget.Refresh()
}

// NaturalWidth is the width at which all fit on one line.
func (c *Chips) NaturalWidth() float32 {
	width := float32(-Gap)
	for _, f := range c.faces {
		width += f.NaturalWidth() + Gap
	}
	return width + 1
}

// CreateRenderer is for Fyne.
func (c *Chips) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.box) }

// FocusGained is for Fyne.
func (c *Chips) FocusGained() {
	if i := slices.Index(c.marked, true); i >= 0 && !c.many {
		c.cursor = i
	}
	c.setFocused(true)
	c.kit.Reveal(c)
}

// FocusLost is for Fyne.
func (c *Chips) FocusLost() { c.setFocused(false) }

func (c *Chips) setFocused(focused bool) {
	c.focused = focused && !c.kit.ringless
	c.paint()
	if c.OnFocus != nil {
		c.OnFocus(focused)
	}
}

// TypedRune is for Fyne.
func (c *Chips) TypedRune(r rune) {
	if c.focused = true; r == ' ' && !c.Disabled() {
		c.pick()
		return
	}
	for step := 1; step <= len(c.faces); step++ {
		if i := (c.cursor + step) % len(c.faces); strings.HasPrefix(strings.ToLower(c.faces[i].Label()), string(unicode.ToLower(r))) {
			c.cursor = i
			break
		}
	}
	c.paint()
}

// TypedKey is for Fyne.
func (c *Chips) TypedKey(event *fyne.KeyEvent) {
	switch c.focused = true; event.Name {
	case fyne.KeyRight:
		c.cursor = (c.cursor + 1) % len(c.faces)
	case fyne.KeyLeft:
		c.cursor = (c.cursor + len(c.faces) - 1) % len(c.faces)
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyDown:
		c.kit.Canvas.FocusNext()
	case fyne.KeyUp:
		c.kit.Canvas.FocusPrevious()
	default:
		c.kit.Key(event)
	}
	c.paint()
}
