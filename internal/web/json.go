package web

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"strings"
	"sync"
)

// MostRequestBytes limits a request's body. An order with the most stops and the longest names fits.
const MostRequestBytes = 256 << 10

// Read decodes a request's body, or refuses the request.
func Read[P any](w http.ResponseWriter, r *http.Request) (request P, ok bool) {
	if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media != "application/json" {
		Refuse(w, http.StatusUnsupportedMediaType, "send JSON, with `Content-Type: application/json`")
		return request, false
	}
	request, err := decode[P](http.MaxBytesReader(w, r.Body, MostRequestBytes))
	if err != nil {
		Refuse(w, http.StatusBadRequest, "the request cannot be read: "+err.Error())
	}
	return request, err == nil
}

// decode is strict, since a misspelt "robot" would mean the whole fleet.
func decode[P any](body io.Reader) (none P, err error) {
	decoder := json.NewDecoder(body)
	decoder.DisallowUnknownFields()
	var request *P
	if err := decoder.Decode(&request); err != nil {
		return none, err
	}
	if _, err := decoder.Token(); request == nil || !errors.Is(err, io.EOF) {
		return none, errors.New("it must be one JSON object")
	}
	return *request, nil
}

var zippers = sync.Pool{New: func() any {
	zipper, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return zipper
}}

// Answer sends a value with the status 200.
func Answer[T any](w http.ResponseWriter, r *http.Request, value T) {
	AnswerWith(w, r, http.StatusOK, value)
}

// AnswerWith sends a value, gzipped on request. A failed write means that the client has gone, and needs no handling.
func AnswerWith[T any](w http.ResponseWriter, r *http.Request, status int, value T) {
	data, err := json.Marshal(value)
	if err != nil {
		Refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if !strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		w.WriteHeader(status)
		_, _ = w.Write(data)
		return
	}
	w.Header().Set("Content-Encoding", "gzip")
	w.WriteHeader(status)
	zipper := zippers.Get().(*gzip.Writer)
	defer zippers.Put(zipper)
	zipper.Reset(w)
	_, _ = zipper.Write(data)
	_ = zipper.Close()
}

// Refuse answers with a status and its reason.
func Refuse(w http.ResponseWriter, status int, reason string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": reason})
}
