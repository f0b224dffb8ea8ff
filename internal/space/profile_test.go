package space

import (
	"testing"

	"github.com/hedgefleet/hedge/fleet"
)

func TestEachLayerKeepsMoreMarginThanTheOneBelow(t *testing.T) {
	p := ProfileOf(fleet.Config{}.Body(fleet.TurtleBot4))
	for name, m := range map[string]Margin{"wall": p.Wall, "robot": p.Robot, "area": p.Area} {
		if m.Filter <= 0 || m.Planner <= m.Filter || m.Route <= m.Planner {
			t.Errorf("the %s margins are %+v", name, m)
		}
	}
}
