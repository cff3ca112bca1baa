package code

import (
	"strings"
	"testing"
)

func TestACodeIsReadHoweverItIsTyped(t *testing.T) {
	for range 100 {
		c := New()
		typed := strings.NewReplacer("0", "o", "1", "l", "V", "u", "-", " – ").Replace(c.String())
		if got, err := Parse(strings.ToLower(typed) + "\n"); err != nil || got != c {
			t.Fatalf("%q gives %v, %v; want %v", typed, got, err, c)
		}
	}
}

func TestEveryWrongCharacterAndEverySwapIsCaught(t *testing.T) {
	c := New()
	caught := func(wrong Code) {
		if _, err := Parse(wrong.String()); wrong != c && err == nil {
			t.Errorf("%v passes for %v", wrong, c)
		}
	}
	for i := range c {
		for value := range byte(len(alphabet)) {
			wrong := c
			wrong[i] = value
			caught(wrong)
		}
		for j := range i {
			wrong := c
			wrong[i], wrong[j] = c[j], c[i]
			caught(wrong)
		}
	}
	for _, text := range []string{"", c.String()[1:], c.String() + "0", "?" + c.String()[1:]} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q passes", text)
		}
	}
}
