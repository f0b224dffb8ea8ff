package events

import (
	"fmt"
	"math"
	"strings"

	"github.com/hedgefleet/hedge/site"
)

// Role is a kind of participant.
type Role string

// The roles.
const (
	RoleOperator Role = "operator"
	RoleRobot    Role = "robot"
	RoleContext  Role = "context"
	RoleTracker  Role = "tracker" // publishes sightings of visitors, and no facts
)

// Source is who wrote an event. As text it is "role.name".
type Source struct {
	Role Role
	Name string
}

// Service is the source of the context service's events, whichever process
// is acting as that service.
var Service = Source{RoleContext, "service"}

func (s Source) String() string { return string(s.Role) + "." + s.Name }

// MarshalText implements [encoding.TextMarshaler].
func (s Source) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Source) UnmarshalText(text []byte) error {
	role, name, _ := strings.Cut(string(text), ".")
	*s = Source{Role(role), name}
	return nil
}

// Subjects with wildcards, for streams and subscribers.
const (
	AllFacts     = "hedge.fact.>"
	AllTicks     = "hedge.tick.>"
	AllStates    = "hedge.state.>"
	AllSightings = "hedge.seen.>"
	AllDecisions = "hedge.decision.>"
)

// Subject is where e is published: hedge.fact.ROLE.NAME.TYPE, or
// hedge.tick.robot.NAME.ticks.
func (e Event) Subject() string {
	stream := "fact"
	if _, ok := e.Data.(Ticks); ok {
		stream = "tick"
	}
	return "hedge." + stream + "." + e.Source.String() + "." + string(e.Data.Type())
}

// SourceOf reads the writer from an event's subject. The broker vouches for a
// subject, and nobody for a body.
func SourceOf(subject string) (Source, bool) {
	tokens := strings.Split(subject, ".")
	if len(tokens) != 5 {
		return Source{}, false
	}
	return Source{Role(tokens[2]), tokens[3]}, true
}

// Sender is the last token of a state, sighting, decision or question subject.
func Sender(subject string) string { return subject[strings.LastIndexByte(subject, '.')+1:] }

// BriefSubject carries a robot's [Brief].
func BriefSubject(robot string) string { return "hedge.brief." + robot }

// DecisionSubject carries a robot's [Decision] a few times a second, for display.
func DecisionSubject(robot string) string { return "hedge.decision." + robot }

// Question is something that the context service answers by request and reply.
type Question string

// The questions, and what answers them.
const (
	AskConfig Question = "config" // the newest Configured event
	AskStatus Question = "status" // a Status
	AskSelf   Question = "self"   // the RobotStatus of the robot that asks; empty if the fleet has no such robot
	AskAlive  Question = "alive"  // nothing; a standby asks it to find an active service
	AskOrders Question = "orders" // an OrderPage, for the OrderQuery in the request
	AskHeard  Question = "heard"  // a Heard
)

// Subject is where the participant of that name asks q.
func (q Question) Subject(asker string) string { return "hedge.ask." + string(q) + "." + asker }

// Tile is a square of floor. Its coordinates are part of the subjects of
// states and sightings, so that a robot hears only its neighbourhood.
type Tile struct{ X, Y int }

// TileAt returns the tile that holds p on a site whose tiles are side metres wide.
func TileAt(p site.Point, side float64) Tile {
	return Tile{int(math.Floor(p.X / side)), int(math.Floor(p.Y / side))}
}

// StateSubject carries the [State] of a robot in this tile; "*" is any robot.
func (t Tile) StateSubject(robot string) string {
	return fmt.Sprintf("hedge.state.%d.%d.%s", t.X, t.Y, robot)
}

// SightingSubject carries a tracker's [Sighting] of a visitor in this tile;
// "*" is any tracker.
func (t Tile) SightingSubject(tracker string) string {
	return fmt.Sprintf("hedge.seen.%d.%d.%s", t.X, t.Y, tracker)
}

// WatchingSubject carries a tracker's [Watching]. It lies among the tracker's sightings, in no tile.
func WatchingSubject(tracker string) string { return "hedge.seen._._." + tracker }
