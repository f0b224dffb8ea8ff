package rmfadapter

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/rosbridge"
)

const (
	reconfigureEvery = 15 * time.Second
	resubscribeEvery = 5 * time.Second
	mostWaiting      = 4096 // These many messages may wait each way. More are dropped, and all are repeated.
)

// Options configures an adapter.
type Options struct {
	URL        string   // It is the address of rosbridge on Open-RMF's network.
	Namespace  string   // Open-RMF's topics are under it, if it is not empty.
	Fleet      string   // Open-RMF knows the fleet by this name, which no other requester may have.
	FireLevels []string // The fire alarm is for these levels; none means all.
	Log        *slog.Logger
}

// adapter is used by one goroutine.
type adapter struct {
	Options
	conn     *broker.Conn
	building building
	requests chan *nats.Msg
	configs  chan fleet.Config
	alarms   map[topic]bool // It has what each of the alarm's topics last said.
	doubted  string
}

// Run is the facility whose connection it is given, until the context ends. It waits for the
// context service and for rosbridge, and reconnects by itself.
func Run(ctx context.Context, conn *broker.Conn, options Options) error {
	if u, err := url.Parse(options.URL); err != nil || u.Host == "" || u.Scheme != "ws" && u.Scheme != "wss" {
		return fmt.Errorf("%q is not an address of rosbridge; write it like ws://127.0.0.1:9090", options.URL)
	}
	if options.Fleet == "" || strings.Contains(options.Fleet, "/") {
		return fmt.Errorf("%q cannot name the fleet to Open-RMF; give a name without a slash", options.Fleet)
	}
	a := &adapter{
		Options: options, conn: conn, building: building{requester: options.Fleet},
		requests: make(chan *nats.Msg, mostWaiting), configs: make(chan fleet.Config), alarms: map[topic]bool{},
	}
	var background sync.WaitGroup
	defer background.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	background.Go(func() { a.watchConfig(ctx) })
	select {
	case <-ctx.Done():
		return nil
	case config := <-a.configs:
		for _, level := range a.FireLevels {
			if level == "" || config.LevelIndex(level) < 0 {
				return fmt.Errorf("the fleet has no level %q for the fire alarm; it has %q", level, config.LevelNames())
			}
		}
		a.building.configure(config, conn.Source().Name)
	}
	for logged := ""; ; {
		err := a.serve(ctx, func() {
			logged = ""
			a.Log.Info("connected to Open-RMF", "doors", len(a.building.doors), "lifts", len(a.building.lifts))
		})
		if ctx.Err() == nil && err.Error() != logged {
			logged = err.Error()
			a.Log.Warn("no link to Open-RMF; trying again", "error", err)
		}
		if !pause(ctx, 500*time.Millisecond) {
			return nil
		}
	}
}

// pause waits, and reports whether the context still lives.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// watchConfig passes on the fleet's configuration again and again, as it may change.
func (a *adapter) watchConfig(ctx context.Context) {
	for wait, logged := time.Duration(0), ""; pause(ctx, wait); {
		var config fleet.Config
		event, err := a.conn.Configured(ctx)
		if err == nil {
			configured, _ := event.Data.(events.Configured) // Anything else fails to decode.
			config, err = fleet.Decode(configured.Fleet)
		}
		if wait = time.Second; err != nil {
			if ctx.Err() == nil && err.Error() != logged {
				logged = err.Error()
				a.Log.Warn("cannot get the fleet's configuration; trying again", "error", err)
			}
			continue
		}
		select {
		case a.configs <- config:
			wait, logged = reconfigureEvery, ""
		case <-ctx.Done():
		}
	}
}

func (a *adapter) name(t topic) string {
	return strings.TrimRight("/"+strings.Trim(a.Namespace, "/"), "/") + "/" + t.name
}

