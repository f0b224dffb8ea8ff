package agent_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

const hall = `
version: 1
site: {size: [14, 12]}
regions: {far: {circle: [7, 11, 0.3]}, west: {rect: [0, 0, 1, 12]}, east: {rect: [13, 0, 14, 12]}}
visitors: {person: {radius: 0.25, speed: 1.6, goals: [west, east]}}
robots: {a: {start: [7, 2]}}
`

// crossHall drives a robot for half a minute among five people who walk to and fro across its
// route, and returns how long each tick took.
func crossHall(b *testing.B, f *floor.Floor) []time.Duration {
	a, err := agent.New(f, "a", 1)
	if err != nil {
		b.Fatal(err)
	}
	pose, goal := site.Pose{X: 7, Y: 2, Yaw: math.Pi / 2}, events.Goal{Area: site.Area{In: []string{"far"}}, At: site.Point{X: 7, Y: 11}}
	brief, took := events.Brief{Boot: 1, Transition: &events.Transition{Plan: events.Plan{Goal: &goal}}}, make([]time.Duration, 600)
	var d events.Decision
	for tick := range took {
		in := events.Inputs{Time: int64(tick+1) * events.Period.Milliseconds(), Pose: pose, Moving: d.Command, Briefed: true, Brief: new(brief)}
		if tick%3 == 0 {
			in.Scan = &events.Scan{Ranges: make([]int, 180)}
		}
		for i := range 5 {
			speed := 0.9 + 0.1*float64(i)
			walked := math.Mod(4.3*float64(i)+speed*float64(tick)*events.Period.Seconds(), 20) - 10
			in.Others = append(in.Others, events.Other{
				Name: "person", Track: i, At: site.Point{X: 2 + math.Abs(walked), Y: 3 + 0.9*float64(i)}, Velocity: site.Point{X: math.Copysign(speed, walked)},
			})
		}
		began := time.Now()
		d = a.Tick(in)
		took[tick], pose = time.Since(began), track.Move(pose, d.Command, events.Period.Seconds())
		if d.Claim != nil {
			way := track.Whole([]site.Point{d.Claim.Pose.Point(), goal.At})
			brief.Grant = &events.Grant{Claim: d.Claim.Number, Path: way.Path, Limit: way.Limit, Arrives: true, Width: 1}
		}
	}
	if pose.Y < 3 {
		b.Fatalf("the robot got only to %v", pose)
	}
	return took
}

// BenchmarkTickAmongFivePeople times [agent.Agent.Tick]. Every pass makes the same ticks, so each
// counts with its least time, which leaves out what other programs took.
func BenchmarkTickAmongFivePeople(b *testing.B) {
	for _, controller := range []string{fleet.Contingency, fleet.Track} {
		b.Run(controller, func(b *testing.B) {
			file, err := fleetfile.Parse("hall.yaml", []byte(hall))
			if err != nil {
				b.Fatal(err)
			}
			file.Tuning.Controller = controller
			f, err := floor.New(file.Config)
			if err != nil {
				b.Fatal(err)
			}
			least := crossHall(b, f)
			for b.Loop() {
				for i, took := range crossHall(b, f) {
					least[i] = min(least[i], took)
				}
			}
			slices.Sort(least)
			b.ReportMetric(least[len(least)/2].Seconds()*1000, "median-ms")
			b.ReportMetric(least[len(least)*99/100].Seconds()*1000, "p99-ms")
		})
	}
}
