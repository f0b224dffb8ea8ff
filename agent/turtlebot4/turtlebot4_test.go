package turtlebot4_test

import (
	"context"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/turtlebot4"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/standin"
)

// The driver works with no word from a fleet, and with no transform to its lidar.
func TestItDrivesAsReleased(t *testing.T) {
	f, err := fleetfile.Parse("fleet.yaml", []byte("version: 1\nsite: {size: [4, 3]}\nrobots: {r1: {start: [1, 1]}}"))
	if err != nil {
		t.Fatal(err)
	}
	robots, err := standin.New(f, standin.Options{Namespaces: true})
	if err != nil {
		t.Fatal(err)
	}
	robots.Afflict("r1", standin.Trouble{Quiet: "tf_static"})
	server := httptest.NewServer(robots)
	defer server.Close()
	driver, err := turtlebot4.New(turtlebot4.Config{URL: "ws" + strings.TrimPrefix(server.URL, "http") + "/r1", Namespace: "r1"})
	if err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	running.Go(func() { robots.Run(ctx) })
	running.Go(func() { driver.Run(ctx) })
	for ; robots.Truth()["r1"].Moving.Speed < 0.1; time.Sleep(events.Period) {
		if driver.Drive(events.Command{Speed: 0.2}); ctx.Err() != nil {
			t.Fatalf("it never moved; the fault is %q", driver.Sense().Fault)
		}
	}
}
