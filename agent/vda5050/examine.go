package vda5050

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/mqtt"
	"github.com/hedgefleet/hedge/internal/vda"
)

// Examination is what a site's vehicles were heard to send.
type Examination struct {
	Vehicles  []Diagnosis `json:"vehicles"`
	Strangers []string    `json:"strangers,omitempty"` // These topics are of vehicles that the fleet does not have.
}

// Diagnosis is one vehicle's part of an [Examination].
type Diagnosis struct {
	Robot    string   `json:"robot"`
	Topic    string   `json:"topic"`
	Sends    []string `json:"sends,omitempty"`
	Faults   []string `json:"faults,omitempty"` // They keep hedge from driving it.
	Warnings []string `json:"warnings,omitempty"`
}

// patient is what has been heard of one vehicle.
type patient struct {
	Diagnosis
	robot      fleet.Robot
	codec      vda.Codec
	counts     map[string]int
	skipped    map[string]error // It has the last reason, by topic.
	state      *vda.State
	sheet      *vda.Factsheet
	connection *vda.Connection
	retained   bool // A state was.
	asked      string
	answered   bool
	skew       time.Duration
}

// Examine listens to the fleet's vehicles for a while. It asks each for its state and its factsheet, and sends nothing else.
func Examine(ctx context.Context, broker MQTT, f *floor.Floor, listen time.Duration) (Examination, error) {
	patients, topics := map[string]*patient{}, []string{}
	for _, robot := range f.Config.Vehicles() {
		root := robot.VDA5050.Topic()
		patients[root] = &patient{
			Diagnosis: Diagnosis{Robot: robot.Name, Topic: root}, robot: robot, codec: vda.Codec{VDA5050: *robot.VDA5050},
			counts: map[string]int{}, skipped: map[string]error{}, asked: fmt.Sprint("doctor-", time.Now().UnixMilli()),
		}
		for _, topic := range vda.FromVehicle {
			topics = append(topics, root+"/"+topic)
		}
	}
	messages, greetings, changes := make(chan mqtt.Message, backlog), make(chan mqtt.Message, backlog), make(chan error, 1)
	conn, err := mqtt.Dial(mqtt.Broker(broker), mqtt.Options{
		Topics: topics, Hear: func(m mqtt.Message) { offer(messages, m) }, Changed: func(err error) { offer(changes, err) },
	})
	if err != nil {
		return Examination{}, err
	}
	defer conn.Close()
	// A broker may refuse a wildcard, so the search for other vehicles has a connection of its own.
	if search, err := mqtt.Dial(mqtt.Broker(broker), mqtt.Options{Hear: func(m mqtt.Message) { offer(greetings, m) }}); err == nil {
		defer search.Close()
		search.Listen([]string{"+/+/+/+/" + vda.TopicConnection})
	}
	if err := awaitLink(ctx, changes); err != nil {
		return Examination{}, err
	}
	strangers := map[string]bool{}
	for ask, end := time.After(listen/5), time.After(listen); ; {
		select {
		case <-ctx.Done():
			return Examination{}, ctx.Err()
		case <-ask:
			for _, p := range patients {
				p.ask(conn)
			}
		case m := <-messages:
			if p := patients[path.Dir(m.Topic)]; p != nil {
				p.hear(m)
			}
		case m := <-greetings:
			if root := path.Dir(m.Topic); patients[root] == nil && len(strangers) < backlog {
				strangers[root] = true
			}
		case <-end:
			all := Examination{Vehicles: []Diagnosis{}, Strangers: slices.Sorted(maps.Keys(strangers))}
			for _, robot := range f.Config.Vehicles() {
				all.Vehicles = append(all.Vehicles, patients[robot.VDA5050.Topic()].diagnose(f, listen))
			}
			return all, nil
		}
	}
}

