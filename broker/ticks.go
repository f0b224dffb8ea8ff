package broker

import (
	"bytes"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/hedgefleet/hedge/events"
)

// PackTicks has the connection send ticks as Zstandard frames from now on. They are most of the
// log, and then take about a quarter of the room, on the link and on the disk. hedge reads both
// forms; a program that takes ticks from NATS as JSON must learn the other first.
func (c *Conn) PackTicks() { c.packsTicks.Store(true) }

// The server's own compression is of no use, as it can spoil a stream in a crash.
var (
	tickPacker = sync.OnceValue(func() *zstd.Encoder {
		packer, _ := zstd.NewWriter(nil, zstd.WithWindowSize(1<<17), zstd.WithLowerEncoderMem(true)) // Only a bad option fails.
		return packer
	})
	tickUnpacker = sync.OnceValue(func() *zstd.Decoder {
		unpacker, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(events.MaxSize))
		return unpacker
	})
	zstdMagic = []byte{0x28, 0xb5, 0x2f, 0xfd}
)

func packTicks(text []byte) []byte { return tickPacker().EncodeAll(text, nil) }

// unpacked returns a message's JSON, whether or not it is packed.
func unpacked(data []byte) []byte {
	if bytes.HasPrefix(data, zstdMagic) {
		if text, err := tickUnpacker().DecodeAll(data, nil); err == nil {
			return text
		}
	}
	return data
}
