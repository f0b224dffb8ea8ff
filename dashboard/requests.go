package dashboard

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
)

// requestPatience is how long the log has to confirm a request.
const requestPatience = 5 * time.Second

// receipt says that a request is in the log.
type receipt struct {
	ID  uuid.UUID `json:"id"`
	Seq uint64    `json:"seq"`
}

// accept lets operators post one type of fact. What comes of it is for the context service to say.
func accept[P events.Payload](api *http.ServeMux, l *Live) {
	var kind P
	api.HandleFunc("POST /api/"+string(kind.Type()), func(w http.ResponseWriter, r *http.Request) {
		request, ok := web.Read[P](w, r)
		if !ok {
			return
		}
		stored, err := l.submit(r.Context(), request)
		if err != nil {
			web.Refuse(w, http.StatusServiceUnavailable, "the log has not confirmed the request: "+err.Error())
			return
		}
		web.Answer(w, r, stored)
	})
}

func readOptional[P any](w http.ResponseWriter, r *http.Request) (request P, ok bool) {
	if r.ContentLength == 0 {
		return request, true
	}
	return web.Read[P](w, r)
}

func (l *Live) connection() (*broker.Conn, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.conn == nil {
		return nil, errNoBroker
	}
	return l.conn, nil
}

func (l *Live) submit(ctx context.Context, request events.Payload) (receipt, error) {
	conn, err := l.connection()
	if err != nil {
		return receipt{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestPatience)
	defer cancel()
	e := events.New(conn.Source(), time.Now(), request)
	seq, err := conn.Append(ctx, e)
	return receipt{e.ID, seq}, err
}

// settle stores a request that the context service always answers, and returns the first of the answer.
func (l *Live) settle(ctx context.Context, request events.Payload) (events.Payload, error) {
	conn, err := l.connection()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 2*requestPatience)
	defer cancel()
	e, answered := events.New(conn.Source(), time.Now(), request), make(chan events.Payload, 1)
	l.update(func() { l.awaited[e.ID] = answered })
	defer l.update(func() { delete(l.awaited, e.ID) })
	if _, err := conn.Append(ctx, e); err != nil {
		return nil, err
	}
	select {
	case result := <-answered:
		return result, nil
	case <-ctx.Done():
		return nil, errors.New("the request is in the log, but no context service has answered")
	}
}

// deliver hands a derived fact to the request that waits for it, if one does.
func (l *Live) deliver(e events.Event) {
	if answered, awaited := l.awaited[e.Cause]; awaited {
		answered <- e.Data
		delete(l.awaited, e.Cause)
	}
}
