package game

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// Limits on one robot's rules. The game doubles with each of these propositions.
const (
	mostOutside = 10 // about others, and signals that others set
	mostSignals = 6  // that the robot sets
)

// served cannot be written in a fleet file, where a signal's name has no arguments.
var served = ltl.Atom{Name: "served", Args: []string{"order"}}

// Rules is a robot's objective, compiled. It is not safe for concurrent use.
type Rules struct {
	floor  *floor.Floor
	spaces []*space.Space // by level
	robot  string
	atoms  []ltl.Atom
	whole  *ltl.Automaton // the objective
	own    *ltl.Automaton // the objective without its assumptions

	served      ltl.Letter
	places      []proposition // at(self, region)
	signals     []proposition // that the robot sets
	outside     []proposition // where others are, and their signals
	worlds      []ltl.Letter  // the values that those can take together
	domainAtoms []proposition // facts and actions of the PDDL domain
	domain      []domainState // by state of that domain

	separations []turns.Separation
	ruleCells   *partition // by the regions that the rules name
	idle        solved
	recent      []solved // for orders, the latest last
	proofs      map[string]*Proof
}

// proposition is an atom and its bit in a letter.
type proposition struct {
	ltl.Atom
	bit           ltl.Letter
	agent, region string   // of an at(agent, region)
	lane          string   // of one about traffic
	from          []string // of a signal
}

// Compile prepares a robot's rules, for the body of a space, on every level.
func Compile(f *floor.Floor, s *space.Space, robot fleet.Robot) (*Rules, error) {
	assumptions, err := parse(robot.Assume)
	if err != nil {
		return nil, err
	}
	guarantees, err := parse(robot.Guarantee)
	if err != nil {
		return nil, err
	}
	r := &Rules{floor: f, spaces: f.Spaces(s.Body), robot: robot.Name, proofs: map[string]*Proof{}}
	guarantees = r.delegate(assumptions, guarantees)
	own := ltl.And(append(guarantees, ltl.Always(ltl.Eventually(ltl.Prop(served))))...)
	whole := ltl.Implies(ltl.And(assumptions...), own)
	r.atoms = whole.Atoms()
	if r.whole, err = ltl.NewAutomaton(whole, r.atoms); err != nil {
		return nil, err
	}
	if r.own, err = ltl.NewAutomaton(own, r.atoms); err != nil {
		return nil, err
	}
	r.sortAtoms()
	switch {
	case len(r.outside) > mostOutside:
		return nil, fmt.Errorf("%w: they name %d things that others control, and the limit is %d", ltl.ErrTooLarge, len(r.outside), mostOutside)
	case len(r.signals) > mostSignals:
		return nil, fmt.Errorf("%w: they name %d signals that the robot sets, and the limit is %d", ltl.ErrTooLarge, len(r.signals), mostSignals)
	}
	r.worlds, r.domain = r.possibleWorlds(), r.domainStates()
	r.ruleCells = r.partition(r.regions(""))
	return r, nil
}

func parse(rules []fleet.Rule) ([]ltl.Formula, error) {
	formulas := make([]ltl.Formula, len(rules))
	for i, rule := range rules {
		var err error
		if formulas[i], err = rule.Formula(); err != nil {
			return nil, err
		}
	}
	return formulas, nil
}

// at takes an at(agent, region) apart, with the robot's name for self.
func (r *Rules) at(atom ltl.Atom) (agent, region string, ok bool) {
	return r.floor.Config.At(atom, r.robot)
}

func (r *Rules) sortAtoms() {
	for i, atom := range r.atoms {
		p := proposition{Atom: atom, bit: 1 << i}
		var placed bool
		p.agent, p.region, placed = r.at(atom)
		signal, _ := r.floor.Config.Signal(atom.Name)
		relation, lane, ofLane := r.floor.Config.OfLane(atom)
		switch {
		case relation == fleet.Follow:
			r.signals = append(r.signals, p)
		case ofLane:
			p.lane = lane
			r.outside = append(r.outside, p)
		case atom.String() == served.String():
			r.served = p.bit
		case r.floor.Config.Party(atom, r.robot) == fleet.Domain:
			r.domainAtoms = append(r.domainAtoms, p)
		case placed && p.agent == r.robot:
			r.places = append(r.places, p)
		case !placed && signal.By == r.robot:
			p.from = signal.From
			r.signals = append(r.signals, p)
		default:
			r.outside = append(r.outside, p)
		}
	}
}

