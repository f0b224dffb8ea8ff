package editor

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgefleet/hedge/internal/input"
)

const maxFileSize = 2 << 20 // bytes, as package fleetfile has it

var errChanged = errors.New("the file has changed since it was read, so it is not overwritten; download the draft, or reload the file")

// file is the one file that the editor writes, as it was last read or written.
type file struct {
	path   string
	exists bool
	data   []byte
}

func readFile(path string) (*file, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return &file{path: path}, nil
	}
	data, err := input.ReadFile(path, maxFileSize)
	return &file{path, true, data}, err
}

// order tells which UTF-16 the file is in, if it is in one.
func (f *file) order() (order unicode.Endianness, wide bool) {
	if bytes.HasPrefix(f.data, []byte("\xff\xfe")) {
		return unicode.LittleEndian, true
	}
	return unicode.BigEndian, bytes.HasPrefix(f.data, []byte("\xfe\xff"))
}

// text decodes the file. Unlike [input.Decode], it leaves the line ends as they are.
func (f *file) text() (string, error) {
	if _, err := input.Decode(f.path, f.data); err != nil {
		return "", err
	}
	text, err := string(f.data), error(nil)
	if order, wide := f.order(); wide {
		text, err = unicode.UTF16(order, unicode.ExpectBOM).NewDecoder().String(text)
	}
	return strings.TrimLeft(text, "\ufeff"), err
}

// encode writes a text as the file is written.
func (f *file) encode(text string) ([]byte, error) {
	if order, wide := f.order(); wide {
		return unicode.UTF16(order, unicode.UseBOM).NewEncoder().Bytes([]byte(text))
	}
	if input.HasMark(f.data) {
		text = "\ufeff" + text
	}
	return []byte(text), nil
}

// save replaces the file in one step, so that a reader or a crash finds the old text or the new.
// It keeps the file's permissions, and a symbolic link stays one.
func (f *file) save(text string) error {
	data, err := f.encode(text)
	if err != nil {
		return err
	}
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		target = f.path
	}
	spare := filepath.Join(filepath.Dir(target), "."+filepath.Base(target)+"."+rand.Text())
	defer os.Remove(spare)
	if err := writeLike(target, spare, data); err != nil {
		return &input.Error{File: f.path, Problem: "cannot write the file: " + err.Error(), Mend: "make it and its folder writable, or download the draft"}
	}
	// This comes last, to leave another writer the least time to slip in.
	if now, err := readFile(f.path); err != nil || now.exists != f.exists || !bytes.Equal(now.data, f.data) {
		return errChanged
	}
	if err := os.Rename(spare, target); err != nil {
		return err
	}
	f.exists, f.data = true, data
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync() // Some systems cannot sync a folder, and the file is whole either way.
		folder.Close()
	}
	return nil
}

// writeLike writes a new file to disk, with the permissions of another if that exists.
func writeLike(other, path string, data []byte) error {
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return errors.Unwrap(err)
	}
	if info, statErr := os.Stat(other); statErr == nil {
		if err = out.Chmod(info.Mode().Perm()); info.Mode()&0o222 == 0 {
			err = errors.New("it is read-only")
		}
	}
	if err == nil {
		_, err = out.Write(data)
	}
	return errors.Join(err, out.Sync(), out.Close())
}
