package node

import (
	"math"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

type fixedDriver struct{ senses Senses }

func (d *fixedDriver) Sense() Senses      { return d.senses }
func (*fixedDriver) Drive(events.Command) {}

func TestAnAbsurdPoseNeverReachesTheAgent(t *testing.T) {
	file, err := fleetfile.Parse("test.yaml", []byte("version: 1\nsite: {size: [2, 2]}\nrobots: {a: {start: [1, 1]}}"))
	if err != nil {
		t.Fatal(err)
	}
	f, err := floor.New(file.Config)
	if err != nil {
		t.Fatal(err)
	}
	driver, now := &fixedDriver{}, time.Unix(1e9, 0)
	n := New("a", driver, Options{Boot: 1, Record: true})
	if err := n.configure(events.New(events.Service, now, events.Configured{Fleet: f.JSON}), now); err != nil {
		t.Fatal(err)
	}
	for _, x := range []float64{math.NaN(), math.Inf(1), 1e308, 1} {
		driver.senses = Senses{Located: true, Pose: site.Pose{X: x, Y: 1}}
		if out, err := n.Tick(now); err != nil || (out.Decision.Doing != "") != (x == 1) {
			t.Errorf("at x = %g it decides %+v, with error %v", x, out.Decision, err)
		}
	}
}
