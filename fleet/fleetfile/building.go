package fleetfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

// How long doors and lifts are taken to need, in seconds, where nothing says.
const (
	defaultDoorSeconds = 3
	defaultLiftSeconds = 5 // for each level
)

// levels reads floors by name, in the file's order.
func levels(c *fleet.Config, folder string) form {
	each := level(new(site.Layout), folder).schema
	return form{schema{Type: "object", Values: &each}, func(n *tree.Node) error {
		if n.Kind != tree.Mapping || len(n.Entries) == 0 {
			return n.Unexpected("levels by name, lowest first", "write each as name: {size: [10, 8]} or name: {map: FILE}")
		}
		for i, e := range n.Entries {
			l, layout := fleet.Level{}, &c.Site
			if i > 0 {
				layout = new(site.Layout)
				l.Site = layout
			}
			if err := cmp.Or(text(&l.Name).read(e.Key), level(layout, folder).read(e.Value)); err != nil {
				return err
			}
			c.Building.Levels = append(c.Building.Levels, l)
		}
		return nil
	}}
}

func door(d *fleet.Door, name string) form {
	d.Name, d.Seconds, d.Facility = name, defaultDoorSeconds, fleet.DefaultFacility
	return object("a door",
		required("line", numbers("[x0, y0, x1, y1]", 4, &d.From.X, &d.From.Y, &d.To.X, &d.To.Y), "from one side of the doorway to the other, [x0, y0, x1, y1]"),
		optional("level", text(&d.Level), "the level that it is on; the lowest by default"),
		optional("seconds", number(&d.Seconds), "how long it takes to open"),
		optional("facility", text(&d.Facility), "the name of the credential that speaks for it"),
	)
}

func lift(l *fleet.Lift, name string) form {
	l.Name, l.Seconds, l.Facility = name, defaultLiftSeconds, fleet.DefaultFacility
	return object("a lift",
		optional("rect", pointer(&l.Cabin.Rect, rect), "its cabin, [x0, y0, x1, y1]"),
		optional("polygon", list(&l.Cabin.Polygon, point), "the corners of a cabin that is not square to the axes"),
		required("levels", list(&l.Levels, text), "the levels that it serves"),
		optional("seconds", number(&l.Seconds), "how long it takes for each level that it travels"),
		optional("facility", text(&l.Facility), "the name of the credential that speaks for it"),
	).exactlyOne("rect", "polygon")
}

// furnish adds what a building file has to what the fleet file says, which prevails where they use one name.
func furnish(c, drawn *fleet.Config) {
	c.Site.Regions = merge(c.Site.Regions, drawn.Site.Regions, func(r site.Region) string { return r.Name })
	c.Building.Doors = merge(c.Building.Doors, drawn.Building.Doors, func(d fleet.Door) string { return d.Name })
	c.Building.Lifts = merge(c.Building.Lifts, drawn.Building.Lifts, func(l fleet.Lift) string { return l.Name })
}

func merge[T any](own, drawn []T, name func(T) string) []T {
	all := slices.Concat(own, drawn)
	slices.SortStableFunc(all, func(a, b T) int { return strings.Compare(name(a), name(b)) })
	return slices.CompactFunc(all, func(a, b T) bool { return name(a) == name(b) })
}
