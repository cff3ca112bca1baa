// Package sheet is the format of a data sheet: content, compressed and cut into
// parts that are each the text of one QR code. Any Needed of the parts give the
// content back. docs/pages.md describes the format, which must never change
// under the same version number.
package sheet

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	// MaxContent is the most that a sheet holds, before compression.
	MaxContent = 256 << 10
	// MaxPacked is the most that it holds after compression: ten full pages.
	MaxPacked = 80 * partSize
	// Across is the number of codes in a row.
	Across = 3
	// CodeVersion is the size of every code: 73 modules, which hold 528 characters at level M.
	CodeVersion = 14

	prefix  = "WBD"
	version = 1
	// partSize keeps a part within one code, whatever its numbers.
	partSize = 330
	// One part in spareEvery is a spare, at the least.
	spareEvery = 9
	mostParts  = 99
	idLength   = 16
)

// Errors that callers tell apart.
var (
	ErrTooLarge = errors.New("the record is too large for a data sheet")
	ErrNewer    = errors.New("the data sheet was made by a newer Watchbook")
	ErrNoPart   = errors.New("the code is not part of a data sheet")
	errDamaged  = errors.New("a code of the data sheet is damaged")
)

// Set is what all the parts of one sheet have in common.
type Set struct {
	// ID is a digest of the compressed content.
	ID                     string
	Count, Needed, PerPage int
}

// Name is enough of the ID for a person to tell two sheets apart.
func (s Set) Name() string { return s.ID[:4] + "-" + s.ID[4:8] }

// Page is the page on which a part is printed. Both count from 1.
func (s Set) Page(part int) int { return (part-1)/s.PerPage + 1 }

// Part is one code.
type Part struct {
	Set
	Number int
	Data   []byte
}

// Split compresses content and cuts it up. The caller sets each part's PerPage.
func Split(content []byte) ([]Part, error) {
	if len(content) > MaxContent {
		return nil, fmt.Errorf("%w: it is %d bytes, and the limit is %d", ErrTooLarge, len(content), MaxContent)
	}
	packed, err := compress(content)
	if err != nil {
		return nil, err
	}
	if len(packed) > MaxPacked {
		return nil, fmt.Errorf("%w: it compresses to %d bytes, and the limit is %d", ErrTooLarge, len(packed), MaxPacked)
	}
	needed := divideUp(len(packed), partSize)
	packed = append(packed, make([]byte, needed*partSize-len(packed))...)
	// More spares cost no paper where they fill out the last row.
	set := Set{ID: digest(packed), Needed: needed, Count: Across * divideUp(needed+divideUp(needed, spareEvery-1), Across)}
	var parts []Part
	for data := range slices.Chunk(packed, partSize) {
		parts = append(parts, Part{set, len(parts) + 1, data})
	}
	for number := needed + 1; number <= set.Count; number++ {
		parts = append(parts, Part{set, number, interpolate(parts[:needed], number)})
	}
	return parts, nil
}

func compress(content []byte) ([]byte, error) {
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, flate.BestCompression)
	if err != nil {
		return nil, err
	}
	if _, err := w.Write(content); err != nil {
		return nil, err
	}
	err = w.Close()
	return packed.Bytes(), err
}

func divideUp(n, by int) int { return (n + by - 1) / by }

func digest(packed []byte) string {
	sum := sha256.Sum256(packed)
	return base32.StdEncoding.EncodeToString(sum[:])[:idLength]
}

// Join gives the content back from at least Needed parts of one Set, each with a different number.
func Join(parts []Part) ([]byte, error) {
	set := parts[0].Set
	var packed []byte
	for number := 1; number <= set.Needed; number++ {
		packed = append(packed, interpolate(parts[:set.Needed], number)...)
	}
	if digest(packed) != set.ID {
		return nil, errors.New("the data sheet's codes do not add up to what they should: ask for it to be sent again")
	}
	content, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), MaxContent+1))
	if err != nil {
		return nil, fmt.Errorf("the data sheet cannot be unpacked: %w", err)
	}
	if len(content) > MaxContent {
		return nil, fmt.Errorf("the data sheet unpacks to more than the limit of %d KiB", MaxContent>>10)
	}
	return content, nil
}

// String is the text of the part's QR code.
func (p Part) String() string {
	return fmt.Sprintf("%s%d:%s:%d:%d:%d:%d:%s", prefix, version, p.ID, p.Number, p.Count, p.Needed, p.PerPage, encode45(p.Data))
}

// Parse reads the text of a QR code.
func Parse(text string) (Part, error) {
	name, rest, _ := strings.Cut(text, ":")
	digits, ours := strings.CutPrefix(name, prefix)
	format, err := strconv.Atoi(digits)
	switch {
	case !ours || err != nil || format < 1:
		return Part{}, ErrNoPart
	case format > version:
		return Part{}, fmt.Errorf("%w: it is of format %d, and this program reads up to %d", ErrNewer, format, version)
	}
	fields := strings.SplitN(rest, ":", 6)
	if len(fields) != 6 || len(fields[0]) != idLength || strings.Trim(fields[0], alphabet45[:36]) != "" {
		return Part{}, errDamaged
	}
	p := Part{Set: Set{ID: fields[0]}, Data: decode45(fields[5])}
	for i, number := range []*int{&p.Number, &p.Count, &p.Needed, &p.PerPage} {
		if *number, err = strconv.Atoi(fields[i+1]); err != nil || *number < 1 || *number > mostParts {
			return Part{}, errDamaged
		}
	}
	if p.Number > p.Count || p.Needed > p.Count || len(p.Data) != partSize {
		return Part{}, errDamaged
	}
	return p, nil
}

// alphabet45 is the characters that a QR code packs into five and a half bits.
const alphabet45 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:"

// encode45 is Base45 (RFC 9285), for an even number of bytes.
func encode45(data []byte) []byte {
	var text []byte
	for pair := range slices.Chunk(data, 2) {
		n := int(pair[0])<<8 | int(pair[1])
		text = append(text, alphabet45[n%45], alphabet45[n/45%45], alphabet45[n/(45*45)])
	}
	return text
}

// decode45 is nil for text that encode45 cannot have written.
func decode45(text string) []byte {
	var data []byte
	for ; len(text) >= 3; text = text[3:] {
		low, middle, high := strings.IndexByte(alphabet45, text[0]), strings.IndexByte(alphabet45, text[1]), strings.IndexByte(alphabet45, text[2])
		n := low + 45*(middle+45*high)
		if min(low, middle, high) < 0 || n > 0xFFFF {
			return nil
		}
		data = append(data, byte(n>>8), byte(n))
	}
	if text != "" {
		return nil
	}
	return data
}
