package control

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/vda"
)

// followLevel takes on the level of the map that the vehicle says it is on.
func (c *Control) followLevel() {
	if c.position == nil {
		return
	}
	if level, known := c.floor.Config.LevelOnMap(c.robot, c.position.Map); known && level != c.space.Level {
		c.space, c.reported.in = c.floor.Space(c.robot.Name, level), nil
		c.reported.crossings++
	}
}

// keepLevel tells a vehicle whose lift has arrived which map it is now on. All levels share one origin.
func (c *Control) keepLevel() {
	ride := c.brief.Ride
	if ride == nil || ride.Stage != events.RideArrived || ride.To == c.space.Level || c.position == nil || c.busy() || c.state.Driving {
		c.commands.locate = command{}
		return
	}
	at := c.position.Pose()
	c.insist(&c.commands.locate, vda.InitPosition, vda.Param("x", at.X), vda.Param("y", at.Y), vda.Param("theta", at.Yaw),
		vda.Param("mapId", c.codec.MapID(ride.To)), vda.Param("lastNodeId", c.state.LastNode))
}
