package site

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
)

// Apron is how far, in metres, lanes run on past both ends of a road, so that traffic
// has somewhere to come from.
const Apron = 300

// Road is a straight one-way road along +y from the origin. Its lanes count from 1 on
// the right, where x is greatest.
type Road struct {
	Lanes     int     `json:"lanes"`
	LaneWidth float64 `json:"lane_width"`
	Length    float64 `json:"length"`
}

// Layout returns the site of a valid road, with a region for each lane.
func (r Road) Layout() Layout {
	l := Layout{Road: &r, Size: &Point{r.Width(), r.Length}}
	for lane := 1; lane <= r.Lanes; lane++ {
		right := float64(r.Lanes - lane + 1)
		strip := Rect{Point{(right - 1) * r.LaneWidth, -Apron}, Point{right * r.LaneWidth, r.Length + Apron}}
		l.Regions = append(l.Regions, Region{Name: LaneName(lane), Shape: Shape{Rect: &strip}})
	}
	return l
}

// LaneName is the name of a lane's region.
func LaneName(lane int) string { return "lane" + strconv.Itoa(lane) }

// Lane returns the number of the lane with a name, or 0 if there is none.
func (r Road) Lane(name string) int {
	for lane := 1; lane <= r.Lanes; lane++ {
		if LaneName(lane) == name {
			return lane
		}
	}
	return 0
}

// Width is that of all the lanes together.
func (r Road) Width() float64 { return float64(r.Lanes) * r.LaneWidth }

// Centre is the x of a lane's middle.
func (r Road) Centre(lane int) float64 { return r.Width() - (float64(lane)-0.5)*r.LaneWidth }

// LaneAt returns the lane nearest to an x.
func (r Road) LaneAt(x float64) int {
	return int(clamp(math.Ceil((r.Width()-x)/r.LaneWidth), 1, float64(r.Lanes)))
}

// Validate reports a road that is outside the limits.
func (r Road) Validate() error {
	switch {
	case r.Lanes < 1 || r.Lanes > maxLanes:
		return fmt.Errorf("the road has %d lanes, and must have from 1 to %d", r.Lanes, maxLanes)
	case !(minLaneWidth <= r.LaneWidth && r.LaneWidth <= maxLaneWidth):
		return fmt.Errorf("the lanes are %g m wide, and must be from %g to %g m", r.LaneWidth, minLaneWidth, maxLaneWidth)
	case !(minRoad <= r.Length && r.Length <= maxRoad):
		return fmt.Errorf("the road is %g m long, and must be from %d to %d m", r.Length, minRoad, maxRoad)
	}
	return nil
}

func (l Layout) validateRoad() error {
	if err := l.Road.Validate(); err != nil {
		return err
	}
	if !reflect.DeepEqual(l, l.Road.Layout()) {
		return errors.New("a road has no map, walls or regions beside its lanes")
	}
	return nil
}
