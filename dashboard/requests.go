package dashboard

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

const (
	mostRequestBytes = 256 << 10 // an order with the most stops and the longest names fits
	requestPatience  = 5 * time.Second
)

// receipt says that a request is in the log.
type receipt struct {
	ID  uuid.UUID `json:"id"`
	Seq uint64    `json:"seq"`
}

// accept lets operators post one type of fact. What comes of it is for the context service to say.
func accept[P events.Payload](api *http.ServeMux, l *Live) {
	var kind P
	api.HandleFunc("POST /api/"+string(kind.Type()), func(w http.ResponseWriter, r *http.Request) {
		if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media != "application/json" {
			refuse(w, http.StatusUnsupportedMediaType, "send JSON, with `Content-Type: application/json`")
			return
		}
		request, err := decodeRequest[P](http.MaxBytesReader(w, r.Body, mostRequestBytes))
		if err != nil {
			refuse(w, http.StatusBadRequest, "the request cannot be read: "+err.Error())
			return
		}
		stored, err := l.submit(r.Context(), request)
		if err != nil {
			refuse(w, http.StatusServiceUnavailable, "the log has not confirmed the request: "+err.Error())
			return
		}
		answer(w, r, stored)
	})
}

// decodeRequest is strict, since a misspelt "robot" would mean the whole fleet.
func decodeRequest[P events.Payload](body io.Reader) (none P, err error) {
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

func (l *Live) submit(ctx context.Context, request events.Payload) (receipt, error) {
	l.mu.Lock()
	conn := l.conn
	l.mu.Unlock()
	if conn == nil {
		return receipt{}, errNoBroker
	}
	ctx, cancel := context.WithTimeout(ctx, requestPatience)
	defer cancel()
	e := events.New(conn.Source(), time.Now(), request)
	seq, err := conn.Append(ctx, e)
	return receipt{e.ID, seq}, err
}
