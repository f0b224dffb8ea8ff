package game

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// mostShown bounds the edges in a transition. They are for people; the plan is what counts.
const mostShown = 24

// edges lists the robot's moves from the present context as the template sorts them.
func (o *options) edges() []events.Edge {
	from := o.stances[0].position
	vertex := o.egoVertex(from, o.world)
	live := slices.Concat(o.template.LiveFrom(vertex)...)
	var edges []events.Edge
	for _, m := range o.moves(nil, from, o.world, o.cells[from.cell].reach) {
		if m.action != nil || len(edges) == mostShown {
			continue
		}
		edge := events.Edge{To: o.cells[m.to.cell].area, Signals: o.rules.names(m.signals), Kind: events.Free}
		switch to := o.outcomeVertex(m); {
		case o.template.Unsafe(vertex, to):
			edge.Kind = events.Unsafe
		case o.template.Colive(vertex, to):
			edge.Kind = events.Colive
		case slices.Contains(live, to):
			edge.Kind = events.Live
		}
		edges = append(edges, edge)
	}
	return edges
}
