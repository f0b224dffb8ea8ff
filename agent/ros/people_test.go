package ros

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/site"
)

func (b *bench) hearOfPeople(frame, fields string) {
	decoded((*readings).hearPeople)(&b.readings, json.RawMessage(fmt.Sprintf(`{"header":{"frame_id":%q},%s}`, frame, fields)), b.now)
}

// The bench's robot is at (2, 4) and faces along y, so somebody a metre ahead is at (2, 5).
func TestEveryTypeOfPeopleIsPutOnTheMap(t *testing.T) {
	for _, c := range []struct{ frame, fields string }{
		{"map", `"people":[{"name":"7","position":{"x":2,"y":5}}]`},
		{"odom", `"people":[{"name":"leg_detector","object_id":"7","pos":{"x":2,"y":0}}]`},
		{"/base_link", `"tracks":[{"track_id":7,"pose":{"pose":{"position":{"x":1}}}}]`},
		{"optical", `"detections":[{"id":"7","bbox":{"center":{"position":{"x":0,"y":-0.4,"z":0.9}}}}]`},
		{"base_link", `"poses":[{"position":{"x":1}},{"position":{"x":null}}]`},
	} {
		b := ready()
		b.hear(staticTopic, `{"transforms":[{"header":{"frame_id":"base_link"},"child_frame_id":"optical","transform":{"translation":{"x":0.1},"rotation":{"x":-0.5,"y":0.5,"z":-0.5,"w":0.5}}}]}`)
		b.hearOfPeople(c.frame, c.fields)
		if got := b.people.tracks; len(got) != 1 || got[0].At.Dist(site.Point{X: 2, Y: 5}) > 1e-9 {
			t.Errorf("%s: got %+v", c.fields, got)
		}
	}
}

func TestPeopleWhoCannotBePlacedAreNoEmptyRoom(t *testing.T) {
	b := ready()
	b.hearOfPeople("nowhere", `"poses":[{"position":{"x":1}}]`)
	b.wait(2*time.Second, tfTopic)
	b.hearOfPeople("base_link", `"poses":[]`)
	if b.has(peopleTopic) {
		t.Error("a message in an unknown frame, or to a robot without a pose, counted")
	}
}

func TestNamelessPeopleKeepTheirTracksAsTheyPass(t *testing.T) {
	b := ready()
	for i := range 40 {
		east := fmt.Sprintf(`{"position":{"x":%g,"y":5}}`, 0.1*float64(i))
		west := fmt.Sprintf(`{"position":{"x":%g,"y":5.3}}`, 4-0.1*float64(i))
		b.wait(100 * time.Millisecond)
		b.hearOfPeople("map", `"poses":[`+[]string{east + "," + west, west + "," + east}[i%2]+`]`)
	}
	for _, p := range b.people.tracks {
		if want := math.Copysign(1, 5.1-p.At.Y); p.Track > 2 || p.Velocity.Dist(site.Point{X: want}) > 0.01 {
			t.Errorf("got %+v", p)
		}
	}
	if len(b.people.tracks) != 2 {
		t.Errorf("got %+v", b.people.tracks)
	}
}
