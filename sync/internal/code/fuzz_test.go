package code

import "testing"

func FuzzParse(f *testing.F) {
	f.Add(Code{}.String())
	f.Add("oooo oooo–oooo\noooo oooo oooi")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Parse(text)
		if again, againErr := Parse(c.String()); err == nil && (againErr != nil || again != c) {
			t.Fatalf("%s does not read back: %v", c, againErr)
		}
	})
}
