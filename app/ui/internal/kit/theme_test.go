package kit

import (
	"image/color"
	"math"
	"testing"
)

// luminance and contrast are those of WCAG 2.
func luminance(c color.Color) (sum float64) {
	r, g, b, _ := c.RGBA()
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		part := float64([]uint32{r, g, b}[i]) / 0xffff
		if part <= 0.04045 {
			sum += weight * part / 12.92
		} else {
			sum += weight * math.Pow((part+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func contrast(a, b color.Color) float64 {
	return (max(luminance(a), luminance(b)) + 0.05) / (min(luminance(a), luminance(b)) + 0.05)
}

func TestEveryInkCanBeReadOnEveryGround(t *testing.T) {
	if grey := contrast(color.Gray{Y: 0x76}, color.White); math.Abs(grey-4.54) > 0.01 {
		t.Fatalf("the measure is off: #767676 on white gives %.2f", grey)
	}
	for look, least := range map[Look]float64{Day: 4.5, Night: 4.5, Sunlight: 7} {
		check := func(ink, ground Colour, least float64) {
			if got := contrast(Theme{Look: look}.Color(ink, 0), Theme{Look: look}.Color(ground, 0)); got < least {
				t.Errorf("in look %d, %s on %s has %.2f", look, ink, ground, got)
			}
		}
		for _, ink := range []Colour{Ink, Soft, Accent, Good, Warning, Bad, Exercise} {
			for _, ground := range []Colour{Ground, Paper, AccentTint, GoodTint, WarningTint, BadTint, OnSolid} {
				check(ink, ground, least)
			}
		}
		check(Outline, Paper, 3)
	}
}
