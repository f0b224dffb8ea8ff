package broker

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// DefaultURL is where `hedge up` and `hedge broker` listen unless told otherwise.
const DefaultURL = "nats://127.0.0.1:4222"

// SeqHeader is the header in which a brief carries the sequence number of the last fact behind it.
// A service that wakes after another has taken over can send one more round, with a lower number.
const SeqHeader = "Hedge-Seq"

// patience is how long a call waits for the server if its context has no deadline.
const patience = 5 * time.Second

// Conn is one participant's connection. It is safe for concurrent use.
type Conn struct {
	nats   *nats.Conn
	js     jetstream.JetStream
	source events.Source

	handles *sync.Map // By [Stream]: a [jetstream.Stream] for calls that need no fresh information.
	pace    *pace

	packsTicks atomic.Bool
}

// Inbox is the prefix of the subjects on which a participant gets its replies.
func Inbox(source events.Source) string { return "_INBOX_" + string(source.Role) + "_" + source.Name }

// Dial connects as source to the server at url, or to one of several with commas between.
// Options override hedge's own; with [nats.RetryOnFailedConnect] the server need not be up yet.
func Dial(url string, source events.Source, options ...nats.Option) (*Conn, error) {
	// A service must soon notice a dead broker and turn to another. A robot's link may take seconds each way.
	unanswered, handshake := 3, 2*time.Second
	if source.Role == events.RoleRobot || source.Role == events.RoleTracker || source.Role == events.RoleFacility {
		unanswered, handshake = 6, 20*time.Second
	}
	nc, err := nats.Connect(url, append([]nats.Option{
		nats.Name(source.String()),
		nats.CustomInboxPrefix(Inbox(source)),
		nats.ReconnectBufSize(-1), // a buffer would deliver stale messages after a cut
		nats.MaxReconnects(-1),
		nats.ReconnectWait(250 * time.Millisecond),
		nats.ReconnectJitter(100*time.Millisecond, 250*time.Millisecond),
		nats.FlusherTimeout(time.Second),                                  // a write to a dead link would hold up every publisher for a minute
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // the default prints; see [nats.Conn.LastError]
		nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(time.Second),
		nats.MaxPingsOutstanding(unanswered),
		nats.Timeout(handshake),
		nats.Dialer(&net.Dialer{Timeout: min(handshake, patience)}),
	}, options...)...)
	if err != nil {
		return nil, fmt.Errorf("connect to the broker at %s: %w%s", secrets.ReplaceAllString(url, "$1"), err, Advice(err))
	}
	js, err := jetstream.New(nc, jetstream.WithPublishAsyncTimeout(patience))
	if err != nil {
		nc.Close()
		return nil, err
	}
	return &Conn{nats: nc, js: js, source: source, handles: new(sync.Map), pace: new(pace)}, nil
}

// secrets matches the user and password, or token, in each of a list of URLs.
var secrets = regexp.MustCompile(`(^|,|://)[^,/]*@`)

// Advice returns a clause to put after an error of connecting, if waiting will not mend that.
func Advice(err error) string {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case untrusted:
		return "; it needs a --credential from the keys folder that it runs with"
	case errors.Is(err, nats.ErrAuthorization):
		return "; the credential is missing or revoked: see `hedge keys list`"
	case errors.Is(err, nats.ErrSecureConnWanted):
		return "; it runs without --keys, and so takes no credential"
	}
	return ""
}

// Source is who this connection speaks as.
func (c *Conn) Source() events.Source { return c.source }

// NATS is the underlying connection, for subscriptions.
func (c *Conn) NATS() *nats.Conn { return c.nats }

// Close ends the connection and its subscriptions.
func (c *Conn) Close() { c.nats.Close() }

// OnLoss has f called when the link to the server is next lost, unless cancel is called first.
func (c *Conn) OnLoss(f func()) (cancel func()) {
	changes, cancelled := c.nats.StatusChanged(nats.RECONNECTING, nats.DISCONNECTED, nats.CLOSED), make(chan struct{})
	go func() {
		defer c.nats.RemoveStatusListener(changes)
		select {
		case <-changes:
			f()
		case <-cancelled:
		}
	}()
	return sync.OnceFunc(func() { close(cancelled) })
}

// Sync returns once the server has handled all that was sent on this connection, and this
// connection has received all that the server had for it by then.
func (c *Conn) Sync() error { return c.nats.FlushTimeout(time.Minute) }
