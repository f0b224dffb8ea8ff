package events

import (
	"bytes"
	"encoding/json"
	"hash/crc32"
	"io"
	"iter"
	"time"

	"github.com/klauspost/compress/gzip"
)

// MaxSize is the most that a message to the broker or a line of a log file may take, in bytes.
const MaxSize = 8 << 20

// SealType is the type of a log file's last line, which [Writer] adds and readers check and keep to themselves.
const SealType Type = "seal"

// seal is the data of that line. It shows a loss or a change that a replay
// cannot: of the last event, or of an input that decided nothing. It is no signature.
type seal struct {
	Events int64  `json:"events"`
	CRC32  uint32 `json:"crc32"` // of the lines before it, without their ends
}

func (seal) Type() Type { return SealType }

func (s *seal) add(line []byte) {
	s.Events++
	s.CRC32 = crc32.Update(s.CRC32, crc32.IEEETable, line)
}

// Writer writes a log file: gzipped JSON Lines, one event a line, and then a seal.
type Writer struct {
	zip  *gzip.Writer
	seal seal
	last time.Time

	plain  int64 // Bytes before compression.
	packed *countingWriter
}

// NewWriter starts a log file on w. The file is whole once Close has returned.
func NewWriter(w io.Writer) *Writer {
	packed := &countingWriter{Writer: w}
	return &Writer{zip: gzip.NewWriter(packed), packed: packed}
}

// Write adds an event, which need not have been decoded.
func (w *Writer) Write(e Event) error {
	line, err := marshalLine(e)
	if err != nil {
		return err
	}
	if w.last = e.Time; w.needsParts(line) {
		return w.writeParts(line, e.Time)
	}
	return w.writeLine(line)
}

func (w *Writer) writeLine(line []byte) error {
	w.seal.add(line)
	w.plain += int64(len(line))
	_, err := w.zip.Write(append(line, '\n'))
	return err
}

// marshalLine copies data that has not been decoded, which is many times quicker than encoding it.
func marshalLine(e Event) ([]byte, error) {
	raw, ok := e.Data.(Unknown)
	if !ok || len(raw.JSON) == 0 || bytes.IndexByte(raw.JSON, '\n') >= 0 {
		return e.MarshalJSON()
	}
	e.Data = Unknown{Name: raw.Name, JSON: json.RawMessage("0")}
	head, err := e.MarshalJSON()
	if err != nil {
		return nil, err
	}
	line := append(make([]byte, 0, len(head)+len(raw.JSON)), bytes.TrimSuffix(head, []byte("0}"))...)
	return append(append(line, raw.JSON...), '}'), nil
}

// Close seals the log. It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.Write(New(Source{}, w.last, w.seal)); err != nil {
		return err
	}
	return w.zip.Close()
}

// WriteLog writes a whole log file. After an error the file holds the events so far and
// no seal, so that it reads as cut off.
func WriteLog(w io.Writer, log iter.Seq2[Event, error]) error {
	file := NewWriter(w)
	for e, err := range log {
		if err == nil {
			err = file.Write(e)
		}
		if err != nil {
			_ = file.zip.Close() // the first error says more
			return err
		}
	}
	return file.Close()
}
