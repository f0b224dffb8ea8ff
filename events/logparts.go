package events

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/klauspost/compress/gzip"
)

// PartType is the type of a log file's lines that together hold one event, which is too large for
// a line or too repetitive for the file's limit on expansion. Readers join them.
const PartType Type = "part"

// Limits on an event in parts.
const (
	partSize      = 1 << 20 // Packed bytes in one line.
	mostJoined    = 1 << 30 // Bytes that one event may unpack to.
	partExpansion = 2000    // Beyond one such event, all together may unpack to this many times the file's size.
)

// part is a piece of the event's line, gzipped.
type part struct {
	Gzip []byte `json:"gzip"`
	More bool   `json:"more,omitempty"`
}

func (part) Type() Type { return PartType }

// needsParts reports whether a line would break one of a reader's limits, or come near that.
func (w *Writer) needsParts(line []byte) bool {
	const large = 64 << 10
	return len(line) > MaxSize || len(line) > large && w.plain+int64(len(line)) > (freeExpansion+mostExpansion*w.packed.bytes)/2
}

func (w *Writer) writeParts(line []byte, at time.Time) error {
	if len(line) > mostJoined {
		return fmt.Errorf("an event is larger than the limit of %d MiB", mostJoined>>20)
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err := zip.Write(line)
	if err := errors.Join(err, zip.Close()); err != nil {
		return err
	}
	left := packed.Len()
	for piece := range slices.Chunk(packed.Bytes(), partSize) {
		left -= len(piece)
		line, err := New(Source{}, at, part{piece, left > 0}).MarshalJSON()
		if err == nil {
			err = w.writeLine(line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// join takes in a part. After the last it returns the whole event; before that, one with no data.
func (r *reader) join(e Event) (Event, error) {
	var p part
	raw, _ := e.Data.(Unknown)
	err := json.Unmarshal(raw.JSON, &p)
	r.parts = append(r.parts, p.Gzip...)
	if err == nil && p.More && len(r.parts) < mostJoined {
		return Event{}, nil
	}
	packed := r.parts
	if r.parts = nil; err != nil {
		return Event{}, err
	}
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return Event{}, err
	}
	line, err := io.ReadAll(io.LimitReader(zip, min(mostJoined, mostJoined+partExpansion*r.file.bytes-r.joined)))
	if r.joined += int64(len(line)); err != nil {
		return Event{}, err
	}
	if !json.Valid(line) {
		return Event{}, errors.New("its parts do not make an event within the limits")
	}
	return Peek(line)
}

// countingWriter counts the bytes that pass through it.
type countingWriter struct {
	io.Writer
	bytes int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.bytes += int64(n)
	return n, err
}