// possibleWorlds multiplies out what each other agent and signal can be. A robot is
// in one cell or off the floor; visitors of one name may be in any number of cells.
func (r *Rules) possibleWorlds() []ltl.Letter {
	worlds := []ltl.Letter{0}
	var done []string
	for _, p := range r.outside {
		values := []ltl.Letter{0, p.bit}
		if p.agent != "" {
			if slices.Contains(done, p.agent) {
				continue
			}
			done, values = append(done, p.agent), r.whereabouts(p.agent)
		}
		worlds = combine(worlds, values)
	}
	return worlds
}

func (r *Rules) whereabouts(agent string) []ltl.Letter {
	own := slices.DeleteFunc(slices.Clone(r.outside), func(p proposition) bool { return p.agent != agent })
	cells := r.partition(regionsOf(own))
	_, visitor := r.floor.Config.Visitor(agent)
	values := []ltl.Letter{0}
	for cell := range cells.Len() {
		letter := letterIn(own, cells.Regions(cell))
		if visitor {
			values = combine(values, []ltl.Letter{0, letter})
		} else {
			values = append(values, letter)
		}
	}
	return values
}

// combine returns each union of one letter from a and one from b, sorted.
func combine(a, b []ltl.Letter) []ltl.Letter {
	var unions []ltl.Letter
	for _, x := range a {
		for _, y := range b {
			unions = append(unions, x|y)
		}
	}
	slices.Sort(unions)
	return slices.Compact(unions)
}

// nearestWorld returns the possible world most like a letter, among those that agree
// with it on the fixed bits. Labels near a border can describe an impossible one.
func (r *Rules) nearestWorld(letter, fixed ltl.Letter) (world int, ok bool) {
	least := 0
	for i, candidate := range r.worlds {
		// Taking someone to be present who is not is the lesser error.
		errors := 3*count(letter&^candidate) + 2*count(candidate&^letter)
		if (candidate^letter)&fixed == 0 && (!ok || errors < least) {
			world, least, ok = i, errors, true
		}
	}
	return world, ok
}

// signalChoices lists the values that the robot may give its signals while in some regions.
func (r *Rules) signalChoices(in []string) []ltl.Letter {
	choices := []ltl.Letter{0}
	for _, s := range r.signals {
		if len(s.from) == 0 || slices.ContainsFunc(s.from, func(region string) bool { return slices.Contains(in, region) }) {
			choices = combine(choices, []ltl.Letter{0, s.bit})
		}
	}
	return choices
}

// regions lists the regions that tell the robot's cells apart, sorted.
func (r *Rules) regions(goal string) []string {
	names := regionsOf(r.places)
	if r.floor.Config.Site.Road != nil { // a car tells all lanes apart, named or not
		for _, lane := range r.floor.Site.Regions() {
			names = append(names, lane.Name)
		}
	}
	for _, s := range r.signals {
		names = append(names, s.from...)
	}
	for _, a := range r.domain {
		for _, d := range a.own {
			if d.region != "" {
				names = append(names, d.region)
			}
		}
	}
	if goal != "" {
		names = append(names, goal)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func regionsOf(props []proposition) []string {
	var names []string
	for _, p := range props {
		names = append(names, p.region)
	}
	return names
}

// letterIn sets the bits of those propositions whose region is among in.
func letterIn(props []proposition, in []string) ltl.Letter {
	var letter ltl.Letter
	for _, p := range props {
		if slices.Contains(in, p.region) {
			letter |= p.bit
		}
	}
	return letter
}

func count(l ltl.Letter) int { return bits.OnesCount64(uint64(l)) }
