package main

import (
	"fmt"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// brokerFlags is embedded in each command that talks to a running fleet.
type brokerFlags struct {
	Broker string `default:"${broker}" env:"HEDGE_BROKER" placeholder:"URL" help:"The fleet's broker."`
}

// dial connects as an operator.
func (b brokerFlags) dial() (*broker.Conn, error) {
	conn, err := broker.Dial(b.Broker, events.Source{Role: events.RoleOperator, Name: "cli"})
	if err != nil {
		return nil, fmt.Errorf("%w; start a fleet with `hedge up`, or name its broker with --broker", err)
	}
	return conn, nil
}
