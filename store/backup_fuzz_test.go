package store

import (
	"bytes"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// The fuzzer changes what is inside the encryption and the compression, which it could not get past.
func FuzzReadBackup(f *testing.F) {
	s := must(Open(f.TempDir()))
	e := must(s.Sign(Content{Kind: "change", Time: noon, Changes: []Change{{Key: "where", Text: "Rear hold"}}}))
	var frames bytes.Buffer
	for _, frame := range [][]byte{must(encoding.Marshal(Backup{Made: noon, Entries: 1})), e.Bytes()} {
		if err := writeFrame(&frames, frame); err != nil {
			f.Fatal(err)
		}
	}
	if err := s.Close(); err != nil {
		f.Fatal(err)
	}
	f.Add("watchbook backup 1\n", frames.Bytes())
	f.Add("watchbook backup 1\n", frames.Bytes()[:frames.Len()-1])
	f.Add("watchbook backup 2\n", []byte{0xFF, 0xFF, 0xFF, 0xFF})
	packer := must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1)))
	f.Fuzz(func(t *testing.T, line string, frames []byte) {
		b, err := ReadBackup(bytes.NewReader(cheaply(packer.EncodeAll(frames, []byte(line)))), backupWords)
		if err != nil {
			return
		}
		read := 0
		err = b.Read(func(entries []*Entry) error {
			for _, got := range entries {
				if read++; len(got.Changes) != 1 || got.Changes[0].Text != "Rear hold" {
					t.Fatalf("made up the entry %+v", got)
				}
			}
			return nil
		})
		if (err == nil) != (read == b.Entries) {
			t.Fatalf("read %d of %d entries, with %v", read, b.Entries, err)
		}
	})
}
