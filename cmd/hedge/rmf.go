package main

import (
	"context"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/cmd/internal/rmfadapter"
	"github.com/hedgefleet/hedge/events"
)

type rmfCommand struct {
	Rosbridge  string   `default:"ws://127.0.0.1:9090" env:"HEDGE_ROSBRIDGE" placeholder:"URL" help:"rosbridge on Open-RMF's network; by default ws://127.0.0.1:9090."`
	Namespace  string   `env:"HEDGE_NAMESPACE" placeholder:"/NAME" help:"The namespace of Open-RMF's topics, if they have one."`
	Facility   string   `default:"building" placeholder:"NAME" help:"Without a credential, whose doors and lifts to work; by default building."`
	FleetName  string   `default:"hedge" placeholder:"NAME" help:"What Open-RMF calls this fleet; by default hedge. No two fleets may share it."`
	FireLevels []string `placeholder:"LEVEL" help:"The levels that this building's fire alarm is for; by default all."`
	brokerFlags
}

func (rmfCommand) Help() string {
	return `Needs Open-RMF's door and lift supervisors, and nothing else of it. Waits for the broker and rosbridge, and reconnects to both by itself.

  hedge rmf --rosbridge ws://doors:9090 --credential facility.building.cred`
}

func (cmd *rmfCommand) Run(ctx context.Context, c console) error {
	conn, err := cmd.dialAs(events.Source{Role: events.RoleFacility, Name: cmd.Facility}, nats.RetryOnFailedConnect(true))
	if err != nil {
		return err
	}
	defer conn.Close()
	return rmfadapter.Run(ctx, conn, rmfadapter.Options{
		URL: cmd.Rosbridge, Namespace: cmd.Namespace, Fleet: cmd.FleetName, FireLevels: cmd.FireLevels, Log: partLog(c.Err),
	})
}
