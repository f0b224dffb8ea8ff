package bdd

import (
	"encoding/binary"
	"io"
	"math"
)

// Append adds to data an encoding of f that depends on the function alone, not
// on the table or its history.
func (t *Table) Append(data []byte, f Node) []byte {
	nodes, numbers := t.postorder(f)
	data = binary.AppendUvarint(data, numbers[f]) // the root comes last, so this also gives the length
	for _, n := range nodes {
		v, low, high := t.Split(n)
		data = binary.AppendUvarint(data, uint64(uint32(v)))
		data = binary.AppendUvarint(data, numbers[low])
		data = binary.AppendUvarint(data, numbers[high])
	}
	return data
}

// Read decodes a function that [Table.Append] wrote and whose variables are all allowed.
func (t *Table) Read(r io.ByteReader, allowed func(Var) bool) (f Node, ok bool) {
	root, err := binary.ReadUvarint(r)
	if err != nil {
		return False, false
	}
	nodes := []Node{False, True}
	for uint64(len(nodes)) <= root {
		var fields [3]uint64
		for i, most := range [...]uint64{math.MaxUint32, uint64(len(nodes) - 1), uint64(len(nodes) - 1)} {
			if fields[i], err = binary.ReadUvarint(r); err != nil || fields[i] > most {
				return False, false
			}
		}
		v, low, high := Var(fields[0]), nodes[fields[1]], nodes[fields[2]]
		if v >= min(t.nodes[low].v, t.nodes[high].v) || !allowed(v) {
			return False, false
		}
		nodes = append(nodes, t.node(v, low, high))
	}
	return nodes[root], true
}
