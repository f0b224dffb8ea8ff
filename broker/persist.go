package broker

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// askAgain is how often a question to a cluster is repeated while it has no answer.
const askAgain = 150 * time.Millisecond

func (c *Conn) clustered() bool { return c.nats.ConnectedClusterName() != "" }

// persist makes a call that changes nothing. A cluster drops the requests that come during an
// election, so there the call is repeated, and the first answer to any of them counts.
func persist[T any](ctx context.Context, c *Conn, call func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if !c.clustered() {
		return call(ctx)
	}
	type answer struct {
		value T
		err   error
	}
	answers, last := make(chan answer), answer{}
	try := func() {
		value, err := call(ctx)
		select {
		case answers <- answer{value, err}:
		case <-ctx.Done():
		}
	}
	again := time.NewTicker(askAgain)
	defer again.Stop()
	for due := true; ; {
		if due {
			go try()
		}
		select {
		case last = <-answers:
			if due = false; !leaderless(last.err) {
				return last.value, last.err
			}
		case <-again.C:
			due = true
		case <-ctx.Done():
			return last.value, errors.Join(ctx.Err(), last.err)
		}
	}
}

// leaderless reports whether an error is one that the end of an election mends.
func leaderless(err error) bool {
	api, answered := errors.AsType[*jetstream.APIError](err)
	return answered && (api.ErrorCode == codeNoLeader || api.ErrorCode == codeOffline) || errors.Is(err, nats.ErrNoResponders)
}
