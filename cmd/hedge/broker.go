package main

import (
	"context"
	"errors"
	"os"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type brokerCommand struct {
	Data    string      `required:"" placeholder:"DIR" help:"The folder for the log. It is made if need be, and resumed from."`
	Listen  string      `default:"127.0.0.1:4222" placeholder:"ADDR" help:"Where clients connect. Beyond loopback it takes --keys."`
	MQTT    string      `name:"mqtt" placeholder:"ADDR" help:"Serve MQTT here, for VDA 5050 vehicles. With --keys it takes TLS and each vehicle's password."`
	Keys    keys.Folder `env:"HEDGE_KEYS" placeholder:"DIR" help:"The folder from hedge keys. Only its broker/ is read."`
	Name    string      `help:"In a cluster: this broker's name, unique and lasting."`
	Cluster string      `placeholder:"ADDR" help:"In a cluster: where the other brokers connect."`
	Peer    []string    `placeholder:"ADDR" help:"In a cluster: each broker's --cluster address, this one's included."`
	metrics.Flags
}

func (brokerCommand) Help() string {
	return `  hedge broker --data data --listen 0.0.0.0:4222 --keys keys
  hedge broker --data data --listen 0.0.0.0:4222 --keys keys \
    --name n1 --cluster 0.0.0.0:6222 --peer n1:6222,n2:6222,n3:6222`
}

func (cmd *brokerCommand) Run(ctx context.Context, c console) error {
	var running atomic.Pointer[embedded.Server]
	stop, err := cmd.Serve(brokerMetrics(&running))
	if err != nil {
		return err
	}
	defer stop()
	log := partLog(c.Err)
	for ctx.Err() == nil {
		server, err := embedded.Start(embedded.Options{
			Dir: cmd.Data, Listen: cmd.Listen, MQTT: cmd.MQTT, Keys: cmd.Keys, Log: log,
			Cluster: embedded.Cluster{Name: cmd.Name, Listen: cmd.Cluster, Peers: cmd.Peer},
		})
		if err != nil {
			return err
		}
		running.Store(server)
		log.Info("listening", "url", server.URL(), "data", cmd.Data)
		select {
		case <-ctx.Done():
		case <-server.DiskFull():
			log.Error("the disk is full: new events are refused until there is room, and stored ones are safe", "data", cmd.Data)
			awaitRoom(ctx, cmd.Data)
		}
		server.Stop()
	}
	return nil
}

// awaitRoom returns when a folder's disk can take a few more of the log's files.
func awaitRoom(ctx context.Context, dir string) {
	const room, period = 32 << 20, 2 * time.Second
	filling := make([]byte, room)
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-time.After(period):
			if fits(dir, filling) {
				return
			}
		}
	}
}

func fits(dir string, data []byte) bool {
	file, err := os.CreateTemp(dir, "room-")
	if err != nil {
		return false
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	return errors.Join(err, file.Sync(), file.Close()) == nil
}
