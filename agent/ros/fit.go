package ros

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// fit is how well a sweep agrees with the map. A wrong map, pose or mounting spoils it.
type fit struct {
	on      float64 // This share of the echoes lies on the map's walls.
	through float64 // This share comes from behind a wall, which no person or box can explain.
}

func (f fit) good() bool { return f.on >= 0.5 && !f.belied() }

func (f fit) belied() bool { return f.through > 0.15 }

// fitAt lays echoes, which are in the body's frame, on the map.
func fitAt(floor *site.Site, echoes []site.Point, pose site.Pose) (f fit) {
	const onWall = 0.15 // metres
	toMap, share := transformOf(pose), 1/float64(len(echoes))
	for _, echo := range echoes {
		at := toMap.onFloor([3]float64{echo.X, echo.Y})
		way := at.Sub(pose.Point())
		switch near := math.Abs(floor.Physical(at)) < onWall; {
		case floor.Cast(pose.Point(), way.Scale(1/way.Len()), way.Len()) < way.Len()-2*onWall:
			f.through += share
		case near:
			f.on += share
		}
	}
	return f
}

// bestFit returns the pose, within some metres and a third of a right angle of a guess, at
// which echoes lie nearest to the walls. Where the walls leave it open, as along a corridor,
// the pose stays at the guess.
func bestFit(floor *site.Site, echoes []site.Point, guess site.Pose, metres float64) site.Pose {
	const (
		radians            = math.Pi / 6
		step, turn         = 0.1, 0.05 // These are the metres and radians between the poses first tried.
		blur               = 0.25      // An echo counts within these metres of a wall.
		pull               = 0.03      // Each metre or radian from the guess costs this share of the echoes.
		mostEchoes, usable = 60, 6     // A step in heading would carry an echo from beyond these metres out of the blur.
	)
	echoes = slices.DeleteFunc(slices.Clone(echoes), func(e site.Point) bool { return e.Len() > usable })
	stride := len(echoes)/mostEchoes + 1
	best, highest := guess, 0.0
	try := func(p site.Pose) {
		toMap, score := transformOf(p), 0.0
		for i := 0; i < len(echoes); i += stride {
			off := math.Abs(floor.Physical(toMap.onFloor([3]float64{echoes[i].X, echoes[i].Y})))
			score += max(0, 1-off/blur) * float64(stride) / float64(len(echoes))
		}
		if score -= pull * (p.Point().Dist(guess.Point()) + math.Abs(site.Wrap(p.Yaw-guess.Yaw))); score > highest {
			best, highest = p, score
		}
	}
	search := func(middle site.Pose, steps, turns int, scale float64) {
		for i := -steps; i <= steps; i++ {
			for j := -steps; j <= steps; j++ {
				for k := -turns; k <= turns; k++ {
					try(site.Pose{X: middle.X + float64(i)*step*scale, Y: middle.Y + float64(j)*step*scale, Yaw: site.Wrap(middle.Yaw + float64(k)*turn*scale)})
				}
			}
		}
	}
	search(guess, int(metres/step), int(math.Round(radians/turn)), 1)
	for _, scale := range []float64{0.5, 0.25, 0.1} {
		search(best, 2, 2, scale)
	}
	return best
}
