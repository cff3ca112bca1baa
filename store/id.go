package store

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base32"
	"encoding/hex"
	"fmt"
	"io"
	"strings"
)

// EntryID is the SHA-256 of what an entry's signature covers.
type EntryID [sha256.Size]byte

func (id EntryID) String() string { return hex.EncodeToString(id[:]) }

// Compare orders ids the same way on every station.
func (id EntryID) Compare(other EntryID) int { return bytes.Compare(id[:], other[:]) }

// Short is the start of the id, for people.
func (id EntryID) Short() string { return readable.EncodeToString(id[:10]) }

// StationID is a station's public signing key.
type StationID [ed25519.PublicKeySize]byte

func (id StationID) String() string { return hex.EncodeToString(id[:]) }

// Short is four characters that tell a team's stations apart on a page.
func (id StationID) Short() string { return readable.EncodeToString(id[:])[:4] }

// Subject names what an entry is about. Subjects are grouped in scopes, and a
// scope is named by a Subject too. The zero scope holds what is the whole team's.
type Subject [10]byte

// readable is Crockford's alphabet, which has no letters that look like digits.
var readable = base32.NewEncoding("0123456789ABCDEFGHJKMNPQRSTVWXYZ").WithPadding(base32.NoPadding)

var lookAlikes = strings.NewReplacer("O", "0", "I", "1", "L", "1", "-", "", " ", "")

func (s Subject) String() string { return readable.EncodeToString(s[:]) }

// NewSubject draws a fresh subject.
func NewSubject(random io.Reader) (Subject, error) {
	var s Subject
	_, err := io.ReadFull(random, s[:])
	return s, err
}

// NamedSubject is the subject that every station derives from the same name in the same scope.
func NamedSubject(scope Subject, name string) Subject {
	sum := sha256.Sum256(append(scope[:], name...))
	return Subject(sum[:len(Subject{})])
}

// parseSubjectStart reads a whole subject or its first eight characters,
// forgiving case, dashes and look-alike letters.
func parseSubjectStart(text string) ([]byte, error) {
	plain := lookAlikes.Replace(strings.ToUpper(strings.TrimSpace(text)))
	start, err := readable.DecodeString(plain)
	if err != nil || len(plain) != 8 && len(plain) != 16 {
		return nil, fmt.Errorf("%q is not an id: an id has 16 letters and digits, and its first 8 will do", text)
	}
	return start, nil
}
