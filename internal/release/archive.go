package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"path"
	"time"
)

const (
	readable   = 0o644
	executable = 0o755
)

type file struct {
	name string
	mode int64
	data []byte
}

// archive packs files in a folder. It records no owner and a fixed time, so that the same files give the same bytes.
func archive(folder string, files []file) ([]byte, error) {
	made := time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	w := tar.NewWriter(zip)
	for _, f := range files {
		if err := w.WriteHeader(&tar.Header{Name: path.Join(folder, f.name), Mode: f.mode, Size: int64(len(f.data)), ModTime: made}); err != nil {
			return nil, err
		}
		if _, err := w.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), zip.Close())
	return packed.Bytes(), err
}