// serve works over one socket until that fails. It hears requests only meanwhile, so that none is acted on late.
func (a *adapter) serve(ctx context.Context, up func()) error {
	frames := make(chan rosbridge.Frame, mostWaiting)
	bridge, err := rosbridge.Dial(ctx, a.URL, func(f rosbridge.Frame) {
		if f.Op == "publish" && len(frames) < cap(frames) {
			frames <- f
		}
	})
	if err != nil {
		return err
	}
	defer bridge.Close()
	for range len(a.requests) {
		<-a.requests
	}
	subscription, err := a.conn.NATS().ChanSubscribe(events.RequestSubject("*", a.conn.Source().Name), a.requests)
	if err != nil {
		return err
	}
	defer func() { _ = subscription.Unsubscribe() }() // It fails only if the connection has closed.
	for _, t := range []topic{doorRequests, liftRequests} {
		err = cmp.Or(err, bridge.AdvertiseQueued(a.name(t), t.kind, mostWaiting))
	}
	unheard := []topic{doorStates, liftStates, fireAlarm, emergency}
	for _, t := range unheard {
		err = cmp.Or(err, bridge.Subscribe(a.name(t), t.kind, 0))
	}
	up()

	remind, resubscribe := time.NewTicker(time.Second), time.NewTicker(resubscribeEvery)
	defer remind.Stop()
	defer resubscribe.Stop()
	for err == nil {
		var doors []doorRequest
		var lifts []liftRequest
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-bridge.Done():
			return bridge.Err()
		case config := <-a.configs:
			a.building.configure(config, a.conn.Source().Name)
		case frame := <-frames:
			unheard = slices.DeleteFunc(unheard, func(t topic) bool { return a.name(t) == frame.Topic })
			a.hear(frame)
		case msg := <-a.requests:
			doors, lifts = a.ask(msg)
		case <-remind.C:
			doors, lifts = a.building.reminders(time.Now())
			a.sayFire()
		case <-resubscribe.C:
			// rosbridge guesses a subscription's quality of service from the publishers that it sees
			// at the time, and a wrong guess misses an alarm that was raised before.
			for _, t := range unheard {
				err = cmp.Or(err, bridge.Unsubscribe(a.name(t)), bridge.Subscribe(a.name(t), t.kind, 0))
			}
			a.logDoubts()
		}
		err = errors.Join(err, publish(bridge, a.name(doorRequests), doors), publish(bridge, a.name(liftRequests), lifts))
	}
	return err
}

func publish[Message any](bridge *rosbridge.Conn, topic string, all []Message) error {
	for _, msg := range all {
		if err := rosbridge.Publish(bridge, topic, msg); err != nil {
			return err
		}
	}
	return nil
}

func (a *adapter) ask(msg *nats.Msg) ([]doorRequest, []liftRequest) {
	var door events.DoorRequest
	var lift events.LiftRequest
	switch facility := a.conn.Source().Name; {
	case msg.Subject == events.RequestSubject(door.Type(), facility) && json.Unmarshal(msg.Data, &door) == nil:
		return a.building.askDoor(door, time.Now()), nil
	case msg.Subject == events.RequestSubject(lift.Type(), facility) && json.Unmarshal(msg.Data, &lift) == nil:
		return nil, a.building.askLift(lift, time.Now())
	}
	return nil, nil
}

// hear passes on a message from the building. One that cannot be read counts as silence.
func (a *adapter) hear(frame rosbridge.Frame) {
	var (
		door   doorState
		lift   liftState
		alarm  struct{ Data bool }
		signal emergencySignal
	)
	switch {
	case frame.Topic == a.name(doorStates) && json.Unmarshal(frame.Msg, &door) == nil:
		if state, ours := a.building.hearDoor(door); ours {
			a.say(state)
		}
	case frame.Topic == a.name(liftStates) && json.Unmarshal(frame.Msg, &lift) == nil:
		if state, ours := a.building.hearLift(lift); ours {
			a.say(state)
		}
	case frame.Topic == a.name(fireAlarm) && json.Unmarshal(frame.Msg, &alarm) == nil:
		a.alarms[fireAlarm] = alarm.Data
		a.sayFire()
	case frame.Topic == a.name(emergency) && json.Unmarshal(frame.Msg, &signal) == nil && (len(signal.Fleets) == 0 || slices.Contains(signal.Fleets, a.Fleet)):
		a.alarms[emergency] = signal.On
		a.sayFire()
	}
}

// sayFire says nothing until the building has, so that a restart ends no alarm.
func (a *adapter) sayFire() {
	if len(a.alarms) > 0 {
		a.say(events.Fire{On: a.alarms[fireAlarm] || a.alarms[emergency], Levels: a.FireLevels})
	}
}

// say drops what cannot be sent at once: a state that came late would pass for a current one.
func (a *adapter) say(state events.Payload) {
	if data, err := json.Marshal(state); err == nil && a.conn.NATS().IsConnected() {
		_ = a.conn.NATS().Publish(events.FacilitySubject(state.Type(), a.conn.Source().Name), data)
	}
}

func (a *adapter) logDoubts() {
	const most = 10
	doubts := a.building.doubts()
	if text := strings.Join(doubts[:min(len(doubts), most)], "; "); text != a.doubted {
		if a.doubted = text; text != "" {
			a.Log.Warn("Open-RMF does not match the fleet file; doors, lifts and levels must have its names", "count", len(doubts), "first", text)
		}
	}
}
