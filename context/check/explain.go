package check

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// mostTrials bounds the games solved in search of a smaller conflict, or of an assumption.
const mostTrials = 200

// subject is a robot, perhaps with other rules than the fleet gives it.
type subject struct {
	floor *floor.Floor
	space *space.Space
	robot fleet.Robot
}

func (s subject) guaranteeing(rules ...fleet.Rule) subject {
	s.robot.Guarantee = rules
	return s
}

func (s subject) assuming(rules ...fleet.Rule) subject {
	s.robot.Assume = rules
	return s
}

// prove returns the proof for a target and the robot's start in it, or nil if the game is too large.
func (s subject) prove(target game.Target) (*game.Proof, int) {
	rules, err := game.Compile(s.floor, s.space, s.robot)
	if err != nil {
		return nil, 0
	}
	start, startErr := rules.Start(s.robot.Level, s.robot.Start.Point())
	proof, err := rules.Proof(target)
	if err != nil || startErr != nil {
		return nil, 0
	}
	return proof, start
}

// A game that is too large is neither won nor lost.

func (s subject) wins(target game.Target) bool {
	proof, start := s.prove(target)
	return proof != nil && proof.From(start) == nil
}

func (s subject) loses(target game.Target) bool {
	proof, start := s.prove(target)
	return proof != nil && proof.From(start) != nil
}

// explain fills in why the robot loses, and what would help.
func (s subject) explain(finding *Finding, target game.Target) {
	core := s.conflict(target)
	finding.Rules, finding.Assume = core.robot.Guarantee, s.remedy(core, target)
	if proof, start := core.prove(target); proof != nil {
		finding.Play, _ = proof.Counterplay(start, target.Region) // it fails only on a deadline, and has none
	}
}

// conflict leaves the robot a smallest set of guarantees with which it still loses.
func (s subject) conflict(target game.Target) subject {
	return s.guaranteeing(smallest(s.robot.Guarantee, func(rules []fleet.Rule) bool { return s.guaranteeing(rules...).loses(target) })...)
}

// smallest returns as few of the rules as are still bad. None of them can be left out; and
// there is no smaller set at all, unless seeing that would take over mostTrials.
func smallest(rules []fleet.Rule, bad func([]fleet.Rule) bool) []fleet.Rule {
	needed := rules
	for i := len(rules) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(needed), i, i+1); bad(fewer) {
			needed = fewer
		}
	}
	for size, trials := 1, 0; size < len(needed) && len(needed) < len(rules); size++ {
		if trials += combin.Binomial(len(rules), size); trials > mostTrials {
			break
		}
		for _, indices := range combin.Combinations(len(rules), size) {
			var some []fleet.Rule
			for _, i := range indices {
				some = append(some, rules[i])
			}
			if bad(some) {
				return some
			}
		}
	}
	return needed
}

// remedy finds simple assumptions with which the robot wins, and not by making them fail.
// It prefers those that mend all of its rules to those that mend only the core.
func (s subject) remedy(core subject, target game.Target) []string {
	candidates := core.candidates()
	for _, patient := range []subject{s, core} {
		for _, texts := range candidates[:min(len(candidates), mostTrials)] {
			assumed := slices.Clone(s.robot.Assume)
			for _, text := range texts {
				assumed = append(assumed, fleet.Rule{Text: text})
			}
			if helped := patient.assuming(assumed...); helped.wins(target) && !helped.canSpoil() {
				return texts
			}
		}
	}
	return nil
}

// candidates lists simple assumptions about what the guarantees name, the weakest first.
func (s subject) candidates() [][]string {
	var named, recurring []string
	for _, rule := range s.robot.Guarantee {
		for _, atom := range atoms(rule) {
			_, action := s.floor.Domain.Action(atom.String())
			if s.floor.Config.Party(atom, s.robot.Name) != s.robot.Name && !action && !slices.Contains(named, atom.String()) {
				named, recurring = append(named, atom.String()), append(recurring, "G F !"+atom.String())
			}
		}
	}
	var candidates [][]string
	offer := func(prefixes ...string) {
		for _, prefix := range prefixes {
			for _, atom := range named {
				candidates = append(candidates, []string{prefix + atom})
			}
		}
	}
	candidates = append(candidates, s.retries()...)
	offer("G F !", "G F ")
	if len(recurring) > 1 {
		candidates = append(candidates, recurring)
	}
	offer("F G !", "F G ", "G !", "G ")
	return candidates
}

// retries lists the assumptions that an action of the robot's, tried often enough, has some effect.
func (s subject) retries() [][]string {
	var texts []string
	graph := s.floor.Domain
	for from, state := range graph.States {
		for _, step := range state.Steps {
			if action := graph.Actions[step.Action]; action.By == s.robot.Name && len(step.Outcomes) > 1 {
				for _, to := range step.Outcomes {
					for _, change := range graph.Changes(from, to) {
						texts = append(texts, "G F "+action.String()+" -> G F "+change)
					}
				}
			}
		}
	}
	slices.Sort(texts)
	slices.Reverse(texts) // facts before their opposites
	return slices.Collect(slices.Chunk(slices.Compact(texts), 1))
}

func atoms(rule fleet.Rule) []ltl.Atom {
	formula, _ := rule.Formula() // the fleet is valid
	return formula.Atoms()
}
