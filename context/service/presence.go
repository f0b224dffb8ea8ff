package service

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

const (
	nearPeriod   = time.Second
	mostNear     = 3                       // A robot is told of this many neighbours.
	reportsCount = 1400 * time.Millisecond // A robot at rest reports once a second.
	sightsCount  = 600 * time.Millisecond
	// A neighbour is near within this part of a robot's hearing, so that positions which are a second old will do.
	nearWithin = 2.0 / 3
)

// presence is who the service hears now, and where. From it each robot is told whom it must be
// hearing too. Nothing of it is stored: it is of use only while it is fresh.
type presence struct {
	speakers map[speaker]heardAt
	near     map[string]*[]string
	nearAt   time.Time
}

type speaker struct {
	name    string
	track   int
	visitor bool
}

type heardAt struct {
	at    site.Point
	level string
	until time.Time
}

func (p *presence) hear(who speaker, level string, at site.Point, until time.Time) {
	if p.speakers == nil {
		p.speakers = map[speaker]heardAt{}
	}
	if _, known := p.speakers[who]; known || len(p.speakers) < mostTracks {
		p.speakers[who] = heardAt{at, level, until}
	}
}

func (p *presence) read(e events.Event, now time.Time) {
	if report, ok := e.Data.(events.Report); ok && e.Source.Role == events.RoleRobot {
		p.hear(speaker{name: e.Source.Name}, report.Level, report.Pose.Point(), now.Add(reportsCount))
	}
}

// survey works out each robot's neighbours, once a period. A list that has not changed keeps its address.
func (p *presence) survey(f *floor.Floor, now time.Time) {
	if since := now.Sub(p.nearAt); since >= 0 && since < nearPeriod {
		return
	}
	robots := map[string]bool{}
	for _, robot := range f.Config.Robots {
		robots[robot.Name] = true
	}
	maps.DeleteFunc(p.speakers, func(who speaker, h heardAt) bool { return now.After(h.until) || !who.visitor && !robots[who.name] })
	before := p.near
	p.near, p.nearAt = map[string]*[]string{}, now
	for name := range robots {
		switch names := p.neighbours(f, name); {
		case len(names) == 0:
		case before[name] != nil && slices.Equal(*before[name], names):
			p.near[name] = before[name]
		default:
			p.near[name] = &names
		}
	}
}

// neighbours lists the nearest few, by name.
func (p *presence) neighbours(f *floor.Floor, robot string) (names []string) {
	self, heard := p.speakers[speaker{name: robot}]
	if !heard {
		return nil
	}
	reach, distances := nearWithin*min(f.Hearing(robot), f.Earshot()), map[string]float64{}
	for who, h := range p.speakers {
		if d := h.at.Dist(self.at); d < reach && who.name != robot && h.level == self.level {
			if known, ok := distances[who.name]; !ok || d < known {
				distances[who.name] = d
			}
		}
	}
	names = slices.SortedFunc(maps.Keys(distances), func(a, b string) int { return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(a, b)) })
	names = names[:min(len(names), mostNear)]
	slices.Sort(names)
	return names
}

func (p *presence) heard(now time.Time) events.Heard {
	all := events.Heard{Robots: []string{}, Visitors: []string{}}
	for who, h := range p.speakers {
		switch {
		case now.After(h.until):
		case who.visitor:
			all.Visitors = append(all.Visitors, who.name)
		default:
			all.Robots = append(all.Robots, who.name)
		}
	}
	slices.Sort(all.Robots)
	slices.Sort(all.Visitors)
	all.Visitors = slices.Compact(all.Visitors)
	return all
}
