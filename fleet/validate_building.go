package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

// Limits on a building.
const (
	maxLevels = 100
	maxLifts  = 100
)

var (
	doorTimes  = span{0, 120, " s"}
	doorWidths = span{0.1, 50, " m"}
	liftTimes  = span{0.1, 600, " s"}
)

func (v *validator) building() error {
	b := v.Building
	if v.Site.Road != nil && len(b.Levels)+len(b.Doors)+len(b.Lifts) > 0 {
		return key{"site", "road"}.error("a road has no levels, doors or lifts", "remove them")
	}
	err := cmp.Or(
		v.levels(),
		checkNames("doors", names(b.Doors), checkLabel),
		checkNames("lifts", names(b.Lifts), checkLabel),
		key{"lifts"}.atMost(len(b.Lifts), maxLifts, "lifts"),
		eachNamed("doors", b.Doors, v.door),
		eachNamed("lifts", b.Lifts, v.lift),
		eachNamed("robots", v.Robots, func(k key, r Robot) error { return v.level(k.field("level"), r.Level) }),
	)
	for _, region := range v.Site.Regions {
		err = cmp.Or(err, v.level(key{"regions", region.Name, "level"}, region.Level))
	}
	return err
}

func (v *validator) levels() error {
	for i, level := range v.Building.Levels {
		k := key{"site", "levels", level.Name}
		switch err := checkLabel(k, level.Name); {
		case err != nil:
			return err
		case v.LevelIndex(level.Name) != i:
			return k.error(fmt.Sprintf("two levels are named %q", level.Name), "rename one of them")
		case (i == 0) != (level.Site == nil) || i > 0 && (level.Site.Road != nil || level.Site.Regions != nil):
			return k.error("each level but the lowest needs a floor of its own, with no road or regions", "give it a size or a map")
		}
	}
	return key{"site", "levels"}.atMost(len(v.Building.Levels), maxLevels, "levels")
}

// level checks that a name is empty or a level's.
func (v *validator) level(k key, name string) error {
	if v.LevelIndex(name) >= 0 {
		return nil
	}
	mend := "list it under the site's levels, or leave this out"
	if len(v.Building.Levels) > 0 {
		var known []string
		for _, level := range v.Building.Levels {
			known = append(known, level.Name)
		}
		mend = input.Suggest(name, known)
	}
	return k.error(fmt.Sprintf("there is no level %.140q", name), mend)
}

// levelKey is where the fleet file describes a level's floor.
func (v *validator) levelKey(level string) key {
	if levels := v.Building.Levels; len(levels) > 0 {
		return key{"site", "levels", levels[v.LevelIndex(level)].Name}
	}
	return key{"site"}
}

func checkFacility(k key, name string) error {
	if subjectToken.MatchString(name) {
		return nil
	}
	return k.field("facility").error(fmt.Sprintf("%.40q cannot name a facility", name), "use up to 32 of a-z, 0-9, _ and -, starting with a letter or a digit")
}

func (v *validator) door(k key, d Door) error {
	return cmp.Or(
		v.level(k.field("level"), d.Level),
		doorWidths.check(k.field("line"), "its width", d.From.Dist(d.To)),
		doorTimes.check(k, "seconds", d.Seconds),
		checkFacility(k, d.Facility),
	)
}

func (v *validator) lift(k key, l Lift) error {
	if _, ok := v.Door(l.Name); ok {
		return k.error(fmt.Sprintf("%q names both a door and a lift", l.Name), "rename one of them")
	}
	if _, ok := slices.BinarySearch(v.regions, l.Region()); ok {
		return key{"regions", l.Region()}.error(fmt.Sprintf("hedge calls the cabin of lift %q so", l.Name), "rename the region")
	}
	if err := l.Cabin.Validate(); err != nil {
		return k.error(err.Error(), "correct the cabin's shape")
	}
	if len(l.Levels) < 2 {
		return k.field("levels").error("a lift needs two levels or more", "list the levels that it serves")
	}
	return cmp.Or(
		each(k.field("levels"), l.Levels, func(k key, name string) error {
			if name == "" || slices.Contains(l.Levels[slices.Index(l.Levels, name)+1:], name) {
				return k.error(fmt.Sprintf("the level %.140q is empty or repeated", name), "name each level once")
			}
			return v.level(k, name)
		}),
		liftTimes.check(k, "seconds", l.Seconds),
		checkFacility(k, l.Facility),
	)
}

// facilityPlacement checks that a level's doors and cabins are on its floor, and that no robot starts in one.
func (v *validator) facilityPlacement(level string, floor *site.Site, robots []Robot) error {
	for _, d := range v.Building.Doors {
		if v.Level(d.Level) != level {
			continue
		}
		if !floor.Bounds().Contains(d.From.Lerp(d.To, 0.5)) {
			return key{"doors", d.Name, "line"}.error(fmt.Sprintf("door %q is off the floor", d.Name), "move it "+onto(floor))
		}
		for _, r := range robots {
			if d.Distance(r.Start.Point()) < v.Body(r.Model).Radius {
				return key{"robots", r.Name, "start"}.error(fmt.Sprintf("%s starts in door %q", r.Name, d.Name), "move it out of the doorway")
			}
		}
	}
	for _, l := range v.Building.Lifts {
		if !slices.Contains(l.Levels, level) {
			continue
		}
		if floor.Physical(l.Centre()) <= 0 {
			return key{"lifts", l.Name}.error(fmt.Sprintf("the middle of lift %q is not free floor on level %q", l.Name, level), "draw its cabin as free floor on each level that it serves")
		}
		for _, r := range robots {
			if l.Cabin.Distance(r.Start.Point()) < v.Body(r.Model).Radius {
				return key{"robots", r.Name, "start"}.error(fmt.Sprintf("%s starts in lift %q", r.Name, l.Name), "move it out of the cabin")
			}
		}
	}
	return nil
}

// buildingFault checks a jam or a fire.
func (v *validator) buildingFault(k key, f Fault) error {
	err := v.level(k.field("level"), f.Level)
	if f.Level != "" && f.Block == nil && !f.Fire {
		err = cmp.Or[error](err, k.field("level").error("only a block or a fire is on a level", "remove level"))
	}
	if f.Jam != "" {
		known := slices.Sorted(slices.Values(slices.Concat(names(v.Building.Doors), names(v.Building.Lifts))))
		err = cmp.Or(err, k.field("jam").declared("door or lift", f.Jam, known))
	}
	return err
}
