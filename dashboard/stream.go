package dashboard

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/web"
)

const (
	mostStreams = 64               // Each is a reader of the log, of which the broker allows 1,000.
	pulse       = 5 * time.Second  // A quiet stream moves its id on this often, which also shows that it lives.
	stalledFor  = 30 * time.Second // A client that takes nothing for this long is dropped.
)

// streamEvents sends what the context service makes known as server-sent events. An event's id is
// its place in the log, so a client resumes at any dashboard, and after any restart.
func (l *Live) streamEvents(w http.ResponseWriter, r *http.Request) {
	defer l.streams.Add(-1)
	if l.streams.Add(1) > mostStreams {
		web.Refuse(w, http.StatusTooManyRequests, fmt.Sprintf("%d streams are open already, which is the limit", mostStreams))
		return
	}
	conn, err := l.connection()
	var after uint64
	if err == nil {
		after, err = conn.Last(r.Context(), broker.Facts)
	}
	if err != nil {
		refuseFor(w, err)
		return
	}
	if text := cmp.Or(r.Header.Get("Last-Event-ID"), r.FormValue("after")); text != "" {
		id, err := strconv.ParseUint(text, 10, 64)
		if err != nil || id > after {
			web.Refuse(w, http.StatusBadRequest, fmt.Sprintf("%.40q is no id of this log, which ends at %d; list the orders, and go on after the list's seq", text, after))
			return
		}
		after = id
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	control := http.NewResponseController(w)
	send := func(id uint64, data []byte) error {
		_ = control.SetWriteDeadline(time.Now().Add(stalledFor)) // Not every writer has deadlines.
		text := fmt.Sprintf("id: %d\n", id)
		if data != nil {
			text += "data: " + string(data) + "\n"
		}
		_, err := w.Write([]byte(text + "\n"))
		return cmp.Or(err, control.Flush())
	}
	_ = follow(r.Context(), conn, after, send) // However it ends, the client resumes.
}

func follow(ctx context.Context, conn *broker.Conn, after uint64, send func(id uint64, data []byte) error) error {
	if err := send(after, nil); err != nil {
		return err
	}
	sentAt := time.Now()
	for e, err := range conn.Follow(ctx, broker.Facts, after+1) {
		if err == nil && e.Seq > after+1 {
			err = send(e.Seq-1, fmt.Appendf(nil, `{"type":"gap","seq":%d}`, e.Seq-1))
		}
		if err != nil {
			return err
		}
		after = e.Seq
		if data := streamed(e); data != nil || time.Since(sentAt) >= pulse {
			if err := send(e.Seq, data); err != nil {
				return err
			}
			sentAt = time.Now()
		}
	}
	return nil
}

// streamed is an event's data with its type, seq and time beside the other keys, or nil if it is not for the stream.
func streamed(e events.Event) []byte {
	switch e.Data.(type) {
	case events.Progress, events.Alarm, events.Notice, events.Signal, events.Action, events.Breach:
	default:
		return nil
	}
	data, err := json.Marshal(e.Data)
	if err != nil || !e.Derived() {
		return nil
	}
	return fmt.Appendf(nil, `{"type":%q,"seq":%d,"time":%q,%s`, e.Data.Type(), e.Seq, e.Time.Format(time.RFC3339Nano), data[1:])
}
