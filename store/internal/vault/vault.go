// Package vault keeps a station's keys, in the clear or under a passphrase.
package vault

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/ed25519"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"filippo.io/age"
	"github.com/fxamacker/cbor/v2"
	"golang.org/x/text/unicode/norm"

	"watchbook/store/internal/disk"
)

// Files are two copies of the same bytes, since all else depends on them.
var Files = [2]string{"station.key", "station.key.spare"}

// The cost of a guess at a passphrase, as a power of two. 17 takes 128 MiB, which a tablet has.
const (
	workFactor    = 17
	maxWorkFactor = 20
)

// The reasons why keys cannot be had.
var (
	ErrNone       = errors.New("there are no keys")
	ErrDamaged    = errors.New("the keys cannot be read")
	ErrPassphrase = errors.New("the passphrase is wrong")
)

// Keys are all of a station's secrets.
type Keys struct {
	Signing []byte `cbor:"1,keyasint"`
	Journal []byte `cbor:"2,keyasint"`
	// Unsealing is an age identity.
	Unsealing string `cbor:"3,keyasint"`
}

// Vault is what anyone who has the folder can read.
type Vault struct {
	Station [ed25519.PublicKeySize]byte `cbor:"1,keyasint"`
	// Sealing is the age recipient to which a locked station writes.
	Sealing string `cbor:"2,keyasint"`
	// Cover is the key of the notes that a locked station may read.
	Cover []byte `cbor:"3,keyasint"`
	// One of Plain and Wrapped is set. Wrapped is an age file of the Keys.
	Plain   *Keys  `cbor:"4,keyasint,omitempty"`
	Wrapped []byte `cbor:"5,keyasint,omitempty"`
}

// NewKey draws a key for AES-256, or the seed of a signing key.
func NewKey() []byte {
	key := make([]byte, 32)
	rand.Read(key)
	return key
}

// NewCipher is AES-GCM, with a random nonce at the start of each message.
func NewCipher(key []byte) (cipher.AEAD, error) {
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// Create makes a new station's keys, with no passphrase.
func Create(dir string) (Vault, error) {
	identity, err := age.GenerateX25519Identity()
	if err != nil {
		return Vault{}, err
	}
	v := Vault{Sealing: identity.Recipient().String(), Cover: NewKey()}
	if v, err = v.With(Keys{NewKey(), NewKey(), identity.String()}, ""); err != nil {
		return v, err
	}
	return v, v.Save(dir)
}

// Load is Read for the holder of the folder's lock, and mends the other copy.
func Load(dir string) (Vault, error) {
	v, summed, err := read(dir)
	for _, name := range Files {
		if other, _ := os.ReadFile(filepath.Join(dir, name)); err == nil && !bytes.Equal(other, summed) {
			_ = disk.WriteWhole(filepath.Join(dir, name), summed) // one copy is enough to go on with
		}
	}
	return v, err
}

// Read reads the first sound copy, and writes nothing.
func Read(dir string) (Vault, error) {
	v, _, err := read(dir)
	return v, err
}

func read(dir string) (Vault, []byte, error) {
	failure := ErrNone
	for _, name := range Files {
		var v Vault
		switch summed, err := os.ReadFile(filepath.Join(dir, name)); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return v, nil, err
		case cbor.Unmarshal(disk.Checked(summed), &v) == nil:
			return v, summed, nil
		default:
			failure = ErrDamaged
		}
	}
	return Vault{}, nil, failure
}

// Save takes effect with the first copy. If a crash comes before the second, Load writes it.
func (v Vault) Save(dir string) error {
	encoded, err := cbor.Marshal(v)
	for _, name := range Files {
		if err == nil {
			err = disk.WriteWhole(filepath.Join(dir, name), disk.Summed(encoded))
		}
	}
	return err
}

// With is the vault holding keys under a passphrase, or under none if it is empty.
func (v Vault) With(keys Keys, passphrase string) (Vault, error) {
	copy(v.Station[:], ed25519.NewKeyFromSeed(keys.Signing)[ed25519.SeedSize:])
	if v.Plain, v.Wrapped = &keys, nil; passphrase == "" {
		return v, nil
	}
	encoded, err := cbor.Marshal(keys)
	if err != nil {
		return v, err
	}
	recipient, err := Recipient(passphrase)
	if err != nil {
		return v, err
	}
	v.Plain = nil
	v.Wrapped, err = Wrap(encoded, recipient)
	return v, err
}

// Unlock gives the keys. A vault with no passphrase takes any.
func (v Vault) Unlock(passphrase string) (keys Keys, err error) {
	if v.Plain != nil {
		return *v.Plain, nil
	}
	identity, err := Identity(passphrase)
	if err != nil {
		return keys, ErrPassphrase
	}
	encoded, err := Unwrap(v.Wrapped, identity)
	switch {
	case errors.As(err, new(*age.NoIdentityMatchError)):
		return keys, ErrPassphrase
	case err != nil || cbor.Unmarshal(encoded, &keys) != nil:
		return keys, ErrDamaged
	}
	return keys, nil
}

// plainly takes out what differs between keyboards and cannot be seen: how
// accents are composed, the width of letters and spaces, and a space at either end.
func plainly(passphrase string) string { return strings.TrimSpace(norm.NFKC.String(passphrase)) }

// Recipient encrypts to a passphrase.
func Recipient(passphrase string) (age.Recipient, error) {
	recipient, err := age.NewScryptRecipient(plainly(passphrase))
	if err == nil {
		recipient.SetWorkFactor(workFactor)
	}
	return recipient, err
}

// Identity decrypts what was encrypted to the Recipient of a passphrase.
func Identity(passphrase string) (age.Identity, error) {
	identity, err := age.NewScryptIdentity(plainly(passphrase))
	if err == nil {
		identity.SetMaxWorkFactor(maxWorkFactor)
	}
	return identity, err
}

// Wrap makes a small age file.
func Wrap(secret []byte, to age.Recipient) ([]byte, error) {
	var wrapped bytes.Buffer
	w, err := age.Encrypt(&wrapped, to)
	if err != nil {
		return nil, err
	}
	_, err = w.Write(secret)
	err = errors.Join(err, w.Close())
	return wrapped.Bytes(), err
}

// Unwrap reads what Wrap made.
func Unwrap(wrapped []byte, with age.Identity) ([]byte, error) {
	r, err := age.Decrypt(bytes.NewReader(wrapped), with)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
