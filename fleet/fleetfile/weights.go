package fleetfile

import "github.com/hedgefleet/hedge/fleet"

func weights(w *fleet.Weights) form {
	return object("the weights",
		optional("position", positive(&w.Position), "on the squared metres off the reference"),
		optional("heading", positive(&w.Heading), "on the squared radians off it"),
		optional("speed", positive(&w.Speed), "on the squared error of speed"),
		optional("turn", positive(&w.Turn), "on the squared error of the rate of turn"),
		optional("robot", positive(&w.Robot), "of another robot as a player, against the robot's own 1"),
		optional("visitor", positive(&w.Visitor), "of a visitor as a player"),
		optional("touch", positive(&w.Touch), "the seconds of delay that a touch by a visitor is worth"),
		optional("switching", positive(&w.Switching), "the seconds of delay that a change of manoeuvre is worth"),
	)
}
