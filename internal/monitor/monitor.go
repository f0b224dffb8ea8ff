package monitor

import (
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// Monitor watches a robot's guarantees and assumptions. It is not safe for concurrent use.
type Monitor struct {
	robot   string
	config  fleet.Config
	watches []*watch
}

type watch struct {
	rule       string
	assumption bool
	atoms      []ltl.Atom
	automaton  *ltl.Automaton
	state      ltl.State
	progress
}

type progress struct {
	Started bool
	Letter  ltl.Letter
	Breach  *events.Breach
	Since   float64
}

// Memory is a monitor's state in a form that survives JSON.
type Memory []watchMemory

type watchMemory struct {
	Rule       string
	Assumption bool
	State      []byte
	progress
}

// New returns a monitor that goes on from memory, which may be empty.
func New(config fleet.Config, robot fleet.Robot, memory Memory) (*Monitor, error) {
	m := &Monitor{robot: robot.Name, config: config}
	for i, rule := range slices.Concat(robot.Assume, robot.Guarantee) {
		formula, err := rule.Formula()
		if err != nil {
			return nil, err
		}
		w := &watch{rule: rule.Text, assumption: i < len(robot.Assume), atoms: formula.Atoms()}
		if w.automaton, err = ltl.NewAutomaton(formula, w.atoms); err != nil {
			return nil, err
		}
		w.state = w.automaton.Start()
		if j := slices.IndexFunc(memory, func(old watchMemory) bool { return old.Rule == w.rule && old.Assumption == w.assumption }); j >= 0 {
			if state, err := w.automaton.Load(memory[j].State); err == nil {
				w.state, w.progress = state, memory[j].progress
			}
		}
		m.watches = append(m.watches, w)
	}
	return m, nil
}

// Memory returns the monitor's state.
func (m *Monitor) Memory() Memory {
	var memory Memory
	for _, w := range m.watches {
		memory = append(memory, watchMemory{w.rule, w.assumption, w.automaton.Save(w.state), w.progress})
	}
	return memory
}

// Parties lists, sorted, everyone whose moves or signals the rules name.
func (m *Monitor) Parties() []string {
	parties := map[string]bool{}
	for _, w := range m.watches {
		for _, atom := range w.atoms {
			parties[m.config.Party(atom, m.robot)] = true
		}
	}
	return slices.Sorted(maps.Keys(parties))
}

// Observe takes a step if anything that the rules name has changed, and returns the
// breaches that begin or end with it. now is in seconds.
//
// A step that breaks a rule is passed over, so the rule resumes, with all that it
// had come to require, at the first step that keeps it.
func (m *Monitor) Observe(holds func(ltl.Atom) bool, now float64) []events.Breach {
	letters, changed := make([]ltl.Letter, len(m.watches)), false
	for i, w := range m.watches {
		for bit, atom := range w.atoms {
			if holds(atom) {
				letters[i] |= 1 << bit
			}
		}
		changed = changed || !w.Started || letters[i] != w.Letter
	}
	if !changed {
		return nil
	}
	var news []events.Breach
	for i, w := range m.watches {
		next, _, err := w.automaton.Step(w.state, letters[i])
		broken := err == nil && w.automaton.Verdict(next) == ltl.Broken
		switch {
		case broken && w.Breach == nil:
			w.Breach, w.Since = &events.Breach{Robot: m.robot, Rule: w.rule, Assumption: w.assumption, By: m.blame(w, letters[i])}, now
			news = append(news, *w.Breach)
		case !broken && w.Breach != nil:
			over := *w.Breach
			over.Over, over.Seconds = true, now-w.Since
			news, w.Breach = append(news, over), nil
		}
		if err == nil && !broken {
			w.state = next
		}
		w.Started, w.Letter = true, letters[i]
	}
	return news
}

// blame names those who just changed something in a rule or, if nobody did, all in it.
func (m *Monitor) blame(w *watch, letter ltl.Letter) []string {
	var parties []string
	for bit, atom := range w.atoms {
		if !w.Started || letter == w.Letter || (letter^w.Letter)&(1<<bit) != 0 {
			parties = append(parties, m.config.Party(atom, m.robot))
		}
	}
	slices.Sort(parties)
	return slices.Compact(parties)
}

// Open lists the breaches that have not ended, with their length so far.
func (m *Monitor) Open(now float64) []events.Breach {
	var open []events.Breach
	for _, w := range m.watches {
		if w.Breach != nil {
			breach := *w.Breach
			breach.Seconds = now - w.Since
			open = append(open, breach)
		}
	}
	return open
}
