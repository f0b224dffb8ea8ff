package sim

import (
	"context"
	"time"
)

// AwaitTick waits until the time of day has reached the simulation's, or the context ends. Called
// before each [Sim.Step] of a run that starts now, it keeps real time and catches up after slow
// ticks, so that the log's times can be set against the time of day.
func (s *Sim) AwaitTick(ctx context.Context) {
	select {
	case <-time.After(time.Until(s.now())):
	case <-ctx.Done():
	}
}