func awaitLink(ctx context.Context, changes <-chan error) error {
	select {
	case err := <-changes:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (p *patient) ask(conn *mqtt.Conn) {
	for _, action := range []vda.Action{{Type: vda.StateRequest, ID: p.asked}, {Type: vda.FactsheetRequest, ID: p.asked + "-sheet"}} {
		if data, err := p.codec.Encode(&vda.InstantActions{Actions: []vda.Action{action}}, time.Now()); err == nil {
			conn.Publish(mqtt.Message{Topic: p.Topic + "/" + vda.TopicActions, Data: data})
		}
	}
}

func (p *patient) hear(m mqtt.Message) {
	topic := path.Base(m.Topic)
	message, err := p.codec.Decode(topic, m.Data)
	if p.counts[topic]++; err != nil {
		p.skipped[topic] = err
	}
	switch message := message.(type) {
	case *vda.State:
		if p.retained = p.retained || m.Retained; m.Retained {
			return
		}
		p.state, p.answered = message, p.answered || message.Action(p.asked).Status == vda.Finished
		if sent, err := time.Parse(time.RFC3339Nano, message.Timestamp); err == nil {
			p.skew = time.Since(sent)
		}
	case *vda.Factsheet:
		p.sheet = message
	case *vda.Connection:
		p.connection = message
	}
}

func note(list *[]string, format string, args ...any) {
	*list = append(*list, fmt.Sprintf("%.400s", fmt.Sprintf(format, args...)))
}

func (p *patient) diagnose(f *floor.Floor, listened time.Duration) Diagnosis {
	var counts []string
	for _, topic := range vda.FromVehicle {
		counts = append(counts, fmt.Sprint(p.counts[topic], " ", topic))
		switch err := p.skipped[topic]; {
		case err == nil:
		case topic == vda.TopicState || errors.Is(err, vda.ErrForeign):
			note(&p.Faults, "its %s is skipped: %v", topic, err)
		default:
			note(&p.Warnings, "its %s is skipped: %v", topic, err)
		}
	}
	note(&p.Sends, "in %v: %s", listened, strings.Join(counts, ", "))
	switch {
	case p.state != nil:
		p.examineState(f)
		p.examineFactsheet(f.Config.Body(p.robot.Model))
	case p.connection != nil && p.connection.State != vda.Online:
		note(&p.Faults, "it sends no state, and its connection is %s", p.connection.State)
	case p.skipped[vda.TopicState] == nil:
		note(&p.Faults, "it sends no state, even when asked; check its manufacturer, serial, version and prefix, and try legacy_actions: true")
	}
	return p.Diagnosis
}

func (p *patient) examineState(f *floor.Floor) {
	const mostSkew = 5 * time.Second
	s := p.state
	note(&p.Sends, "version %s, in %s mode, %g%% charged, with %d nodes of order %q left", s.Version, s.Mode, s.Battery.Charge, len(s.Nodes), s.OrderID)
	p.examinePosition(f)
	if !s.TakesOrders() {
		note(&p.Faults, "it takes no orders in %s mode; switch it to %s", s.Mode, vda.Automatic)
	}
	if s.Safety.EStop != "" && s.Safety.EStop != vda.None {
		note(&p.Faults, "its emergency stop is pressed")
	}
	for _, e := range s.Errors {
		if e.Halts() {
			note(&p.Faults, "it reports %s", e)
		} else {
			note(&p.Warnings, "it reports %s", e)
		}
	}
	if s.Paused != nil && *s.Paused {
		note(&p.Warnings, "it is paused")
	}
	if !p.answered {
		note(&p.Warnings, "it lists no finished stateRequest, so hedge waits 2 s longer wherever a message may be on its way")
	}
	if p.retained {
		note(&p.Warnings, "its state is retained, which the standard does not want; hedge ignores the retained one")
	}
	if p.skew.Abs() > mostSkew {
		note(&p.Warnings, "its clock is %v from this machine's; hedge does not go by it, but the vehicle may", p.skew.Abs().Round(time.Second))
	}
	if p.connection == nil || p.connection.State != vda.Online {
		note(&p.Warnings, "it does not say that it is %s, so it may have no last will either, and a lost link at rest shows only after 35 s", vda.Online)
	}
}

func (p *patient) examinePosition(f *floor.Floor) {
	at := p.state.Position
	if at == nil || !at.Located {
		note(&p.Faults, "it does not know where it is; localise it with its own tools")
		return
	}
	note(&p.Sends, "at (%.2f, %.2f, %.2f) on the map %q", at.X, at.Y, at.Theta, at.Map)
	level, known := f.Config.LevelOnMap(p.robot, at.Map)
	if !known {
		note(&p.Faults, "the map %q is no level's; name it under the vehicle's maps", at.Map)
	} else if f.Level(level).Clearance(at.Pose().Point()) < f.Config.Body(p.robot.Model).Radius {
		note(&p.Faults, "on the fleet's map it would stand in a wall or off the floor; the two maps must share their origin")
	}
}

func (p *patient) examineFactsheet(body fleet.Body) {
	const tolerance = 0.01 // metres
	if p.sheet == nil || p.sheet.Physical.Length == 0 {
		note(&p.Warnings, "it has no factsheet with its size, so check its model by hand")
		return
	}
	size := p.sheet.Physical
	note(&p.Sends, "factsheet: %g by %g m, %g m/s, braking at %g m/s², %g nodes an order", size.Length, size.Width, size.Speed, size.Deceleration, p.sheet.Limits.Arrays.Nodes)
	if corner := math.Hypot(size.Length, size.Width) / 2; max(size.Length, size.Width)/2 > body.Radius+tolerance {
		note(&p.Faults, "it is larger than its model; give that a radius of %.2f or more", corner)
	} else if corner > body.Radius+tolerance {
		note(&p.Warnings, "unless it is round, its corners reach %.2f m from its middle, and its model's radius is %g", corner, body.Radius)
	}
	if size.Deceleration > 0 && size.Deceleration < body.Acceleration {
		note(&p.Warnings, "it brakes less hard than its model; give that an acceleration of %g", size.Deceleration)
	}
	for _, action := range []vda.ActionType{vda.CancelOrder, vda.StartPause, vda.StopPause} {
		if p.sheet.Lacks(action) {
			note(&p.Faults, "its factsheet has no %s, without which hedge cannot stop it and let it go on", action)
		}
	}
	for _, action := range []vda.ActionType{vda.StateRequest, vda.StartCharging, vda.Pick, vda.Drop} {
		if p.sheet.Lacks(action) {
			note(&p.Warnings, "its factsheet has no %s, so it is sent none", action)
		}
	}
}
