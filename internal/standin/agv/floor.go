package agv

import (
	"log/slog"
	"path"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/mqtt"
	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/sim/world"
)

// Floor is a fleet's vehicles, each with its own connection. It is safe for concurrent use.
type Floor struct {
	mu       sync.Mutex
	vehicles map[string]*connected
}

type connected struct {
	*Vehicle
	conn    *mqtt.Conn
	trouble string
}

// Connect plays all of a fleet's vehicles. login says how each gets into the broker, which need not be up yet.
func Connect(config fleet.Config, endurance time.Duration, login func(robot string) (mqtt.Broker, error), log *slog.Logger) (*Floor, error) {
	f := &Floor{vehicles: map[string]*connected{}}
	for _, robot := range config.Vehicles() {
		v := &connected{Vehicle: New(config, robot, Quirks{})}
		v.Endurance = endurance
		broker, err := login(robot.Name)
		if err == nil {
			err = f.connect(v, broker, log.With("vehicle", robot.Name))
		}
		if err != nil {
			f.Close()
			return nil, err
		}
		f.vehicles[robot.Name] = v
	}
	return f, nil
}

func (f *Floor) connect(v *connected, broker mqtt.Broker, log *slog.Logger) (err error) {
	will := v.published(v.encode(&vda.Connection{State: vda.Broken}, time.Now()))
	v.conn, err = mqtt.Dial(broker, mqtt.Options{
		Will: &will, Topics: []string{v.codec.Topic() + "/" + vda.TopicOrder, v.codec.Topic() + "/" + vda.TopicActions},
		Hear: func(m mqtt.Message) {
			f.mu.Lock()
			defer f.mu.Unlock()
			v.Receive(path.Base(m.Topic), m.Data)
		},
		Changed: func(err error) {
			f.mu.Lock()
			defer f.mu.Unlock()
			if err == nil {
				v.trouble = ""
				v.Greet()
			} else if err.Error() != v.trouble {
				v.trouble = err.Error()
				log.Warn(v.trouble)
			}
		},
	})
	return err
}

func (v *Vehicle) published(m Message) mqtt.Message {
	return mqtt.Message{Topic: v.codec.Topic() + "/" + m.Topic, Data: m.Data, Retained: m.Topic == vda.TopicConnection || m.Topic == vda.TopicFactsheet}
}

// Step moves the vehicles' bodies in a world by one of its steps, so that other robots' lidars see them.
func (f *Floor) Step(w *world.World) {
	now := time.Now()
	for _, body := range w.Robots {
		v := f.vehicles[body.Name]
		if v == nil {
			continue
		}
		f.mu.Lock()
		v.Pose, v.Pressed = body.Pose, body.Estopped
		messages := v.Step(now)
		body.Pose = v.Pose
		f.mu.Unlock()
		for _, m := range messages {
			v.conn.Publish(v.published(m))
		}
	}
}

// Refused lists why vehicles have refused messages.
func (f *Floor) Refused() (all []string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, v := range f.vehicles {
		all = append(all, v.Refused...)
	}
	return all
}

// Close takes the vehicles offline.
func (f *Floor) Close() {
	for _, v := range f.vehicles {
		f.mu.Lock()
		farewell := v.published(v.encode(&vda.Connection{State: vda.Offline}, time.Now()))
		f.mu.Unlock()
		v.conn.Publish(farewell)
		v.conn.Close()
	}
}
