package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// warehouse has robots whose rules all differ: each patrols two regions and yields a third to people.
func warehouse(b *testing.B, regions, robots int) *fleet.Fleet {
	var text strings.Builder
	text.WriteString("version: 1\nsite: {size: [42, 22]}\nvisitors: {human: {radius: 0.25, speed: 1.5}}\nregions:\n")
	for i := range regions {
		fmt.Fprintf(&text, "  r%d: {circle: [%d, %d, 0.5]}\n", i, 2+i%20*2, 2+i/20*2)
	}
	text.WriteString("robots:\n")
	for i := range robots {
		fmt.Fprintf(&text, "  b%d:\n    start: [%d, %d]\n    assume: G F !at(human, r%d)\n", i, 1+i%20*2, 1+i/20*2, i+2)
		fmt.Fprintf(&text, "    guarantee:\n    - G F at(self, r%d)\n    - G F at(self, r%d)\n    - G !(at(self, r%d) & at(human, r%[3]d))\n", i, i+1, i+2)
	}
	return parse(b, text.String())
}

func mustPass(b *testing.B, f *fleet.Fleet) {
	if report, err := check.Fleet(f); err != nil || len(report.Findings) > 0 {
		b.Fatal(report, err)
	}
}

// forgetFloor makes package floor prepare the next configuration from nothing.
func forgetFloor(f *fleet.Fleet, round int) { f.Tuning.Horizon = 10 + round%2 }

func BenchmarkCheckPaper(b *testing.B) {
	for round := 0; b.Loop(); round++ {
		f, err := fleetfile.Load("../../examples/paper.yaml")
		if err != nil {
			b.Fatal(err)
		}
		forgetFloor(f, round)
		mustPass(b, f)
	}
}

func BenchmarkCheckWarehouse(b *testing.B) {
	f := warehouse(b, 200, 100)
	for round := 0; b.Loop(); round++ {
		forgetFloor(f, round)
		mustPass(b, f)
	}
}

// BenchmarkNewOrder solves a robot's game for an order and plays its first round. The
// small site is the baseline: the cost should not grow with what the rules do not name.
func BenchmarkNewOrder(b *testing.B) {
	for _, size := range [][2]int{{10, 1}, {200, 100}} {
		b.Run(fmt.Sprintf("regions=%d/robots=%d", size[0], size[1]), func(b *testing.B) {
			f := warehouse(b, size[0], size[1])
			prepared, err := floor.New(f.Config)
			if err != nil {
				b.Fatal(err)
			}
			rules, err := game.Compile(prepared, prepared.Space(f.Robots[0].Name, ""), f.Robots[0])
			if err != nil {
				b.Fatal(err)
			}
			player, view := game.NewPlayer(rules, game.Memory{}), game.View{At: f.Robots[0].Start.Point(), Holds: nothing}
			for round := 0; b.Loop(); round++ { // more regions in turn than a robot keeps games for
				if turn, err := player.Play(fmt.Sprint("r", round%size[0]), view); err != nil || turn.Plan.Goal == nil {
					b.Fatal(turn, err)
				}
			}
		})
	}
}

func nothing(ltl.Atom) bool { return false }
