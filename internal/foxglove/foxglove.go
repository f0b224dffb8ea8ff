// Package foxglove turns a log into an MCAP file whose messages have Foxglove's
// schemas, so that Foxglove, Lichtblick and MCAP's libraries can show it.
// docs/replay.md lists the topics.
package foxglove

import (
	"cmp"
	"encoding/json"
	"io"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/mcap"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/site"
)

// Visitors are drawn on every so many ticks.
const ticksPerVisitors = 2

// Write converts a log, one event at a time.
func Write(out io.Writer, log replay.Log) error {
	w := writer{file: mcap.NewWriter(out, "hedge"), topics: map[string]mcap.Channel{}, robots: map[string]*robot{}}
	for e, err := range log {
		if err == nil {
			err = w.add(e)
		}
		if err = cmp.Or(err, w.err); err != nil {
			return err
		}
	}
	return w.file.Close()
}

type writer struct {
	file   *mcap.Writer
	topics map[string]mcap.Channel
	config fleet.Config
	robots map[string]*robot // all that have been configured
	err    error
}

type robot struct {
	name     string
	level    string // It was last on this one.
	believed bool   // Its last tick had beliefs.
}

func (r *robot) topic(name string) string { return "/robots/" + r.name + "/" + name }

func (w *writer) publish(topic string, at time.Time, m message) {
	channel, known := w.topics[topic]
	if !known {
		schema, err := schemaOf(m)
		channel, w.err = w.file.Channel(topic, schema), cmp.Or(w.err, err)
		w.topics[topic] = channel
	}
	// Only a number too large to be one fails, and it could not be shown anyway.
	if data, err := json.Marshal(m); err == nil {
		w.err = cmp.Or(w.err, w.file.Message(channel, at, data))
	}
}

func (w *writer) add(e events.Event) error {
	if !e.Permitted() {
		return nil
	}
	from := w.robots[e.Source.Name]
	switch data := e.Data.(type) {
	case events.Snapshot:
		if data.After == 0 {
			return nil
		}
		config, _, err := tally.Opening(data)
		w.configure(config, e.Time)
		return err
	case events.Configured:
		if config, err := fleet.Decode(data.Fleet); err == nil {
			w.configure(config, e.Time)
		}
	case events.Ticks:
		for i := 0; from != nil && i < len(data.Ticks); i++ {
			w.addTick(from, data.Ticks[i], i%ticksPerVisitors == 0)
		}
	case events.Report: // A log may have no ticks.
		if from != nil {
			w.place(from, data.Level, data.Pose, e.Time)
		}
	case events.Grant:
		if r := w.robots[data.Robot]; r != nil {
			w.publish(r.topic("route"), e.Time, drawRoute(data, levelFrame(r.level), e.Time))
		}
	}
	if replay.Noteworthy(e.Data.Type()) {
		w.tell(e)
	}
	return nil
}

func (w *writer) configure(config fleet.Config, at time.Time) {
	levels, err := tally.LevelsOf(config)
	if err != nil {
		return // The service passes over it too.
	}
	w.config = config
	for i, level := range levels {
		frame, topics := levelFrame(level.Name), ""
		if level.Name != "" {
			topics = "/levels/" + level.Name
			w.publish("/tf", at, frameTransform{stampOf(at), mapFrame, frame, vector{Z: float64(i) * storeyHeight}, turned(0)})
		}
		w.publish(topics+"/map", at, drawMap(level.Site, frame, at))
		w.publish(topics+"/regions", at, drawRegions(level.Site, plot.FixturesOn(config, level.Name), frame, at))
	}
	for _, given := range config.Robots {
		r := &robot{name: given.Name, level: config.Level(given.Level)}
		w.robots[r.name] = r
		w.publish(r.topic("body"), at, drawRobot(r.name, config.Body(given.Model).Radius, at))
	}
}

func (w *writer) tell(e events.Event) {
	about, text := replay.Describe(e)
	level := levelInfo
	switch data := e.Data.(type) {
	case events.Alarm:
		if !data.Cleared {
			level = levelWarning
		}
	case events.Breach:
		if !data.Over {
			level = levelWarning
		}
	}
	w.publish("/events", e.Time, logLine{
		Timestamp: stampOf(e.Time), Level: level, Message: text, Name: cmp.Or(about, "fleet"), File: string(e.Data.Type()), Line: uint32(e.Seq),
	})
}

func (w *writer) place(r *robot, level string, p site.Pose, at time.Time) {
	r.level = cmp.Or(level, r.level)
	height := float64(max(0, w.config.LevelIndex(r.level))) * storeyHeight
	w.publish("/tf", at, frameTransform{stampOf(at), mapFrame, frameOf(r.name), vector{X: p.X, Y: p.Y, Z: height}, turned(p.Yaw)})
}

func (w *writer) addTick(r *robot, tick events.Tick, withVisitors bool) {
	saw, d, at := tick.Saw, tick.Decided, time.UnixMilli(tick.Saw.Time)
	w.place(r, saw.Level, saw.Pose, at)
	w.publish(r.topic("decision"), at, decision{
		d.Command.Speed, d.Command.Turn, string(d.Doing), d.Why, d.Limited, d.Solve.Status, d.Solve.Iterations, saw.Power.Percent,
	})
	if saw.Scan != nil && len(saw.Scan.Ranges) > 0 {
		w.publish(r.topic("scan"), at, scanOf(r.name, saw.Scan, at))
	}
	if d.Game != nil {
		w.publish(r.topic("branches"), at, drawGame(d.Game, levelFrame(r.level), at))
	}
	if len(d.Beliefs) > 0 || r.believed {
		all := beliefs{[]belief{}}
		for _, b := range d.Beliefs {
			all.Beliefs = append(all.Beliefs, belief{b.String(), b.P, b.Seconds, b.Binding})
		}
		w.publish(r.topic("beliefs"), at, all)
	}
	if r.believed = len(d.Beliefs) > 0; withVisitors {
		w.addVisitors(r, saw.Others, at)
	}
}

func (w *writer) addVisitors(r *robot, others []events.Other, at time.Time) {
	e := newEntity(levelFrame(r.level), at)
	e.Lifetime = fleeting
	for _, o := range others {
		if v, known := w.config.Visitor(o.Name); known {
			e.body(o.Name, o.At, v.Radius, orange.faded(0.6))
		}
	}
	if len(e.Cylinders) > 0 {
		w.publish(r.topic("visitors"), at, e.update())
	}
}
