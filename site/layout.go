package site

import (
	"errors"
	"fmt"
)

// Layout describes a site as plain data. It has either a Size or a Grid.
type Layout struct {
	Size    *Point     `json:"size,omitempty"`    // a floor from (0, 0), walled all round
	Grid    *Grid      `json:"grid,omitempty"`    // a map: all but its free cells is solid
	Keepout *Grid      `json:"keepout,omitempty"` // a mask: robots stay off its occupied cells
	Speeds  *SpeedMask `json:"speeds,omitempty"`
	Road    *Road      `json:"road,omitempty"` // if so, the rest is as [Road.Layout] has it
	Walls   []Rect     `json:"walls,omitempty"`
	Regions []Region   `json:"regions,omitempty"`
}

// Region is a named part of the floor. Regions may overlap.
type Region struct {
	Name  string `json:"name"`
	Level string `json:"level,omitempty"` // It is the level of a fleet's building; empty is the lowest.
	Shape
	Exclusive bool `json:"exclusive,omitempty"` // one robot at a time

	Capacity       int  `json:"capacity,omitempty"`        // It holds at most so many robots; zero is no limit.
	CountsVisitors bool `json:"counts_visitors,omitempty"` // Visitors take up its room too.

	Charger bool `json:"charger,omitempty"` // Robots without a dock of their own charge here.
	Parking bool `json:"parking,omitempty"` // Robots with nothing to do wait here.

	Heading   *float64 `json:"heading,omitempty"`   // A stay counts only while the robot faces this way.
	Speed     float64  `json:"speed,omitempty"`     // A robot in it does at most these m/s; zero is no limit.
	Direction *float64 `json:"direction,omitempty"` // A robot in it never moves against this way.
	NoGo      bool     `json:"no_go,omitempty"`     // Robots keep off it as they do off a keep-out mask.
}

// Holds is the most robots that may be in the region at once, or zero for any number.
func (r Region) Holds() int {
	if r.Exclusive {
		return 1
	}
	return r.Capacity
}

// bounds needs a layout with a Size or a Grid.
func (l Layout) bounds() Rect {
	if l.Grid != nil {
		return l.Grid.Bounds()
	}
	return Rect{Max: *l.Size}
}

func (l Layout) validate() error {
	if l.Road != nil {
		return l.validateRoad()
	}
	if err := l.validateFloor(); err != nil {
		return err
	}
	if l.Keepout != nil {
		if err := l.Keepout.Validate(); err != nil {
			return fmt.Errorf("keep-out mask: %w", err)
		}
	}
	if l.Speeds != nil {
		if err := l.Speeds.Validate(); err != nil {
			return fmt.Errorf("speed mask: %w", err)
		}
	}
	if len(l.Walls) > maxWalls {
		return fmt.Errorf("the site has %d walls, and the limit is %d", len(l.Walls), maxWalls)
	}
	for i, wall := range l.Walls {
		if err := wall.validate(); err != nil {
			return fmt.Errorf("wall %d: %w", i+1, err)
		}
	}
	return l.validateRegions()
}

func (l Layout) validateFloor() error {
	if (l.Size == nil) == (l.Grid == nil) {
		return errors.New("a site needs either a size or a map")
	}
	if l.Grid != nil {
		if err := l.Grid.Validate(); err != nil {
			return err
		}
	}
	bounds := l.bounds()
	switch size := bounds.Max.Sub(bounds.Min); {
	case size.X > maxSide || size.Y > maxSide || size.X*size.Y > maxArea:
		return fmt.Errorf("the floor is %g x %g m, and the limits are %d m a side and %d square metres", size.X, size.Y, maxSide, maxArea)
	case size.X > 0 && size.Y > 0:
		return nil
	default:
		return fmt.Errorf("the floor is %g x %g m, and both must be above 0", size.X, size.Y)
	}
}

func (l Layout) validateRegions() error {
	if len(l.Regions) > maxRegions {
		return fmt.Errorf("the site has %d regions, and the limit is %d", len(l.Regions), maxRegions)
	}
	named := make(map[string]bool, len(l.Regions))
	for _, region := range l.Regions {
		if region.Name == "" {
			return errors.New("a region has no name")
		}
		if named[region.Name] {
			return fmt.Errorf("two regions are named %q", region.Name)
		}
		named[region.Name] = true
		if err := region.Validate(); err != nil {
			return fmt.Errorf("region %q: %w", region.Name, err)
		}
	}
	return nil
}
