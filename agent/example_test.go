package agent_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

func init() {
	// This model believes in a move only once it is all but made.
	agent.Register("sceptic", agent.Planner{Believe: func(e agent.Evidence) float64 {
		if e.Until < 0.2 {
			return 1
		}
		return 0
	}})
}

func ExampleRegister() {
	ctx := context.Background()
	for _, planner := range []string{"", "sceptic"} {
		f, err := fleetfile.Parse("paper.yaml", examples.Paper)
		if err != nil {
			log.Fatal(err)
		}
		f.Tuning.Planner = planner // or, in the file, tuning: {planner: sceptic}
		s, err := sim.New(ctx, f, sim.Options{})
		for err == nil && !s.Over() {
			err = s.Step(ctx)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%q keeps the rule: %t\n", planner, len(s.Result().Broken) == 0)
		s.Close()
	}
	// Output:
	// "" keeps the rule: true
	// "sceptic" keeps the rule: false
}
