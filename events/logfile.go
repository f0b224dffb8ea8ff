package events

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/hedgefleet/hedge/internal/input"
)

// MaxSize is the most that one event may take as JSON, in bytes.
const MaxSize = 8 << 20

// ErrCutOff means that a log file ends in mid-event. What came before is whole.
var ErrCutOff = errors.New("the log is cut off")

// Writer writes a log file: gzipped JSON Lines, one event a line.
type Writer struct {
	zip *gzip.Writer
}

// NewWriter starts a log file on w. The file is whole once Close has returned.
func NewWriter(w io.Writer) *Writer { return &Writer{gzip.NewWriter(w)} }

// Write adds an event.
func (w *Writer) Write(e Event) error {
	line, err := e.MarshalJSON()
	if err != nil {
		return err
	}
	_, err = w.zip.Write(append(line, '\n'))
	return err
}

// Close ends the log. It does not close the underlying writer.
func (w *Writer) Close() error { return w.zip.Close() }

// ReadFile yields the events of a log file, gzipped or not, in constant memory.
// A line that is not an event yields an error that names it, and reading goes
// on; any other error, [ErrCutOff] among them, is the last.
func ReadFile(path string) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(Event{}, input.Unreadable(path, err))
			return
		}
		defer file.Close()
		Read(path, file)(yield)
	}
}

// Read is [ReadFile] for a stream, which messages call name.
func Read(name string, r io.Reader) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		text, err := unzip(r)
		if err != nil {
			yield(Event{}, input.Unreadable(name, err))
			return
		}
		lines := bufio.NewScanner(text)
		lines.Buffer(make([]byte, 64<<10), MaxSize)
		number := 1
		for ; lines.Scan(); number++ {
			if len(bytes.TrimSpace(lines.Bytes())) == 0 {
				continue
			}
			var e Event
			err := e.UnmarshalJSON(lines.Bytes())
			if err != nil && lines.Err() != nil {
				break // the remains of a line that was being written
			}
			if err != nil {
				err = notAnEvent(name, number, err)
			}
			if !yield(e, err) {
				return
			}
		}
		switch err := lines.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			yield(Event{}, &input.Error{File: name, Line: number, Problem: "the line is longer than the limit of 8 MiB", Mend: mendLog})
		case err != nil:
			yield(Event{}, fmt.Errorf("%s:%d: %w: %w", name, number, ErrCutOff, err))
		}
	}
}

const mendLog = "use a file that `hedge export` or `hedge sim --log` wrote"

func notAnEvent(name string, line int, err error) error {
	fault := &input.Error{File: name, Line: line, Problem: "not an event: " + err.Error(), Mend: mendLog}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		fault.Column = int(syntax.Offset)
	}
	return fault
}

func unzip(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		return gzip.NewReader(buffered)
	}
	return buffered, nil
}
