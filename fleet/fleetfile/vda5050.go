package fleetfile

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
)

func vehicle(v *fleet.VDA5050) form {
	horizon := true
	v.Version = fleet.VDA20
	return object("a VDA 5050 vehicle",
		required("manufacturer", text(&v.Manufacturer), "as in its topics"),
		required("serial", text(&v.Serial), "its serial number, as in its topics"),
		optional("version", text(&v.Version), "of the standard: 2.0, 2.1 or 3.0"),
		optional("prefix", text(&v.Prefix), "what its topics begin with, if not uagv/v2 or vda5050/v3"),
		optional("horizon", boolean(&horizon), "false to send it only what it may drive"),
		optional("legacy_actions", boolean(&v.LegacyActions), "true if it reads instant actions under the key instantActions"),
		optional("handling", byName(&v.Handling, parameter), "the parameters of its pick and drop, by name"),
		optional("maps", byName(&v.Maps, parameter), "its map ids, by level, where they differ from the levels' names"),
	).then(func(*tree.Node) error {
		v.NoHorizon = !horizon
		return nil
	})
}

func parameter(p *fleet.Parameter, name string) form {
	p.Name = name
	return text(&p.Value)
}

// allowDeviation gives the default to the vehicles' models that state no deviation.
func allowDeviation(c *fleet.Config) {
	vehicles := c.Vehicles()
	for i, m := range c.Models {
		if slices.ContainsFunc(vehicles, func(r fleet.Robot) bool { return r.Model == m.Name }) {
			c.Models[i].Deviation = cmp.Or(m.Deviation, fleet.DefaultDeviation)
		}
	}
}
