// Package code makes and reads the one-time codes with which stations pair.
package code

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// alphabet is Crockford's, which has no letters that look like digits.
const alphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

// length is 23 random characters, or 115 bits, and one that checks them.
const length = 24

// Code holds one value of the alphabet in each byte.
type Code [length]byte

// New draws a fresh code.
func New() Code {
	var c Code
	rand.Read(c[:])
	for i := range c {
		c[i] %= byte(len(alphabet))
	}
	c[length-1] = c.check()
	return c
}

// check evaluates the code as a polynomial over GF(32), which catches every
// single wrong character and every swap of two.
func (c Code) check() byte {
	var sum byte
	for _, value := range c[:length-1] {
		if sum = (sum ^ value) << 1; sum&0b100000 != 0 {
			sum ^= 0b100101
		}
	}
	return sum
}

// String gives six groups of four, to be read aloud.
func (c Code) String() string {
	var b strings.Builder
	for i, value := range c {
		if i > 0 && i%4 == 0 {
			b.WriteByte('-')
		}
		b.WriteByte(alphabet[value])
	}
	return b.String()
}

var lookAlikes = strings.NewReplacer("O", "0", "I", "1", "L", "1", "U", "V")

// Parse reads a code as typed, forgiving case, spacing and look-alike letters.
func Parse(text string) (Code, error) {
	var values []byte
	for _, r := range lookAlikes.Replace(strings.ToUpper(text)) {
		if unicode.IsSpace(r) || unicode.Is(unicode.Dash, r) {
			continue
		}
		value := strings.IndexRune(alphabet, r)
		if value < 0 {
			return Code{}, fmt.Errorf("a code has only letters and digits, and this one has %q: type it again", r)
		}
		values = append(values, byte(value))
	}
	if len(values) != length {
		return Code{}, fmt.Errorf("a code has %d letters and digits, and this one has %d: type it again", length, len(values))
	}
	if c := Code(values); c.check() == c[length-1] {
		return c, nil
	}
	return Code{}, errors.New("a character of the code is wrong: have it read out once more and type it again")
}

// Role keeps one side's proof from being played back as the other's.
type Role string

// The two sides of a pairing.
const (
	Joiner  Role = "joiner"
	Inviter Role = "inviter"
)

// Proof shows knowledge of the code, and holds for one TLS session only.
func (c Code) Proof(role Role, session []byte) []byte {
	mac := hmac.New(sha256.New, c[:])
	mac.Write([]byte("watchbook pairing " + role + "\x00"))
	mac.Write(session)
	return mac.Sum(nil)
}

// Proves checks the other side's Proof.
func (c Code) Proves(role Role, session, proof []byte) bool {
	return hmac.Equal(proof, c.Proof(role, session))
}
