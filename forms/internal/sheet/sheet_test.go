package sheet

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestAnyNeededPartsGiveTheContentBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		content := noise(rapid.IntRange(0, 4000).Draw(t, "size"))
		parts, err := Split(content)
		if err != nil || parts[0].Count <= parts[0].Needed {
			t.Fatalf("no spare part: %v", err)
		}
		var read []Part
		for _, part := range rapid.Permutation(parts).Draw(t, "order")[:parts[0].Needed] {
			part.PerPage = 9
			parsed, err := Parse(part.String())
			if err != nil {
				t.Fatal(err)
			}
			read = append(read, parsed)
		}
		if got, err := Join(read); err != nil || !bytes.Equal(got, content) {
			t.Fatalf("came back different: %v", err)
		}
	})
}

func TestTheLargestSheetHasNinetyPartsThatEachFitACode(t *testing.T) {
	parts, err := Split(noise(MaxPacked - 100))
	if err != nil || len(parts) != 90 {
		t.Fatalf("%d parts, %v", len(parts), err)
	}
	if parts[89].PerPage = 9; len(parts[89].String()) > 528 {
		t.Errorf("the last part is %d characters", len(parts[89].String()))
	}
	for _, content := range [][]byte{noise(MaxPacked + 1), make([]byte, MaxContent+1)} {
		if _, err := Split(content); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%d bytes: %v", len(content), err)
		}
	}
}

func TestAnAlteredPartIsNoticed(t *testing.T) {
	parts, _ := Split(noise(1000))
	parts[1].Data[7] ^= 1
	if content, err := Join(parts); err == nil {
		t.Errorf("gave %d bytes", len(content))
	}
}

func TestASheetThatUnpacksPastTheLimitIsRefused(t *testing.T) {
	packed, _ := compress(make([]byte, MaxContent+1))
	packed = append(packed, make([]byte, partSize-len(packed))...)
	if _, err := Join([]Part{{Set{digest(packed), 1, 1, 9}, 1, packed}}); err == nil || !strings.Contains(err.Error(), "256 KiB") {
		t.Errorf("got %v", err)
	}
}

func TestParseRefusesNumbersAndDataThatCannotBe(t *testing.T) {
	data := strings.Repeat("0", 495)
	for _, text := range []string{"0:3:2:9:" + data, "4:3:2:9:" + data, "1:3:4:9:" + data, "1:3:2:0:" + data, "1:3:2:9:000", "1:3:2:9::::" + data[3:], "1:3"} {
		if _, err := Parse("WBD1:AAAAAAAAAAAAAAAA:" + text); !errors.Is(err, errDamaged) {
			t.Errorf("%.12s: %v", text, err)
		}
	}
	if got := string(encode45([]byte("AB"))); got != "BB8" {
		t.Errorf("Base45 of AB is %s", got)
	}
}
