package packed

import (
	"bytes"
	"hash/maphash"
)

// Set numbers keys from 0 in the order they are added. They may total 4 GiB.
type Set struct {
	keys   []byte
	starts []uint32 // of each key, and of the next to come
	slots  []slot   // open-addressed, at most three quarters full
	seed   maphash.Seed
}

type slot struct {
	hash  uint32
	after int32 // the key's number plus one, so that the zero slot is empty
}

// NewSet returns an empty set.
func NewSet() *Set {
	return &Set{starts: []uint32{0}, slots: make([]slot, 64), seed: maphash.MakeSeed()}
}

// Len is the number of keys.
func (s *Set) Len() int { return len(s.starts) - 1 }

// Bytes is the memory that the set needs. It depends on the keys alone.
func (s *Set) Bytes() int { return len(s.keys) + 4*len(s.starts) + 8*len(s.slots) }

// Key is the key with the given number. The caller must not change it.
func (s *Set) Key(number int32) []byte { return s.keys[s.starts[number]:s.starts[number+1]] }

// Add returns the number of key, and keeps a copy if it is new.
func (s *Set) Add(key []byte) (number int32, added bool) {
	hash, mask := uint32(maphash.Bytes(s.seed, key)), uint32(len(s.slots)-1)
	i := hash & mask
	for ; s.slots[i].after != 0; i = (i + 1) & mask {
		if known := s.slots[i]; known.hash == hash && bytes.Equal(s.Key(known.after-1), key) {
			return known.after - 1, false
		}
	}
	s.keys = append(s.keys, key...)
	s.starts = append(s.starts, uint32(len(s.keys)))
	s.slots[i] = slot{hash, int32(s.Len())}
	if 4*s.Len() > 3*len(s.slots) {
		s.grow()
	}
	return int32(s.Len() - 1), true
}

func (s *Set) grow() {
	old := s.slots
	s.slots = make([]slot, 2*len(old))
	mask := uint32(len(s.slots) - 1)
	for _, known := range old {
		if known.after == 0 {
			continue
		}
		i := known.hash & mask
		for s.slots[i].after != 0 {
			i = (i + 1) & mask
		}
		s.slots[i] = known
	}
}
