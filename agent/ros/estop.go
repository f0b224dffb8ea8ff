package ros

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// brake is how a make of robot shows its emergency stop, and how software sets it.
type brake struct {
	topic, kind, field string
	fieldBrakes        bool   // The field is true while the stop is on, not while it is off.
	service, argument  string // They are empty if only a button sets it.
	argumentBrakes     bool
}

func (b *brake) read(msg json.RawMessage) (braked, said bool) {
	var fields map[string]json.RawMessage
	var value *bool
	if json.Unmarshal(msg, &fields) != nil || json.Unmarshal(fields[b.field], &value) != nil || value == nil {
		return false, false
	}
	return *value == b.fieldBrakes, true
}

// EmergencyStop cuts the power to a robot's wheels, or restores it, and returns once the
// base confirms that. It may be called while a driver runs. Of the presets, the two
// TurtleBots have such a stop.
func EmergencyStop(ctx context.Context, config Config, on bool) error {
	config, err := config.complete()
	if err != nil {
		return err
	}
	found, _ := config.discover(ctx)
	switch p := found.preset; {
	case p == nil: // A stop must not wait on discovery, so each kind is tried.
		if err = turtleBot4.brake.set(ctx, config, on); err != nil && turtleBot3.brake.set(ctx, config, on) == nil {
			return nil
		}
		return err
	case p.brake == nil || p.brake.service == "":
		return errors.New("software cannot set this robot's emergency stop; use its button")
	default:
		return p.brake.set(ctx, config, on)
	}
}

func (b *brake) set(ctx context.Context, config Config, on bool) error {
	const patience = 3 * time.Second
	confirmed, messages := make(chan struct{}), 0
	confirm := sync.OnceFunc(func() { close(confirmed) })
	conn, err := rosbridge.Dial(ctx, config.URL, func(frame rosbridge.Frame) {
		braked, said := b.read(frame.Msg)
		if !said {
			return
		}
		// The first may be one that a republisher has kept since the base last spoke.
		if messages++; messages > 1 && braked == on {
			confirm()
		}
	})
	if err != nil {
		return err
	}
	defer conn.Close()
	wheels := config.name(b.topic)
	// The call is made even if nothing could confirm it. A republisher may lose the reply
	// to a call that worked, so only the wheels are believed.
	listenErr := conn.Subscribe(wheels, b.kind, 0)
	_, callErr := rosbridge.Call[struct{}](ctx, config.URL, config.name(b.service), map[string]bool{b.argument: on == b.argumentBrakes})
	if listenErr != nil {
		return listenErr
	}
	select {
	case <-confirmed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(patience):
	}
	if callErr != nil {
		return callErr
	}
	return fmt.Errorf("%s does not confirm it", wheels)
}
