// Package mcap writes MCAP files (mcap.dev/spec): messages in Zstandard chunks,
// with the indexes and the summary by which a reader seeks. It only writes, in
// one pass, so the file may be a pipe.
package mcap

import (
	"errors"
	"hash/crc32"
	"io"
	"math"
	"time"

	"github.com/klauspost/compress/zstd"
)

const magic = "\x89MCAP0\r\n"

// chunkSize is the bytes of records after which a chunk ends. The summary, which
// waits in memory, takes about 70 bytes for each chunk and 10 for each channel in it.
const chunkSize = 4 << 20

const compression = "zstd"

// Channel is a topic that [Writer.Channel] has declared.
type Channel uint16

// Schema describes a channel's messages, which are JSON.
type Schema struct {
	Name string
	JSON []byte // a JSON Schema
}

// Writer writes one file. After an error it writes nothing more, and Close returns the error.
type Writer struct {
	out    io.Writer
	offset uint64
	crc    uint32 // of the section so far
	err    error

	schemaIDs         map[string]uint16
	schemas, channels record   // again, for the summary
	chunkIndexes      record   // for the summary
	counts            []uint64 // of messages, by channel
	chunks            uint32
	whole             span

	zstd          *zstd.Encoder
	chunk, packed record
	span          span     // of the chunk
	indexes       []record // of the chunk, by channel
}

// span is the earliest and the latest of some times.
type span struct {
	from, to uint64
	set      bool
}

func (s *span) include(t uint64) {
	if !s.set {
		*s = span{t, t, true}
	}
	s.from, s.to = min(s.from, t), max(s.to, t)
}

// NewWriter starts a file, and names the program that writes it.
func NewWriter(out io.Writer, program string) *Writer {
	w := &Writer{out: out, schemaIDs: map[string]uint16{}}
	w.zstd, w.err = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))
	w.write(record(magic).framed(opHeader, record{}.text("").text(program)))
	return w
}

func (w *Writer) write(data []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(data)
		w.offset, w.crc = w.offset+uint64(len(data)), crc32.Update(w.crc, crc32.IEEETable, data)
	}
}

// Channel declares a topic. Schemas of one name must be the same.
func (w *Writer) Channel(topic string, schema Schema) Channel {
	if len(w.counts) == math.MaxUint16 {
		w.err = errors.New("an MCAP file has at most 65,535 topics")
		return 0
	}
	id, known := w.schemaIDs[schema.Name]
	if !known {
		id = uint16(len(w.schemaIDs) + 1)
		w.schemaIDs[schema.Name] = id
		w.declare(&w.schemas, opSchema, record{}.u16(id).text(schema.Name).text("jsonschema").bytes(schema.JSON))
	}
	channel := uint16(len(w.counts))
	w.counts, w.indexes = append(w.counts, 0), append(w.indexes, nil)
	w.declare(&w.channels, opChannel, record{}.u16(channel).u16(id).text(topic).text("json").bytes(nil))
	return Channel(channel)
}

// declare writes a record ahead of the chunk that is being filled, and keeps it for the summary.
func (w *Writer) declare(group *record, op opcode, content record) {
	before := len(*group)
	*group = group.framed(op, content)
	w.write((*group)[before:])
}

// Message adds a message. Times need not be in order; one before 1970 counts as 1970.
func (w *Writer) Message(c Channel, at time.Time, data []byte) error {
	const head = 2 + 4 + 8 + 8
	if w.err != nil {
		return w.err
	}
	t := uint64(max(at.UnixNano(), 0))
	w.span.include(t)
	w.whole.include(t)
	w.indexes[c] = w.indexes[c].u64(t).u64(uint64(len(w.chunk)))
	w.chunk = append(w.chunk, byte(opMessage))
	w.chunk = append(w.chunk.u64(uint64(head+len(data))).u16(uint16(c)).u32(uint32(w.counts[c])).u64(t).u64(t), data...)
	if w.counts[c]++; len(w.chunk) >= chunkSize {
		w.endChunk()
	}
	return w.err
}

func (w *Writer) endChunk() {
	if len(w.chunk) == 0 || w.err != nil {
		return
	}
	w.packed = w.zstd.EncodeAll(w.chunk, w.packed[:0])
	start, plain, packed := w.offset, uint64(len(w.chunk)), uint64(len(w.packed))
	head := record{}.u64(w.span.from).u64(w.span.to).u64(plain).u32(crc32.ChecksumIEEE(w.chunk)).text(compression).u64(packed)
	w.write(append(record{byte(opChunk)}.u64(uint64(len(head))+packed), head...))
	w.write(w.packed)

	end := w.offset
	var offsets record
	for c, index := range w.indexes {
		if len(index) > 0 {
			offsets = offsets.u16(uint16(c)).u64(w.offset)
			w.write(record{}.framed(opMessageIndex, record{}.u16(uint16(c)).bytes(index)))
			w.indexes[c] = index[:0]
		}
	}
	w.chunkIndexes = w.chunkIndexes.framed(opChunkIndex, record{}.u64(w.span.from).u64(w.span.to).u64(start).u64(end-start).
		bytes(offsets).u64(w.offset-end).text(compression).u64(packed).u64(plain))
	w.chunk, w.span, w.chunks = w.chunk[:0], span{}, w.chunks+1
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	const footerSize = 8 + 8 + 4
	w.endChunk()
	w.write(record{}.framed(opDataEnd, record{}.u32(w.crc)))

	summary := w.offset
	w.crc = 0
	var groups record
	for _, group := range []record{w.schemas, w.channels, w.statistics(), w.chunkIndexes} {
		if len(group) > 0 {
			groups = groups.framed(opSummaryOffset, record{group[0]}.u64(w.offset).u64(uint64(len(group))))
			w.write(group)
		}
	}
	w.write(append(groups, byte(opFooter)).u64(footerSize).u64(summary).u64(w.offset)) // The groups begin at w.offset.
	w.write(append(record{}.u32(w.crc), magic...))
	return w.err
}

func (w *Writer) statistics() record {
	var total uint64
	var counts record
	for c, n := range w.counts {
		total, counts = total+n, counts.u16(uint16(c)).u64(n)
	}
	const attachments, metadata = 0, 0
	return record{}.framed(opStatistics, record{}.u64(total).u16(uint16(len(w.schemaIDs))).u32(uint32(len(w.counts))).
		u32(attachments).u32(metadata).u32(w.chunks).u64(w.whole.from).u64(w.whole.to).bytes(counts))
}
