package node

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/internal/briefing"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/parts"
	"github.com/hedgefleet/hedge/site"
)

const (
	backlog   = 4096 // messages between two ticks; more are dropped
	mostHeard = 1024 // agents remembered
	mostPlan  = 8    // points of a neighbour's plan
	farthest  = 1e7  // metres; a message or a reading from further off is nonsense
)

// inbox keeps the newest of each thing that a robot hears.
type inbox struct {
	robot        string
	messages     chan *nats.Msg
	replyTo      string
	download     parts.Download // Of the configuration.
	tile         *events.Tile
	tiles        map[string]*nats.Subscription // by subject
	visitorRange int                           // how many tiles each way it listens for visitors
	robotRange   int                           // and for robots
	visitors     []string
	lowest       string   // It is the lowest level's name, if there are several.
	named        []string // the agents that the robot's rules name

	heard        map[heardID]heard
	brief        briefing.Latest
	briefed      bool // one has come since the last tick
	briefChanged bool
}

type heardID struct {
	sender, name string
	track        int
}

type heard struct {
	events.Other
	level string
	when  time.Time
}

func newInbox(robot string) inbox {
	return inbox{robot: robot, messages: make(chan *nats.Msg, backlog), heard: map[heardID]heard{}}
}

func (b *inbox) connect(conn *broker.Conn) error {
	b.download = parts.Download{}
	b.tile, b.tiles = nil, map[string]*nats.Subscription{}
	for range len(b.messages) {
		<-b.messages
	}
	if conn == nil {
		return nil
	}
	b.replyTo = conn.NATS().NewInbox()
	for _, subject := range []string{b.replyTo, events.BriefSubject(b.robot)} {
		if _, err := conn.NATS().ChanSubscribe(subject, b.messages); err != nil {
			return err
		}
	}
	return nil
}

func (b *inbox) configure(f *floor.Floor) {
	b.named, b.visitors, b.briefChanged, b.tile = nil, nil, true, nil
	b.lowest = f.Config.Level("")
	for _, visitor := range f.Config.Visitors {
		b.visitors = append(b.visitors, visitor.Name)
	}
	if b.visitorRange = -1; len(f.Config.Visitors) > 0 {
		b.visitorRange = int(math.Ceil(f.Earshot() / f.TileSide()))
	}
	robot, _ := f.Config.Robot(b.robot)
	b.robotRange = int(math.Round(f.Hearing(b.robot) / f.TileSide()))
	for _, rule := range slices.Concat(robot.Assume, robot.Guarantee) {
		formula, _ := rule.Formula() // the configuration is valid
		for _, atom := range formula.Atoms() {
			if agent, _, ok := f.Config.At(atom, b.robot); ok {
				b.named = append(b.named, agent)
				if visitor, ok := f.Config.Visitor(agent); ok {
					b.visitorRange = max(b.visitorRange, int(math.Ceil(f.Warning(visitor)/f.TileSide())))
				}
			}
		}
	}
}

// moveTo subscribes to the tiles round one, and reports whether that changed anything.
func (b *inbox) moveTo(conn *broker.Conn, centre events.Tile) (bool, error) {
	if b.tile != nil && *b.tile == centre {
		return false, nil
	}
	wanted := map[string]bool{}
	want := func(reach int, subject func(events.Tile, string) string) {
		for dx := -reach; dx <= reach; dx++ {
			for dy := -reach; dy <= reach; dy++ {
				wanted[subject(events.Tile{X: centre.X + dx, Y: centre.Y + dy}, "*")] = true
			}
		}
	}
	want(b.robotRange, events.Tile.StateSubject)
	want(b.visitorRange, events.Tile.SightingSubject)
	for subject, subscription := range b.tiles {
		if !wanted[subject] {
			if err := subscription.Unsubscribe(); err != nil {
				return true, err
			}
			delete(b.tiles, subject)
		}
	}
	for subject := range wanted {
		if b.tiles[subject] == nil {
			subscription, err := conn.NATS().ChanSubscribe(subject, b.messages)
			if err != nil {
				return true, err
			}
			b.tiles[subject] = subscription
		}
	}
	b.tile = &centre
	return true, nil
}

