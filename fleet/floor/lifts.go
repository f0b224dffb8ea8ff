package floor

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// layoutOf returns a level with the region of each lift that serves it: the cabin, grown by the
// radius of the widest robot.
func layoutOf(config fleet.Config, level string) site.Layout {
	layout, widest := config.Layout(level), 0.0
	for _, robot := range config.Robots {
		widest = max(widest, config.Body(robot.Model).Radius)
	}
	for _, lift := range config.Building.Lifts {
		if slices.Contains(lift.Levels, level) {
			layout.Regions = append(layout.Regions, site.Region{Name: lift.Region(), Level: level, Shape: grown(lift.Cabin, widest)})
		}
	}
	return layout
}

// grown moves each side of a cabin outwards. Of one that is not convex it grows the bounds.
func grown(cabin site.Shape, metres float64) site.Shape {
	box, corners := site.Shape{Rect: new(cabin.Bounds().Grow(metres))}, cabin.Polygon
	if corners == nil {
		return box
	}
	const sharpest = -0.7 // It is the cosine of a turn beyond which a mitre would be a spike.
	var outline []site.Point
	turning := 0.0
	for i, corner := range corners {
		in, out := corner.Sub(corners[(i+len(corners)-1)%len(corners)]), corners[(i+1)%len(corners)].Sub(corner)
		in, out = in.Scale(1/in.Len()), out.Scale(1/out.Len())
		sine := in.Cross(out)
		if !(sine*turning >= 0 && sine != 0 && in.Dot(out) > sharpest) {
			return box
		}
		turning, outline = sine, append(outline, corner.Add(in.Sub(out).Scale(metres/max(sine, -sine))))
	}
	return site.Shape{Polygon: outline}
}
