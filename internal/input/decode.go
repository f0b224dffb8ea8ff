package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode turns UTF-8, or UTF-16 with a byte-order mark, into text whose lines
// end in "\n". It refuses other encodings: a code page can only be guessed.
func Decode(name string, data []byte) (string, error) {
	wide := isUTF16(data)
	if wide {
		var err error
		if data, err = unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().Bytes(data); err != nil {
			return "", Unreadable(name, err)
		}
	}
	// A program that takes a mark for text saves another before it.
	text := newlines.Replace(strings.TrimLeft(string(data), "\ufeff"))
	for at, r := range text {
		if r != 0 && r != utf8.RuneError {
			continue
		}
		problem := fmt.Sprintf("byte 0x%02x is not UTF-8 text", text[at])
		switch {
		case wide: // its decoder has replaced what it could not read
			problem = "the file starts as UTF-16, but this is not UTF-16 text"
		case strings.HasPrefix(text[at:], string(utf8.RuneError)):
			continue
		}
		return "", &Error{File: name, Line: 1 + strings.Count(text[:at], "\n"), Problem: problem, Mend: "save the file as UTF-8"}
	}
	return text, nil
}

// HasMark reports whether data starts with a byte-order mark.
func HasMark(data []byte) bool { return isUTF16(data) || bytes.HasPrefix(data, []byte("\ufeff")) }

func isUTF16(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff"))
}
