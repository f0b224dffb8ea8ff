package main

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestItServesAnOrder(t *testing.T) {
	f := must(fleetfile.Parse("fleet.yaml", []byte("version: 1\nsite: {size: [3, 2]}\nregions: {desk: {circle: [1.8, 1.3, 0.3]}}\nrobots: {ada: {start: [1, 1]}}")))
	server := must(embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", Volatile: true}))
	defer server.Stop()
	conn, operator := must(server.Dial(events.Service)), must(server.Dial(events.Source{Role: events.RoleOperator, Name: "test"}))
	defer conn.Close()
	defer operator.Close()

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	ada, plan := new(robot), must(floor.New(f.Config))
	var running sync.WaitGroup
	for _, part := range []func() error{
		func() error { return service.Serve(ctx, conn, service.Options{Floor: plan}, func(service.Vitals) {}) },
		func() error { return run(ctx, "ada", server.URL(), "", ada) },
	} {
		running.Go(func() {
			if err := part(); err != nil {
				t.Error(err)
			}
		})
	}
	for ordered := false; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		switch status, err := operator.Status(ctx); {
		case err == nil && !ordered:
			must(operator.Append(ctx, events.New(operator.Source(), time.Now(), events.Order{Visit: []string{"desk"}})))
			ordered = true
		case len(status.Orders) > 0 && status.Orders[0].Stage == events.Done:
			stop()
		}
	}
	stop()
	running.Wait()
	if desk, _ := plan.Site.Region("desk"); !desk.Contains(ada.pose.Point()) {
		t.Errorf("it ended at %+v", ada.pose)
	}
}
