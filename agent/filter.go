package agent

import (
	"cmp"

	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// filter makes a command safe for all that the robot perceives, and says what made it slower.
func (a drive) filter(closed site.Barrier, wanted events.Command) (safe events.Command, cause string) {
	var doubtful string
	if pace := a.Locator.Pace(); pace < 1 && wanted.Speed > pace*a.space.Speed {
		share := pace * a.space.Speed / wanted.Speed
		wanted, doubtful = events.Command{Speed: share * wanted.Speed, Turn: share * wanted.Turn}, "a surer pose"
	}
	safe, cause = safety.Filter(safety.Scene{
		Profile: a.exact.Profile, Site: a.space.Site, Pose: a.Position.Pose, Doubt: a.Position.Doubt, Last: a.Command, Lag: a.Lag.Seconds(), Underway: a.Lag.Underway(),
		Returns: a.Surroundings.Returns, Agents: a.agents(), Forbidden: closed,
	}, wanted)
	return safe, cmp.Or(cause, doubtful)
}

func (a *mind) agents() []safety.Agent {
	agents := make([]safety.Agent, len(a.others))
	for i, o := range a.others {
		agents[i] = safety.Agent{Name: o.Name, At: o.At, Velocity: o.Velocity, Radius: o.radius, TopSpeed: o.topSpeed, Age: o.Age, Filtered: o.robot, Braking: o.braking}
	}
	return agents
}
