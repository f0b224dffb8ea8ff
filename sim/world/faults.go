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
	}
	for i := range w.levels {
		w.placeBlocks(&w.levels[i])
	}
	w.Site = w.levels[0].site
}

// level is one level's true floor.
type level struct {
	name   string
	site   *site.Site
	blocks []site.Rect // Faults have put these on it.
}

// blocks lists those of the scenario's faults on a level that pass a test.
func (w *World) blocks(l *level, wanted func(fleet.Fault) bool) (blocks []site.Rect) {
	for _, fault := range w.fleet.Simulation.Faults {
		if fault.Block != nil && w.fleet.Level(fault.Level) == l.name && wanted(fault) {
			blocks = append(blocks, *fault.Block)
		}
	}
	return blocks
}

func (w *World) placeBlocks(l *level) {
	blocks := w.blocks(l, func(f fleet.Fault) bool {
		return f.Lasts(w.Time()) && (slices.Contains(l.blocks, *f.Block) || w.vacant(l.name, *f.Block))
	})
	if !slices.Equal(blocks, l.blocks) {
		_ = w.lay(l, blocks) // New has laid all the blocks at once, so some cannot fail.
	}
}

// vacant reports whether something can be put down without falling on a robot, or in front of
// one too late for it to stop.
func (w *World) vacant(level string, block site.Rect) bool {
	const (
		notice = 0.5  // seconds
		glance = 0.15 // It may gather speed for so many seconds, until its next scan.
	)
	return !slices.ContainsFunc(w.Robots, func(r *Robot) bool {
		speed := r.Moving.Speed
		for _, c := range r.underway { // The wheels will follow these, whatever the robot sees meanwhile.
			speed = max(speed, c.Speed)
		}
		speed = min(speed+glance*r.Body.Acceleration, r.Body.Speed)
		return r.Level == level && block.Distance(r.Pose.Point()) < r.Body.Radius+speed*(notice+speed/(2*r.Body.Acceleration))
	})
}

func (w *World) lay(l *level, blocks []site.Rect) (err error) {
	layout := w.fleet.Layout(l.name)
	if layout.Walls = slices.Concat(layout.Walls, blocks); w.fleet.LevelIndex(l.name) == 0 {
		layout.Walls = append(layout.Walls, w.fleet.Simulation.Obstacles...)
	}
	l.blocks = blocks
	l.site, err = site.New(layout)
	return err
}

// layFloor builds the levels, and tries each with every block of the scenario on it.
func (w *World) layFloor() error {
	for _, name := range w.fleet.LevelNames() {
		l := level{name: name}
		err := w.lay(&l, w.blocks(&l, func(fleet.Fault) bool { return true }))
		if err == nil && len(l.blocks) > 0 {
			err = w.lay(&l, nil)
		}
		if err != nil {
			return err
		}
		w.levels = append(w.levels, l)
	}
	return nil
}
