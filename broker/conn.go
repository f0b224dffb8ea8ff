package broker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// DefaultURL is where `hedge up` and `hedge broker` listen unless told otherwise.
const DefaultURL = "nats://127.0.0.1:4222"

// patience is how long a call waits for the server if its context has no deadline.
const patience = 5 * time.Second

// Conn is one participant's connection. It is safe for concurrent use.
type Conn struct {
	nats   *nats.Conn
	js     jetstream.JetStream
	source events.Source
}

// Dial connects to the server at url as source. Options override hedge's own.
func Dial(url string, source events.Source, options ...nats.Option) (*Conn, error) {
	nc, err := nats.Connect(url, append([]nats.Option{
		nats.Name(source.String()),
		nats.CustomInboxPrefix("_INBOX_" + string(source.Role) + "_" + source.Name),
		nats.ReconnectBufSize(-1), // a buffer would deliver stale messages after a cut
		nats.MaxReconnects(-1),
		nats.ReconnectWait(250 * time.Millisecond),
		nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(time.Second),
		nats.MaxPingsOutstanding(3),
	}, options...)...)
	if err != nil {
		return nil, fmt.Errorf("connect to the broker at %s: %w", url, err)
	}
	js, err := jetstream.New(nc, jetstream.WithPublishAsyncTimeout(patience))
	if err != nil {
		nc.Close()
		return nil, err
	}
	return &Conn{nats: nc, js: js, source: source}, nil
}

// Source is who this connection speaks as.
func (c *Conn) Source() events.Source { return c.source }

// NATS is the underlying connection, for subscriptions.
func (c *Conn) NATS() *nats.Conn { return c.nats }

// Close ends the connection and its subscriptions.
func (c *Conn) Close() { c.nats.Close() }

// Sync returns once the server has handled all that was sent on this connection, and this
// connection has received all that the server had for it by then.
func (c *Conn) Sync() error { return c.nats.FlushTimeout(time.Minute) }

// ErrNoService means that no context service is there to answer.
var ErrNoService = errors.New("no context service answers")

// Status asks the context service how the fleet is.
func (c *Conn) Status(ctx context.Context) (events.Status, error) {
	return ask[events.Status](ctx, c, events.AskStatus)
}

// Configured asks the context service for the event that holds the configuration in force.
func (c *Conn) Configured(ctx context.Context) (events.Event, error) {
	return ask[events.Event](ctx, c, events.AskConfig)
}

func ask[Answer any](ctx context.Context, c *Conn, question events.Question) (answer Answer, err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	reply, err := c.nats.RequestWithContext(ctx, question.Subject(c.source.Name), nil)
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, context.DeadlineExceeded) {
		return answer, ErrNoService
	}
	if err == nil {
		err = json.Unmarshal(reply.Data, &answer)
	}
	return answer, err
}
