package vda5050

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/mqtt"
	"github.com/hedgefleet/hedge/internal/vda"
)

// backlog is how many messages may wait to be read. More are dropped, as a network might.
const backlog = 4096

// MQTT is the site's MQTT broker.
type MQTT struct {
	URL            string // mqtt://HOST:PORT, or mqtts:// for TLS
	User, Password string
	TLS            *tls.Config // nil trusts the machine's authorities
}

// Options configures [Run].
type Options struct {
	MQTT MQTT
	// Dial connects to the fleet's broker as a robot: as each vehicle, and as [fleet.MasterControl]
	// to ask for the configuration. It must not wait for the broker.
	Dial func(robot string) (*broker.Conn, error)
	Log  *slog.Logger
	// Observe is called after each tick, and must not block. It may be nil.
	Observe func(Figures)
}

// Figures is how a master control is doing. Its counts are since the start.
type Figures struct {
	Trouble         error // It keeps some or all vehicles from being driven, and is not of their own making.
	Vehicles, Heard int
	Received, Sent  int64

	Malformed, Oversized, Foreign int64 // These messages were skipped.
}

// master is all vehicles' shell. One goroutine owns it.
type master struct {
	Options
	boot    int64
	mqtt    *mqtt.Conn
	floor   *floor.Floor
	config  uuid.UUID
	links   map[string]*link // by the vehicles' topic
	figures Figures

	mqttTrouble, fleetTrouble, dialTrouble error
	dialledAt                              time.Time
}

// Run drives the fleet's vehicles until the context ends. It takes the fleet from the log, and
// follows its changes. A lost link to either broker is no error.
func Run(ctx context.Context, options Options) error {
	own, err := options.Dial(fleet.MasterControl)
	if err != nil {
		return err
	}
	defer own.Close()
	ctx, cancel := context.WithCancel(ctx)
	began := time.Now()
	clock := func() time.Time { return began.Round(0).Add(time.Since(began)) } // It never goes back.
	m := &master{
		Options: options, boot: began.UnixNano(), links: map[string]*link{},
		mqttTrouble: errors.New("no link to the MQTT broker yet"), fleetTrouble: errors.New("it does not know the fleet yet"),
	}
	messages, changes := make(chan mqtt.Message, backlog), make(chan error)
	m.mqtt, err = mqtt.Dial(mqtt.Broker(options.MQTT), mqtt.Options{
		Hear: func(message mqtt.Message) { offer(messages, message) },
		Changed: func(err error) {
			select {
			case changes <- err:
			case <-ctx.Done():
			}
		},
	})
	if err != nil {
		cancel()
		return err
	}
	defer m.close()
	defer cancel()
	outdated, configurations := make(chan struct{}, 1), make(chan configuration)
	go fetchConfigurations(ctx, own, outdated, configurations)
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case message := <-messages:
			m.hear(message, clock())
		case err := <-changes:
			m.noteLink(err)
		case c := <-configurations:
			m.configure(c, clock())
		case <-ticker.C:
			if current := m.tick(clock()); !current {
				offer(outdated, struct{}{})
			}
		}
	}
}

func offer[T any](to chan<- T, value T) {
	select {
	case to <- value:
	default:
	}
}

func (m *master) close() {
	m.mqtt.Close()
	for _, l := range m.links {
		l.conn.Close()
	}
}

type configuration struct {
	id    uuid.UUID
	floor *floor.Floor
	err   error
}

