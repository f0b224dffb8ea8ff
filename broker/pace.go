package broker

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// paceKnownFor is how long an answer is listened for, and how long its slowness is remembered.
const paceKnownFor = 30 * time.Second

// pace tells a write that is slow from one that was dropped, by how long the broker has lately
// taken. With a fixed time-out, a broker slower than that would never be heard to store anything.
type pace struct {
	mu      sync.Mutex
	slowest time.Duration
	at      time.Time // The slowest answer came then.
}

func (p *pace) note(took time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if took > p.slowest || time.Since(p.at) > paceKnownFor {
		p.slowest, p.at = took, time.Now()
	}
}

func (p *pace) lately() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.at) > paceKnownFor {
		return 0
	}
	return p.slowest
}

// await makes a write, and waits for the least time or twice what writes have lately taken. An
// answer that comes after that still lengthens the next wait. A dropped write has none, and does not.
func (p *pace) await(ctx context.Context, least time.Duration, write func(context.Context) (*jetstream.PubAck, error)) (*jetstream.PubAck, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var ack *jetstream.PubAck
	outcome := make(chan error, 1)
	listening, stop := context.WithTimeout(context.WithoutCancel(ctx), paceKnownFor)
	go func() {
		defer stop()
		began := time.Now()
		var err error
		ack, err = write(listening)
		if _, refused := errors.AsType[*jetstream.APIError](err); err == nil || refused {
			p.note(time.Since(began))
		}
		outcome <- err
	}()
	waiting, cancel := context.WithTimeout(ctx, max(least, 2*p.lately()))
	defer cancel()
	select {
	case err := <-outcome:
		return ack, err
	case <-waiting.Done():
		return nil, waiting.Err()
	}
}
