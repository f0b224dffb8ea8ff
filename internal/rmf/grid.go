package rmf

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

// Sizes in metres.
const (
	resolution    = 0.05
	wallThickness = 0.1
	laneWidth     = 1.6 // A lane is floor this wide, on a level with no floors drawn.
	seam          = 0.1 // Floors that are drawn this near each other join.
	threshold     = 1.0 // Floor this deep lies under a door, half on each side: drawn floors often stop short.
)

// Grid draws a level. Its floors and lanes are free, and so are the cabins that open on it. A
// level with walls and no floors is free between its outermost walls. A cell is solid if a
// wall touches it at all. Every error is an [*input.Error] without a file.
func (b *Building) Grid(level Level) (*site.Grid, error) {
	c, err := newCanvas(level, b.extent(level))
	if err != nil {
		return nil, err
	}
	if len(level.floors) == 0 && len(level.Walls) > 0 {
		c.fill(site.Shape{Rect: new(boundsOf(level.Walls, nil))}.Outline(), site.Free)
	}
	for _, floor := range level.floors {
		c.fill(floor, site.Free)
		for _, side := range sides(floor) {
			c.fill(side.box(seam), site.Free)
		}
	}
	width := laneWidth
	if len(level.floors) > 0 {
		width = laneWidth / 2 // Beyond a drawn floor's edge there may be a drop.
	}
	for _, lane := range level.lanes {
		c.fill(lane.longer(width/2).box(width), site.Free)
	}
	for _, hole := range level.holes {
		c.fill(hole, site.Unknown)
	}
	for _, door := range level.Doors {
		c.fill(door.box(threshold), site.Free)
	}
	for _, lift := range b.Lifts {
		c.drawLift(lift, level)
	}
	for _, wall := range level.Walls {
		c.cover(wall.box(wallThickness), site.Occupied)
	}
	for _, door := range level.Doors {
		if door.Manual && !slices.ContainsFunc(level.lanes, door.crosses) {
			c.cover(door.box(wallThickness), site.Occupied)
		}
	}
	if c.strokes > maxStrokes {
		return nil, &input.Error{Problem: fmt.Sprintf("level %.40q has too many large shapes to draw", level.Name), Mend: "remove floors and lanes that lie on top of others"}
	}
	return c.Grid, nil
}

func (c *canvas) drawLift(lift Lift, level Level) {
	served := slices.Contains(lift.Levels, level.Name)
	if !served && (level.Elevation < lift.lowest || level.Elevation > lift.highest) {
		return
	}
	if c.fill(lift.outline(wallThickness), site.Occupied); !served || lift.Manual {
		return
	}
	c.fill(lift.Cabin(), site.Free)
	doors := lift.doors[level.Name]
	if len(doors) == 0 {
		doors = sides(lift.Cabin()) // The file does not say where it opens, so the level's walls do.
	}
	for _, door := range doors {
		c.fill(door.box(threshold), site.Free)
	}
}

// extent holds all that is drawn on a level.
func (b *Building) extent(level Level) site.Rect {
	lines := slices.Concat(level.Walls, level.lanes)
	for _, door := range level.Doors {
		lines = append(lines, door.Segment)
	}
	points := slices.Concat(level.floors...)
	for _, lift := range b.Lifts {
		if slices.Contains(lift.Levels, level.Name) {
			points = append(points, lift.Cabin()...)
		}
	}
	return boundsOf(lines, points).Grow(laneWidth)
}

func boundsOf(lines []Segment, points []site.Point) site.Rect {
	for _, line := range lines {
		points = append(points, line.From, line.To)
	}
	if len(points) == 0 {
		return site.Rect{}
	}
	return site.Shape{Polygon: points}.Bounds()
}

func sides(polygon []site.Point) []Segment {
	all := make([]Segment, len(polygon))
	for i, corner := range polygon {
		all[i] = Segment{corner, polygon[(i+1)%len(polygon)]}
	}
	return all
}
