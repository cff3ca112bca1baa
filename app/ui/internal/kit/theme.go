package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Colour names a role. Every text colour has a contrast of 4.5:1 on every ground.
type Colour = fyne.ThemeColorName

// The colours.
const (
	Ink      Colour = theme.ColorNameForeground
	Accent   Colour = theme.ColorNamePrimary
	OnSolid  Colour = theme.ColorNameForegroundOnPrimary
	Ground   Colour = theme.ColorNameBackground
	Good     Colour = theme.ColorNameSuccess
	Warning  Colour = theme.ColorNameWarning
	Bad      Colour = theme.ColorNameError
	Outline  Colour = theme.ColorNameInputBorder
	Rule     Colour = theme.ColorNameSeparator
	Soft     Colour = theme.ColorNamePlaceHolder
	Paper    Colour = theme.ColorNameInputBackground
	Exercise Colour = "exercise"
	Clear    Colour = "clear"

	AccentTint  Colour = "accent-tint"
	GoodTint    Colour = "good-tint"
	WarningTint Colour = "warning-tint"
	BadTint     Colour = "bad-tint"
)

// Look is a set of colours.
type Look int

// The looks: Night is for a dark tower cab, and Sunlight has the most contrast.
const (
	Day Look = iota
	Night
	Sunlight
)

var palette = map[Colour][3]uint32{
	Ink:         {0x14202b, 0xc9d1d9, 0x000000},
	Soft:        {0x4f5d69, 0x97a4b0, 0x1f1f1f},
	Accent:      {0x14508c, 0x6fa8dc, 0x00337a},
	OnSolid:     {0xffffff, 0x06090d, 0xffffff},
	Ground:      {0xeef1f4, 0x080c10, 0xffffff},
	Paper:       {0xffffff, 0x121a22, 0xffffff},
	Good:        {0x1a6b35, 0x62b87f, 0x004a18},
	Warning:     {0x855000, 0xd9a441, 0x5c3500},
	Bad:         {0xb3201b, 0xea7d75, 0x940000},
	Exercise:    {0x5b2d9e, 0xab90dc, 0x42007a},
	Outline:     {0x7f8c98, 0x5c6d7e, 0x000000},
	Rule:        {0xd5dbe1, 0x26333f, 0x000000},
	AccentTint:  {0xe1edf9, 0x11263b, 0xe6f0ff},
	GoodTint:    {0xe2f3e7, 0x10291a, 0xe3f9e8},
	WarningTint: {0xfff2d2, 0x2e240d, 0xfff3c4},
	BadTint:     {0xfde6e4, 0x351614, 0xffe8e8},

	theme.ColorNameDisabled:          {0x14202b, 0xc9d1d9, 0x000000}, // an issued answer cannot be edited, but must be read
	theme.ColorNameMenuBackground:    {0xffffff, 0x121a22, 0xffffff},
	theme.ColorNameOverlayBackground: {0xffffff, 0x121a22, 0xffffff},
}

// Theme is the window's look.
type Theme struct {
	Look Look
	// Scale multiplies the size of text. 0 is as 1.
	Scale float32
}

// Color gives a role's colour.
func (t Theme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	if name == Clear {
		return color.Transparent
	}
	if all, ok := palette[name]; ok {
		rgb := all[t.Look]
		return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
	}
	if t.Look == Night {
		return theme.DefaultTheme().Color(name, theme.VariantDark)
	}
	return theme.DefaultTheme().Color(name, theme.VariantLight)
}

// Font is Fyne's own.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon is Fyne's own.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// Size makes text and fields large enough to read at arm's length, and to hit with a finger.
func (t Theme) Size(name fyne.ThemeSizeName) float32 {
	text := func(size float32) float32 { return float32(int(size*max(t.Scale, 1) + 0.5)) }
	switch name {
	case theme.SizeNameText:
		return text(16)
	case theme.SizeNameCaptionText:
		return text(14)
	case theme.SizeNameSubHeadingText:
		return text(18)
	case theme.SizeNameHeadingText:
		return text(22)
	case theme.SizeNameInnerPadding:
		return 12
	case theme.SizeNameInputRadius:
		return radius
	}
	return theme.DefaultTheme().Size(name)
}

// Dark reports whether the look in use is Night.
func Dark() bool {
	t, ok := fyne.CurrentApp().Settings().Theme().(Theme)
	return ok && t.Look == Night
}

const radius = 6
