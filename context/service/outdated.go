package service

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/parts"
	"github.com/hedgefleet/hedge/site"
)

// upgradeNotice stands in for a configuration. An agent of the first release shows nothing that the
// service says, but it quotes a name that it refuses in its log, and then stands still.
const upgradeNotice = `{"robots": [{"name": "upgrade hedge-agent to drive this fleet"}]}`

// turnAwayOutdated answers a question for the configuration with the notice, if an agent of the first
// release asks and could not keep to it. Such an agent skips the keys that it does not know, and would
// drive through a speed zone at full speed. It is known by not asking in parts.
func (s *Service) turnAwayOutdated(question *nats.Msg, asker string) bool {
	config := s.fold.Floor().Config
	inbox, _, _ := strings.Cut(question.Reply, ".")
	asRobot := inbox == otherAccount || inbox == broker.Inbox(events.Source{Role: events.RoleRobot, Name: asker})
	if _, known := config.Robot(asker); !known || !asRobot || question.Header.Get(parts.Header) != "" {
		return false
	}
	unknown := beyondFirstRelease(config)
	if unknown == "" {
		return false
	}
	s.options.Log.Warn("a robot's agent is of the first release, and stands still; upgrade hedge-agent on it", "robot", asker, "the fleet has", unknown)
	notice := s.fold.Configured()
	notice.Data = events.Configured{Fleet: json.RawMessage(upgradeNotice), Build: events.ThisBuild()}
	s.unanswered(question, textOf(notice).sendWhole(question))
	return true
}

// beyondFirstRelease names something that agents must keep to and the first release's do not know,
// or returns "". What the service alone sees to, such as a region's capacity, does not count.
func beyondFirstRelease(c fleet.Config) string {
	otherModel := func(r fleet.Robot) bool {
		return r.Model != fleet.TurtleBot4 && r.Model != fleet.Car || r.VDA5050 != nil
	}
	ruled := func(r site.Region) bool { return r.NoGo || r.Speed > 0 || r.Direction != nil || r.Heading != nil }
	switch {
	case len(c.Building.Levels)+len(c.Building.Doors)+len(c.Building.Lifts) > 0:
		return "levels, doors or lifts"
	case len(c.Models) > 0 || slices.ContainsFunc(c.Robots, otherModel):
		return "other models of robot"
	case c.Site.Speeds != nil || slices.ContainsFunc(c.Site.Regions, ruled):
		return "speed limits, or regions with no_go, a direction or a heading"
	case c.Tuning.Controller == fleet.Track || c.Tuning.Planner != "":
		return "another planner"
	}
	return ""
}
