package fleet

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hedgefleet/hedge/site"
)

// cars checks that there are cars on a road, and only there.
func (v *validator) cars() error {
	fits := func(k key, name, model string) error {
		switch road := v.Site.Road != nil; {
		case road && model != Car:
			return k.error(name+" is not a car, and a road is for cars alone", "give it model: car")
		case !road && model == Car:
			return k.field("model").error(name+" is a car, and a car needs a road", "give the site road: {lanes: 3, lane_width: 3.5, length: 2000}")
		}
		return nil
	}
	return cmp.Or(
		eachNamed("robots", v.Robots, func(k key, r Robot) error { return fits(k, r.Name, r.Model) }),
		eachNamed("visitors", v.Visitors, func(k key, o Visitor) error { return fits(k, o.Name, o.Model) }),
	)
}

// driving checks the keys of a robot that go with its being a car or not.
func (v *validator) driving(k key, r Robot) error {
	switch {
	case r.Model != Car && r.Cruise != 0:
		return k.field("cruise").error("only a car has a cruising speed", "remove cruise")
	case r.Model != Car:
		return nil
	case r.Name == Traffic:
		return k.error(fmt.Sprintf("on a road, %q stands for all the other cars", Traffic), "choose another name")
	case r.Cruise == 0:
		return k.error("a car needs a cruising speed", "add cruise, in metres a second")
	case r.Dock != "":
		return k.field("dock").error("a car has no dock", "remove dock")
	case r.Strict:
		return k.field("strict").error("a car cannot be strict", "remove strict")
	}
	return span{1, v.Body(r.Model).Speed, " m/s"}.check(k, "cruise", r.Cruise)
}

// roadPlacement checks that the cars start on the road, along it and apart.
func (v *validator) roadPlacement() error {
	const askew = 0.1 // radians
	road := v.Site.Road
	if _, err := site.New(v.Site); err != nil {
		return key{"site", "road"}.error(err.Error(), "correct it; lengths are in metres")
	}
	for i, r := range v.Robots {
		k, body := key{"robots", r.Name, "start"}, v.Body(r.Model)
		if !within(r.Start.X, body.Radius, road.Width()-body.Radius) || !within(r.Start.Y, 0, road.Length) {
			return k.error(r.Name+" starts off the road",
				fmt.Sprintf("keep x from %.9g to %.9g and y from 0 to %.9g", body.Radius, road.Width()-body.Radius, road.Length))
		}
		if math.Abs(site.Wrap(r.Start.Yaw-math.Pi/2)) > askew {
			return k.error(r.Name+" does not face along the road", "give it the heading 1.5708")
		}
		for _, other := range v.Robots[:i] {
			if math.Abs(r.Start.X-other.Start.X) < 2*body.Radius && math.Abs(r.Start.Y-other.Start.Y) < body.Length {
				return k.error(fmt.Sprintf("%s starts on top of %s", r.Name, other.Name), "move one along the road, or to another lane")
			}
		}
	}
	return nil
}

// roadSimulation refuses what means nothing to cars.
func (v *validator) roadSimulation(k key, s Simulation) error {
	switch {
	case v.Site.Road == nil:
	case len(s.Orders) > 0:
		return k.field("orders").error("cars take no orders", "remove them, and say in the rules which lane to be in")
	case len(s.Obstacles) > 0:
		return k.field("obstacles").error("cars have no lidar to see obstacles with", "give a visitor a path that stands still")
	}
	return nil
}
