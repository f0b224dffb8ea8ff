package sim

import (
	"cmp"
	"context"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// robot is a simulated robot's agent and link.
type robot struct {
	driver *driver
	node   *node.Node   // nil while its agent is dead
	conn   *broker.Conn // nil while its link is down

	inFlight []node.Outbox // oldest first
	facts    []events.Event
	decision events.Decision
	took     time.Duration
}

func (r *robot) name() string { return r.driver.body.Name }

func (r *robot) listen(now time.Time) error {
	if r.node == nil {
		return nil
	}
	if r.conn != nil {
		if err := r.conn.Sync(); err != nil {
			return err
		}
	}
	sent, err := r.node.Listen(now)
	if err == nil && sent {
		err = r.conn.Sync() // new subscriptions must stand before anyone speaks
	}
	return cmp.Or(err, r.node.Err())
}

func (r *robot) tick(now time.Time) error {
	if err := r.listen(now); err != nil || r.node == nil {
		return err
	}
	began := time.Now()
	out, err := r.node.Tick(now)
	r.took, r.decision, r.inFlight = time.Since(began), out.Decision, append(r.inFlight, out)
	return err
}

// speak sends what the robot said that many ticks ago, and sets its facts aside to be appended in turn.
func (r *robot) speak(delay int) error {
	r.facts = nil
	if r.conn == nil {
		r.inFlight = nil
		return nil
	}
	if len(r.inFlight) <= delay {
		return nil
	}
	out := r.inFlight[0]
	r.inFlight, r.facts = r.inFlight[1:], out.Facts
	return r.node.Send(out)
}

// flush stores the robot's recorded ticks, and waits until the broker has what it has said.
func (r *robot) flush(ctx context.Context) error {
	if r.conn == nil {
		return nil
	}
	if _, err := r.conn.Append(ctx, r.node.Recorded()...); err != nil {
		return err
	}
	if len(r.facts) > 0 {
		return nil // their acknowledgement will do as the barrier
	}
	return r.conn.Sync()
}

func (r *robot) disconnect() {
	if r.conn != nil {
		r.conn.Close()
		r.conn = nil
		_ = r.node.Connect(nil) // only subscribing can fail
	}
}
