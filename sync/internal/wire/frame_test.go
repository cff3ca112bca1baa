package wire

import (
	"bytes"
	"errors"
	"testing"
)

func TestASmallFrameCannotSwellPastTheLimit(t *testing.T) {
	frame, err := Encode(Message{Batch: &Batch{Entries: [][]byte{make([]byte, 2*MaxGreeting)}}})
	if err != nil || len(frame) > 200 {
		t.Fatalf("%d bytes, %v", len(frame), err)
	}
	if _, err := Decode[Message](bytes.NewReader(frame), MaxGreeting); !errors.Is(err, TooLargeError{}) {
		t.Errorf("under the greeting's limit: %v", err)
	}
	if m, err := Decode[Message](bytes.NewReader(frame), MaxFrame); err != nil || len(m.Batch.Entries[0]) != 2*MaxGreeting {
		t.Errorf("under the full limit: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, m := range []Message{
		{}, {Refusal: Removed}, {Hello: &Hello{Version: Version}}, {Receipts: []Receipt{{Refused: []int{1}}}, Confirm: 7},
		{Batch: &Batch{Entries: [][]byte{bytes.Repeat([]byte("entry "), 100)}, Through: 9}},
	} {
		frame, _ := Encode(m)
		f.Add(frame)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Decode[Message](bytes.NewReader(data), MaxGreeting)
		if err != nil {
			return
		}
		once, _ := Encode(m)
		m, err = Decode[Message](bytes.NewReader(once), MaxFrame)
		if twice, _ := Encode(m); err != nil || !bytes.Equal(once, twice) {
			t.Errorf("what was read does not survive being sent: %v", err)
		}
	})
}
