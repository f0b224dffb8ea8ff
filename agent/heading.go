package agent

import (
	"math"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/site"
)

// stay is the region of the robot's order, if that asks for a heading and the robot is in it.
func (a *mind) stay() (site.Region, bool) {
	if a.transition() == nil {
		return site.Region{}, false
	}
	region, _ := a.space.Site.Region(a.transition().Face)
	return region, region.Heading != nil && a.within(site.Area{In: []string{region.Name}})
}

// facing reports whether the robot is in such a region and faces as it asks.
func (a *mind) facing() bool {
	region, staying := a.stay()
	return staying && region.FacedBy(a.pose().Yaw)
}

// faceStay returns the rate of turn that brings a standing robot round to the heading of its
// stay, if that has one.
func (a drive) faceStay() (turn float64, wanted bool) {
	const exact = 0.01 // radians
	region, staying := a.stay()
	if !staying || math.Abs(site.Wrap(*region.Heading-a.Position.Pose.Yaw)) < exact {
		return 0, staying
	}
	return track.Face(a.Position.Pose, *region.Heading, a.space.Body), true
}
