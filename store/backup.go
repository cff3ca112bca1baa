package store

import (
	"bufio"
	"crypto/ed25519"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"filippo.io/age"
	"github.com/klauspost/compress/zstd"

	"watchbook/store/internal/vault"
)

const (
	backupMagic  = "watchbook backup "
	backupFormat = 1
	backupWindow = 4 << 20
	backupPage   = 256
)

// The reasons why a backup cannot be read.
var (
	ErrNotBackup        = errors.New("it is not a Watchbook backup")
	ErrBackupPassphrase = errors.New("that is not the backup's passphrase")
	ErrDamagedBackup    = errors.New("the backup is cut short or damaged")
)

// Backup is the start of a backup file.
type Backup struct {
	Made    time.Time `cbor:"1,keyasint"`
	Entries int       `cbor:"2,keyasint"`
	// Seed is the station's signing key.
	Seed [ed25519.SeedSize]byte `cbor:"3,keyasint"`
	// Extra is whatever the writer wanted kept beside the journal.
	Extra []byte `cbor:"4,keyasint,omitempty"`

	rest *bufio.Reader
}

// Key is the key of the station that made the backup.
func (b *Backup) Key() ed25519.PrivateKey { return ed25519.NewKeyFromSeed(b.Seed[:]) }

// Station is the station that made the backup.
func (b *Backup) Station() StationID { return stationOf(b.Key()) }

// WriteBackup writes the station's key and every entry that it holds now, as an
// age file, and counts the entries. Commits go on meanwhile.
func (s *Store) WriteBackup(w io.Writer, passphrase string, made time.Time, extra []byte) (int, error) {
	if s.Locked() {
		return 0, ErrLocked
	}
	recipient, err := vault.Recipient(passphrase)
	if err != nil {
		return 0, err
	}
	encrypted, err := age.Encrypt(w, recipient)
	if err != nil {
		return 0, err
	}
	if _, err := fmt.Fprintf(encrypted, "%s%d\n", backupMagic, backupFormat); err != nil {
		return 0, err
	}
	packed, err := zstd.NewWriter(encrypted, zstd.WithWindowSize(backupWindow), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return 0, err
	}
	last := s.Last()
	start, err := encoding.Marshal(Backup{Made: made, Entries: int(last), Seed: [ed25519.SeedSize]byte(s.key.Seed()), Extra: extra})
	if err == nil {
		err = writeFrame(packed, start)
	}
	for done := Arrival(0); done < last && err == nil; done += backupPage {
		err = s.writePage(packed, done, int(min(last-done, backupPage)))
	}
	if err != nil {
		return 0, err
	}
	return int(last), errors.Join(packed.Close(), encrypted.Close())
}

// writePage fails on any gap, so that a backup is never quietly short.
func (s *Store) writePage(w io.Writer, after Arrival, count int) error {
	places, err := s.Since(after, count)
	if err != nil {
		return err
	}
	if len(places) < count {
		return errIndex
	}
	for i, place := range places {
		found, err := s.Get(place.ID)
		if err != nil {
			return err
		}
		if len(found) == 0 || found[0].ID != place.ID || found[0].Arrival != after+Arrival(i+1) {
			return errIndex
		}
		if err := writeFrame(w, found[0].signed); err != nil {
			return err
		}
	}
	return nil
}

func writeFrame(w io.Writer, data []byte) error {
	_, err := w.Write(append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), data...))
	return err
}

// ReadBackup reads the start of a backup. Its Read method gives the entries.
func ReadBackup(r io.Reader, passphrase string) (*Backup, error) {
	const ageMagic = "age-encryption.org/"
	file := bufio.NewReader(r)
	if start, err := file.Peek(len(ageMagic)); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	} else if string(start) != ageMagic {
		return nil, ErrNotBackup
	}
	identity, err := vault.Identity(passphrase)
	if err != nil {
		return nil, ErrBackupPassphrase
	}
	decrypted, err := age.Decrypt(file, identity)
	if errors.As(err, new(*age.NoIdentityMatchError)) {
		return nil, ErrBackupPassphrase
	} else if err != nil {
		return nil, ErrDamagedBackup
	}
	plain := bufio.NewReader(decrypted)
	line, err := plain.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return nil, ErrDamagedBackup
	}
	var format int
	if _, err := fmt.Sscanf(string(line), backupMagic+"%d\n", &format); err != nil {
		return nil, ErrNotBackup
	} else if format > backupFormat {
		return nil, ErrNewerFormat
	}
	// With one decoder there is no goroutine, and so nothing to close.
	unpacked, err := zstd.NewReader(plain, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(backupWindow))
	if err != nil {
		return nil, err
	}
	b := &Backup{rest: bufio.NewReader(unpacked)}
	if start := b.frame(); decoding.Unmarshal(start, b) != nil {
		return nil, ErrDamagedBackup
	}
	return b, nil
}

// frame is nil if the next one is not whole.
func (b *Backup) frame() []byte {
	var length uint32
	if binary.Read(b.rest, binary.BigEndian, &length) != nil || length > MaxEntrySize {
		return nil
	}
	data := make([]byte, length)
	if _, err := io.ReadFull(b.rest, data); err != nil {
		return nil
	}
	return data
}

// Read passes on the entries, some at a time, with their signatures checked.
// Those before any damage are passed on before it is reported.
func (b *Backup) Read(take func([]*Entry) error) error {
	var entries []*Entry
	size := 0
	for read := range b.Entries {
		e, err := ParseEntry(b.frame())
		if err != nil {
			if !errors.Is(err, ErrNewerFormat) {
				err = fmt.Errorf("%w after %d of its %d entries", ErrDamagedBackup, read, b.Entries)
			}
			return errors.Join(take(entries), err)
		}
		if entries, size = append(entries, e), size+len(e.signed); size >= chunkBytes {
			if err := take(entries); err != nil {
				return err
			}
			entries, size = nil, 0
		}
	}
	return take(entries)
}
