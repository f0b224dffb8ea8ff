package turns

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Zone is floor that holds only so many robots at a time.
type Zone struct {
	Region   site.Region
	Capacity int

	// A zone that comes from a rule keeps just two robots apart. The first takes it up while in
	// Region, and the second while in Opposite, which may be the same.
	Robots   []string
	Opposite site.Region
}

// RegionOf returns the region in which a robot takes up the zone, or nil if the zone does not bind it.
func (z *Zone) RegionOf(robot string) *site.Region {
	switch {
	case z.Robots == nil || robot == z.Robots[0]:
		return &z.Region
	case robot == z.Robots[1]:
		return &z.Opposite
	}
	return nil
}

// Zones lists the regions of one level of a valid configuration that are exclusive or have a capacity, then
// a zone for each [Separation] that the guarantees ask for.
func Zones(config fleet.Config, floor *site.Site) []Zone {
	var zones []Zone
	for _, region := range floor.Regions() {
		if region.Holds() > 0 {
			zones = append(zones, Zone{Region: region, Capacity: region.Holds()})
		}
	}
	known := map[[4]string]bool{}
	for _, robot := range config.Robots {
		for _, rule := range robot.Guarantee {
			formula, _ := rule.Formula()
			separations, _ := Separations(config, robot.Name, formula)
			for _, s := range slices.DeleteFunc(separations, func(s Separation) bool { return known[[4]string{robot.Name, s.Here, s.Other, s.There}] }) {
				known[[4]string{robot.Name, s.Here, s.Other, s.There}], known[[4]string{s.Other, s.There, robot.Name, s.Here}] = true, true
				if here, onLevel := floor.Region(s.Here); onLevel {
					there, _ := floor.Region(s.There)
					zones = append(zones, Zone{here, 1, []string{robot.Name, s.Other}, there})
				}
			}
		}
	}
	return zones
}
