package turtlebot4

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// EmergencyStop cuts the power to a robot's wheels, or restores it, and returns once the
// base confirms that. It may be called while a driver runs.
func EmergencyStop(ctx context.Context, config Config, on bool) error {
	const patience = 3 * time.Second
	config, err := config.complete()
	if err != nil {
		return err
	}
	confirmed, messages := make(chan struct{}), 0
	confirm := sync.OnceFunc(func() { close(confirmed) })
	conn, err := rosbridge.Dial(ctx, config.URL, func(frame rosbridge.Frame) {
		var status wheelStatus
		if json.Unmarshal(frame.Msg, &status) != nil || status.Enabled == nil {
			return
		}
		// The first may be one that the republisher has kept since the base last spoke.
		if messages++; messages > 1 && *status.Enabled != on {
			confirm()
		}
	})
	if err != nil {
		return err
	}
	defer conn.Close()
	wheels := config.name(wheelTopic)
	// The call is made even if nothing could confirm it. The republisher may lose the reply
	// to a call that worked, so only the wheels are believed.
	listenErr := conn.Subscribe(wheels, wheelType, 0)
	_, callErr := rosbridge.Call[struct{}](ctx, config.URL, config.name("e_stop"), map[string]bool{"e_stop_on": on})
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
