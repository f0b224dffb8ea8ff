package ros

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
	"github.com/hedgefleet/hedge/site"
)

const (
	stalePeople = time.Second
	mostPeople  = 64 // The nearest of a longer list are kept.
)

// Person is somebody whom the robot's own detector sees, on the map.
type Person struct {
	Track        int // It stays the same while the person stays in sight.
	At, Velocity site.Point
}

// People returns whom the topic of people last listed, and whether that is current. An empty
// list that is current means that the detector sees nobody.
func (d *Driver) People() (seen []Person, current bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.readings.age(peopleTopic, time.Now()) > stalePeople {
		return nil, false
	}
	for _, t := range d.readings.people.tracks {
		seen = append(seen, t.Person)
	}
	return seen, true
}

// peopleTypes are the endings of the types that [peopleMessage] reads.
var peopleTypes = []string{"People", "PositionMeasurementArray", "TrackedPersons", "Detection3DArray", "PoseArray"}

// peopleMessage has the fields of every such type; a message fills one of its lists.
type peopleMessage struct {
	Header header
	People []struct {
		Name          string
		ObjectID      string `json:"object_id"`
		Position, Pos *vector
	}
	Tracks []struct {
		ID   uint64 `json:"track_id"`
		Pose struct{ Pose placement }
	}
	Detections []struct {
		ID   string
		Bbox struct{ Center placement }
	}
	Poses []placement
}

// detection is one entry of such a message. Its id is empty if the detector gives none.
type detection struct {
	id string
	at vector
}

func (m peopleMessage) detections() (all []detection) {
	for _, p := range m.People {
		// A measurement's name is that of its detector.
		if p.Pos != nil {
			all = append(all, detection{p.ObjectID, *p.Pos})
		} else if p.Position != nil {
			all = append(all, detection{p.Name, *p.Position})
		}
	}
	for _, t := range m.Tracks {
		all = append(all, detection{strconv.FormatUint(t.ID, 10), t.Pose.Pose.Position})
	}
	for _, d := range m.Detections {
		all = append(all, detection{d.ID, d.Bbox.Center.Position})
	}
	for _, p := range m.Poses {
		all = append(all, detection{at: p.Position})
	}
	return all
}

// people follows detections from message to message. Few types carry a velocity, so it is always estimated.
type people struct {
	tracks []personTrack
	issued int
}

type personTrack struct {
	Person
	id string
}

// hearPeople skips a message that cannot be put on the map, so that it counts as silence.
func (r *readings) hearPeople(msg peopleMessage, now time.Time) {
	pose, current := r.tracked(now)
	detections := msg.detections()
	toMap, joined := r.toMap(frameName(msg.Header.Frame), pose)
	if !current || !joined && len(detections) > 0 {
		return
	}
	var seen []personTrack
	for _, d := range detections {
		if d.at.sane() {
			seen = append(seen, personTrack{Person{At: toMap.onFloor(d.at.array())}, d.id})
		}
	}
	slices.SortStableFunc(seen, func(a, b personTrack) int { return cmp.Compare(a.At.Dist(pose.Point()), b.At.Dist(pose.Point())) })
	if r.age(peopleTopic, now) > stalePeople {
		r.people.tracks = nil
	}
	r.people.follow(seen[:min(len(seen), mostPeople)], r.age(peopleTopic, now).Seconds())
	r.note(peopleTopic, now)
}

// toMap returns the transform from a frame to the map, for the robot at a pose.
func (r *readings) toMap(frame string, pose site.Pose) (transform, bool) {
	switch frame {
	case r.mapFrame:
		return identity, true
	case r.odomFrame:
		return transformOf(r.origin), r.has(mapToOdom)
	}
	toBody, joined := r.frames.between(frame, r.baseFrame)
	return transformOf(pose).after(toBody), joined
}

// follow gives each one seen the track of the nearest who had the same id some seconds ago, or a new one.
func (p *people) follow(seen []personTrack, seconds float64) {
	const (
		fastest, jitter = 3.0, 0.3 // Nobody moves more than these m/s and metres between messages.
		smoothing       = 0.3      // A velocity settles over these seconds.
	)
	for i := range seen {
		now, nearest, gap := &seen[i], -1, jitter+fastest*seconds
		for j, before := range p.tracks {
			if d := before.At.Add(before.Velocity.Scale(seconds)).Dist(now.At); before.id == now.id && d < gap {
				nearest, gap = j, d
			}
		}
		if nearest < 0 {
			p.issued++
			now.Track = p.issued
			continue
		}
		before := p.tracks[nearest]
		now.Track = before.Track
		now.Velocity = before.Velocity.Scale(smoothing).Add(now.At.Sub(before.At)).Scale(1 / (smoothing + seconds))
		p.tracks = slices.Delete(p.tracks, nearest, nearest+1)
	}
	p.tracks = seen
}

// watchPeople keeps the people up to date over a socket of their own, until that fails or falls silent.
func (d *Driver) watchPeople(ctx context.Context, up func()) error {
	name := d.config.name(d.config.Topics.People)
	kind, err := rosbridge.TopicType(ctx, d.config.URL, name)
	switch {
	case err != nil:
		return err
	case kind == "":
		return fmt.Errorf("nothing publishes %s", name)
	case !slices.Contains(peopleTypes, kind[strings.LastIndex(kind, "/")+1:]):
		return fmt.Errorf("%s is of %.80s, and people are read from %s", name, kind, strings.Join(peopleTypes, ", "))
	}
	topics := []topic{{peopleTopic, name, kind, 100 * time.Millisecond, 5 * time.Second, decoded((*readings).hearPeople)}}
	return d.subscribed(ctx, topics, up, func(open time.Duration) error {
		if min(open, d.silence(peopleTopic)) > silentSocket {
			return fmt.Errorf("%s is silent, or is in a frame that tf does not join to the map", name)
		}
		return nil
	})
}
