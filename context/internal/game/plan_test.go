package game_test

import (
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

func TestAPlanTellsApartCellsThatLookAlike(t *testing.T) {
	// The gate cuts off the end of the hall, and a wall cuts the bay in two.
	f, err := fleetfile.Parse("hall.yaml", []byte(`
version: 1
site: {size: [14, 4], walls: [[0, 1.9, 4, 2.1]]}
regions: {gate: {rect: [12, 0, 13, 4]}, bay: {rect: [0, 0, 2, 4]}}
robots: {bot: {start: [3, 3]}}`))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := floor.New(f.Config)
	if err != nil {
		t.Fatal(err)
	}
	rules, err := game.Compile(prepared, prepared.Space(f.Robots[0].Name, ""), f.Robots[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, y := range []float64{0.4, 3.6} {
		for _, region := range []string{"gate", "bay"} {
			turn, err := game.NewPlayer(rules, game.Memory{}).Play(region, game.View{At: site.Point{X: 3, Y: y}})
			if err != nil {
				t.Fatal(err)
			}
			if goal := turn.Plan.Goal; !slices.Equal(goal.In, []string{region}) || region == "bay" && (goal.At.Y > 2) != (y > 2) {
				t.Errorf("from y = %g, an order to %s leads to %+v", y, region, *goal)
			}
		}
	}
}
