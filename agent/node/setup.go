package node

import (
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// Configurable is a [Driver] that needs to know what the fleet says of its robot.
type Configurable interface {
	// Configure is called before the first command, and again whenever the fleet's
	// configuration changes. It must not block.
	Configure(Setup)
}

// Setup is what the fleet's configuration says of one robot.
type Setup struct {
	Robot     fleet.Robot
	Body      fleet.Body
	Site      *site.Site   // It is the map in whose frame poses are given: that of the level where the robot starts.
	Floor     *floor.Floor // It has the other levels.
	ScanRange float64      // Scans should cover this many metres from the centre.
}

// setUp tells a driver that wants to know about its robot, which the floor must have.
func (n *Node) setUp(f *floor.Floor) {
	if driver, ok := n.driver.(Configurable); ok {
		robot, _ := f.Config.Robot(n.name)
		space := f.Space(n.name, robot.Level)
		driver.Configure(Setup{Robot: robot, Body: space.Body, Site: space.Site, Floor: f, ScanRange: space.SenseRange})
	}
}
