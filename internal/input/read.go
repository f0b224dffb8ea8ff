package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadFile returns a file's bytes, or an [Error] if it cannot be read or is
// longer than limit.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > limit {
		return nil, tooLarge(path, limit)
	}
	return ReadAll(path, file, limit)
}

// ReadAll is [ReadFile] for a stream, which messages call name.
func ReadAll(name string, r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, Unreadable(name, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(name, limit)
	}
	return data, nil
}

func tooLarge(name string, limit int64) *Error {
	return &Error{File: name, Problem: "the file is larger than the limit of " + size(limit), Mend: "check that it is the right file, or make it smaller"}
}

// Unreadable explains why a file could not be opened or read.
func Unreadable(path string, err error) *Error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{File: path, Problem: "cannot read the file: " + err.Error(), Mend: "check the path and the file"}
}

// ReadText is [ReadFile] followed by [Decode].
func ReadText(path string, limit int64) (string, error) {
	data, err := ReadFile(path, limit)
	if err != nil {
		return "", err
	}
	return Decode(path, data)
}

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode turns UTF-8, or UTF-16 with a byte-order mark, into text whose lines
// end in "\n". It refuses other encodings: a code page can only be guessed.
func Decode(name string, data []byte) (string, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil {
		return "", Unreadable(name, err)
	}
	for at := 0; at < len(data); {
		r, width := utf8.DecodeRune(data[at:])
		if r == 0 || r == utf8.RuneError {
			line := 1 + bytes.Count(data[:at], []byte("\n"))
			return "", &Error{File: name, Line: line, Problem: fmt.Sprintf("byte 0x%02x is not UTF-8 text", data[at]), Mend: "save the file as UTF-8"}
		}
		at += width
	}
	return newlines.Replace(string(data)), nil
}

func size(n int64) string {
	if n >= 1<<20 {
		return fmt.Sprintf("%d MiB", n>>20)
	}
	return fmt.Sprintf("%d bytes", n)
}
