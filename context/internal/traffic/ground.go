package traffic

import (
	"sync"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
)

// ground is a space, with all that traffic keeps for each of its nodes. Robots of one model share it.
type ground struct {
	*space.Space
	widestGap float64 // No robot of the fleet needs more metres between its centre and that of one of this model.
	inTheWay  []answer
	heuristic heuristic
	search    search
	graph     func() *mapf.Graph
}

// newGrounds returns each robot's ground.
func newGrounds(spaces map[string]*space.Space) map[string]*ground {
	grounds, shared := map[string]*ground{}, map[*space.Space]*ground{}
	for name, s := range spaces {
		if shared[s] == nil {
			shared[s] = &ground{Space: s, inTheWay: make([]answer, s.Roadmap.Len()), graph: sync.OnceValue(func() *mapf.Graph { return mapf.NewGraph(s) })}
		}
		grounds[name] = shared[s]
	}
	for _, g := range shared {
		for other := range shared {
			g.widestGap = max(g.widestGap, g.Gap(&other.Profile))
		}
	}
	return grounds
}

// answer is a yes or no that is worked out on first use.
type answer uint8

const (
	unasked answer = iota
	no
	yes
)

// blocksOthers reports whether a robot standing at n leaves its like no way past.
func (g *ground) blocksOthers(n roadmap.Node) bool {
	if g.inTheWay[n] == unasked {
		g.inTheWay[n] = no
		if g.Roadmap.InTheWay(n, g.Gap(&g.Profile)) {
			g.inTheWay[n] = yes
		}
	}
	return g.inTheWay[n] == yes
}
