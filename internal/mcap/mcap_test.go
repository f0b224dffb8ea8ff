package mcap

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
)

// cursor reads fields as the specification lays them out.
type cursor []byte

func (c *cursor) take(n uint64) cursor { head := (*c)[:n]; *c = (*c)[n:]; return head }
func (c *cursor) number(size uint64) uint64 {
	return binary.LittleEndian.Uint64(append(bytes.Clone(c.take(size)), make([]byte, 8)...))
}
func (c *cursor) sized(prefix uint64) cursor { return c.take(c.number(prefix)) }

func recordAt(t *testing.T, file cursor, offset uint64, want opcode) cursor {
	t.Helper()
	if file = file[offset:]; opcode(file.number(1)) != want {
		t.Fatalf("the record at %d is not of kind %#x", offset, want)
	}
	return file.sized(8)
}

// The test finds every message as a reader that seeks does: from the footer, through each index.
func TestEveryMessageIsFoundThroughTheIndexes(t *testing.T) {
	const count = 3000
	var out bytes.Buffer
	w, schema := NewWriter(&out, "test"), Schema{"note", []byte(`{}`)}
	channels := []Channel{w.Channel("/even", schema), w.Channel("/odd", schema)}
	text := func(i uint64) string { return strings.Repeat(fmt.Sprint(i, " "), 700) }
	for i := range uint64(count) {
		if err := w.Message(channels[i%2], time.Unix(0, int64(i^2)), []byte(text(i^2))); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	file := cursor(out.Bytes())
	end := uint64(len(file) - len(magic))
	footer := recordAt(t, file, end-29, opFooter)
	summary, offsets := footer.number(8), footer.number(8)
	dataEnd := recordAt(t, file, summary-13, opDataEnd)
	if footer.number(4) != uint64(crc32.ChecksumIEEE(file[summary:end-4])) || dataEnd.number(4) != uint64(crc32.ChecksumIEEE(file[:summary-13])) {
		t.Error("a checksum is wrong")
	}
	groups := map[opcode]cursor{}
	for ; offsets < end-29; offsets += 26 {
		group := recordAt(t, file, offsets, opSummaryOffset)
		op, start := opcode(group.number(1)), group.number(8)
		groups[op] = file[start:][:group.number(8)]
	}
	unzip, _ := zstd.NewReader(nil)
	defer unzip.Close()
	found, chunks := map[uint64]bool{}, 0
	for rest := groups[opChunkIndex]; len(rest) > 0; chunks++ {
		rest.take(1)
		index := rest.sized(8)
		from, to := index.number(8), index.number(8)
		chunk := recordAt(t, file, index.number(8), opChunk)[28:]
		chunk.sized(4)
		records, err := unzip.DecodeAll(chunk.sized(8), nil)
		if index.take(8); err != nil {
			t.Fatal(err)
		}
		for places := index.sized(4); len(places) > 0; {
			channel, entries := places.number(2), recordAt(t, file, places.number(8), opMessageIndex)[2:]
			for entries = entries.sized(4); len(entries) > 0; {
				at, message := entries.number(8), recordAt(t, records, entries.number(8), opMessage)
				if found[at] = true; at < from || at > to || channel != at%2 || string(message[22:]) != text(at) {
					t.Fatalf("the message of time %d, in a chunk from %d to %d, is %.40q", at, from, to, message)
				}
			}
		}
	}
	statistics := recordAt(t, groups[opStatistics], 0, opStatistics)
	if counted := statistics.number(8); len(found) != count || counted != count || chunks < 2 {
		t.Errorf("found %d messages in %d chunks, and the file counts %d", len(found), chunks, counted)
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, pipe := io.Pipe()
	reader.Close()
	if err := NewWriter(pipe, "test").Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
}
