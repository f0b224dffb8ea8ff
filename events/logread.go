package events

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hedgefleet/hedge/internal/input"
)

// Limits on a log file, besides [MaxSize].
const (
	mostExpansion = 300      // times its own size that it may unpack to, ...
	freeExpansion = 16 << 20 // ... beyond this many bytes
	mostBadLines  = 1000     // in a row, blank ones included
)

// ErrDamaged matches the errors that leave the rest of a log good: a line that is not an
// event, a file that was edited, and [ErrCutOff].
var ErrDamaged = errors.New("the log is damaged")

// ErrCutOff means that a log file ends too soon. What came before is whole.
var ErrCutOff error = damage("the log is cut off")

type damage string

func (d damage) Error() string { return string(d) }
func (damage) Unwrap() error   { return ErrDamaged }

var errExpansion = errors.New("the file unpacks to too much")

// ReadFile yields the events of a log file, gzipped or not, in constant memory. It reads
// on after an error that matches [ErrDamaged]; any other error is the last.
func ReadFile(path string) iter.Seq2[Event, error] { return readFile(path, Read) }

// Read is [ReadFile] for a stream, which messages call name.
func Read(name string, r io.Reader) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) { (&reader{name: name, decode: true}).read(r, yield) }
}

// SkimFile is [ReadFile], but yields events as [Peek] does. Call [Event.Decoded] on one
// before asking for the next, or drop it.
func SkimFile(path string) iter.Seq2[Event, error] { return readFile(path, skim) }

func skim(name string, r io.Reader) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) { (&reader{name: name}).read(r, yield) }
}

func readFile(path string, read func(string, io.Reader) iter.Seq2[Event, error]) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(Event{}, input.Unreadable(path, err))
			return
		}
		defer file.Close()
		read(path, file)(yield)
	}
}

type reader struct {
	name   string
	decode bool

	line, lastGood int
	firstFault     error // of the first line that is not an event
	sum            seal  // of the lines since the last seal
	sealed         bool

	file   *counter
	parts  []byte // These are the packed bytes, so far, of an event that comes in parts.
	joined int64  // All events in parts have unpacked to this many bytes.
}

func (r *reader) read(from io.Reader, yield func(Event, error) bool) {
	r.file = &counter{Reader: from}
	text, err := unpack(r.file)
	if err != nil {
		yield(Event{}, input.Unreadable(r.name, err))
		return
	}
	lines, unended := bufio.NewScanner(text), false
	lines.Buffer(make([]byte, 256<<10), MaxSize+len("\r\n"))
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := bufio.ScanLines(data, atEOF)
		unended = advance > 0 && data[advance-1] != '\n'
		return advance, line, err
	})
	for r.line = 1; r.line-r.lastGood <= mostBadLines && lines.Scan(); r.line++ {
		e, err := r.parse(bytes.TrimSpace(lines.Bytes()), unended)
		if (e.Data != nil || err != nil) && !yield(e, err) {
			return
		}
	}
	if err := r.end(lines.Err()); err != nil {
		yield(Event{}, err)
	}
}

// parse returns neither an event nor an error for a line that has nothing to tell.
func (r *reader) parse(line []byte, unended bool) (Event, error) {
	if len(line) == 0 {
		return Event{}, nil
	}
	if r.sealed = false; unended && r.lastGood > 0 && !json.Valid(line) {
		return Event{}, nil // the remains of a line that was being written
	}
	e, err := Peek(line)
	if err == nil && e.Data.Type() == SealType {
		return Event{}, r.checkSeal(e)
	}
	r.sum.add(line)
	if err == nil && e.Data.Type() == PartType {
		e, err = r.join(e)
	} else {
		r.parts = nil // An event that has lost its last part must not spoil the next.
	}
	if raw, ok := e.Data.(Unknown); ok && r.decode {
		e.Data, err = raw.decode()
	}
	if err == nil {
		r.lastGood = r.line
		return e, nil
	}
	if r.firstFault == nil {
		r.firstFault = err
	}
	if r.lastGood == 0 {
		return Event{}, nil // this may be no log at all; if it is one, its seal will tell
	}
	return Event{}, r.damaged("not an event: %v", err)
}

func (r *reader) checkSeal(e Event) error {
	var want seal
	raw, _ := e.Data.(Unknown)
	err := json.Unmarshal(raw.JSON, &want)
	got := r.sum
	r.sum, r.sealed, r.lastGood = seal{}, true, r.line
	switch {
	case err != nil:
		return r.damaged("the seal cannot be read: %v", err)
	case got.Events != want.Events:
		return r.damaged("the file was written with %d events, and has %d", want.Events, got.Events)
	case got != want:
		return r.damaged("the file has been changed since it was written")
	}
	return nil
}

func (r *reader) damaged(format string, args ...any) error {
	return damage(fmt.Sprintf("%s:%d: %s", r.name, r.line, fmt.Sprintf(format, args...)))
}

// end says what is wrong with the way that the file ends.
func (r *reader) end(err error) error {
	refuse := func(line int, format string, args ...any) error {
		return &input.Error{File: r.name, Line: line, Problem: fmt.Sprintf(format, args...), Mend: "use a file that `hedge export` or `hedge sim --log` wrote"}
	}
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return refuse(r.line, "the line is longer than the limit of %d MiB", MaxSize>>20)
	case errors.Is(err, errExpansion):
		return refuse(r.line, "the file unpacks to more than the limit of %d times its size", mostExpansion)
	case r.lastGood == 0 && r.firstFault != nil:
		return refuse(1, "not an event: %v", r.firstFault)
	case r.line-r.lastGood > mostBadLines:
		return refuse(r.lastGood+1, "more than the limit of %d lines in a row are not events", mostBadLines)
	case r.lastGood == 0 && err != nil:
		return input.Unreadable(r.name, err)
	case r.lastGood == 0:
		return refuse(0, "the file has no events")
	case err != nil:
		return fmt.Errorf("%s:%d: %w: %w", r.name, r.lastGood+1, ErrCutOff, err)
	case !r.sealed:
		return fmt.Errorf("%s:%d: %w: it does not end in a seal", r.name, r.lastGood+1, ErrCutOff)
	}
	return nil
}

// unpack undoes gzip, and the byte-order mark or UTF-16 that an editor or a shell may have added.
func unpack(packed *counter) (io.Reader, error) {
	buffered := bufio.NewReaderSize(packed, 64<<10)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		zip, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReader(&expansion{unpacked: counter{Reader: zip}, packed: packed})
	}
	switch mark, _ := buffered.Peek(2); string(mark) {
	case "\xef\xbb", "\xff\xfe", "\xfe\xff":
		return transform.NewReader(buffered, unicode.BOMOverride(transform.Nop)), nil
	}
	return buffered, nil
}

type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

// expansion keeps the work of reading in proportion to the file's size.
type expansion struct {
	unpacked counter
	packed   *counter
}

func (e *expansion) Read(p []byte) (int, error) {
	if e.unpacked.bytes > freeExpansion+mostExpansion*e.packed.bytes {
		return 0, errExpansion
	}
	return e.unpacked.Read(p)
}
