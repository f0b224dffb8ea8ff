package main

import (
	"time"

	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/mqtt"
	"github.com/hedgefleet/hedge/internal/standin/agv"
)

// vehicleFlags is how the stand-in's VDA 5050 vehicles connect.
type vehicleFlags struct {
	mqttFlags
	MQTTKeys keys.Folder `name:"mqtt-keys" placeholder:"DIR" help:"For the MQTT of a hedge broker with keys: the folder with each vehicle's credential and password."`
}

func (f vehicleFlags) connect(config fleet.Config, endurance time.Duration, c console) (*agv.Floor, error) {
	return agv.Connect(config, endurance, func(robot string) (mqtt.Broker, error) {
		login, err := f.login(f.MQTTKeys, robot)
		return mqtt.Broker(login), err
	}, partLog(c.Err))
}
