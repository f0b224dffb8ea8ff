package main

import (
	"context"
	"log/slog"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/cmd/internal/rmfadapter"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/standin"
)

const twoLevels = `version: 1
site:
  levels:
    G: {size: [4.4, 2], walls: [[1.4, 0, 1.5, 0.5], [1.4, 1.5, 1.5, 2], [3.2, 0, 4.4, 0.35], [3.2, 1.65, 4.4, 2]]}
    L1: {size: [4.4, 2], walls: [[0, 0, 0.6, 2], [3.2, 0, 4.4, 0.35], [3.2, 1.65, 4.4, 2]]}
doors: {Lobby Door: {line: [1.45, 0.5, 1.45, 1.5], seconds: 1}}
lifts: {Lift A: {rect: [3.2, 0.35, 4.4, 1.65], levels: [G, L1], seconds: 3}}
regions: {ward: {level: L1, circle: [1.8, 1, 0.3]}}
robots: {ada: {start: [0.6, 1, 0]}}
`

// adapter runs what `hedge rmf` does, with the facility's own credential.
func (l *lab) adapter() (stop func()) {
	conn := l.dial(events.Source{Role: events.RoleFacility, Name: fleet.DefaultFacility})
	return background(l.t, func(ctx context.Context) {
		options := rmfadapter.Options{URL: l.bridge + standin.BuildingPath, Fleet: "hedge", Log: slog.New(slog.NewTextHandler(l.t.Output(), nil))}
		if err := rmfadapter.Run(ctx, conn, options); err != nil {
			l.t.Error(err)
		}
	})
}

func TestARobotPassesADoorAndRidesALiftThroughOpenRMF(t *testing.T) {
	t.Parallel()
	f := parse(twoLevels)
	l := newLab(t, f, f, standin.Options{})
	stopAdapter := l.adapter()
	stopAgent := l.agent("ada", "--maps", "/maps/{level}.yaml")
	l.ask(events.Order{Robot: "ada", Visit: []string{"ward"}})

	l.await("ada is in the shaft", func() bool {
		_, lifts := l.Facilities()
		return lifts[0].Moving
	})
	stopAdapter()
	l.adapter()
	l.await("ada drives out on L1", func() bool {
		truth := l.Truth()["ada"]
		return truth.Level == "L1" && truth.Moving.Speed > 0
	})
	if truth := l.Truth()["ada"]; truth.Map != "L1" {
		t.Errorf("ada drives on L1 with the map of %s", truth.Map)
	}
	l.await("ada has been to the ward", func() bool { return l.served(1, "ada") })
	l.await("the door and the lift are let go", func() bool {
		doors, lifts := l.Facilities()
		return doors[0].Mode == events.DoorClosed && lifts[0].Session == ""
	})

	// After a power cut the map server has the ground floor's map again, and only the fleet knows the level.
	stopAgent()
	before := l.Truth()["ada"].Located
	l.Reboot("ada")
	l.agent("ada", "--maps", "/maps/{level}.yaml")
	l.await("ada is at work again", func() bool { return l.Truth()["ada"].Located > before && l.robot("ada").Doing == events.Idle })
	if truth := l.Truth()["ada"]; truth.Map != "L1" {
		t.Errorf("ada woke on L1 with the map of %s", truth.Map)
	}

	for _, on := range []bool{true, false} {
		l.AfflictBuilding(standin.BuildingTrouble{Fire: on})
		l.await("the fleet follows the fire alarm", func() bool {
			status := l.status()
			return len(status.Robots) > 0 && slices.ContainsFunc(status.Fires, func(f events.Fire) bool { return f.On }) == on
		})
	}
	l.verify()
}
