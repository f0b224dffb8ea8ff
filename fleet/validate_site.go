package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// shapes checks each shape by itself, so that a fault has a key of its own.
func (v *validator) shapes() error {
	for _, region := range v.Site.Regions {
		if err := region.Validate(); err != nil {
			return key{"regions", region.Name}.error(err.Error(), "correct the region's shape")
		}
		if err := checkPlace(key{"regions", region.Name}, region); err != nil {
			return err
		}
	}
	for _, level := range v.LevelNames() {
		if err := each(v.levelKey(level).field("walls"), v.Layout(level).Walls, checkRect); err != nil {
			return err
		}
	}
	return nil
}

// checkPlace checks what a region asks of the robots in it.
func checkPlace(k key, r site.Region) (err error) {
	if r.Speed != 0 {
		err = speedLimits.check(k, "speed", r.Speed)
	}
	switch {
	case r.Capacity < 0 || r.Capacity > maxNames:
		return k.field("capacity").error(fmt.Sprintf("the capacity is %d", r.Capacity), fmt.Sprintf("give from 1 to %d robots", maxNames))
	case r.Exclusive && r.Capacity > 1:
		return k.field("capacity").error("an exclusive region holds one robot", "leave out either exclusive or capacity")
	case r.CountsVisitors && r.Holds() == 0:
		return k.field("counts_visitors").error("the region has no limit for visitors to count against", "add exclusive: true, or a capacity")
	}
	if r.Heading != nil {
		err = cmp.Or(err, checkHeading(k.field("heading"), *r.Heading))
	}
	if r.Direction != nil {
		err = cmp.Or(err, checkHeading(k.field("direction"), *r.Direction))
	}
	return err
}

func checkRect(k key, r site.Rect) error {
	if err := (site.Shape{Rect: &r}).Validate(); err != nil {
		return k.error(err.Error(), "give the lower left corner, then the upper right")
	}
	return nil
}

// placement checks that the regions and the robots are on the floor.
func (v *validator) placement() error {
	if v.Site.Road != nil {
		return v.roadPlacement()
	}
	for _, level := range v.LevelNames() {
		if err := v.placementOn(level); err != nil {
			return err
		}
	}
	return nil
}

func (v *validator) placementOn(level string) error {
	layout := v.Layout(level)
	floor, err := site.New(layout)
	if err != nil {
		return v.levelKey(level).error(err.Error(), "check the site's size, map and walls; lengths are in metres")
	}
	search := floorSearch{site: floor, budget: maxSamples}
	for _, region := range layout.Regions {
		if !region.NoGo && !search.finds(region.Shape, overlap(region.Bounds(), floor.Bounds())) {
			return key{"regions", region.Name}.error(fmt.Sprintf("region %q has no free floor in it", region.Name), "move it "+onto(floor))
		}
	}
	holders := map[string][]string{} // of exclusive regions
	robots := slices.DeleteFunc(slices.Clone(v.Robots), func(r Robot) bool { return v.Level(r.Level) != level })
	for i, r := range robots {
		if err := v.start(floor, r, robots[:i], holders); err != nil {
			return err
		}
	}
	return v.facilityPlacement(level, floor, robots)
}

func onto(floor *site.Site) string {
	b := floor.Bounds()
	return fmt.Sprintf("onto free floor, within x from %.9g to %.9g and y from %.9g to %.9g", b.Min.X, b.Max.X, b.Min.Y, b.Max.Y)
}

// start checks where a robot starts, and records the robot in holders.
func (v *validator) start(floor *site.Site, r Robot, others []Robot, holders map[string][]string) error {
	k, start, radius := key{"robots", r.Name, "start"}, r.Start.Point(), v.Body(r.Model).Radius
	if !floor.Bounds().Contains(start) {
		return k.error(r.Name+" starts off the floor", "move it "+onto(floor))
	}
	if floor.Clearance(start) < radius {
		if search := (floorSearch{site: floor, budget: maxSamples, clearance: radius}); !search.finds(site.Shape{Rect: new(floor.Bounds())}, floor.Bounds()) {
			k = key{"robots", r.Name, "model"}
			if _, declared := v.Model(r.Model); declared {
				k = key{"models", r.Model, "radius"}
			}
			return k.error(fmt.Sprintf("a %s is %g m wide, and fits nowhere on the floor", r.Model, 2*radius), "check the model's radius and the map's scale; both are in metres")
		}
		what := "a wall or an unmapped place"
		if floor.Physical(start) >= radius {
			what = "a keep-out area"
		}
		return k.error(fmt.Sprintf("%s starts in %s", r.Name, what), fmt.Sprintf("keep its centre at least its radius, %g m, away", radius))
	}
	for _, other := range others {
		if apart := radius + v.Body(other.Model).Radius; start.Dist(other.Start.Point()) < apart {
			return k.error(fmt.Sprintf("%s starts on top of %s", r.Name, other.Name), fmt.Sprintf("keep their centres at least %g m apart", apart))
		}
	}
	for _, name := range floor.RegionsAt(start) {
		region, _ := floor.Region(name)
		switch holders[name] = append(holders[name], r.Name); {
		case region.Exclusive && len(holders[name]) > 1:
			return k.error(fmt.Sprintf("%s and %s both start in the exclusive region %q", holders[name][0], r.Name, name), "move one of them out")
		case region.Capacity > 0 && len(holders[name]) > region.Capacity:
			return k.error(fmt.Sprintf("%d robots start in %q, which has a capacity of %d", len(holders[name]), name, region.Capacity), "move "+r.Name+" out")
		}
	}
	return nil
}
