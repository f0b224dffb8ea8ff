package figures

import (
	"maps"
	"slices"
)

// clearLead is the seconds by which a controller must be first to count as sooner.
const clearLead = 0.5

// Summary is how a controller did over the variations of a scenario. Its counts are of runs.
type Summary struct {
	Scenario   string `json:"scenario"`
	Controller string `json:"controller"`
	Runs       int    `json:"runs"`
	Broke      int    `json:"broke"` // a guarantee
	Collided   int    `json:"collided"`
	Touched    int    `json:"touched"` // by a visitor on a floor
	Arrived    int    `json:"arrived"`
	Sooner     int    `json:"sooner"`  // by over half a second than contingency, or for that than MPC
	Closest    Spread `json:"closest"` // metres
	Goal       Spread `json:"goal"`    // seconds, of the runs that arrived
}

// Spread sums up some values. It is zero if there are none.
type Spread struct {
	Least  float64 `json:"least"`
	Median float64 `json:"median"`
	Most   float64 `json:"most"`
}

func spreadOf(values []float64) Spread {
	sorted, n := slices.Sorted(slices.Values(values)), len(values)
	if n == 0 {
		return Spread{}
	}
	return Spread{sorted[0], (sorted[(n-1)/2] + sorted[n/2]) / 2, sorted[n-1]}
}

func summarise(variations []variation) []Summary {
	baseline, tracking, contingency := map[string][]Outcome{}, map[string][]Outcome{}, map[string][]Outcome{}
	for _, p := range variations {
		baseline[p.scenario] = append(baseline[p.scenario], p.baseline)
		tracking[p.scenario] = append(tracking[p.scenario], p.tracking)
		contingency[p.scenario] = append(contingency[p.scenario], p.contingency)
	}
	var summaries []Summary
	for _, scenario := range slices.Sorted(maps.Keys(baseline)) {
		b, t, c := baseline[scenario], tracking[scenario], contingency[scenario]
		summaries = append(summaries, tally(scenario, b, c), tally(scenario, t, c), tally(scenario, c, b))
	}
	return summaries
}

// tally sums up one controller's outcomes, against the other's in the same variations.
func tally(scenario string, own, other []Outcome) Summary {
	s := Summary{Scenario: scenario, Controller: own[0].Controller, Runs: len(own)}
	var closest, goals []float64
	for i, o := range own {
		s.Broke, s.Collided = s.Broke+min(o.Breaches, 1), s.Collided+min(o.Collisions, 1)
		s.Touched += min(o.Touches, 1)
		if closest = append(closest, o.Closest); o.Goal == 0 {
			continue
		}
		if goals = append(goals, o.Goal); o.Goal < other[i].Goal-clearLead {
			s.Sooner++
		}
	}
	s.Arrived, s.Closest, s.Goal = len(goals), spreadOf(closest), spreadOf(goals)
	return s
}
