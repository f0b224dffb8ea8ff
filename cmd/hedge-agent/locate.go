package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/site"
)

type locateCommand struct {
	// A negative number would otherwise be taken for a flag.
	Pose []string `arg:"" passthrough:"all" name:"x y yaw" help:"Metres on the map, and radians anticlockwise from its x axis."`
	bridgeFlags
}

func (locateCommand) Help() string {
	return `Needs only rosbridge and a localiser, and works while the agent runs. It exits 0 once the localiser confirms. Flags go before the numbers.

  hedge-agent locate 0.4 -2 1.57
  hedge-agent locate --namespace /r1 0.4 -2 1.57`
}

func (cmd *locateCommand) Run(ctx context.Context, c program.Console) error {
	var pose site.Pose
	if len(cmd.Pose) != 3 {
		return errors.New("give three numbers, X Y YAW, after any flags")
	}
	for i, number := range []*float64{&pose.X, &pose.Y, &pose.Yaw} {
		var err error
		if *number, err = strconv.ParseFloat(cmd.Pose[i], 64); err != nil {
			return fmt.Errorf("%.40q is not a number", cmd.Pose[i])
		}
	}
	if err := ros.Locate(ctx, cmd.config(), pose); err != nil {
		return err
	}
	fmt.Fprintf(c.Out, "the localiser has the robot at (%g, %g)\n", pose.X, pose.Y)
	return nil
}
