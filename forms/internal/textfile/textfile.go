// Package textfile turns a text file, as people really save one, into UTF-8.
package textfile

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrCodePage reports bytes whose meaning would be a guess.
var ErrCodePage = errors.New("it is not Unicode text, and its code page cannot be told from its bytes: save it as UTF-8")

// Decode reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark.
func Decode(data []byte) ([]byte, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, ErrCodePage
		}
	}
	// Old DOS tools end a file with Ctrl-Z.
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x1a\x00")
	if !utf8.Valid(data) {
		return nil, ErrCodePage
	}
	return data, nil
}

func wideEncoding(data []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
