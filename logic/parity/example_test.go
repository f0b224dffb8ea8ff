package parity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hedgefleet/hedge/logic/parity"
)

// Ego must come to the goal again and again. It may wait, but not for ever.
func Example() {
	var g parity.Game
	hall := g.AddVertex(parity.Ego, 1)
	goal := g.AddVertex(parity.Env, 2)
	pit := g.AddVertex(parity.Ego, 1)
	g.AddEdge(hall, hall)
	g.AddEdge(hall, goal)
	g.AddEdge(hall, pit)
	g.AddEdge(goal, hall)

	template, err := parity.Solve(context.Background(), &g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(template.Winning(hall), template.Unsafe(hall, pit), template.LiveGroups())
	// Output: true true [[{0 1}]]
}
