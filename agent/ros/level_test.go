package ros_test

import (
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/standin"
)

// The robot is on L1. The map of L2 is too long for rosbridge's client to read, and looks the same from there.
const threeLevels = `version: 1
site:
  levels:
    G: {size: [4, 3], walls: [[2, 0, 2.1, 3], [0, 1.7, 2, 1.8]]}
    L1: {size: [4, 3]}
    L2: {size: [32, 32], walls: [[4, 0, 4.1, 3], [0, 3, 4.1, 3.1]]}
robots: {r1: {level: L1, start: [1.5, 1.2, 0.5]}}
`

func TestALevelIsConfirmedOnlyWithItsMap(t *testing.T) {
	t.Parallel()
	f := must(fleetfile.Parse("fleet.yaml", []byte(threeLevels)))
	plan := must(floor.New(f.Config))
	for name, c := range map[string]struct{ maps, level, fault string }{
		"the right level": {"/maps/{level}.yaml", "L1", ""},
		"a large map":     {"/maps/{level}.yaml", "L2", ""},
		"another level":   {"/maps/{level}.yaml", "G", "what it sees does not fit the map of G"},
		"no such file":    {"/maps/{level}.yml", "L1", "the map server cannot load /maps/L1.yml: there is no such file"},
		"no maps":         {"", "L1", "the site has several levels; say where their maps are with --maps"},
	} {
		t.Run(name, func(t *testing.T) {
			r := &rig{t: t, robots: must(standin.New(f, standin.Options{}))}
			server := httptest.NewServer(r.robots)
			r.driver = must(ros.New(ros.Config{URL: "ws" + strings.TrimPrefix(server.URL, "http") + "/r1", Maps: c.maps}))
			r.driver.Configure(node.Setup{Robot: f.Robots[0], Body: f.Body(f.Robots[0].Model), Site: plan.Level("L1"), Floor: plan, ScanRange: 3})
			var running sync.WaitGroup
			running.Go(func() { r.robots.Run(t.Context()) })
			running.Go(func() { r.driver.Run(t.Context()) })
			t.Cleanup(func() { running.Wait(); server.Close() })

			var senses node.Senses
			r.await("the driver has done what it can", func() bool {
				if senses = r.driver.Sense(); senses.Located {
					r.driver.ChangeLevel(c.level, plan.Level(c.level), senses.Pose)
				}
				return senses.Level != "" || c.fault != "" && senses.Fault == c.fault
			})
			if truth := r.truth(); (senses.Level == c.level) != (c.fault == "") || c.fault == "" && (truth.Map != c.level || truth.Located == 0) {
				t.Errorf("the driver says %q, and the robot is %+v", senses.Level, truth)
			}
		})
	}
}
