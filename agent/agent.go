package agent

import (
	"encoding/json"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// Agent decides for one robot. It is not safe for concurrent use.
type Agent struct {
	mind *mind
	released
}

// New returns the agent of a robot of the fleet. boot must differ from that of the
// robot's earlier agents.
func New(f *floor.Floor, name string, boot int64) (*Agent, error) {
	m, err := newMind(f, name, boot)
	if err != nil {
		return nil, err
	}
	return &Agent{mind: m, released: releasedOf(&m.memory)}, nil
}

// Inherit has a new agent take over from the one that drove the robot under the last configuration.
// It keeps what that one had found out about the body and its place, and none of its plans.
// Call it before the first tick.
func (a *Agent) Inherit(earlier *Agent) { a.mind.inherit(earlier.mind) }

// Tick decides what to do and say. The agent keeps parts of in, which must not be changed afterwards.
func (a *Agent) Tick(in events.Inputs) events.Decision {
	d := a.mind.tick(in)
	a.released = releasedOf(&a.mind.memory)
	return d
}

// Checkpoint returns the agent's memory. The form is private to a build.
func (a *Agent) Checkpoint() (json.RawMessage, error) { return json.Marshal(a.mind.memory) }

// Restore replaces the agent's memory, after which it decides exactly as the agent that
// made the checkpoint did.
func (a *Agent) Restore(checkpoint json.RawMessage) error {
	err := a.mind.restore(checkpoint)
	a.released = releasedOf(&a.mind.memory)
	return err
}