// fetchConfigurations asks whenever the one in force may be outdated, and prepares it on the side, as both take time.
func fetchConfigurations(ctx context.Context, conn *broker.Conn, outdated <-chan struct{}, to chan<- configuration) {
	const pause = 500 * time.Millisecond
	for known := uuid.Nil; ; {
		select {
		case <-ctx.Done():
			return
		case <-outdated:
		}
		if e, err := conn.Configured(ctx); err == nil && e.ID != known {
			configured, _ := e.Data.(events.Configured)
			c := configuration{id: e.ID}
			if c.floor, c.err = floor.Decode(configured.Fleet); c.err == nil {
				for _, robot := range c.floor.Config.Vehicles() {
					c.floor.Space(robot.Name, robot.Level)
				}
			}
			select {
			case to <- c:
				known = e.ID
			case <-ctx.Done():
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

func (m *master) configure(c configuration, now time.Time) {
	if m.fleetTrouble = c.err; c.err != nil {
		m.Log.Error("the fleet's configuration cannot be used", "error", c.err)
		return
	}
	m.floor, m.config = c.floor, c.id
	maps.DeleteFunc(m.links, func(topic string, l *link) bool {
		robot, _ := m.floor.Config.Robot(l.name)
		if robot.VDA5050 == nil || robot.VDA5050.Topic() != topic {
			l.conn.Close()
			return true
		}
		l.control.Configure(m.floor)
		return false
	})
	m.dial(now)
	m.Log.Info("the fleet is known", "vehicles", m.figures.Vehicles)
}

// dial connects as each vehicle that has no link yet. Its credential may come after the configuration that adds it.
func (m *master) dial(now time.Time) {
	var topics []string
	var trouble error
	vehicles := m.floor.Config.Vehicles()
	for _, robot := range vehicles {
		root := robot.VDA5050.Topic()
		if m.links[root] == nil {
			l, err := m.newLink(robot)
			if err != nil {
				trouble = fmt.Errorf("%s cannot be driven: %w", robot.Name, err)
				continue
			}
			m.links[root] = l
		}
		for _, topic := range vda.FromVehicle {
			topics = append(topics, root+"/"+topic)
		}
	}
	m.note(&m.dialTrouble, trouble)
	m.figures.Vehicles, m.dialledAt = len(vehicles), now
	m.mqtt.Listen(topics)
}

// note logs a trouble when it is new.
func (m *master) note(known *error, err error) {
	if err != nil && (*known == nil || (*known).Error() != err.Error()) {
		m.Log.Warn(err.Error())
	}
	*known = err
}

func (m *master) noteLink(err error) {
	if err == nil && m.mqttTrouble != nil {
		m.Log.Info("connected to the MQTT broker")
	}
	if m.note(&m.mqttTrouble, err); err != nil {
		for _, l := range m.links {
			l.control.Disconnect()
		}
	}
}

func (m *master) hear(message mqtt.Message, now time.Time) {
	m.figures.Received++
	slash := strings.LastIndexByte(message.Topic, '/')
	l, topic := m.links[message.Topic[:max(slash, 0)]], message.Topic[slash+1:]
	if l == nil || !slices.Contains(vda.FromVehicle, topic) {
		m.figures.Foreign++
		return
	}
	if message.Retained && (topic == vda.TopicState || topic == vda.TopicVisualization) {
		return // It may be days old.
	}
	err := l.control.Hear(topic, message.Data, now.UnixMilli())
	switch {
	case err == nil:
		return
	case errors.Is(err, vda.ErrOversized):
		m.figures.Oversized++
	case errors.Is(err, vda.ErrForeign):
		m.figures.Foreign++
	default:
		m.figures.Malformed++
	}
	if now.Sub(l.warnedAt) > time.Minute {
		l.warnedAt = now
		m.Log.Warn("a message is skipped; `hedge vda5050 doctor` says more", "vehicle", l.name, "topic", topic, "why", err)
	}
}

// tick reports whether the configuration is known to be the one in force.
func (m *master) tick(now time.Time) (current bool) {
	const dialPause = 2 * time.Second
	if m.dialTrouble != nil && now.Sub(m.dialledAt) > dialPause {
		m.dial(now)
	}
	var linkTrouble error
	current, m.figures.Heard = len(m.links) > 0, 0
	for root, l := range m.links {
		current = l.takeBriefs(m.config, now) && current
		out := l.control.Tick(now.UnixMilli())
		for _, message := range out.Messages {
			if m.mqtt.Publish(mqtt.Message{Topic: root + "/" + message.Topic, Data: message.Data}) {
				m.figures.Sent++
			}
		}
		if !l.tell(out, m.floor.TileSide(), now) {
			linkTrouble = fmt.Errorf("%s has no link to the fleet's broker", l.name)
		}
		if l.noteHeard(m.Log) {
			m.figures.Heard++
		}
	}
	if m.Observe != nil {
		m.figures.Trouble = errors.Join(m.mqttTrouble, m.fleetTrouble, m.dialTrouble, linkTrouble)
		m.Observe(m.figures)
	}
	return current
}
