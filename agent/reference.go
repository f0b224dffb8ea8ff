package agent

import (
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// rollOut is the reference for a track: what plain pursuit would do on an empty floor, after a trunk.
func (a drive) rollOut(way track.Track, trunk []planner.Stage, steps int) []planner.Stage {
	stages, pose := make([]planner.Stage, steps), a.Position.Pose
	if copy(stages, trunk) > 0 {
		pose = trunk[len(trunk)-1].Pose
	}
	for k := len(trunk); k < steps; k++ {
		command := way.Pursue(pose, &a.space.Profile, planner.Step)
		pose = track.Move(pose, command, planner.Step)
		way.Advance(pose.Point())
		stages[k] = planner.Stage{Command: command, Pose: pose}
	}
	return stages
}

// imagine is the reference for a plan that has no granted route.
func (a drive) imagine(plan events.Plan, closed site.Barrier, trunk []planner.Stage, steps int) []planner.Stage {
	if way := a.localRoute(plan); way != nil {
		return a.rollOut(a.shortOf(*way, closed), trunk, steps)
	}
	return a.rollOut(track.Track{}, trunk, steps)
}

// rehearse is [drive.rollOut] among walkers: it speeds up only as the wheels can, and is held
// back as the safety filter would hold it. It advances the way.
func (a drive) rehearse(way *track.Track, trunk []planner.Stage, steps int, walkers []walker) []planner.Stage {
	stages, speed := make([]planner.Stage, steps), a.Command.Speed
	scene := safety.Scene{Profile: a.space.Profile, Pose: a.Position.Pose, Lag: a.Lag.Seconds()}
	if copy(stages, trunk) > 0 {
		scene.Pose, speed = trunk[len(trunk)-1].Pose, trunk[len(trunk)-1].Command.Speed
	}
	for k := len(trunk); k < steps; k++ {
		command := way.Pursue(scene.Pose, &a.space.Profile, planner.Step)
		command.Speed = min(command.Speed, speed+a.space.Acceleration*planner.Step)
		for _, w := range walkers {
			if k > 0 && k <= len(w.paths[0]) && command.Speed > 0 {
				command.Speed = min(command.Speed, scene.SpeedNear(safety.Agent{At: w.paths[0][k-1], Velocity: w.Velocity, Radius: w.radius, TopSpeed: w.topSpeed}))
			}
		}
		if speed = command.Speed; command != (events.Command{}) {
			scene.Pose = track.Move(scene.Pose, command, planner.Step)
			way.Advance(scene.Pose.Point())
		}
		stages[k] = planner.Stage{Command: command, Pose: scene.Pose}
	}
	return stages
}
