package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// opened holds the path of each file that this process has read.
var opened sync.Map

// WasRead reports whether [ReadFile] has read a file, under any name. Inputs name further
// inputs, such as a map's image, so only this package knows them all.
func WasRead(file os.FileInfo) (was bool) {
	opened.Range(func(path, _ any) bool {
		info, err := os.Stat(path.(string))
		was = err == nil && os.SameFile(file, info)
		return !was
	})
	return was
}

// ReadFile returns a file's bytes, or an [Error] if it cannot be read or is
// longer than limit.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer file.Close()
	opened.Store(path, true)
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

// Resolve finds a file that another names: from folder, unless the path is absolute.
// A backslash separates folders, unless a file does have one in its name.
func Resolve(folder, path string) string {
	from := func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(folder, path)
	}
	if _, err := os.Stat(from(path)); err == nil {
		return from(path)
	}
	return from(strings.ReplaceAll(path, `\`, "/"))
}

func size(n int64) string {
	switch {
	case n%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", n>>20)
	case n%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", n>>10)
	}
	return fmt.Sprintf("%d bytes", n)
}
