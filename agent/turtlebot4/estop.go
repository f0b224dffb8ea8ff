package turtlebot4

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/agent/turtlebot4/internal/rosbridge"
)

// EmergencyStop cuts the power to a robot's wheels, or restores it, and returns once the
// base confirms that. It may be called while a driver runs.
func EmergencyStop(ctx context.Context, config Config, on bool) error {
	config, err := config.complete()
	if err != nil {
		return err
	}
	confirmed := make(chan struct{}, 1)
	conn, err := rosbridge.Dial(ctx, config.URL, func(frame rosbridge.Frame) {
		var status wheelStatus
		if json.Unmarshal(frame.Msg, &status) == nil && status.Enabled != nil && *status.Enabled != on && len(confirmed) == 0 {
			confirmed <- struct{}{}
		}
	})
	if err != nil {
		return err
	}
	defer conn.Close()
	// The republisher may lose the reply to a call that worked, so only the wheels are believed.
	_, callErr := rosbridge.Call[struct{}](ctx, config.URL, config.name("e_stop"), map[string]bool{"e_stop_on": on})
	if err := conn.Subscribe(config.name(wheelTopic), wheelType, 0); err != nil {
		return err
	}
	const patience = 3 * time.Second
	select {
	case <-confirmed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(patience):
		return errors.Join(fmt.Errorf("%s does not confirm it", config.name(wheelTopic)), callErr)
	}
}
