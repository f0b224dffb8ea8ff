package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// Battery falls evenly while its robot is on, and fills evenly while that rests on a charger.
type Battery struct {
	Endurance float64 `json:"endurance"` // seconds from full to empty
	Charging  float64 `json:"charging"`  // seconds from empty to full
	Cutoff    float64 `json:"cutoff"`    // the per cent at which the robot dies
}

// Battery returns a model's battery, and whether the fleet declares it. If it does not, the
// figures are cautious ones for a TurtleBot4, which switches itself off at 12%.
func (c Config) Battery(model string) (b Battery, declared bool) {
	if m, _ := c.Model(model); m.Battery != nil {
		return *m.Battery, true
	}
	return Battery{Endurance: 9000, Charging: 9000, Cutoff: 12}, false
}

// Energy holds the levels, in per cent, that decide when robots charge.
type Energy struct {
	Reserve float64 `json:"reserve"` // A robot plans to reach a charger with this much above its cutoff.
	TopUp   float64 `json:"top_up"`  // Below this an idle robot takes a free charger.
	Charged float64 `json:"charged"` // A robot that had to charge works again from here, and gives way to one that waits.
	Full    float64 `json:"full"`    // Here it stops charging.
}

// ChargeLevels returns the fleet's levels of charge, or the default ones.
func (c Config) ChargeLevels() Energy {
	if c.Energy != nil {
		return *c.Energy
	}
	return Energy{Reserve: 10, TopUp: 60, Charged: 80, Full: 95}
}

// Chargers lists the regions where a robot charges: its dock if it has one, or else the pool.
func (c Config) Chargers(r Robot) []string {
	if r.Dock != "" {
		return []string{r.Dock}
	}
	var pool []string
	for _, region := range c.Site.Regions {
		if region.Charger {
			pool = append(pool, region.Name)
		}
	}
	return pool
}

func (c Config) charges(region string) bool {
	return slices.ContainsFunc(c.Site.Regions, func(r site.Region) bool { return r.Name == region && r.Charger }) ||
		slices.ContainsFunc(c.Robots, func(r Robot) bool { return r.Dock == region })
}

var (
	percents = span{0, 100, "%"}
	lifetime = span{10, maxSeconds, " s"}
)

func (v *validator) energy() error {
	k, e := key{"energy"}, v.ChargeLevels()
	return cmp.Or(
		span{0, 50, "%"}.check(k, "reserve", e.Reserve),
		span{20, 100, "%"}.check(k, "full", e.Full),
		span{20, e.Full, "%"}.check(k, "charged", e.Charged),
		span{0, e.Charged, "%"}.check(k, "top_up", e.TopUp),
		eachNamed("models", v.Models, v.battery),
		eachNamed("robots", v.Robots, v.charging),
	)
}

func (v *validator) battery(k key, m Model) error {
	b := m.Battery
	if b == nil {
		return nil
	}
	k = k.field("battery")
	return cmp.Or(
		lifetime.check(k, "endurance", b.Endurance), lifetime.check(k, "charging", b.Charging), percents.check(k, "cutoff", b.Cutoff),
		v.usable(k.field("cutoff"), *b, "lower the cutoff or energy's reserve, or raise energy's charged"),
	)
}

// charging checks a robot's charge, and that the fleet's levels suit the battery that it is taken to have.
func (v *validator) charging(k key, r Robot) error {
	err := percents.check(k, "charge", r.Charge)
	if b, declared := v.Battery(r.Model); err == nil && !declared && v.Energy != nil && len(v.Chargers(r)) > 0 {
		return v.usable(key{"energy"}, b, "lower reserve or raise charged, or give "+r.Name+" a model that declares its battery")
	}
	return err
}

// usable checks that a robot that has charged can work before it must charge again.
func (v *validator) usable(k key, b Battery, mend string) error {
	const leastUsable = 10 // per cent
	e := v.ChargeLevels()
	if b.Cutoff+e.Reserve+leastUsable <= e.Charged {
		return nil
	}
	return k.error(fmt.Sprintf("a cutoff of %g%% and a reserve of %g%% leave next to nothing of a charge to %g%%", b.Cutoff, e.Reserve, e.Charged), mend)
}
