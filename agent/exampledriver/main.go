// Command exampledriver is a whole agent for a robot that exists only in this program. Copy
// it, and replace what robot.go makes up with calls to your hardware: see docs/robots.md.
package main

import (
	"context"
	"flag"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func main() {
	name := flag.String("name", "ada", "the robot's name in the fleet file")
	url := flag.String("broker", broker.DefaultURL, "the fleet's broker")
	credential := flag.String("credential", "", "the robot's .cred file, if the broker asks for one")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, *name, *url, *credential, new(robot))
	stop()
	if err != nil {
		slog.Error(err.Error())
		os.Exit(1)
	}
}

func run(ctx context.Context, name, url, credentialPath string, driver node.Driver) error {
	// The agent waits for the broker, and a dead link must not hold up its ticks for long.
	options := []nats.Option{nats.RetryOnFailedConnect(true), nats.FlusherTimeout(time.Second)}
	if credentialPath != "" {
		credential, err := broker.LoadCredential(credentialPath)
		if err != nil {
			return err
		}
		options = append(options, credential.Options()...)
	}
	conn, err := broker.Dial(url, events.Source{Role: events.RoleRobot, Name: name}, options...)
	if err != nil {
		return err
	}
	defer conn.Close()
	return node.New(name, driver, node.Options{Boot: time.Now().UnixMilli(), Record: true, Show: true}).Run(ctx, conn, slog.Default(), nil)
}
