package node

import (
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
)

const (
	ticksPerEvent = 20
	mostWaiting   = 120 // events kept while the link is down: two minutes
)

var build = events.ThisBuild()

// recorder gathers ticks into events for the log.
type recorder struct {
	count   int64 // ticks since boot
	open    events.Ticks
	waiting []events.Event
	lost    int64 // ticks dropped since the last event that was kept
}

// begin opens an event with a checkpoint, unless one is open.
func (r *recorder) begin(a *agent.Agent, boot int64, config uuid.UUID) (err error) {
	if len(r.open.Ticks) == 0 {
		r.open = events.Ticks{Boot: boot, First: r.count, Config: config, Build: build}
		r.open.Memory, err = a.Checkpoint()
	}
	return err
}

func (r *recorder) add(tick events.Tick, source events.Source, now time.Time) {
	r.count++
	if r.open.Ticks = append(r.open.Ticks, tick); len(r.open.Ticks) == ticksPerEvent {
		r.finish(source, now)
	}
}

func (r *recorder) finish(source events.Source, now time.Time) {
	switch {
	case len(r.open.Ticks) == 0:
	case len(r.waiting) >= mostWaiting:
		r.lost += int64(len(r.open.Ticks))
	default:
		r.open.Lost, r.lost = r.lost, 0
		r.waiting = append(r.waiting, events.New(source, now, r.open))
	}
	r.open = events.Ticks{}
}

// Recorded hands over the events of ticks that are ready for the log, oldest first. Call
// it only when they can be stored: meanwhile the node keeps up to two minutes of them.
func (n *Node) Recorded() []events.Event {
	ready := n.recorder.waiting
	n.recorder.waiting = nil
	return ready
}

// Finish stops the robot, and makes its last ticks ready for [Node.Recorded].
func (n *Node) Finish(now time.Time) {
	n.driver.Drive(events.Command{})
	n.recorder.finish(n.source(), now)
}
