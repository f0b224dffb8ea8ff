package world

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// applyFaults makes the sensors and the floor as the scenario has them now.
func (w *World) applyFaults() {
	for _, r := range w.Robots {
		r.senses.blind, r.senses.misplaced = false, false
	}
	var blocks []site.Rect
	w.TrackerDown = false
	for _, fault := range w.fleet.Simulation.Faults {
		if !fault.Lasts(w.Time()) {
			continue
		}
		for _, r := range w.Robots {
			r.senses.blind = r.senses.blind || fault.Blind == r.Name
			r.senses.misplaced = r.senses.misplaced || fault.Mislocate == r.Name
		}
		if fault.Kill == fleet.Tracker {
			_, robot := w.fleet.Robot(fault.Kill)
			w.TrackerDown = w.TrackerDown || !robot
		}
		if block := fault.Block; block != nil && (slices.Contains(w.blocks, *block) || w.vacant(*block)) {
			blocks = append(blocks, *block)
		}
	}
	if !slices.Equal(blocks, w.blocks) {
		w.blocks = blocks
		w.Site, _ = w.siteWith(blocks) // New has laid all the blocks at once, so some cannot fail.
	}
}

// vacant reports whether something can be put down without falling on a robot, or in front of
// one too late for it to stop.
func (w *World) vacant(block site.Rect) bool {
	const notice = 0.5 // seconds
	return !slices.ContainsFunc(w.Robots, func(r *Robot) bool {
		speed := r.Moving.Speed
		return block.Distance(r.Pose.Point()) < r.Body.Radius+speed*(notice+speed/(2*r.Body.Acceleration))
	})
}

func (w *World) siteWith(blocks []site.Rect) (*site.Site, error) {
	layout := w.fleet.Site
	layout.Walls = slices.Concat(layout.Walls, w.fleet.Simulation.Obstacles, blocks)
	return site.New(layout)
}

// layFloor builds the floor with every block of the scenario on it.
func (w *World) layFloor() (err error) {
	for _, fault := range w.fleet.Simulation.Faults {
		if fault.Block != nil {
			w.blocks = append(w.blocks, *fault.Block)
		}
	}
	if w.Site, err = w.siteWith(w.blocks); err == nil && len(w.blocks) > 0 {
		w.blocks = nil
		w.Site, err = w.siteWith(nil)
	}
	return err
}
