package rmfadapter

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

var now = time.Unix(1e9, 0)

func newBuilding() *building {
	b := &building{requester: "hedge"}
	b.configure(fleet.Config{Building: fleet.Building{
		Doors: []fleet.Door{{Name: "hall_2", Alias: "hall", Facility: "east"}, {Name: "yard", Facility: "west"}},
		Lifts: []fleet.Lift{{Name: "A", Levels: []string{"G", "L2"}, Facility: "east"}},
	}}, "east")
	return b
}

func wantRequests(t *testing.T, requests []liftRequest, want ...string) {
	t.Helper()
	var got []string
	for _, r := range requests {
		if r.Type == endSession {
			got = append(got, "end "+r.Session)
		} else {
			got = append(got, fmt.Sprint(r.Session, " to ", r.Floor))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("sent %q, want %q", got, want)
	}
}

func TestNothingIsLetGoUntilTheFleetSaysSo(t *testing.T) {
	b := newBuilding()
	b.hearDoor(doorState{"hall", doorMode{open}})
	b.hearLift(liftState{Lift: "A", Floor: "G", Session: "hedge/1"})
	if doors, lifts := b.reminders(now); len(doors)+len(lifts) > 0 {
		t.Errorf("a new adapter sent %v and %v", doors, lifts)
	}
	wantRequests(t, b.askLift(events.LiftRequest{Lift: "A"}, now), "end hedge/1")
}

func TestACloseIsRepeatedUntilTheDoorShuts(t *testing.T) {
	b := newBuilding()
	b.hearDoor(doorState{"hall", doorMode{open}})
	b.askDoor(events.DoorRequest{Door: "hall_2"}, now)
	if doors, _ := b.reminders(now); !slices.Equal(doors, []doorRequest{{stampOf(now), "hedge", "hall", doorMode{closed}}}) {
		t.Errorf("sent %v to an open door", doors)
	}
	b.hearDoor(doorState{"hall", doorMode{closed}})
	if doors, _ := b.reminders(now); len(doors) > 0 {
		t.Errorf("sent %v to a shut door", doors)
	}
	if _, ours := b.hearDoor(doorState{Door: "yard"}); ours || b.askDoor(events.DoorRequest{Door: "yard", Open: true}, now) != nil {
		t.Error("it speaks for another facility's door")
	}
}

func TestANewSessionEndsTheLastAndNeverAnothers(t *testing.T) {
	b := newBuilding()
	if state, _ := b.hearLift(liftState{Lift: "A", Floor: "G", Session: "1"}); state.Session == "1" || state.Session == "" {
		t.Errorf("another's session passes for %q", state.Session)
	}
	wantRequests(t, b.askLift(events.LiftRequest{Lift: "A", Session: "1", Level: "G"}, now), "hedge/1 to G")
	wantRequests(t, b.askLift(events.LiftRequest{Lift: "A", Session: "2", Level: "L2"}, now), "end hedge/1", "hedge/2 to L2")
	if state, _ := b.hearLift(liftState{Lift: "A", Floor: "L2", Session: "hedge/2"}); state.Session != "2" {
		t.Errorf("the fleet's session is %q", state.Session)
	}
	b.reminders(now)
	_, lifts := b.reminders(now)
	wantRequests(t, lifts, "hedge/2 to L2")
}

func TestLiftStates(t *testing.T) {
	b := newBuilding()
	for _, c := range []struct {
		heard liftState
		want  events.LiftState
	}{
		{liftState{Floor: "L2", Door: open}, events.LiftState{Level: "L2", Door: events.DoorOpen}},
		{liftState{Floor: "L1", Door: open}, events.LiftState{Level: "L2", Door: events.DoorClosed, Moving: true}},
		{liftState{Floor: "G", Motion: goingUp}, events.LiftState{Level: "G", Door: events.DoorClosed, Moving: true}},
		{liftState{Floor: "G", Door: open, Mode: fireMode}, events.LiftState{Level: "G", Door: events.DoorOpen, Offline: true}},
	} {
		c.heard.Lift, c.want.Lift = "A", "A"
		if got, _ := b.hearLift(c.heard); got != c.want {
			t.Errorf("%+v became %+v, want %+v", c.heard, got, c.want)
		}
	}
}
