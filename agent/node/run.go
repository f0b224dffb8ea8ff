package node

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Run drives the robot in real time until the context ends, and leaves it stopped. A lost
// link is no error: the agent stops the robot until it hears from the fleet again.
func (n *Node) Run(ctx context.Context, conn *broker.Conn, log *slog.Logger) error {
	if err := n.Connect(conn); err != nil {
		return err
	}
	// Storing may wait on the broker, which the control loop must never do.
	recorded, stored := make(chan []events.Event), make(chan struct{})
	go func() {
		defer close(stored)
		for ticks := range recorded {
			store(ctx, conn, ticks)
		}
	}()

	began := time.Now()
	clock := func() time.Time { return began.Round(0).Add(time.Since(began)) } // never goes back
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for trouble := ""; ctx.Err() == nil; <-ticker.C {
		if err := n.step(clock(), conn); err != nil && err.Error() != trouble {
			trouble = err.Error()
			log.Warn("trouble in a tick", "robot", n.name, "error", err)
		} else if err == nil {
			trouble = ""
		}
		if len(n.recorder.waiting) > 0 {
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

func (n *Node) step(now time.Time, conn *broker.Conn) error {
	_, listenErr := n.Listen(now)
	out, err := n.Tick(now)
	err = errors.Join(listenErr, n.problem, err, n.Send(out))
	for _, fact := range out.Facts {
		if err == nil {
			err = conn.Post(fact)
		}
	}
	return err
}

// store appends ticks, trying until the context ends and once more after that.
func store(ctx context.Context, conn *broker.Conn, ticks []events.Event) {
	const patience, pause = 2 * time.Second, 250 * time.Millisecond
	for {
		attempt, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
		_, err := conn.Append(attempt, ticks...)
		cancel()
		if err == nil || ctx.Err() != nil {
			return
		}
		time.Sleep(pause)
	}
}
