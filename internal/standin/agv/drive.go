package agv

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/site"
)

const (
	gentle  = 0.2  // It takes a bend of up to so many radians without stopping.
	onNode  = 1e-3 // metres
	aligned = 0.01 // radians
)

func (v *Vehicle) move(seconds float64) {
	halted := v.Pressed || slices.ContainsFunc(v.Errors, vda.Error.Halts)
	braking := halted || v.paused || v.cancelling && !v.quirks.CancelAtNode
	change := v.body.Acceleration * seconds
	if braking {
		change = -change
	}
	v.speed, v.turn = min(max(v.speed+change, 0), v.mostSpeed()), 0
	v.advance(v.speed*seconds, seconds, braking)
	if v.cancelling && v.speed == 0 && v.turn == 0 {
		v.dropOrder()
	}
	if !braking {
		v.work(seconds)
	}
	if v.Endurance > 0 {
		used := 100 * seconds / v.Endurance.Seconds()
		if v.charging {
			used = -used
		}
		v.Charge = min(max(v.Charge-used, 0), 100)
	}
}

// mostSpeed lets it slow in time for each edge's limit, the next sharp bend and the end of the base.
func (v *Vehicle) mostSpeed() float64 {
	most, metres, at, heading := v.body.Speed, 0.0, v.Pose.Point(), v.Pose.Yaw
	within := func(speed float64) float64 { return math.Sqrt(speed*speed + 2*v.body.Acceleration*metres) }
	for _, l := range v.ahead {
		way := l.node.Position.Point().Sub(at)
		if !l.node.Released || way.Len() > onNode && math.Abs(site.Wrap(way.Angle()-heading)) > gentle {
			break
		}
		most = min(most, within(cmp.Or(l.edge.MaxSpeed, v.body.Speed)))
		if metres, at = metres+way.Len(), l.node.Position.Point(); way.Len() > onNode {
			heading = way.Angle()
		}
		if l.node.Position.Theta != nil {
			break
		}
	}
	return min(most, within(0))
}

// advance drives some metres of the base, or else turns on the spot.
func (v *Vehicle) advance(metres, seconds float64, braking bool) {
	facing := func(yaw, slack float64) bool {
		off := site.Wrap(yaw - v.Pose.Yaw)
		if math.Abs(off) > slack && !braking {
			v.speed, v.turn = 0, min(max(off/seconds, -v.body.Turn), v.body.Turn)
			v.Pose.Yaw = site.Wrap(v.Pose.Yaw + v.turn*seconds)
		}
		return math.Abs(off) <= slack
	}
	for len(v.ahead) > 0 && v.ahead[0].node.Released {
		node := v.ahead[0].node
		if way := node.Position.Point().Sub(v.Pose.Point()); way.Len() > onNode {
			if metres == 0 && braking || !facing(way.Angle(), gentle) {
				return
			}
			step := min(metres, way.Len())
			at := v.Pose.Point().Add(way.Scale(step / way.Len()))
			if v.Pose, metres = (site.Pose{X: at.X, Y: at.Y, Yaw: way.Angle()}), metres-step; step < way.Len() {
				return
			}
		}
		if theta := node.Position.Theta; theta != nil && !facing(*theta, aligned) {
			return
		}
		v.last, v.ahead = node, v.ahead[1:]
	}
	v.speed = 0
}

// work goes on with a pick or a drop.
func (v *Vehicle) work(seconds float64) {
	if v.handlingLeft == 0 {
		return
	}
	if v.handlingLeft = max(v.handlingLeft-seconds, 0); v.handlingLeft > 0 {
		return
	}
	for i := range v.actions {
		switch action := &v.actions[i]; {
		case action.Status != vda.Running:
		case v.Jammed:
			action.Status, action.Result = vda.Failed, "the load is jammed"
		case action.Type == vda.Pick:
			action.Status, v.Loads = vda.Finished, v.Loads+1
		case action.Type == vda.Drop:
			action.Status, v.Loads = vda.Finished, v.Loads-1
		}
	}
}
