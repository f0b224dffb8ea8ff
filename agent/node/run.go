package node

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Run drives the robot in real time until the context ends, and leaves it stopped. A lost
// link is no error: the agent stops the robot until it hears from the fleet again.
//
// After each tick, ticked is told what was decided and how long that took. It may be nil,
// and must not block. The decision is empty until the node knows the fleet and its pose.
func (n *Node) Run(ctx context.Context, conn *broker.Conn, log *slog.Logger, ticked func(events.Decision, time.Duration)) error {
	if err := n.Connect(conn); err != nil {
		return err
	}
	// Storing may wait on the broker, which the control loop must never do.
	recorded, stored := make(chan []events.Event), make(chan struct{})
	go func() {
		defer close(stored)
		for ticks := range recorded {
			store(ctx, conn, ticks, log)
		}
	}()

	began := time.Now()
	clock := func() time.Time { return began.Round(0).Add(time.Since(began)) } // never goes back
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	var said narrator
	for ; ctx.Err() == nil; <-ticker.C {
		now := clock()
		decision, err := n.step(now, conn)
		if ticked != nil {
			ticked(decision, clock().Sub(now))
		}
		said.tell(log, n.standstill(decision), err)
		if len(n.recorder.waiting) > 0 && conn.NATS().IsConnected() {
			select {
			case recorded <- n.recorder.waiting:
				n.recorder.waiting = nil
			default:
			}
		}
	}
	n.Finish(clock())
	recorded <- n.Recorded()
	close(recorded)
	<-stored
	return nil
}

func (n *Node) step(now time.Time, conn *broker.Conn) (events.Decision, error) {
	_, listenErr := n.Listen(now)
	out, tickErr := n.Tick(now)
	linkErr := errors.Join(listenErr, n.Send(out))
	for _, fact := range out.Facts {
		if linkErr == nil {
			linkErr = conn.Post(fact)
		}
	}
	if !conn.NATS().IsConnected() {
		linkErr = errors.New("no link to the broker")
	}
	return out.Decision, errors.Join(n.problem, tickErr, linkErr)
}

// standstill says why the robot is not being driven at all, if it is not.
func (n *Node) standstill(d events.Decision) string {
	switch {
	case n.agent == nil:
		return "it does not know the fleet yet"
	case d.Doing == "":
		return "it has no pose on the map"
	case d.Doing == events.Stopped:
		return d.Why
	}
	return ""
}

// narrator logs changes, and not every tick.
type narrator struct{ standstill, trouble string }

func (s *narrator) tell(log *slog.Logger, standstill string, err error) {
	now := narrator{standstill: standstill}
	if err != nil {
		if now.trouble = err.Error(); now.trouble != s.trouble {
			log.Warn(now.trouble)
		}
	}
	switch standstill {
	case s.standstill:
	case "":
		log.Info("free to drive")
	default:
		log.Info("stopped", "why", standstill)
	}
	*s = now
}

// store appends ticks, trying until the context ends and once more after that.
func store(ctx context.Context, conn *broker.Conn, ticks []events.Event, log *slog.Logger) {
	const (
		atOnce       = 8 // They keep up over a link with seconds of latency, and hold up the robot's state little.
		firstPause   = 250 * time.Millisecond
		longestPause = 4 * time.Second
		lastChance   = 2 * time.Second
	)
	attempt, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(lastChance, cancel) })()
	for first, size, pause := true, atOnce, firstPause; len(ticks) > 0; {
		last, batch := ctx.Err() != nil, ticks[:min(size, len(ticks))]
		_, err := conn.Append(attempt, batch...)
		if err != nil {
			size = 1
		}
		switch {
		case err == nil:
			ticks, size, pause = ticks[len(batch):], atOnce, firstPause
			continue
		case errors.Is(err, nats.ErrMaxPayload) && len(batch) > 1:
			continue
		case errors.Is(err, nats.ErrMaxPayload): // it would hold up all later ones for good
			log.Warn("a second of ticks is too large for the broker, and is dropped", "error", err)
			ticks = ticks[1:]
			continue
		case last:
			log.Warn("the last ticks were not stored", "error", err)
			return
		case first:
			log.Warn("ticks are waiting to be stored", "error", err)
			first = false
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
			pause = min(2*pause, longestPause)
		}
	}
}
