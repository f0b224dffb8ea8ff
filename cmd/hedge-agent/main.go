package main

import (
	"context"

	"github.com/alecthomas/kong"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/cmd/internal/program"
)

type cli struct {
	Version kong.VersionFlag `help:"Print the version."`

	Run    runCommand    `cmd:"" default:"withargs" help:"Drive the robot until interrupted. This is the default."`
	Doctor doctorCommand `cmd:"" help:"Check each link to the fleet and the robot, without moving it."`
	Locate locateCommand `cmd:"" help:"Tell the localiser where the robot is."`
	Halt   haltCommand   `cmd:"" help:"Send the base zero velocity for a second."`
	Estop  estopCommand  `cmd:"" help:"Cut the power to the wheels, or restore it."`
	Health healthCommand `cmd:"" help:"Ask a running agent, at its --metrics address, whether it is well."`
}

func main() { program.Main(run) }

func run(ctx context.Context, args []string, c program.Console) int {
	return program.Run[cli](ctx, "hedge-agent", args, c, kong.Vars{"rosbridge": ros.DefaultURL},
		kong.Description("hedge-agent drives one ROS 2 robot as part of a fleet. The fleet's rules and map come from the broker."))
}
