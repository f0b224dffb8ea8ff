package rosbridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/coder/websocket"
)

const (
	largestFrame = 1 << 20 // bytes; a scan is about 30 kB
	dialPatience = 3 * time.Second
	pingPeriod   = time.Second
	linkPatience = 2 * time.Second // for a write or a pong
)

// direct uses no proxy, and follows no redirect.
var direct = &http.Client{
	Transport:     &http.Transport{DisableKeepAlives: true},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Conn is one socket. It is safe for concurrent use.
type Conn struct {
	socket *websocket.Conn
	life   context.Context
	end    context.CancelCauseFunc
}

// Dial opens a socket. The context bounds only the opening. Each frame that can be read
// goes to hear, which must not block: the server queues without limit for a slow reader.
func Dial(ctx context.Context, url string, hear func(Frame)) (*Conn, error) {
	opening, cancel := context.WithTimeout(ctx, dialPatience)
	defer cancel()
	socket, _, err := websocket.Dial(opening, url, &websocket.DialOptions{HTTPClient: direct})
	if err != nil {
		for errors.Unwrap(err) != nil {
			err = errors.Unwrap(err)
		}
		return nil, fmt.Errorf("connect to rosbridge at %s: %w", url, err)
	}
	socket.SetReadLimit(largestFrame)
	c := &Conn{socket: socket}
	c.life, c.end = context.WithCancelCause(context.WithoutCancel(ctx))
	go c.read(hear)
	go c.ping()
	return c, nil
}

func (c *Conn) read(hear func(Frame)) {
	for {
		_, text, err := c.socket.Read(c.life)
		if err != nil {
			c.end(fmt.Errorf("the socket to rosbridge closed: %w", err))
			return
		}
		if frame, err := decode(text); err == nil {
			hear(frame)
		}
	}
}

// ping finds a dead link, as the server sends no pings of its own.
func (c *Conn) ping() {
	ticker := time.NewTicker(pingPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-c.life.Done():
			return
		case <-ticker.C:
		}
		ctx, cancel := context.WithTimeout(c.life, linkPatience)
		if c.socket.Ping(ctx) != nil {
			c.end(errors.New("rosbridge has stopped answering"))
		}
		cancel()
	}
}

// Done is closed when the socket is lost.
func (c *Conn) Done() <-chan struct{} { return c.life.Done() }

// Err says why the socket was lost, or is nil.
func (c *Conn) Err() error { return context.Cause(c.life) }

// Close ends the socket, after waiting briefly for the server to read what was sent.
func (c *Conn) Close() {
	giveUp := time.AfterFunc(linkPatience, func() { c.end(nil) })
	defer giveUp.Stop()
	_ = c.socket.Close(websocket.StatusNormalClosure, "") // it is closed either way
	c.end(nil)
}

// request is every frame that a client sends.
type request struct {
	Op          string          `json:"op"`
	ID          string          `json:"id,omitempty"`
	Topic       string          `json:"topic,omitempty"`
	Type        string          `json:"type,omitempty"`
	QueueSize   int             `json:"queue_size,omitempty"`
	Throttle    int64           `json:"throttle_rate,omitempty"`
	QueueLength int             `json:"queue_length,omitempty"`
	Msg         json.RawMessage `json:"msg,omitempty"`
	Service     string          `json:"service,omitempty"`
	Action      string          `json:"action,omitempty"`
	ActionType  string          `json:"action_type,omitempty"`
	Args        json.RawMessage `json:"args,omitempty"`
}

func (c *Conn) send(r request) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(c.life, linkPatience)
	defer cancel()
	if err := c.socket.Write(ctx, websocket.MessageText, text); err != nil {
		return fmt.Errorf("write to rosbridge: %w", err)
	}
	return nil
}

// Advertise announces that this socket will publish on a topic.
// Only the newest message waits for a slow subscriber.
func (c *Conn) Advertise(topic, kind string) error { return c.AdvertiseQueued(topic, kind, 1) }

// AdvertiseQueued is [Conn.Advertise] for a topic on which one message does not replace another.
func (c *Conn) AdvertiseQueued(topic, kind string, queue int) error {
	return c.send(request{Op: "advertise", ID: "advertise:" + topic, Topic: topic, Type: kind, QueueSize: queue})
}

// Publish sends a message on an advertised topic.
func Publish[Message any](c *Conn, topic string, msg Message) error {
	text, err := json.Marshal(msg)
	if err != nil {
		return err
	}
	return c.send(request{Op: "publish", Topic: topic, Msg: text})
}

// Subscribe asks for a topic's messages: all of them or, with a gap, the newest at most that often.
func (c *Conn) Subscribe(topic, kind string, gap time.Duration) error {
	r := request{Op: "subscribe", ID: "subscribe:" + topic, Topic: topic, Type: kind}
	if gap > 0 {
		r.Throttle, r.QueueLength = gap.Milliseconds(), 1
	}
	return c.send(r)
}

// Unsubscribe undoes [Conn.Subscribe].
func (c *Conn) Unsubscribe(topic string) error {
	return c.send(request{Op: "unsubscribe", ID: "subscribe:" + topic, Topic: topic})
}
