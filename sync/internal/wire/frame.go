// Package wire carries frames between two stations over TLS 1.3, and defines
// what they hold. docs/sync.md describes the protocol.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/fxamacker/cbor/v2"
	"github.com/klauspost/compress/zstd"
)

const (
	// MaxFrame bounds a frame, packed and unpacked. It holds the largest entry with room to spare.
	MaxFrame = 8 << 20
	// MaxGreeting bounds a frame from a station that has not yet shown who it is.
	MaxGreeting = 64 << 10
	// worthPacking is the size under which compression gains nothing.
	worthPacking = 200
)

// ErrMalformed reports bytes that are not a frame.
var ErrMalformed = errors.New("the data is not in Watchbook's format")

// TooLargeError reports a frame over the limit. Unread bytes of it are still to come.
type TooLargeError struct{ Unread uint64 }

func (TooLargeError) Error() string { return "a frame is over the limit of size" }

// One packer and one unpacker serve every link, so a link's memory is small.
// Their options are constants, and cannot be refused.
var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<20), zstd.WithSingleSegment(true), zstd.WithLowerEncoderMem(true))
		return e
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(MaxFrame), zstd.WithDecodeAllCapLimit(true))
		return d
	})
)

// Encode makes a frame: a varint of twice the body's length, plus one if the
// body is compressed, and then the body, which is CBOR.
func Encode[T any](message T) ([]byte, error) {
	body, err := cbor.Marshal(message)
	if err != nil {
		return nil, err
	}
	var packed uint64
	if len(body) >= worthPacking {
		if small := packer().EncodeAll(body, nil); len(small) < len(body) {
			body, packed = small, 1
		}
	}
	return append(binary.AppendUvarint(nil, uint64(len(body))<<1|packed), body...), nil
}

// Reader is a buffered source of frames.
type Reader interface {
	io.Reader
	io.ByteReader
}

// Decode reads one frame of at most limit bytes. An empty frame gives the zero message.
func Decode[T any](r Reader, limit int) (message T, err error) {
	header, err := binary.ReadUvarint(r)
	if err != nil || header == 0 {
		return message, err
	}
	if header>>1 > uint64(limit) {
		return message, TooLargeError{header >> 1}
	}
	body := make([]byte, header>>1)
	if _, err := io.ReadFull(r, body); err != nil {
		return message, err
	}
	if header&1 == 1 {
		if body, err = unpack(body, limit); err != nil {
			return message, err
		}
	}
	if err := cbor.Unmarshal(body, &message); err != nil {
		return message, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	return message, nil
}

// unpack holds a body to the size that it declares, so a small one cannot swell without bound.
func unpack(packed []byte, limit int) ([]byte, error) {
	var header zstd.Header
	if err := header.Decode(packed); err != nil || !header.HasFCS {
		return nil, ErrMalformed
	}
	if header.FrameContentSize > uint64(limit) {
		return nil, TooLargeError{}
	}
	body, err := unpacker().DecodeAll(packed, make([]byte, 0, header.FrameContentSize))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	return body, nil
}
