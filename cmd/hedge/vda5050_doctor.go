package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/agent/vda5050"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
)

type vda5050DoctorCommand struct {
	Fleet      string        `arg:"" default:"fleet.yaml" help:"The fleet file."`
	For        time.Duration `default:"5s" help:"How long to listen."`
	Credential string        `env:"HEDGE_CREDENTIAL" placeholder:"FILE" help:"For the MQTT of a hedge broker with keys: robot.vda5050.cred, with its password beside it."`
	mqttFlags
	jsonFlag
}

func (vda5050DoctorCommand) Help() string {
	return `It needs no running fleet, and also lists vehicles on the broker that the file lacks. Exits 1 if one cannot be driven.

  hedge vda5050 doctor fleet.yaml --mqtt mqtt://127.0.0.1:1883`
}

func (cmd *vda5050DoctorCommand) Run(ctx context.Context, c console) error {
	if cmd.For <= 0 {
		return errors.New("--for must be above 0")
	}
	f, err := loadFleet(cmd.Fleet)
	if err != nil {
		return err
	}
	prepared, err := floor.New(f.Config)
	if err != nil {
		return err
	}
	login, err := cmd.login(folderOf(cmd.Credential), fleet.MasterControl)
	if err != nil {
		return err
	}
	found, err := vda5050.Examine(ctx, login, prepared, cmd.For)
	if err != nil {
		return err
	}
	if cmd.JSON {
		err = printJSON(c.Out, found)
	} else {
		printExamination(c, found)
	}
	if err == nil && slices.ContainsFunc(found.Vehicles, func(d vda5050.Diagnosis) bool { return len(d.Faults) > 0 }) {
		return errNo
	}
	return err
}

func printExamination(c console, found vda5050.Examination) {
	list := func(label string, lines []string) {
		for _, line := range lines {
			fmt.Fprintf(c.Out, "  %-8s %s\n", label, printable(line))
		}
	}
	for _, d := range found.Vehicles {
		fmt.Fprintf(c.Out, "%s, on %s\n", d.Robot, printable(d.Topic))
		list("sends", d.Sends)
		list("warning", d.Warnings)
		list("FAULT", d.Faults)
	}
	if len(found.Vehicles) == 0 {
		fmt.Fprintln(c.Out, "No robot of the fleet has a vda5050 key.")
	}
	if len(found.Strangers) > 0 {
		fmt.Fprintln(c.Out, "On the broker, and not in the fleet:")
		list("topic", found.Strangers)
	}
}
