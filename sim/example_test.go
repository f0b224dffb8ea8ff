package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

func Example() {
	f, err := fleetfile.Parse("fleet.yaml", []byte(`
version: 1
site: {size: [4, 3]}
regions: {desk: {circle: [3, 2, 0.3]}}
robots: {ada: {start: [1, 1]}}
simulation: {orders: [{visit: desk}]}`))
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	s, err := sim.New(ctx, f, sim.Options{Seed: 1})
	for err == nil && !s.Over() {
		err = s.Step(ctx)
	}
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	order, ada := s.Result().Orders[0], s.World().Robots[0]
	fmt.Println(order.Robot, order.Stage, s.World().Site.RegionsAt(ada.Pose.Point()))
	// Output: ada done [desk]
}
