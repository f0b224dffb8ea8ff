package node

import (
	"cmp"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// LevelChanger is a [Driver] whose localiser has a map for each level. A driver that is none
// must give poses that are right on every level, and is taken to be wherever the lifts bring it.
type LevelChanger interface {
	// ChangeLevel has the localiser load a level's map and start from a pose on it. It is called
	// every tick, while the robot stands still, until [Senses.Level] says that level: after a
	// ride in a lift, and whenever the driver names no level. It must not block.
	ChangeLevel(level string, floor *site.Site, pose site.Pose)
}

// changeLevel passes on a decision to localise on another level.
func (n *Node) changeLevel(d events.Decision) {
	floor := n.floor.Level(d.Level)
	if d.Level == "" || floor == nil {
		return
	}
	if driver, ok := n.driver.(LevelChanger); ok {
		driver.ChangeLevel(d.Level, floor, d.State.Pose)
	} else {
		n.level = d.Level
	}
}

// levelOf is the level that the robot is localised on. It is empty on a site with one level, and until that is known.
func (n *Node) levelOf(senses Senses) string {
	if level := cmp.Or(senses.Level, n.level); level != "" && n.floor.Level(level) != nil {
		return n.floor.Config.Level(level)
	}
	return ""
}
