package ltl

import (
	"context"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/packed"
	"github.com/hedgefleet/hedge/logic/internal/zielonka"
	"github.com/hedgefleet/hedge/logic/parity"
)

// exploration is the part of an arena's game that has been seen.
type exploration struct {
	*arena
	allowed  allowance
	vertices []vertex
	keys     *packed.Set // of the positions, numbered as their vertices less the sinks
	key      []byte
	solving  int // the steps taken by the solver
}

type vertex struct {
	next     [2]int32 // the same twice if there is no choice
	sameAs   int32    // itself, or the sink of the player who is known to win from it
	priority int16
	owner    parity.Player
	expanded bool
}

// The first two vertices are sinks, each numbered as the player who wins there.
const sinks = 2

func newExploration(a *arena, allowed allowance) *exploration {
	e := &exploration{arena: a, allowed: allowed, keys: packed.NewSet()}
	for sink := range int32(sinks) {
		e.vertices = append(e.vertices, vertex{next: [2]int32{sink, sink}, priority: int16(sink), expanded: true, sameAs: sink})
	}
	return e
}

// winner explores more and more until the winner from start is certain.
func (e *exploration) winner(ctx context.Context, start position) (parity.Player, error) {
	root := e.intern(start)
	if err := e.fault(ctx); err != nil {
		return 0, err
	}
	for batch := 64; !e.isDecided(root); batch = len(e.vertices) {
		if e.isSpent() {
			return 0, e.refusal()
		}
		open, err := e.explore(ctx, root, batch)
		if err == nil {
			err = e.decide(ctx, open)
		}
		if err != nil {
			return 0, err
		}
	}
	return parity.Player(e.vertices[root].sameAs), nil
}

func (e *exploration) isDecided(id int32) bool { return e.vertices[id].sameAs < sinks }

func (e *exploration) intern(p position) int32 {
	switch p.phase.condition {
	case bdd.True:
		return int32(parity.Ego)
	case bdd.False:
		return int32(parity.Env)
	}
	e.key = p.appendKey(e.key[:0])
	e.steps += positionSteps + len(e.key)
	number, added := e.keys.Add(e.key)
	if added {
		e.vertices = append(e.vertices, vertex{sameAs: sinks + number})
	}
	return e.vertices[sinks+number].sameAs
}

// explore lists the sinks, root and the undecided vertices that root leads to,
// breadth first, and expands up to batch of them on the way.
func (e *exploration) explore(ctx context.Context, root int32, batch int) (open []int32, err error) {
	open = append(make([]int32, 0, len(e.vertices)), int32(parity.Ego), int32(parity.Env), root)
	seen := make([]bool, len(e.vertices)+2*batch)
	for _, id := range open {
		seen[id] = true
	}
	for i := sinks; i < len(open); i++ {
		if !e.vertices[open[i]].expanded {
			if batch == 0 || e.isSpent() {
				continue
			}
			batch--
			e.expand(open[i])
			if err := e.fault(ctx); err != nil {
				return nil, err
			}
		}
		for _, id := range e.vertices[open[i]].next {
			if id = e.vertices[id].sameAs; !seen[id] {
				seen[id], open = true, append(open, id)
			}
		}
	}
	return open, nil
}

func (e *exploration) expand(id int32) {
	v := e.vertices[id]
	v.expanded = true
	p := e.resume(e.keys.Key(id - sinks))
	for {
		signal, found := e.signal(p)
		if !found {
			next, priority := e.nextLetter(p)
			to := e.intern(next)
			v.next, v.priority = [2]int32{to, to}, int16(priority)
			break
		}
		v.owner = e.owners[^signal]
		off, on := e.choose(p, signal)
		// Where one choice ends the game there is nothing to choose.
		wins, loses := bdd.Constant(v.owner == parity.Ego), bdd.Constant(v.owner != parity.Ego)
		if off.phase.condition == wins || on.phase.condition == loses {
			p = off
			continue
		}
		if on.phase.condition == wins || off.phase.condition == loses {
			p = on
			continue
		}
		v.next = [2]int32{e.intern(off), e.intern(on)}
		break
	}
	e.vertices[id] = v
}

// decide finds the open vertices that a player wins even if it loses wherever
// the game is not yet expanded.
func (e *exploration) decide(ctx context.Context, open []int32) error {
	game, objective, frontier := e.game(open)
	proceed := func(steps int) bool {
		e.solving += steps
		return e.fault(ctx) == nil
	}
	for _, doubter := range []parity.Player{parity.Ego, parity.Env} {
		for _, place := range frontier {
			game.Ego[place] = doubter == parity.Ego
		}
		solution := zielonka.Solve(game, objective, game.DeadEnds(true), proceed)
		if err := e.fault(ctx); err != nil {
			return err
		}
		for winner, region := range [...][]int32{parity.Ego: solution.Won, parity.Env: solution.Lost} {
			if parity.Player(winner) != doubter && len(frontier) > 0 {
				continue
			}
			for _, place := range region {
				e.vertices[open[place]].sameAs = int32(winner)
			}
		}
		if root := open[sinks]; e.isDecided(root) {
			break
		}
	}
	return nil
}

// game numbers the open vertices by their places in that list. The frontier is
// those not yet expanded, which are dead ends.
func (e *exploration) game(open []int32) (g zielonka.Graph, o zielonka.Objective, frontier []int32) {
	places := make([]int32, len(e.vertices))
	for place, id := range open {
		places[id] = int32(place)
	}
	ego, priorities, successors := make([]bool, len(open)), make([]int16, len(open)), packed.NewLists(len(open), 2*len(open))
	for place, id := range open {
		v := e.vertices[id]
		ego[place], priorities[place] = v.owner == parity.Ego, v.priority
		switch off, on := places[e.vertices[v.next[0]].sameAs], places[e.vertices[v.next[1]].sameAs]; {
		case !v.expanded:
			frontier = append(frontier, int32(place))
		case off == on:
			successors.Items = append(successors.Items, off)
		default:
			successors.Items = append(successors.Items, off, on)
		}
		successors.End()
	}
	return zielonka.NewGraph(ego, successors), zielonka.NewObjective(priorities), frontier
}
