package game

import (
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// Haste looks for a play in which a robot that follows its template must be out of its cell
// at once, though nobody has come or gone: a signal or a fact has changed, or nothing has.
// The game wins that, as its moves take no time, but a real robot gets no warning. Haste
// words the first such moment, or returns "".
func (p *Proof) Haste(start int) string {
	g, r := p.game, p.game.rules
	var agents ltl.Letter
	for _, prop := range r.outside {
		if prop.agent != "" {
			agents |= prop.bit
		}
	}
	type moment struct {
		position
		world int // of the round before; -1 at the start
	}
	first := moment{p.first(start), -1}
	seen := map[moment]bool{first: true}
	var moves []move
	for queue := []moment{first}; len(queue) > 0; queue = queue[1:] {
		was := queue[0]
		for _, from := range g.drifts(was.position) {
			for world, letter := range r.worlds {
				moves = slices.DeleteFunc(g.moves(moves[:0], from, world, g.cells[from.cell].reach), func(m move) bool {
					return g.template.Unsafe(g.egoVertex(from, world), g.outcomeVertex(m))
				})
				before := r.worlds[max(0, was.world)]
				canStay := slices.ContainsFunc(moves, func(m move) bool { return m.to.cell == from.cell && m.action == nil })
				if !canStay && (letter^before)&agents == 0 {
					return g.hurry(from.cell, before|r.domain[was.domainState].letter, letter|r.domain[from.domainState].letter)
				}
				for _, m := range moves {
					if next := (moment{m.to, world}); !seen[next] && r.whole.Verdict(m.to.state) == ltl.Open {
						seen[next], queue = true, append(queue, next)
					}
				}
			}
		}
	}
	return ""
}

func (g *Game) hurry(c int, before, after ltl.Letter) string {
	changes := g.rules.changes(g.rules.outside, before, after)
	for _, p := range g.rules.domainAtoms {
		if (before^after)&p.bit != 0 {
			changes = append(changes, p.String()+" changes")
		}
	}
	if len(changes) == 0 {
		return "it would have to leave " + g.place(c) + " in no time"
	}
	return "if " + strings.Join(changes, " and ") + " while it is in " + g.place(c) + ", it would have to leave in no time"
}

// changes words how some propositions differ between two letters.
func (r *Rules) changes(props []proposition, before, after ltl.Letter) []string {
	var words []string
	for _, p := range props {
		on := after&p.bit != 0
		switch {
		case (before^after)&p.bit == 0:
		case p.agent != "":
			words = append(words, p.change(on))
		case on:
			words = append(words, r.floor.Config.Party(p.Atom, r.robot)+" turns "+p.String()+" on")
		default:
			words = append(words, r.floor.Config.Party(p.Atom, r.robot)+" turns "+p.String()+" off")
		}
	}
	return words
}

// place names a cell.
func (g *Game) place(c int) string {
	switch area := g.cells[c].area; {
	case len(area.In) > 0:
		return strings.Join(area.In, " & ")
	case len(area.Out) > 0:
		return "the floor outside " + strings.Join(area.Out, ", ")
	}
	return "the open floor"
}
