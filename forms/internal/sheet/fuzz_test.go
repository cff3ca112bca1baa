package sheet

import (
	"bytes"
	"reflect"
	"testing"
)

func FuzzParse(f *testing.F) {
	parts, err := Split([]byte("A bomb in the rear hold"))
	if err != nil {
		f.Fatal(err)
	}
	for _, part := range parts {
		part.PerPage = 9
		f.Add(part.String())
	}
	f.Add("WBD2:")
	f.Fuzz(func(t *testing.T, text string) {
		part, err := Parse(text)
		if err != nil {
			return
		}
		if again, err := Parse(part.String()); err != nil || !reflect.DeepEqual(again, part) {
			t.Fatalf("%s does not read back: %v", part, err)
		}
		if part.Needed > 1 {
			return
		}
		if content, err := Join([]Part{part}); err == nil && string(content) != "A bomb in the rear hold" {
			t.Fatalf("made up the content %q", content)
		}
	})
}

// Anyone can print a sheet, so the digest may well be right for bytes that are not.
func FuzzJoin(f *testing.F) {
	for _, content := range [][]byte{[]byte("text"), make([]byte, MaxContent+1)} {
		packed, err := compress(content)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		packed = append(bytes.Clone(packed), make([]byte, partSize)...)[:partSize]
		content, err := Join([]Part{{Set{ID: digest(packed), Count: 1, Needed: 1}, 1, packed}})
		if len(content) > MaxContent || err != nil && content != nil {
			t.Fatalf("%d bytes came, with %v", len(content), err)
		}
	})
}