// drain takes in what has arrived, skipping what it cannot read, and returns the answer
// to a question for the configuration if one has come.
func (b *inbox) drain(now time.Time) (configured *events.Event) {
	briefs := events.BriefSubject(b.robot)
	for range len(b.messages) {
		msg := <-b.messages
		switch sender := events.Sender(msg.Subject); {
		case msg.Subject == b.replyTo:
			text, _ := b.download.Take(msg, now) // After an error it begins again.
			if e := new(events.Event); text != nil && e.UnmarshalJSON(text) == nil {
				configured = e
			}
		case msg.Subject == briefs:
			believed, changed := b.brief.Hear(msg, now)
			b.briefed, b.briefChanged = b.briefed || believed, b.briefChanged || changed
		case strings.HasPrefix(msg.Subject, strings.TrimSuffix(events.AllSightings, ">")):
			var s events.Sighting
			// Under a robot's name it would be counted on to yield.
			if json.Unmarshal(msg.Data, &s) == nil && slices.Contains(b.visitors, s.Visitor) && events.MayReport(sender, s.Visitor, b.visitors) {
				b.hear(sender, cmp.Or(s.Level, b.lowest), events.Other{Name: s.Visitor, Track: s.Track, At: s.At, Velocity: s.Velocity}, now)
			}
		case sender != b.robot:
			if s, ok := readState(msg.Data); ok {
				velocity := site.Polar(s.Speed, s.Pose.Yaw)
				b.hear(sender, s.Level, events.Other{Name: sender, At: s.Pose.Point(), Velocity: velocity, Plan: s.Plan[:min(len(s.Plan), mostPlan)]}, now)
			}
		}
	}
	maps.DeleteFunc(b.heard, func(_ heardID, h heard) bool { return now.Sub(h.when) > events.AbsentAfter })
	return configured
}

func (b *inbox) hear(sender, level string, o events.Other, now time.Time) {
	id := heardID{sender, o.Name, o.Track}
	_, known := b.heard[id]
	sane := o.At.Len() < farthest && o.Velocity.Len() < farthest && !slices.ContainsFunc(o.Plan, func(p site.Point) bool { return p.Len() >= farthest })
	if sane && (known || len(b.heard) < mostHeard && fleet.ValidName(o.Name)) {
		o.At, o.Velocity = o.At.Round(0.001), o.Velocity.Round(0.001)
		b.heard[id] = heard{o, level, now}
	}
}

// takeBrief says whether a brief for a configuration has come, and returns it if it is news.
func (b *inbox) takeBrief(config uuid.UUID) (briefed bool, news *events.Brief) {
	briefed, b.briefed = b.briefed && b.brief.Config == config, false
	if briefed && b.briefChanged {
		news, b.briefChanged = new(b.brief.Brief), false
	}
	return briefed, news
}

// others lists the nearest agents on a level, and as many again of those that the robot's rules name.
func (b *inbox) others(level string, at site.Point, now time.Time) []events.Other {
	all := make([]events.Other, 0, len(b.heard))
	for _, h := range b.heard {
		if b.lowest != "" && h.level != level {
			continue
		}
		h.Age = math.Round(now.Sub(h.when).Seconds()*1000) / 1000
		all = append(all, h.Other)
	}
	slices.SortFunc(all, func(x, y events.Other) int {
		if order := cmp.Compare(x.At.Dist(at), y.At.Dist(at)); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(x.Name, y.Name), cmp.Compare(x.Track, y.Track), cmp.Compare(x.At.X, y.At.X), cmp.Compare(x.Age, y.Age))
	})
	kept := all[:min(len(all), events.MostOthers)]
	for _, o := range all[len(kept):] {
		if slices.Contains(b.named, o.Name) && len(kept) < 2*events.MostOthers {
			kept = append(kept, o)
		}
	}
	return kept
}
