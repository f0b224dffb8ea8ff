package ltl_test

import (
	"fmt"
	"log"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// An automaton serves as a monitor.
func Example() {
	rule, err := ltl.Parse("G (alarm -> X !moving)")
	if err != nil {
		log.Fatal(err)
	}
	automaton, err := ltl.NewAutomaton(rule, rule.Atoms())
	if err != nil {
		log.Fatal(err)
	}
	const alarm, moving = 1 << 0, 1 << 1
	state := automaton.Start()
	for _, letter := range []ltl.Letter{moving, alarm | moving, moving} {
		if state, _, err = automaton.Step(state, letter); err != nil {
			log.Fatal(err)
		}
		fmt.Println(automaton.Verdict(state))
	}
	// Output:
	// open
	// open
	// broken
}
