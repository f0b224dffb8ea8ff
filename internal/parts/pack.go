package parts

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/gzip"
)

// Pack gzips a text.
func Pack(text []byte) []byte {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, _ = zip.Write(text) // Writing to memory cannot fail.
	_ = zip.Close()
	return packed.Bytes()
}

// Unpack undoes [Pack].
func Unpack(packed []byte) ([]byte, error) {
	const mostBytes = 1 << 30
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(zip, mostBytes))
}
