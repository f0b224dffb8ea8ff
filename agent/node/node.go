package node

import (
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// Driver is a robot's hardware, or a stand-in for it. Neither method may block.
type Driver interface {
	// Sense returns the newest readings.
	Sense() Senses
	// Drive sets the wheels' command until the next call.
	Drive(events.Command)
}

// Docker is a [Driver] whose robot can charge itself.
type Docker interface {
	// Dock says, every tick, whether the robot should be on its charger. It is first true
	// when the robot stands in its dock region. While the robot is docked, or docking or
	// undocking, the driver reports that as a fault.
	Dock(wanted bool)
}

// Senses is what a [Driver] reads.
type Senses struct {
	Pose    site.Pose // in the map's frame
	Located bool      // false until there is a pose at all
	Moving  events.Command
	Scan    *events.Scan // nil unless one has come since the last call
	Fault   string       // why the robot must not be driven, if it must not
	Power   events.Power

	// Deviation is what the localiser claims for Pose, in metres on its worst axis; zero if it does not say.
	Deviation float64
	// Level is the one whose map the localiser uses; empty if it does not know. See [LevelChanger].
	Level string
}

// Options configures a node.
type Options struct {
	Boot   int64  // must differ from that of the robot's earlier nodes
	Model  string // of the robot that the driver drives; empty is whatever the fleet says
	Record bool   // keep ticks for the log
	Show   bool   // publish decisions for dashboards
}

// Node connects one robot. Use it from one goroutine at a time.
type Node struct {
	name    string
	driver  Driver
	options Options

	conn     *broker.Conn // nil while there is no link
	inbox    inbox
	floor    *floor.Floor // nil until the context service has sent it
	config   uuid.UUID
	agent    *agent.Agent
	problem  error // why the configuration cannot be used
	at       *site.Point
	level    string // It is where the lifts have brought a robot whose driver does not say.
	recorder recorder
}

// New returns a node that is not yet connected.
func New(name string, driver Driver, options Options) *Node {
	return &Node{name: name, driver: driver, options: options, inbox: newInbox(name)}
}

// Connect has the node use a connection from now on or, with nil, do without.
func (n *Node) Connect(conn *broker.Conn) error {
	n.conn = conn
	return n.inbox.connect(conn)
}

// Err says why the node has no agent, if a configuration has come and cannot be used.
func (n *Node) Err() error { return n.problem }

// Listen takes in the messages that have arrived, and then moves the subscriptions to the
// robot's neighbourhood and asks for the configuration, if need be. It reports whether it
// sent anything.
func (n *Node) Listen(now time.Time) (sent bool, err error) {
	if configured := n.inbox.drain(now); configured != nil && configured.ID != n.config {
		n.problem = n.configure(*configured, now)
	}
	if n.conn == nil {
		return false, nil
	}
	outdated := n.config == uuid.Nil || n.inbox.brief.Config != n.config && n.inbox.brief.Config != uuid.Nil
	if outdated {
		if question := n.inbox.download.Question(events.AskConfig.Subject(n.name), n.inbox.replyTo, now); question != nil {
			sent, err = true, n.conn.NATS().PublishMsg(question)
		}
	}
	if n.floor != nil && n.at != nil && err == nil {
		var moved bool
		moved, err = n.inbox.moveTo(n.conn, events.TileAt(*n.at, n.floor.TileSide()))
		sent = sent || moved
	}
	return sent, err
}

func (n *Node) configure(e events.Event, now time.Time) error {
	n.recorder.finish(n.source(), now)
	earlier := n.agent
	n.agent, n.config = nil, e.ID
	configured, _ := e.Data.(events.Configured)
	f, err := floor.Decode(configured.Fleet)
	if err != nil {
		return fmt.Errorf("the fleet's configuration: %w", err)
	}
	if robot, ok := f.Config.Robot(n.name); ok && n.options.Model != "" && robot.Model != n.options.Model {
		return fmt.Errorf("the fleet says that %s is a %s, and this agent drives a %s; mend its `model:`", n.name, robot.Model, n.options.Model)
	}
	n.floor = f
	n.inbox.configure(f)
	if n.agent, err = agent.New(f, n.name, n.options.Boot); err != nil {
		return err
	}
	if earlier != nil {
		n.agent.Inherit(earlier)
	}
	n.setUp(f)
	return nil
}

func (n *Node) source() events.Source { return events.Source{Role: events.RoleRobot, Name: n.name} }

// Outbox is what a tick has to say.
type Outbox struct {
	Decision events.Decision
	Facts    []events.Event // they may be lost: the agent says again what goes unanswered
	messages []*nats.Msg
}

// Tick senses, decides and drives. Until it knows the fleet and where it is, the robot stands still.
func (n *Node) Tick(now time.Time) (Outbox, error) {
	senses := n.driver.Sense()
	pose := senses.Pose
	if n.agent == nil || !senses.Located || !plausible(pose.X, pose.Y, pose.Yaw, senses.Moving.Speed, senses.Moving.Turn, senses.Deviation) {
		n.driver.Drive(events.Command{})
		return Outbox{}, nil
	}
	at := pose.Point().Round(precision)
	n.at = &at
	level := n.levelOf(senses)
	in := events.Inputs{
		Time: now.UnixMilli(), Pose: site.Pose{X: at.X, Y: at.Y, Yaw: round(pose.Yaw)}, Scan: senses.Scan, Fault: senses.Fault, Power: senses.Power,
		Moving: events.Command{Speed: round(senses.Moving.Speed), Turn: round(senses.Moving.Turn)},
		Level:  level, Others: n.inbox.others(level, at, now), Deviation: round(senses.Deviation),
	}
	in.Briefed, in.Brief = n.inbox.takeBrief(n.config)
	if n.options.Record {
		if err := n.recorder.begin(n.agent, n.options.Boot, n.config); err != nil {
			n.driver.Drive(events.Command{})
			return Outbox{}, err
		}
	}
	began := time.Now()
	decision := n.agent.Tick(in)
	took := time.Since(began)
	n.driver.Drive(decision.Command)
	n.changeLevel(decision)
	if docker, ok := n.driver.(Docker); ok {
		docker.Dock(decision.Dock)
	}
	if n.options.Record {
		n.recorder.add(events.Tick{Saw: in, Decided: decision}, n.source(), now)
	}
	return n.outbox(decision, took, now)
}

// shown is a decision as it is published live, with how long it took, which no replay could repeat.
type shown struct {
	events.Decision
	Milliseconds float64 `json:"ms"`
}

func (n *Node) outbox(d events.Decision, took time.Duration, now time.Time) (Outbox, error) {
	out := Outbox{Decision: d}
	// The claim goes first, as the report is about its route.
	if d.Claim != nil {
		out.Facts = append(out.Facts, events.New(n.source(), now, *d.Claim))
	}
	if d.Report != nil {
		out.Facts = append(out.Facts, events.New(n.source(), now, *d.Report))
	}
	state, err := json.Marshal(d.State)
	out.messages = []*nats.Msg{{Subject: events.TileAt(d.State.Pose.Point(), n.floor.TileSide()).StateSubject(n.name), Data: state}}
	if n.options.Show && err == nil && (d.Game != nil || d.Report != nil) {
		d.Claim = nil // it may be large, and is in the log
		var decision []byte
		decision, err = json.Marshal(shown{d, round(1000 * took.Seconds())})
		out.messages = append(out.messages, &nats.Msg{Subject: events.DecisionSubject(n.name), Data: decision})
	}
	return out, err
}

// Send publishes an outbox's plain messages. Its facts are the caller's to append.
func (n *Node) Send(out Outbox) error {
	if n.conn == nil {
		return nil
	}
	for _, msg := range out.messages {
		if err := n.conn.NATS().PublishMsg(msg); err != nil {
			return err
		}
	}
	return nil
}

// precision is that of the inputs, in metres, radians and their rates. It keeps the log short.
const precision = 1e-4

func round(x float64) float64 { return math.Round(x/precision) / (1 / precision) }

// plausible is false for NaN, and for numbers so large that sums of them might not be finite.
func plausible(values ...float64) bool {
	for _, x := range values {
		if math.IsNaN(x) || math.Abs(x) >= farthest {
			return false
		}
	}
	return true
}
