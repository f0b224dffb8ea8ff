package mcap

import (
	"encoding/binary"
	"strings"
)

type opcode byte

const (
	opHeader        opcode = 0x01
	opFooter        opcode = 0x02
	opSchema        opcode = 0x03
	opChannel       opcode = 0x04
	opMessage       opcode = 0x05
	opChunk         opcode = 0x06
	opMessageIndex  opcode = 0x07
	opChunkIndex    opcode = 0x08
	opStatistics    opcode = 0x0B
	opSummaryOffset opcode = 0x0E
	opDataEnd       opcode = 0x0F
)

// A record is bytes in MCAP's encoding. Its methods append, as append does.
type record []byte

func (r record) u16(v uint16) record { return binary.LittleEndian.AppendUint16(r, v) }
func (r record) u32(v uint32) record { return binary.LittleEndian.AppendUint32(r, v) }
func (r record) u64(v uint64) record { return binary.LittleEndian.AppendUint64(r, v) }

// bytes also serves for arrays and maps, whose length is given in bytes.
func (r record) bytes(data []byte) record { return append(r.u32(uint32(len(data))), data...) }

func (r record) text(s string) record { return r.bytes([]byte(strings.ToValidUTF8(s, "?"))) }

func (r record) framed(op opcode, content record) record {
	return append(append(r, byte(op)).u64(uint64(len(content))), content...)
}
