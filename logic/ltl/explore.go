package ltl

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/parity"
)

// MaxPositions limits the game that [Realizable] explores.
const MaxPositions = 1 << 22

const (
	maxGameNodes  = 1 << 23
	maxGameBytes  = 512 << 20
	positionBytes = 80 // beside its key
)

// exploration is the part of an arena's game that has been seen.
type exploration struct {
	*arena
	vertices []vertex
	ids      map[string]int32
	key      []byte

	mostPositions int
}

type vertex struct {
	key      string
	next     [2]int32 // the same twice if there is no choice
	priority int16
	owner    parity.Player
	expanded bool
	sameAs   int32 // itself, or the sink of the player who is known to win from it
}

// The first two vertices are sinks, each numbered as the player who wins there.
const sinks = 2

func newExploration(a *arena) *exploration {
	e := &exploration{arena: a, ids: map[string]int32{}, mostPositions: MaxPositions}
	for sink := range int32(sinks) {
		e.vertices = append(e.vertices, vertex{next: [2]int32{sink, sink}, priority: int16(sink), expanded: true, sameAs: sink})
	}
	return e
}

// winner explores more and more until the winner from start is certain.
func (e *exploration) winner(ctx context.Context, start position) (parity.Player, error) {
	root := e.intern(start)
	for budget := 64; e.vertices[root].sameAs >= sinks; budget = len(e.vertices) {
		open, err := e.explore(ctx, root, budget)
		if err == nil {
			err = e.decide(ctx, open)
		}
		if err != nil {
			return 0, err
		}
		if e.full() && e.vertices[root].sameAs >= sinks {
			return 0, fmt.Errorf("%w: its game passes the limit of %d positions or %d MiB", ErrTooLarge, e.mostPositions, maxGameBytes>>20)
		}
	}
	return parity.Player(e.vertices[root].sameAs), e.fault(ctx)
}

// room is the number of positions that may still be added.
func (e *exploration) room() int { return max(0, e.mostPositions-len(e.vertices)) }

func (e *exploration) full() bool {
	return e.room() == 0 || e.bytes > maxGameBytes
}

// fault reports what makes the vertices found since the last call worthless.
func (e *exploration) fault(ctx context.Context) error {
	switch {
	case e.table.Full():
		return fmt.Errorf("%w: its game passes the limit of %d decision nodes", ErrTooLarge, e.table.Limit())
	case e.forest.exhausted():
		return errTreeTooLarge
	}
	return ctx.Err()
}

func (e *exploration) intern(p position) int32 {
	switch p.phase.condition {
	case bdd.True:
		return int32(parity.Ego)
	case bdd.False:
		return int32(parity.Env)
	}
	e.key = p.appendKey(e.key[:0])
	id, ok := e.ids[string(e.key)]
	if !ok {
		id = int32(len(e.vertices))
		key := string(e.key)
		e.ids[key], e.vertices = id, append(e.vertices, vertex{key: key, sameAs: id})
		e.bytes += positionBytes + len(key)
	}
	return e.vertices[id].sameAs
}

// explore lists the sinks and the undecided vertices that root leads to,
// breadth first, and expands up to budget of them on the way.
func (e *exploration) explore(ctx context.Context, root int32, budget int) (open []int32, err error) {
	open = []int32{int32(parity.Ego), int32(parity.Env), root}
	e.vertices = slices.Grow(e.vertices, min(2*budget, e.room()+1))
	seen := make([]bool, len(e.vertices)+2*budget)
	for _, id := range open {
		seen[id] = true
	}
	for i := sinks; i < len(open); i++ {
		if !e.vertices[open[i]].expanded {
			if budget == 0 || e.full() {
				continue
			}
			budget--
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
	p := e.position(v.key)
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
	places := make([]int32, len(e.vertices))
	complete := true
	for place, id := range open {
		places[id], complete = int32(place), complete && e.vertices[id].expanded
	}
	for _, player := range []parity.Player{parity.Ego, parity.Env} {
		template, err := parity.Solve(ctx, e.game(open, places, player))
		if err != nil {
			return err
		}
		for place, id := range open {
			winner := parity.Env
			if template.Winning(place) {
				winner = parity.Ego
			}
			if winner == player || complete {
				e.vertices[id].sameAs = int32(winner)
			}
		}
		if root := open[sinks]; e.vertices[root].sameAs < sinks {
			break
		}
	}
	return nil
}

// game makes each vertex that is not yet expanded a dead end of the doubter's.
func (e *exploration) game(open, places []int32, doubter parity.Player) *parity.Game {
	g := &parity.Game{}
	g.Grow(len(open))
	for _, id := range open {
		if v := &e.vertices[id]; v.expanded {
			g.AddVertex(v.owner, int(v.priority))
		} else {
			g.AddVertex(doubter, 0)
		}
	}
	for place, id := range open {
		if v := &e.vertices[id]; v.expanded {
			for _, to := range v.next {
				g.AddEdge(place, int(places[e.vertices[to].sameAs]))
			}
		}
	}
	return g
}
